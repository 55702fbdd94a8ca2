//! The command line. Each subcommand is a file with its `Arguments` and a `run`.

mod build;
mod check;
mod completions;
mod consoles;
mod dialects;
mod explain;
mod feed;
mod lib;
mod list;
mod lsp;
mod options;
mod renumber;
mod rewriting;
mod run;
mod streams;
mod targets;
mod xref;

use std::process::ExitCode;
use std::thread;

use clap::{Parser, Subcommand};

use crate::error::{Error, Result};

/// The passes recurse over expressions. Only the pages that they touch are ever allocated.
const STACK_SIZE: usize = 256 << 20;

const EXAMPLES: &str = "\
Examples:
  tenprint run game.bas                      compile and run
  tenprint build game.bas -o game            make a static executable
  tenprint run --dialect altair lunar.bas    run a listing in another dialect
  tenprint run --target raspi3b game.bas     boot it on an emulated board
  tenprint check listings/                   find mistakes without running

Exit status: 0 success, 1 faults in the program, 2 a wrong call or an unusable file.";

/// Compiles line-numbered BASIC to small, fast, static executables
#[derive(Parser)]
#[command(name = "tenprint", bin_name = "tenprint", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Build(build::Arguments),
    Run(run::Arguments),
    Check(check::Arguments),
    Explain(explain::Arguments),
    List(list::Arguments),
    Renumber(renumber::Arguments),
    Xref(xref::Arguments),
    Lsp(lsp::Arguments),
    Lib(lib::Arguments),
    /// List the dialects
    Dialects,
    /// List the targets, and what each still needs
    Targets,
    /// List the terminals that --console knows
    Consoles,
    Completions(completions::Arguments),
    #[command(name = feed::NAME, hide = true)]
    Feed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    FaultyProgram = 1,
    WrongCall = 2,
    /// The status of a Rust panic.
    InternalError = 101,
}

impl Command {
    fn run(self) -> Result<Status> {
        match self {
            Command::Build(arguments) => build::run(arguments),
            Command::Run(arguments) => run::run(arguments),
            Command::Check(arguments) => check::run(arguments),
            Command::Explain(arguments) => explain::run(arguments),
            Command::List(arguments) => list::run(arguments),
            Command::Renumber(arguments) => renumber::run(arguments),
            Command::Xref(arguments) => xref::run(arguments),
            Command::Lsp(arguments) => lsp::run(arguments),
            Command::Lib(arguments) => lib::run(arguments),
            Command::Dialects => dialects::run(),
            Command::Targets => targets::run(),
            Command::Consoles => consoles::run(),
            Command::Feed => feed::run(),
            Command::Completions(arguments) => completions::run(arguments),
        }
    }
}

pub fn main() -> ExitCode {
    let command = Cli::parse().command;
    let compiler = thread::Builder::new().stack_size(STACK_SIZE);
    let outcome = match compiler.spawn(|| command.run()) {
        Ok(running) => running
            .join()
            .unwrap_or_else(|_| Err(Error::Internal("the compiler panicked".into()))),
        Err(cause) => Err(Error::call(
            format!("cannot start the compiler's thread: {cause}"),
            format!("it reserves {} MB of address space", STACK_SIZE >> 20),
        )),
    };
    let status = outcome.unwrap_or_else(|error| streams::report_error(&error));
    ExitCode::from(status as u8)
}
