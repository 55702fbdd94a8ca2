//! An open file, its analysis, and positions in it.
//!
//! The protocol counts UTF-16 units in the editor's text; spans count bytes of the clean text.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::Path;

use serde_json::{Value, json};

use super::settings::Settings;
use super::uri;
use crate::driver::{self, Analysis};
use crate::include;
use crate::listing::{Index, WrittenRows};
use crate::source::{FileId, Span};
use crate::syntax::{Line, Token};

pub struct Document {
    uri: String,
    pub version: Option<i64>,
    /// With LF line ends, so that its rows are the editor's.
    text: String,
    analysis: OnceCell<Result<Analysis, String>>,
}

pub struct View<'a> {
    pub uri: &'a str,
    pub analysis: &'a Analysis,
    pub file: FileId,
    pub rows: WrittenRows<'a>,
}

impl Document {
    pub fn new(uri: &str, version: Option<i64>, text: &str) -> Document {
        let rows: Vec<_> = WrittenRows::split(text).iter().map(|it| it.1).collect();
        Document {
            uri: uri.into(),
            version,
            text: rows.join("\n"),
            analysis: OnceCell::new(),
        }
    }

    pub fn forget(&mut self) {
        self.analysis.take();
    }

    pub fn view(&self, settings: &Settings) -> Result<View<'_>, String> {
        let analysis = self.analysis.get_or_init(|| self.analyse(settings));
        let analysis = analysis.as_ref().map_err(String::clone)?;
        let file = analysis.files[0].0;
        Ok(View {
            uri: &self.uri,
            analysis,
            file,
            rows: WrittenRows::new(&self.text, &analysis.sources[file].text),
        })
    }

    fn analyse(&self, settings: &Settings) -> Result<Analysis, String> {
        let path = uri::to_path(&self.uri).unwrap_or_else(|| "untitled.bas".into());
        let reading = settings.reading(&self.text);
        let analysis = driver::analyse_bytes(&path, self.text.as_bytes(), &reading);
        let mut analysis = analysis.map_err(|error| error.to_string())?;
        analysis.lint(&settings.lints);
        Ok(analysis)
    }
}

impl<'a> View<'a> {
    /// The program's lines, with any that it takes from other files.
    pub fn lines(&self) -> &'a [Line] {
        let unit = self.analysis.units.first();
        unit.map_or(&[], |unit| &unit.syntax.lines)
    }

    pub fn index(&self) -> Option<Index> {
        Some(Index::of(&self.analysis.units.first()?.syntax))
    }

    /// The offset in the clean text of a request's position.
    pub fn offset(&self, parameters: &Value) -> Option<usize> {
        let position = &parameters["position"];
        let row = position["line"].as_u64()? as usize;
        let column = position["character"].as_u64()? as usize;
        let text = self.rows.row(row);
        let mut units = 0;
        let found = text.char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > column
        });
        self.rows.clean(row, found.map_or(text.len(), |it| it.0))
    }

    pub fn line_at(&self, offset: usize) -> Option<&'a Line> {
        self.lines().iter().find(|line| {
            line.span.file == self.file
                && (line.span.start..=line.span.end).contains(&(offset as u32))
        })
    }

    /// The tokens that touch a request's position: the one under it, then the one that ends there.
    pub fn tokens_at(&self, parameters: &Value) -> Vec<(&'a Token, &'a Line)> {
        let place = self.offset(parameters);
        let Some((offset, line)) = place.and_then(|it| Some((it as u32, self.line_at(it)?))) else {
            return Vec::new();
        };
        let tokens = line.tokens.iter().rev();
        let touching = tokens.filter(|token| (token.span.start..=token.span.end).contains(&offset));
        touching.map(|token| (token, line)).collect()
    }

    pub fn range(&self, bytes: Range<usize>) -> Value {
        range_in(&self.rows, bytes)
    }

    /// `None` for text that no file holds.
    pub fn location(&self, span: Span) -> Option<Value> {
        if span.file == self.file {
            return Some(json!({ "uri": self.uri, "range": self.range(span.range()) }));
        }
        let source = &self.analysis.sources[span.file];
        if include::is_module(source) {
            return None;
        }
        let uri = uri::from_path(Path::new(&source.name))?;
        let rows = WrittenRows::new(&source.text, &source.text);
        Some(json!({ "uri": uri, "range": range_in(&rows, span.range()) }))
    }
}

/// The row and the columns of a range of the clean text, cut off at the end of its first row.
pub fn columns(rows: &WrittenRows, bytes: Range<usize>) -> (usize, Range<usize>) {
    let (row, within) = rows.written(bytes);
    let units = |byte: usize| rows.row(row)[..byte].encode_utf16().count();
    (row, units(within.start)..units(within.end))
}

fn range_in(rows: &WrittenRows, bytes: Range<usize>) -> Value {
    let (row, columns) = columns(rows, bytes);
    json!({
        "start": { "line": row, "character": columns.start },
        "end": { "line": row, "character": columns.end },
    })
}
