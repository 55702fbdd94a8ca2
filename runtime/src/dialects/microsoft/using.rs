//! PRINT USING.

use alloc::vec::Vec;

use super::illegal;
use super::layout::Layout;
use super::print::{blanks, put};
use crate::abi::{Global, apply};
use crate::buffer::Buffer;
use crate::fault::{Cause, Fallible, Fault};
use crate::number::{Digits, Number};

const MOST_POSITIONS: usize = 24;
/// Larger numbers are printed as PRINT prints them.
const MOST_WHOLE_DIGITS: i32 = 16;

/// The format, and how far printing has got in it.
static FORMAT: Global<(Buffer, usize)> = Global::new((Buffer::new(), 0));

enum Field {
    /// With no width, the whole string.
    Text(Option<usize>),
    Number(Picture),
}

#[derive(Default)]
struct Picture {
    /// The positions before the point, those of a leading sign, `$$`, `**` and commas included.
    before: usize,
    /// The positions after the point, if there is one.
    places: Option<usize>,
    leading_plus: bool,
    /// `+` or `-`.
    trailing_sign: Option<u8>,
    stars: bool,
    dollar: bool,
    commas: bool,
    exponent: bool,
}

impl Field {
    /// The field at the start of `format`, and what follows it.
    fn split(format: &[u8]) -> Option<(Field, &[u8])> {
        match format {
            [b'!', rest @ ..] => Some((Field::Text(Some(1)), rest)),
            [b'&', rest @ ..] => Some((Field::Text(None), rest)),
            [b'\\', rest @ ..] => {
                let inner = rest.iter().take_while(|&&byte| byte == b' ').count();
                Some((
                    Field::Text(Some(inner + 2)),
                    rest[inner..].strip_prefix(b"\\")?,
                ))
            }
            _ => Picture::split(format).map(|(picture, rest)| (Field::Number(picture), rest)),
        }
    }
}

impl Picture {
    fn split(format: &[u8]) -> Option<(Picture, &[u8])> {
        let mut picture = Picture {
            leading_plus: format.starts_with(b"+"),
            ..Picture::default()
        };
        let mut rest = &format[usize::from(picture.leading_plus)..];
        (picture.stars, picture.dollar, rest) = match rest {
            [b'*', b'*', b'$', rest @ ..] => (true, true, rest),
            [b'*', b'*', rest @ ..] => (true, false, rest),
            [b'$', b'$', rest @ ..] => (false, true, rest),
            [b'#', ..] | [b'.', b'#', ..] => (false, false, rest),
            _ => return None,
        };
        while let [byte @ (b'#' | b','), after @ ..] = rest {
            picture.commas |= *byte == b',';
            rest = after;
        }
        picture.before = format.len() - rest.len();
        if let [b'.', after @ ..] = rest {
            let places = after.iter().take_while(|&&byte| byte == b'#').count();
            (picture.places, rest) = (Some(places), &after[places..]);
        }
        if let Some(after) = rest.strip_prefix(b"^^^^") {
            (picture.exponent, rest) = (true, after);
        }
        if let [sign @ (b'+' | b'-'), after @ ..] = rest
            && !picture.leading_plus
        {
            (picture.trailing_sign, rest) = (Some(*sign), after);
        }
        Some((picture, rest))
    }

    fn print(&self, value: Number, layout: Layout) -> Fallible<()> {
        let positions = self.before + self.places.map_or(0, |places| places + 1);
        if positions > MOST_POSITIONS {
            let text = "a field of USING has {} positions, and the most is 24";
            return Err(illegal(text).with([positions as i64]));
        }
        let (whole, negative) = (value.digits(layout.digits), value.to_f64() < 0.0);
        if !self.exponent && whole.exponent > MOST_WHOLE_DIGITS {
            put(b"%")?;
            return layout.with(value, |text| put(text.trim_ascii_end()));
        }
        let places = self.places.unwrap_or(0) as i32;
        // Unless the sign trails, the exponent form keeps one position for it.
        let exponent = if self.exponent && !whole.is_zero() {
            whole.exponent - (self.before as i32 - i32::from(self.trailing_sign.is_none()))
        } else {
            0
        };
        let mut digits = match whole.exponent - exponent + places {
            count if count >= layout.digits as i32 => whole,
            count @ 1.. => value.digits(count as usize),
            _ => whole.rounded_to_places((places - exponent).max(0) as usize),
        };
        digits.exponent -= exponent;

        let mut text = self.before_point(&digits, negative);
        if self.places.is_some() {
            text.push(b'.');
            (0..places).for_each(|place| text.push(digits.digit(digits.exponent + place)));
        }
        if self.exponent {
            layout.exponent(exponent, &mut text);
        }
        match self.trailing_sign {
            Some(_) if negative => text.push(b'-'),
            Some(b'+') => text.push(b'+'),
            Some(_) => text.push(b' '),
            None => {}
        }
        put(&text)
    }

    /// Filled to the field's width, or marked with `%` if it is wider.
    fn before_point(&self, digits: &Digits, negative: bool) -> Buffer {
        let mut part = Buffer::new();
        if negative && self.trailing_sign.is_none() {
            part.push(b'-');
        } else if self.leading_plus {
            part.push(b'+');
        }
        if self.dollar {
            part.push(b'$');
        }
        let count = if digits.is_zero() { 0 } else { digits.exponent };
        for index in 0..count {
            if self.commas && !self.exponent && index > 0 && (count - index) % 3 == 0 {
                part.push(b',');
            }
            part.push(digits.digit(index));
        }
        if count <= 0 && (part.len() < self.before || self.places.unwrap_or(0) == 0) {
            part.push(b'0');
        }
        let mut text = Buffer::new();
        match self.before.checked_sub(part.len()) {
            Some(room) => text.repeat(if self.stars { b'*' } else { b' ' }, room),
            None => text.push(b'%'),
        }
        text.extend(&part);
        text
    }
}

/// What a field is for.
#[derive(Clone, Copy)]
pub enum Takes {
    Text,
    Number { most_digits: usize },
}

/// For the compiler's checks.
pub fn using_fields(format: &[u8]) -> Vec<Takes> {
    let mut at = 0;
    let fields = core::iter::from_fn(|| advance(format, &mut at, |_| Ok(())).ok()?);
    let takes = |field| match field {
        Field::Text(_) => Takes::Text,
        Field::Number(Picture {
            exponent, before, ..
        }) => Takes::Number {
            most_digits: if exponent { usize::MAX } else { before.max(1) },
        },
    };
    fields.map(takes).collect()
}

/// Prints the format's own text, up to its next field or its end, and takes that field.
fn advance(
    format: &[u8],
    at: &mut usize,
    put: fn(&[u8]) -> Fallible<()>,
) -> Fallible<Option<Field>> {
    while let rest @ [_, ..] = &format[*at..] {
        if let Some((field, after)) = Field::split(rest) {
            *at = format.len() - after.len();
            return Ok(Some(field));
        }
        let start = usize::from(rest.len() > 1 && rest[0] == b'_');
        let more = rest[start + 1..]
            .iter()
            .take_while(|byte| !b"!&\\+*$#._".contains(byte));
        let end = start + 1 + more.count();
        put(&rest[start..end])?;
        *at += end;
    }
    Ok(None)
}

/// The field for the next value. After the format's end it starts again.
fn next_field() -> Fallible<Field> {
    FORMAT.with(|(format, at)| {
        loop {
            let is_whole_format = *at == 0;
            match advance(format, at, put)? {
                Some(field) => return Ok(field),
                None if is_whole_format => {
                    return Err(illegal("the format \"{s}\" has no field").about(format));
                }
                None => *at = 0,
            }
        }
    })
}

#[apply(entry)]
pub fn mbasic_using(format: &[u8]) {
    FORMAT.with(|(kept, at)| {
        kept.truncate(0);
        kept.extend(format);
        *at = 0;
    });
}

#[apply(entry)]
pub fn mbasic_using_number(value: Number, is_double: bool) -> Fallible<()> {
    match next_field()? {
        Field::Number(picture) => picture.print(value, Layout::of(is_double)),
        Field::Text(_) => Err(Fault::new(
            Cause::TypeMismatch,
            "USING has a number for a string's field",
        )),
    }
}

#[apply(entry)]
pub fn mbasic_using_text(text: &[u8]) -> Fallible<()> {
    let Field::Text(width) = next_field()? else {
        return Err(Fault::new(
            Cause::TypeMismatch,
            "USING has a string for a number's field",
        ));
    };
    let width = width.unwrap_or(text.len());
    put(&text[..width.min(text.len())])?;
    blanks(width.saturating_sub(text.len()))
}

#[apply(entry)]
pub fn mbasic_using_end() -> Fallible<()> {
    FORMAT.with(|(format, at)| advance(format, at, put).map(drop))
}
