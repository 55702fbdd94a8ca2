//! CALL, and what a Honeywell program pays for text that is evaluated as it runs.

use tenprint_tests::{Project, has_tool, repository, run};

/// Compiles `routines` to `routines.o`, unless there is no C compiler.
fn with_routines(program: &str, routines: &str) -> Option<Project> {
    let project = has_tool("cc").then(|| Project::with_main(program))?;
    project.write(
        "routines.c",
        format!("#include \"subroutines.h\"\n{routines}"),
    );
    let mut cc = project.command("cc");
    cc.args(["-O1", "-c", "routines.c", "-I"])
        .arg(repository().join("examples/honeywell-call"));
    run(&mut cc, "").expect_status(0);
    Some(project)
}

fn expect_with_routines(program: &str, routines: &str, output: &str) {
    let Some(project) = with_routines(program, routines) else {
        return;
    };
    for flags in ["", "-O0"] {
        let mut program = project.build(&format!("-d honeywell --link routines.o {flags}"));
        run(&mut program, "").expect_status(0).expect_stdout(output);
    }
}

#[test]
fn a_subroutine_changes_an_array_by_columns() {
    expect_with_routines(
        "10 DIM A(1,2):FOR J=0,2:A(0,J)=J:NEXT J\n20 CALL(3,A(0,0),A(1,1))\n\
         30 PRINT A(1,0);A(1,1);A(0,2);A(1,2)\n",
        "TENPRINT_SUBROUTINE(3)(double *a, double *rest) {
            TENPRINT_ELEMENT(a, 1, 1, 0) = 7;
            rest[0] = a[2] + 10;
            rest[2] = a[3] * rest[1];
        }",
        "    7     11      2     22  \n",
    );
}

#[test]
fn variables_go_by_reference_and_other_values_do_not() {
    expect_with_routines(
        "10 A,B=1:FOR N=9 TO 10:CALL(N,A,A,(B),C):NEXT N\n20 PRINT A;B;C\n",
        "TENPRINT_SUBROUTINE(9)(double *a, double *same, double *b, double *c, double *none) {
            *a += 1; *same *= 10; *b = 99; *c = !none;
        }
        TENPRINT_SUBROUTINE(10)(double *a) { *a += 3; }",
        "   23      1      1  \n",
    );
}

#[test]
fn results_are_rounded_to_23_bits() {
    expect_with_routines(
        "10 CALL(1,X,A(0))\n20 PRINT X-1/3;A(1)-1/3\n",
        "TENPRINT_SUBROUTINE(1)(double *x, double *a) { *x = a[1] = 1.0 / 3; }",
        "    0      0  \n",
    );
}

#[test]
fn a_result_out_of_range_is_an_error() {
    let routines = "TENPRINT_SUBROUTINE(1)(double *a) { a[1] = 1e300; }";
    if let Some(project) = with_routines("10 CALL(1,A(0))\n", routines) {
        let outcome = run(&mut project.build("-d honeywell --link routines.o"), "");
        outcome
            .expect_status(1)
            .expect_in_stderr("ERROR NO LINE 10");
    }
}

fn size_of_executable(program: &str) -> usize {
    let project = Project::with_main(program);
    project.build("-d honeywell");
    project.read("program").len()
}

#[test]
fn the_evaluator_is_linked_only_where_text_needs_it() {
    let constants = size_of_executable("10 DATA 1,-2.5\n20 READ A:PRINT A\n");
    let expressions = size_of_executable("10 DATA 1,1-2.5\n20 READ A:PRINT A\n");
    assert!(
        constants + 4096 < expressions,
        "{constants} and {expressions} bytes"
    );
}
