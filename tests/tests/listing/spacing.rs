//! What `list` makes of a line.

use crate::tool;

#[track_caller]
fn lists(dialect: &str, source: &str, tidy: &str) {
    let list = format!("list --dialect {dialect}");
    tool(&list, source).expect_status(0).expect_stdout(tidy);
    tool(&list, tidy).expect_stdout(tidy);
}

#[test]
fn crunched_lines_are_spread() {
    lists(
        "mbasic",
        "10FORI=1TO9STEP-2:?TAB(I);-A(I,2)*(3-I):NEXT\n20IFA<>BTHEN10ELSEGO TO10'again\n",
        "10 FOR I = 1 TO 9 STEP -2: PRINT TAB(I); -A(I, 2) * (3 - I): NEXT\n\
         20 IF A <> B THEN 10 ELSE GOTO 10 'again\n",
    );
}

#[test]
fn text_names_and_indentation_are_kept() {
    lists(
        "mbasic",
        "10    print myName$;\"a  b\"\n20 data a , b:rem  x\n30 defint a-c:print#1,2\n",
        "10    PRINT myName$; \"a  b\"\n20 DATA a , b: REM  x\n30 DEFINT a-c: PRINT #1, 2\n",
    );
}

#[test]
fn abbreviations_are_spelled_out() {
    lists("nevada", "10 P.1 2:G.1 0\n", "10 PRINT 12: GOTO 10\n");
}

#[test]
fn a_line_that_would_grow_too_long_stays_compact() {
    let sum = "+1".repeat(25);
    lists(
        "minimal",
        &format!("10 LET   A=1{sum}\n20 LET B=2\n30 END\n"),
        &format!("10 LET A=1{sum}\n20 LET B = 2\n30 END\n"),
    );
}

#[test]
fn what_cannot_be_read_is_kept_and_reported() {
    tool("list", "10 A=1:JUMP  up,2\nstray  row\n")
        .expect_status(0)
        .expect_stdout("10 A = 1: JUMP  up,2\nstray  row\n")
        .expect_in_stderr("has an error in line 10, and 1 more");
}

#[test]
fn a_range_is_listed_in_order() {
    tool("list --lines -20", "20 B=2\n30 C=3\n10 A=1\n").expect_stdout("10 A = 1\n20 B = 2\n");
}
