//! `tenprint run`.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::fs::{MemfdFlags, memfd_create};

use super::options::BuildOptions;
use super::{Status, build};
use crate::driver::Emit;
use crate::error::{Error, Result};

/// Compile a program and run it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tenprint run game.bas
  tenprint run --dialect nevada ledger.bas < replies.txt

The exit status is the program's.")]
pub struct Arguments {
    #[command(flatten)]
    options: BuildOptions,
}

pub fn run(Arguments { options }: Arguments) -> Result<Status> {
    let Some(executable) = build::compile(&options, &options.building(Emit::Exe), None)? else {
        return Ok(Status::FaultyProgram);
    };
    let Err(cause) = become_program(&executable);
    Err(Error::file("run", &options.file, cause))
}

/// The program takes this process's place, with its terminal, signals and exit status. It lives in
/// memory, so no file is left behind.
fn become_program(executable: &[u8]) -> io::Result<std::convert::Infallible> {
    let mut file = File::from(memfd_create("program", MemfdFlags::CLOEXEC)?);
    file.write_all(executable)?;
    Err(Command::new(format!("/proc/self/fd/{}", file.as_raw_fd())).exec())
}
