//! Every case in tests/cases.

use libtest_mimic::{Arguments, Trial};
use tenprint_tests::case::{self, Case};

fn main() {
    let trial = |case: Case| Trial::test(case.name.clone(), move || Ok(case.judge()?));
    let trials = case::all().into_iter().map(trial).collect();
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
