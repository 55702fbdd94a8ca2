//! XDS 940 BASIC's errors, its exact spacing, and typed input. Programs are in cases/xds940.

use tenprint_tests::{Outcome, Project, Terminal, run};

const FLAGS: &str = "--dialect xds940 --defer-errors";

/// Statements are separated by `|`, and numbered from 10 by tens.
fn program(statements: &str) -> String {
    (1..)
        .zip(statements.split('|'))
        .map(|(row, text)| format!("{row}0 {text}\n"))
        .collect()
}

fn outcome(statements: &str, typed: &str) -> Outcome {
    run(
        &mut Project::with_main(program(statements)).build(FLAGS),
        typed,
    )
}

#[test]
fn some_errors_let_the_run_go_on() {
    for (statements, typed, message, printed) in [
        (
            "INPUT A|PRINT A",
            "1E+\n2\n",
            "BAD EXPONENT",
            "? 1E+\n? 2\n 2\n",
        ),
        (
            "INPUT A,B|PRINT A+B",
            "1,X,9\n2\n",
            "BAD INPUT CHARACTER",
            "? 1,? X,9\n? 2\n 3\n",
        ),
        (
            "INPUT USING \"##\",A|PRINT A",
            "X\n2\n",
            "BAD INPUT CHARACTER",
            "? X\n? 2\n 2\n",
        ),
        (
            "PRINT NUM(\"3.14$56\")",
            "",
            "BAD STR CHAR",
            " .5789604E+77\n",
        ),
        (
            "INPUT A|PRINT A",
            "-1E99\n",
            "OVERFLOW DURING INPUT",
            "? -1E99\n-.5789604E+77\n",
        ),
        ("PRINT SQR(-9)", "", "SQRT OF NEG NUMBER", " 3\n"),
        (
            "INPUT A|PRINT A",
            "1E-99\n",
            "UNDERFLOW DURING INPUT",
            "? 1E-99\n .8636168E-77\n",
        ),
    ] {
        outcome(statements, typed)
            .expect_in_stderr(&format!("{message} 10\n"))
            .expect_stdout(printed)
            .expect_status(0);
    }
}

fn expect_fatal(cases: &[(&str, &str)]) {
    for (statements, message) in cases {
        let ran = outcome(statements, "").expect_status(1);
        assert_eq!(ran.stderr.lines().next(), Some(*message), "{statements}");
    }
}

#[test]
fn syntax_errors_raise_the_originals_messages() {
    expect_fatal(&[
        ("CHANGE A$ TO B1", "CHANGE STMT ILLEGAL 10"),
        ("LIST", "DIRECT ONLY 10"),
        ("PRINT USING 10, 1", "ERROR IN PICTURE 10"),
        ("X = SGN(1)", "FUNCTION ILLEGAL 10"),
        ("DEF FNA(X) = FNB(X)", "FUNCTION ILLEGAL 10"),
        ("X = * 2", "ILLEGAL 10"),
        (
            "FOR I=1 TO 2|FOR J=1 TO 2|NEXT I|NEXT J",
            "IMPROPER NESTING IN FOR LOOP 30",
        ),
        ("X = 1 +", "INCOMPLETE 10"),
        ("GO TO 100000", "LINE NUMBER TOO BIG 10"),
        (
            "DIM A(2,2), B(2,2)|MAT A = A * B",
            "MATRICES NOT INDEPENDENT 20",
        ),
        ("MAT A = B + 1", "MATRIX STATEMENT ILLEGAL 10"),
        ("A$ = \"A\" & 1", "NUMBER ILLEGAL 10"),
        ("X = (1) 2", "NUMBER ILLEGAL 10"),
        ("X = \"A\"", "STNG BAD 10"),
        ("GO TO 5", "UNDEF LINE NO IN 10"),
        ("FOR A(1) = 1 TO 2", "VARIABLE ILLEGAL 10"),
        ("DEF FNA(A(0)) = 1", "VARIABLE ILLEGAL 10"),
        ("DIM A1(50)", "VARIABLE ILLEGAL 10"),
        ("A$(1,1) = \"A\"", "WRONG NUMBER SUBSCRIPTS 10"),
    ]);
}

#[test]
fn run_time_errors_end_the_program() {
    expect_fatal(&[
        ("DIM A(1E9)", "ARRAY DIM TOO LARGE 10"),
        ("DIM A(2,2)|MAT A = ZER(3,3)", "ARRAY OUT OF BOUNDS 20"),
        (
            "OPEN /A/, OUTPUT|PRINT FILE \"X\"|OPEN /A/, INPUT|INPUT FILE X",
            "BAD INPUT CHARACTER 40",
        ),
        ("CHANGE A$ TO B", "CHANGE STMT ILLEGAL 10"),
        ("PRINT USING \"TEXT\", 1", "ERR IN FORMAT 10"),
        ("F$ = \"#.#!!!\"|PRINT USING F$, 1", "ERROR IN PICTURE 20"),
        ("GOSUB 10", "EXCESSIVE GOSUB NESTING 10"),
        ("WRITE 1", "FILE CLOSED 10"),
        ("OPEN /A/, OUTPUT|WRITE 1", "FILE TYPE WRONG 20"),
        ("OPEN /A/, BINARY OUTPUT|PRINT FILE 1", "FILE TYPE WRONG 20"),
        ("INPUT FILE #1, X", "FILE USE WRONG 10"),
        ("PRINT USING \"$$\", 1", "FORMAT NOT FOR NUMBER 10"),
        (
            "FOR I = 1 TO 1|NEXT I|NEXT I",
            "IMPROPER NESTING IN FOR LOOP 30",
        ),
        (
            "DIM A(2), B(3)|MAT A = CON|MAT B = CON|MAT A = A + B",
            "INCONSISTENT DIMENSIONS 40",
        ),
        ("PRINT LOG(0)", "LOG OF NUMBER <= 0 10"),
        ("PRINT (-8)^.5", "LOG OF NUMBER <= 0 10"),
        (
            "DIM A(3,3)|MAT READ A|MAT A = INV(A)|DATA 1,2,3,4,5,6,7,8,9",
            "MATRIX NEARLY SINGULAR 30",
        ),
        ("A(-.5) = 1", "NEGATIVE SUBSCRIPT 10"),
        ("DIM A(-1)", "NEGATIVE SUBSCRIPT 10"),
        ("READ A$|DATA 1", "NUMB READ FOR STRING 10"),
        (
            "OPEN /A/, BINARY OUTPUT|WRITE 1|OPEN /A/, BINARY INPUT|READ FILE A$",
            "NUMB READ FOR STRING 40",
        ),
        ("PRINT FILE #10, 1", "NUMBER TOO BIG 10"),
        ("DIM A(1E8,1E8)", "OUT OF MEMORY 10"),
        ("PRINT EOF(10)", "RANGE ERROR 10"),
        ("A$ = A$ & \"X\"|GO TO 10", "STRING TOO LONG 10"),
        ("OPEN /NONE/, INPUT", "UNABLE TO OPEN FILE 10"),
        ("DIM A(2), B(2)|B(1) = 1|MAT A = B", "UNDEFINED MATRIX 30"),
        ("MAT A = ZER", "UNDEFINED MATRIX 10"),
        (
            "DIM A(2)|A(0) = 1|CHANGE A TO A$",
            "UNDEFINED SUBSCRIPTED VARIABLE 30",
        ),
        ("A(1) = 1|PRINT A(1,1)", "WRONG NUMBER SUBSCRIPTS 20"),
        ("FOR I = 1 TO 2 STEP 0|NEXT I", "0 STEP SIZE IN FOR LOOP 10"),
    ]);
}

#[test]
fn a_typed_string_has_at_most_300_characters() {
    let ran = outcome("INPUT A$, B$", &format!("{0}\n{0}X\n", "X".repeat(300)));
    assert_eq!(ran.stdout.lines().count(), 2);
    ran.expect_in_stderr("STRING TOO LONG 10\n")
        .expect_status(1);
}

#[test]
fn spacing_is_exact() {
    outcome(
        "PRINT 1, -2; \"A\"; 3 TAB(35) \"B\", 4, 5,|PRINT 6;|PRINT \"&352C&355D&G\"",
        "",
    )
    .expect_stdout(
        " 1             -2    A   3        B           4              5\n 6\n  C\rD\x07\n",
    );
}

#[test]
fn a_terminal_takes_several_fields_on_one_line() {
    let project = Project::with_main(program("INPUT A, B$, C|PRINT B$ A + C|GO TO 10"));
    let mut terminal = Terminal::spawn(&project.build(FLAGS));
    terminal
        .expect("? ")
        .send("1,\"SUM\"\n")
        .expect("? ")
        .send("2\n")
        .expect("SUM 3");
    terminal.expect("? ").send("\x03").expect("(ESC) AT 10");
    assert_eq!(terminal.wait(), 130);
}
