//! `tenprint run`.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use rustix::fs::{MemfdFlags, memfd_create};

use super::options::BuildOptions;
use super::{Status, build, feed};
use crate::driver::Emit;
use crate::error::{Error, Result};
use crate::target::Streams;

/// Compile a program and run it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tenprint run game.bas
  tenprint run --dialect nevada ledger.bas < replies.txt
  tenprint run --target riscv64-virt game.bas    boots it in QEMU; Ctrl-A X leaves

The exit status is the program's.")]
pub struct Arguments {
    #[command(flatten)]
    options: BuildOptions,
}

pub fn run(Arguments { options }: Arguments) -> Result<Status> {
    let streams = match io::stdin().is_terminal() && io::stdout().is_terminal() {
        true => Streams::Terminal,
        false => Streams::Plain,
    };
    let mut building = options.building(Emit::Exe)?;
    building.emulated = Some(streams);
    let runner = building.target.runner(streams)?;
    let Some(executable) = build::compile(&options, &building, &[])? else {
        return Ok(Status::FaultyProgram);
    };
    let needs_feeding = building.target.board.is_some() && streams == Streams::Plain;
    let Err(cause) = become_program(&executable, runner, needs_feeding);
    Err(Error::file("run", &options.file, cause))
}

/// The program, or its emulator, takes this process's place, with its terminal, signals and exit
/// status. The executable lives in memory, so no file is left behind.
fn become_program(
    executable: &[u8],
    runner: Option<Command>,
    needs_feeding: bool,
) -> io::Result<Infallible> {
    let flags = match runner {
        Some(_) => MemfdFlags::empty(),
        None => MemfdFlags::CLOEXEC,
    };
    let mut file = File::from(memfd_create("program", flags)?);
    file.write_all(executable)?;
    let path = format!("/proc/self/fd/{}", file.as_raw_fd());
    let Some(mut runner) = runner else {
        return Err(Command::new(path).exec());
    };
    if needs_feeding {
        let (reader, writer) = io::pipe()?;
        let mut feeder = Command::new(std::env::current_exe()?);
        feeder.arg(feed::NAME).stdout(writer).stderr(Stdio::null());
        feeder.spawn()?;
        runner.stdin(reader);
    }
    Err(runner.arg(path).exec())
}
