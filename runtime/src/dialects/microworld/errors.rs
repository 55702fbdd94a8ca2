//! The error messages, each of which is followed by the line that failed.

use alloc::vec::Vec;

use crate::abi::{Global, apply};
use crate::buffer::{self, Buffer};
use crate::fault::{Cause, Fallible, Fault};

pub const LARGEST_WHOLE: i64 = 65535;

pub const NOT_WHOLE: Fault = Fault::new(Cause::Argument, "{} is outside 0 to 65535");
pub const STRING_TOO_LONG: Fault = Fault::new(
    Cause::StringTooLong,
    "the string would be longer than 160 characters",
);
pub const LINE_TOO_LONG: Fault = Fault::new(Cause::Own, "the line is longer than 79 characters");
pub const NEXT_WITHOUT_NAME: Fault = Fault::new(Cause::NextMismatch, "NEXT names no variable");

static LISTING: Global<Vec<u8>> = Global::new(Vec::new());

/// Keeps the program's lines, each starting with its number, for the error message.
#[apply(entry)]
pub fn microworld_listing(lines: &[u8]) -> Fallible<()> {
    LISTING.with(|listing| buffer::append(listing, lines))
}

fn name(fault: &Fault) -> &'static str {
    match (fault.cause, fault.values[0]) {
        (Cause::Argument | Cause::Subscript | Cause::BadDimension, ..0) => "SYNTAX",
        (Cause::Argument | Cause::Subscript, value) if value > LARGEST_WHOLE => "OVERFLOW",
        (cause, _) => match cause {
            Cause::Argument
            | Cause::DivisionByZero
            | Cause::RootOfNegative
            | Cause::LogOfZero
            | Cause::LogOfNegative => "ARG",
            Cause::Own => "BUFFER",
            Cause::OutOfData => "DATA",
            Cause::Subscript | Cause::NotDimensioned | Cause::DimensionedTwice => "DIM",
            Cause::OutOfMemory => "MEMORY",
            Cause::NextMismatch => "NEXT",
            Cause::MissingLine | Cause::NotLinked => "NOGO",
            Cause::Overflow | Cause::StringTooLong => "OVERFLOW",
            Cause::ReturnWithoutGosub => "RETURN",
            Cause::GosubTooDeep | Cause::NextWithoutFor => "STACK OVERFLOW",
            Cause::TypeMismatch | Cause::DataType => "TYPE",
            Cause::Syntax | Cause::SubscriptCount => "SYNTAX",
            _ => "FILE",
        },
    }
}

pub(super) fn message(fault: &Fault, line: u32, text: &mut Buffer) {
    text.extend(name(fault).as_bytes());
    text.extend(b" ERROR");
    let number_of = |row: &[u8]| {
        let digits = row.iter().take_while(|byte| byte.is_ascii_digit());
        digits.fold(0, |number, digit| number * 10 + u32::from(digit - b'0'))
    };
    LISTING.with(|listing| {
        let failed = listing
            .split(|&byte| byte == b'\n')
            .find(|row| number_of(row) == line);
        if let Some(row) = failed.filter(|_| line > 0 && fault.cause != Cause::OutOfMemory) {
            text.push(b'\n');
            text.extend(row);
        }
    });
}
