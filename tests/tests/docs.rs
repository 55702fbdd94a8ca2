//! Every program and command in README.md and docs/.

use std::path::PathBuf;

use libtest_mimic::{Arguments, Trial};
use tenprint_tests::page;

fn main() {
    let trial =
        |path: PathBuf| Trial::test(path.display().to_string(), move || Ok(page::judge(&path)?));
    let trials = page::all().into_iter().map(trial).collect();
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
