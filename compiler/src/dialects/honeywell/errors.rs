//! The original's codes for syntax errors, and help for the mistakes that it invites.

use tenprint_runtime::dialects::honeywell::errors;
use tenprint_runtime::fault::Fault;

use crate::parser::{Expected, Mistake, Program, codes};
use crate::source::Sources;
use crate::syntax::TokenKind;

pub const NO_STRINGS: &str = "there are no strings: text in quotes can only be an item of PRINT";

pub fn syntax_fault(mistake: &Mistake) -> Fault {
    match mistake.expected {
        Some(Expected::Token(symbol @ ("(" | ")" | "," | "="))) => {
            errors::missing(symbol.as_bytes()[0])
        }
        Some(Expected::Token("THEN")) => errors::MISSING_THEN,
        Some(Expected::Token("GO TO")) => errors::MISSING_GOTO,
        Some(Expected::LineNumber) => errors::LINE_NUMBER,
        Some(Expected::Relation) => errors::CONDITION,
        Some(Expected::End) => errors::TERMINATOR,
        Some(Expected::Operand) => errors::instead_of_value(mistake.found),
        None if mistake.code() == &codes::OPEN_STRING => errors::OPEN_QUOTE,
        _ => errors::unexpected(mistake.found),
    }
}

/// These mistakes surface only after the operand or the remark that causes them.
pub fn add_hints(program: &mut Program, sources: &Sources) {
    let is_syntax = |code| [&codes::SYNTAX, &codes::UNKNOWN_STATEMENT].contains(&code);
    for diagnostic in program
        .diagnostics
        .iter_mut()
        .filter(|it| is_syntax(it.code))
    {
        let line = program
            .lines
            .iter()
            .find(|line| Some(line.number) == diagnostic.line);
        let (Some(line), Some(span)) = (line, diagnostic.span()) else {
            continue;
        };
        let mut before = line
            .tokens
            .iter()
            .rev()
            .filter(|token| token.span.end <= span.start);
        let text = &sources[span.file].text;
        let found = text.as_bytes().get(span.start as usize);
        let hint = match (before.next().map(|token| &token.kind), found) {
            (Some(TokenKind::Number), Some(b'E' | b'e')) => {
                "an exponent needs a point before it: write `1.E3`, not `1E3`"
            }
            (Some(TokenKind::Variable(_)), Some(b'$')) => NO_STRINGS,
            (Some(TokenKind::Variable(_)), Some(b'(')) => "an array's name is a single letter",
            _ if text[span.end as usize..].starts_with('$') => NO_STRINGS,
            _ if before.any(|token| token.kind == TokenKind::Comment) => {
                "a colon ends a remark: remove it, or put REM after it too"
            }
            _ => continue,
        };
        diagnostic.help = hint.into();
    }
}
