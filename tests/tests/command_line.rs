//! The command line's contract: statuses, outputs, streams and the choice of dialect.

use std::fs;
use std::os::unix::fs::symlink;

use serde_json::Value;
use tenprint_tests::{Project, Terminal, run};

const HELLO: &str = "10 REM DIALECT MINIMAL\n20 PRINT \"HELLO\"\n30 END\n";
const FIVE_ERRORS: &str = "1 REM DIALECT MINIMAL\n10 PRINT (1\n20 LET =2\n30 GOTO 999\n\
    40 LET A$=1\n50 FROB\n60 END\n";

#[test]
fn building_needs_no_other_tool() {
    let project = Project::with_main(HELLO);
    run(
        project
            .tenprint_command("build main.bas")
            .env_clear()
            .env("PATH", ""),
        "",
    )
    .expect_status(0);
    let ran = run(project.command(project.path("main")).env_clear(), "");
    ran.expect_status(0).expect_stdout("HELLO\n");
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let built = || {
        let project = Project::with_main(HELLO);
        project.build("");
        project.read("program")
    };
    assert!(built() == built());
}

#[test]
fn every_product_can_be_emitted() {
    let project = Project::with_main(HELLO);
    for (form, part) in [("ir", "HELLO"), ("clif", "function"), ("asm", "tp_main")] {
        let built = project.tenprint(&format!("build main.bas --emit {form}"));
        assert!(built.expect_status(0).stdout.contains(part), "{form}");
    }
    project
        .tenprint("build main.bas --emit obj")
        .expect_status(0);
    assert!(project.read("main.o").starts_with(b"\x7fELF"));
    for flags in ["-O0", "-g", "--cpu native", "--numbers double"] {
        run(&mut project.build(flags), "").expect_stdout("HELLO\n");
    }
}

#[test]
fn wrong_calls_have_status_2() {
    let project = Project::with_main(HELLO);
    for (arguments, message) in [
        ("build absent.bas", "cannot read absent.bas: No such file"),
        ("run .", "cannot read .: Is a directory"),
        (
            "build main.bas -o no/such/folder",
            "cannot write no/such/folder: No such file",
        ),
        ("build main.bas -o .", "cannot write .: Is a directory"),
        ("build main.bas -o /dev/full", "No space left"),
        (
            "build main.bas --chain absent.bas",
            "cannot read absent.bas",
        ),
        ("build main.bas --link main.bas", "not an ELF object"),
        ("build main.bas --dialect qbasic", "minimal"),
        ("build main.bas --encoding klingon", "cp437"),
        ("build", "FILE"),
        ("", "Usage"),
    ] {
        project
            .tenprint(arguments)
            .expect_status(2)
            .expect_in_stderr(message);
    }
}

#[test]
fn the_source_is_never_overwritten() {
    let project = Project::with_main(HELLO);
    symlink("main.bas", project.path("soft")).unwrap();
    fs::hard_link(project.path("main.bas"), project.path("hard")).unwrap();
    for output in ["main.bas", "./main.bas", "soft", "hard"] {
        let built = project.tenprint(&format!("build main.bas -o {output}"));
        built.expect_status(2).expect_in_stderr("would overwrite");
    }
    project.tenprint("build hard").expect_status(0);
    assert!(project.path("hard.out").exists());
    assert_eq!(project.read("main.bas"), HELLO.as_bytes());
}

#[test]
fn a_failed_build_reports_every_error_and_keeps_the_old_output() {
    let project = Project::with_main(FIVE_ERRORS);
    let built = project.write("main", "old").tenprint("build main.bas");
    let built = built.expect_status(1).expect_in_stderr("--defer-errors");
    assert_eq!(
        built.stderr.matches("error[").count(),
        5,
        "{}",
        built.stderr
    );
    assert_eq!(project.read("main"), b"old");
}

#[test]
fn a_build_that_is_killed_at_any_moment_leaves_the_old_output_or_the_new() {
    let project = Project::with_main(HELLO);
    project.build("");
    let whole = project.read("program");
    for microseconds in (0..).map(|step: u64| step * step * 20) {
        project.write("main", "old");
        let mut build = project.tenprint_command("build main.bas").spawn().unwrap();
        std::thread::sleep(std::time::Duration::from_micros(microseconds));
        build.kill().unwrap();
        let has_finished = build.wait().unwrap().success();
        let output = project.read("main");
        assert!(output == whole || (output == b"old" && !has_finished));
        if has_finished {
            break;
        }
    }
}

#[test]
fn simultaneous_builds_leave_one_whole_executable() {
    let project = Project::with_main(HELLO);
    let start = |_| project.tenprint_command("build main.bas").spawn().unwrap();
    for mut build in [(); 4].map(start) {
        assert!(build.wait().unwrap().success());
    }
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 2);
    run(&mut project.command(project.path("main")), "").expect_stdout("HELLO\n");
}

#[test]
fn run_passes_on_input_and_status() {
    let project = Project::with_main("10 INPUT A\n20 PRINT SQR(A)\n30 END\n");
    let mut command = project.tenprint_command("run --dialect minimal main.bas");
    run(&mut command, "9\n")
        .expect_status(0)
        .expect_stdout("? 9\n 3 \n");
    run(&mut command, "-9\n").expect_status(1);
    assert_eq!(
        Terminal::spawn(&command).expect("? ").send("\x03").wait(),
        130
    );
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 1);
}

#[test]
fn check_takes_files_and_folders() {
    let project = Project::with_main(HELLO);
    project
        .write("old/deep/BAD.BAS", FIVE_ERRORS)
        .write("old/notes.txt", "?");
    project.tenprint("check main.bas").expect_status(0);
    let checked = project.tenprint("check --format short main.bas old old/deep/BAD.BAS");
    let rows: Vec<_> = checked
        .stdout
        .lines()
        .filter(|row| row.contains(": error[E"))
        .collect();
    assert_eq!((checked.status, rows.len()), (1, 5));
    assert!(rows[0].starts_with("old/deep/BAD.BAS:2:"));

    let checked = project.tenprint("check absent.bas old").expect_status(2);
    checked
        .expect_in_stderr("absent.bas")
        .expect_in_stderr("5 errors");
}

#[test]
fn warnings_fail_only_when_denied() {
    let project = Project::with_main(FIVE_ERRORS.replace("40 LET A$=1\n", ""));
    project
        .tenprint("check --defer-errors main.bas")
        .expect_status(0);
    project
        .tenprint("check --defer-errors --deny-warnings main.bas")
        .expect_status(1);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let (project, name) = (Project::default(), "a\x1b[2J\u{9b}\n.bas");
    project.write(name, "10 PRINT \"\x1b]0;X\x07\u{9b}\u{202e}\" )\x1b\n");
    for format in ["human", "short", "json"] {
        let mut command = project.tenprint_command(&format!("check -d minimal --format {format}"));
        let checked = run(command.args([name, "absent\x1b"]), "").expect_status(2);
        let shown = checked.stdout.clone() + &checked.stderr;
        let is_raw = |c: char| (c.is_control() && c != '\n') || c == '\u{202e}';
        assert!(!shown.contains(is_raw), "{shown:?}");
        if format == "json" {
            let found: Value = serde_json::from_str(&checked.stdout).unwrap();
            assert_eq!(
                (&found[0]["file"], &found[0]["line"]),
                (&name.into(), &10.into())
            );
        }
    }
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let project = Project::with_main(FIVE_ERRORS);
    let is_coloured = |no_color| {
        let mut command = project.tenprint_command("check main.bas");
        let mut terminal = Terminal::spawn(command.env("TERM", "xterm").env("NO_COLOR", no_color));
        assert_eq!(terminal.wait(), 1);
        terminal.screen().contains('\x1b')
    };
    assert!(is_coloured("") && !is_coloured("1"));
    assert!(!project.tenprint("check main.bas").stderr.contains('\x1b'));
}

#[test]
fn a_remark_names_the_dialect_and_the_flag_overrides_it() {
    for remark in [
        "10 REM DIALECT MINIMAL",
        "10 rem dialect: Minimal",
        "REM DIALECT MINIMAL",
    ] {
        let project = Project::with_main(format!("{remark}\n20 A=1:PRINT A\n30 END\n"));
        let ran = project.tenprint("run main.bas").expect_status(1);
        ran.expect_in_stderr("read as minimal; it is valid in")
            .expect_in_stderr("altair");
        project
            .tenprint("run --dialect altair main.bas")
            .expect_stdout(" 1 \n");
    }
}

#[test]
fn the_default_dialect_is_mbasic() {
    let project = Project::with_main("10 REM DIALECT QUIZ, BY ME\n20 PRINT 7 MOD 4\n");
    project.tenprint("run main.bas").expect_stdout(" 3 \n");
    let listed = project.tenprint("dialects").stdout;
    assert!(
        listed
            .lines()
            .any(|row| row.starts_with("mbasic") && row.ends_with("(default)"))
    );
}

#[test]
fn chained_programs_are_found_beside_the_source() {
    let project = Project::default();
    project.write("disk/menu.bas", "10 PRINT \"MENU\"\n20 XEQ \"B:PART2\"\n");
    project.write(
        "disk/Part2.Bas",
        "10 PRINT \"TWO\"\n20 A$=\"LAST\"\n30 XEQ A$\n",
    );
    project.write("disk/part2", "\0an older executable");
    project.write(
        "other/last.bas",
        "10 PRINT \"THREE\"\n20 IF 0 THEN XEQ \"GONE\"\n",
    );
    let ran = project.tenprint("run -d nevada disk/menu.bas --chain other/last.bas");
    ran.expect_stdout("MENU\nTWO\nTHREE\n")
        .expect_in_stderr("W301");
    project
        .tenprint("run -d nevada disk/menu.bas")
        .expect_status(1);
    project
        .tenprint("build -d nevada disk/menu.bas -o disk/Part2.Bas")
        .expect_status(2);
}

#[test]
fn completions_know_the_options() {
    let script = Project::default()
        .tenprint("completions bash")
        .expect_status(0)
        .stdout;
    assert!(script.contains("--defer-errors") && script.contains("minimal"));
}
