//! A data file of the wrong kind, or a damaged one, is refused and left as it was.

use std::fs;

use tenprint_tests::{Project, repository, run};

fn sample(dialect: &str, name: &str) -> Vec<u8> {
    fs::read(repository().join(format!(
        "tests/cases/{dialect}/sample-files-are-read.files/{name}"
    )))
    .unwrap()
}

/// Every proper start of a file, the file of a later version, and one with an impossible number.
fn spoilt(file: &[u8], first_number: usize) -> Vec<Vec<u8>> {
    let changed =
        |at: usize, bytes: &[u8]| [&file[..at], bytes, &file[at + bytes.len()..]].concat();
    let mut files: Vec<_> = (1..file.len())
        .map(|length| file[..length].to_vec())
        .collect();
    files.extend([
        changed(8, &[2]),
        changed(first_number, &f64::NAN.to_le_bytes()),
    ]);
    files
}

fn expect_refusals(source: &str, dialect: &str, message: &str, files: Vec<Vec<u8>>) {
    let project = Project::with_main(source);
    let mut program = project.build(&format!("--dialect {dialect}"));
    for file in files {
        project.write("DATA", &file);
        run(&mut program, "")
            .expect_in_stderr(message)
            .expect_in_stderr("\"DATA\"")
            .expect_status(1);
        assert_eq!(project.read("DATA"), file);
    }
}

#[test]
fn nicolet_reads_no_damaged_file() {
    let source = "10 FILE #1:\"DATA\"\n20 READ #1:A\n30 WRITE #1:A\n40 END\n";
    expect_refusals(
        source,
        "nicolet",
        "ER FTP",
        spoilt(&sample("nicolet", "NUMS"), 16),
    );
}

#[test]
fn nicolet_writes_to_no_file_of_another_kind() {
    let others = [
        ("nicolet", "NAMES"),
        ("nicolet", "WORDS.B"),
        ("xds940", "MIXED"),
    ];
    let others = others.map(|(dialect, name)| sample(dialect, name));
    for (statement, last) in [("WRITE", "SCORES"), ("PRINT", "NUMS")] {
        let source = format!("10 FILE #1:\"DATA\"\n20 {statement} #1:1\n30 END\n");
        expect_refusals(
            &source,
            "nicolet",
            "ER FTP 20",
            [&others[..], &[sample("nicolet", last)]].concat(),
        );
    }
}

#[test]
fn mem_reads_only_whole_words() {
    let source = "10 FILE #1:\"DATA\"\n20 PRINT MEM(1,0)\n30 END\n";
    let files = vec![
        sample("nicolet", "WORDS.B")[..11].to_vec(),
        sample("nicolet", "NUMS"),
    ];
    expect_refusals(source, "nicolet", "ER FTP 20", files);
}

#[test]
fn xds_reads_no_damaged_file_and_none_of_another_kind() {
    let mut files = spoilt(&sample("xds940", "MIXED"), 17);
    files.extend([sample("xds940", "TEXT"), sample("nicolet", "NUMS")]);
    expect_refusals(
        "10 OPEN /DATA/, BINARY INPUT\n20 READ FILE A\n",
        "xds940",
        "FILE TYPE WRONG",
        files,
    );
    let files = vec![sample("xds940", "MIXED")];
    expect_refusals(
        "10 OPEN /DATA/, INPUT\n20 INPUT FILE A$\n",
        "xds940",
        "FILE TYPE WRONG 20",
        files,
    );
}
