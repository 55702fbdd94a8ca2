//! Names, constants and functions.

use tenprint_runtime::dialects::honeywell::{self as runtime, errors};

use super::errors::NO_STRINGS;
use crate::dialects::{Builtin, Form};
use crate::parser::{Expected, Mistake, Parsed, Parser, codes, common};
use crate::syntax::{Expr, ExprKind, Name, Place, Type};

pub static BUILTINS: &[Builtin] = &[
    common::ABS,
    common::ATN,
    common::COS,
    common::EXP,
    common::INT,
    common::LOG,
    common::SGN,
    common::SIN,
    common::SQR,
    common::TAN,
    Builtin {
        keyword: "RND",
        syntax: "RND(x)",
        help: "RND(0) is the next random number. Any other x restarts the sequence.",
        form: Form::Call(&runtime::HONEYWELL_RND),
    },
];

/// A letter, and perhaps a digit.
pub fn name(parser: &mut Parser) -> Option<Name> {
    let length = parser
        .name_length(|index, byte| matches!((index, byte), (0, b'A'..=b'Z') | (1, b'0'..=b'9')));
    let text = String::from_utf8_lossy(&parser.rest()[..length]).into_owned();
    (length > 0).then(|| parser.take_name(length, text, Type::Number))
}

/// Such a name is never an array's, whatever follows it.
fn at_name_with_digit(parser: &Parser) -> bool {
    matches!(parser.rest(), [b'A'..=b'Z', b'0'..=b'9', ..])
}

pub fn place(parser: &mut Parser) -> Parsed<Place> {
    if at_name_with_digit(parser) {
        parser.variable().map(Place::from)
    } else {
        parser.place()
    }
}

pub fn function_name(parser: &mut Parser) -> Parsed<Name> {
    let name = parser.function_name()?;
    if name.text.len() > "FNA".len() {
        let message = "a function's name is FN and one letter";
        let mistake =
            Mistake::new(&codes::FORBIDDEN, name.span, message).label("no digit may follow");
        return Err(mistake
            .help("use a name from FNA to FNZ")
            .raising(errors::missing(b'(')));
    }
    Ok(name)
}

pub fn operand(parser: &mut Parser) -> Parsed<Option<Expr>> {
    let start = parser.here();
    if parser.accept("+") {
        return parser.nested(Parser::operand).map(Some);
    }
    if parser.at("\"") {
        return Err(parser.expected(Expected::Operand).help(NO_STRINGS));
    }
    if parser.at("STOP") {
        let help = "blanks mean nothing, so this spells STOP: write a comma in place of TO";
        return Err(parser.expected(Expected::Operand).help(help));
    }
    if parser.at("FN") {
        let name = function_name(parser)?;
        let call = ExprKind::Function(name, vec![parser.bracketed(Parser::expression)?]);
        return Ok(Some(Expr::new(call, parser.since(start))));
    }
    if at_name_with_digit(parser) {
        return Ok(Some(parser.variable()?.into()));
    }
    common::scanned_constant(parser, runtime::constant, "remove one of the points")
}
