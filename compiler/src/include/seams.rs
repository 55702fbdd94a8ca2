//! Joins the parts into one program, which neither runs on into a module nor ends too early.

use std::collections::{BTreeMap, HashSet};

use tenprint_stdlib_bas::Profile;

use super::files::File;
use super::{ADDED_LINES, add_module, directive, text_of};
use crate::dialects::Dialect;
use crate::parser::{self, Program};
use crate::source::{FileId, Sources, Span};
use crate::syntax::{Line, TokenKind};

/// `parts` are the `files`, and then the modules.
pub fn join(
    sources: &mut Sources,
    files: &[File],
    mut parts: Vec<FileId>,
    dialect: &'static Dialect,
    profile: &Profile,
) -> Program {
    let modules = parser::parse(sources, &parts[files.len()..], dialect).lines;
    let own = files.iter().flat_map(|file| &file.lines);
    let lines: BTreeMap<_, _> = own.chain(&modules).map(|it| (it.number, it)).collect();
    let is_module = |line: &Line| parts[files.len()..].contains(&line.span.file);

    let ending = if profile.end_is_last() { "STOP" } else { "END" };
    let mut added = guards(&lines, is_module, ending);
    let mut masks = masks(sources, files);
    let last = lines.keys().next_back().copied().unwrap_or_default();
    let is_early_end = |line: &&Line| line.is_lone("END") && line.number < last;
    let own_last = files[0].lines.last().filter(|_| profile.end_is_last());
    let early_end = own_last.filter(is_early_end);
    if let Some(end) = early_end {
        masks.push(blanked(end.span));
        added.extend([(end.number, "STOP".into()), (last + 1, "END".into())]);
    }
    let rows = added.iter().map(|(line, text)| format!("{line} {text}\n"));
    parts.push(add_module(sources, ADDED_LINES, rows.collect()));

    swap(sources, &mut masks);
    let mut program = parser::parse(sources, &parts, dialect);
    masks.reverse();
    swap(sources, &mut masks);
    // To debuggers, editors and `renumber`, the STOP is still the program's own line.
    if let Some(end) = early_end
        && let Some(stop) = program.lines.iter_mut().find(|it| it.number == end.number)
    {
        (stop.span, stop.tokens) = (end.span, end.tokens.clone());
    }
    program
}

/// Before each module that the program would run on into, a line that goes past it.
fn guards(
    lines: &BTreeMap<u32, &Line>,
    is_module: impl Fn(&Line) -> bool,
    ending: &str,
) -> BTreeMap<u32, String> {
    let tokens = lines.values().flat_map(|line| &line.tokens);
    let targets = tokens.filter_map(|token| match token.kind {
        TokenKind::LineReference(number) => Some(number),
        _ => None,
    });
    let targets: HashSet<u32> = targets.collect();
    let (mut guards, mut is_running) = (BTreeMap::new(), true);
    for (&number, &line) in lines {
        if !is_module(line) {
            is_running = (is_running || targets.contains(&number)) && can_pass(line);
        } else if is_running {
            let next = lines.range(number..).find(|(_, line)| !is_module(line));
            let statement = next.map_or(ending.into(), |(next, _)| format!("GOTO {next}"));
            let free = number.checked_sub(1).filter(|it| !lines.contains_key(it));
            guards.extend(free.map(|free| (free, statement)));
            is_running = false;
        }
    }
    guards
}

/// Whether the line after this one may run next. If in doubt, it may.
fn can_pass(line: &Line) -> bool {
    let has = |keywords: &[&str]| {
        let mut kinds = line.tokens.iter().map(|token| &token.kind);
        kinds.any(|kind| matches!(kind, TokenKind::Keyword(word) if keywords.contains(word)))
    };
    !has(&["END", "STOP", "GO TO", "RETURN"]) || has(&["IF", "ON", "NEXT", "WEND", "READ"])
}

/// Text of the same length that stands in for a span while the program is parsed.
type Mask = (Span, String);

/// The parser is not to see a directive without a line number, nor the small letters of a path.
fn masks(sources: &Sources, files: &[File]) -> Vec<Mask> {
    let remarks = |file: &File| directive::remarks(sources, file.file, &file.lines);
    let mask = |remark: directive::Remark| match remark.unnumbered {
        Some(row) => blanked(row),
        None => (
            remark.span,
            text_of(sources, remark.span).to_ascii_uppercase(),
        ),
    };
    files.iter().flat_map(remarks).map(mask).collect()
}

fn blanked(span: Span) -> Mask {
    (span, " ".repeat(span.range().len()))
}

fn swap(sources: &mut Sources, masks: &mut [Mask]) {
    for (span, text) in masks {
        let covered = text_of(sources, *span).to_string();
        sources[span.file].text.replace_range(span.range(), text);
        *text = covered;
    }
}
