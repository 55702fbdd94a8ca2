//! Splits source text into numbered lines, and orders them as typing them in would have.

use std::collections::BTreeMap;

use super::{Spelling, codes};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources, Span};

/// The most bytes that a line may have.
const LONGEST_LINE: usize = 10_000;

pub struct Row<'a> {
    pub number: u32,
    pub number_span: Span,
    /// What follows the number.
    pub text: &'a str,
    pub text_span: Span,
}

pub fn numbered<'a>(
    sources: &'a Sources,
    files: &[FileId],
    spelling: &Spelling,
) -> (Vec<Row<'a>>, Vec<Diagnostic>) {
    let mut rows = BTreeMap::new();
    let mut diagnostics = Vec::new();
    for &file in files {
        let mut offset = 0;
        for whole in sources[file].text.split('\n') {
            let text = whole.trim_start();
            let end = (offset + whole.len()) as u32;
            let start = end - text.len() as u32;
            offset += whole.len() + 1;
            if text.is_empty() {
                continue;
            }
            match split(text, Span { file, start, end }, spelling) {
                Ok(row) => diagnostics.extend(enter(&mut rows, row, spelling)),
                Err(error) => diagnostics.push(*error),
            }
        }
    }
    (rows.into_values().collect(), diagnostics)
}

fn split<'a>(text: &'a str, span: Span, spelling: &Spelling) -> Result<Row<'a>, Box<Diagnostic>> {
    let is_part = |it: char| it.is_ascii_digit() || (it == ' ' && spelling.ignores_blanks);
    let digits = text[..text.find(|it| !is_part(it)).unwrap_or(text.len())].trim_end();
    let middle = span.start + digits.len() as u32;
    let number_span = Span {
        end: middle,
        ..span
    };
    let (low, high) = (spelling.line_numbers.start(), spelling.line_numbers.end());
    let error = |code, message: String, span, label: &str, help: String| {
        Err(Box::new(
            Diagnostic::new(code, message).label(span, label).help(help),
        ))
    };
    if digits.is_empty() {
        let first_word = text.split_whitespace().next().unwrap_or(text);
        let end = span.start + first_word.len() as u32;
        return error(
            &codes::LINE_NUMBER,
            "this line has no number".into(),
            Span { end, ..span },
            "a line number belongs before this",
            "give the line a number, or join it to the line above if it was broken in two".into(),
        );
    }
    let number = digits.replace(' ', "").parse().ok();
    let Some(number) = number.filter(|number| spelling.line_numbers.contains(number)) else {
        return error(
            &codes::LINE_NUMBER,
            "this line number is out of range".into(),
            number_span,
            "not a line number in this dialect",
            format!("use a number from {low} to {high}"),
        );
    };
    if text.len() > LONGEST_LINE {
        return error(
            &codes::TOO_LARGE,
            format!(
                "line {number} is {} bytes long, and the limit is {LONGEST_LINE}",
                text.len()
            ),
            number_span,
            "this line",
            "split it into several lines".into(),
        );
    }
    Ok(Row {
        number,
        number_span,
        text: &text[digits.len()..],
        text_span: Span {
            start: middle,
            ..span
        },
    })
}

fn enter<'a>(
    rows: &mut BTreeMap<u32, Row<'a>>,
    row: Row<'a>,
    spelling: &Spelling,
) -> Option<Diagnostic> {
    let (number, span) = (row.number, row.number_span);
    let deletes = spelling.allows_retyped_lines && row.text.trim().is_empty();
    let earlier = if deletes && rows.contains_key(&number) {
        rows.remove(&number)
    } else if deletes {
        // Nothing is deleted, and the number is harmless as the target of a jump.
        rows.insert(number, Row { text: "", ..row })
    } else {
        rows.insert(number, row)
    }?;
    let (code, outcome) = match (spelling.allows_retyped_lines, deletes) {
        (false, _) => (&codes::LINE_NUMBER, "used again here"),
        (true, false) => (&codes::LINE_RETYPED, "this one counts"),
        (true, true) => (&codes::LINE_RETYPED, "the number alone deletes the line"),
    };
    let diagnostic = Diagnostic::new(code, format!("line number {number} is used twice"))
        .label(span, outcome)
        .label(earlier.number_span, "first used here")
        .help("delete one of the lines, or give it another number");
    Some(diagnostic.in_line(number))
}
