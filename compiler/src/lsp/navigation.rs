//! Definitions, references and the outline.

use serde_json::{Value, json};

use super::document::View;
use crate::listing::{Role, Symbol, text_of};
use crate::syntax::TokenKind;

fn symbol_at(view: &View, parameters: &Value) -> Option<Symbol> {
    let mut tokens = view.tokens_at(parameters).into_iter();
    tokens.find_map(|(token, line)| Symbol::of(token, line.number))
}

pub fn definition(view: &View, parameters: &Value) -> Option<Value> {
    let symbol = symbol_at(view, parameters)?;
    view.location(view.index()?.definition(&symbol)?.span)
}

pub fn references(view: &View, parameters: &Value) -> Option<Value> {
    let (symbol, index) = (symbol_at(view, parameters)?, view.index()?);
    let wants_definition = parameters["context"]["includeDeclaration"] == true;
    let mentions = index.mentions(&symbol).iter();
    let wanted = mentions.filter(|it| wants_definition || it.role != Role::Defines);
    Some(wanted.filter_map(|it| view.location(it.span)).collect())
}

pub fn highlights(view: &View, parameters: &Value) -> Option<Value> {
    const READ: u8 = 2;
    const WRITE: u8 = 3;
    let (symbol, index) = (symbol_at(view, parameters)?, view.index()?);
    let mentions = index.mentions(&symbol).iter();
    let highlights = mentions.filter(|it| it.span.file == view.file).map(|it| {
        let kind = if it.role <= Role::Sets { WRITE } else { READ };
        json!({ "range": view.range(it.span.range()), "kind": kind })
    });
    Some(highlights.collect())
}

/// The subroutines, functions and arrays.
pub fn outline(view: &View, _: &Value) -> Option<Value> {
    const METHOD: u8 = 6;
    const FUNCTION: u8 = 12;
    const ARRAY: u8 = 18;
    let index = view.index()?;
    let entries = index.symbols.iter().filter_map(|(symbol, mentions)| {
        let span = index.definition(symbol)?.span;
        let written = text_of(&view.analysis.sources, span).to_string();
        let (name, kind) = match symbol {
            _ if span.file != view.file => return None,
            Symbol::Line(number) if mentions.iter().any(|it| it.role == Role::Calls) => {
                (subroutine_title(view, *number), METHOD)
            }
            Symbol::Function(_) => (written, FUNCTION),
            Symbol::Array(_) => (written, ARRAY),
            Symbol::Line(_) | Symbol::Variable(_) => return None,
        };
        Some(json!({ "name": name, "kind": kind, "location": view.location(span)? }))
    });
    Some(entries.collect())
}

/// Its number, and the comment in its first line or on the line before.
fn subroutine_title(view: &View, number: u32) -> String {
    let lines = view.lines();
    let index = lines.partition_point(|line| line.number < number);
    let heading = lines[..index].last().filter(|line| line.is_remark());
    let candidates = lines.get(index).into_iter().chain(heading);
    let mut tokens = candidates.flat_map(|line| &line.tokens);
    let comment = tokens.find(|token| token.kind == TokenKind::Comment);
    let comment = comment.map_or("", |it| text_of(&view.analysis.sources, it.span));
    let words = comment.trim_matches(|it: char| !it.is_alphanumeric());
    format!("{number} {words}").trim_end().into()
}
