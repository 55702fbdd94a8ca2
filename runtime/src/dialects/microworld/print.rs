//! PRINT, and the text of a number.

use super::channels;
use super::number::LEAST_POWER;
use crate::abi::{Answer, apply};
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::number::{Encoding, Number};

const ZONE: u8 = 13;
/// The most that TAB gives: it takes a greater distance for a negative one.
const BLANKS: [u8; 127] = [b' '; 127];

#[apply(entry)]
pub fn microworld_print_number(value: Number) -> Fallible<()> {
    channels::write(&number_text(value))
}

#[apply(entry)]
pub fn microworld_print_text(text: &[u8]) -> Fallible<()> {
    channels::write(text)
}

#[apply(entry)]
pub fn microworld_print_comma() -> Fallible<()> {
    channels::write(&BLANKS[..usize::from((ZONE - channels::column() % ZONE) % ZONE)])
}

#[apply(entry)]
pub fn microworld_print_newline() -> Fallible<()> {
    channels::newline()
}

#[apply(entry)]
pub fn microworld_tab(answer: Answer, column: i64) -> Fallible<()> {
    answer.give(blanks_to(column as u8))
}

#[apply(pure_entry)]
pub fn microworld_str(answer: Answer, value: Number) -> Fallible<()> {
    answer.give(&number_text(value))
}

pub(super) fn blanks_to(column: u8) -> &'static [u8] {
    let distance = column.wrapping_sub(channels::column());
    BLANKS.get(..usize::from(distance)).unwrap_or_default()
}

pub(super) fn number_text(value: Number) -> Buffer {
    let digits = value.digits(6);
    let is_original = value.numbers.encoding != Encoding::Double;
    let mut text = Buffer::new();
    text.push(if digits.negative && (is_original || !digits.is_zero()) {
        b'-'
    } else {
        b' '
    });
    match digits.exponent {
        0..=6 => text.fixed(&digits, digits.places()),
        LEAST_POWER if is_original => text.extend(digits.significant()),
        exponent => {
            text.extend(&[digits.digit(0), b'.']);
            (1..6).for_each(|index| text.push(digits.digit(index)));
            text.extend(if exponent > 0 { b"E+" } else { b"E" });
            text.int((exponent - 1).into());
        }
    }
    text
}
