//! BASIC-80 where a case cannot go: at a terminal, and with linked code.

use tenprint_tests::{Project, Terminal, has_tool, run};

#[test]
fn inkey_sees_a_key_without_return() {
    let project = Project::with_main(
        "10 PRINT \"press:\";\n\
         20 K$=INKEY$:IF K$=\"\" THEN 20\n\
         30 PRINT ASC(K$);:PRINT INPUT$(2)+\"!\"\n\
         40 INPUT \"name\";N$:PRINT \"hello \";N$\n",
    );
    let mut terminal = Terminal::spawn(&project.build(""));
    terminal.expect("press:").send("q").expect(" 113 ");
    terminal.send("ab").expect("ab!\r\n");
    terminal.expect("name? ").send("Ada\r").expect("hello Ada");
    assert_eq!(terminal.wait(), 0);
    assert!(terminal.is_cooked());
}

#[test]
fn a_terminal_shows_the_boxes_of_a_program_for_the_pc() {
    let project =
        Project::with_main("10 CLS:PRINT CHR$(201)+STRING$(2,205)+CHR$(187)+\"é│\";POS(0)\n");
    let mut terminal = Terminal::spawn(&project.build(""));
    terminal.expect("╔══╗é│ 7 ");
    assert_eq!(terminal.wait(), 0);
}

#[test]
fn a_break_names_the_line_and_completes_open_files() {
    let project = Project::with_main(
        "10 OPEN \"O\",1,\"LOG.TXT\":PRINT #1,\"kept\"\n\
         20 INPUT \"ready\";A\n",
    );
    let mut terminal = Terminal::spawn(&project.build(""));
    terminal
        .expect("ready? ")
        .send("\x03")
        .expect("Break in 20");
    assert_eq!(terminal.wait(), 130);
    assert_eq!(project.read("LOG.TXT"), b"kept\r\n\x1a");
}

#[test]
fn usr_and_call_run_the_linked_function() {
    if !has_tool("cc") {
        return;
    }
    let project = Project::with_main(
        "10 DEF USR2=100:PRINT USR2(-103);PEEK(100)\n\
         20 A=7:CALL A:PRINT PEEK(7)\n",
    );
    project.write(
        "call.c",
        "unsigned short tenprint_call(unsigned short at, unsigned short x, unsigned char *memory)\n\
         { memory[at] = 9; return at + x; }\n",
    );
    run(project.command("cc").args(["-O1", "-c", "call.c"]), "").expect_status(0);
    run(&mut project.build("--link call.o"), "").expect_stdout("-3  9 \n 9 \n");
}
