//! What would go wrong at run time, found without running.
//!
//! Lints read the syntax tree and the unoptimised IR. All their findings are warnings, since a
//! faulty line may never run.

mod arrays;
mod assignments;
mod data;
mod files;
mod levels;
mod loops;
mod names;
mod paths;
mod porting;
mod reachability;
mod rehearsal;
mod repair;
mod signs;
mod subject;
mod subroutines;
mod values;

pub use levels::Levels;

use std::collections::HashSet;

use crate::diagnostic::{Diagnostic, lints as codes};
use crate::dialects::Dialect;
use crate::include;
use crate::lower;
use crate::parser;
use crate::source::{Sources, Span};
use crate::syntax::Hint;
use subject::Subject;

#[derive(Clone, Default)]
pub struct Options {
    pub levels: Levels,
    /// Also report what would fail, or mean something else, in this dialect.
    pub port_to: Option<&'static Dialect>,
}

/// Every lint, the more exact first: of two findings with one code and place, the first is kept.
const LINTS: &[fn(&Subject, &mut Vec<Diagnostic>)] = &[
    rehearsal::check,
    reachability::check,
    subroutines::check,
    loops::check,
    assignments::check,
    names::check,
    arrays::check,
    values::check,
    data::check,
    files::check,
];

/// How often a program is analysed again after its certain faults are taken out.
const MOST_REPAIRS: usize = 8;

/// The findings in one program, in the order of the text.
pub fn check(
    syntax: &parser::Program,
    lowering: &lower::Options,
    sources: &Sources,
    options: &Options,
) -> Vec<Diagnostic> {
    let mut program = lower::lower_past_errors(syntax, lowering);
    repair::drop_set_checks(&mut program);
    let (mut findings, mut repaired) = (Vec::new(), HashSet::new());
    for round in 0..=MOST_REPAIRS {
        let subject = Subject::new(syntax, &program, sources, &options.levels);
        let mut found = Vec::new();
        LINTS.iter().for_each(|lint| lint(&subject, &mut found));
        if let Some(dialect) = options.port_to {
            porting::check(&subject, dialect, &mut findings);
        }
        let faults = found.iter().filter(|it| repair::stops_analysis(it));
        let known = repaired.len();
        repaired.extend(faults.filter_map(Diagnostic::span));
        let is_last = repaired.len() == known || round == MOST_REPAIRS;
        findings.extend(
            found
                .into_iter()
                .filter(|it| is_last || repair::stops_analysis(it)),
        );
        if is_last {
            break;
        }
        repair::repair(&mut program, &repaired);
    }
    findings.extend(syntax.hints.iter().filter_map(|(_, hint)| match hint {
        Hint::Finding(finding) => Some((**finding).clone()),
        _ => None,
    }));
    findings.retain(|finding| !is_spare_result(finding, sources));
    findings.sort_by_key(|finding| (finding.span(), finding.code.id));
    findings.dedup_by_key(|finding| (finding.span(), finding.code.id));
    findings.dedup_by(|a, b| a.line == b.line && a.message == b.message);
    findings
}

/// Whether a warning only says that the program has no use for one of a module's results.
fn is_spare_result(warning: &Diagnostic, sources: &Sources) -> bool {
    let is_in_module = |span: Span| include::is_module(&sources[span.file]);
    warning.code == &codes::NEVER_READ && warning.span().is_some_and(is_in_module)
}

/// Drops the warnings, of any stage, that a flag or a remark of the program allows.
pub fn drop_allowed(
    diagnostics: &mut Vec<Diagnostic>,
    syntax: &parser::Program,
    sources: &Sources,
    levels: &Levels,
) {
    let remarks = levels::Remarks::of(syntax, sources);
    diagnostics.retain(|it| it.is_error() || !(levels.allows(it.code) || remarks.allow(it)));
}
