//! Numeric constants, and which expressions are double precision.

use tenprint_runtime::dialects::microsoft as runtime;
use tenprint_runtime::fault::OVERFLOW;
use tenprint_runtime::number::Numeral;
use tenprint_runtime::number::microsoft::Wide;

use super::{DOUBLE, crunched, flag, gw, machine};
use crate::parser::{Mistake, Parsed, Parser, codes};
use crate::syntax::{Expr, ExprKind, Operation, TokenKind, Type};

pub fn altair_operand(parser: &mut Parser) -> Parsed<Option<Expr>> {
    Ok(decimal(parser, b"E").map(|(text, length)| {
        let span = parser.take(length, TokenKind::Number);
        Expr::new(ExprKind::Number(text, Type::Number), span)
    }))
}

pub fn mbasic_operand(parser: &mut Parser) -> Parsed<Option<Expr>> {
    if let Some((value, rest)) = runtime::based(parser.rest()) {
        let span = parser.take(parser.rest().len() - rest.len(), TokenKind::Number);
        let too_large = || {
            Mistake::new(
                &codes::FORBIDDEN,
                span,
                "this constant has more than 16 bits",
            )
            .label("too large")
            .help("write it in decimal")
            .raising(OVERFLOW)
        };
        return Ok(Some(Expr::int(value.ok_or_else(too_large)?.into(), span)));
    }
    let Some((text, length)) = decimal(parser, b"ED") else {
        crunched::check_operand(parser)?;
        return Ok(machine::usr_operand(parser)?.or_else(|| gw::function(parser)));
    };
    let is_long =
        Numeral::scan(text.as_bytes(), b"ED").is_some_and(|it| Wide::is_needed_for(&it.0));
    let (ty, suffix) = match parser.rest().get(length) {
        Some(b'%') => (Type::Integer, 1),
        Some(b'!') => (Type::Number, 1),
        Some(b'#') => (DOUBLE, 1),
        _ if is_long || text.contains('D') => (DOUBLE, 0),
        _ => (Type::Number, 0),
    };
    let kind = match text.parse() {
        Ok(line) if suffix == 0 && is_line_for_erl(parser, line) => TokenKind::LineReference(line),
        _ => TokenKind::Number,
    };
    let span = parser.take(length + suffix, kind);
    Ok(Some(Expr::new(ExprKind::Number(text, ty), span)))
}

/// The number that stands here without its blanks, which mean nothing, and its length as written.
fn decimal(parser: &Parser, exponent_marks: &[u8]) -> Option<(String, usize)> {
    let rest = parser.rest();
    if !matches!(rest.first(), Some(b'0'..=b'9' | b'.')) {
        return None;
    }
    let may_belong = |byte: u8| b"0123456789.+- ".contains(&byte) || exponent_marks.contains(&byte);
    let bytes = rest
        .iter()
        .copied()
        .enumerate()
        .take_while(|&(_, byte)| may_belong(byte));
    let (places, mut text): (Vec<usize>, Vec<u8>) = bytes.filter(|&(_, byte)| byte != b' ').unzip();
    // A point alone is zero.
    let count =
        Numeral::scan(&text, exponent_marks).map_or(1, |(_, after)| text.len() - after.len());
    text.truncate(count);
    Some((
        String::from_utf8_lossy(&text).into_owned(),
        places[count - 1] + 1,
    ))
}

/// Renumbering must change the 100 of `ERL = 100`.
fn is_line_for_erl(parser: &Parser, number: u32) -> bool {
    let before = parser.text(parser.span()).as_bytes();
    let signs = before
        .iter()
        .rev()
        .take_while(|byte| b"<=> ".contains(byte))
        .count();
    let (name, relation) = before.split_at(before.len() - signs);
    let is_erl = name
        .last_chunk::<3>()
        .is_some_and(|it| it.eq_ignore_ascii_case(b"ERL"));
    let is_whole_word = name
        .iter()
        .rev()
        .nth(3)
        .is_none_or(|it| !it.is_ascii_alphanumeric());
    let last_line = *parser.dialect.spelling.line_numbers.end();
    is_erl
        && is_whole_word
        && !relation.trim_ascii().is_empty()
        && (1..=last_line).contains(&number)
}

/// With `--numbers double` both precisions have one format, but they still print differently.
pub fn is_double(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Number(_, ty) | ExprKind::Apply(Operation::Convert(ty), _) => *ty == DOUBLE,
        ExprKind::Place(place) => place.name.ty == DOUBLE,
        ExprKind::Function(name, _) => name.ty == DOUBLE,
        ExprKind::Apply(Operation::Arithmetic(_) | Operation::Function(_), operands) => {
            operands.iter().any(is_double)
        }
        _ => false,
    }
}

/// The arguments for an entry that lays a number out: the value, and whether it is a double.
pub fn with_precision(value: Expr) -> [Expr; 2] {
    let precision = flag(is_double(&value), value.span);
    [value, precision]
}

pub fn single(value: Expr) -> Expr {
    if is_double(&value) {
        value.convert(Type::Number)
    } else {
        value
    }
}
