//! What `renumber` changes, leaves and refuses.

use crate::tool;

#[track_caller]
fn refused(arguments: &str, source: &str, reason: &str) {
    let outcome = tool(&format!("renumber {arguments}"), source);
    outcome
        .expect_status(1)
        .expect_stdout("")
        .expect_in_stderr(reason);
}

#[test]
fn every_kind_of_reference_follows_and_nothing_else() {
    let source = "1 ON ERROR GOTO 4:RESTORE 3:ON X GOSUB 2,3\n2 IFX=2THEN1ELSE3:REM 2\n\
        3 DATA 1:PRINT \"GOTO 1\";2:RUN 2\n4 ON ERROR GOTO 0:RESUME 1\n";
    tool("renumber", source).expect_status(0).expect_stdout(
        "10 ON ERROR GOTO 40:RESTORE 30:ON X GOSUB 20,30\n20 IFX=2THEN10ELSE30:REM 2\n\
         30 DATA 1:PRINT \"GOTO 1\";2:RUN 20\n40 ON ERROR GOTO 0:RESUME 10\n",
    );
}

#[test]
fn a_range_moves_alone_and_keeps_its_place() {
    let source = "10 GOTO 21\n20 A=1\n21 A=2\n50 GOTO 20\n";
    tool("renumber --lines 20-29 --start 30 --step 5", source)
        .expect_stdout("10 GOTO 35\n30 A=1\n35 A=2\n50 GOTO 30\n");
    refused(
        "--lines 20-29 --start 40",
        source,
        "lines 21 and 50 would become 50 and 50",
    );
    refused("--lines 20- --start 5", source, "out of order");
    refused("--lines 60-", source, "no line to renumber");
    tool("renumber --lines 9-3", source).expect_status(2);
    tool("renumber --step 0", source).expect_status(2);
}

#[test]
fn a_missing_line_stays_missing() {
    tool("renumber", "1 GOTO 20\n2 END\n")
        .expect_status(0)
        .expect_stdout("10 GOTO 20\n30 END\n")
        .expect_in_stderr("line 1 (now 10) names line 20, which does not exist");
}

#[test]
fn retyped_and_deleted_lines_stay_so() {
    tool("renumber", "1 A=1\n1 A=2\n20 A=3\n20\n21 A=4\n")
        .expect_stdout("10 A=1\n10 A=2\n20 A=3\n20\n30 A=4\n");
}

#[test]
fn comparisons_with_erl_keep_their_meaning() {
    let source = "2 A=1\n4 IF ERL=2 OR 4<>ERL OR ERL=0 THEN PRINT ERL\n\
        6 IF ERL>3 AND ERL<5 OR 3>ERL THEN 2\n";
    tool("renumber", source).expect_status(0).expect_stdout(
        "10 A=1\n20 IF ERL=10 OR 20<>ERL OR ERL=0 THEN PRINT ERL\n\
         30 IF ERL>10 AND ERL<30 OR 20>ERL THEN 10\n",
    );
}

#[test]
fn what_cannot_be_followed_needs_force() {
    for (source, reason) in [
        ("1 E=ERL\n2 IF E=1 THEN END\n", "line 1 stores ERL"),
        ("1 IF ERL-1=0 THEN END\n", "line 1 stores ERL"),
        (
            "1 JUMP 2\n2 END\n",
            "its 2 may mean the line that becomes 20",
        ),
        ("1 IF A THEN\nGOTO 1\n", "row 2 is not valid"),
        (
            "1 CHAIN \"MAIN\",2\n2 END\n",
            "chains to a line of this program",
        ),
    ] {
        refused("", source, reason);
        let forced = tool("renumber --force", source).expect_status(0);
        assert!(forced.expect_in_stderr(reason).stdout.starts_with("10 "));
    }
    tool("renumber", "1 JUMP 7\n").expect_stdout("10 JUMP 7\n");
}

#[test]
fn the_limits_of_the_dialect_hold() {
    let full = format!("1 REM {}\n2 END\n", "X".repeat(66));
    refused("-d minimal", &full, "longer than 72 characters");
    refused(
        "-d minimal --start 9999",
        "1 STOP\n2 END\n",
        "no number for line 2",
    );
    refused("--start 0", "5 ON ERROR GOTO 5\n", "mean something else");
}
