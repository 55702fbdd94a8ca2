//! The original skipped whatever followed a complete statement. Here that is an error.

use crate::parser::{Expected, Mistake, Parsed, Parser, codes};
use crate::syntax::Name;

const NO_POWER: &str = "there is no power operator: multiply, or write `EXP(LOG(X)*Y)`";

/// Runs a statement's parser, and explains any text that it leaves over.
pub fn complete(parser: &mut Parser, parse: fn(&mut Parser) -> Parsed<()>) -> Parsed<()> {
    parse(parser)
        .and_then(|()| parser.expect_end())
        .map_err(|mistake| {
            match (mistake.expected, mistake.found) {
                // Only PRINT expects something other: its separators.
                (Some(Expected::End | Expected::Other(_)), _) => leftover(parser, &mistake),
                (_, Some(b'^')) => mistake.help(NO_POWER),
                _ => mistake,
            }
        })
}

fn leftover(parser: &mut Parser, mistake: &Mistake) -> Mistake {
    let (statement, start) = (parser.text(parser.span()), parser.here());
    let after_name = statement.ends_with(|last: char| last.is_ascii_alphabetic() || last == '$');
    let is_joined = after_name && !parser.verbatim().starts_with(' ');
    parser.skip_statement();
    let span = parser.since(start);
    let help = match mistake.found {
        Some(b'^') => NO_POWER,
        Some(b'8' | b'9') if is_joined => "the digit in a name must be from 0 to 7",
        Some(b'A'..=b'Z') if is_joined => "a name is one letter, and perhaps a digit or `$`",
        Some(b'(') if after_name => "remove the blank between the array's name and its bracket",
        Some(b'=' | b'<' | b'>') => "assign one variable at a time, and compare only in IF",
        _ if mistake.expected != Some(Expected::End) => "put `;` or `,` between the items",
        _ => "remove it, or put `:` before it if it is another statement",
    };
    let message = format!(
        "the original would have run `{statement}` and skipped `{}`",
        parser.text(span)
    );
    Mistake::new(&codes::FORBIDDEN, span, message)
        .label("silently skipped")
        .help(help)
}

/// Refuses a variable that is really the first letter of a function of other dialects.
pub fn refuse_unknown_function(parser: &Parser, variable: &Name) -> Parsed<()> {
    let after = parser.verbatim();
    let length = after
        .find(|it: char| !it.is_ascii_alphabetic() && it != '$')
        .unwrap_or(after.len());
    let is_call =
        after[..length].trim_end_matches('$').len() >= 2 && after[length..].starts_with('(');
    if !is_call || parser.dialect.keywords().any(|keyword| parser.at(keyword)) {
        return Ok(());
    }
    let (first, mut span) = (&variable.text, variable.span);
    span.end += length as u32;
    let function = parser.text(span).to_ascii_uppercase();
    let help = match function.as_str() {
        "SGN" => "write `S=0`, `IF X>0 S=1` and `IF X<0 S=-1`",
        "TAN" => "write `SIN(X)/COS(X)`",
        _ => "compute the value in a subroutine",
    };
    let message = format!(
        "there is no function {function}: the original would have read the variable {first} and skipped the rest"
    );
    Err(Mistake::new(&codes::FORBIDDEN, span, message)
        .label("not a function in this dialect")
        .help(help))
}
