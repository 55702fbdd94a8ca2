//! Options that several subcommands share.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use crate::decode::Encoding;
use crate::diagnostic::Format;
use crate::dialects::{self, Dialect};
use crate::driver::{self, Building, Emit, Reading};
use crate::error::Result;
use crate::target::Target;

/// For every subcommand that reads a program.
#[derive(Args)]
pub struct TextOptions {
    /// The program's dialect [default: as its REM DIALECT says, else mbasic]
    #[arg(long, short, ignore_case = true, value_parser = dialect_parser())]
    dialect: Option<&'static Dialect>,
    /// The code page of a file that is not Unicode, such as cp437 or windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Add a program that XEQ or CHAIN names only at run time
    #[arg(long, value_name = "FILE")]
    chain: Vec<PathBuf>,
}

/// For the subcommands that also work out what a program does.
#[derive(Args)]
pub struct SourceOptions {
    #[command(flatten)]
    text: TextOptions,
    /// Make syntax errors and missing lines fail only when reached, as the originals did
    #[arg(long)]
    defer_errors: bool,
    /// The arithmetic
    #[arg(long, value_enum, default_value_t = Numbers::Original)]
    numbers: Numbers,
}

/// For `build` and `run`.
#[derive(Args)]
pub struct BuildOptions {
    /// The BASIC program
    pub file: PathBuf,
    #[command(flatten)]
    pub source: SourceOptions,
    /// One of `tenprint targets`, or a board file [default: this machine]
    #[arg(long, short)]
    pub target: Option<PathBuf>,
    /// The terminal that the program talks to, as `tenprint consoles` lists them [default: ansi]
    #[arg(long, value_name = "KIND")]
    console: Option<String>,
    /// Put a file, or a folder's files, on a board's RAM disk
    #[arg(long, value_name = "PATH")]
    disk: Vec<PathBuf>,
    /// Link an object or archive, for CALL and USR
    #[arg(long, value_name = "OBJ")]
    link: Vec<PathBuf>,
    /// Confine the program's files to one folder
    #[arg(long, value_name = "DIR")]
    sandbox: Option<PathBuf>,
    /// -O0 turns the optimiser off
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 2)]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=3))]
    optimisation: u8,
    /// The processors that the program must run on
    #[arg(long, value_enum, default_value_t = Cpu::Baseline)]
    cpu: Cpu,
    /// Include debugging information
    #[arg(short = 'g')]
    debug_info: bool,
    /// Print each line's number to standard error as it starts
    #[arg(long)]
    trace: bool,
    /// At the end, print the listing to standard error with how often each line ran
    #[arg(long)]
    profile: bool,
    /// How diagnostics are written
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Numbers {
    /// The dialect's own, digit for digit
    Original,
    /// IEEE double, with the dialect's print format
    Double,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Cpu {
    /// Any of the target's architecture (x86-64-v2 on x86-64)
    Baseline,
    /// This machine's alone
    Native,
}

fn dialect_parser() -> impl TypedValueParser<Value = &'static Dialect> {
    let names = dialects::ALL.iter().map(|d| PossibleValue::new(d.name));
    PossibleValuesParser::new(names).try_map(|name| driver::find_dialect(&name))
}

impl TextOptions {
    pub fn reading(&self) -> Reading {
        Reading {
            dialect: self.dialect,
            encoding: self.encoding,
            chain: self.chain.clone(),
            ..Reading::default()
        }
    }
}

impl SourceOptions {
    pub fn reading(&self) -> Reading {
        Reading {
            double: self.numbers == Numbers::Double,
            defer_errors: self.defer_errors,
            ..self.text.reading()
        }
    }
}

impl BuildOptions {
    pub fn building(&self, emit: Emit) -> Result<Building> {
        Ok(Building {
            target: self
                .target
                .as_deref()
                .map_or_else(Target::host, Target::find)?,
            console: self.console.clone(),
            disk: self.disk.clone(),
            emulated: None,
            emit,
            unoptimised: self.optimisation == 0,
            native_cpu: self.cpu == Cpu::Native,
            debug_info: self.debug_info,
            trace: self.trace,
            profile: self.profile,
            link: self.link.clone(),
            sandbox: self.sandbox.clone(),
        })
    }
}
