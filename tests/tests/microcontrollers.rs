//! The 32-bit targets: their arithmetic, their limits, their images and their pins.

use std::fs;

use tenprint_tests::{Outcome, Project, Terminal, has_target, repository, run};

const TARGETS: [&str; 2] = ["cortex-m4-mps2", "riscv32-virt"];
const HELLO: &str = "10 PRINT \"HELLO\"\n";

fn ready_targets() -> impl Iterator<Item = &'static str> {
    TARGETS.into_iter().filter(|target| has_target(target))
}

/// A built-in board's file, with these sizes of flash and RAM.
fn resized(target: &str, flash: u32, ram: u32) -> String {
    let path = repository().join(format!("compiler/boards/{target}.toml"));
    let mut sizes = [flash, ram].into_iter();
    let resize = |row: &str| match row.starts_with("size = ") {
        true => format!("size = {}\n", sizes.next().unwrap()),
        false => format!("{row}\n"),
    };
    fs::read_to_string(path)
        .unwrap()
        .lines()
        .map(resize)
        .collect()
}

fn run_on_small_board(target: &str, source: &str, flags: &str, input: &str) -> Outcome {
    let project = Project::with_main(source);
    project.write("small.toml", resized(target, 256 << 10, 64 << 10));
    let mut command = project.tenprint_command(&format!("run main.bas -t small.toml {flags}"));
    run(&mut command, input)
}

#[test]
fn integers_carry_between_words() {
    // The optimiser proves these to be integers, whose range crosses zero and 2^32.
    let project = Project::with_main(
        "10 FOR I=-3 TO 3\n20 FOR J=-2 TO 2\n30 LET A=I*2147483648+J\n40 LET B=J*4294967296-I\n\
         50 LET C=A+B-INT((A+B)/1000)*1000\n60 LET D=A-B-INT((A-B)/4096)*4096\n\
         70 PRINT C;D;SGN(A-B);ABS(A)-ABS(I)*2147483648;INT(B/7)*7-B;\n80 IF A<B THEN 100\n90 PRINT \"GE\";\n\
         100 IF A>4294967296 THEN 120\n110 PRINT \"LE\";\n120 IF A=B THEN 140\n130 PRINT \"NE\";\n\
         140 PRINT\n150 NEXT J\n160 NEXT I\n170 END\n",
    );
    let expected = project.tenprint("run main.bas --dialect minimal").stdout;
    assert_eq!(expected.lines().count(), 35);
    for target in ready_targets() {
        let ran = project.tenprint(&format!("run main.bas --dialect minimal -t {target}"));
        ran.expect_status(0).expect_stdout(&expected);
    }
}

#[test]
fn jumps_of_every_length_arrive() {
    let mut source = String::from("1 FOR I=0 TO 4\n");
    let mut line = 2;
    for (case, length) in [1, 10, 60, 200].into_iter().enumerate() {
        source += &format!("{line} IF I={case} THEN {}\n", line + length + 1);
        for number in line + 1..=line + length {
            source += &format!("{number} S=S+SQR({number}+I)\n");
        }
        line += length + 1;
    }
    let project = Project::with_main(source + &format!("{line} PRINT S: NEXT I\n"));
    let expected = project.tenprint("run main.bas").stdout;
    assert_eq!(expected.lines().count(), 5);
    for target in ready_targets() {
        let ran = project.tenprint(&format!("run main.bas -t {target}"));
        ran.expect_status(0).expect_stdout(&expected);
    }
}

#[test]
fn running_out_of_memory_is_the_dialects_error() {
    for target in ready_targets() {
        for (source, message) in [
            (
                "10 INPUT N: DIM A(N)\n20 A(5)=1: PRINT A(N)\n",
                "Out of memory in 10",
            ),
            (
                "10 INPUT N: DIM A(N,N,N)\n20 A(5,5,5)=1: PRINT A(N,N,N)\n",
                " in 10",
            ),
            (
                "10 DIM A$(999)\n20 FOR I=0 TO 999: A$(I)=STRING$(255,65): NEXT\n",
                " in 20",
            ),
            ("10 GOSUB 10\n", "Out of memory in 10"),
        ] {
            let ran = run_on_small_board(target, source, "", "30000\n");
            let ran = ran.expect_status(1);
            assert!(ran.stderr.contains(message), "{target}: {ran:?}");
        }
    }
}

#[test]
fn an_inlined_gosub_fails_at_the_same_depth_as_any_other() {
    let source =
        "10 N=N+1: GOSUB 30: IF N=513 THEN PRINT \"TOO DEEP\"\n20 GOSUB 10\n30 S=S+N: RETURN\n";
    for target in ready_targets() {
        for level in ["-O0", ""] {
            let ran = run_on_small_board(target, source, level, "");
            ran.expect_stdout("")
                .expect_in_stderr("Out of memory in 10");
        }
    }
}

#[test]
fn a_reply_cannot_overflow_the_stack() {
    let nested = |depth| format!("{}7{}\n", "(".repeat(depth), ")".repeat(depth));
    let source = "10 INPUT A\n20 PRINT A\n30 END\n";
    for target in ready_targets() {
        for depth in [3, 12, 30] {
            let ran = run_on_small_board(target, source, "--dialect honeywell", &nested(depth));
            let was_refused = format!("{ran:?}").contains("too deep");
            let was_read = ran.status == 0 && ran.stdout.contains(" 7 ");
            assert!(was_read || (depth > 3 && was_refused), "{target}: {ran:?}");
        }
    }
}

#[test]
fn what_does_not_fit_is_refused() {
    for target in ready_targets() {
        for (source, flash, memory) in [
            (HELLO, 1 << 10, "flash"),
            ("10 INPUT A: PRINT PEEK(A)\n", 256 << 10, "RAM"),
        ] {
            let project = Project::with_main(source);
            project.write("small.toml", resized(target, flash, 64 << 10));
            let built = project.tenprint("build main.bas -t small.toml");
            let built = built.expect_status(1);
            assert!(
                built.stderr.contains(&format!("bytes of {memory}")),
                "{built:?}"
            );
        }
    }
}

#[test]
fn wrong_board_files_are_explained() {
    let board = resized(TARGETS[1], 256 << 10, 64 << 10);
    for (right, wrong, reason) in [
        (
            "\"riscv32\"",
            "\"riscv64\"",
            "flash is only for 32-bit boards",
        ),
        (
            "start = 0x8100_0000",
            "start = 0x8000_1000",
            "flash and memory overlap",
        ),
        (
            "start = 0x8100_0000",
            "start = 0x1_0000_0000",
            "beyond 4 GB",
        ),
        (
            "start = 0x8000_0000",
            "start = 0x8000_0004",
            "multiple of 0x100",
        ),
        ("address = 0x200_BFF8", "", "timer.address is needed"),
    ] {
        let project = Project::with_main(HELLO);
        project.write("board.toml", board.replace(right, wrong));
        let built = project.tenprint("build main.bas -t board.toml");
        let built = built.expect_status(2);
        assert!(built.stderr.contains(reason), "{built:?}");
    }
}

#[test]
fn every_form_of_image_boots() {
    let machines = [
        "qemu-system-arm -machine mps2-an386 -semihosting",
        "qemu-system-riscv32 -machine virt -bios none",
    ];
    let project = Project::with_main(HELLO);
    for (target, qemu) in TARGETS
        .into_iter()
        .zip(machines)
        .filter(|it| has_target(it.0))
    {
        for (emit, loader) in [
            ("exe", "-kernel program"),
            ("bin", "-kernel program"),
            ("hex", "-device loader,file=program"),
        ] {
            project.build(&format!("-t {target} --emit {emit}"));
            let script = format!("exec {qemu} -nographic {loader}");
            let mut terminal = Terminal::spawn(project.command("sh").args(["-c", &script]));
            assert_eq!(terminal.expect("HELLO\r").wait(), 0, "{target} {emit}");
        }
    }
}

#[test]
fn the_report_gives_the_size_of_the_image() {
    let project = Project::with_main(HELLO);
    for target in ready_targets() {
        let built = project.tenprint(&format!("build main.bas -t {target} --emit bin"));
        let size = project.read("main.img").len();
        assert!(
            built.stderr.starts_with(&format!("flash: {size} of ")),
            "{built:?}"
        );
        assert!(size <= 24_000, "{target}: {size} bytes");
    }
}
