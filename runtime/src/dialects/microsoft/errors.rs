//! Error numbers and messages, and ON ERROR.

use crate::abi::{Array, Global, apply};
use crate::buffer::Buffer;
use crate::fault::{Cause, Fallible, Fault};
use crate::output::{self, Sink};
use crate::system::{self, Response};

/// The errors that no general cause stands for, and those that are named here.
pub mod codes {
    pub const ILLEGAL_CALL: u32 = 5;
    pub const OVERFLOW: u32 = 6;
    pub const NO_RESUME: u32 = 19;
    pub const RESUME_WITHOUT_ERROR: u32 = 20;
    pub const MISSING_OPERAND: u32 = 22;
    pub const FIELD_OVERFLOW: u32 = 50;
    pub const BAD_FILE_NUMBER: u32 = 52;
    pub const BAD_FILE_MODE: u32 = 54;
    pub const FILE_ALREADY_OPEN: u32 = 55;
    pub const BAD_RECORD_NUMBER: u32 = 63;
}

/// A row for each error, after the byte that is its number. One string links no pointers.
const MESSAGES: &[u8] = b"\x01NEXT without FOR|\x02Syntax error|\x03RETURN without GOSUB|\
    \x04Out of DATA|\x05Illegal function call|\x06Overflow|\x07Out of memory|\
    \x08Undefined line number|\x09Subscript out of range|\x0aDuplicate Definition|\
    \x0bDivision by zero|\x0cIllegal direct|\x0dType mismatch|\x0eOut of string space|\
    \x0fString too long|\x10String formula too complex|\x11Can't continue|\
    \x12Undefined user function|\x13No RESUME|\x14RESUME without error|\x16Missing operand|\
    \x17Line buffer overflow|\x1aFOR Without NEXT|\x1dWHILE without WEND|\x1eWEND without WHILE|\
    \x32FIELD overflow|\x33Internal error|\x34Bad file number|\x35File not found|\
    \x36Bad file mode|\x37File already open|\x39Disk I/O error|\x3aFile already exists|\
    \x3dDisk full|\x3eInput past end|\x3fBad record number|\x40Bad file name|\
    \x42Direct statement in file|\x43Too many files";

/// 8K BASIC's names for errors 1 to 18.
const SHORT_NAMES: &[u8] = b"NFSNRGODFCOVOMULBSDD/0IDTMOSLSSTCNUF";

fn code(fault: &Fault) -> u32 {
    use Cause::*;
    match fault.cause {
        _ if fault.code != 0 => fault.code,
        NextWithoutFor | NextMismatch => 1,
        Syntax | DataType | ArgumentCount => 2,
        ReturnWithoutGosub => 3,
        OutOfData => 4,
        Overflow => codes::OVERFLOW,
        // The original made an argument an integer before it looked at its range.
        Argument if i16::try_from(fault.values[0]).is_err() => codes::OVERFLOW,
        Subscript | BadDimension if fault.values[0] < 0 => codes::ILLEGAL_CALL,
        OutOfMemory | GosubTooDeep => 7,
        MissingLine => 8,
        Subscript | SubscriptCount | BadDimension | NotDimensioned => 9,
        DimensionedTwice => 10,
        DivisionByZero | ZeroToNegativePower => 11,
        TypeMismatch => 13,
        StringTooLong => 15,
        UndefinedFunction => 18,
        ForWithoutNext => 26,
        WhileWithoutWend => 29,
        WendWithoutWhile => 30,
        FileNotOpen => codes::BAD_FILE_NUMBER,
        FileNotFound => 53,
        InputOutput | Denied => 57,
        FileExists => 58,
        DiskFull => 61,
        EndOfFile => 62,
        BadFileName => 64,
        TooManyFiles => 67,
        _ => codes::ILLEGAL_CALL,
    }
}

fn words(fault: &Fault) -> &'static [u8] {
    let number = [code(fault) as u8];
    let mut rows = MESSAGES.split(|&byte| byte == b'|');
    rows.find_map(|row| row.strip_prefix(&number))
        .unwrap_or(b"Unprintable error")
}

pub(super) fn message(fault: &Fault, line: u32, text: &mut Buffer) {
    text.extend(words(fault));
    text.extend(b" in ");
    text.int(line.into());
}

pub(super) fn short_message(fault: &Fault, line: u32, text: &mut Buffer) {
    let name = match code(fault) {
        codes::MISSING_OPERAND => Some(&b"MO"[..]),
        codes::OVERFLOW if fault.cause == Cause::Argument => Some(&b"FC"[..]),
        code => SHORT_NAMES.chunks(2).nth(code as usize - 1),
    };
    text.push(b'?');
    text.extend(name.unwrap_or(b"FC"));
    text.extend(b" ERROR IN ");
    text.int(line.into());
}

/// Without ON ERROR, floating-point overflow and division by zero only print their message. They
/// are the faults that come with a substitute.
pub(super) fn respond(fault: &Fault) -> Response {
    let is_arithmetic = matches!(
        fault.cause,
        Cause::Overflow | Cause::DivisionByZero | Cause::ZeroToNegativePower
    );
    if is_arithmetic && fault.substitute != 0 && !TRAP.get().is_set && warn(fault).is_ok() {
        return Response::GoOnQuietly;
    }
    Response::Fatal
}

/// Prints a fault's message as part of the dialogue.
pub(super) fn warn(fault: &Fault) -> Fallible<()> {
    super::print::release_return()?;
    output::to(Sink::CONSOLE, || {
        output::write(words(fault)).and_then(|()| output::newline())
    })
}

#[derive(Clone, Copy)]
struct Trap {
    is_set: bool,
    /// The error that is being handled, or 0.
    code: u32,
    line: u32,
}

const NO_TRAP: Trap = Trap {
    is_set: false,
    code: 0,
    line: 0,
};

static TRAP: Global<Trap> = Global::new(NO_TRAP);

pub(super) fn reset() {
    TRAP.set(NO_TRAP);
    system::trap_arm(false);
}

/// ON ERROR GOTO. Within a handler, clearing the trap ends the run with the error being handled.
#[apply(entry)]
pub fn mbasic_set_trap(is_set: bool) {
    let is_handling = TRAP.with(|trap| {
        trap.is_set = is_set;
        trap.code != 0
    });
    system::trap_arm(is_set && !is_handling);
    if is_handling && !is_set {
        system::trap_reraise();
    }
}

#[apply(entry)]
pub fn mbasic_on_trap() {
    if let Some((fault, line)) = system::last_fault() {
        TRAP.set(Trap {
            is_set: true,
            code: code(&fault),
            line,
        });
    }
}

#[apply(entry)]
pub fn mbasic_resume() -> Fallible<()> {
    if TRAP.with(|trap| core::mem::take(&mut trap.code)) == 0 {
        return Err(Fault::own(
            codes::RESUME_WITHOUT_ERROR,
            "no error is being handled",
        ));
    }
    system::trap_arm(true);
    Ok(())
}

/// Control runs off the program's last line.
#[apply(entry)]
pub fn mbasic_last_line() -> Fallible<()> {
    match TRAP.get() {
        Trap { code: 0, .. } => Ok(()),
        Trap { code, line, .. } => {
            let text = "the program ends while it handles error {} of line {}";
            Err(Fault::own(codes::NO_RESUME, text).with([code.into(), line.into()]))
        }
    }
}

#[apply(entry)]
pub fn mbasic_err() -> i64 {
    TRAP.get().code.into()
}

#[apply(entry)]
pub fn mbasic_erl() -> i64 {
    TRAP.get().line.into()
}

/// `code` is from 1 to 255.
#[apply(entry)]
pub fn mbasic_error(code: i64) -> Fallible<()> {
    Err(Fault::own(code as u32, "the program raised ERROR {}").with([code]))
}

/// The fault of an argument that a function or statement does not accept.
pub const fn illegal(text: &'static str) -> Fault {
    Fault::new(Cause::Argument, text)
}

pub const STRING_TOO_LONG: Fault = Fault::new(
    Cause::StringTooLong,
    "a string can have at most 255 characters",
);

/// For ERASE.
#[apply(entry)]
pub fn mbasic_require_array(array: &Array) -> Fallible<()> {
    if array.extents().is_empty() {
        return Err(array.fault(illegal("there is no array {s} to erase")));
    }
    Ok(())
}
