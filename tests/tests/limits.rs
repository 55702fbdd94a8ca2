//! Input beyond a limit is refused in words, within a cap on memory.

use tenprint_tests::{Outcome, Project, run, with_memory_limit};

const MEGABYTES: u64 = 4096;

fn tenprint(subcommand: &str, program: String) -> Outcome {
    let project = Project::with_main(program);
    let command = project.tenprint_command(&format!("{subcommand} --format short main.bas"));
    run(&mut with_memory_limit(&command, MEGABYTES), "")
}

fn brackets(depth: usize) -> String {
    format!("10 PRINT {}1{}\n", "(".repeat(depth), ")".repeat(depth))
}

fn conditions(count: usize) -> String {
    format!("10 {}PRINT 1\n", "IF 1 THEN ".repeat(count))
}

#[test]
fn an_overlong_line_is_refused() {
    for program in [brackets(50_000), conditions(30_000)] {
        tenprint("build", program)
            .expect_status(1)
            .expect_in_stderr("and the limit is 10000");
    }
}

#[test]
fn deep_nesting_is_refused_even_with_deferred_errors() {
    for program in [brackets(4000), conditions(900)] {
        tenprint("build --defer-errors", program)
            .expect_status(1)
            .expect_in_stderr("nests more than 250 levels deep");
    }
}

#[test]
fn nesting_within_the_limit_runs() {
    let sum = format!("10 INPUT A: PRINT A{}\n", "+A".repeat(999));
    for program in [brackets(240), conditions(240)] {
        tenprint("run", program)
            .expect_status(0)
            .expect_stdout(" 1 \n");
    }
    let project = Project::with_main(sum);
    run(&mut project.tenprint_command("run main.bas"), "2\n").expect_stdout("? 2\n 2000 \n");
}

#[test]
fn an_array_beyond_memory_is_the_dialects_error() {
    tenprint("run", "10 DIM A(30000,30000,30000): A(1,1,1)=1\n".into())
        .expect_status(1)
        .expect_in_stderr("in 10");
}
