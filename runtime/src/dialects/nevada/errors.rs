//! The two-letter error codes.

use crate::abi::{Answer, Array, apply};
use crate::buffer::Buffer;
use crate::fault::{Cause, Fallible, Fault, letters};
use crate::system;

/// A fault with one of Nevada's codes.
pub const fn coded(code: &str, text: &'static str) -> Fault {
    Fault::own(letters(code), text)
}

fn code(fault: &Fault) -> u32 {
    use Cause::*;
    if fault.code != 0 {
        return fault.code;
    }
    u16::from_le_bytes(*match fault.cause {
        ArgumentCount => b"AM",
        FunctionWithoutResult | ReturnWithoutGosub | GosubTooDeep => b"CS",
        NextWithoutFor | NextMismatch | ForWithoutNext => b"CS",
        FunctionDefinedTwice => b"DD",
        DimensionedTwice | BadDimension => b"DM",
        DivisionByZero => b"DZ",
        UndefinedFunction | FileNotOpen | TooManyFiles => b"FD",
        BadFileName => b"FN",
        Overflow | ZeroToNegativePower | NegativeToPower => b"FP",
        RootOfNegative | LogOfZero | LogOfNegative => b"FP",
        InputOutput | Denied => b"FS",
        MissingLine => b"LN",
        MatrixShape => b"MD",
        SingularMatrix => b"MS",
        NotLinked => b"NI",
        Argument | Subscript => b"OB",
        FileNotFound => b"OP",
        OutOfData | DataType => b"RD",
        OutOfMemory | StringTooLong => b"SO",
        DiskFull => b"WT",
        _ => b"SN",
    })
    .into()
}

pub(super) fn message(fault: &Fault, line: u32, text: &mut Buffer) {
    text.letters(code(fault));
    text.extend(b" Error");
    in_line(line, text);
}

pub(super) fn in_line(line: u32, text: &mut Buffer) {
    text.extend(b" in line ");
    text.int_padded(line.into(), 5, b' ');
}

#[apply(entry)]
pub fn nevada_require_matrix(array: &Array) -> Fallible<()> {
    if array.extents().is_empty() {
        return Err(array.fault(coded("UD", "the matrix {s} has had no DIM")));
    }
    Ok(())
}

/// ERR: the message of the fault that was last trapped.
#[apply(entry)]
pub fn nevada_error_text(_dummy: i64, answer: Answer) -> Fallible<()> {
    let mut text = Buffer::new();
    if let Some((fault, line)) = system::last_fault() {
        message(&fault, line, &mut text);
    }
    answer.give(&text)
}
