//! Diagnostics in the protocol's form.

use serde_json::{Value, json};

use super::document::View;
use crate::decode::codes::EMPTY_FILE;
use crate::diagnostic::Diagnostic;

const ERROR: u8 = 1;
const WARNING: u8 = 2;

pub fn all(view: &View) -> Vec<Value> {
    let analysis = view.analysis;
    let is_shown = |diagnostic: &&Diagnostic| match diagnostic.span().map(|span| span.file) {
        // A chained program shows its own, unless it has kept this one from being analysed.
        Some(file) if file != view.file => {
            let is_chained = analysis.units.iter().any(|unit| unit.file == file);
            diagnostic.is_error() && !is_chained
        }
        _ => diagnostic.code != &EMPTY_FILE,
    };
    let shown = analysis.diagnostics.iter().filter(is_shown);
    shown.map(|it| convert(view, it)).collect()
}

/// For a document that could not be analysed.
pub fn failure(message: &str) -> Value {
    let top = json!({ "line": 0, "character": 0 });
    json!({
        "range": { "start": top, "end": top },
        "severity": ERROR,
        "source": "tenprint",
        "message": message,
    })
}

fn convert(view: &View, diagnostic: &Diagnostic) -> Value {
    let mut message = diagnostic.message.clone();
    let mut labels = diagnostic.labels.as_slice();
    let mut bytes = 0..0;
    match labels {
        [first, rest @ ..] if first.span.file == view.file => {
            (bytes, labels) = (first.span.range(), rest);
        }
        [first, ..] => {
            let name = &view.analysis.sources[first.span.file].name;
            message = format!("in {name}: {message}");
        }
        [] => {}
    }
    for note in &diagnostic.notes {
        message += &format!("\nnote: {note}");
    }
    if !diagnostic.help.is_empty() {
        message += &format!("\nhelp: {}", diagnostic.help);
    }
    let related = labels.iter().filter_map(|label| {
        Some(json!({ "location": view.location(label.span)?, "message": label.text }))
    });
    json!({
        "range": view.range(bytes),
        "severity": if diagnostic.is_error() { ERROR } else { WARNING },
        "code": diagnostic.code.id,
        "source": "tenprint",
        "message": message,
        "relatedInformation": Value::from_iter(related),
    })
}
