//! What a compiled program does when memory, the disk, a pipe or its user fails it.

use std::fs;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::net::UnixStream;
use std::process::Stdio;

use rustix::process::{Pid, Signal, geteuid, kill_process};
use tenprint_tests::{Outcome, Project, Terminal, has_tool, run, with_memory_limit};

/// Builds `source`, and runs it as `./program` in a line of shell.
fn in_shell(source: &str, flags: &str, script: &str) -> (Project, Outcome) {
    let project = Project::with_main(source);
    project.build(flags);
    let outcome = run(project.command("/bin/sh").args(["-c", script]), "");
    (project, outcome)
}

#[test]
fn endless_gosub_ends_in_the_dialects_error() {
    for (dialect, message) in [
        ("minimal", "Fatal exception in line 20"),
        ("mbasic", "Out of memory in 20"),
    ] {
        let project = Project::with_main("10 PRINT \"KEPT\"\n20 GOSUB 20\n30 END\n");
        let outcome = run(&mut project.build(&format!("--dialect {dialect}")), "");
        outcome
            .expect_status(1)
            .expect_stdout("KEPT\n")
            .expect_in_stderr(message);
    }
}

#[test]
fn endless_function_recursion_ends_in_the_dialects_error() {
    let project = Project::with_main("10 DEF FNA(X)=FNA(X+1)+1\n20 PRINT FNA(1)\n");
    for (dialect, message) in [
        ("mbasic", "Out of memory in 20"),
        ("honeywell", "ERROR MO LINE 20"),
    ] {
        let outcome = run(&mut project.build(&format!("--dialect {dialect}")), "");
        outcome.expect_status(1).expect_in_stderr(message);
    }
}

#[test]
fn endless_string_growth_ends_in_the_dialects_error() {
    let project = Project::with_main("10 A$=A$+A$+\"X\":GOTO 10\n");
    run(&mut project.build(""), "")
        .expect_status(1)
        .expect_in_stderr("String too long in 10");
}

#[test]
fn a_line_of_input_without_end_is_out_of_memory() {
    let (_, outcome) = in_shell(
        "10 INPUT A$\n20 END\n",
        "--dialect minimal",
        "TENPRINT_MEMORY=1 ./program </dev/zero",
    );
    outcome.expect_status(1).expect_in_stderr("out of memory");
}

#[test]
fn exhausted_memory_is_an_error_that_a_program_can_trap() {
    let source = "10 DIM A$(300,300):ON ERROR GOTO 40\n\
                  20 FOR I=0 TO 300:FOR J=0 TO 300:A$(I,J)=SPACE$(250):NEXT J,I\n\
                  30 PRINT \"ALL FITTED\":END\n\
                  40 PRINT ERR;ERL:ON ERROR GOTO 0\n";
    let project = Project::with_main(source);
    let mut program = project.build("");
    for outcome in [
        run(&mut with_memory_limit(&program, 16), ""),
        run(program.env("TENPRINT_MEMORY", "4"), ""),
    ] {
        outcome
            .expect_status(1)
            .expect_stdout(" 7  20 \n")
            .expect_in_stderr("Out of memory in 20");
    }
}

#[test]
fn an_array_beyond_any_memory_is_refused_by_name() {
    let project = Project::with_main("10 INPUT N:DIM A(N,N,N)\n");
    let outcome = run(&mut with_memory_limit(&project.build(""), 4096), "30000\n");
    outcome
        .expect_status(1)
        .expect_in_stderr("out of memory for the array A");
}

#[test]
fn output_to_a_full_disk_fails_even_at_the_very_end() {
    let (_, outcome) = in_shell("10 PRINT \"LOST\"\n", "", "./program >/dev/full");
    let outcome = outcome
        .expect_status(1)
        .expect_in_stderr("the disk is full");
    assert_eq!(outcome.stderr.lines().count(), 1);
}

#[test]
fn a_file_keeps_what_fitted_on_a_full_disk() {
    let source = "10 OPEN \"O\",1,\"DATA\"\n20 PRINT #1,\"0123456789\":GOTO 20\n";
    let (project, outcome) = in_shell(source, "", "ulimit -f 4; ./program");
    outcome
        .expect_status(1)
        .expect_in_stderr("Disk full in 20")
        .expect_in_stderr("\"DATA\"");
    assert!(project.read("DATA").starts_with(b"0123456789"));
}

#[test]
fn a_file_left_open_cannot_fail_silently() {
    let source = "10 OPEN \"O\",1,\"DATA\":PRINT #1,\"LOST\"\n";
    let (_, outcome) = in_shell(source, "", "ulimit -f 0; ./program");
    outcome
        .expect_status(1)
        .expect_in_stderr("cannot write \"DATA\": the disk is full");
}

#[test]
fn a_printer_that_fails_is_an_error() {
    let (_, outcome) = in_shell(
        "10 LPRINT \"X\"\n",
        "",
        "TENPRINT_PRINTER=/dev/full ./program",
    );
    outcome
        .expect_status(1)
        .expect_in_stderr("cannot write \"/dev/full\"");
}

#[test]
fn a_closed_pipe_ends_even_a_program_that_traps_everything() {
    let source = "10 ON ERROR GOTO 30\n20 PRINT \"Y\":GOTO 20\n30 RESUME 20\n";
    let (_, outcome) = in_shell(
        source,
        "",
        "(./program; echo \"status $?\" >&2) | head -n 1",
    );
    outcome
        .expect_stdout("Y\n")
        .expect_in_stderr("the pipe is closed")
        .expect_in_stderr("status 1");
}

#[test]
fn a_file_that_is_a_pipe_waits_for_its_reader_and_notices_it_leave() {
    let source = "10 OPEN \"O\",1,\"PIPE\"\n20 PRINT #1,\"Y\":GOTO 20\n";
    let script = "mkfifo PIPE; (sleep 0.2; head -c 1 PIPE) & exec ./program";
    let (_, outcome) = in_shell(source, "", script);
    outcome
        .expect_status(1)
        .expect_stdout("Y")
        .expect_in_stderr("\"PIPE\": the pipe is closed");
}

#[test]
fn ctrl_c_ends_a_wait_to_open_a_pipe() {
    let project = Project::with_main("10 PRINT \"READY\":OPEN \"I\",1,\"PIPE\"\n");
    run(project.command("mkfifo").arg("PIPE"), "").expect_status(0);
    let mut terminal = Terminal::spawn(&project.build(""));
    terminal.expect("READY").send("\x03");
    assert_eq!(terminal.expect("Break in 10").wait(), 130);
}

#[test]
fn a_limit_on_processor_time_keeps_the_output() {
    let source = "10 PRINT \"KEPT\"\n20 GOTO 20\n";
    let (_, outcome) = in_shell(source, "", "ulimit -S -t 1; exec ./program");
    outcome.expect_status(152).expect_stdout("KEPT\n");
}

#[test]
fn a_path_may_be_as_long_as_the_system_allows() {
    let script = format!("TENPRINT_PRINTER={}paper ./program", "./".repeat(2000));
    let (project, outcome) = in_shell("10 LPRINT \"KEPT\"\n", "", &script);
    outcome.expect_status(0);
    assert_eq!(project.read("paper"), b"KEPT\n");
}

#[test]
fn with_standard_output_closed_print_does_not_land_in_a_file() {
    let source = "10 OPEN \"O\",1,\"DATA\":PRINT #1,\"FILE\":PRINT \"SCREEN\":INPUT A\n";
    let (project, outcome) = in_shell(source, "", "./program >&-");
    outcome
        .expect_status(1)
        .expect_in_stderr("cannot write the output");
    assert!(project.read("DATA").starts_with(b"FILE\r\n"));
}

#[test]
fn missing_files_and_folders_are_named() {
    let project = Project::with_main("10 LINE INPUT F$:OPEN \"I\",1,F$\n");
    project.write("Folder/Inner.txt", "");
    let mut program = project.build("");
    run(&mut program, "ABSENT\n")
        .expect_status(1)
        .expect_in_stderr("File not found in 10\nthere is no file \"ABSENT\"");
    run(&mut program, "FOLDER\n")
        .expect_status(1)
        .expect_in_stderr("\"Folder\" is a folder");
    run(&mut program, "B:FOLDER/INNER.TXT\n").expect_status(0);
}

#[test]
fn a_read_only_file_is_refused_and_left_alone() {
    // Root may write to anything, unless it gives that power up.
    let is_root = geteuid().is_root();
    if is_root && !has_tool("setpriv") {
        return;
    }
    let project = Project::with_main("10 OPEN \"O\",1,\"KEPT\"\n");
    project.write("KEPT", "OLD");
    fs::set_permissions(project.path("KEPT"), fs::Permissions::from_mode(0o444)).unwrap();
    let mut program = project.build("");
    if is_root {
        program = project.command("setpriv");
        program.args([
            "--bounding-set=-dac_override",
            "--inh-caps=-dac_override",
            "./program",
        ]);
    }
    run(&mut program, "")
        .expect_status(1)
        .expect_in_stderr("\"KEPT\" is read-only");
    assert_eq!(project.read("KEPT"), b"OLD");
}

/// A stream that does not block gives short reads, short writes and EAGAIN.
#[test]
fn nothing_is_lost_to_short_reads_and_writes() {
    let project = Project::with_main(
        "10 INPUT N\n20 FOR I=1 TO N\n30 PRINT \"0123456789\"\n40 NEXT I\n50 END\n",
    );
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    let stream = || OwnedFd::from(theirs.try_clone().unwrap());
    let mut child = project
        .build("--dialect minimal")
        .stdin(stream())
        .stdout(stream())
        .spawn()
        .unwrap();
    drop(theirs);
    ours.read_exact(&mut [0; 2]).unwrap();
    for byte in b"100000\n".chunks(1) {
        ours.write_all(byte).unwrap();
    }
    let (mut output, mut piece) = (Vec::new(), [0u8; 61]);
    while let count @ 1.. = ours.read(&mut piece).unwrap() {
        output.extend_from_slice(&piece[..count]);
    }
    assert!(child.wait().unwrap().success());
    assert!(output == format!("100000\n{}", "0123456789\n".repeat(100_000)).as_bytes());
}

#[test]
fn a_signal_amid_writing_keeps_all_that_was_written() {
    let source = "10 OPEN \"O\",1,\"LOG\"\n20 PRINT #1,\"A\";:PRINT \"A\";:GOTO 20\n";
    let project = Project::with_main(source);
    let program = project.build("");
    for signal in [
        Signal::TERM,
        Signal::INT,
        Signal::HUP,
        Signal::ALARM,
        Signal::USR1,
    ] {
        let status = 128 + signal.as_raw();
        // A test runner may have been started with these ignored.
        let mut child = project.command("env");
        child.args(["--default-signal".as_ref(), program.get_program()]);
        let mut child = child
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        // Twice, as `timeout` does: once to the process and once to its group.
        for _ in 0..2 {
            kill_process(Pid::from_child(&child), signal).unwrap();
        }
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{output:?}");
        let count = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'A').count();
        let (written, printed) = (count(&project.read("LOG")), count(&output.stdout) + 1);
        assert!(
            (printed..=printed + 1).contains(&written),
            "{written} and {printed}"
        );
    }
}

#[test]
fn every_signal_restores_the_terminal() {
    let source =
        "10 OPEN \"O\",1,\"LOG\":PRINT #1,\"KEPT\":A$=INKEY$:PRINT \"READY\";\n20 GOTO 20\n";
    let project = Project::with_main(source);
    let program = project.build("");
    for (interrupt, message, status) in [
        (None, "Break", 130),
        (Some(Signal::TERM), "ended by signal 15", 143),
    ] {
        let mut terminal = Terminal::spawn(&program);
        assert!(!terminal.expect("READY").is_cooked());
        match interrupt {
            Some(signal) => terminal.signal(signal),
            None => terminal.send("\x03"),
        };
        assert_eq!(terminal.expect(message).wait(), status);
        assert!(terminal.is_cooked() && project.read("LOG").starts_with(b"KEPT"));
    }
}

#[test]
fn a_console_that_echoes_has_the_terminal_before_its_first_prompt() {
    let project = Project::with_main("10 PRINT \"READY\"\n20 GOTO 20\n");
    let mut terminal = Terminal::spawn(&project.build("--console asr33"));
    assert!(!terminal.expect("READY").is_cooked());
    assert_eq!(terminal.send("\x03").wait(), 130);
    assert!(terminal.is_cooked());
}

#[test]
fn a_sandbox_confines_every_file_statement() {
    let source = "10 INPUT K,F$:ON K GOTO 20,30,40,50,60\n\
                  20 OPEN \"I\",1,F$:LINE INPUT #1,A$:PRINT A$:END\n\
                  30 OPEN \"O\",1,F$:END\n\
                  40 KILL F$:END\n\
                  50 NAME \"OWN\" AS F$:END\n\
                  60 NAME F$ AS \"TAKEN\"\n";
    let project = Project::with_main(source);
    project
        .write("SECRET", "HIDDEN")
        .write("box/OWN", "MINE")
        .write("box/sub/deep", "DEEP");
    symlink("../SECRET", project.path("box/LINK")).unwrap();
    symlink("../NEW", project.path("box/DANGLING")).unwrap();
    symlink("..", project.path("box/UP")).unwrap();
    let mut program = project.build("--sandbox box");
    let mut attempt = |kind: u8, name: &str| run(&mut program, format!("{kind},\"{name}\"\n"));

    let absolute = project.path("SECRET").display().to_string();
    for name in [
        "../SECRET",
        "sub/../../SECRET",
        "UP/SECRET",
        "up/secret",
        "A:../SECRET",
        &absolute,
    ] {
        for kind in 1..=5 {
            attempt(kind, name).expect_status(1);
        }
    }
    for (kind, name) in [
        (1, "LINK"),
        (2, "link"),
        (2, "DANGLING"),
        (2, "../NEW"),
        (4, "UP/NEW"),
    ] {
        attempt(kind, name)
            .expect_status(1)
            .expect_in_stderr("outside the sandbox");
    }
    assert_eq!(project.read("SECRET"), b"HIDDEN");
    assert!(!project.path("NEW").exists());

    assert!(
        attempt(1, "SUB/DEEP")
            .expect_status(0)
            .stdout
            .ends_with("DEEP\n")
    );
    attempt(4, "sub/MOVED").expect_status(0);
    assert_eq!(project.read("box/sub/MOVED"), b"MINE");
}
