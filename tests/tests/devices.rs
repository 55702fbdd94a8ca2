//! Consoles on a real terminal, the clock, a board's faults and serial lines, and C code that calls a program.

use tenprint_tests::{Project, Terminal, has_target, has_tool, run};

#[test]
fn a_cursor_address_passes_the_terminal_driver_unchanged() {
    // The Hazeltine's column 10 is a line feed, which the system would turn into CR LF.
    let project = Project::with_main("10 LOCATE 1,11:INPUT A:PRINT A\n");
    let mut terminal = Terminal::spawn(&project.build("--console hz1420"));
    terminal.expect("? ").send("12\x7f3\r");
    assert_eq!(terminal.wait(), 0);
    assert_eq!(terminal.screen(), "\x1b\x11\n ? 12\x08 \x083\r\n 13 \r\n");
    assert!(terminal.is_cooked());
}

#[test]
fn the_dg640_is_drawn_on_a_terminal() {
    let project = Project::with_main("10 POKE 30720+130,42\n");
    let mut terminal = Terminal::spawn(&project.build("--console dg640"));
    assert_eq!(terminal.expect("\x1b[03;03H*").wait(), 0);
}

#[test]
fn the_clock_follows_the_time_zone() {
    let project = Project::with_main("10 PRINT TIMER\n");
    let mut program = project.build("");
    let mut seconds = |zone| {
        run(program.env("TZ", zone), "")
            .stdout
            .trim()
            .parse::<f64>()
            .unwrap()
    };
    let ahead = (-seconds("UTC0") + seconds("XYZ-5:30")).rem_euclid(86_400.0);
    assert_eq!((ahead / 1800.0).round(), 11.0);
}

#[test]
fn a_processor_fault_is_reported() {
    let boards = [
        (
            "riscv64-virt",
            include_str!("../../compiler/boards/riscv64-virt.toml"),
        ),
        (
            "aarch64-virt",
            include_str!("../../compiler/boards/aarch64-virt.toml"),
        ),
    ];
    let nothing = "[[window]]\nspace = 'memory'\nstart = 0\nlength = 1\naddress = 0x2_0000_0000";
    let project = Project::with_main("10 PRINT \"BEFORE\"\n20 PRINT PEEK(0)\n");
    for (_, board) in boards.into_iter().filter(|(name, _)| has_target(name)) {
        project.write("board.toml", format!("{board}\n{nothing}"));
        let ran = project.tenprint("run main.bas --target board.toml");
        ran.expect_status(70)
            .expect_stdout("BEFORE\n")
            .expect_in_stderr("processor fault in line 20")
            .expect_in_stderr("address 0x200000000");
    }
}

#[test]
fn a_serial_line_is_a_file_and_can_be_the_printer() {
    if !has_target("riscv64-virt") {
        return;
    }
    // The machine has one UART, so the line is the console's under another name.
    let board = include_str!("../../compiler/boards/riscv64-virt.toml");
    let line = "[serial.AUX]\nuart = '16550'\naddress = 0x1000_0000\n[environment]\nTENPRINT_PRINTER = 'AUX'";
    let project =
        Project::with_main("10 OPEN \"I\",1,\"aux\":LINE INPUT #1,A$\n20 LPRINT A$;:PRINT \"!\"\n");
    project.write("board.toml", format!("{board}\n{line}"));
    let ran = run(
        &mut project.tenprint_command("run main.bas --target board.toml"),
        "UNECHOED\n",
    );
    ran.expect_status(0).expect_stdout("UNECHOED!\n");
}

const HOST: &str = r#"
#include <stdio.h>
#include "tenprint.h"

static void show(void *keys, int stream, const char *bytes, size_t count) {
    fwrite(bytes, 1, count, stream == TENPRINT_OUTPUT ? stdout : stderr);
}

static int next_key(void *keys, int32_t milliseconds) {
    const char **next = keys;
    return **next ? *(*next)++ : TENPRINT_END_OF_INPUT;
}

int main(void) {
    static char heap[1 << 16];
    const char *keys = "3\r30000\r4\r\003";
    struct tenprint_host host = {&keys, show, next_key, NULL, heap, sizeof heap};
    for (int run = 0; run < 5; run++) printf("[%d]\n", tenprint_run(&host));
    return 0;
}
"#;

#[test]
fn c_code_runs_a_program_again_and_again_on_its_own_console_and_heap() {
    if !has_tool("cc") {
        return;
    }
    let project = Project::with_main("10 INPUT N:DIM A(N):T=T+N:GOSUB 20\n20 PRINT T\n");
    project
        .write("host.c", HOST)
        .tenprint("build main.bas --emit obj -o main.o")
        .expect_status(0);
    let mut link = project.command("cc");
    link.args([
        "-O2",
        "-no-pie",
        "-Wl,--gc-sections",
        "host.c",
        "main.o",
        "libtenprint.a",
        "-o",
        "host",
    ]);
    run(&mut link, "").expect_status(0);
    run(&mut project.command(project.path("host")), "")
        .expect_status(0)
        .expect_stdout("? 3\n 3 \n[0]\n? 30000\n[1]\n? 4\n 4 \n[0]\n? \n[130]\n? [1]\n")
        .expect_in_stderr("Out of memory in 10");
}
