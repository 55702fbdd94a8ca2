//! PRINT: zones, TAB and the two forms of a number.

use crate::abi::apply;
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::number::honeywell::{Honeywell, SixDigits};
use crate::number::{Encoding, Number, Real};
use crate::output;

const ZONE: usize = 14;
const LAST_COLUMN: usize = 69;
/// The columns that a fixed number's sign and whole digits fill.
const WHOLE_WIDTH: usize = 5;

#[apply(entry)]
pub fn honeywell_print_number(value: Number) -> Fallible<()> {
    let mut text = Buffer::new();
    lay_out(value.to_f64() < 0.0, six_digits(value)?, &mut text);
    if output::column() + text.len() > LAST_COLUMN {
        output::newline()?;
    }
    output::write(&text)
}

#[apply(entry)]
pub fn honeywell_print_text(text: &[u8]) -> Fallible<()> {
    output::write(text)
}

#[apply(entry)]
pub fn honeywell_print_newline() -> Fallible<()> {
    output::newline()
}

#[apply(entry)]
pub fn honeywell_print_comma() -> Fallible<()> {
    let column = output::column();
    match column.max(1).next_multiple_of(ZONE) {
        zone if zone == column => Ok(()),
        zone => move_to(zone),
    }
}

#[apply(entry)]
pub fn honeywell_print_tab(column: i64) -> Fallible<()> {
    move_to(column.clamp(0, LAST_COLUMN as i64 + 1) as usize)
}

fn move_to(column: usize) -> Fallible<()> {
    if column > LAST_COLUMN {
        output::newline()
    } else {
        output::pad_to(column)
    }
}

fn six_digits(value: Number) -> Fallible<SixDigits> {
    if value.numbers.encoding == Encoding::Honeywell23 {
        return Honeywell::from_bits(value.bits).six_digits();
    }
    let rounded = value.digits(6);
    let digits = (0..6).fold(0, |sum, index| {
        sum * 10 + u32::from(rounded.digit(index) - b'0')
    });
    Ok(SixDigits {
        digits,
        exponent: rounded.exponent,
    })
}

fn lay_out(negative: bool, SixDigits { digits, exponent }: SixDigits, text: &mut Buffer) {
    let (mut ascii, mut rest) = ([b'0'; 6], digits);
    for place in ascii.iter_mut().rev() {
        (*place, rest) = (b'0' + (rest % 10) as u8, rest / 10);
    }
    let significant = ascii
        .iter()
        .rposition(|&digit| digit != b'0')
        .map_or(0, |last| last + 1);
    let sign = |negative| if negative { b'-' } else { b' ' };
    if digits == 0 {
        text.extend(b"    0 ");
    } else if let Ok(whole @ 0..WHOLE_WIDTH) = usize::try_from(exponent) {
        text.repeat(b' ', WHOLE_WIDTH - 1 - whole);
        text.push(sign(negative));
        text.extend(&ascii[..whole]);
        text.push(if significant > whole { b'.' } else { b' ' });
        text.extend(ascii.get(whole..significant).unwrap_or_default());
    } else {
        text.extend(&[sign(negative), b'.']);
        text.extend(&ascii[..significant]);
        text.extend(&[b'E', sign(exponent < 0)]);
        text.int_padded(exponent.abs().into(), 2, b'0');
    }
    text.push(b' ');
}
