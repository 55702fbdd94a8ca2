//! Errors and warnings, and how they are shown.

mod human;
pub mod lints;
mod report;

pub use report::{Format, Reporter, printable};

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

/// A kind of finding. Each stage declares its own; an `id` never changes its meaning.
#[derive(Debug, PartialEq, Eq)]
pub struct Code {
    /// `E` or `W`, and three digits: 0xx source, 1xx syntax, 2xx meaning, 3xx building, 4xx and up lints.
    pub id: &'static str,
    /// A few words in kebab case, which flags accept in place of the id.
    pub name: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: &'static Code,
    pub message: String,
    /// The BASIC line number, where there is one.
    pub line: Option<u32>,
    /// The first label is the place of the finding.
    pub labels: Vec<Label>,
    /// What to type or do about it.
    pub help: String,
    pub notes: Vec<String>,
    /// The original met this only on reaching the line, so `--defer-errors` can put it off.
    pub deferrable: bool,
}

impl Diagnostic {
    /// The severity follows from the code's letter.
    pub fn new(code: &'static Code, message: impl Into<String>) -> Diagnostic {
        let is_warning = code.id.starts_with('W');
        Diagnostic {
            severity: if is_warning {
                Severity::Warning
            } else {
                Severity::Error
            },
            code,
            message: message.into(),
            line: None,
            labels: Vec::new(),
            help: String::new(),
            notes: Vec::new(),
            deferrable: false,
        }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        let text = text.into();
        self.labels.push(Label { span, text });
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = help.into();
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn in_line(mut self, line: u32) -> Diagnostic {
        self.line = Some(line);
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }
}
