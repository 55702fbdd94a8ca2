//! Tools that work on a program's text: tidying, renumbering and cross-references.
//!
//! A tool gives its changes as [`Edit`]s, and only after it has parsed the changed text and found
//! the same program there.

mod index;
mod original;
mod renumber;
mod rereading;
mod spacing;
mod tidy;
mod traps;
mod xref;

pub use index::{Index, Mention, Role, Symbol};
pub use original::{Original, WrittenRows};
pub use renumber::{Plan, entries_by_chain, renumber};
pub use tidy::tidy;
pub use xref::xref;

use std::ops::Range;

use crate::source::{Sources, Span};

/// New text for a range of bytes. Lists of edits are in order, and do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

#[derive(Debug, Default)]
pub struct Changes {
    pub edits: Vec<Edit>,
    pub warnings: Vec<String>,
    /// The ways in which the edits may break the program.
    pub doubts: Vec<String>,
}

/// Why a change cannot be made.
#[derive(Debug)]
pub struct Refusal {
    pub message: String,
    pub help: String,
}

pub fn apply(edits: &[Edit], text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    for edit in edits {
        result += &text[copied..edit.range.start];
        result += &edit.text;
        copied = edit.range.end;
    }
    result + &text[copied..]
}

pub fn text_of(sources: &Sources, span: Span) -> &str {
    let text = &sources[span.file].text;
    text.get(span.range()).unwrap_or_default()
}
