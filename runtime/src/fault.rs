//! Run-time errors, before a dialect has given them its own name.

pub type Fallible<T> = Result<T, Fault>;

/// What went wrong, in terms that every dialect can translate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Cause {
    /// A fault that only one dialect has; its code says which.
    Own,
    Syntax,
    TypeMismatch,
    MissingLine,
    DivisionByZero,
    Overflow,
    Underflow,
    ZeroToNegativePower,
    NegativeToPower,
    RootOfNegative,
    LogOfZero,
    LogOfNegative,
    /// Any other argument outside what a function or statement accepts.
    Argument,
    Subscript,
    SubscriptCount,
    /// An array was used before its DIM.
    NotDimensioned,
    DimensionedTwice,
    /// A bound in DIM lies below the lowest subscript.
    BadDimension,
    UnsetVariable,
    UnsetElement,
    UndefinedFunction,
    FunctionDefinedTwice,
    ArgumentCount,
    /// Control reached the end of a multi-line function.
    FunctionWithoutResult,
    ReturnWithoutGosub,
    GosubTooDeep,
    NextWithoutFor,
    /// NEXT found loops open, but not its own.
    NextMismatch,
    ForWithoutNext,
    WhileWithoutWend,
    WendWithoutWhile,
    OnRange,
    OutOfData,
    /// A DATA item is not of the type that READ wants.
    DataType,
    StringTooLong,
    OutOfMemory,
    EndOfInput,
    FileNotFound,
    FileNotOpen,
    /// The system refused or failed a read, a write or an open.
    InputOutput,
    DiskFull,
    /// The console cannot be written, so no program may trap this.
    OutputLost,
    EndOfFile,
    FileExists,
    BadFileName,
    TooManyFiles,
    /// A file is protected, or lies outside the sandbox.
    Denied,
    MatrixShape,
    SingularMatrix,
    /// No object given with `--link` supplies the routine.
    NotLinked,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fault {
    pub cause: Cause,
    /// The dialect's own code, or 0 to let the dialect choose one from the cause.
    pub code: u32,
    /// The fault in plain words. Each `{}` stands for the next of `values`, and `{s}` for
    /// what [`Fault::about`] was given.
    pub text: &'static str,
    pub values: [i64; 3],
    /// The bits of the number that stands in for the result where the run goes on.
    pub substitute: u64,
}

impl Fault {
    pub const fn new(cause: Cause, text: &'static str) -> Fault {
        Fault {
            cause,
            code: 0,
            text,
            values: [0; 3],
            substitute: 0,
        }
    }

    pub const fn own(code: u32, text: &'static str) -> Fault {
        Fault::new(Cause::Own, text).coded(code)
    }

    pub const fn coded(self, code: u32) -> Fault {
        Fault { code, ..self }
    }

    pub fn with<const N: usize>(mut self, values: [i64; N]) -> Fault {
        self.values[..N].copy_from_slice(&values);
        self
    }

    /// Supplies the `{s}` of the text. Only the newest fault's subject is kept.
    pub fn about(self, subject: &[u8]) -> Fault {
        crate::system::set_subject(subject);
        self
    }

    pub const fn going_on_with(self, substitute: u64) -> Fault {
        Fault { substitute, ..self }
    }
}

/// Packs a code of up to four letters, such as `DZ`, first letter lowest.
pub const fn letters(code: &str) -> u32 {
    let mut packed = [0; 4];
    let mut index = 0;
    while index < code.len() {
        packed[index] = code.as_bytes()[index];
        index += 1;
    }
    u32::from_le_bytes(packed)
}

pub const DIVISION_BY_ZERO: Fault = Fault::new(Cause::DivisionByZero, "division by zero");
pub const OVERFLOW: Fault = Fault::new(Cause::Overflow, "the result is too large for a number");
pub const UNDERFLOW: Fault = Fault::new(Cause::Underflow, "the result is too small for a number");
pub const ZERO_TO_NEGATIVE_POWER: Fault = Fault::new(
    Cause::ZeroToNegativePower,
    "zero is raised to a negative power",
);
pub const NEGATIVE_TO_POWER: Fault = Fault::new(
    Cause::NegativeToPower,
    "a negative number cannot be raised to this power",
);
pub const ROOT_OF_NEGATIVE: Fault =
    Fault::new(Cause::RootOfNegative, "square root of a negative number");
pub const LOG_OF_ZERO: Fault = Fault::new(Cause::LogOfZero, "logarithm of zero");
pub const LOG_OF_NEGATIVE: Fault =
    Fault::new(Cause::LogOfNegative, "logarithm of a negative number");
pub const OUT_OF_MEMORY: Fault = Fault::new(Cause::OutOfMemory, "out of memory");
pub const END_OF_INPUT: Fault = Fault::new(Cause::EndOfInput, "end of input");
pub const OUT_OF_DATA: Fault = Fault::new(Cause::OutOfData, "READ finds no DATA left");
