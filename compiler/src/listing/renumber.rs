//! Gives lines new numbers, and makes every reference follow.
//!
//! Lines keep their order. A number that is named but has no line is given to none, so that a jump
//! to it still fails.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::rereading::Reread;
use super::traps::{Boundary, erl_uses};
use super::{Changes, Edit, Refusal, text_of};
use crate::driver::{Analysis, program_name};
use crate::include;
use crate::parser::{Program, codes};
use crate::source::{FileId, Sources, Span};
use crate::syntax::TokenKind;

pub struct Plan {
    /// The lines to renumber, by their old numbers.
    pub lines: RangeInclusive<u32>,
    pub start: u32,
    /// At least 1.
    pub step: u32,
}

/// A place where a line's number is written.
struct Reference {
    /// The line that it stands in.
    line: u32,
    span: Span,
    number: u32,
    boundary: Boundary,
}

/// For every line of the program, its old number and its new one.
type Numbers = BTreeMap<u32, u32>;

/// The edits that renumber the lines which `program` has from `file`.
pub fn renumber(
    program: &Program,
    sources: &Sources,
    file: FileId,
    plan: &Plan,
) -> Result<Changes, Refusal> {
    let mut changes = Changes::default();
    let references = references(program, sources, &mut changes.doubts);
    let retyped = retyped(program);
    let exact = references
        .iter()
        .filter(|it| it.boundary == Boundary::Exact);
    let named = exact.map(|it| it.number);
    let named = named.chain(retyped.iter().map(|it| it.number)).collect();
    let numbers = assign(program, file, plan, &named)?;
    if numbers.iter().all(|(old, new)| old == new) {
        changes.doubts.clear();
    }

    for reference in &references {
        let is_missing = !numbers.contains_key(&reference.number);
        if is_missing && reference.boundary == Boundary::Exact {
            changes.warnings.push(format!(
                "line {} (now {}) names line {}, which does not exist; it is left as it is",
                reference.line, numbers[&reference.line], reference.number
            ));
        }
    }
    let own = program.lines.iter().map(|line| Reference {
        line: line.number,
        span: line.tokens[0].span,
        number: line.number,
        boundary: Boundary::Exact,
    });
    for reference in own.chain(references).chain(retyped) {
        let new = follow(&reference, &numbers);
        if new == reference.number {
            continue;
        }
        if reference.span.file == file {
            let (range, text) = (reference.span.range(), new.to_string());
            changes.edits.push(Edit { range, text });
        } else if !include::is_added(&sources[reference.span.file]) {
            changes.doubts.push(format!(
                "line {} of {} names line {}, which becomes {new}",
                reference.line, sources[reference.span.file].name, reference.number
            ));
        }
    }
    changes.edits.sort_by_key(|edit| edit.range.start);
    changes.edits.dedup();
    changes.doubts.extend(unread(program, sources, &numbers));
    verify(program, sources, file, &changes.edits)?;
    Ok(changes)
}

fn references(program: &Program, sources: &Sources, doubts: &mut Vec<String>) -> Vec<Reference> {
    let mut references = Vec::new();
    for line in &program.lines {
        let erl = erl_uses(line, program.dialect);
        let mut escapes = erl.escapes;
        for token in &line.tokens {
            let compared = erl.compared.iter().find(|it| it.0.span == token.span);
            let number = match token.kind {
                TokenKind::LineReference(number) => number,
                _ if compared.is_none() => continue,
                _ => match text_of(sources, token.span).parse() {
                    // ERL is 0 before any error, and 65535 after one in a typed command.
                    Ok(0 | 65535..) => continue,
                    Ok(number) => number,
                    Err(_) => {
                        escapes = true;
                        continue;
                    }
                },
            };
            references.push(Reference {
                line: line.number,
                span: token.span,
                number,
                boundary: compared.map_or(Boundary::Exact, |it| it.1),
            });
        }
        if escapes {
            doubts.push(format!(
                "line {} stores ERL or computes with it, so other constants may be line numbers",
                line.number
            ));
        }
    }
    references
}

/// The numbers of rows that replace or delete one another, which must go on doing so.
fn retyped(program: &Program) -> Vec<Reference> {
    let clashes = program.diagnostics.iter().filter(|it| {
        it.code == &codes::LINE_RETYPED || (it.code == &codes::LINE_NUMBER && it.labels.len() == 2)
    });
    let places = clashes.flat_map(|clash| clash.labels.iter().map(|it| (clash.line, it.span)));
    let reference = |(line, span): (Option<u32>, Span)| {
        line.map(|number| Reference {
            line: number,
            span,
            number,
            boundary: Boundary::Exact,
        })
    };
    places.filter_map(reference).collect()
}

fn assign(
    program: &Program,
    file: FileId,
    plan: &Plan,
    named: &BTreeSet<u32>,
) -> Result<Numbers, Refusal> {
    let lines = &program.lines;
    let mut numbers: Numbers = lines.iter().map(|it| (it.number, it.number)).collect();
    let is_missing = |number: &u32| named.contains(number) && !numbers.contains_key(number);
    let allowed = &program.dialect.spelling.line_numbers;
    let mut free = (plan.start..=*allowed.end())
        .step_by(plan.step as usize)
        .filter(|number| !is_missing(number));
    let chosen = lines
        .iter()
        .filter(|line| line.span.file == file && plan.lines.contains(&line.number));
    let mut moves = Vec::new();
    for line in chosen {
        let Some(new) = free.next().filter(|new| allowed.contains(new)) else {
            return Err(Refusal {
                message: format!(
                    "there is no number for line {}: those of {} run from {} to {}",
                    line.number,
                    program.dialect.title,
                    allowed.start(),
                    allowed.end()
                ),
                help: "choose another --start, or a smaller --step".into(),
            });
        };
        moves.push((line.number, new));
    }
    if moves.is_empty() {
        return Err(Refusal {
            message: "there is no line to renumber".into(),
            help: "`tenprint list` shows the program's lines".into(),
        });
    }
    numbers.extend(moves);
    let mut neighbours = numbers.iter().zip(numbers.iter().skip(1));
    if let Some((first, second)) = neighbours.find(|(first, second)| first.1 >= second.1) {
        return Err(Refusal {
            message: format!(
                "lines {} and {} would become {} and {}, which is out of order",
                first.0, second.0, first.1, second.1
            ),
            help: "choose another --start or a smaller --step, or widen --lines".into(),
        });
    }
    Ok(numbers)
}

/// The number that a reference must have afterwards.
fn follow(reference: &Reference, numbers: &Numbers) -> u32 {
    let old = reference.number;
    if let Some(&new) = numbers.get(&old) {
        return new;
    }
    // A bound between two lines must stay between them.
    let below = numbers.range(..old).next_back().map(|(_, &new)| new);
    let above = numbers.range(old..).next().map(|(_, &new)| new);
    let is_between = below.is_none_or(|it| it < old) && above.is_none_or(|it| old < it);
    let moved = match reference.boundary {
        _ if is_between => None,
        Boundary::Exact => None,
        Boundary::Before => above.or(below.map(|it| it + 1)),
        Boundary::After => below.or(above.map(|it| it.saturating_sub(1))),
    };
    moved.unwrap_or(old)
}

/// Doubts about text that the parser could not read, and that holds the number of a line that moves.
fn unread(program: &Program, sources: &Sources, numbers: &Numbers) -> Vec<String> {
    let statements = program.lines.iter().flat_map(|line| {
        let tokens = line.tokens.iter();
        let unparsed = tokens.filter(|token| token.kind == TokenKind::Unparsed);
        unparsed.map(|it| (format!("line {}", line.number), text_of(sources, it.span)))
    });
    let unnumbered = program.diagnostics.iter().filter(|it| it.line.is_none());
    let rows = unnumbered.filter_map(|diagnostic| {
        let span = diagnostic.span()?;
        let text = &sources[span.file].text;
        let (before, rest) = text.split_at_checked(span.start as usize)?;
        let place = format!("row {}", before.matches('\n').count() + 1);
        Some((place, rest.lines().next()?))
    });
    let doubt = |(place, text): (String, &str)| {
        let unquoted = text.split('"').step_by(2);
        let (old, new) = unquoted
            .flat_map(|part| part.split(|it: char| !it.is_ascii_digit()))
            .filter_map(|digits| numbers.get_key_value(&digits.parse::<u32>().ok()?))
            .find(|(old, new)| old != new)?;
        Some(format!(
            "{place} is not valid {}, and its {old} may mean the line that becomes {new}",
            program.dialect.name
        ))
    };
    statements.chain(rows).filter_map(doubt).collect()
}

/// Longer numbers can take a line past its dialect's limit, and 0 can mean "no line".
fn verify(
    program: &Program,
    sources: &Sources,
    file: FileId,
    edits: &[Edit],
) -> Result<(), Refusal> {
    let before = Reread::new(sources, file, program.dialect, &[]);
    let after = Reread::new(sources, file, program.dialect, edits);
    let mut new_lines = after.program.lines.iter();
    for old in &before.program.lines {
        let is_new = |code| before.findings(old).all(|known| known.code != code);
        let reason = match new_lines.next() {
            Some(new) if before.reads_alike(old, &after, new) => after
                .findings(new)
                .find(|it| it.is_error() && is_new(it.code))
                .map(|it| it.message.as_str()),
            _ => Some("it would mean something else"),
        };
        if let Some(reason) = reason {
            return Err(Refusal {
                message: format!("the new numbers would break line {}: {reason}", old.number),
                help: "change that line first, or choose another --start or --step".into(),
            });
        }
    }
    Ok(())
}

/// Doubts about the statements that start the main program at a line, as `CHAIN "MAIN", 100` does.
pub fn entries_by_chain(analysis: &Analysis) -> Vec<String> {
    let main = analysis.files.first().and_then(|it| it.1.file_name());
    let main = program_name(&main.unwrap_or_default().to_string_lossy());
    let mut doubts = Vec::new();
    for program in analysis.units.iter().map(|unit| &unit.syntax) {
        let names = program.chained.iter();
        for (_, name) in names.filter(|(written, _)| program_name(written) == main) {
            let enters = program.lines.iter().find(|line| {
                line.tokens.windows(3).any(|near| {
                    near[0].span == *name
                        && near[1].kind == TokenKind::Symbol(",")
                        && !matches!(
                            near[2].kind,
                            TokenKind::Symbol(",") | TokenKind::Keyword("R")
                        )
                })
            });
            doubts.extend(enters.map(|line| {
                format!(
                    "line {} of {} chains to a line of this program, by its old number",
                    line.number, analysis.sources[name.file].name
                )
            }));
        }
    }
    doubts
}
