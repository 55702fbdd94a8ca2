//! Follows `$INCLUDE` from file to file.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::directive::{self, Directive, Use};
use super::{Outcome, codes, keep};
use crate::decode::{self, Encoding};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::dialects::Dialect;
use crate::error::Error;
use crate::parser;
use crate::source::{FileId, Sources, Span};
use crate::syntax::{Line, TokenKind};

const MOST_NESTING: usize = 16;
static RETYPED: [&Code; 2] = [&parser::codes::LINE_RETYPED, &parser::codes::LINE_NUMBER];

/// The main program, or a file that it includes.
pub struct File {
    pub file: FileId,
    pub lines: Vec<Line>,
    /// The directive that brings it in.
    pub origin: Option<Span>,
    /// The number that its first line is to have.
    pub at: Option<u32>,
    /// What `$LOCAL` names: the variable, whether it is an array, and the directive.
    pub locals: Vec<(String, bool, Span)>,
    /// The same however the file is named.
    identity: PathBuf,
}

#[derive(Default)]
pub struct Gathered {
    /// The main program comes first.
    pub files: Vec<File>,
    pub uses: Vec<(Use, Span)>,
    pub diagnostics: Vec<Diagnostic>,
    /// For the files that are not Unicode.
    encoding: Option<Encoding>,
}

/// New text for a range of a file's bytes.
pub type Edit = (Range<usize>, String);

pub fn gather(
    sources: &mut Sources,
    file: FileId,
    lines: Vec<Line>,
    dialect: &'static Dialect,
    encoding: Option<Encoding>,
) -> Gathered {
    let mut gathered = Gathered {
        encoding,
        ..Gathered::default()
    };
    let path = Path::new(&sources[file].name);
    gathered.files.push(File {
        file,
        lines,
        origin: None,
        at: None,
        locals: Vec::new(),
        identity: path.canonicalize().unwrap_or_default(),
    });
    gathered.follow(sources, &[0], dialect);
    gathered
}

impl Gathered {
    /// `chain` has the indices of the files that lead from the main program to the one to read.
    fn follow(&mut self, sources: &mut Sources, chain: &[usize], dialect: &'static Dialect) {
        let index = chain[chain.len() - 1];
        let File { file, lines, .. } = &self.files[index];
        for remark in directive::remarks(sources, *file, lines) {
            let span = remark.span;
            match keep(directive::read(sources, span), &mut self.diagnostics) {
                Some(Directive::Use(mut used)) => {
                    used.calling = used.calling.map(|it| self.files[index].moved(it));
                    if self.uses.iter().all(|(known, _)| *known != used) {
                        self.uses.push((used, span));
                    }
                }
                Some(Directive::Include { path, at }) => {
                    let outcome = self.include(sources, chain, (&path, span), at, dialect);
                    keep(outcome, &mut self.diagnostics);
                }
                Some(Directive::Local(names)) => {
                    let names = names.into_iter().map(|(name, array)| (name, array, span));
                    self.files[index].locals.extend(names);
                }
                None => {}
            }
        }
    }

    fn include(
        &mut self,
        sources: &mut Sources,
        chain: &[usize],
        (written, span): (&str, Span),
        at: Option<u32>,
        dialect: &'static Dialect,
    ) -> Outcome<()> {
        let refusal = |message: String, help: &str| {
            let error = Diagnostic::new(&codes::CANNOT_INCLUDE, message);
            Box::new(error.label(span, "included here").help(help))
        };
        let unreadable = |error: Error| {
            let help = "name a BASIC file, by its path from the folder of this one";
            refusal(error.to_string(), help)
        };
        let folder = Path::new(&sources[span.file].name).parent();
        let path = folder.unwrap_or(Path::new("")).join(written);
        let identity = path.canonicalize();
        let identity = identity.map_err(|cause| unreadable(Error::file("read", &path, cause)))?;
        let name = path.display().to_string();
        if !identity.is_file() {
            let message = format!("cannot read {name}: it is not a plain file");
            return Err(unreadable(Error::call(message, "")));
        }
        let is_same = |&index: &usize| self.files[index].identity == identity;
        if let Some(start) = chain.iter().position(is_same) {
            let name_of = |&index: &usize| sources[self.files[index].file].name.as_str();
            let cycle: Vec<_> = chain[start..].iter().map(name_of).collect();
            let message = format!(
                "{0} includes itself: {1} -> {0}",
                cycle[0],
                cycle.join(" -> ")
            );
            return Err(refusal(message, "remove one of these $INCLUDEs"));
        }
        if (self.files.iter()).any(|known| known.identity == identity && known.at == at) {
            return Ok(());
        }
        if chain.len() > MOST_NESTING {
            let message = format!("$INCLUDE nests more than {MOST_NESTING} deep");
            return Err(refusal(message, "include this file from the main program"));
        }

        let bytes = decode::read(&path).map_err(unreadable)?;
        let (file, found) = decode::add_file(sources, name, &bytes, self.encoding);
        self.diagnostics.extend(found);
        let alone = parser::parse(sources, &[file], dialect);
        // A row that another replaces has no tokens, so it would stay behind under its old number.
        let is_retyped = |it: &Diagnostic| it.labels.len() == 2 && RETYPED.contains(&it.code);
        if let Some(twice) = alone.diagnostics.into_iter().find(is_retyped)
            && at.is_some()
        {
            let (code, severity) = (&codes::OVERLAP, Severity::Error);
            return Err(Box::new(Diagnostic {
                code,
                severity,
                ..twice
            }));
        }
        self.files.push(File {
            file,
            lines: alone.lines,
            origin: Some(span),
            at,
            locals: Vec::new(),
            identity,
        });
        let chain = [chain, &[self.files.len() - 1]].concat();
        self.follow(sources, &chain, dialect);
        Ok(())
    }
}

impl File {
    /// What a line number that is written in this file becomes. Only those of its own lines change.
    pub fn moved(&self, number: u32) -> u32 {
        let own = self.lines.binary_search_by_key(&number, |line| line.number);
        match self.at {
            Some(at) if own.is_ok() => at.saturating_add(number - self.lines[0].number),
            _ => number,
        }
    }

    /// Renumbers the file's text, and makes the other edits too.
    pub fn rewrite(
        &mut self,
        sources: &mut Sources,
        mut edits: Vec<Edit>,
        dialect: &'static Dialect,
    ) {
        for line in &self.lines {
            for token in &line.tokens {
                let number = match token.kind {
                    TokenKind::LineNumber => line.number,
                    TokenKind::LineReference(number) => number,
                    _ => continue,
                };
                if self.moved(number) != number {
                    edits.push((token.span.range(), self.moved(number).to_string()));
                }
            }
        }
        if edits.is_empty() {
            return;
        }
        let old = &sources[self.file].text;
        edits.sort_by_key(|(range, _)| range.start);
        edits.dedup();
        let (mut new, mut copied) = (String::new(), 0);
        for (range, text) in edits {
            new += old.get(copied..range.start).unwrap_or_default();
            new += &text;
            copied = range.end;
        }
        sources[self.file].text = new + &old[copied..];
        self.lines = parser::parse(sources, &[self.file], dialect).lines;
    }
}
