//! A parsed program.

use super::{Dialect, Mistake};
use crate::diagnostic::Diagnostic;
use crate::ir::DataItem;
use crate::source::Span;
use crate::syntax::{Action, Hints, Line};

pub struct Program {
    pub dialect: &'static Dialect,
    /// In the order of their numbers.
    pub lines: Vec<Line>,
    /// What happens before the first line, each with the line number that its faults report.
    pub prologue: Vec<(u32, Action)>,
    pub data: Vec<DataItem>,
    pub lowest_subscript: u8,
    /// The programs that this one names by a literal, to be compiled with it.
    pub chained: Vec<(String, Span)>,
    pub hints: Hints,
    pub diagnostics: Vec<Diagnostic>,
}

impl Program {
    /// Reports a mistake that is found after parsing. Deferred, it stops the run on reaching the
    /// line at `index`.
    pub fn refuse(&mut self, index: usize, mistake: Mistake) {
        let line = &mut self.lines[index];
        let (diagnostic, broken) = mistake.conclude(self.dialect, line.number);
        line.actions.insert(0, broken);
        self.diagnostics.push(diagnostic);
    }
}
