//! PRINT.

use crate::abi::apply;
use crate::buffer::Buffer;
use crate::fault::{Cause, Fallible, Fault};
use crate::number::Number;
use crate::{output, system};

pub(super) const MARGIN: usize = 80;
const ZONE: usize = 16;
const SIGNIFICANCE: usize = 8;

#[apply(entry)]
pub fn minimal_print_number(value: Number) -> Fallible<()> {
    let digits = value.digits(SIGNIFICANCE);
    let mut text = Buffer::new();
    text.push(if digits.negative && !digits.is_zero() {
        b'-'
    } else {
        b' '
    });
    if digits.exponent.max(0) as usize + digits.places() <= SIGNIFICANCE {
        text.fixed(&digits, digits.places());
    } else {
        text.extend(&[digits.digit(0), b'.']);
        text.extend(digits.significant().get(1..).unwrap_or_default());
        text.extend(if digits.exponent > 0 { b"E+" } else { b"E" });
        text.int((digits.exponent - 1).into());
    }
    text.push(b' ');
    minimal_print_text(&text)
}

/// An item that does not fit starts a new line, and one longer than a line is broken at the margin.
#[apply(entry)]
pub fn minimal_print_text(text: &[u8]) -> Fallible<()> {
    output::fit(text.len())?;
    output::write_wrapped(text)
}

#[apply(entry)]
pub fn minimal_print_comma() -> Fallible<()> {
    match (output::column() / ZONE + 1) * ZONE {
        MARGIN.. => output::newline(),
        next => output::pad_to(next),
    }
}

/// `position` counts from 1.
#[apply(entry)]
pub fn minimal_print_tab(position: i64) -> Fallible<()> {
    if position < 1 {
        system::raise(
            &Fault::new(Cause::Own, "TAB({}) is less than 1, so TAB(1) is used").with([position]),
        );
    }
    let target = ((position.max(1) - 1) % MARGIN as i64) as usize;
    if output::column() > target {
        output::newline()?;
    }
    output::pad_to(target)
}

#[apply(entry)]
pub fn minimal_print_newline() -> Fallible<()> {
    output::newline()
}
