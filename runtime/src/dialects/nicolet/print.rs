//! PRINT. The margin is the width of the selected output.

use super::error;
use crate::abi::apply;
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::number::Number;
use crate::output;

pub(super) const MARGIN: usize = 72;
const ZONE: usize = 15;
const DIGITS: usize = 6;
/// Whole numbers below this are printed in full.
const LONG_WHOLE: f64 = (1 << 25) as f64;
/// Digits are cut from this many, which hides the last bits of an IEEE double.
const TRUSTED_DIGITS: usize = 15;

fn write_number(value: Number, text: &mut Buffer) {
    let size = value.to_f64().abs();
    text.push(if value.to_f64() < 0.0 { b'-' } else { b' ' });
    if size < LONG_WHOLE && size == f64::from(size as u32) {
        return text.int(size as i64);
    }
    let digits = value.digits(TRUSTED_DIGITS);
    match digits.exponent {
        0 => {
            text.push(b'0');
            text.fixed(&digits, DIGITS - 1);
        }
        whole @ 1..=5 => text.fixed(&digits, DIGITS - whole as usize),
        6 | 7 => {
            text.fixed(&digits.cut(DIGITS), 0);
            text.push(b'.');
        }
        exponent => {
            text.extend(&[digits.digit(0), b'.']);
            (1..DIGITS as i32).for_each(|index| text.push(digits.digit(index)));
            text.push(b'E');
            text.int((exponent - 1).into());
        }
    }
}

/// The blank after a number is dropped at the margin.
#[apply(entry)]
pub fn nicolet_print_number(value: Number) -> Fallible<()> {
    let mut text = Buffer::new();
    write_number(value, &mut text);
    output::fit(text.len())?;
    if output::column() + text.len() < output::width() {
        text.push(b' ');
    }
    output::write_wrapped(&text)
}

#[apply(entry)]
pub fn nicolet_print_text(text: &[u8]) -> Fallible<()> {
    output::fit(text.len())?;
    output::write_wrapped(text)
}

/// After the last zone the line counts as full, and ends only when more is printed. A column past
/// the margin tells that state from an item that ended just at the margin.
#[apply(entry)]
pub fn nicolet_print_comma() -> Fallible<()> {
    output::fit(0)?;
    let next = (output::column() / ZONE + 1) * ZONE;
    if next < output::width() {
        return output::pad_to(next);
    }
    output::set_column(output::width() + 1);
    Ok(())
}

#[apply(entry)]
pub fn nicolet_print_tab(target: i64) -> Fallible<()> {
    output::fit(0)?;
    let (column, margin) = (output::column() as i64, output::width() as i64);
    if !(column..=margin).contains(&target) {
        let text = "TAB({}) is ignored: the line is at column {}, and the margin at {}";
        return Err(error("TAB", text).with([target, column, margin]));
    }
    output::pad_to(target as usize)
}

#[apply(entry)]
pub fn nicolet_print_newline() -> Fallible<()> {
    output::newline()
}
