//! Turns diagnostics into text for people, editors or scripts.

use std::cell::OnceCell;
use std::fmt::Write;

use cranelift_entity::PrimaryMap;
use serde_json::{Value, json};

use super::{Diagnostic, human};
use crate::source::{FileId, Position, Rows, Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// With the source line and help
    Human,
    /// FILE:ROW:COLUMN: error[CODE]: text
    Short,
    /// One array of objects
    Json,
}

/// Writes the diagnostics of one command, which may cover many programs.
pub struct Reporter {
    format: Format,
    colour: bool,
    objects: Vec<Value>,
    pub errors: usize,
    pub warnings: usize,
}

/// The files that spans point into.
pub(super) struct Files<'a> {
    pub sources: &'a Sources,
    pub rows: PrimaryMap<FileId, Rows<'a>>,
    /// The texts as they are shown, made at first need.
    pub drawable: PrimaryMap<FileId, OnceCell<ariadne::Source>>,
}

impl Files<'_> {
    pub fn range(&self, span: Span) -> (Position, Position) {
        let rows = &self.rows[span.file];
        (rows.position(span.start), rows.position(span.end))
    }

    /// `FILE:ROW:COLUMN`.
    pub fn place(&self, span: Span) -> String {
        let Position { row, column } = self.range(span).0;
        printable(&format!("{}:{row}:{column}", self.sources[span.file].name))
    }
}

impl Reporter {
    pub fn new(format: Format, colour: bool) -> Reporter {
        Reporter {
            format,
            colour,
            objects: Vec::new(),
            errors: 0,
            warnings: 0,
        }
    }

    /// What to show now. JSON waits for [`Self::finish`].
    pub fn render(&mut self, sources: &Sources, diagnostics: &[Diagnostic]) -> String {
        let rows = sources.values().map(|file| Rows::new(&file.text)).collect();
        let drawable = sources.values().map(|_| OnceCell::new()).collect();
        let files = Files {
            sources,
            rows,
            drawable,
        };
        let mut text = String::new();
        for diagnostic in diagnostics {
            self.errors += usize::from(diagnostic.is_error());
            self.warnings += usize::from(!diagnostic.is_error());
            match self.format {
                Format::Human => text += &human::render(diagnostic, &files, self.colour),
                Format::Short => text += &short(diagnostic, &files),
                Format::Json => self.objects.push(object(diagnostic, &files)),
            }
        }
        text
    }

    /// What to show last.
    pub fn finish(&mut self) -> String {
        let counts = [(self.errors, "error"), (self.warnings, "warning")];
        match self.format {
            Format::Human if self.errors + self.warnings > 1 => {
                let phrases = counts.iter().filter_map(|(count, noun)| match count {
                    0 => None,
                    1 => Some(format!("1 {noun}")),
                    _ => Some(format!("{count} {noun}s")),
                });
                phrases.collect::<Vec<_>>().join(", ") + "\n"
            }
            Format::Human | Format::Short => String::new(),
            Format::Json => {
                let text = format!("{:#}\n", Value::Array(std::mem::take(&mut self.objects)));
                // serde_json escapes only the controls that JSON forbids.
                let escape = |character: char| match character {
                    '\x7F'.. if is_unsafe(character) => format!("\\u{:04x}", character as u32),
                    _ => character.into(),
                };
                text.chars().map(escape).collect()
            }
        }
    }
}

fn short(diagnostic: &Diagnostic, files: &Files) -> String {
    let place = diagnostic.span().map(|span| files.place(span));
    let mut text = format!(
        "{}: {}[{}]: {}",
        place.as_deref().unwrap_or("tenprint"),
        diagnostic.severity.name(),
        diagnostic.code.id,
        printable(&diagnostic.message)
    );
    if let Some(line) = diagnostic.line {
        let _ = write!(text, " (in line {line})");
    }
    text + "\n"
}

fn object(diagnostic: &Diagnostic, files: &Files) -> Value {
    let labels = diagnostic.labels.iter().map(|label| {
        let (start, end) = files.range(label.span);
        json!({
            "file": files.sources[label.span.file].name,
            "row": start.row,
            "column": start.column,
            "end_row": end.row,
            "end_column": end.column,
            "text": label.text,
        })
    });
    let labels = Value::from_iter(labels);
    json!({
        "severity": diagnostic.severity.name(),
        "code": diagnostic.code.id,
        "name": diagnostic.code.name,
        "message": diagnostic.message,
        "file": labels[0]["file"],
        "row": labels[0]["row"],
        "column": labels[0]["column"],
        "line": diagnostic.line,
        "labels": labels,
        "help": diagnostic.help,
        "notes": diagnostic.notes,
    })
}

/// Whether a terminal would act on the character, or reorder text around it.
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Replaces each control character by one visible character, so that columns stay right.
pub fn printable(text: &str) -> String {
    const CONTROL_PICTURES: u32 = 0x2400;
    let picture = |character: char| match character {
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + character as u32),
        _ => Some(character).filter(|&character| !is_unsafe(character)),
    };
    let pictures = text.chars().map(picture);
    pictures
        .map(|picture| picture.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}
