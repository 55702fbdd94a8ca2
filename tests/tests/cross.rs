//! The cases again, on every other target.

use std::collections::HashSet;
use std::env;

use libtest_mimic::{Arguments, Trial};
use tenprint_tests::case::{self, Case};
use tenprint_tests::has_target;

const TARGETS: [&str; 7] = [
    "aarch64-linux",
    "riscv64-linux",
    "riscv64-virt",
    "aarch64-virt",
    "raspi3b",
    "cortex-m4-mps2",
    "riscv32-virt",
];

fn main() {
    let mut cases: Vec<_> = case::all()
        .into_iter()
        .filter(|case| case.has("out"))
        .collect();
    if env::var_os("TENPRINT_EVERY_CASE").is_none_or(|value| value != "1") {
        // One of each dialect for each combination of what a case does.
        let mut kinds = HashSet::new();
        let kind = |case: &Case| ["in", "err", "disk", "files"].map(|part| case.has(part));
        cases.retain(|case| kinds.insert((case.dialect().to_owned(), kind(case))));
    }

    let mut trials = Vec::new();
    for target in TARGETS {
        let is_ready = has_target(target);
        let can_run = |case: &&Case| !(case::is_board(target) && case.needs_host());
        for case in cases.iter().filter(can_run).cloned() {
            let name = format!("{target}/{}", case.name);
            let trial = Trial::test(name, move || Ok(case.judge_on(target)?));
            trials.push(trial.with_ignored_flag(!is_ready));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
