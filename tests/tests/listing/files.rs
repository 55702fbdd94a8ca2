//! Writing loses nothing.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use tenprint_tests::Project;

/// `10 PRINT"A"` as BASIC-80 saves it.
const TOKENISED: &[u8] = b"\xFF\x0A\x60\x0A\x00\x91\"A\"\x00\x00\x00";

#[track_caller]
fn in_place(command: &str, before: &[u8], after: &[u8]) {
    let project = Project::with_main(before);
    let outcome = project.tenprint(&format!("{command} --in-place main.bas"));
    outcome.expect_status(0).expect_stdout("");
    let shown = |bytes: &[u8]| bytes.escape_ascii().to_string();
    assert_eq!(shown(&project.read("main.bas")), shown(after));
}

#[test]
fn every_other_byte_stays() {
    in_place(
        "renumber",
        "\u{feff}REM DIALECT NEVADA\r\n\r\n1\tA=2↑2:GOTO\u{a0}1\x1Aleft over".as_bytes(),
        "\u{feff}REM DIALECT NEVADA\r\n\r\n10\tA=2↑2:GOTO\u{a0}10\x1Aleft over".as_bytes(),
    );
    in_place(
        "list",
        b"#!/usr/bin/env tenprint\n1 ?\"\xC9\xCD\xBB\":GOTO1\n",
        b"#!/usr/bin/env tenprint\n1 PRINT \"\xC9\xCD\xBB\": GOTO 1\n",
    );
}

#[test]
fn printing_keeps_the_headings_and_leaves_the_file() {
    let source = "#!/usr/bin/env tenprint\nREM DIALECT ALTAIR\n1 END\n";
    let project = Project::with_main(source);
    let printed = project.tenprint("renumber main.bas");
    printed.expect_stdout(&source.replace("1 END", "10 END"));
    assert_eq!(project.read("main.bas"), source.as_bytes());
}

#[test]
fn links_and_permissions_stay() {
    let project = Project::with_main("1 END\n");
    let file = project.path("main.bas");
    fs::set_permissions(&file, Permissions::from_mode(0o775)).unwrap();
    symlink("main.bas", project.path("link.bas")).unwrap();
    project.tenprint("renumber -i link.bas").expect_status(0);
    assert_eq!(project.read("main.bas"), b"10 END\n");
    assert!(project.path("link.bas").is_symlink());
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o775);

    fs::set_permissions(&file, Permissions::from_mode(0o444)).unwrap();
    project.tenprint("list -i main.bas").expect_status(2);
}

#[test]
fn a_tokenised_file_becomes_text_elsewhere() {
    let project = Project::with_main(TOKENISED);
    let refused = project.tenprint("list -i main.bas");
    refused.expect_status(2).expect_in_stderr("-o");
    project
        .tenprint("list main.bas -o main.bas")
        .expect_status(2);
    assert_eq!(project.read("main.bas"), TOKENISED);
    project
        .tenprint("list main.bas -o text.bas")
        .expect_status(0);
    assert_eq!(project.read("text.bas"), b"10 PRINT \"A\"\n");
}

#[test]
fn a_refusal_leaves_the_file() {
    let project = Project::with_main("1 E=ERL\n");
    project.tenprint("renumber -i main.bas").expect_status(1);
    assert_eq!(project.read("main.bas"), b"1 E=ERL\n");
}
