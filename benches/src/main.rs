//! Measures compiled programs against their twins, and searches for faults in the optimiser.

mod differences;
mod process;
mod speed;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Prints how long each BASIC benchmark takes, as a ratio to its twin
#[derive(Parser)]
#[command(args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(flatten)]
    speed: speed::Options,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Compare random programs built with and without the optimiser
    Differences(differences::Options),
}

fn main() -> ExitCode {
    if std::env::var_os(process::ACT_AS_COMPILER).is_some() {
        return tenprint::cli::main();
    }
    let arguments = Arguments::parse();
    let result = match &arguments.command {
        None => speed::run(&arguments.speed),
        Some(Command::Differences(options)) => differences::run(options),
    };
    if let Err(error) = &result {
        eprintln!("error: {error}");
    }
    ExitCode::from(u8::from(result.is_err()))
}
