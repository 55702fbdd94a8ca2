//! `list`, `renumber` and `xref`.

mod corpus;
mod files;
mod numbers;
mod spacing;

use tenprint_tests::{Outcome, Project};

fn tool(arguments: &str, source: &str) -> Outcome {
    Project::with_main(source).tenprint(&format!("{arguments} main.bas"))
}

#[test]
fn xref_marks_what_each_line_does() {
    let source = "10 DIM A(5): DEF FNS(X)=X*X\n20 INPUT N: GOSUB 50: GOTO 99\n\
        50 A(N)=FNS(N): RETURN\n";
    tool("xref", source).expect_status(0).expect_stdout(
        "Lines\n  50            20s\n  99 (missing)  20\n\n\
         Variables\n  N             20= 50\n  X             10=\n\n\
         Arrays\n  A             10d 50=\n\n\
         Functions\n  FNS           10d 50\n",
    );
}

#[test]
fn xref_joins_names_that_the_dialect_takes_for_one() {
    tool("xref -d altair", "10 SPEED=1\n20 PRINT SPIN\n")
        .expect_stdout("Variables\n  SPEED, SPIN  10= 20\n");
}

#[test]
fn a_file_that_is_no_program_is_reported() {
    for command in ["list", "renumber", "xref"] {
        let empty = tool(command, "").expect_status(1);
        empty.expect_in_stderr("the file is empty");
        let missing = Project::default().tenprint(&format!("{command} none.bas"));
        missing.expect_status(2).expect_in_stderr("none.bas");
    }
}
