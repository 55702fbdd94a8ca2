//! `--trace` and `--profile`.

use tenprint_tests::{Project, Terminal, run};

const SQUARES: &str = "\
10 FOR I=1 TO 2
20 GOSUB 60
30 NEXT I
40 END
50 REM SQUARE
60 PRINT I*I: IF I<5 THEN RETURN
70 PRINT \"LARGE\": RETURN
";

#[test]
fn a_trace_is_the_same_with_and_without_the_optimiser() {
    for level in ["-O0", "-O2", "-g"] {
        let project = Project::with_main(SQUARES);
        let mut program = project.build(&format!("--trace {level}"));
        let ran = run(&mut program, "").expect_stdout(" 1 \n 4 \n");
        assert_eq!(
            ran.stderr.replace('\n', ""),
            "[10][20][60][30][20][60][30][40]"
        );
    }
}

#[test]
fn a_trace_keeps_its_place_among_the_output() {
    let project = Project::with_main("10 PRINT \"A\"\n20 PRINT \"B\"\n");
    project.build("--trace");
    let mut merged = project.command("sh");
    run(merged.args(["-c", "./program 2>&1"]), "").expect_stdout("[10]\nA\n[20]\nB\n");
}

#[test]
fn a_profile_counts_lines_and_marks_those_never_reached() {
    let expected = "         1  10 FOR I=1 TO 2
         2  20 GOSUB 60
         2  30 NEXT I
         1  40 END
            50 REM SQUARE
         2  60 PRINT I*I: IF I<5 THEN RETURN
     never  70 PRINT \"LARGE\": RETURN
lines never reached: 1 of 6
";
    for level in ["-O0", "-O2"] {
        let ran = Project::with_main(SQUARES).tenprint(&format!("run main.bas --profile {level}"));
        assert_eq!(ran.expect_stdout(" 1 \n 4 \n").stderr, expected);
    }
}

#[test]
fn a_profile_follows_an_error_and_a_break() {
    let project = Project::with_main("10 INPUT N\n20 PRINT SQR(N)\n30 GOTO 10\n");
    let mut program = project.build("--profile");
    let mut terminal = Terminal::spawn(&program);
    terminal.expect("? ").send("\x03");
    terminal.expect("never  20 PRINT");
    assert_eq!(terminal.wait(), 130);
    let failed = run(&mut program, "4\n-1\n").expect_status(1);
    failed.expect_in_stderr("2  20 PRINT SQR(N)\n         1  30 GOTO 10\n");
}

#[test]
fn chained_programs_are_told_apart() {
    let project = Project::with_main("10 X=X+1\n20 IF X>2 THEN 40\n30 CHAIN /BACK/\n40 END\n");
    project.write("back.bas", "10 CHAIN /MAIN/\n");
    project
        .tenprint("run main.bas -d xds940 --trace --profile")
        .expect_in_stderr("[main.bas 30]\n[back.bas 10]\n[main.bas 10]\n")
        .expect_in_stderr("main.bas\n         3  10 X=X+1\n")
        .expect_in_stderr("back.bas\n         2  10 CHAIN /MAIN/\n");
}

#[test]
fn neither_is_linked_unless_asked_for() {
    let project = Project::with_main(SQUARES);
    for (flags, is_there) in [("", false), ("--trace --profile", true)] {
        project.build(flags);
        let executable = project.read("program");
        for text in ["[60]", "never reached"] {
            let mut windows = executable.windows(text.len());
            assert_eq!(windows.any(|it| it == text.as_bytes()), is_there, "{text}");
        }
    }
}
