//! The two-character error codes, and the faults that only this dialect has.

use crate::fault::{Cause, Fault, letters};

const fn syntax(code: &str, text: &'static str) -> Fault {
    Fault::new(Cause::Syntax, text).coded(letters(code))
}

pub const GENERAL: Fault = syntax("ID", "a value is missing");
pub const TERMINATOR: Fault = syntax("DL", "more follows the end of the statement");
pub const ARRAY_NAME: Fault = syntax("DN", "DIM needs one letter and a bracket");
pub const TWO_POINTS: Fault = syntax("DP", "a number has two decimal points");
pub const SUBSCRIPTED_PARAMETER: Fault = syntax("DV", "a parameter has a subscript");
pub const FOR_DELIMITER: Fault = syntax("FD", "TO, STEP or a comma is missing in FOR");
pub const FUNCTION_NAME: Fault = syntax("FN", "DEF needs FN and one letter");
pub const CONDITION: Fault = syntax("IC", "the condition is not a comparison");
pub const SUBSCRIPTED_INDEX: Fault = syntax("IV", "the counter of FOR has a subscript");
pub const MISSING_GOTO: Fault = syntax("ON", "ON lacks its GO TO");
pub const PRINT_DELIMITER: Fault = syntax("PD", "a comma or semicolon is missing in PRINT");
pub const LINE_NUMBER: Fault = syntax("SN", "a line number from 1 to 9999 is missing");
pub const MISSING_THEN: Fault = syntax("TH", "THEN is missing");
pub const OPEN_QUOTE: Fault = syntax("TX", "a quote is not closed");
pub const UNARY_MINUS: Fault = syntax("UM", "a minus sign follows another operator");
pub const AFTER_ITEM: Fault = syntax("M,", "a comma is missing before \"{s}\"");
pub const PAST_LAST_LINE: Fault = syntax("M,", "the list has no line at the chosen position");

pub const BEFORE_FIRST_LINE: Fault =
    Fault::new(Cause::OnRange, "the list of ON has no line at position {}");
pub const NO_SUCH_SUBROUTINE: Fault =
    Fault::new(Cause::NotLinked, "subroutine {} is not one of 1 to 10");
pub const UNSET: Fault = Fault::new(Cause::UnsetVariable, "{s} has no value yet");

/// The lack of a bracket, a comma or an equals sign.
pub fn missing(symbol: u8) -> Fault {
    syntax("", "\"{s}\" is missing").coded(u32::from_le_bytes([b'M', symbol, 0, 0]))
}

/// The fault of finding this character, or the end of the line, where a value belongs.
pub fn instead_of_value(found: Option<u8>) -> Fault {
    match found {
        Some(b'-' | b'+') => UNARY_MINUS,
        _ => unexpected(found),
    }
}

/// Punctuation is named in the code; a word, a number or the line's end is the general error.
pub fn unexpected(found: Option<u8>) -> Fault {
    match found {
        Some(stray) if stray.is_ascii_punctuation() && stray != b'.' => {
            let code = u32::from_le_bytes([stray, b'?', 0, 0]);
            syntax("", "this character cannot start a value").coded(code)
        }
        _ => GENERAL,
    }
}

pub(super) fn code(fault: &Fault) -> u32 {
    if fault.code != 0 {
        return fault.code;
    }
    letters(match fault.cause {
        Cause::Subscript | Cause::BadDimension | Cause::DimensionedTwice => "AS",
        Cause::OutOfData => "DA",
        Cause::DivisionByZero | Cause::ZeroToNegativePower => "DZ",
        Cause::GosubTooDeep => "GS",
        Cause::LogOfZero | Cause::LogOfNegative | Cause::NegativeToPower => "LG",
        Cause::SubscriptCount if fault.values[0] < fault.values[1] => "M,",
        Cause::SubscriptCount => "M)",
        Cause::OutOfMemory => "MO",
        Cause::Overflow => "NO",
        Cause::Underflow => "NU",
        Cause::NextWithoutFor | Cause::NextMismatch => "NX",
        Cause::OnRange => "ON",
        Cause::ReturnWithoutGosub => "RT",
        Cause::RootOfNegative => "SQ",
        Cause::NotLinked => "SS",
        Cause::UndefinedFunction => "UF",
        Cause::MissingLine => "US",
        Cause::UnsetVariable | Cause::NotDimensioned => "UV",
        _ => "ID",
    })
}
