//! The numeric functions.

use tenprint_runtime::number::Function;

use crate::parser::{Builtin, Form};

pub const fn math(
    keyword: &'static str,
    syntax: &'static str,
    function: Function,
    help: &'static str,
) -> Builtin {
    Builtin {
        keyword,
        syntax,
        help,
        form: Form::Math(function),
    }
}

pub const ABS: Builtin = math(
    "ABS",
    "ABS(x)",
    Function::Abs,
    "The size of x, without its sign.",
);
pub const ATN: Builtin = math(
    "ATN",
    "ATN(x)",
    Function::Atan,
    "The arctangent of x, in radians.",
);
pub const COS: Builtin = math("COS", "COS(x)", Function::Cos, "The cosine of x radians.");
pub const EXP: Builtin = math("EXP", "EXP(x)", Function::Exp, "e to the power x.");
pub const INT: Builtin = math("INT", "INT(x)", Function::Floor, "x rounded down.");
pub const INT_TOWARD_ZERO: Builtin = math(
    "INT",
    "INT(x)",
    Function::Truncate,
    "x without its fraction.",
);
pub const LOG: Builtin = math(
    "LOG",
    "LOG(x)",
    Function::Log,
    "The natural logarithm of x.",
);
pub const SGN: Builtin = math(
    "SGN",
    "SGN(x)",
    Function::Sign,
    "-1, 0 or 1, by the sign of x.",
);
pub const SIN: Builtin = math("SIN", "SIN(x)", Function::Sin, "The sine of x radians.");
pub const SQR: Builtin = math("SQR", "SQR(x)", Function::Sqrt, "The square root of x.");
pub const TAN: Builtin = math("TAN", "TAN(x)", Function::Tan, "The tangent of x radians.");
