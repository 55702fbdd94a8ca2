//! Reading text from left to right. Blanks may stand between any two pieces.

use core::ops::RangeInclusive;

use crate::buffer::Buffer;
use crate::fault::{Fallible, Fault};
use crate::number::{Number, Numbers, Numeral};

/// Far deeper than the originals went, and shallow enough for a small machine's stack.
const MOST_NESTING: u32 = 64;

pub struct Cursor<'a> {
    rest: &'a [u8],
    depth: u32,
}

/// An unsigned constant, respelled so that [`Numeral::scan`] reads all of it.
pub struct Constant(pub Buffer);

impl<'a> Cursor<'a> {
    pub fn new(text: &'a [u8]) -> Cursor<'a> {
        Cursor {
            rest: text,
            depth: 0,
        }
    }

    /// A cursor on text that this one calls for, such as a function's body.
    pub fn within<'b>(&self, text: &'b [u8]) -> Cursor<'b> {
        Cursor {
            rest: text,
            depth: self.depth,
        }
    }

    /// What is unread, without the blanks before it.
    pub fn rest(&self) -> &'a [u8] {
        self.rest.trim_ascii_start()
    }

    pub fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    /// Takes up to `length` bytes of [`Self::rest`].
    pub fn take(&mut self, length: usize) -> &'a [u8] {
        let rest = self.rest();
        let taken;
        (taken, self.rest) = rest.split_at(length.min(rest.len()));
        taken
    }

    pub fn take_until(&mut self, end: u8) -> &'a [u8] {
        self.take(self.rest().iter().take_while(|&&byte| byte != end).count())
    }

    /// The text between quotes, if one stands here. The end of the text closes it too.
    pub fn quoted(&mut self) -> Option<&'a [u8]> {
        let inner = self.rest().strip_prefix(b"\"")?;
        let length = inner.iter().take_while(|&&byte| byte != b'"').count();
        self.take(length + 2);
        Some(&inner[..length])
    }

    pub fn accept(&mut self, word: &[u8]) -> bool {
        let after = self.rest().strip_prefix(word);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    /// Takes the first of the words that stands here, and returns what goes with it.
    pub fn choose<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        let chosen = choices
            .iter()
            .find(|(word, _)| self.accept(word.as_bytes()));
        chosen.map(|&(_, value)| value)
    }

    /// Takes a letter, and the byte directly after it if that is one of `seconds`.
    pub fn name(&mut self, seconds: RangeInclusive<u8>) -> Option<&'a [u8]> {
        match self.rest() {
            [b'A'..=b'Z', second, ..] if seconds.contains(second) => Some(self.take(2)),
            [b'A'..=b'Z', ..] => Some(self.take(1)),
            _ => None,
        }
    }

    pub fn nested<T>(
        &mut self,
        too_deep: Fault,
        read: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<T> {
        if self.depth == MOST_NESTING || crate::platform::stack_is_low() {
            return Err(too_deep);
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }
}

impl Constant {
    /// Takes digits with at most one point among them, if any of those stands here.
    pub fn mantissa(text: &mut Cursor) -> Option<Constant> {
        if !matches!(text.peek()?, b'0'..=b'9' | b'.') {
            return None;
        }
        let mut constant = Constant(Buffer::new());
        if constant.digits(text, usize::MAX) == 0 {
            constant.0.push(b'0');
        }
        if text.accept(b".") {
            constant.0.push(b'.');
            constant.digits(text, usize::MAX);
        }
        Some(constant)
    }

    /// Takes the sign and up to `most` digits that follow an `E`. Says whether there were digits.
    pub fn exponent(&mut self, text: &mut Cursor, most: usize) -> bool {
        let before = self.0.len();
        self.0.push(b'E');
        self.0
            .push(text.choose(&[("+", b'+'), ("-", b'-')]).unwrap_or(b'+'));
        let has_digits = self.digits(text, most) > 0;
        if !has_digits {
            self.0.truncate(before);
        }
        has_digits
    }

    fn digits(&mut self, text: &mut Cursor, most: usize) -> usize {
        let mut count = 0;
        while let Some(digit @ b'0'..=b'9') = text.peek().filter(|_| count < most) {
            self.0.push(digit);
            text.take(1);
            count += 1;
        }
        count
    }

    pub fn numeral(&self) -> Numeral<'_> {
        Numeral::scan(&self.0, b"E").unwrap_or_default().0
    }

    pub fn value(&self, numbers: &'static Numbers) -> Fallible<Number> {
        numbers.numeral(&self.numeral())
    }
}
