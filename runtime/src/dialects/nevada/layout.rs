//! The text of a number, in free format or by a `%` element.

use super::{DIGITS, coded};
use crate::abi::{Answer, Global, apply};
use crate::buffer::Buffer;
use crate::fault::{Fallible, Fault};
use crate::number::{Digits, Number};

/// The options of a format element. Each has the bit of its position here.
pub const FORMAT_OPTIONS: &[u8] = b"$CZ+#";
const DOLLAR: u8 = 1;
const COMMAS: u8 = 2;
const BLANK_ZEROS: u8 = 4;
const PLUS: u8 = 8;
const LASTING: u8 = 16;

/// A field shows more than the dialect's digits where the number has them.
const FIELD_DIGITS: usize = 15;

#[derive(Clone, Copy)]
struct Format {
    options: u8,
    /// `I`, `F` or `E`; 0 for free format.
    letter: u8,
    width: u8,
    places: u8,
}

const FREE: Format = Format {
    options: 0,
    letter: 0,
    width: 0,
    places: 0,
};

static DEFAULT: Global<Format> = Global::new(FREE);
static IN_FORCE: Global<Format> = Global::new(FREE);

#[apply(entry)]
pub fn nevada_format(options: i64, letter: i64, width: i64, places: i64) {
    let format = Format::new([options, letter, width, places]);
    IN_FORCE.set(format);
    if format.has(LASTING) {
        DEFAULT.set(format);
    }
}

#[apply(entry)]
pub fn nevada_default_format() {
    IN_FORCE.set(DEFAULT.get());
}

pub(super) fn forget_default() {
    DEFAULT.set(FREE);
    IN_FORCE.set(FREE);
}

/// STR, which in free format has no blank for the sign.
#[apply(entry)]
pub fn nevada_number_text(value: Number, answer: Answer) -> Fallible<()> {
    let mut text = Buffer::new();
    lay_out(value, &mut text)?;
    match IN_FORCE.get().letter {
        0 => answer.give(text.trim_ascii_start()),
        _ => answer.give(&text),
    }
}

/// Fills the empty `text` by the format in force.
pub(super) fn lay_out(value: Number, text: &mut Buffer) -> Fallible<()> {
    let format = IN_FORCE.get();
    if format.letter == 0 {
        format.free(value, text);
        return Ok(());
    }
    format.field(value.digits(FIELD_DIGITS), text)
}

/// Whether a number can be printed after [`nevada_format`] with these arguments.
pub fn format_holds(arguments: [i64; 4], value: Number) -> bool {
    let format = Format::new(arguments);
    let digits = value.digits(FIELD_DIGITS);
    format.letter == 0 || format.field(digits, &mut Buffer::new()).is_ok()
}

impl Format {
    fn new(arguments: [i64; 4]) -> Format {
        let [options, letter, width, places] = arguments.map(|value| value as u8);
        Format {
            options,
            letter,
            width,
            places,
        }
    }

    fn has(self, option: u8) -> bool {
        self.options & option != 0
    }

    fn free(self, value: Number, text: &mut Buffer) {
        let most = DIGITS.get();
        let digits = value.digits(most);
        self.signs(&digits, text);
        if text.is_empty() {
            text.push(b' ');
        }
        if digits.exponent <= most as i32 && digits.places() <= most {
            self.fixed(&digits, digits.places(), text);
        } else {
            mantissa(&digits, digits.significant().len() - 1, text);
            exponent(&digits, text);
        }
    }

    fn field(self, digits: Digits, text: &mut Buffer) -> Fallible<()> {
        let (mut width, places) = (usize::from(self.width), usize::from(self.places));
        self.signs(&digits, text);
        match self.letter {
            b'I' if digits.places() > 0 => {
                return Err(self.overflow("an I field cannot hold the fraction of {s}", &digits));
            }
            b'I' => self.fixed(&digits, 0, text),
            b'F' => {
                let rounded = digits.rounded_to_places(places);
                if places > 0 && rounded.is_zero() && self.has(BLANK_ZEROS) {
                    text.push(b'0');
                }
                self.fixed(&rounded, places, text);
                if places == 0 {
                    text.push(b'.');
                }
                self.blank_zeros(places, text);
            }
            _ => {
                let rounded = digits.rounded(places + 1);
                mantissa(&rounded, places, text);
                self.blank_zeros(places, text);
                exponent(&rounded, text);
                // The point keeps its column of the field even where it is not printed.
                width = width.saturating_sub(usize::from(places == 0));
            }
        }
        let Some(spare) = width.checked_sub(text.len()) else {
            return Err(self.overflow("{s} does not fit in a field of {} columns", &digits));
        };
        let length = text.len();
        text.repeat(b' ', spare);
        text.copy_within(..length, spare);
        text[..spare].fill(b' ');
        Ok(())
    }

    #[cold]
    fn overflow(self, words: &'static str, digits: &Digits) -> Fault {
        let mut shown = Buffer::new();
        FREE.signs(digits, &mut shown);
        shown.fixed(digits, digits.places());
        coded("FO", words).with([self.width.into()]).about(&shown)
    }

    fn signs(self, digits: &Digits, text: &mut Buffer) {
        if self.has(DOLLAR) {
            text.push(b'$');
        }
        if digits.negative && !digits.is_zero() {
            text.push(b'-');
        } else if self.has(PLUS) {
            text.push(b'+');
        }
    }

    fn fixed(self, digits: &Digits, places: usize, text: &mut Buffer) {
        if !self.has(COMMAS) || digits.exponent <= 3 {
            return text.fixed(digits, places);
        }
        for index in 0..digits.exponent + places as i32 {
            match digits.exponent - index {
                0 => text.push(b'.'),
                left if index > 0 && left > 0 && left % 3 == 0 => text.push(b','),
                _ => {}
            }
            text.push(digits.digit(index));
        }
    }

    fn blank_zeros(self, places: usize, text: &mut Buffer) {
        if self.has(BLANK_ZEROS) {
            let decimals = text.iter_mut().rev().take(places);
            decimals
                .take_while(|digit| **digit == b'0')
                .for_each(|zero| *zero = b' ');
        }
    }
}

fn mantissa(digits: &Digits, places: usize, text: &mut Buffer) {
    text.push(digits.digit(0));
    if places > 0 {
        text.push(b'.');
    }
    (1..=places as i32).for_each(|index| text.push(digits.digit(index)));
}

fn exponent(digits: &Digits, text: &mut Buffer) {
    let power = digits.exponent - i32::from(!digits.is_zero());
    text.extend(if power < 0 { b"E-" } else { b"E+" });
    text.int_padded(power.abs().into(), 3, b' ');
}
