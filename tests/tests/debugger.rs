//! gdb on programs built with `-g`.

use tenprint_tests::{Project, has_tool, run};

/// What gdb prints for the commands must contain each of `expected`, in order.
#[track_caller]
fn session(source: &str, flags: &str, commands: &[&str], expected: &[&str]) {
    if !has_tool("gdb") {
        return;
    }
    let project = Project::with_main(source);
    project.build(&format!("-g {flags}"));
    let mut gdb = project.command("gdb");
    gdb.args(["-batch", "-nx"]);
    gdb.args(commands.iter().flat_map(|&command| ["-ex", command]));
    let outcome = run(gdb.arg("program"), "").expect_status(0);
    let mut rest = outcome.stdout.as_str();
    for part in expected {
        let Some((_, after)) = rest.split_once(part) else {
            panic!(
                "no {part:?} in its place in:\n{}{}",
                outcome.stdout, outcome.stderr
            );
        };
        rest = after;
    }
}

const LOOP: &str = "\
10 DIM A(3),B(1,2)
20 LET N$=\"HELLO\"
25 REM NOTHING
30 FOR I=1 TO 3
40 LET A(I)=I/4
45 LET B(1,I-1)=I
50 GOSUB 100
60 NEXT I
70 STOP
100 PRINT A(I)
110 RETURN
120 END
";

#[test]
fn breaks_on_a_row_and_steps_through_gosub_and_next() {
    let mut commands = vec!["tbreak main.bas:5", "run", "print I"];
    commands.extend(["step", "step", "step", "next", "next", "next", "print i"]);
    let expected = [
        "5\t40 LET A(I)=I/4\n$1 = 1\n",
        "6\t45 LET B(1,I-1)=I\n7\t50 GOSUB 100\n10\t100 PRINT A(I)\n",
        "11\t110 RETURN\n8\t60 NEXT I\n5\t40 LET A(I)=I/4\n$2 = 2\n",
    ];
    session(LOOP, "--dialect minimal", &commands, &expected);
}

#[test]
fn breaks_on_a_line_number_and_prints_strings_and_arrays() {
    let mut commands = vec!["break program:line70", "run"];
    commands.extend(["print N$", "print A", "print B", "print B(1,2)"]);
    let expected = [
        "9\t70 STOP\n$1 = 'HELLO'\n",
        "$2 = (0, 0.25, 0.5, 0.75)\n$3 = ((0, 1) (0, 2) (0, 3))\n$4 = 3\n",
    ];
    session(LOOP, "--dialect minimal", &commands, &expected);
}

#[test]
fn a_variable_can_be_watched_and_set() {
    let commands = [
        "break 5 if I == 2",
        "run",
        "set var I = 3",
        "watch A(3)",
        "continue",
    ];
    session(LOOP, "--dialect minimal", &commands, &["New value = 0.75"]);
}

#[test]
fn decimal_numbers_are_readable() {
    let source = "10 DIM A(3)\n20 A(1)=1.5:A(2)=-.07:P=19.99:Q=-1200\n30 PRINT\n";
    let commands = [
        "break 3",
        "run",
        "print P",
        "print Q",
        "print A(2)",
        "print A",
    ];
    let expected = ["$1 = 19.99\n$2 = -1200\n$3 = -0.07\n", "1.5, -0.07, 0)"];
    for dialect in ["microworld", "nevada", "nevada12"] {
        session(
            source,
            &format!("--dialect {dialect}"),
            &commands,
            &expected,
        );
    }
}

#[test]
fn a_matrix_is_current_after_mat() {
    let source = "10 DIM A(2,2),B(2,2)\n20 A(1,2)=.1\n30 MAT B=A+A\n40 PRINT\n";
    let commands = ["break 4", "run", "print B(1,2)"];
    session(source, "--dialect nevada", &commands, &["$1 = 0.2\n"]);
}

#[test]
fn names_that_clash_are_told_apart_and_shapes_follow_the_program() {
    let source = "10 N=2:DIM A(N,3),S$(N),D#(2)\n\
                  20 A=.25:A%=7:X#=-2.5:A(1,2)=5:S$(1)=\"HI\":S$(2)=\"THERE\":D#(1)=3\n30 PRINT\n";
    let mut commands = vec!["break 3", "run", "print A", "print A_INTEGER", "print X"];
    commands.extend(["print A_ARRAY(1,2)", "print D", "print S$"]);
    let numbers = "$1 = 0.25\n$2 = 7\n$3 = -2.5\n$4 = 5\n$5 = (0, 3, 0)\n";
    session(
        source,
        "--dialect mbasic",
        &commands,
        &[numbers, r"'\000'", r"'HI\000'", r"'THERE\000'"],
    );
}

#[test]
fn without_the_option_there_is_no_debugging_information() {
    let project = Project::with_main(LOOP);
    let has_lines = |flags| {
        project.build(flags);
        project
            .read("program")
            .windows(11)
            .any(|it| it == b".debug_line")
    };
    assert!(has_lines("--dialect minimal -g"));
    assert!(!has_lines("--dialect minimal"));
}
