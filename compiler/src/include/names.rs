//! Names for working variables that nothing else in the program has.
//!
//! They are those that every dialect allows: a letter and a digit up to 7 for a number, and a lone
//! letter for a string or an array.

use std::collections::{HashMap, HashSet};

use tenprint_stdlib_bas::{Profile, Working};

use super::files::{Edit, File};
use super::modules::Used;
use super::{Outcome, codes, text_of};
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use crate::syntax::{Token, TokenKind};

/// E is left out, since after a digit it starts an exponent.
const LETTERS: &str = "ZYXWVUTSRQPONMLKJIHGFDCBA";

pub struct Names {
    /// The stem of each name in use, and the one file that uses it unless several do.
    users: HashMap<String, Option<usize>>,
    /// The program has statements that change the type of names without a suffix.
    pub is_retyped: bool,
}

fn tokens(file: &File) -> impl Iterator<Item = &Token> {
    file.lines.iter().flat_map(|line| &line.tokens)
}

/// The name in a token, and whether it is that of an array of numbers. A string and its array
/// count as one, since some dialects write a substring like an element.
fn variable(token: &Token) -> Option<(&str, bool)> {
    match &token.kind {
        TokenKind::Variable(name) => Some((name, false)),
        TokenKind::Array(name) => Some((name, !name.ends_with('$'))),
        _ => None,
    }
}

pub fn exhausted(whose: &str, span: Span) -> Box<Diagnostic> {
    let message = format!("no name is left for a working variable of {whose}");
    let error = Diagnostic::new(&codes::NO_FREE_NAME, message)
        .label(span, "brought in here")
        .help("free a name: a letter and a digit for a number, a letter for a string or an array");
    error.into()
}

impl Names {
    pub fn taken_by(files: &[File], modules: &[Used], profile: &Profile) -> Names {
        let retypes =
            |it: &Token| matches!(it.kind, TokenKind::Keyword(word) if profile.is_retyped_by(word));
        let mut names = Names {
            users: HashMap::new(),
            is_retyped: files.iter().flat_map(tokens).any(retypes),
        };
        for (index, file) in files.iter().enumerate() {
            for (name, _) in tokens(file).filter_map(variable) {
                names.take(name, Some(index));
            }
        }
        for used in modules {
            for shared in used.module.shared_names() {
                names.take(used.name_of(shared), None);
            }
        }
        names
    }

    /// The part of a name by which every dialect tells it from others.
    fn stem(&self, name: &str) -> String {
        let start = name.chars().filter(char::is_ascii_alphanumeric).take(2);
        let is_text = name.ends_with('$') && !self.is_retyped;
        start.chain(is_text.then_some('$')).collect()
    }

    fn take(&mut self, name: &str, user: Option<usize>) {
        let stem = self.stem(name);
        let known = self.users.entry(stem).or_insert(user);
        *known = known.filter(|_| *known == user);
    }

    fn first_free(&mut self, mut names: impl Iterator<Item = String>) -> Option<String> {
        let name = names.find(|name| !self.users.contains_key(&self.stem(name)))?;
        self.take(&name, None);
        Some(name)
    }

    fn with_digit(&mut self, letters: &str, suffix: &str) -> Option<String> {
        let names = |letter| (0..8).map(move |digit| format!("{letter}{digit}{suffix}"));
        self.first_free(letters.chars().flat_map(names))
    }

    fn letter(&mut self, suffix: &str) -> Option<String> {
        self.first_free(LETTERS.chars().map(|letter| format!("{letter}{suffix}")))
    }

    pub fn fresh(&mut self, working: Working) -> Option<String> {
        match working {
            Working::Number => self.with_digit(LETTERS, ""),
            Working::Text => self.letter("$"),
        }
    }

    /// Another name of the same type.
    fn like(&mut self, written: &str, is_array: bool) -> Option<String> {
        let suffix = &written[written.trim_end_matches(['$', '%', '!', '#']).len()..];
        if self.is_retyped && suffix.is_empty() {
            // The first letter decides the type, and such a dialect allows a digit in any name.
            self.with_digit(&written[..1], "")
        } else if is_array || suffix == "$" {
            self.letter(suffix)
        } else {
            self.with_digit(LETTERS, suffix)
        }
    }

    /// The edits that rename those of a file's `$LOCAL` variables which something else uses too.
    pub fn edits(&mut self, sources: &Sources, files: &[File], index: usize) -> Outcome<Vec<Edit>> {
        let (file, mut edits, mut done) = (&files[index], Vec::new(), HashSet::new());
        for &(ref local, is_array, span) in &file.locals {
            let is_array = is_array && !local.ends_with('$');
            let is_spelled = |token: &&Token| {
                let written = text_of(sources, token.span).replace(' ', "");
                written.eq_ignore_ascii_case(local)
            };
            let mut spelled = tokens(file).filter(is_spelled).filter_map(variable);
            let Some(meant) = spelled.find(|it| it.1 == is_array) else {
                let kind = if is_array { "array" } else { "variable" };
                let message = format!("this file has no {kind} {local}");
                let error = Diagnostic::new(&codes::BAD_DIRECTIVE, message)
                    .label(span, "named here")
                    .help("spell it as the file does, with `()` after an array");
                return Err(error.into());
            };
            if !done.insert(meant) || self.users[&self.stem(meant.0)] == Some(index) {
                continue;
            }
            let new = self.like(local, is_array);
            let new = new.ok_or_else(|| exhausted(&sources[file.file].name, span))?;
            let mentions = tokens(file).filter(|token| variable(token) == Some(meant));
            edits.extend(mentions.map(|token| (token.span.range(), new.clone())));
        }
        Ok(edits)
    }
}
