//! A brief search for programs that the optimiser changes: one batch in each dialect.

use std::process::Command;

#[test]
fn optimising_changes_nothing_in_random_programs() {
    let output = Command::new(env!("CARGO_BIN_EXE_tenprint-benches"))
        .args(["differences", "--programs", "225", "--save"])
        .arg(env!("CARGO_TARGET_TMPDIR"))
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{report}{errors}");
    assert!(report.contains("225 programs compared"), "{report}");
}
