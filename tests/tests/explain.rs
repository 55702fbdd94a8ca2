//! The examples of `tenprint explain`: each wrong one draws its code, and each right one nothing.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use tenprint::catalogue::{self, Entry};
use tenprint_tests::{Project, has_target};

fn expand(example: &str) -> Vec<u8> {
    if let Some((before, rest)) = example.split_once('{') {
        let (inner, after) = rest.split_once('}').unwrap();
        let (text, count) = inner.rsplit_once('*').unwrap();
        return [
            expand(before),
            expand(text).repeat(count.parse().unwrap()),
            expand(after),
        ]
        .concat();
    }
    match example.split_once("\\x") {
        Some((before, rest)) => {
            let byte = u8::from_str_radix(&rest[..2], 16).unwrap();
            [before.into(), vec![byte], expand(&rest[2..])].concat()
        }
        None => example.into(),
    }
}

fn report(entry: &Entry, example: &str) -> String {
    let arguments = format!("{} --format short main.bas", entry.arguments);
    let outcome = Project::with_main(expand(example)).tenprint(&arguments);
    outcome.stdout + &outcome.stderr
}

#[test]
fn examples_draw_their_codes_and_their_corrections_do_not() {
    let mut failures = Vec::new();
    for entry in catalogue::entries() {
        if entry.arguments.contains("--target") && !has_target("riscv64-virt") {
            continue;
        }
        let (wrong, right) = (report(&entry, entry.wrong), report(&entry, entry.right));
        if !wrong.contains(&format!("[{}]", entry.id)) {
            failures.push(format!("{}, wrong example: {wrong}", entry.id));
        }
        if !right.is_empty() {
            failures.push(format!("{}, right example: {right}", entry.id));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// The id and name of each code that the compiler's sources declare.
fn declared(folder: &Path, codes: &mut BTreeSet<(String, String)>) {
    for path in fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if path.is_dir() {
            declared(&path, codes);
        } else if path.extension().is_some_and(|it| it == "rs") {
            for declaration in fs::read_to_string(&path)
                .unwrap()
                .split(": Code = Code {")
                .skip(1)
            {
                let quoted: Vec<&str> = declaration.splitn(5, '"').collect();
                if quoted[0].trim() == "id:" {
                    codes.insert((quoted[1].into(), quoted[3].into()));
                }
            }
        }
    }
}

#[test]
fn every_code_is_explained() {
    let lints = tenprint::diagnostic::lints::ALL.iter();
    let mut codes = lints
        .map(|code| (code.id.into(), code.name.into()))
        .collect();
    declared(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("../compiler/src"),
        &mut codes,
    );
    let explained = catalogue::entries().map(|entry| (entry.id.into(), entry.name.into()));
    let explained: BTreeSet<(String, String)> = explained.collect();
    let differing: Vec<_> = codes.symmetric_difference(&explained).collect();
    assert!(differing.is_empty(), "{differing:?}");
}

#[test]
fn a_code_is_found_by_id_or_name() {
    let project = Project::with_main("");
    let by_id = project.tenprint("explain w420").expect_status(0).stdout;
    assert!(by_id.starts_with("W420 subscript-range\n") && by_id.contains("    10 DIM A(11)\n"));
    project
        .tenprint("explain subscript-range")
        .expect_stdout(&by_id);
    project
        .tenprint("explain W999")
        .expect_status(2)
        .expect_in_stderr("there is no code W999");
}
