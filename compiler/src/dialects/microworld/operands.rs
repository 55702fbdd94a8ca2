//! Names, constants and functions.

use tenprint_runtime::dialects::microworld::{self as runtime, Six, errors};
use tenprint_runtime::number::{Function, Numeral, Real, binary_decimal};

use super::skipped;
use crate::diagnostic::{Code, Diagnostic};
use crate::dialects::{Builtin, Form, Infix};
use crate::ir::{IntOp, Relation};
use crate::parser::{Expected, Parsed, Parser, common};
use crate::source::Span;
use crate::syntax::{Action, Expr, ExprKind, Hint, Name, Operation, Place, TokenKind, Type};

pub static MISREAD_CONSTANT: Code = Code {
    id: "W140",
    name: "misread-constant",
};

pub const PLUS: Infix = Infix {
    build: |left, right| {
        if !left.is_text() {
            return (common::ADD.build)(left, right);
        }
        let (limit, fault) = (runtime::LONGEST_STRING as u32, errors::STRING_TOO_LONG);
        left.binary(Operation::Concatenate { limit, fault }, right)
    },
    ..common::ADD
};

const fn built(
    syntax: (&'static str, &'static str),
    help: &'static str,
    count: usize,
    build: fn(Vec<Expr>, Span) -> Expr,
) -> Builtin {
    Builtin {
        keyword: syntax.0,
        syntax: syntax.1,
        help,
        form: Form::Build(count, count, build),
    }
}

pub static BUILTINS: &[Builtin] = &[
    common::ABS,
    common::INT_TOWARD_ZERO,
    common::SQR,
    Builtin {
        help: "The cosine of x radians, for x from 0 to pi.",
        ..common::COS
    },
    Builtin {
        help: "The sine of x radians, for x from -pi/2 to pi/2.",
        ..common::SIN
    },
    common::math("EXP", "EXP(x)", Function::Exp10, "10 to the power x."),
    common::math(
        "LOG",
        "LOG(x)",
        Function::Log10,
        "The logarithm of x to base 10.",
    ),
    built(
        ("ASC", "ASC(s$)"),
        "The code of the first character, or 0 if there is none.",
        1,
        code,
    ),
    built(
        ("CHR$", "CHR$(n)"),
        "The character with code n.",
        1,
        |mut arguments, span| {
            let all = Expr::text((0..=u8::MAX).collect::<Vec<_>>(), span);
            Expr::apply(
                Operation::Slice,
                [all, byte(arguments.remove(0)), Expr::int(1, span)],
                span,
            )
        },
    ),
    built(
        ("LEFT$", "LEFT$(s$, n)"),
        "The first n characters.",
        2,
        |mut arguments, span| {
            let (text, count) = (arguments.remove(0), byte(arguments.remove(0)));
            Expr::apply(Operation::Slice, [text, Expr::int(0, span), count], span)
        },
    ),
    built(
        ("LEN", "LEN(s$)"),
        "The number of characters.",
        1,
        |arguments, span| Expr::apply(Operation::Length, arguments, span),
    ),
    built(
        ("MID$", "MID$(s$, start, n)"),
        "n characters, from start on.",
        3,
        |mut arguments, span| {
            let (text, start) = (arguments.remove(0), byte(arguments.remove(0)));
            let skipped = start.binary(Operation::Int(IntOp::Subtract), Expr::int(1, span));
            Expr::apply(
                Operation::Slice,
                [text, skipped, byte(arguments.remove(0))],
                span,
            )
        },
    ),
    Builtin {
        keyword: "PEEK",
        syntax: "PEEK(address)",
        help: "The byte at an address.",
        form: Form::Parse(|parser, keyword| {
            parser.hint(Hint::Input);
            let address = whole(parser.bracketed(Parser::expression)?);
            Ok(Expr::call(
                &runtime::MICROWORLD_PEEK,
                [address],
                parser.since(keyword),
            ))
        }),
    },
    built(
        ("RIGHT$", "RIGHT$(s$, n)"),
        "The last n characters.",
        2,
        |mut arguments, span| {
            let (text, count) = (arguments.remove(0), whole(arguments.remove(0)));
            Expr::call(&runtime::MICROWORLD_RIGHT, [text, count], span)
        },
    ),
    built(
        ("RND", "RND(x)"),
        "A random number from 0 to 1, whatever x is.",
        1,
        |mut arguments, span| {
            let ignored = Action::Evaluate(arguments.remove(0).convert(Type::Number));
            Expr::call(&runtime::MICROWORLD_RND, [], span).after(vec![ignored])
        },
    ),
    built(
        ("TAB", "TAB(column)"),
        "The blanks that reach a column.",
        1,
        |mut arguments, span| {
            Expr::call(&runtime::MICROWORLD_TAB, [whole(arguments.remove(0))], span)
        },
    ),
    Builtin {
        keyword: "STR$",
        syntax: "STR$(x)",
        help: "The text that PRINT shows for x.",
        form: Form::Call(&runtime::MICROWORLD_STR),
    },
    Builtin {
        keyword: "VAL",
        syntax: "VAL(s$)",
        help: "The value of the expression that the text starts with.",
        form: Form::Call(&runtime::MICROWORLD_VAL),
    },
];

/// A whole-number argument, which has sixteen bits.
pub fn whole(value: Expr) -> Expr {
    value.within(0, errors::LARGEST_WHOLE, errors::NOT_WHOLE)
}

fn byte(value: Expr) -> Expr {
    let mask = Expr::int(0xFF, value.span);
    whole(value).binary(Operation::Int(IntOp::And), mask)
}

fn code(mut arguments: Vec<Expr>, span: Span) -> Expr {
    let (zero, kept) = (
        Expr::int(0, span),
        Name::hidden(&format!("code{}", span.start), Type::Int, span),
    );
    let first = Action::assign(
        kept.clone(),
        arguments.remove(0).binary(Operation::Byte, zero.clone()),
    );
    let is_empty = Expr::from(kept.clone()).compare(Relation::Less, zero.clone());
    Expr::apply(Operation::Select, [is_empty, zero, kept.into()], span).after(vec![first])
}

/// A letter, and perhaps a `$` or a digit from 0 to 7.
pub fn name(parser: &mut Parser) -> Option<Name> {
    let (length, ty) = match parser.rest() {
        [b'A'..=b'Z', b'$', ..] => (2, Type::Text),
        [b'A'..=b'Z', b'0'..=b'7', ..] => (2, Type::Number),
        [b'A'..=b'Z', ..] => (1, Type::Number),
        _ => return None,
    };
    let text = String::from_utf8_lossy(&parser.rest()[..length]).into_owned();
    Some(parser.take_name(length, text, ty))
}

/// What follows an array's name, if one stands here.
fn after_array_name<'a>(parser: &'a Parser) -> Option<&'a [u8]> {
    match parser.rest() {
        [b'A'..=b'Z', b'$', after @ ..] | [b'A'..=b'Z', after @ ..] => Some(after),
        _ => None,
    }
}

pub fn at_element(parser: &Parser) -> bool {
    after_array_name(parser).is_some_and(|after| after.trim_ascii_start().starts_with(b"("))
}

/// A variable, or an element with its one subscript.
pub fn place(parser: &mut Parser) -> Parsed<Place> {
    if !at_element(parser) {
        return parser.variable().map(Place::from);
    }
    let name = parser.name_as(TokenKind::Array)?;
    let subscript = parser.bracketed(|parser| {
        let subscript = parser.expression()?;
        if parser.at(",") {
            let help = "arrays have one subscript: write `A(R*10+C)` for rows of 10";
            return Err(parser.expected(Expected::Token(")")).help(help));
        }
        Ok(subscript)
    })?;
    Ok(Place {
        span: parser.since(name.span),
        name,
        subscripts: vec![subscript],
    })
}

pub fn operand(parser: &mut Parser) -> Parsed<Option<Expr>> {
    let help = "put THEN between a number and a statement that starts with E, or add the exponent";
    if let Some(constant) = common::scanned_constant(parser, runtime::constant, help)? {
        warn_if_misread(parser, &constant);
        return Ok(Some(constant));
    }
    if parser.at("+") {
        return Err(parser
            .expected(Expected::Operand)
            .help("leave out the plus sign"));
    }
    let is_call = parser
        .longest(BUILTINS, |builtin| builtin.keyword)
        .is_some();
    let Some(after) = after_array_name(parser).filter(|_| !is_call) else {
        return Ok(None);
    };
    // In an expression a blank ends the name, even before a bracket.
    if after.starts_with(b"(") {
        return Ok(Some(place(parser)?.into()));
    }
    let variable = parser.variable()?;
    skipped::refuse_unknown_function(parser, &variable)?;
    Ok(Some(variable.into()))
}

fn warn_if_misread(parser: &mut Parser, constant: &Expr) {
    let ExprKind::Number(text, _) = &constant.kind else {
        return;
    };
    let (numeral, _) = Numeral::scan(text.as_bytes(), b"E").unwrap_or_default();
    let meant = binary_decimal::nearest(&numeral);
    let read = Six::parse(&numeral).map_or(meant, Real::to_f64);
    if read < meant / 2.0 || read > meant * 2.0 {
        let warning = Diagnostic::new(
            &MISREAD_CONSTANT,
            format!("this constant is read as {read:.5E}"),
        )
        .label(
            constant.span,
            "the original got its exponent wrong, and so does this dialect",
        )
        .help("write one digit before the point and an exponent from -64 to 62, or none for 0");
        parser.warn(warning);
    }
}
