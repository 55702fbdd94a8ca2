//! Parses a file again with edits made, to see whether it is still the same program.

use std::collections::HashMap;

use super::{Edit, apply, text_of};
use crate::diagnostic::Diagnostic;
use crate::dialects::Dialect;
use crate::parser::{self, Program};
use crate::source::{FileId, Sources};
use crate::syntax::{Line, Token, TokenKind};

/// One file, parsed by itself.
pub struct Reread {
    sources: Sources,
    pub program: Program,
    /// The indices of each line's diagnostics.
    findings: HashMap<Option<u32>, Vec<usize>>,
}

impl Reread {
    pub fn new(
        sources: &Sources,
        file: FileId,
        dialect: &'static Dialect,
        edits: &[Edit],
    ) -> Reread {
        let mut sources = sources.clone();
        sources[file].text = apply(edits, &sources[file].text);
        let program = parser::parse(&sources, &[file], dialect);
        let mut findings: HashMap<_, Vec<_>> = HashMap::new();
        for (index, diagnostic) in program.diagnostics.iter().enumerate() {
            findings.entry(diagnostic.line).or_default().push(index);
        }
        Reread {
            sources,
            program,
            findings,
        }
    }

    pub fn findings(&self, line: &Line) -> impl Iterator<Item = &Diagnostic> {
        let indices = self.findings.get(&Some(line.number)).into_iter().flatten();
        indices.map(|&index| &self.program.diagnostics[index])
    }

    /// Whether a line has the tokens of a line of `other`, line numbers and spelling aside.
    pub fn reads_alike(&self, line: &Line, other: &Reread, other_line: &Line) -> bool {
        let mine = line.tokens.iter().map(|token| self.meaning(token));
        mine.eq(other_line.tokens.iter().map(|token| other.meaning(token)))
    }

    fn meaning(&self, token: &Token) -> (TokenKind, String) {
        let text = text_of(&self.sources, token.span);
        match &token.kind {
            TokenKind::LineReference(_) => (TokenKind::LineReference(0), String::new()),
            TokenKind::Symbol("?") => (TokenKind::Keyword("PRINT"), String::new()),
            kind @ (TokenKind::Quoted
            | TokenKind::Comment
            | TokenKind::Verbatim
            | TokenKind::Unparsed) => (kind.clone(), text.trim_start().into()),
            kind => (kind.clone(), String::new()),
        }
    }
}
