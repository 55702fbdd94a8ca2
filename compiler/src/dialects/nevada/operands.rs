//! Operators, and the operands that Nevada reads in its own way.

use tenprint_runtime::dialects::nevada::{LARGEST_EXPONENT, coded};
use tenprint_runtime::fault::{Cause, Fault};
use tenprint_runtime::number::Numeral;

use super::strings;
use crate::dialects::{Infix, Prefix};
use crate::ir::{IntOp, Relation};
use crate::parser::{Mistake, Parsed, Parser, Program, codes, common};
use crate::source::Span;
use crate::syntax::{Action, Expr, ExprKind, Hint, Name, Operation, Type};

pub const INFIXES: &[Infix] = &[
    common::ADD,
    common::SUBTRACT,
    common::MULTIPLY,
    common::DIVIDE,
    common::POWER,
    Infix {
        text: "AND",
        level: 30,
        build: |a, b| a.binary(Operation::Logic(IntOp::And), b),
    },
    Infix {
        text: "OR",
        level: 20,
        build: |a, b| a.binary(Operation::Logic(IntOp::Or), b),
    },
];

pub const PREFIXES: &[Prefix] = &[
    sign(common::LEADING_MINUS),
    sign(common::LEADING_PLUS),
    Prefix {
        text: "NOT",
        level: common::PRODUCT_LEVEL + 1,
        anywhere: true,
        build: |a| {
            let span = a.span;
            Expr::int(0, span).compare(Relation::Equal, a)
        },
    },
];

/// A sign binds tighter than `^`.
const fn sign(prefix: Prefix) -> Prefix {
    Prefix {
        level: common::POWER_LEVEL + 1,
        anywhere: true,
        ..prefix
    }
}

pub fn operand(parser: &mut Parser) -> Parsed<Option<Expr>> {
    if let Some(number) = parser.number() {
        return within_range(number).map(Some);
    }
    if strings::at_string(parser) {
        let string = strings::string(parser)?;
        if parser.longest(common::RELATIONS, |it| it.0).is_some() {
            return Err(strings::misplaced_comparison(string.span));
        }
        return Ok(Some(string));
    }
    if parser.at("FN") {
        return function_call(parser).map(Some);
    }
    if ["CALL", "EOF", "INP", "PEEK", "SYST"]
        .iter()
        .any(|name| parser.at(name))
    {
        parser.hint(Hint::Input);
    }
    Ok(variable_before_keyword(parser))
}

fn within_range(number: Expr) -> Parsed<Expr> {
    if let ExprKind::Number(text, _) = &number.kind
        && let Some((numeral, _)) = Numeral::scan(text.as_bytes(), b"E")
        && numeral.exponent.unwrap_or(0).abs() > LARGEST_EXPONENT
    {
        let help = format!("use an exponent from -{LARGEST_EXPONENT} to {LARGEST_EXPONENT}");
        let mistake = Mistake::new(&codes::FORBIDDEN, number.span, "this exponent is too large");
        return Err(mistake.label("out of range").help(help));
    }
    Ok(number)
}

/// Without their blanks, `T AND` starts like TAN and `ON S G.` like SGN.
fn variable_before_keyword(parser: &mut Parser) -> Option<Expr> {
    let is_ambiguous = matches!(
        parser.rest(),
        [b'T', b'A', b'N', b'D', ..] | [b'S', b'G', b'.', b'0'..=b'9', ..]
    );
    is_ambiguous
        .then(|| parser.variable().ok())?
        .map(Expr::from)
}

/// The note of a program that has a CLEAR, after which its functions are gone.
pub const CLEARS: &str = "CLEAR";

fn functions_defined(span: Span) -> Name {
    Name::hidden("defined", Type::Int, span)
}

pub fn define_functions(program: &mut Program) {
    let span = Span::default();
    let define = Action::assign(functions_defined(span), Expr::int(1, span));
    program.prologue.push((0, define));
}

pub fn function_call(parser: &mut Parser) -> Parsed<Expr> {
    let name = parser.function_name()?;
    let arguments = parser.arguments()?;
    let span = parser.since(name.span);
    let call = Expr::new(ExprKind::Function(name, arguments), span);
    if parser.noted(CLEARS).is_empty() {
        return Ok(call);
    }
    let check = Expr::from(functions_defined(span)).within(1, 1, CLEARED);
    Ok(call.after(vec![Action::Evaluate(check)]))
}

const CLEARED: Fault = Fault::new(
    Cause::UndefinedFunction,
    "CLEAR has erased the program's functions",
);

/// An address, a count, or a byte of which only the low 8 bits count.
pub fn word(value: Expr) -> Expr {
    value.within(0, 65535, const { coded("OB", "{} is outside 0 to 65535") })
}

pub fn byte(value: Expr) -> Expr {
    value.within(0, 255, const { coded("OB", "{} is outside 0 to 255") })
}

/// `,` and an expression, if they stand here. The expression may be left out after its comma.
pub fn optional_argument(parser: &mut Parser) -> Parsed<Option<Expr>> {
    if !parser.accept(",") || is_omitted(parser) {
        return Ok(None);
    }
    parser.expression().map(Some)
}

pub fn is_omitted(parser: &Parser) -> bool {
    parser.at(",") || parser.at(";") || parser.at_end()
}
