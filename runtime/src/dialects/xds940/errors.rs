//! The error messages, and which of them the run survives.

use crate::buffer::Buffer;
use crate::fault::{Cause, Fault};
use crate::input;
use crate::system::Response;

macro_rules! messages {
    ($($name:ident: $text:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Message {
            $($name,)*
        }

        /// A line for each message. One string takes far less room than a table of them.
        const TEXTS: &str = concat!($($text, "\n",)*);
    };
}

messages! {
    ArrayDimTooLarge: "ARRAY DIM TOO LARGE",
    ArrayOutOfBounds: "ARRAY OUT OF BOUNDS",
    BadExponent: "BAD EXPONENT",
    BadFileName: "BAD FILE NAME",
    BadInputCharacter: "BAD INPUT CHARACTER",
    BadStrChar: "BAD STR CHAR",
    ChangeStmtIllegal: "CHANGE STMT ILLEGAL",
    DirectOnly: "DIRECT ONLY",
    ErrInFormat: "ERR IN FORMAT",
    ErrorInPicture: "ERROR IN PICTURE",
    ExcessiveGosubNesting: "EXCESSIVE GOSUB NESTING",
    FileAtEof: "FILE AT EOF",
    FileClosed: "FILE CLOSED",
    FileTypeWrong: "FILE TYPE WRONG",
    FileUseWrong: "FILE USE WRONG",
    FormatNotForNumber: "FORMAT NOT FOR NUMBER",
    FormatNotForString: "FORMAT NOT FOR STRING",
    FunctionIllegal: "FUNCTION ILLEGAL",
    Illegal: "ILLEGAL",
    ImproperNesting: "IMPROPER NESTING IN FOR LOOP",
    Incomplete: "INCOMPLETE",
    InconsistentDimensions: "INCONSISTENT DIMENSIONS",
    LineNumberTooBig: "LINE NUMBER TOO BIG",
    LogOfNonPositive: "LOG OF NUMBER <= 0",
    MatricesNotIndependent: "MATRICES NOT INDEPENDENT",
    MatrixStatementIllegal: "MATRIX STATEMENT ILLEGAL",
    MatrixNearlySingular: "MATRIX NEARLY SINGULAR",
    NegativeSubscript: "NEGATIVE SUBSCRIPT",
    NumbReadForString: "NUMB READ FOR STRING",
    NumberIllegal: "NUMBER ILLEGAL",
    NumberTooBig: "NUMBER TOO BIG",
    OutOfData: "OUT OF DATA",
    OutOfMemory: "OUT OF MEMORY",
    OverflowDuringInput: "OVERFLOW DURING INPUT",
    RangeError: "RANGE ERROR",
    ReturnBeforeGosub: "RETURN BEFORE GOSUB",
    SqrtOfNegNumber: "SQRT OF NEG NUMBER",
    StngBad: "STNG BAD",
    StringReadForNumb: "STRING READ FOR NUMB",
    StringTooLong: "STRING TOO LONG",
    UnableToOpenFile: "UNABLE TO OPEN FILE",
    UndefinedLine: "UNDEF LINE NO IN",
    UndefinedFunction: "UNDEFINED FUNCTION",
    UndefinedMatrix: "UNDEFINED MATRIX",
    UndefinedElement: "UNDEFINED SUBSCRIPTED VARIABLE",
    UnderflowDuringInput: "UNDERFLOW DURING INPUT",
    VariableIllegal: "VARIABLE ILLEGAL",
    WrongNumberSubscripts: "WRONG NUMBER SUBSCRIPTS",
    ZeroStep: "0 STEP SIZE IN FOR LOOP",
}

impl Message {
    const fn code(self) -> u32 {
        self as u32 + 1
    }

    pub const fn fault(self, text: &'static str) -> Fault {
        Fault::own(self.code(), text)
    }

    /// Gives a general fault this message.
    pub const fn on(self, fault: Fault) -> Fault {
        fault.coded(self.code())
    }

    fn of(fault: &Fault) -> Message {
        match fault.cause {
            Cause::TypeMismatch if fault.text.starts_with("a number") => Message::NumberIllegal,
            Cause::TypeMismatch => Message::StngBad,
            Cause::MissingLine => Message::UndefinedLine,
            Cause::NegativeToPower | Cause::LogOfZero | Cause::LogOfNegative => {
                Message::LogOfNonPositive
            }
            Cause::RootOfNegative => Message::SqrtOfNegNumber,
            Cause::BadDimension => Message::NegativeSubscript,
            Cause::Subscript if fault.values[0] < 0 => Message::NegativeSubscript,
            Cause::Subscript => Message::ArrayOutOfBounds,
            Cause::SubscriptCount => Message::WrongNumberSubscripts,
            Cause::NotDimensioned => Message::UndefinedMatrix,
            Cause::UnsetElement => Message::UndefinedElement,
            Cause::UndefinedFunction => Message::UndefinedFunction,
            Cause::ArgumentCount => Message::FunctionIllegal,
            Cause::ReturnWithoutGosub => Message::ReturnBeforeGosub,
            Cause::GosubTooDeep => Message::ExcessiveGosubNesting,
            Cause::NextWithoutFor | Cause::NextMismatch => Message::ImproperNesting,
            Cause::OnRange => Message::RangeError,
            Cause::OutOfData => Message::OutOfData,
            Cause::OutOfMemory | Cause::DiskFull => Message::OutOfMemory,
            Cause::DataType => Message::FileTypeWrong,
            Cause::MatrixShape => Message::InconsistentDimensions,
            Cause::SingularMatrix => Message::MatrixNearlySingular,
            Cause::FileNotFound
            | Cause::BadFileName
            | Cause::TooManyFiles
            | Cause::Denied
            | Cause::InputOutput => Message::UnableToOpenFile,
            _ => Message::Illegal,
        }
    }
}

fn code(fault: &Fault) -> u32 {
    if fault.code == 0 {
        Message::of(fault).code()
    } else {
        fault.code
    }
}

pub(super) fn respond(fault: &Fault) -> Response {
    use Message::*;
    let is_among = |messages: &[Message]| messages.iter().any(|it| it.code() == code(fault));
    let can_be_retyped = || input::selected().as_file().is_none();
    match fault.cause {
        // The original has no message for these, and goes on with its largest number.
        Cause::DivisionByZero | Cause::Overflow | Cause::ZeroToNegativePower => {
            Response::GoOnQuietly
        }
        _ if is_among(&[
            BadStrChar,
            OverflowDuringInput,
            SqrtOfNegNumber,
            UnderflowDuringInput,
        ]) =>
        {
            Response::GoOn
        }
        _ if is_among(&[BadExponent, BadInputCharacter]) && can_be_retyped() => Response::GoOn,
        _ => Response::Fatal,
    }
}

pub(super) fn message(fault: &Fault, line: u32, text: &mut Buffer) {
    let mut texts = TEXTS.as_bytes().split(|&byte| byte == b'\n');
    text.extend(texts.nth(code(fault) as usize - 1).unwrap_or_default());
    text.push(b' ');
    text.int(line.into());
}
