//! What the code generator must get right in programs too large or too varied to write by hand.
//! Each is judged by a build with `-O0`, which has no registers, vectors or inline arithmetic.

use std::fmt::Write;

use fastrand::Rng;
use tenprint_tests::{Outcome, Project, run};

#[track_caller]
fn same_without_optimising(source: &str, flags: &str) -> Outcome {
    let project = Project::with_main(source);
    let [plain, fast] =
        ["-O0", ""].map(|level| run(&mut project.build(&format!("{flags} {level}")), ""));
    assert_eq!(
        (&fast.stdout, &fast.stderr, fast.status),
        (&plain.stdout, &plain.stderr, plain.status),
        "with {flags} for\n{source}"
    );
    fast
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn element(rng: &mut Rng) -> String {
    let subscript = pick(
        rng,
        &["I", "I", "I", "I+1", "I-2", "I+5", "I+D", "D+9", "2*I"],
    );
    format!("{}({subscript})", pick(rng, &["A", "A", "B", "C"]))
}

fn term(rng: &mut Rng, depth: u32) -> String {
    match (depth, rng.u32(0..6)) {
        (0, 0) => pick(rng, &["I", "T", ".3", "H"]).into(),
        (0, _) => element(rng),
        (_, 0) => format!("ABS({})", term(rng, depth - 1)),
        _ => {
            let operator = pick(rng, &["+", "-", "*", "/"]);
            format!("({}{operator}{})", term(rng, depth - 1), term(rng, 0))
        }
    }
}

/// Loops over arrays, with overlaps, recurrences, totals, overflows and divisions by zero.
fn array_loops(rng: &mut Rng) -> String {
    let mut lines = vec!["DIM A(50),B(50),C(50)".to_owned()];
    let mut distances = Vec::new();
    for _ in 0..25 {
        lines.extend(["GOSUB 9000", "READ D,N,H"].map(String::from));
        let huge = pick(rng, &["2.5", "2.5", "1E37"]);
        distances.push(format!("DATA {},{},{huge}", rng.i32(-3..6), rng.u32(4..22)));
        lines.push(
            pick(
                rng,
                &["FOR I=4 TO N", "FOR I=4 TO 20", "FOR I=19 TO 4 STEP -1"],
            )
            .into(),
        );
        for _ in 0..rng.u32(1..4) {
            let depth = rng.u32(0..4);
            lines.push(match rng.u32(0..8) {
                0 | 6 => format!("LET T={}", term(rng, depth)),
                7 => format!("LET C(45)={}", pick(rng, &["T", "S", "I"])),
                1 => format!("LET S=S+{}", term(rng, depth)),
                _ => format!("LET {}={}", element(rng), term(rng, depth)),
            });
        }
        lines.extend(["NEXT I", "GOSUB 9100"].map(String::from));
    }
    lines.extend(distances);
    let numbered = lines.iter().zip(1..);
    let numbered: String = numbered
        .map(|(line, at)| format!("{at} {line}\n"))
        .collect();
    numbered
        + "8999 STOP\n9000 FOR K=0 TO 50\n9010 LET A(K)=(K-11)/7\n9020 LET B(K)=100/(K+.7)\n\
           9030 LET C(K)=K*K/3\n9040 NEXT K\n9050 LET S=.1\n9060 LET T=.7\n9070 RETURN\n\
           9100 PRINT I;S;T\n9110 FOR K=0 TO 50\n9120 PRINT A(K);B(K);C(K)\n9130 NEXT K\n\
           9140 RETURN\n9999 END\n"
}

#[test]
fn loops_over_arrays_keep_their_results_and_their_messages() {
    let mut rng = Rng::with_seed(1975);
    for dialect in ["minimal", "mbasic"].repeat(3) {
        same_without_optimising(&array_loops(&mut rng), &format!("--dialect {dialect}"))
            .expect_status(0);
    }
}

#[test]
fn loops_over_small_whole_numbers_fill_and_copy_every_length() {
    let source = "10 DIM A(99),B(99)\n20 FOR N=0 TO 90\n\
                  30 FOR I=0 TO 99:A(I)=0:B(I)=I-40:NEXT I\n\
                  40 FOR I=1 TO N:A(I)=B(I+3)+7:NEXT I\n\
                  50 FOR I=N TO 1 STEP -1:B(I+9)=B(I):NEXT I\n\
                  60 FOR I=0 TO N:B(I+6)=B(I):NEXT I\n\
                  70 S=0:FOR I=0 TO 99:S=S+(A(I)+3*B(I))*I:NEXT I:PRINT S\n80 NEXT N\n";
    same_without_optimising(source, "--dialect mbasic").expect_status(0);
}

#[test]
fn a_bad_subscript_in_a_long_loop_is_found_in_its_own_pass() {
    let source = "10 READ N,M:DIM A(N)\n20 FOR I=0 TO M:A(I)=A(I)+.5:NEXT I\n30 DATA 21,40\n";
    let outcome = same_without_optimising(source, "--dialect mbasic");
    outcome.expect_status(1).expect_in_stderr("subscript 22");
}

/// Jumps, subroutines and trapped errors all cross between functions many times.
fn tangle(rng: &mut Rng, lines: u32) -> String {
    let mut source = "1 DIM Z(9):ON ERROR GOTO 60000\n".to_owned();
    let last = 10 + lines;
    for line in 10..last {
        let [a, b] = [(); 2].map(|()| format!("V{}", rng.u32(0..300)));
        let statement = match rng.u32(0..10) {
            0 => format!("C=C+1:IF C<9000 AND {a}>={b} THEN {}", rng.u32(10..last)),
            1 => format!("GOSUB {}", 50000 + rng.u32(0..200)),
            2 => format!("Z({a})={b}+1"),
            3 => format!("FOR I=1 TO 3:{a}={a}/2+Z({b}*I):NEXT I"),
            4 => format!("PRINT {a};"),
            _ => format!("{a}={b}*.7+{}", rng.u32(0..9)),
        };
        writeln!(source, "{line} {statement}").unwrap();
    }
    writeln!(source, "{last} PRINT C;E:END").unwrap();
    for line in 50000..50200 {
        writeln!(source, "{line} V{}=V{0}/3+1:RETURN", rng.u32(0..300)).unwrap();
    }
    source + "60000 E=(E+ERL) MOD 9973:RESUME NEXT\n"
}

#[test]
fn a_program_of_many_functions_runs_as_one() {
    let source = tangle(&mut Rng::with_seed(1977), 1200);
    same_without_optimising(&source, "--dialect mbasic").expect_status(0);
    let project = Project::with_main(&source);
    project
        .tenprint("build main.bas --emit clif -o main.clif")
        .expect_status(0);
    let clif = String::from_utf8(project.read("main.clif")).unwrap();
    assert!(clif.contains("function %program.2"));
}

#[test]
fn a_long_straight_program_is_cut_without_losing_a_value() {
    let lines = (1..=3000).map(|line| format!("{line} A=A+B:B=B+.5:PRINT \"\";\n"));
    let source = lines.collect::<String>() + "4000 PRINT A/1000;B\n";
    same_without_optimising(&source, "--dialect mbasic").expect_stdout(" 2249.25  1500 \n");
}

#[test]
fn endless_gosub_ends_in_a_fault() {
    let outcome = same_without_optimising("10 GOSUB 10\n20 END\n", "--dialect minimal");
    outcome
        .expect_status(1)
        .expect_in_stderr("GOSUBs are open at once");
}

#[test]
fn overflow_is_reported_before_a_later_fault_of_the_same_statement() {
    let source =
        "10 LET H=1E300\n20 FOR I=9 TO 11\n30 LET X=1/(H*H)+LOG(I)+A(I)\n40 NEXT I\n50 END\n";
    let outcome = same_without_optimising(source, "--dialect minimal").expect_status(1);
    let (before, _) = outcome.stderr.split_once("subscript 11").unwrap();
    assert_eq!(before.matches("too large").count(), 3);
}
