//! READ with no DATA, of the wrong type, or that a second round of the program cannot satisfy.

use std::collections::HashSet;

use tenprint_runtime::abi::Kind;
use tenprint_runtime::number::Numeral;

use super::paths::{self, Ways};
use super::subject::{Subject, finding};
use super::{codes, loops};
use crate::diagnostic::Diagnostic;
use crate::ir::{BlockId, DataItem, Origin, Statement, StatementKind};
use crate::syntax::Hint;

/// Each search walks the program.
const MOST_SEARCHES: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Number,
    Text,
    /// Any number of items, as MAT READ takes.
    Several,
}

/// What the statement takes from DATA.
pub fn read_in(statement: &Statement) -> Option<Wanted> {
    let StatementKind::Call { entry, .. } = &statement.kind else {
        return None;
    };
    let takes = |is_kind: fn(&Kind) -> bool| entry.parameters.iter().any(is_kind);
    match entry.result {
        _ if !takes(|kind| matches!(kind, Kind::Data)) => None,
        Some(Kind::Number | Kind::Real(_)) => Some(Wanted::Number),
        _ if takes(|kind| matches!(kind, Kind::Answer)) => Some(Wanted::Text),
        _ if takes(|kind| matches!(kind, Kind::ArrayMut)) => Some(Wanted::Several),
        _ => None,
    }
}

/// Whether the item can only be a string. Some dialects take expressions as numbers.
pub fn is_text(item: &DataItem, read: &Statement) -> bool {
    let takes_expressions =
        crate::analysis::symbol_access(&read.kind) != crate::analysis::SymbolAccess::None;
    item.quoted || (!takes_expressions && item.text.first().is_some_and(u8::is_ascii_alphabetic))
}

pub fn numeral(item: &DataItem) -> Option<Numeral<'_>> {
    let (numeral, rest) = Numeral::scan(&item.text, b"E")?;
    (!item.quoted && rest.trim_ascii().is_empty()).then_some(numeral)
}

pub fn out_of_data(subject: &Subject, read: Origin) -> Diagnostic {
    let Some(last) = subject.program.data.last() else {
        return finding(
            &codes::OUT_OF_DATA,
            "there is no DATA for this READ",
            read,
            "nothing to read",
        )
        .help("add a DATA statement");
    };
    finding(
        &codes::OUT_OF_DATA,
        "READ runs past the end of DATA",
        read,
        "this finds no item left",
    )
    .label(last.origin.span, "the last item")
    .help("add items, read fewer, or RESTORE first")
}

pub fn wrong_type(item: &DataItem, read: Origin) -> Diagnostic {
    finding(
        &codes::DATA_TYPE,
        "READ wants a number, and the next item is a string",
        read,
        "this reads a number",
    )
    .label(item.origin.span, "this is a string")
    .help("read it into a string variable, or check the order of the items")
}

pub fn check(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    let reads: Vec<_> = subject
        .statements()
        .filter(|it| read_in(it.1).is_some())
        .collect();
    let items = &subject.program.data;
    if subject.is_broken || subject.has_traps {
        return;
    }
    if items.is_empty() {
        return findings.extend(
            reads
                .first()
                .map(|read| out_of_data(subject, read.1.origin)),
        );
    }
    let of_numbers = reads
        .iter()
        .find(|it| read_in(it.1) == Some(Wanted::Number));
    if let Some((_, read)) = of_numbers.filter(|it| items.iter().all(|item| is_text(item, it.1))) {
        findings.push(wrong_type(&items[0], read.origin));
    }
    replayed(subject, &reads, findings);
}

/// A FOR loop that reads a table, to which the program comes back on the user's word with no RESTORE.
fn replayed(subject: &Subject, reads: &[(BlockId, &Statement)], findings: &mut Vec<Diagnostic>) {
    let has_hint = |block, is_it: fn(&Hint) -> bool| {
        subject
            .statements_of(block)
            .flat_map(|it| subject.hints(it))
            .any(|it| is_it(it))
    };
    let keeps_place = |from: BlockId| {
        !has_hint(from, |it| matches!(it, Hint::Restore(_)))
            && !subject
                .statements_of(from)
                .any(|it| matches!(it.kind, StatementKind::Clear))
    };
    let cycles = paths::cycles(subject, |from, _| keeps_place(from));
    let asking = cycles
        .iter()
        .filter(|it| has_hint(*it.0, |hint| matches!(hint, Hint::Input)));
    let asking: HashSet<usize> = asking.map(|it| *it.1).collect();
    let written = loops::written(subject);
    let encloses = |it: &&loops::Written, inner: Origin| {
        it.start.span < inner.span && inner.span < it.end.span
    };
    for &(_, read) in reads
        .iter()
        .filter(|it| {
            cycles
                .get(&it.0)
                .is_some_and(|cycle| asking.contains(cycle))
        })
        .take(MOST_SEARCHES)
    {
        let outermost = written
            .iter()
            .filter(|it| encloses(it, read.origin))
            .min_by_key(|it| it.start.span);
        let Some(start) = outermost
            .and_then(|it| subject.block_of(it.start))
            .filter(|it| cycles.contains_key(it))
        else {
            continue;
        };
        let ways = Ways::from(
            subject,
            subject.successors[start].iter().copied(),
            |from, _| keeps_place(from),
        );
        let message = "this READ starts where it left off when the program comes round again";
        findings.push(
            finding(
                &codes::OUT_OF_DATA,
                message,
                read.origin,
                "in time this finds no item left",
            )
            .note(paths::describe(
                subject,
                &ways.to(start),
                subject.start_of(start).line,
            ))
            .help("put RESTORE before its loop"),
        );
    }
}
