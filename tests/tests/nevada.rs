//! What Nevada BASIC does with a terminal, with linked C, and with memory.

use tenprint_tests::{Project, Terminal, has_tool, run, with_memory_limit};

const NEVADA: &str = "--dialect nevada";

#[test]
fn counted_input_ends_without_return() {
    let project = Project::with_main(
        "10 INPUT (3,0) \"CODE \",A$:PRINT \"[\";A$;\"]\";SYST(4)\n\
         20 INPUT,(5,0) A:PRINT \" TWICE\";A*2;SYST(4)\n",
    );
    let mut terminal = Terminal::spawn(&project.build(NEVADA));
    terminal.expect("CODE ").send("AX\x7fBC");
    terminal.expect("BC\r\n[ABC] 0\r\n?").send("21\r");
    terminal.expect("21 TWICE 42 3\r\n");
    assert_eq!(terminal.wait(), 0);
    assert!(terminal.is_cooked());
}

#[test]
fn timed_input_ends_by_itself() {
    let project = Project::with_main(
        "10 INPUT (0,2) A$:PRINT \"[\";A$;\"]\";SYST(3)\n\
         20 INPUT (0,6000) \"NOW \",A$:PRINT \"[\";A$;\"]\";SYST(3)>0\n",
    );
    let mut terminal = Terminal::spawn(&project.build(NEVADA));
    terminal.expect("?\r\n[] 0\r\nNOW ").send("HI\r");
    terminal.expect("HI\r\n[HI] 1\r\n");
    assert_eq!(terminal.wait(), 0);
    assert!(terminal.is_cooked());
}

#[test]
fn control_c_stops_a_counted_input_and_completes_the_files() {
    let project = Project::with_main("10 FILE #1;\"F\":PRINT #1;\"KEPT\"\n20 INPUT (9,0) A$\n");
    let mut terminal = Terminal::spawn(&project.build(NEVADA));
    terminal.expect("?").send("A").expect("A").send("\x03");
    terminal.expect("STOP in line    20");
    assert_eq!(terminal.wait(), 130);
    assert!(terminal.is_cooked());
    let mut sector = b"KEPT\r\n\x1a".to_vec();
    sector.resize(128, 0);
    assert_eq!(project.read("F"), sector);
}

#[test]
fn control_c_can_be_switched_off_and_on() {
    let project = Project::with_main(
        "10 SYSTEM 6:PRINT \"OFF\"\n\
         20 IF SYST(1)=0 THEN PAUSE 1:GOTO 20\n\
         30 SYSTEM 5:PRINT \"ON\";SYST(1)\n\
         40 WAIT 1,1,1\n",
    );
    let mut terminal = Terminal::spawn(&project.build(NEVADA));
    terminal.expect("OFF\r\n").send("\x03");
    terminal.expect("ON 0\r\n").send("\x03");
    terminal.expect("STOP in line");
    assert_eq!(terminal.wait(), 130);
}

#[test]
fn ten_million_string_assignments_run_in_constant_memory() {
    let project = Project::with_main(
        "10 DIM A$(40),B$(40):A$=\"ABCDEFGHIJKLMNOPQRSTUVWXYZ\"\n\
         20 FOR I=1 TO 2500000\n\
         30 B$=A$(2)+A$(1,1),A$=B$,C$=B$(3)+C$,B$(2,3)=C$\n\
         40 NEXT I\n\
         50 PRINT A$;\" \";C$\n",
    );
    // 2,500,000 turns leave the alphabet 22 places on.
    run(&mut with_memory_limit(&project.build(NEVADA), 16), "")
        .expect_status(0)
        .expect_stdout("WXYZABCDEFGHIJKLMNOPQRSTUV YZABCDEFGH\n");
}

#[test]
fn call_reaches_linked_c_and_the_simulated_memory() {
    if !has_tool("cc") {
        return;
    }
    let project = Project::with_main("10 POKE 300,5:PRINT CALL(300,60000);CALL(300);PEEK(301)\n");
    project.write(
        "call.c",
        "unsigned short tenprint_call(unsigned short at, unsigned short value, unsigned char *memory)\n\
         { memory[at + 1]++; return memory[at] + value; }\n",
    );
    run(project.command("cc").args(["-c", "-O", "call.c"]), "").expect_status(0);
    let mut program = project.build("--dialect nevada --link call.o");
    run(&mut program, "").expect_stdout(" 60005 5 2\n");
}
