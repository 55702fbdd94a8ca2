//! Every form in which a listing survives gives the same program as a clean file.

use tenprint_tests::Project;

const CLEAN: &str = "10 LET A=2^3\n20 PRINT \"A IS\";A\n30 END\n";

#[track_caller]
fn reads_as_clean(form: impl AsRef<[u8]>) {
    let ran = Project::with_main(form).tenprint("run --dialect minimal main.bas");
    assert_eq!(ran.stderr, "");
    ran.expect_status(0).expect_stdout("A IS 8 \n");
}

fn with_ends(end: &str) -> String {
    CLEAN.replace('\n', end)
}

fn with_parity(text: &str, is_set: fn(u8) -> bool) -> Vec<u8> {
    let punch = |byte| byte | u8::from(is_set(byte)) << 7;
    text.bytes().map(punch).collect()
}

#[test]
fn line_ends() {
    for end in ["\n", "\r\n", "\r", "\r\r\n", "\n\r", "\n\n", "\r\n\r\n"] {
        reads_as_clean(with_ends(end));
    }
    reads_as_clean(CLEAN.trim_end());
}

#[test]
fn continued_line() {
    reads_as_clean(with_ends("\r\n").replace("PRINT ", "PRINT\n\r"));
}

#[test]
fn unicode() {
    for mark in ["", "\u{feff}"] {
        let text = format!("{mark}{}", with_ends("\r\n").replace('^', "↑"));
        reads_as_clean(&text);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            reads_as_clean(text.encode_utf16().flat_map(order).collect::<Vec<_>>());
        }
    }
}

#[test]
fn cpm_leftovers() {
    reads_as_clean([CLEAN.as_bytes(), b"\x1a40 OLD TEXT\r\n\xe5\xe5\0\x01"].concat());
}

#[test]
fn paper_tape() {
    let tape = with_ends("\r\x13\x7f\n\0\0");
    let parities: [fn(u8) -> bool; 4] = [
        |_| false,
        |_| true,
        |byte| byte.count_ones() % 2 == 1,
        |byte| byte.count_ones() % 2 == 0,
    ];
    for parity in parities {
        for leader in [[0x00; 40], [0xFF; 40], [0x80; 40]] {
            reads_as_clean([&leader, &with_parity(&tape, parity)[..], &leader].concat());
        }
    }
}

#[test]
fn microworld_dump() {
    let text = with_ends("\r");
    let parts = [
        &[0xFF; 32],
        &b"\x02\r"[..],
        text.as_bytes(),
        b"\x03",
        &[0; 80],
        b"NOISE",
    ];
    reads_as_clean(parts.concat());
}

#[test]
fn rows_that_are_not_program() {
    reads_as_clean(format!("\nNEW \"STLINE\"\n{CLEAN}KEY\n\n"));
    reads_as_clean(format!("#!/usr/bin/env -S tenprint run\n{CLEAN}"));
}

#[test]
fn blanks() {
    reads_as_clean(CLEAN.replace(' ', "\u{a0}"));
    reads_as_clean(CLEAN.replace("0 ", "0\t"));
    reads_as_clean(CLEAN.replace("\n2", "\n\u{c}\u{200b}2"));
    let latin1 = CLEAN
        .bytes()
        .map(|byte| if byte == b' ' { 0xA0 } else { byte });
    reads_as_clean(latin1.collect::<Vec<_>>());
}

#[test]
fn rows_keep_their_numbers() {
    let project = Project::with_main("#!tenprint\r\n\r\n10 PRINT\n\r1\r\n20 GOTO 99\r\n30 END");
    let checked = project.tenprint("check --dialect minimal --format short main.bas");
    assert!(checked.stdout.starts_with("main.bas:5:"), "{checked:?}");
    project
        .tenprint("check --dialect minimal main.bas")
        .expect_in_stderr(" 5 │ 20 GOTO 99\n");
}

fn printing(text: &[u8]) -> Project {
    Project::with_main([b"10 PRINT \"", text, b"\"\r\n"].concat())
}

#[test]
fn strings_are_kept() {
    let text = "↑Ü\x07";
    let ran = printing(text.as_bytes()).tenprint("run main.bas");
    ran.expect_stdout(&format!("{text}\n"));
    let tab = Project::with_main("10 PRINT ASC(\"\t\")\n");
    tab.tenprint("run main.bas").expect_stdout(" 9 \n");
}

#[test]
fn code_pages_are_told_apart() {
    let samples: [(&[u8], &str, &str); 7] = [
        (b"caf\xe9", "café", "windows-1252"),
        (b"GR\xdc\xdfE", "GRÜßE", "windows-1252"),
        (b"DON\x92T PAY \xa35", "DON’T PAY £5", "windows-1252"),
        (b"20\xb0", "20°", "windows-1252"),
        (b"caf\x82", "café", "cp437"),
        (b"GR\x9aN", "GRÜN", "cp437"),
        (b"\xc9\xcd\xcd\xbb", "╔══╗", "cp437"),
    ];
    for (bytes, text, page) in samples {
        let ran = printing(bytes).tenprint("run main.bas");
        ran.expect_stdout(&format!("{text}\n"))
            .expect_in_stderr(page);
    }
}

#[test]
fn a_named_code_page_draws_no_warning() {
    let ran = printing(b"\xed\xe9\xf2").tenprint("run --encoding koi8-r main.bas");
    assert_eq!((&*ran.stdout, &*ran.stderr), ("МИР\n", ""));
}

#[test]
fn a_named_code_page_holds_for_included_files() {
    let project = Project::with_main("10 REM $INCLUDE \"part.bas\"\n");
    project.write("part.bas", b"20 PRINT \"\xed\xe9\xf2\"\n");
    let ran = project.tenprint("run --encoding koi8-r main.bas");
    assert_eq!((&*ran.stdout, &*ran.stderr), ("МИР\n", ""));
}

#[test]
fn listing_says_that_it_guessed_the_code_page() {
    let listed = printing(b"\xc9\xcd\xbb").tenprint("list main.bas");
    listed
        .expect_status(0)
        .expect_in_stderr("read as cp437; name its code page with --encoding");
}

#[track_caller]
fn is_refused(bytes: impl AsRef<[u8]>, code: &str) {
    let built = Project::with_main(bytes).tenprint("build main.bas");
    let built = built.expect_status(1).expect_in_stderr(code);
    assert_eq!(built.stderr.matches("error[").count(), 1);
    built.expect_in_stderr("main.bas");
}

#[test]
fn tokenised_files() {
    let saved = b"\xff\x34\x12\x0a\x00\x91 \"\x82\";\x13\0\0\0";
    Project::with_main(saved)
        .tenprint("run main.bas")
        .expect_stdout("é 2 \n");
    is_refused(&saved[..9], "cut short");
    is_refused(b"\xfe\x9c\x21\x47\xd0\x08", "protected");
}

#[test]
fn empty_files() {
    for bytes in [
        &b""[..],
        b" \r\n\n",
        b"\xef\xbb\xbf",
        b"\xff\xfe",
        b"\x1a\x1a",
    ] {
        is_refused(bytes, "E001");
    }
}

#[test]
fn binary_files() {
    let executable = std::fs::read("/bin/sh").unwrap();
    let png = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR";
    let commodore = b"\x01\x08\x0c\x08\x0a\0\x99 \"HI\"\0\0\0";
    for bytes in [
        &executable,
        &png[..],
        commodore,
        &[0; 512],
        b"\xff\x01\x02\x03",
    ] {
        is_refused(bytes, "E002");
    }
}

#[test]
fn oversized_files() {
    is_refused("10 REM\n".repeat(3 << 20), "E003");
    let endless = Project::default().tenprint("check /dev/zero");
    endless.expect_status(1).expect_in_stderr("E003");
}
