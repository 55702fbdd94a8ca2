//! MicroWorld's channels, CALL, and running out of memory.

use std::process::Command;

use tenprint_tests::{Project, has_tool, run, with_memory_limit};

fn built(source: &str) -> (Project, Command) {
    let project = Project::with_main(source);
    let program = project.build("-d microworld");
    (project, program)
}

#[test]
fn channels_reach_the_files_that_the_environment_names() {
    let (project, mut program) = built(
        "10 PRINT \"OPEN\";:INPUT#1,\"UNSEEN\";N$,A,B\n20 PRINT#2,N$;:PRINT#3,TAB(2);A*B\n\
         30 PRINT#6,TAB(5);\"!\":PRINT TAB(6);\"SHUT\"\n",
    );
    project.write("orders", "NUT,6\r\n7\r\n");
    program.env("TENPRINT_INPUT_1", "orders");
    program
        .env("TENPRINT_OUTPUT_2", "report")
        .env("TENPRINT_OUTPUT_3", "report");
    run(&mut program, "")
        .expect_status(0)
        .expect_stdout("OPEN  SHUT\n");
    assert_eq!(project.read("report"), b"NUT   42\n  !\n");
}

#[test]
fn typing_goes_on_while_a_channel_prints_to_a_file() {
    let (project, mut program) = built("10 INPUT \"SIDE\";A:PRINT A*A\n");
    run(program.env("TENPRINT_OUTPUT_0", "area"), "12\n")
        .expect_status(0)
        .expect_stdout("SIDE? 12\n");
    assert_eq!(project.read("area"), b" 144\n");
}

#[test]
fn a_channel_that_cannot_be_read_is_an_error() {
    let (project, mut program) = built("10 INPUT#1,A$:PRINT A$:GOTO 10\n");
    program.env("TENPRINT_INPUT_1", "names");
    run(&mut program, "")
        .expect_status(1)
        .expect_in_stderr("FILE ERROR\nthere is no file \"names\"");
    project.write("names", "ONLY\n");
    run(&mut program, "")
        .expect_stdout("ONLY\n")
        .expect_in_stderr("FILE ERROR\n10 INPUT#1");
    project.write("names", "X".repeat(80));
    run(&mut program, "")
        .expect_status(1)
        .expect_in_stderr("BUFFER ERROR");
}

#[test]
fn call_reaches_a_linked_routine_with_the_memory() {
    if !has_tool("cc") {
        return;
    }
    let project = Project::with_main("10 POKE(8193,21):CALL(8192):PRINT PEEK(8193)\n");
    let routine = "short tenprint_call(unsigned short at, short none, unsigned char *memory) {
        memory[at + 1] *= 2;
        return none;
    }";
    project.write("routine.c", routine);
    run(project.command("cc").args(["-c", "routine.c"]), "").expect_status(0);
    run(&mut project.build("-d microworld --link routine.o"), "")
        .expect_status(0)
        .expect_stdout(" 42\n");
}

#[test]
fn an_array_that_does_not_fit_is_a_memory_error_without_its_line() {
    let dimension = |(line, name)| format!("{line} DIM {name}$(65535)\n");
    let (_project, program) = built(&(1..).zip('A'..='Z').map(dimension).collect::<String>());
    let outcome = run(&mut with_memory_limit(&program, 32), "");
    outcome
        .expect_status(1)
        .expect_in_stderr("MEMORY ERROR\nout of memory");
}
