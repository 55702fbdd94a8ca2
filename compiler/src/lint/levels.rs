//! Which warnings are wanted: by flags, and by `REM ALLOW` in the program.

use std::collections::{HashMap, HashSet};

use crate::diagnostic::{Code, Diagnostic};
use crate::parser::Program;
use crate::source::{FileId, Sources};
use crate::syntax::TokenKind;

/// Codes by their ids or names.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    pub allowed: Vec<String>,
    /// Those to report in full, where by default a lint holds back.
    pub wanted: Vec<String>,
}

fn names(words: &[String], code: &Code) -> bool {
    let names = [code.id, code.name, "all"];
    words
        .iter()
        .any(|word| names.iter().any(|name| word.eq_ignore_ascii_case(name)))
}

impl Levels {
    pub fn allows(&self, code: &Code) -> bool {
        names(&self.allowed, code) && !self.wants(code)
    }

    pub fn wants(&self, code: &Code) -> bool {
        names(&self.wanted, code)
    }
}

/// `REM ALLOW code ...` covers its own line, or the next if it stands alone. With the word
/// `EVERYWHERE` it covers the program.
#[derive(Default)]
pub struct Remarks {
    files: HashSet<FileId>,
    everywhere: Vec<String>,
    by_line: HashMap<u32, Vec<String>>,
}

impl Remarks {
    pub fn of(program: &Program, sources: &Sources) -> Remarks {
        let mut remarks = Remarks::default();
        let mut waiting = Vec::new();
        for line in &program.lines {
            remarks.files.insert(line.span.file);
            let comments = line
                .tokens
                .iter()
                .filter(|token| token.kind == TokenKind::Comment);
            for comment in comments {
                let text = &sources[comment.span.file].text[comment.span.range()];
                let mut words = text
                    .split(|it: char| !it.is_alphanumeric() && it != '-')
                    .filter(|it| !it.is_empty());
                if words
                    .next()
                    .is_some_and(|word| word.eq_ignore_ascii_case("allow"))
                {
                    waiting.extend(words.map(str::to_ascii_lowercase));
                }
            }
            if waiting.iter().any(|word| word == "everywhere") {
                remarks.everywhere.append(&mut waiting);
            }
            if !waiting.is_empty() && !line.is_remark() {
                remarks
                    .by_line
                    .insert(line.number, std::mem::take(&mut waiting));
            }
        }
        remarks
    }

    pub fn allow(&self, warning: &Diagnostic) -> bool {
        let here = warning.line.and_then(|line| self.by_line.get(&line));
        warning
            .span()
            .is_some_and(|span| self.files.contains(&span.file))
            && here
                .into_iter()
                .chain([&self.everywhere])
                .any(|words| names(words, warning.code))
    }
}
