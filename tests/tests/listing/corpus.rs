//! Every case that runs is the same program after `list` and after `renumber`.
//!
//! Equal IR proves it. Where the IR holds line numbers, both programs are run.

use std::fs;
use std::path::Path;

use tenprint::driver::{self, Analysis, Reading};
use tenprint::listing::{self, Plan};
use tenprint_tests::{Project, case, repository, run};

fn analyse(dialect: &str, text: &str) -> Analysis {
    let reading = Reading {
        dialect: driver::find_dialect(dialect).ok(),
        defer_errors: true,
        ..Reading::default()
    };
    driver::analyse_bytes(Path::new("main.bas"), text.as_bytes(), &reading).unwrap()
}

/// The IR without its column of line numbers, or the listing that error messages quote.
fn code(analysis: &Analysis) -> Vec<String> {
    let dump = analysis.units[0].ir.to_string();
    let bare = |row: &str| {
        row.trim_start()
            .trim_start_matches(char::is_numeric)
            .to_string()
    };
    let rows = dump
        .lines()
        .filter(|row| !row.contains("microworld_listing"));
    rows.map(bare).collect()
}

fn output(dialect: &str, text: &str, input: &[u8]) -> (i32, String) {
    let project = Project::with_main(text);
    let mut program = project.build(&format!("--dialect {dialect} --defer-errors -O0"));
    let outcome = run(&mut program, input);
    (outcome.status, outcome.stdout)
}

/// Whether the texts differ only in numbers that are the old and the new one of a line.
fn agree(before: &str, after: &str, lines: &[(String, String)]) -> bool {
    let pieces = |text: &str| -> Vec<String> {
        let runs = text
            .as_bytes()
            .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        runs.map(|run| String::from_utf8_lossy(run).trim().into())
            .collect()
    };
    let (before, after) = (pieces(before), pieces(after));
    let mut pairs = before.iter().cloned().zip(after.iter().cloned());
    before.len() == after.len() && pairs.all(|pair| pair.0 == pair.1 || lines.contains(&pair))
}

#[test]
fn tidied_and_renumbered_cases_are_the_same_programs() {
    let plan = Plan {
        lines: 0..=u32::MAX,
        start: 3,
        step: 2,
    };
    let (mut compared, mut faults) = (0, Vec::new());
    for case in case::all()
        .iter()
        .filter(|it| it.has("out") && !it.has("flags"))
    {
        let path = repository().join(format!("tests/cases/{}.bas", case.name));
        let (dialect, bytes) = (case.dialect(), fs::read(&path).unwrap());
        let text = String::from_utf8_lossy(&bytes);
        let before = analyse(dialect, &text);
        let (unit, sources) = (&before.units[0], &before.sources);

        let tidied = listing::tidy(sources, unit.file, before.dialect);
        assert_eq!(tidied.warnings, [""; 0], "{}", case.name);
        let tidy = analyse(
            dialect,
            &listing::apply(&tidied.edits, &sources[unit.file].text),
        );
        let (unit, sources) = (&tidy.units[0], &tidy.sources);
        let renumbered = listing::renumber(&unit.syntax, sources, unit.file, &plan);
        let edits = renumbered
            .ok()
            .filter(|it| it.doubts.is_empty())
            .map(|it| it.edits);
        compared += usize::from(edits.is_some());
        let changed = listing::apply(&edits.unwrap_or_default(), &sources[unit.file].text);
        let after = analyse(dialect, &changed);
        if code(&before) == code(&after) {
            continue;
        }

        let [old, new] = [&before, &after].map(|analysis| {
            let lines = analysis.units[0].syntax.lines.iter();
            lines.map(|line| line.number.to_string())
        });
        let lines: Vec<_> = old.zip(new).collect();
        let input = fs::read(path.with_extension("in")).unwrap_or_default();
        let (old, new) = (
            output(dialect, &text, &input),
            output(dialect, &changed, &input),
        );
        if old.0 != new.0 || !agree(&old.1, &new.1, &lines) {
            faults.push(format!("{}:\n{changed}\n{}", case.name, new.1));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(compared > 300, "only {compared} cases were renumbered");
}
