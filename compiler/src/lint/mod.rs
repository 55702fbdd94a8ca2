//! What would go wrong at run time, found without running.
//!
//! Lints read the syntax tree and the unoptimised IR. All their findings are warnings, since a
//! faulty line may never run.

mod arrays;
mod assignments;
pub mod codes;
mod data;
mod files;
mod levels;
mod loops;
mod names;
mod paths;
mod porting;
mod reachability;
mod rehearsal;
mod subject;
mod subroutines;
mod values;

pub use levels::Levels;

use crate::diagnostic::Diagnostic;
use crate::dialects::Dialect;
use crate::ir;
use crate::source::Sources;
use crate::syntax::{self, Hint};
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

/// The findings in one program, in the order of the text.
pub fn check(
    syntax: &syntax::Program,
    program: &ir::Program,
    sources: &Sources,
    options: &Options,
) -> Vec<Diagnostic> {
    let subject = Subject::new(syntax, program, sources, &options.levels);
    let mut findings = Vec::new();
    LINTS.iter().for_each(|lint| lint(&subject, &mut findings));
    if let Some(dialect) = options.port_to {
        porting::check(&subject, dialect, &mut findings);
    }
    findings.extend(syntax.hints.iter().filter_map(|(_, hint)| match hint {
        Hint::Finding(finding) => Some((**finding).clone()),
        _ => None,
    }));
    findings.sort_by_key(|finding| (finding.span(), finding.code.id));
    findings.dedup_by_key(|finding| (finding.span(), finding.code.id));
    findings
}

/// Drops the warnings, of any stage, that a flag or a remark of the program allows.
pub fn drop_allowed(
    diagnostics: &mut Vec<Diagnostic>,
    syntax: &syntax::Program,
    sources: &Sources,
    levels: &Levels,
) {
    let remarks = levels::Remarks::of(syntax, sources);
    diagnostics.retain(|it| it.is_error() || !(levels.allows(it.code) || remarks.allow(it)));
}
