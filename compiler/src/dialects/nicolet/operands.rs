//! Constants, variables and functions.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::nicolet::{self as runtime, LONGEST_STRING};
use tenprint_runtime::mat;
use tenprint_runtime::number::Numeral;

use super::mistakes::complaint;
use super::{arrays, forbidden};
use crate::diagnostic::{Diagnostic, lints};
use crate::dialects::{Builtin, Form};
use crate::parser::{Parsed, Parser, common};
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Operation, Place};

const fn call(
    keyword: &'static str,
    syntax: &'static str,
    entry: &'static Entry,
    help: &'static str,
) -> Builtin {
    Builtin {
        keyword,
        syntax,
        help,
        form: Form::Call(entry),
    }
}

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
    call(
        "COT",
        "COT(x)",
        &runtime::NICOLET_COT,
        "The cotangent of x radians.",
    ),
    call(
        "DET",
        "DET",
        &mat::MAT_DETERMINANT,
        "The determinant of the last matrix inverted; 0 if it was singular.",
    ),
    call(
        "LOC",
        "LOC(file)",
        &runtime::NICOLET_LOC,
        "The pointer of a random file, in characters.",
    ),
    call(
        "LOF",
        "LOF(file)",
        &runtime::NICOLET_LOF,
        "The length of a random file, in characters.",
    ),
    call(
        "MAR",
        "MAR(file)",
        &runtime::NICOLET_MAR,
        "The margin of a file, or for 0 of the terminal.",
    ),
    call(
        "MEM",
        "MEM(file, index)",
        &runtime::NICOLET_MEM,
        "A word of instrument data. The first has index 0.",
    ),
    call(
        "MOD",
        "MOD(x, y)",
        &runtime::NICOLET_MOD,
        "The remainder of x / y, with the sign of y.",
    ),
    call(
        "RND",
        "RND",
        &runtime::NICOLET_RND,
        "The next random number, between 0 and 1.",
    ),
    Builtin {
        keyword: "LEN",
        syntax: "LEN(string)",
        help: "The number of characters in a string.",
        form: Form::Build(1, 1, |text, span| {
            Expr::apply(Operation::Length, text, span)
        }),
    },
    Builtin {
        keyword: "USER",
        syntax: "USER(x, y)",
        help: "Calls `double userf(double, double)` in an object given with --link.",
        form: Form::Build(2, 2, |mut arguments, span| {
            arguments.insert(0, Expr::apply(Operation::Linked("userf"), [], span));
            Expr::call(&runtime::NICOLET_USER, arguments, span)
        }),
    },
];

pub fn operand(parser: &mut Parser) -> Parsed<Option<Expr>> {
    if let Some((text, span)) = parser.quoted()? {
        return Ok(Some(literal(parser, text, span)));
    }
    if let Some(number) = parser.number() {
        return Ok(Some(constant(parser, number)));
    }
    if parser.at("FN") {
        return function_call(parser).map(Some);
    }
    if parser.at_call() || !parser.rest().first().is_some_and(u8::is_ascii_alphabetic) {
        return Ok(None);
    }
    Ok(Some(place(parser)?.into()))
}

/// Lints a constant that is longer than a string can be, and says whether it is.
pub fn is_cut(parser: &mut Parser, text: &[u8], span: Span) -> bool {
    let is_cut = text.len() > LONGEST_STRING;
    if is_cut {
        let message = format!(
            "this string has {} characters, and only 15 are kept",
            text.len()
        );
        let warning =
            Diagnostic::new(&lints::STRING_CUT, message).label(span, "cut with error STL");
        parser.lint(
            warning.help("split it into strings of up to 15, and print them with `;` between"),
        );
    }
    is_cut
}

fn literal(parser: &mut Parser, text: Vec<u8>, span: Span) -> Expr {
    if !is_cut(parser, &text, span) {
        return Expr::text(text, span);
    }
    let words = format!(
        "\"{}\" is cut to 15 characters",
        String::from_utf8_lossy(&text)
    );
    Expr::text(&text[..LONGEST_STRING], span).after(vec![complaint("STL", words, span)])
}

/// One beyond the format's range is read at run time, where its error lets the run go on.
fn constant(parser: &Parser, number: Expr) -> Expr {
    let ExprKind::Number(text, _) = &number.kind else {
        return number;
    };
    let parse = parser.dialect.values.format.numbers.parse;
    if Numeral::scan(text.as_bytes(), b"E").is_some_and(|(numeral, _)| parse(&numeral).is_ok()) {
        return number;
    }
    Expr::call(
        &runtime::NICOLET_CONSTANT,
        [Expr::text(text.as_bytes(), number.span)],
        number.span,
    )
}

/// Which of a function's arguments are strings, as bits after a leading 1.
pub fn signature(are_texts: impl Iterator<Item = bool>) -> i64 {
    are_texts
        .take(32)
        .fold(1, |bits, is_text| bits << 1 | i64::from(is_text))
}

fn function_call(parser: &mut Parser) -> Parsed<Expr> {
    let name = parser.function_name()?;
    let arguments = if parser.at("(") {
        parser.arguments()?
    } else {
        Vec::new()
    };
    let (span, given) = (
        parser.since(name.span),
        signature(arguments.iter().map(Expr::is_text)),
    );
    if let Some(&(line, _)) = parser
        .noted(&name.text)
        .first()
        .filter(|&&(_, wanted)| wanted != given)
    {
        let message = format!("the arguments of {} do not match its parameters", name.text);
        let help = format!("pass a value of the same type for each parameter in line {line}");
        return Err(forbidden("ARG", span, message)
            .label("in this call")
            .help(help));
    }
    Ok(Expr::new(ExprKind::Function(name, arguments), span))
}

/// A variable or an element.
pub fn place(parser: &mut Parser) -> Parsed<Place> {
    let place = parser.place()?;
    let name = &place.name;
    if place.subscripts.is_empty() && !place.is_text() && parser.digits().is_some() {
        return Err(forbidden(
            "DIG",
            parser.since(name.span),
            "a name has at most one digit",
        )
        .label("not a name")
        .help("shorten the name, or put in the operator that is missing"));
    }
    if place.subscripts.len() > 2 {
        return Err(
            forbidden("NPD", place.span, "an array has one or two subscripts")
                .label("too many here")
                .help("combine some of them into one"),
        );
    }
    arrays::note_use(parser, name, !place.subscripts.is_empty())?;
    Ok(place)
}
