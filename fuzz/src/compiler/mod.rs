//! Targets in the compiler.

pub mod files;
pub mod programs;

use tenprint::diagnostic::{Diagnostic, Format, Reporter};
use tenprint::source::Sources;

/// Shows diagnostics in every format. No control character may reach the terminal.
fn show(sources: &Sources, diagnostics: &[Diagnostic]) {
    for format in [Format::Human, Format::Short, Format::Json] {
        let mut reporter = Reporter::new(format, false);
        let shown = reporter.render(sources, diagnostics) + &reporter.finish();
        let is_raw = |character: char| character.is_control() && character != '\n';
        assert!(!shown.contains(is_raw), "{shown:?}");
    }
}
