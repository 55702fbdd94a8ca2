//! Lines that cannot run, and loops that cannot end.

use std::collections::{BTreeMap, HashSet};

use super::subject::{Subject, finding};
use super::{codes, data, paths};
use crate::diagnostic::Diagnostic;
use crate::ir::{BlockId, Origin, StatementKind, Terminator};
use crate::syntax::{Action, Hint, Line};

pub fn check(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    unreachable(subject, findings);
    if !subject.has_traps {
        endless(subject, findings);
    }
}

/// Whether the line would do something if it ran. A closing END, NEXT or RETURN that nothing
/// reaches is there for form's sake.
fn matters(line: &Line, defines_when_run: bool) -> bool {
    let mut matters = false;
    for action in &line.actions {
        action.walk(&mut |action| {
            matters |= match action {
                Action::Statement(..) | Action::End | Action::FunctionEnd | Action::Next(_) => {
                    false
                }
                Action::Define(_) => defines_when_run,
                _ => true,
            }
        });
    }
    matters && !line.is_lone("STOP")
}

fn unreachable(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    if subject.is_broken {
        return;
    }
    let blocks = subject
        .flow
        .order
        .iter()
        .map(|&block| &subject.program.blocks[block]);
    let markers = blocks
        .flat_map(|block| &block.statements)
        .filter(|it| matches!(it.kind, StatementKind::Line));
    let reached: HashSet<u32> = markers.map(|it| it.origin.line).collect();
    let defines_when_run = subject.syntax.dialect.functions.defined_when_run;
    let is_reached = |line: &Line| reached.contains(&line.number);
    for stretch in subject
        .syntax
        .lines
        .chunk_by(|a, b| is_reached(a) == is_reached(b))
    {
        let mut dead = stretch
            .iter()
            .filter(|line| !is_reached(line) && matters(line, defines_when_run));
        let Some(first) = dead.next() else {
            continue;
        };
        let message = match dead.next_back() {
            Some(last) => format!("lines {} to {} can never run", first.number, last.number),
            None => format!("line {} can never run", first.number),
        };
        let place = Origin {
            span: first.span,
            line: first.number,
        };
        let help = "remove it, or look for the GOTO or GOSUB that should lead here";
        findings
            .push(finding(&codes::UNREACHABLE, message, place, "nothing leads here").help(help));
    }
}

fn endless(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    // Input can run out, and the user decides how long to go on; DATA runs out too.
    let is_way_out = |block: BlockId| {
        let is_call = matches!(
            subject.program.blocks[block].terminator,
            Terminator::Gosub { .. }
        );
        let returns = matches!(subject.program.blocks[block].terminator, Terminator::Return);
        (subject.successors[block].is_empty() && !returns && !is_call)
            || subject.statements_of(block).any(|statement| {
                data::read_in(statement).is_some()
                    || subject
                        .hints(statement)
                        .iter()
                        .any(|it| matches!(it, Hint::Input | Hint::Use { .. }))
            })
    };
    let mut leaves: HashSet<BlockId> = subject
        .blocks()
        .map(|it| it.0)
        .filter(|&it| is_way_out(it))
        .collect();
    spread_backward(subject, &mut leaves, |_, _| true);
    let returns = subject
        .blocks()
        .filter(|(_, block)| matches!(block.terminator, Terminator::Return));
    let mut returning = returns.map(|it| it.0).collect();
    spread_backward(subject, &mut returning, |from, to| {
        paths::is_level(subject, from, to)
    });

    let is_trapped = |block: BlockId| !leaves.contains(&block) && !returning.contains(&block);
    let cycles = paths::cycles(subject, |from, to| is_trapped(from) && is_trapped(to));
    let mut closing: BTreeMap<usize, Origin> = BTreeMap::new();
    let mut is_left = HashSet::new();
    for (&block, &cycle) in &cycles {
        let origin = subject.program.blocks[block].origin;
        let mut next = subject.successors[block]
            .iter()
            .filter(|&&it| paths::is_level(subject, block, it));
        if next.any(|next| cycles.get(next) != Some(&cycle)) {
            is_left.insert(cycle);
        }
        let last = closing.entry(cycle).or_insert(origin);
        *last = std::cmp::max_by_key(*last, origin, |it| (it.line, it.span));
    }
    for (_, origin) in closing
        .into_iter()
        .filter(|(cycle, _)| !is_left.contains(cycle))
    {
        findings.push(
            finding(&codes::ENDLESS_LOOP, "this loop cannot end", origin, "this always goes round again")
                .help("change what the loop tests, or give it a way out; if Ctrl-C is meant to end it, allow this warning"),
        );
    }
}

fn spread_backward(
    subject: &Subject,
    blocks: &mut HashSet<BlockId>,
    follows: impl Fn(BlockId, BlockId) -> bool,
) {
    let mut work: Vec<BlockId> = blocks.iter().copied().collect();
    while let Some(block) = work.pop() {
        for &before in subject.flow.predecessors(block) {
            if subject.successors[before].contains(&block)
                && follows(before, block)
                && blocks.insert(before)
            {
                work.push(before);
            }
        }
    }
}
