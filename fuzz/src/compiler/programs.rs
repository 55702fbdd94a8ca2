//! Programs, in every dialect. An input is a byte for the dialect, one for options, and the text.

use std::path::Path;

use tenprint::diagnostic::Diagnostic;
use tenprint::driver::{self, Analysis, Building, Emit, Reading};
use tenprint::listing::{self, Plan};
use tenprint::source::Sources;
use tenprint::target::Target as Machine;
use tenprint::{decode, dialects, include, ir, lint, lower};

use crate::{Choices, Target, samples};

/// It does not exist, so that a program finds no neighbours to include or chain to.
const PATH: &str = "/nonexistent/main.bas";

/// The lexer, the parsers and lowering.
pub const PARSERS: Target = Target {
    name: "parsers",
    run: |input| {
        let mut choices = Choices(input);
        let (dialect, options) = (*choices.among(dialects::ALL), choices.byte());
        let mut sources = Sources::new();
        let (file, _) = decode::add_file(&mut sources, PATH.into(), choices.rest(), None);
        let program = include::parse(&mut sources, file, dialect, None);
        let options = lower::Options {
            double: options & 1 == 1,
            defer_errors: true,
            ..Default::default()
        };
        let (lowered, diagnostics) = lower::lower(&program, &options);
        if !diagnostics.iter().any(Diagnostic::is_error) {
            ir::verify(&lowered).expect("sound IR");
        }
        for label in diagnostics.iter().flat_map(|it| &it.labels) {
            assert!(
                sources[label.span.file]
                    .text
                    .get(label.span.range())
                    .is_some(),
                "{label:?}"
            );
        }
    },
    // Short programs run faster, and so find more.
    seeds: || seeds(3),
    quick_rounds: 5000,
};

/// The whole analysis, and then the lints or the listing tools.
pub const TOOLS: Target = Target {
    name: "tools",
    run: |input| {
        let (mut analysis, options) = analyse(input, |options| options & 12 != 0);
        if options & 2 == 0 {
            let port_to = dialects::ALL.get(usize::from(options >> 4)).copied();
            analysis.lint(&lint::Options {
                port_to,
                ..Default::default()
            });
        } else if let Some(unit) = analysis.units.first() {
            let sources = &analysis.sources;
            let plan = Plan {
                lines: 0..=u32::MAX,
                start: options.into(),
                step: 3,
            };
            let renumbered = listing::renumber(&unit.syntax, sources, unit.file, &plan);
            let tidied = listing::tidy(sources, unit.file, analysis.dialect);
            for changes in [tidied, renumbered.unwrap_or_default()] {
                listing::apply(&changes.edits, &sources[unit.file].text);
            }
            listing::xref(&unit.syntax, sources);
        }
        // Drawing them is slow, and many add nothing to a few.
        analysis.diagnostics.truncate(3);
        super::show(&analysis.sources, &analysis.diagnostics);
    },
    seeds: || seeds(12),
    quick_rounds: 1000,
};

/// The optimiser and code generation, which must take all that the front end lets through.
pub const BACK_END: Target = Target {
    name: "back-end",
    run: |input| {
        let (mut analysis, options) = analyse(input, |_| true);
        if analysis.has_errors() {
            return;
        }
        let name = [
            "x86_64-linux",
            "aarch64-linux",
            "riscv64-virt",
            "cortex-m4-mps2",
            "riscv32-virt",
        ][usize::from(options >> 4).saturating_sub(11)];
        let building = Building {
            emit: Emit::Obj,
            unoptimised: options & 6 == 6,
            ..Building::for_target(Machine::find(Path::new(name)).expect("a built-in target"))
        };
        let object = driver::build(&mut analysis, &building).expect("no internal error");
        assert!(object.is_some_and(|it| it.starts_with(b"\x7FELF")));
    },
    seeds: || seeds(12),
    quick_rounds: 200,
};

/// Also gives the byte of options, whose lowest bit is `--numbers double`.
fn analyse(input: &[u8], defers_errors: fn(u8) -> bool) -> (Analysis, u8) {
    let mut choices = Choices(input);
    let (dialect, options) = (*choices.among(dialects::ALL), choices.byte());
    let reading = Reading {
        dialect: Some(dialect),
        double: options & 1 == 1,
        defer_errors: defers_errors(options),
        ..Reading::default()
    };
    let analysis = driver::analyse_bytes(Path::new(PATH), choices.rest(), &reading);
    (analysis.expect("nothing else is read"), options)
}

fn seeds(most_lines: usize) -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for (dialect, choice) in dialects::ALL.iter().zip(0..) {
        for program in samples::cases(dialect.name, "bas") {
            let lines: Vec<_> = program.split_inclusive(|&byte| byte == b'\n').collect();
            for part in lines.chunks(most_lines) {
                let options = (seeds.len() * 37) as u8;
                seeds.push([&[choice, options], &part.concat()[..]].concat());
            }
        }
    }
    seeds
}
