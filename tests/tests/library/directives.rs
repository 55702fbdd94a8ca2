//! `$USE`, `$INCLUDE` and `$LOCAL`.

use tenprint_tests::Project;

#[track_caller]
fn prints(project: &Project, dialect: &str, expected: &str) {
    let listing = project.tenprint(&format!("list --expand main.bas -d {dialect}"));
    project.write("elsewhere/plain.bas", listing.expect_status(0).stdout);
    for file in ["main.bas", "elsewhere/plain.bas"] {
        let ran = project.tenprint(&format!("run {file} -d {dialect}"));
        let printed = ran.expect_status(0).stdout;
        assert_eq!(
            Vec::from_iter(printed.split_whitespace()).join(" "),
            expected
        );
    }
}

/// The error must be the only one.
#[track_caller]
fn refuses(project: &Project, dialect: &str, error: &str) {
    let built = project.tenprint(&format!("build main.bas --format short -d {dialect}"));
    let errors = built.expect_status(1).expect_in_stderr(error).stderr;
    assert_eq!(errors.matches("error[").count(), 1, "{errors}");
}

#[test]
fn working_variables_leave_the_programs_alone() {
    let names = (0..8).flat_map(|digit| [format!("Z{digit}"), format!("Y{digit}")]);
    let names: Vec<_> = names.collect();
    let mut program = "1 REM $USE MATH AT 9000\n".to_string();
    for (line, name) in (10..).zip(&names) {
        // Altair tells names apart by their first two characters.
        program += &format!("{line} {name}X=1\n");
    }
    program += &format!("50 X=3: Y=4: GOSUB 9000: PRINT R;{}X\n", names.join("X+"));
    prints(&Project::with_main(program), "altair", "81 16");
}

#[test]
fn declared_types_do_not_reach_working_variables() {
    let project = Project::with_main(
        "10 DEFINT A-Z ' $use sort at 100 with a=v#, n=count\n\
         20 V#(1)=2.00000000002#: V#(2)=2.00000000001#: COUNT=2: GOSUB 100\n\
         30 PRINT V#(1);V#(2)\n",
    );
    prints(&project, "mbasic", "2.00000000001 2.00000000002");
}

#[test]
fn a_program_passes_over_its_modules_and_keeps_its_end() {
    let project = Project::with_main(
        "REM $USE MATH AT 1000\n10 REM $USE DATES AT 9000\n20 LET X=12\n30 LET Y=1984\n\
         40 GOSUB 1020\n2000 PRINT R\n2010 LET M=2\n2020 GOSUB 9003\n2030 PRINT R\n2040 END\n",
    );
    for dialect in ["minimal", "nicolet", "nevada", "microworld", "mbasic"] {
        prints(&project, dialect, "4 29");
    }
}

#[test]
fn renumbering_leaves_modules_where_they_are() {
    let project = Project::with_main(
        "1 REM $USE MATH AT 1000\n2 REM $USE MATH AT 9000\n3 LET Y=6\n4 LET X=4\n5 GOSUB 1020\n\
         2000 GOSUB 9021\n2001 PRINT R\n2002 GOTO 2003\n2003 END\n",
    );
    let renumber = "renumber main.bas -d minimal --lines 2000- --start 3000 --in-place";
    project.tenprint(renumber).expect_status(0);
    assert!(
        project
            .read("main.bas")
            .ends_with(b"3020 GOTO 3030\n3030 END\n")
    );
    prints(&project, "minimal", "12");
}

#[test]
fn an_array_may_take_the_name_of_a_variable() {
    let project = Project::with_main(
        "10 REM $USE SORT AT 100 WITH A=X\n20 X(1)=5: X(2)=8: N=2: X=8: GOSUB 101: PRINT R\n",
    );
    prints(&project, "mbasic", "2");
}

#[test]
fn a_callback_may_use_another_module() {
    let project = Project::with_main(
        "10 REM $USE CALCULUS AT 8000 CALLING 100\n20 REM $USE MATH AT 9000\n\
         30 L=0: U=10: GOSUB 8000: PRINT INT(X*100+.5): END\n\
         100 Y=3: GOSUB 9000: R=R-20: RETURN\n",
    );
    prints(&project, "microworld", "271");
}

#[test]
fn wrong_uses_are_refused() {
    for (program, error) in [
        (
            "10 REM $USE SORT",
            "1:17: error[E020]: $USE needs AT and a line number",
        ),
        ("10 REM $USE SORT AT 99999999999", "needs a line number"),
        ("10 REM $USE SORT AT 90 WITH Q=Z", "SORT has no variable Q"),
        (
            "10 REM $USE SORT AT 90 WITH N=X\n20 GOSUB 91",
            "N and X of SORT would both be X",
        ),
        ("10 REM $USE SORT AT 90 WITH N=N$", "must both be strings"),
        ("10 REM $USE SORT AT 90 CALLING 10", "calls no subroutine"),
        ("10 REM $USE CALCULUS AT 90", "needs its line"),
        ("10 REM $USE SORTS AT 90\n20 GOSUB 90", "no module SORTS"),
        (
            "10 REM $USE TEXT AT 90",
            "honeywell cannot express the module TEXT",
        ),
        ("10 REM $USE SORT AT 90\n20 GOSUB 92", "2:10: error[E021]"),
        (
            "10 REM $USE SORT AT 90\n20 GOSUB 100",
            "not one of its entry points",
        ),
        ("10 REM $USE SORT AT 90\n100 END", "line 100 is taken"),
        (
            "10 REM $USE SORT AT 90\n20 REM $USE MATH AT 95",
            "line 95 is taken",
        ),
        ("10 REM $USE SORT AT 9990", "run from 1 to 9999"),
    ] {
        refuses(&Project::with_main(program), "honeywell", error);
    }
}

#[test]
fn other_remarks_stay_remarks() {
    let project = Project::with_main("10 REM $USED CARS\n20 PRINT \"REM $USE X\"\n");
    prints(&project, "mbasic", "REM $USE X");
}

#[test]
fn a_file_is_moved_and_keeps_its_locals_to_itself() {
    let project = Project::with_main(
        "10 REM $INCLUDE \"lib/sum.bas\" AT 5000\n20 REM $INCLUDE \"lib/show.bas\"\n\
         30 DIM T(2)\n40 LET T(1)=7\n50 FOR I=2 TO 3\n60 LET N=I\n70 GOSUB 5000\n80 NEXT I\n\
         90 PRINT T(1)\n100 END\n",
    );
    project.write(
        "lib/sum.bas",
        "10 REM $LOCAL I, T()\n15 REM $INCLUDE \"show.bas\"\n20 LET T(1)=0\n30 FOR I=1 TO N\n\
         40 IF I=1 THEN 60\n50 LET T(1)=T(1)+I\n60 NEXT I\n70 LET S=T(1)\n80 GOTO 700\n",
    );
    project.write("lib/show.bas", "700 PRINT S\n710 RETURN\n");
    for dialect in ["minimal", "nevada", "honeywell", "xds940", "altair"] {
        prints(&project, dialect, "2 5 7");
    }
}

#[test]
fn diagnostics_point_into_the_included_file() {
    let project = Project::with_main("10 REM $INCLUDE \"lib/a.bas\" AT 50\n20 GOSUB 50: END\n");
    project.write("lib/a.bas", "10 PRINT 1\n\n20 GOTO 999\n");
    refuses(&project, "mbasic", "lib/a.bas:3:9: error[E200]");
    let overwriting = project.tenprint("build main.bas --defer-errors -o lib/a.bas");
    overwriting.expect_status(2);
}

#[test]
fn wrong_inclusions_are_refused() {
    let project = Project::with_main("10 REM $INCLUDE \"a.bas\" AT 100\n120 END\n");
    refuses(&project, "mbasic", "cannot read a.bas: No such file");
    for (included, error) in [
        ("", "a.bas:1:1: error[E001]"),
        (
            "1 REM $INCLUDE \"./main.bas\"",
            "main.bas -> a.bas -> main.bas",
        ),
        ("1 REM $INCLUDE \".\"", "not a plain file"),
        (
            "1 REM\n50 REM",
            "needs lines 100 to 149, but line 120 is taken",
        ),
        ("1 REM\n1 PRINT", "line number 1 is used twice"),
        ("1 REM $LOCAL J\n2 I=1", "this file has no variable J"),
    ] {
        refuses(project.write("a.bas", included), "mbasic", error);
    }
    project.write("main.bas", "10 REM $INCLUDE \"a.bas\"\n20 END\n");
    refuses(
        project.write("a.bas", "20 REM"),
        "mbasic",
        "line 20 is in two files",
    );

    project.write("a.bas", "REM $INCLUDE \"0.bas\"");
    for depth in 0..20 {
        let next = format!("REM $INCLUDE \"{}.bas\"", depth + 1);
        project.write(&format!("{depth}.bas"), next);
    }
    refuses(&project, "mbasic", "nests more than 16 deep");
}
