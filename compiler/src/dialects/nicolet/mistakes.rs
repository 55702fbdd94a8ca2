//! Which of the original's codes a syntax error is, and the errors that the run survives.

use tenprint_runtime::dialects::nicolet::{self as runtime, error};
use tenprint_runtime::fault::{Fault, letters};

use crate::parser::{Expected, Mistake, Parsed, Parser, codes};
use crate::source::Span;
use crate::syntax::{Action, Expr};

/// The code of a mistake in a word or an expression, whatever statement it is in.
fn own_code(mistake: &Mistake) -> Option<&'static str> {
    match (mistake.expected, mistake.found) {
        _ if mistake.code() == &codes::OPEN_STRING => Some("QUO"),
        _ if mistake.code() == &codes::ARGUMENT_COUNT => Some("ARG"),
        (_, Some(b'.')) => Some("DCP"),
        (_, Some(b'$')) => Some("DLR"),
        (_, Some(found))
            if !found.is_ascii_alphanumeric() && !b"\"#&()*+,-/:;<=>[^".contains(&found) =>
        {
            Some("CHR")
        }
        (Some(Expected::Operand), Some(_)) => Some("NRL"),
        _ => None,
    }
}

pub fn fault(mistake: &Mistake) -> Fault {
    let general = match mistake.expected {
        Some(Expected::End) => "TRM",
        Some(Expected::Operand) => "NRL",
        Some(Expected::Token("(" | ")") | Expected::Other(_)) => "NPD",
        _ => "EST",
    };
    error(own_code(mistake).unwrap_or(general), "")
}

/// Gives the code of a statement, or of a part of one, to a mistake that has none of its own.
pub fn coded<T>(code: &str, parsed: Parsed<T>) -> Parsed<T> {
    parsed.map_err(|mistake| match own_code(&mistake) {
        Some(_) => mistake,
        None => mistake.raising(error(code, "")),
    })
}

/// Reports an error at run time, and goes on.
pub fn complaint(code: &str, words: String, span: Span) -> Action {
    let arguments = [
        Expr::int(letters(code).into(), span),
        Expr::text(words, span),
    ];
    Action::call(&runtime::NICOLET_COMPLAIN, arguments, span)
}

/// Records a mistake that, deferred, does not end the run.
pub fn survive(parser: &mut Parser, code: &str, mistake: Mistake) {
    if let Action::Broken(_, words) = parser.report(mistake) {
        parser.emit(complaint(code, words, parser.span()));
    }
}

/// Parses a statement whose mistakes, deferred, end only the statement.
pub fn survivable(
    parser: &mut Parser,
    code: &str,
    parse: impl FnOnce(&mut Parser) -> Parsed<()>,
) -> Parsed<()> {
    if let Err(mistake) = parse(parser).and_then(|()| parser.expect_end()) {
        survive(parser, code, mistake);
        parser.skip_statement();
    }
    Ok(())
}
