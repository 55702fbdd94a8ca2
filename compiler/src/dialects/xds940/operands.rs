//! Literals, variables and functions.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::xds940::{self as runtime, LONGEST_STRING, Message};
use tenprint_runtime::number::Function;

use super::{JOIN, forbidden};
use crate::dialects::{Builtin, Form};
use crate::parser::{Parsed, Parser, common};
use crate::source::Span;
use crate::syntax::{Expr, Hint, Name, Operation, Place, TokenKind, Type};

/// A function of one argument, whose brackets may be left out.
macro_rules! function {
    ($base:expr, $build:expr) => {
        Builtin {
            form: Form::Parse(|parser, keyword| {
                let build: fn(Expr, Span) -> Expr = $build;
                let argument = argument(parser)?;
                Ok(build(argument, parser.since(keyword)).spanning(parser.since(keyword)))
            }),
            ..$base
        }
    };
    ($keyword:literal, $syntax:literal, $help:literal, $build:expr) => {
        function!(
            Builtin {
                keyword: $keyword,
                syntax: $syntax,
                help: $help,
                ..common::ABS
            },
            $build
        )
    };
}

fn call(entry: &'static Entry, argument: Expr, span: Span) -> Expr {
    Expr::call(entry, [argument], span)
}

fn slice(text: Expr, skipped: i64, count: i64, span: Span) -> Expr {
    Expr::apply(
        Operation::Slice,
        [text, Expr::int(skipped, span), Expr::int(count, span)],
        span,
    )
}

pub static BUILTINS: &[Builtin] = &[
    function!(common::ABS, |x, _| x.function(Function::Abs)),
    function!(common::ATN, |x, _| x.function(Function::Atan)),
    function!(common::COS, |x, _| x.function(Function::Cos)),
    function!(common::EXP, |x, _| x.function(Function::Exp)),
    function!(common::INT, |x, _| x.function(Function::Floor)),
    function!(common::LOG, |x, _| x.function(Function::Log)),
    function!(common::SIN, |x, _| x.function(Function::Sin)),
    function!(common::SQR, |x, _| x.function(Function::Sqrt)),
    function!(common::TAN, |x, _| x.function(Function::Tan)),
    function!("EXT", "EXT(x)", "10 to the power x.", |x, _| x
        .function(Function::Exp10)),
    function!("LGT", "LGT(x)", "The logarithm of x to base 10.", |x, _| x
        .function(Function::Log10)),
    function!(
        "ASC",
        "ASC(string)",
        "The internal code of the first character, or -1.",
        |text, span| call(&runtime::XDS_ASC, text, span)
    ),
    function!(
        "CHR",
        "CHR(code)",
        "The character with this internal code.",
        |code, span| call(&runtime::XDS_CHR, code, span)
    ),
    function!(
        "DAT",
        "DAT(0)",
        "The date and time, as `YY/MM/DD hh:mm:ss `.",
        |_, span| Expr::call(&runtime::XDS_DAT, [], span)
    ),
    function!(
        "EOF",
        "EOF(file)",
        "-1 if a file is closed, 0 if open, 1 if read past its end; that also closes it.",
        |file, span| call(&runtime::XDS_EOF, file, span)
    ),
    function!(
        "HED",
        "HED(string)",
        "The first character.",
        |text, span| slice(text, 0, 1, span)
    ),
    function!(
        "LEN",
        "LEN(string)",
        "The number of characters.",
        |text, _| text.unary(Operation::Length)
    ),
    function!(
        "NUM",
        "NUM(string)",
        "The number that a string spells.",
        |text, span| call(&runtime::XDS_NUM, text, span)
    ),
    function!(
        "STR",
        "STR(x)",
        "The text that PRINT shows for x.",
        |x, span| call(&runtime::XDS_STR, x, span)
    ),
    function!(
        "TAL",
        "TAL(string)",
        "All but the first character.",
        |text, span| slice(text, 1, LONGEST_STRING as i64, span)
    ),
    Builtin {
        keyword: "TIM",
        syntax: "TIM(0 | 1)",
        help: "Sixtieths of a second since the system started, or for 1 of processor time.",
        form: Form::Parse(|parser, keyword| {
            parser.hint(Hint::Input);
            Ok(call(
                &runtime::XDS_TIM,
                argument(parser)?,
                parser.since(keyword),
            ))
        }),
    },
    Builtin {
        keyword: "RND",
        syntax: "RND. | RND(x)",
        help: "The next random number, between 0 and 1. The argument means nothing.",
        form: Form::Parse(|parser, keyword| {
            if !parser.accept(".") && (parser.at("(") || parser.at_digit()) {
                argument(parser)?;
            }
            Ok(Expr::call(&runtime::XDS_RND, [], parser.since(keyword)))
        }),
    },
];

/// One operand, perhaps negated: a function binds tighter than any operator.
pub fn argument(parser: &mut Parser) -> Parsed<Expr> {
    parser.nested(|parser| {
        if parser.accept("-") {
            return Ok(argument(parser)?.function(Function::Negate));
        }
        parser.operand()
    })
}

pub fn name(parser: &mut Parser) -> Option<Name> {
    if parser.rest().starts_with(b"PI") {
        return Some(parser.take_name(2, "PI".into(), Type::Number));
    }
    common::short_name(parser)
}

pub fn operand(parser: &mut Parser) -> Parsed<Option<Expr>> {
    if let Some((text, span)) = parser.quoted()? {
        return Ok(Some(Expr::text(literal(&text, span)?, span)));
    }
    if parser.at_call() || !parser.rest().first().is_some_and(u8::is_ascii_alphabetic) {
        return Ok(None);
    }
    Ok(Some(place(parser)?.into()))
}

/// The characters for which the text between two quotes stands.
pub fn literal(written: &[u8], span: Span) -> Parsed<Vec<u8>> {
    let text = runtime::unescaped(written);
    if text.len() > LONGEST_STRING {
        let mistake = forbidden(Message::StringTooLong, span, runtime::STRING_TOO_LONG.text);
        return Err(mistake
            .label(format!("{} characters", text.len()))
            .help("split it into several"));
    }
    Ok(text)
}

/// Whether a string expression starts here. Nothing is taken.
pub fn at_text(parser: &Parser) -> bool {
    matches!(
        parser.rest(),
        [b'"', ..] | [b'A'..=b'Z', b'$', ..] | [b'A'..=b'Z', b'0'..=b'9', b'$', ..]
    ) || ["CHR", "DAT", "HED", "STR", "TAL"]
        .iter()
        .any(|keyword| parser.at(keyword))
}

/// A string expression, which ends before a sign: that starts the next item of a PRINT.
pub fn text(parser: &mut Parser) -> Parsed<Expr> {
    let mut text = parser.operand()?;
    while parser.accept(JOIN.text) {
        text = (JOIN.build)(text, parser.operand()?);
    }
    Ok(text)
}

/// A variable or an element.
pub fn place(parser: &mut Parser) -> Parsed<Place> {
    if let [word @ .., b'('] = parser.rest().get(..4).unwrap_or_default()
        && word.iter().all(u8::is_ascii_alphabetic)
        && !word.ends_with(b"TO")
    {
        let span = parser.take(3, TokenKind::Unparsed);
        let words = format!(
            "{} is no function, and too long for an array's name",
            parser.text(span)
        );
        let help = "name an array by one letter, and a function of your own by FN and a letter";
        return Err(forbidden(Message::FunctionIllegal, span, words)
            .label("unknown here")
            .help(help));
    }
    let place = parser.place()?;
    if !place.subscripts.is_empty() {
        check_array(&place.name, place.subscripts.len(), place.span)?;
    }
    Ok(place)
}

/// A place that is given a value. MAT learns from this which names are simple variables.
pub fn target(parser: &mut Parser) -> Parsed<Place> {
    let place = place(parser)?;
    if place.subscripts.is_empty() {
        parser.note(format!("variable {}", place.name.text), 0);
    }
    Ok(place)
}

pub fn note_array(parser: &mut Parser, array: &Name) {
    parser.note(format!("array {}", array.text), 0);
}

/// A name without a DIM is an array from an earlier program of the chain, unless it is assigned.
pub fn is_matrix(parser: &Parser, name: &Name) -> bool {
    let is_noted = |role| !parser.noted(&format!("{role} {}", name.text)).is_empty();
    name.text.len() == 1 && (is_noted("array") || !is_noted("variable"))
}

pub fn check_array(name: &Name, rank: usize, span: Span) -> Parsed<()> {
    if name.text.trim_end_matches('$').len() > 1 {
        let mistake = forbidden(
            Message::VariableIllegal,
            name.span,
            "an array's name is one letter",
        );
        return Err(mistake
            .label("not an array's name")
            .help("use a name from A to Z"));
    }
    let words = match (name.ty, rank) {
        (Type::Text, 2..) => "an array of strings has one subscript",
        (_, 3..) => "an array has one or two subscripts",
        _ => return Ok(()),
    };
    let mistake = forbidden(Message::WrongNumberSubscripts, span, words);
    Err(mistake
        .label("too many here")
        .help("combine some of them into one"))
}
