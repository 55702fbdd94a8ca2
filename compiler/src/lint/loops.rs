//! NEXT without its FOR, and jumps into loops.

use std::collections::{HashMap, HashSet};

use tenprint_runtime::fault::Cause;
use tenprint_runtime::loops::LOOP_FIND;

use super::codes;
use super::paths::{self, Ways};
use super::subject::{Subject, finding};
use crate::diagnostic::Diagnostic;
use crate::ir::{BlockId, ExprKind, Op, Origin, Relation, StatementKind, Terminator};
use crate::source::Span;
use crate::syntax::{Action, For};

/// Each search walks the program, so a program full of such jumps has only its first ones traced.
const MOST_SEARCHES: usize = 64;

/// A FOR and the first NEXT after it that can be its own.
pub struct Written<'a> {
    pub head: &'a For,
    pub start: Origin,
    pub end: Origin,
}

pub fn written<'a>(subject: &Subject<'a>) -> Vec<Written<'a>> {
    let (mut open, mut loops): (Vec<(Origin, &For)>, _) = (Vec::new(), Vec::new());
    for &(origin, action) in &subject.actions {
        match action {
            Action::For(head) => open.push((origin, head)),
            Action::Next(counter) => {
                let is_own = |it: &(Origin, &For)| {
                    counter
                        .as_ref()
                        .is_none_or(|named| named.name.text == it.1.counter.name.text)
                };
                if let Some(index) = open.iter().rposition(is_own) {
                    let (start, head) = open.remove(index);
                    loops.push(Written {
                        head,
                        start,
                        end: origin,
                    });
                }
            }
            _ => {}
        }
    }
    loops
}

pub fn check(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    // Lowering searches the runtime's stack where it could not prove a NEXT right or wrong.
    let searches = subject
        .statements()
        .filter(|it| matches!(it.1.kind, StatementKind::Call { entry, .. } if *entry == LOOP_FIND));
    let searches: HashMap<Span, BlockId> = searches
        .map(|(block, it)| (it.origin.span, block))
        .collect();
    let nexts: HashSet<Span> = subject
        .actions
        .iter()
        .filter(|it| matches!(it.1, Action::Next(_)))
        .map(|it| it.0.span)
        .collect();
    let everywhere = Ways::from(subject, [subject.program.entry], |_, _| true);
    for (id, block) in subject.blocks() {
        if let Terminator::Fail(fault) = block.terminator
            && matches!(
                subject.program.faults[fault].fault.cause,
                Cause::NextWithoutFor | Cause::NextMismatch
            )
            && nexts.contains(&block.origin.span)
            && !searches.contains_key(&block.origin.span)
        {
            findings.push(
                finding(
                    &codes::NEXT_WITHOUT_FOR,
                    "this NEXT has no open FOR loop to continue",
                    block.origin,
                    "this fails when reached",
                )
                .note(paths::describe(
                    subject,
                    &everywhere.to(id),
                    block.origin.line,
                ))
                .help("check its variable, and that inner loops close first"),
            );
        }
    }
    if subject.has_traps {
        return;
    }
    let loops = written(subject);
    let doubtful = loops
        .iter()
        .filter_map(|it| Some((it, *searches.get(&it.end.span)?)));
    for (doubtful, end) in doubtful.take(MOST_SEARCHES) {
        let name = &doubtful.head.counter.name.text;
        let rivals = subject
            .actions
            .iter()
            .filter(|it| matches!(it.1, Action::For(head) if head.counter.name.text == *name));
        let openings: HashSet<BlockId> = rivals.filter_map(|it| subject.block_of(it.0)).collect();
        let closings = loops.iter().filter(|it| it.head.counter.name.text == *name);
        let closings: HashSet<Span> = closings.map(|it| it.end.span).collect();
        findings.extend(entered_sideways(
            subject, doubtful, end, &openings, &closings,
        ));
    }
}

/// Looks for a way to the NEXT that passes no FOR on its variable, from the start of the program or
/// from the end of a loop on it.
fn entered_sideways(
    subject: &Subject,
    lines: &Written,
    end: BlockId,
    openings: &HashSet<BlockId>,
    closings: &HashSet<Span>,
) -> Option<Diagnostic> {
    let is_inside = |origin: Origin| {
        let at = |it: Origin| (it.line, it.span.start);
        at(lines.start) < at(origin) && at(origin) <= at(lines.end)
    };
    // A NEXT's other tests, for equality, ask the runtime's stack which loop it continues.
    let ends = subject
        .blocks()
        .filter_map(|(_, block)| match &block.terminator {
            Terminator::Branch {
                condition,
                otherwise,
                ..
            } if closings.contains(&block.origin.span) => {
                let is_search = matches!(
                    condition.kind,
                    ExprKind::Apply(Op::Compare(Relation::Equal), _)
                );
                (!is_search).then_some(*otherwise)
            }
            _ => None,
        });
    let starts = [subject.program.entry].into_iter().chain(ends);
    let ways = Ways::from(subject, starts, |from, _| !openings.contains(&from));
    if !ways.reach(end) {
        return None;
    }
    let way = ways.to(end);
    let origin = |block: BlockId| subject.program.blocks[block].origin;
    let entering = way
        .windows(2)
        .rfind(|pair| !is_inside(origin(pair[0])) && is_inside(subject.start_of(pair[1])))?;
    let is_jump =
        |it: &(Origin, &Action)| it.0 == origin(entering[0]) && matches!(it.1, Action::Goto(_));
    subject.actions.iter().find(|it| is_jump(it))?;
    let name = &lines.head.counter.name.text;
    let diagnostic = finding(
        &codes::JUMP_INTO_LOOP,
        format!("this jumps into the loop on {name} when it is not open"),
        origin(entering[0]),
        "past the FOR",
    )
    .label(lines.start.span, "the loop starts here")
    .label(lines.end.span, "and this NEXT then has no FOR")
    .note(paths::describe(subject, &way, lines.end.line))
    .help(format!(
        "go to line {}, or past line {}",
        lines.start.line, lines.end.line
    ));
    Some(diagnostic)
}
