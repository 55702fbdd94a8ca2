//! Nicolet BASIC's errors, its exact spacing, and USER. Programs are in cases/nicolet.

use tenprint_tests::{Outcome, Project, has_tool, run};

const FLAGS: &str = "--dialect nicolet --defer-errors";

/// Numbers the statements, which `|` separates, from 10 by tens. The last ones print OK and end.
fn project(statements: &str) -> Project {
    let statements = statements.split('|').chain(["PRINT \"OK\"", "END"]);
    let lines = (1..)
        .zip(statements)
        .map(|(row, text)| format!("{row}0 {text}\n"));
    Project::with_main(lines.collect::<String>())
}

fn outcome(statements: &str) -> Outcome {
    run(&mut project(statements).build(FLAGS), "")
}

#[test]
fn some_errors_let_the_run_or_the_next_statement_go_on() {
    let files: String = (1..=8).map(|it| format!("FILE #{it}:\"F{it}\"|")).collect();
    for (statements, message, printed) in [
        ("PRINT 1/0;1E-100*1E-100", "ARI 10", " 6.70390E153  0 \n"),
        ("DIM A(", "DIM 10", ""),
        ("DIM A(0),B(20)|PRINT B(20)", "DLZ 10", " 0 \n"),
        ("DIM A(2)|DIM A(3)", "DMN 20", ""),
        ("DIM A(1E6,1E6)", "DMN 10", ""),
        ("PRINT SQR(-4)", "FER 10", " 2 \n"),
        ("PRINT MOD(5,0)", "FER 10", " 5 \n"),
        (
            "FILE #1:\"A\"|PRINT #1:5|PRINT MEM(1,0);MEM(1,1)",
            "MEM 30",
            " 5  0 \n",
        ),
        ("PRINT 1E-200", "NUM 10", " 0 \n"),
        (
            "DIM A(2)|MAT READ A|PRINT A(2)|DATA 1E200,7",
            "NUM 20",
            " 7 \n",
        ),
        (
            "PRINT \"ABCDEFGHIJ\"&\"KLMNOPQ\"",
            "SCC 10",
            "ABCDEFGHIJKLMNO\n",
        ),
        ("PRINT \"ABCDEFGHIJKLMNOPQ\"", "STL 10", "ABCDEFGHIJKLMNO\n"),
        (
            "PRINT \"ABC\";TAB(2);\"D\";TAB(73);\"E\"",
            "TAB 10",
            "ABCDE\n",
        ),
        ("DIM A(1,1,1),B(20)|PRINT B(20)", "TMD 10", " 0 \n"),
        ("FILE #1:\"\"", "FNM 10", ""),
        ("FILE #1:5", "FNM 10", ""),
        ("RANDOMIZE", "RNZ 10", ""),
        (&files, "TMF 80", ""),
        ("GO TO 30 X=Y|PRINT 1", "TRM 10", " 1 \n"),
    ] {
        outcome(statements)
            .expect_in_stderr(&format!("ER {message}\n"))
            .expect_stdout(&format!("{printed}OK\n"))
            .expect_status(0);
    }
}

#[test]
fn a_file_that_cannot_be_opened_ends_only_its_statement() {
    let project = project("FILE #1:\"LOOP\"");
    std::os::unix::fs::symlink("LOOP", project.path("LOOP")).unwrap();
    let ran = run(&mut project.build(FLAGS), "");
    ran.expect_in_stderr("ER UDF 10\n")
        .expect_stdout("OK\n")
        .expect_status(0);
}

fn expect_fatal(cases: &[(&str, &str)]) {
    for (statements, message) in cases {
        let ran = outcome(statements);
        assert!(!ran.stdout.contains("OK"), "{statements} went on");
        ran.expect_in_stderr(&format!("ER {message}\n"))
            .expect_status(1);
    }
}

#[test]
fn syntax_errors_raise_the_originals_codes() {
    expect_fatal(&[
        ("DEF FNA(X)=X|PRINT FNA(\"A\")", "ARG 20"),
        ("PRINT SIN(1,2)", "ARG 10"),
        ("DIM A(2)|LET A=1", "ARN 20"),
        ("LET A=1|LET A(1)=1", "ARN 20"),
        ("LET A=1@2", "CHR 10"),
        ("LET A=1.2.3", "DCP 10"),
        ("DEF FNA=1", "DFS 10"),
        ("LET A=B12", "DIG 10"),
        ("LET A=1$", "DLR 10"),
        ("A=1", "EST 10"),
        ("PRONT 1", "EST 10"),
        ("DEF FNA(X) X", "FEQ 10"),
        ("FILE 1:\"A\"", "FLN 10"),
        ("DEF FNA(A,B,C,D,E,F)=1", "FPA 10"),
        ("FOR I=1 TO \"A\"|NEXT I", "FRM 10"),
        ("FOR I=1 TO 2|FOR J=1 TO 2|NEXT I|NEXT J", "FRN 30"),
        ("FOR I=1|NEXT I", "FRQ 10"),
        ("FOR A$=1 TO 2", "FRV 10"),
        ("GOSUB A", "GSS 10"),
        ("GO TO", "GTS 10"),
        ("IF 1<<2 THEN 10", "IFC 10"),
        ("IF 1<2 GO TO 10", "IFS 10"),
        ("LET 1=A", "LFT 10"),
        ("READ 1", "LFT 10"),
        ("DEF FNA(X)=1|DEF FNA(X)=2", "MDF 20"),
        ("MAT 1", "MST 10"),
        ("DIM A(2),B(2)|MAT A=2*B", "MTS 20"),
        ("DIM A(2,2)|MAT A=TRN(A)", "MTS 20"),
        ("LET A=1+\"A\"", "MXM 10"),
        ("DEF A(X)=1", "NFN 10"),
        ("LET B=A(1,2,3)", "NPD 10"),
        ("LET A=1+-2", "NRL 10"),
        ("ON 1 THEN 10", "ONG 10"),
        ("ON 1 GO TO 20,", "ONS 10"),
        ("PRINT \"A", "QUO 10"),
        ("SCRATCH 1", "SCR 10"),
        ("DEF FNA(X)=FNA(X)|PRINT FNA(1)", "SOV 20"),
        ("STOP NOW", "TRM 10"),
        ("GO TO 5", "UDS 10"),
        ("PRINT FNZ(1)", "UDV 10"),
        ("FILE #1:\"A\"|WRITE #1:1;2", "WRS 20"),
    ]);
}

#[test]
fn run_time_errors_end_the_program() {
    let opening: String = ('A'..='I').map(|it| format!("FOR {it}=1 TO 1|")).collect();
    let closing: String = ('A'..='I').rev().map(|it| format!("|NEXT {it}")).collect();
    expect_fatal(&[
        ("FILE #1:\"A\"|INPUT #1:X", "EOF 20"),
        ("FILE #1:\"A\"|PRINT #1:1|RESET #1|INPUT #1:X,Y", "EOF 40"),
        ("FILE #1024:\"A\"", "FLN 10"),
        ("FILE #1:\"A\"|WRITE #1:MEM(1,0)", "FNS 20"),
        ("NEXT I", "FSO 10"),
        ("FOR I=1 TO 2", "FSO 10"),
        (&format!("{opening}REM{closing}"), "FSO 90"),
        ("FILE #1:\"A\"|WRITE #1:1,\"A\"", "FTP 20"),
        ("FILE #1:\"A\"|WRITE #1:1|PRINT #1:1", "FTP 30"),
        ("FILE #1:\"A\"|PRINT #1:1|PRINT LOC(1)", "FTP 30"),
        ("FILE #1:\"A\"|PRINT #1:1.5|PRINT MEM(1,0)", "FTP 30"),
        ("MAT A=ZER", "MDM 10"),
        ("DIM A(2,3)|MAT A=IDN", "MDM 20"),
        ("DIM A(2,3),B(6)|MAT B=A", "MDM 20"),
        ("MARGIN 73", "MGN 10"),
        ("FILE #1:\"A\"|MARGIN #1:1536", "MGN 20"),
        ("FILE #1:\"A\"|MARGIN #1:16|WRITE #1:\"A\"", "MGN 30"),
        ("FILE #1:\"A\"|WRITE #1:\"A\"|MARGIN #1:3", "MGN 30"),
        ("DIM A(2,2)|MAT A=CON(3,3)", "MSF 20"),
        ("FILE #1:\"A\"|PRINT #1:1|RESET #1|INPUT #1:A$", "MXI 40"),
        ("DIM A(2)|LET A(1,1)=1", "NDM 20"),
        ("READ A", "NDT 10"),
        ("READ #0:A", "RFZ 10"),
        ("FILE #1:\"A\"|RESET #1:-1", "RST 20"),
        ("PRINT #1:1", "UDF 10"),
        ("FILE #1:\"A\"|PRINT MEM(1,0)", "UDF 20"),
        ("PRINT A$", "UDV 10"),
    ]);
}

#[test]
fn a_program_without_end_does_not_start() {
    let ran = run(&mut Project::with_main("10 PRINT 1\n").build(FLAGS), "");
    ran.expect_in_stderr("ER END\n")
        .expect_stdout("")
        .expect_status(1);
}

#[test]
fn a_full_disk_is_an_overflow() {
    let project = project("FILE #1:\"BIG\"|FOR I=1 TO 1E5|WRITE #1:I|NEXT I");
    project.build(FLAGS);
    let mut limited = project.command("sh");
    limited.args(["-c", "trap '' XFSZ; ulimit -f 8; exec ./program"]);
    run(&mut limited, "")
        .expect_in_stderr("ER DFO 30\n")
        .expect_status(1);
}

#[test]
fn spacing_is_exact() {
    outcome("PRINT 1,-2;\"A\";3.5,\"FIFTEEN LETTERS\",0|PRINT TAB(3);\"B\"").expect_stdout(
        " 1             -2 A 3.50000   FIFTEEN LETTERS                0 \n   B\nOK\n",
    );
}

#[test]
fn user_calls_a_linked_function() {
    if !has_tool("cc") {
        return;
    }
    let project = project("PRINT USER(7,.5)");
    project.write(
        "user.c",
        "double userf(double a, double b) { return a - b; }\n",
    );
    run(project.command("cc").args(["-c", "user.c"]), "").expect_status(0);
    let mut program = project.build("--dialect nicolet --link user.o");
    run(&mut program, "").expect_stdout(" 6.50000 \nOK\n");
}
