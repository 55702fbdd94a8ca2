//! The standard's rules for the text itself: characters, blanks, line length and line order.

use super::forbidden;
use crate::parser::{Mistake, Program};
use crate::source::{Sources, Span};
use crate::syntax::{Action, Line, Token, TokenKind};

const LONGEST_LINE: usize = 72;
const PUNCTUATION: &str = " !\"#$%&'()*+,-./:;<=>?^_";

pub fn check(program: &mut Program, sources: &Sources) {
    for index in 0..program.lines.len() {
        let line = &program.lines[index];
        let text = &sources[line.span.file].text;
        let breaches = [
            margins(line, text),
            characters(line, text),
            blanks(line, text, program),
            program
                .lines
                .get(index + 1)
                .and_then(|next| order(line, next)),
            ending(line, index + 1 == program.lines.len()),
        ];
        for mistake in breaches.into_iter().flatten() {
            program.refuse(index, mistake);
        }
    }
}

fn margins(line: &Line, text: &str) -> Option<Mistake> {
    let number = line.tokens[0].span;
    if !matches!(
        text[..line.span.start as usize].chars().next_back(),
        None | Some('\n')
    ) {
        return Some(forbidden(
            number,
            "this line is indented",
            "start it with its number",
        ));
    }
    if number.range().len() > 4 {
        let message = "a line number has at most four digits";
        return Some(forbidden(number, message, "remove the zeros before it"));
    }
    let (excess, _) = text[line.span.range()].char_indices().nth(LONGEST_LINE)?;
    let start = line.span.start + excess as u32;
    let message = format!("this line is longer than {LONGEST_LINE} characters");
    Some(forbidden(
        Span { start, ..line.span },
        message,
        "split it into two statements",
    ))
}

fn characters(line: &Line, text: &str) -> Option<Mistake> {
    let is_known =
        |it: char| it.is_ascii_uppercase() || it.is_ascii_digit() || PUNCTUATION.contains(it);
    let (offset, stranger) = text[line.span.range()]
        .char_indices()
        .find(|it| !is_known(it.1))?;
    let start = line.span.start + offset as u32;
    let is_reported =
        |token: &Token| token.kind == TokenKind::Unparsed && token.span.start <= start;
    if line.tokens.iter().any(is_reported) {
        return None;
    }
    let span = Span {
        start,
        end: start + stranger.len_utf8() as u32,
        ..line.span
    };
    Some(if stranger.is_ascii_lowercase() {
        forbidden(
            span,
            "this line has lower-case letters",
            "write it in capitals",
        )
    } else {
        let message = format!(
            "`{}` is not in the character set",
            stranger.escape_default()
        );
        forbidden(
            span,
            message,
            format!("use capitals, digits, blanks and{PUNCTUATION}"),
        )
    })
}

/// A keyword has a blank before it, and one after it unless the line ends.
fn blanks(line: &Line, text: &str, program: &Program) -> Option<Mistake> {
    let builtins = program.dialect.grammar.builtins;
    line.tokens.iter().find_map(|token| {
        let TokenKind::Keyword(keyword) = token.kind else {
            return None;
        };
        let is_function = keyword == "TAB" || builtins.iter().any(|it| it.keyword == keyword);
        let before = text[..token.span.start as usize].chars().next_back();
        let after = text[token.span.end as usize..].chars().next();
        let is_apart = [before, after]
            .into_iter()
            .flatten()
            .all(char::is_whitespace);
        (!is_function && !is_apart && keyword != "FN").then(|| {
            let message = format!("{keyword} needs a blank on each side");
            forbidden(token.span, message, "add the missing blank")
        })
    })
}

fn order(line: &Line, next: &Line) -> Option<Mistake> {
    (next.span.file == line.span.file && next.span.start < line.span.start).then(|| {
        let message = format!("line {} stands after line {}", line.number, next.number);
        forbidden(
            line.tokens[0].span,
            message,
            "put the lines in the order of their numbers",
        )
    })
}

fn ending(line: &Line, is_last: bool) -> Option<Mistake> {
    let end = line
        .tokens
        .iter()
        .find(|token| token.kind == TokenKind::Keyword("END"));
    let mut is_broken = false;
    for action in &line.actions {
        action.walk(&mut |action| is_broken |= matches!(action, Action::Broken(..)));
    }
    match end {
        Some(end) if !is_last => Some(forbidden(
            end.span,
            "END is not the last line",
            "use STOP here",
        )),
        None if is_last && !is_broken => {
            let help = format!("add the line `{} END`", (line.number + 10).min(9999));
            Some(forbidden(
                line.span,
                "the program's last line is not END",
                help,
            ))
        }
        _ => None,
    }
}
