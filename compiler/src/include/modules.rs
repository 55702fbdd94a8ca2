//! Brings in the routines of a library module that the program calls.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use tenprint_stdlib_bas::{Module, Placement, Profile, Translation};

use super::directive::Use;
use super::files::File;
use super::names::{self, Names};
use super::{Outcome, add_module, codes};
use crate::diagnostic::{Code, Diagnostic};
use crate::dialects::{self, Dialect};
use crate::source::{FileId, Sources, Span};
use crate::syntax::TokenKind;

pub struct Used<'a> {
    pub module: Module,
    pub directive: &'a Use,
    pub span: Span,
    size: u32,
}

fn refuse<T>(code: &'static Code, span: Span, message: String, help: String) -> Outcome<T> {
    let error = Diagnostic::new(code, message).label(span, "asked for here");
    Err(error.help(help).into())
}

/// A help line that names the dialects which have something.
fn where_it_is(has_it: impl Fn(&str) -> bool) -> String {
    let names = dialects::ALL.iter().map(|dialect| dialect.name);
    let names: Vec<_> = names.filter(|name| has_it(name)).collect();
    format!("it is there for {}", names.join(", "))
}

pub fn find<'a>(
    &(ref directive, span): &'a (Use, Span),
    dialect: &Dialect,
    profile: &Profile,
) -> Outcome<Used<'a>> {
    let name = &directive.module;
    let Some(module) = Module::named(name) else {
        let names: Vec<_> = Module::all().map(|module| module.name).collect();
        let message = format!("the library has no module {name}");
        let help = format!("the modules are {}", names.join(", "));
        return refuse(&codes::NOT_IN_LIBRARY, span, message, help);
    };
    if !module.supports(dialect.name) {
        let message = format!("{} cannot express the module {name}", dialect.name);
        let help = where_it_is(|dialect| module.supports(dialect));
        return refuse(&codes::NOT_IN_LIBRARY, span, message, help);
    }
    let translation = Translation::new(&module, dialect.name, profile);
    let (message, help) = match (translation.has_callback(), directive.calling) {
        (true, None) => (
            format!("{name} calls a subroutine of the program, and needs its line"),
            "add CALLING and that line's number",
        ),
        (false, Some(_)) => (
            format!("{name} calls no subroutine of the program"),
            "remove CALLING and its line number",
        ),
        _ => {
            let size = translation.size();
            let used = Used {
                module,
                directive,
                span,
                size,
            };
            return used.check_names().map(|()| used);
        }
    };
    refuse(&codes::BAD_DIRECTIVE, span, message, help.into())
}

impl Used<'_> {
    pub fn lines(&self) -> RangeInclusive<u32> {
        self.directive.at..=self.directive.at.saturating_add(self.size - 1)
    }

    /// What the program calls one of the module's shared variables.
    pub fn name_of<'a>(&'a self, shared: &'a str) -> &'a str {
        let mut renamed = self.directive.renamed.iter();
        let renamed = renamed.find(|(old, _)| old == shared);
        renamed.map_or(shared, |(_, new)| new)
    }

    fn check_names(&self) -> Outcome<()> {
        let name = self.module.name;
        let shared = Vec::from_iter(self.module.shared_names());
        for (old, new) in &self.directive.renamed {
            let message = if !shared.contains(&old.as_str()) {
                format!("{name} has no variable {old}")
            } else if old.ends_with('$') != new.ends_with('$') {
                format!("{old} and {new} must both be strings, or both numbers")
            } else if self.name_of(old) != new {
                format!("{old} is renamed twice")
            } else {
                continue;
            };
            let help = format!("the variables of {name} are {}", shared.join(", "));
            return refuse(&codes::BAD_DIRECTIVE, self.span, message, help);
        }
        Ok(())
    }

    /// Checks that renaming has left the routines' variables apart.
    fn check_apart(&self, shared: BTreeSet<(&str, bool)>) -> Outcome<()> {
        let mut known = HashMap::new();
        for (old, is_array) in shared {
            let new = self.name_of(old);
            if let Some(other) = known.insert((new, is_array), old) {
                let name = self.module.name;
                let message = format!("{other} and {old} of {name} would both be {new}");
                let help = "give each a name of its own after WITH".into();
                return refuse(&codes::BAD_DIRECTIVE, self.span, message, help);
            }
        }
        Ok(())
    }

    /// Adds the module's listing to `sources`, unless the program calls none of it.
    pub fn add(
        &self,
        sources: &mut Sources,
        files: &[File],
        names: &mut Names,
        dialect: &Dialect,
        profile: &Profile,
    ) -> Outcome<Option<FileId>> {
        let mut entries = BTreeSet::new();
        for file in files {
            for token in file.lines.iter().flat_map(|line| &line.tokens) {
                if let TokenKind::LineReference(number) = token.kind
                    && self.lines().contains(&file.moved(number))
                {
                    entries.insert(self.entry(number, token.span, dialect)?);
                }
            }
        }
        if entries.is_empty() {
            return Ok(None);
        }
        let placement = Placement {
            first_line: self.directive.at,
            entries: &entries,
            callback: self.directive.calling.unwrap_or_default(),
            renamed: &self.directive.renamed,
            is_retyped: names.is_retyped,
        };
        let translation = Translation::new(&self.module, dialect.name, profile);
        self.check_apart(translation.shared_by(&entries))?;
        let listing = translation.listing(&placement, |working| names.fresh(working));
        let listing = listing.ok_or_else(|| names::exhausted(self.module.name, self.span))?;
        Ok(Some(add_module(sources, self.module.name, listing)))
    }

    /// The index of the routine that starts at a line of the module.
    fn entry(&self, line: u32, span: Span, dialect: &Dialect) -> Outcome<usize> {
        let (name, at) = (self.module.name, self.directive.at);
        let index = (line - at) as usize;
        let (message, help) = match self.module.routines.get(index) {
            Some(routine) if routine.supports(dialect.name) => return Ok(index),
            Some(routine) => (
                format!(
                    "{} cannot express `{}` of {name}",
                    dialect.name, routine.name
                ),
                where_it_is(|dialect| routine.supports(dialect)),
            ),
            None => (
                format!("line {line} lies within {name}, and is not one of its entry points"),
                format!("`tenprint lib show {name} --at {at}` lists them"),
            ),
        };
        refuse(&codes::NOT_IN_LIBRARY, span, message, help)
    }
}
