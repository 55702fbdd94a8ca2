//! The optimiser does its work. That it changes nothing is tested by every case, which runs with and
//! without it, and by the random programs of `benches`.

use tenprint_tests::Project;

/// The optimised IR of statements, which are numbered from 1.
fn optimised(dialect: &str, statements: &str) -> String {
    let lines = (1..).zip(statements.split('|'));
    let source: String = lines.map(|(at, it)| format!("{at} {it}\n")).collect();
    let project = Project::with_main(source);
    let command = format!("build main.bas --dialect {dialect} --emit ir -o main.ir");
    project.tenprint(&command).expect_status(0);
    String::from_utf8(project.read("main.ir")).unwrap()
}

#[track_caller]
fn expect(ir: &str, present: &[&str], absent: &[&str]) {
    for part in present {
        assert!(ir.contains(part), "no {part:?} in:\n{ir}");
    }
    for part in absent {
        assert!(!ir.contains(part), "{part:?} in:\n{ir}");
    }
}

#[test]
fn a_goto_loop_counts_in_integers_without_checks() {
    let source = "DIM A(50)|I=1|A(I)=I/3|I=I+1|IF I<=50 THEN 3|PRINT A(7)";
    for dialect in ["mbasic", "nevada", "microworld", "honeywell"] {
        let ir = optimised(dialect, source);
        expect(
            &ir,
            &[": int"],
            &["subscript", "Guarded", "Whole", "within"],
        );
    }
}

#[test]
fn a_subscript_that_may_leave_its_bounds_keeps_its_check() {
    let ir = optimised("mbasic", "DIM A(50)|INPUT I|PRINT A(I)");
    expect(&ir, &["subscript"], &[]);
}

#[test]
fn a_remainder_is_an_integer_division() {
    let ir = optimised("mbasic", "FOR I=1 TO 999|PRINT 5000-INT(5000/I)*I|NEXT I");
    expect(&ir, &["5000 remainder"], &["Floor", "Guarded"]);
}

#[test]
fn halving_an_even_number_keeps_it_whole() {
    let source = "N=27|H=N/2|IF H=INT(H) THEN N=H ELSE N=3*N+1|IF N>1 THEN 2|PRINT N";
    expect(&optimised("mbasic", source), &["shiftright 1"], &[]);
}

#[test]
fn a_subroutine_in_a_loop_is_inlined() {
    let source = "FOR I=1 TO 99|GOSUB 6|GOSUB 6|NEXT I|END|PRINT I|RETURN";
    expect(&optimised("mbasic", source), &[], &["gosub", "return"]);
}

#[test]
fn a_loop_up_to_a_typed_limit_gets_a_copy_without_checks() {
    let source = "INPUT N|DIM A(N)|FOR I=1 TO N|A(I)=.5|NEXT I";
    expect(&optimised("mbasic", source), &["A[I.v", "A[subscript"], &[]);
}
