//! The built-in functions.

use tenprint_runtime::dialects::nevada::{self as runtime, coded};
use tenprint_runtime::memory;
use tenprint_runtime::number::Function;

use super::operands::{byte, word};
use super::strings::Part;
use crate::dialects::{Builtin, Form};
use crate::ir::IntOp;
use crate::parser::{Parser, common};
use crate::source::Span;
use crate::syntax::{Expr, Operation};

pub type StringFunction = (&'static str, fn(Vec<Expr>, Span) -> Expr);

/// Each takes one argument.
pub const STRING_FUNCTIONS: [StringFunction; 3] = [
    ("CHR", character),
    ("ERR", error_text),
    ("STR", number_text),
];

pub const BUILTINS: &[Builtin] = &[
    common::ABS,
    common::ATN,
    common::COS,
    common::EXP,
    common::INT_TOWARD_ZERO,
    common::LOG,
    common::SGN,
    common::SIN,
    common::SQR,
    common::TAN,
    common::math(
        "LOG10",
        "LOG10(x)",
        Function::Log10,
        "The logarithm of x to base 10.",
    ),
    Builtin {
        keyword: "CHR",
        syntax: "CHR(code)",
        help: "The character with a code.",
        form: Form::Build(1, 1, character),
    },
    Builtin {
        keyword: "ERR",
        syntax: "ERR(0)",
        help: "The message of the error that was last trapped.",
        form: Form::Build(1, 1, error_text),
    },
    Builtin {
        keyword: "STR",
        syntax: "STR(x)",
        help: "The text of x, in the format that is in force.",
        form: Form::Build(1, 1, number_text),
    },
    Builtin {
        keyword: "ASC",
        syntax: "ASC(string)",
        help: "The code of the first character.",
        form: Form::Build(1, 1, |mut arguments, _| first_code(arguments.remove(0))),
    },
    Builtin {
        keyword: "CALL",
        syntax: "CALL(address[, parameter])",
        help: "Calls the C function `tenprint_call`, supplied with --link.",
        form: Form::Build(1, 2, call),
    },
    Builtin {
        keyword: "EOF",
        syntax: "EOF(file)",
        help: "The code of the last operation on a file: 6 or 38 after its end was read.",
        form: Form::Call(&runtime::NEVADA_FILE_STATUS),
    },
    Builtin {
        keyword: "FREE",
        syntax: "FREE(0)",
        help: "The free bytes of the simulated memory.",
        form: Form::Call(&runtime::NEVADA_FREE),
    },
    Builtin {
        keyword: "INP",
        syntax: "INP(port)",
        help: "The byte at an input port.",
        form: Form::Build(1, 1, |mut arguments, span| {
            Expr::call(&memory::PORT_INPUT, [byte(arguments.remove(0))], span)
        }),
    },
    Builtin {
        keyword: "LEN",
        syntax: "LEN(variable$[(first[, last])])",
        help: "The present length of a string variable or a substring.",
        form: Form::Parse(|parser: &mut Parser, keyword| {
            let text = parser.bracketed(Part::parse)?.value();
            Ok(text
                .unary(Operation::Length)
                .spanning(parser.since(keyword)))
        }),
    },
    Builtin {
        keyword: "PEEK",
        syntax: "PEEK(address)",
        help: "The byte at an address.",
        form: Form::Build(1, 1, |mut arguments, span| {
            Expr::call(&memory::MEMORY_PEEK, [word(arguments.remove(0))], span)
        }),
    },
    Builtin {
        keyword: "POS",
        syntax: "POS(0)",
        help: "The column where the next character goes, counting from 0.",
        form: Form::Call(&runtime::NEVADA_POSITION),
    },
    Builtin {
        keyword: "RND",
        syntax: "RND(x)",
        help: "The next random number below 1. A negative x restarts them; a positive one seeds them.",
        form: Form::Call(&runtime::NEVADA_RANDOM),
    },
    Builtin {
        keyword: "SYST",
        syntax: "SYST(1 | 2 | 3 | 4)",
        help: "Whether Ctrl-C was typed, the last control character, or the time or count that INPUT had left.",
        form: Form::Call(&runtime::NEVADA_STATUS),
    },
    Builtin {
        keyword: "TYP",
        syntax: "TYP(0)",
        help: "1 if the next DATA item is a number, 2 if it is a string, 3 if there is none.",
        form: Form::Call(&runtime::NEVADA_DATA_TYPE),
    },
    Builtin {
        keyword: "VAL",
        syntax: "VAL(string)",
        help: "The number at the start of a string.",
        form: Form::Call(&runtime::NEVADA_VALUE),
    },
];

fn character(mut arguments: Vec<Expr>, span: Span) -> Expr {
    let code = word(arguments.remove(0)).binary(Operation::Int(IntOp::And), Expr::int(255, span));
    let characters = Expr::text(Vec::from_iter(0..=u8::MAX), span);
    Expr::apply(
        Operation::Slice,
        [characters, code, Expr::int(1, span)],
        span,
    )
}

fn error_text(arguments: Vec<Expr>, span: Span) -> Expr {
    Expr::call(&runtime::NEVADA_ERROR_TEXT, arguments, span)
}

fn number_text(arguments: Vec<Expr>, span: Span) -> Expr {
    Expr::call(&runtime::NEVADA_NUMBER_TEXT, arguments, span)
}

pub fn first_code(text: Expr) -> Expr {
    let start = Expr::int(0, text.span);
    let empty = coded("OB", "the string is empty, so it has no first character");
    text.binary(Operation::Byte, start).within(0, 255, empty)
}

fn call(arguments: Vec<Expr>, span: Span) -> Expr {
    let mut all = vec![Expr::apply(Operation::Linked("tenprint_call"), [], span)];
    all.extend(arguments.into_iter().map(word));
    all.resize(3, Expr::int(0, span));
    Expr::call(&runtime::NEVADA_CALL, all, span)
}
