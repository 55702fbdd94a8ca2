//! What a statement means, where its calls alone would not tell the lints.

use super::Name;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

#[derive(Clone, Debug)]
pub enum Hint {
    /// It waits for, or looks at, something from outside the program.
    Input,
    /// READ starts again, at the first item or at a line.
    Restore(Option<u32>),
    /// This READ keeps one place among the numbers of DATA, and another among the strings.
    ReadsByType,
    /// File numbers are `None` where they are not constant; closing all files is `Close(None)` too.
    Open {
        file: Option<i64>,
        reads: bool,
        writes: bool,
    },
    /// It needs a file that the program has opened, so the terminal's numbers get no hint.
    Use {
        file: i64,
        reads: bool,
        writes: bool,
    },
    Close(Option<i64>),
    /// Two axes of matrices, counted from 0, must be equally long.
    SameExtent([(Name, usize); 2]),
    /// It may give the array another shape.
    Reshapes(Name),
    /// A lint that the dialect has found by itself, shown by `check` alone.
    Finding(Box<Diagnostic>),
}

/// A hint, with the place where its statement starts.
pub type Hints = Vec<(Span, Hint)>;
