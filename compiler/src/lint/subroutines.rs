//! GOSUB and RETURN that do not pair, and GOSUBs that nest too deep.

use std::collections::{HashMap, HashSet};

use super::codes;
use super::paths::{self, Ways};
use super::subject::{Subject, finding};
use crate::diagnostic::Diagnostic;
use crate::ir::{BlockId, Origin, Terminator};
use crate::syntax::Action;

/// For each block that a GOSUB enters, one such GOSUB.
type Entries = HashMap<BlockId, Origin>;

pub fn check(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    let mut entries = Entries::new();
    for (_, block) in subject.blocks() {
        if let Terminator::Gosub { target, .. } = block.terminator {
            entries.entry(target).or_insert(block.origin);
        }
    }
    let main = main_program(subject, &entries);
    let mut starts: Vec<BlockId> = entries.keys().copied().collect();
    starts.sort();
    let called = Ways::from(subject, starts, |_, _| true);
    unpaired_returns(subject, &entries, &main, &called, findings);
    abandoned(subject, &entries, &main, findings);
    too_deep(subject, findings);
}

/// The ways with no GOSUB open. Falling past a test into a subroutine is left out: the tests before
/// a subroutine usually cover every case between them, which no analysis of ranges can see.
fn main_program(subject: &Subject, entries: &Entries) -> Ways {
    let tests = subject
        .actions
        .iter()
        .filter(|it| matches!(it.1, Action::If { .. } | Action::On { .. }));
    let tests: HashSet<_> = tests.map(|it| it.0.span).collect();
    let falls_past_test = |from: BlockId, to: BlockId| {
        let block = &subject.program.blocks[from];
        let is_bare = block
            .statements
            .iter()
            .all(|it| matches!(it.kind, crate::ir::StatementKind::Line));
        let is_otherwise = |&before: &BlockId| {
            let before = &subject.program.blocks[before];
            tests.contains(&before.origin.span)
                && matches!(before.terminator,
                    Terminator::Branch { otherwise, .. } | Terminator::Switch { otherwise, .. } if otherwise == from)
        };
        entries.contains_key(&to)
            && is_bare
            && subject.flow.predecessors(from).iter().any(is_otherwise)
    };
    Ways::from(subject, [subject.program.entry], |from, to| {
        paths::is_level(subject, from, to) && !falls_past_test(from, to)
    })
}

fn unpaired_returns(
    subject: &Subject,
    entries: &Entries,
    main: &Ways,
    called: &Ways,
    findings: &mut Vec<Diagnostic>,
) {
    let jumps = subject
        .actions
        .iter()
        .filter(|it| matches!(it.1, Action::Goto(_)));
    let jumps: HashSet<_> = jumps.map(|it| it.0.span).collect();
    for (id, block) in subject.blocks() {
        if !matches!(block.terminator, Terminator::Return)
            || !main.reach(id)
            || !subject.finishes(id)
        {
            continue;
        }
        let way = main.to(id);
        let note = paths::describe(subject, &way, block.origin.line);
        let entering = way.windows(2).rfind(|pair| entries.contains_key(&pair[1]));
        let fall =
            entering.filter(|pair| !jumps.contains(&subject.program.blocks[pair[0]].origin.span));
        if let Some(&[_, entry]) = fall {
            let place = subject.start_of(entry);
            let message = format!(
                "the program runs on into the subroutine at line {}",
                place.line
            );
            findings.push(
                finding(
                    &codes::FALLS_INTO_SUBROUTINE,
                    message,
                    place,
                    "reached without a GOSUB",
                )
                .label(entries[&entry].span, "elsewhere it is called")
                .note(note)
                .help("put END, STOP or a GOTO before the subroutine"),
            );
            continue;
        }
        let message = if called.reach(id) {
            "RETURN can be reached with no GOSUB open"
        } else {
            "RETURN has no GOSUB"
        };
        findings.push(
            finding(
                &codes::RETURN_WITHOUT_GOSUB,
                message,
                block.origin,
                "nothing to return to",
            )
            .note(note)
            .help("call these lines with GOSUB, not GOTO"),
        );
    }
}

/// A jump from a subroutine back into the main program, from where it is called again.
fn abandoned(subject: &Subject, entries: &Entries, main: &Ways, findings: &mut Vec<Diagnostic>) {
    let mut starts: Vec<BlockId> = entries
        .keys()
        .copied()
        .filter(|&it| !main.reach(it))
        .collect();
    starts.sort();
    let inside = Ways::from(subject, starts, |from, to| {
        paths::is_level(subject, from, to) && !main.reach(to)
    });
    let cycles = paths::cycles(subject, |_, _| true);
    for (id, block) in subject.blocks().filter(|it| inside.reach(it.0)) {
        let Terminator::Jump(target) = block.terminator else {
            continue;
        };
        let goes_round = cycles
            .get(&id)
            .is_some_and(|cycle| cycles.get(&target) == Some(cycle));
        if !main.reach(target) || !goes_round {
            continue;
        }
        let entry = inside.to(id)[0];
        let message = format!(
            "the subroutine at line {} is left without RETURN",
            subject.start_of(entry).line
        );
        findings.push(
            finding(
                &codes::SUBROUTINE_LEFT,
                message,
                block.origin,
                "its GOSUB stays open, each time",
            )
            .label(entries[&entry].span, "called here")
            .help("set a variable, RETURN, and jump on that variable after the GOSUB"),
        );
    }
}

/// The deepest nesting at each block, by edges that go forward: recursion is not counted.
fn too_deep(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    let Some(limit) = subject.program.gosub_limit else {
        return;
    };
    let mut depths: HashMap<BlockId, (u32, Option<BlockId>)> = HashMap::new();
    for (id, block) in subject.blocks() {
        let depth = depths.get(&id).map_or(0, |it| it.0);
        for &next in &subject.successors[id] {
            let deeper = depth + u32::from(!paths::is_level(subject, id, next));
            if deeper > limit {
                let mut way: Vec<_> =
                    std::iter::successors(Some(id), |it| depths.get(it)?.1).collect();
                way.reverse();
                let note = paths::describe(subject, &way, block.origin.line);
                findings.push(nested_too_deep(subject, block.origin, limit).note(note));
            } else if subject.flow.position(next) > subject.flow.position(id)
                && depths.get(&next).is_none_or(|known| known.0 < deeper)
            {
                depths.insert(next, (deeper, Some(id)));
            }
        }
    }
}

pub fn nested_too_deep(subject: &Subject, call: Origin, limit: u32) -> Diagnostic {
    let message = format!(
        "GOSUBs nest {} deep here, and {} allows {limit}",
        limit + 1,
        subject.syntax.dialect.title
    );
    finding(&codes::TOO_DEEP, message, call, "one too many")
        .help("where a GOSUB is followed by RETURN, write GOTO instead")
}
