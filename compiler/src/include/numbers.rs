//! Checks that every file and module has its line numbers to itself.

use std::collections::BTreeMap;

use super::files::File;
use super::modules::Used;
use super::{Outcome, codes};
use crate::diagnostic::Diagnostic;
use crate::dialects::Dialect;
use crate::source::Span;

/// What has each number so far: a line, or the directive of a module or a renumbered file.
type Owners = BTreeMap<u32, Span>;

pub fn check(files: &[File], modules: &[Used], dialect: &Dialect) -> Vec<Diagnostic> {
    let mut owners = Owners::new();
    let mut outcomes = Vec::new();
    for file in files.iter().filter(|file| file.at.is_none()) {
        outcomes.push(claim_lines(&mut owners, file));
    }
    let moved = files.iter().filter_map(|file| {
        let last = file.moved(file.lines.last()?.number);
        Some(("this file", file.at?, last, file.origin?))
    });
    let used = modules.iter().map(|used| {
        let lines = used.lines();
        (used.module.name, *lines.start(), *lines.end(), used.span)
    });
    for block in moved.chain(used) {
        outcomes.push(claim_block(&mut owners, block, dialect));
    }
    let errors = outcomes.into_iter().filter_map(Result::err);
    errors.map(|error| *error).collect()
}

fn claim_lines(owners: &mut Owners, file: &File) -> Outcome<()> {
    for line in &file.lines {
        let span = line.tokens[0].span;
        if let Some(other) = owners.insert(line.number, span) {
            let message = format!("line {} is in two files", line.number);
            let error = Diagnostic::new(&codes::OVERLAP, message)
                .label(span, "in the included file")
                .label(other, "and here")
                .help("move the included file, with `AT` and a free line number after its name");
            return Err(error.in_line(line.number).into());
        }
    }
    Ok(())
}

fn claim_block(
    owners: &mut Owners,
    (name, first, last, span): (&str, u32, u32, Span),
    dialect: &Dialect,
) -> Outcome<()> {
    let allowed = &dialect.spelling.line_numbers;
    let error = |problem: String| {
        let message = format!("{name} needs lines {first} to {last}, but {problem}");
        let count = (last - first).saturating_add(1);
        Diagnostic::new(&codes::OVERLAP, message)
            .label(span, "placed here")
            .help(format!("put it AT the first of {count} free line numbers"))
    };
    if !allowed.contains(&first) || !allowed.contains(&last) {
        let (low, high) = (allowed.start(), allowed.end());
        return Err(error(format!(
            "those of {} run from {low} to {high}",
            dialect.name
        ))
        .into());
    }
    if let Some((taken, &owner)) = owners.range(first..=last).next() {
        let error = error(format!("line {taken} is taken"));
        return Err(error.label(owner, format!("this has line {taken}")).into());
    }
    owners.extend((first..=last).map(|number| (number, span)));
    Ok(())
}
