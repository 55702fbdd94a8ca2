//! Files that are used while closed, or against the way they were opened.

use std::collections::BTreeSet;

use cranelift_entity::SecondaryMap;

use super::codes;
use super::subject::{Subject, finding};
use crate::diagnostic::Diagnostic;
use crate::ir::{BlockId, Statement, Terminator};
use crate::syntax::Hint;

/// The states that a file may be in, as bits.
const CLOSED: u8 = 1;
const OPEN: u8 = 2;
const READABLE: u8 = 4;
const WRITABLE: u8 = 8;

/// Each file's analysis walks the program.
const MOST_FILES: usize = 32;

pub fn check(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    if subject.is_broken || subject.has_traps {
        return;
    }
    let used = subject
        .syntax
        .hints
        .iter()
        .filter_map(|(_, hint)| match hint {
            Hint::Use { file, .. } => Some(*file),
            _ => None,
        });
    for file in used.collect::<BTreeSet<i64>>().into_iter().take(MOST_FILES) {
        let states = states_of(subject, file);
        for (block, _) in subject.blocks() {
            let mut state = states[block];
            for statement in subject.statements_of(block) {
                findings.extend(misuse(subject, statement, file, state));
                state = after(subject, statement, file, state);
            }
        }
    }
}

fn after(subject: &Subject, statement: &Statement, number: i64, before: u8) -> u8 {
    subject
        .hints(statement)
        .iter()
        .fold(before, |state, hint| match **hint {
            Hint::Open {
                file,
                reads,
                writes,
            } => {
                let opened =
                    OPEN | if reads { READABLE } else { 0 } | if writes { WRITABLE } else { 0 };
                match file {
                    Some(file) if file == number => opened,
                    Some(_) => state,
                    None => state | opened,
                }
            }
            Hint::Close(Some(file)) if file == number => CLOSED,
            Hint::Close(None) => state | CLOSED,
            _ => state,
        })
}

fn states_of(subject: &Subject, file: i64) -> SecondaryMap<BlockId, u8> {
    let mut states = SecondaryMap::new();
    states[subject.program.entry] = CLOSED;
    // What any subroutine can leave behind is taken as possible after each.
    let mut returned = 0;
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, block) in subject.blocks() {
            let mut state = subject
                .statements_of(id)
                .fold(states[id], |state, it| after(subject, it, file, state));
            match block.terminator {
                Terminator::Return => {
                    has_changed |= state & !returned != 0;
                    returned |= state;
                }
                Terminator::Gosub { .. } => state |= returned,
                _ => {}
            }
            for &next in subject.successors[id].iter().chain(&block.on_fault) {
                has_changed |= state & !states[next] != 0;
                states[next] |= state;
            }
        }
    }
    states
}

fn misuse(subject: &Subject, statement: &Statement, number: i64, state: u8) -> Option<Diagnostic> {
    let (reads, writes) = subject
        .hints(statement)
        .iter()
        .find_map(|hint| match **hint {
            Hint::Use {
                file,
                reads,
                writes,
            } if file == number => Some((reads, writes)),
            _ => None,
        })?;
    if state == CLOSED {
        let message = format!("file {number} is not open here");
        return Some(
            finding(
                &codes::FILE_NOT_OPEN,
                message,
                statement.origin,
                "this uses it",
            )
            .help("open it first, with the same number"),
        );
    }
    let (wanted, verb) = match (
        reads && state & READABLE == 0,
        writes && state & WRITABLE == 0,
    ) {
        _ if state & OPEN == 0 => return None,
        (true, _) => ("reading", "reads"),
        (_, true) => ("writing", "writes"),
        _ => return None,
    };
    let message = format!("file {number} is not open for {wanted}");
    Some(
        finding(
            &codes::FILE_ACCESS,
            message,
            statement.origin,
            format!("this {verb} it"),
        )
        .help(format!("close it, and open it again for {wanted}")),
    )
}
