//! Pictures: their fields, and a number laid out in one.

use super::characters::split_character;
use super::{Message, print};
use crate::buffer::Buffer;
use crate::fault::{Fallible, Fault};
use crate::number::Number;

const EXPONENT_WIDTH: usize = 4;
const WIDEST_NUMBER: usize = 80;
/// As many digits as tell any two numbers apart.
const ALL_DIGITS: usize = 17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Literal(u8),
    Number(NumberField),
    Text(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NumberField {
    sign: Option<u8>,
    whole: usize,
    /// None without a point.
    places: Option<usize>,
    has_exponent: bool,
}

const fn flaw(text: &'static str) -> Fault {
    Message::ErrorInPicture.fault(text)
}

/// Passes a run of `mark`, and one `last` after it. Returns their count, and whether `last` came.
fn run(rest: &mut &[u8], mark: u8, last: u8) -> (usize, bool) {
    let count = rest.iter().take_while(|&&byte| byte == mark).count();
    let is_ended = rest.get(count) == Some(&last);
    *rest = &rest[count + usize::from(is_ended)..];
    (count + usize::from(is_ended), is_ended)
}

fn strip_exponent_mark(text: &[u8]) -> Option<&[u8]> {
    ["!", "^", "↑"]
        .iter()
        .find_map(|mark| text.strip_prefix(mark.as_bytes()))
}

impl Piece {
    /// The first piece of a picture, and the rest.
    pub fn split(picture: &[u8]) -> Fallible<Option<(Piece, &[u8])>> {
        let mut rest = picture;
        let piece = match picture {
            [b'$', ..] => Piece::Text(run(&mut rest, b'$', b'\'').0),
            [b'#', ..] | [b'+' | b'-' | b'.', b'#', ..] | [b'+' | b'-', b'.', b'#', ..] => {
                Piece::Number(NumberField::take(&mut rest)?)
            }
            _ => {
                return Ok(
                    split_character(picture).map(|(byte, rest)| (Piece::Literal(byte), rest))
                );
            }
        };
        Ok(Some((piece, rest)))
    }
}

/// Whether a picture has any field, unless one of them is malformed.
pub fn check_picture(mut picture: &[u8]) -> Fallible<bool> {
    let mut has_field = false;
    while let Some((piece, rest)) = Piece::split(picture)? {
        has_field |= !matches!(piece, Piece::Literal(_));
        picture = rest;
    }
    Ok(has_field)
}

impl NumberField {
    fn take(rest: &mut &[u8]) -> Fallible<NumberField> {
        let mut field = NumberField::default();
        if let [sign @ (b'+' | b'-'), after @ ..] = *rest {
            (field.sign, *rest) = (Some(*sign), after);
        }
        let mut is_ended;
        (field.whole, is_ended) = run(rest, b'#', b'@');
        if let Some(after) = rest.strip_prefix(b".").filter(|_| !is_ended) {
            *rest = after;
            let places;
            (places, is_ended) = run(rest, b'#', b'@');
            field.places = Some(places);
        }
        let after_marks = core::iter::successors(Some(*rest), |&text| strip_exponent_mark(text));
        match after_marks
            .take(EXPONENT_WIDTH + 1)
            .enumerate()
            .last()
            .filter(|_| !is_ended)
        {
            // One mark is punctuation.
            None | Some((0 | 1, _)) => {}
            Some((EXPONENT_WIDTH, after)) if field.places.is_some() => {
                (field.has_exponent, *rest) = (true, after);
            }
            Some((EXPONENT_WIDTH, _)) => {
                return Err(flaw("a field with an exponent needs a point"));
            }
            Some(_) => return Err(flaw("the exponent of a field takes four marks: !!!!")),
        }
        if field.width() > WIDEST_NUMBER {
            return Err(flaw("a numeric field is at most 80 characters wide"));
        }
        Ok(field)
    }

    pub fn width(&self) -> usize {
        let fraction = self.places.map_or(0, |places| places + 1);
        let exponent = if self.has_exponent { EXPONENT_WIDTH } else { 0 };
        usize::from(self.sign.is_some()) + self.whole + fraction + exponent
    }

    /// The number without the blanks before it. One that is too large comes out wider than the field.
    pub fn write(&self, value: Number, text: &mut Buffer) {
        let places = self.places.unwrap_or(0);
        let mut digits = value.digits(ALL_DIGITS);
        let mut exponent = None;
        let is_too_long = digits.exponent > WIDEST_NUMBER as i32;
        if self.has_exponent || is_too_long {
            let sign_takes_digit = digits.negative && self.sign.is_none();
            let whole = self
                .whole
                .saturating_sub(sign_takes_digit.into())
                .max((places == 0).into());
            digits = digits.rounded(whole + places);
            exponent = Some(if digits.is_zero() {
                0
            } else {
                digits.exponent - whole as i32
            });
            digits.exponent -= exponent.unwrap_or(0);
        } else {
            digits = digits.rounded_to_places(places);
        }
        if digits.negative && !digits.is_zero() {
            text.push(b'-');
        } else if let Some(sign) = self.sign {
            text.push(if sign == b'+' { b'+' } else { b' ' });
        }
        text.fixed(&digits, places);
        if self.places == Some(0) {
            text.push(b'.');
        }
        if let Some(exponent) = exponent {
            print::write_exponent(exponent, text);
        }
    }
}
