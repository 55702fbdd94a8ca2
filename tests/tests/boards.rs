//! Bare-metal targets: board files, images, devices and the cache of runtimes.

use std::fs;

use tenprint_tests::{Project, Terminal, has_target, run};

const BOARDS: [&str; 3] = ["riscv64-virt", "aarch64-virt", "raspi3b"];
const HELLO: &str = "10 PRINT \"HELLO\"\n";
const VIRT: &str = include_str!("../../compiler/boards/riscv64-virt.toml");

fn ready_boards() -> impl Iterator<Item = &'static str> {
    BOARDS.into_iter().filter(|board| has_target(board))
}

#[test]
fn hello_world_is_small() {
    let project = Project::with_main(HELLO);
    for board in ready_boards() {
        project.build(&format!("--target {board}"));
        let size = project.read("program").len();
        assert!(size <= 24_000, "{board}: {size} bytes");
    }
}

#[test]
fn what_is_built_boots_by_itself() {
    let riscv = "qemu-system-riscv64 -machine virt -bios none";
    let arm = "qemu-system-aarch64 -machine virt -cpu cortex-a53 -nic none -semihosting";
    let pi = "qemu-system-aarch64 -machine raspi3b";
    let project = Project::with_main(HELLO);
    for (board, qemu) in BOARDS.into_iter().zip([riscv, arm, pi]) {
        for flags in ["", "-g", "--emit bin"]
            .iter()
            .filter(|_| has_target(board))
        {
            project.build(&format!("--target {board} {flags}"));
            let script = format!("exec {qemu} -nographic -kernel program");
            let mut terminal = Terminal::spawn(project.command("sh").args(["-c", &script]));
            terminal.expect("HELLO\r");
            // The Pi has no way to turn itself off.
            if qemu != pi {
                assert_eq!(terminal.wait(), 0, "{board} {flags}");
            }
        }
    }
}

#[test]
fn run_attaches_a_terminal_and_passes_on_the_status() {
    let project = Project::with_main("10 INPUT A\n20 PRINT SQR(A)\n30 GOTO 10\n");
    for board in ready_boards() {
        let command = project.tenprint_command(&format!("run main.bas --target {board}"));
        for (keys, status) in [("-1\r", 1), ("\x03", 130)] {
            let mut terminal = Terminal::spawn(&command);
            terminal.expect("? ").send("80\x7f1\r").expect(" 9 \r");
            assert_eq!(terminal.expect("? ").send(keys).wait(), status, "{board}");
            assert!(terminal.is_cooked());
        }
    }
}

#[test]
fn input_from_a_pipe_ends() {
    let project = Project::with_main("10 INPUT A\n20 PRINT A\n30 GOTO 10\n");
    for board in ready_boards() {
        let ran = run(
            &mut project.tenprint_command(&format!("run main.bas -t {board}")),
            "7",
        );
        assert!(ran.stdout.starts_with("? 7\n 7 \n? "), "{ran:?}");
        ran.expect_status(1).expect_in_stderr("end of input");
    }
}

#[test]
fn a_board_is_added_by_its_file_alone() {
    if !has_target("riscv64-virt") {
        return;
    }
    let board = r#"
        architecture = "riscv64"
        memory = { start = 0x8000_0000, size = 0x10_0000 }
        console = { uart = "sifive", address = 0x1001_0000 }
        timer = { address = 0x200_BFF8, hertz = 1_000_000 }
        qemu = ["-machine", "sifive_u", "-bios", "none"]
    "#;
    let project = Project::with_main("10 INPUT A\n20 PRINT A/4\n");
    project.write("sifive.toml", board);
    let ran = run(
        &mut project.tenprint_command("run main.bas --target sifive.toml"),
        "10\n",
    );
    ran.expect_status(0).expect_stdout("? 10\n 2.5 \n");
}

#[test]
fn basic_reaches_device_registers() {
    if has_target("riscv64-virt") {
        // Register 7 of a 16550 keeps a byte, 5 tells when it can send, and 0 sends.
        let window = "[[window]]\nspace = 'memory'\nstart = 100\nlength = 8\naddress = 0x1000_0000";
        let project = Project::with_main("10 OUT 231,33\n20 WAIT 229,32\n30 POKE 100,PEEK(107)\n");
        project.write("board.toml", format!("{VIRT}\n{window}"));
        project
            .tenprint("run main.bas -t board.toml")
            .expect_status(0)
            .expect_stdout("!");
    }
    for board in ready_boards() {
        let ran =
            Project::with_main("10 OUT 224,42\n").tenprint(&format!("run main.bas -t {board}"));
        ran.expect_status(0).expect_stdout("*");
    }
}

#[test]
fn the_ram_disk_is_filled_at_build_time() {
    let project = Project::with_main(
        "10 OPEN \"I\",1,\"NAMES.TXT\":INPUT #1,A$:CLOSE\n\
         20 OPEN \"O\",1,\"NEW\":PRINT #1,A$;\"!\":CLOSE\n\
         30 OPEN \"I\",1,\"NEW\":INPUT #1,B$:PRINT B$\n",
    );
    project.write("data/names.txt", "ADA\r\n");
    for board in ready_boards() {
        let ran = project.tenprint(&format!("run main.bas --target {board} --disk data"));
        ran.expect_status(0).expect_stdout("ADA!\n");
    }
}

#[test]
fn a_program_that_does_not_fit_is_refused_with_the_sizes() {
    if has_target("riscv64-virt") {
        let project = Project::with_main(HELLO);
        project.write("small.toml", VIRT.replace("0x800_0000", "0x2_0000"));
        project
            .write("large", [0; 100_000])
            .build("--target small.toml");
        let built = project.tenprint("build main.bas --target small.toml --disk large");
        built
            .expect_status(1)
            .expect_in_stderr("small.toml has 131072")
            .expect_in_stderr("stack 32768");
        assert!(!project.path("main.elf").exists());
    }
}

#[test]
fn faults_in_a_board_file_are_named() {
    let project = Project::with_main(HELLO);
    for (right, wrong, message) in [
        ("\"riscv64\"", "\"z80\"", "one of `aarch64`, `riscv64`"),
        ("[console]", "[console", "line 10"),
        ("baud", "bawd", "unknown field `bawd`"),
        ("\"16550\"", "\"8251\"", "console.uart must be one of 16550"),
        (
            "clock = 3_686_400",
            "",
            "console.baud needs a console.clock",
        ),
        (
            "0x800_0000",
            "0x7FFF_FFFF_FFFF_FFFF",
            "memory must end below",
        ),
        ("115_200", "1", "the nearest rate is 3"),
        ("115_200", "150_000", "the nearest rate is 115200"),
        (
            "address = 0x1000_0000\nclock",
            "address = 0x1000_0002\nstride = 4\nclock",
            "multiple of 4",
        ),
        ("0x800_0000", "-1", "invalid value"),
        ("0x800_0000", "0", "memory.load must lie"),
        ("0x8000_0000", "0x8000_0010", "multiple of 0x1000"),
        ("[memory]", "[memory]\nstack = 16", "memory.stack"),
        ("hertz = 10_000_000", "", "timer.hertz"),
        ("length = 8", "length = 300", "window 1: start + length"),
        ("length = 8", "length = 8\nwidth = 0", "width must be"),
        (
            "8\naddress = 0x1000_0000",
            "8\naddress = 0x8000_0000",
            "own memory",
        ),
        ("exit =", "terminal = 'vt1000'\nexit =", "vt1000"),
    ] {
        assert!(VIRT.contains(right), "{right}");
        project.write("board.toml", VIRT.replace(right, wrong));
        let built = project.tenprint("build main.bas --target board.toml");
        built.expect_status(2).expect_in_stderr(message);
    }
}

#[test]
fn options_that_do_not_suit_the_target_are_refused() {
    let project = Project::with_main(HELLO);
    for (flags, message) in [
        ("--target vax", "riscv64-virt"),
        ("--target absent.toml", "cannot read absent.toml"),
        ("--emit bin", "only for boards"),
        ("--disk main.bas", "only for boards"),
        ("--target raspi3b --cpu native", "only for this machine"),
        ("--target raspi3b --sandbox .", "RAM disk"),
    ] {
        let built = project.tenprint(&format!("build main.bas {flags}"));
        built.expect_status(2).expect_in_stderr(message);
    }
}

#[test]
fn a_missing_emulator_is_named() {
    let project = Project::with_main(HELLO);
    for (arguments, status) in [("run main.bas --target raspi3b", 2), ("targets", 0)] {
        let ran =
            run(project.tenprint_command(arguments).env("PATH", ""), "").expect_status(status);
        assert!((ran.stdout + &ran.stderr).contains("needs qemu-system-aarch64"));
    }
}

#[test]
fn a_missing_toolchain_is_named() {
    let project = Project::with_main(HELLO);
    for (arguments, status) in [("build main.bas --target raspi3b", 2), ("targets", 0)] {
        let mut command = project.tenprint_command(arguments);
        command.env("PATH", "").env("TENPRINT_CACHE", "empty");
        let ran = run(&mut command, "").expect_status(status);
        assert!((ran.stdout + &ran.stderr).contains("`rustup target add aarch64-unknown-none`"));
    }
}

/// With a toolchain of scripts, whose Cargo counts its calls and delivers the host's runtime.
#[test]
fn a_runtime_is_built_once_and_again_if_damaged() {
    let project = Project::with_main(HELLO);
    project
        .tenprint("build main.bas --emit obj -o host.o")
        .expect_status(0);
    let (root, triple) = (
        project.path("").display().to_string(),
        "aarch64-unknown-none",
    );
    let built = format!("target/{triple}/archive");
    let cargo = format!(
        "echo >> {root}calls; sleep 0.2; test -f src/lib.rs && mkdir -p {built} && \
         cp {root}libtenprint.a {built}/libtenprint_runtime.a"
    );
    project.write(&format!("lib/rustlib/{triple}/libcore"), "");
    project.write("cargo.sh", format!("#!/bin/sh\n{cargo}\n"));
    project.write("rustc.sh", format!("#!/bin/sh\necho {root}\n"));
    let install = "mkdir bin out; install cargo.sh bin/cargo; install rustc.sh bin/rustc";
    run(project.command("sh").args(["-ec", install]), "").expect_status(0);
    let build = |_| {
        let mut command =
            project.tenprint_command("build main.bas -t raspi3b --emit obj -o out/main.o");
        command.env("PATH", format!("{root}bin:/usr/bin:/bin"));
        command
            .env("TENPRINT_CACHE", project.path("cache"))
            .spawn()
            .unwrap()
    };
    let calls_after_three_builds = || {
        for mut child in [(); 3].map(build) {
            assert!(child.wait().unwrap().success());
        }
        project.read("calls").len()
    };
    assert_eq!(
        (calls_after_three_builds(), calls_after_three_builds()),
        (1, 1)
    );

    let cached = fs::read_dir(project.path("cache").join(triple)).unwrap();
    let mut cached = cached.map(|entry| entry.unwrap().path());
    let archive = cached
        .find(|path| path.extension().is_some_and(|end| end == "a"))
        .unwrap();
    let whole = fs::read(&archive).unwrap();
    fs::write(&archive, &whole[..whole.len() - 100]).unwrap();
    assert_eq!(calls_after_three_builds(), 2);
    assert!(project.read("out/libtenprint.a") == whole);
}
