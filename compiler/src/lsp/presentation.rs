//! Formatting and colours.

use serde_json::{Value, json};

use super::document::{View, columns};
use crate::dialects::Dialect;
use crate::listing;
use crate::syntax::TokenKind;

pub const COLOURS: [&str; 7] = [
    "keyword", "function", "variable", "number", "string", "comment", "operator",
];

pub fn formatting(view: &View, _: &Value) -> Option<Value> {
    let analysis = view.analysis;
    let edits = listing::tidy(&analysis.sources, view.file, analysis.dialect).edits;
    let edits = edits.into_iter();
    let edits = edits.map(|it| json!({ "range": view.range(it.range), "newText": it.text }));
    Some(edits.collect())
}

/// Semantic tokens. No editor's own grammar could follow nine dialects and crunched lines.
pub fn colours(view: &View, _: &Value) -> Option<Value> {
    let tokens = view.lines().iter().flat_map(|line| &line.tokens);
    let mut tokens: Vec<_> = tokens.filter(|it| it.span.file == view.file).collect();
    tokens.sort_by_key(|token| token.span);
    let (mut data, mut last_row, mut last_column) = (Vec::new(), 0, 0);
    for token in tokens {
        let name = colour(&token.kind, view.analysis.dialect);
        let Some(colour) = COLOURS.iter().position(|&it| Some(it) == name) else {
            continue;
        };
        let (row, columns) = columns(&view.rows, token.span.range());
        let from = if row == last_row { last_column } else { 0 };
        data.extend([
            row - last_row,
            columns.start - from,
            columns.len(),
            colour,
            0,
        ]);
        (last_row, last_column) = (row, columns.start);
    }
    Some(json!({ "data": data }))
}

fn colour(kind: &TokenKind, dialect: &Dialect) -> Option<&'static str> {
    let mut builtins = dialect.grammar.builtins.iter();
    Some(match kind {
        TokenKind::Comment | TokenKind::Keyword("REM") => "comment",
        TokenKind::Keyword(word) if builtins.any(|it| it.keyword == *word) => "function",
        TokenKind::Keyword(_) | TokenKind::Symbol("?") => "keyword",
        TokenKind::Function(_) => "function",
        TokenKind::Variable(_) | TokenKind::Array(_) => "variable",
        TokenKind::LineNumber | TokenKind::LineReference(_) | TokenKind::Number => "number",
        TokenKind::Quoted | TokenKind::Verbatim => "string",
        TokenKind::Symbol(_) => "operator",
        TokenKind::Unparsed => return None,
    })
}
