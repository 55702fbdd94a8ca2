//! The three-letter error codes, and which of them the run survives.

use crate::abi::apply;
use crate::buffer::Buffer;
use crate::fault::{Cause, Fallible, Fault, letters};
use crate::mat;
use crate::system::Response;

const GOING_ON: &[u8] = b"ARI DIM DLZ DMN FER MEM NUM SCC STL TAB TMD";
/// Every statement that can raise one of these does so in its last step.
const ENDING_STATEMENT: &[u8] = b"FNM RNZ TMF";
/// Marks a code of the fatal class as ending only its statement, as TRM and UDF may.
const SURVIVABLE: u32 = 1 << 24;

pub const fn error(code: &str, text: &'static str) -> Fault {
    Fault::own(letters(code), text)
}

/// An error that ends the statement, whatever the class of its code.
pub const fn survivable(fault: Fault) -> Fault {
    fault.coded(fault.code | SURVIVABLE)
}

fn code(fault: &Fault) -> [u8; 3] {
    if let [a @ 1..=255, b, c, _] = fault.code.to_le_bytes() {
        return [a, b, c];
    }
    *match fault.cause {
        Cause::DivisionByZero | Cause::Overflow | Cause::Underflow => b"ARI",
        Cause::ZeroToNegativePower
        | Cause::NegativeToPower
        | Cause::RootOfNegative
        | Cause::LogOfZero
        | Cause::LogOfNegative
        | Cause::Argument => b"FER",
        Cause::Subscript if fault.text == mat::NO_ROOM.text => b"MSF",
        Cause::Subscript => b"SBS",
        Cause::SubscriptCount => b"NDM",
        Cause::NotDimensioned | Cause::MatrixShape => b"MDM",
        Cause::TypeMismatch => b"MXM",
        Cause::MissingLine => b"UDS",
        Cause::UnsetVariable | Cause::UndefinedFunction => b"UDV",
        Cause::FunctionDefinedTwice => b"MDF",
        Cause::ArgumentCount => b"ARG",
        Cause::ReturnWithoutGosub => b"RET",
        Cause::GosubTooDeep => b"GST",
        Cause::NextWithoutFor | Cause::ForWithoutNext => b"FSO",
        Cause::NextMismatch => b"FRN",
        Cause::OnRange => b"ONX",
        Cause::OutOfMemory if fault.text.starts_with("FN") => b"SOV",
        Cause::OutOfMemory => b"STF",
        Cause::EndOfFile => b"EOF",
        Cause::DataType => b"FTP",
        Cause::DiskFull | Cause::InputOutput | Cause::Denied => b"DFO",
        Cause::FileNotFound | Cause::FileNotOpen | Cause::BadFileName | Cause::TooManyFiles => {
            b"UDF"
        }
        Cause::NotLinked => b"USE",
        _ => b"EST",
    }
}

pub(super) fn respond(fault: &Fault) -> Response {
    let is_among = |codes: &[u8]| codes.chunks(4).any(|it| it.starts_with(&code(fault)));
    if fault.cause == Cause::SingularMatrix {
        Response::GoOnQuietly
    } else if is_among(GOING_ON) {
        Response::GoOn
    } else if is_among(ENDING_STATEMENT) || fault.code & SURVIVABLE != 0 {
        Response::EndStatement
    } else {
        Response::Fatal
    }
}

pub(super) fn message(fault: &Fault, line: u32, text: &mut Buffer) {
    text.extend(b"ER ");
    text.extend(&code(fault));
    if line > 0 {
        text.push(b' ');
        text.int(line.into());
    }
}

/// Reports a flaw in the program's text that the run survives.
#[apply(entry)]
pub fn nicolet_complain(code: i64, words: &[u8]) -> Fallible<()> {
    Err(survivable(Fault::own(code as u32, "{s}")).about(words))
}
