//! From objects to a static executable, with the linker in this process.

mod data;
pub mod flash;
mod foreign;
pub mod hex;
pub mod image;
mod unwind;

use std::path::Path;
use std::{fs, io};

pub use foreign::Foreign;

use crate::codegen::Architecture;
use crate::error::{Error, Result};

pub struct Job<'a> {
    pub architecture: Architecture,
    pub object: &'a [u8],
    pub runtime: &'a [u8],
    pub foreign: &'a Foreign,
    /// Symbols that the program imports weakly, which would not by themselves open an archive.
    pub wanted: &'a [&'a str],
    pub keep_debug_info: bool,
    pub board: Option<Placement>,
}

/// What a program for a board needs beyond one for Linux.
pub struct Placement {
    pub load_address: u64,
    /// The contents of `tp_board`.
    pub description: Vec<u8>,
}

/// The executable's bytes, which depend on the inputs' contents alone.
pub fn link(job: &Job) -> Result<Vec<u8>> {
    let scratch = tempfile::tempdir().map_err(in_scratch)?;
    let output = scratch.path().join("program");
    let arguments = arguments(job, scratch.path(), &output).map_err(in_scratch)?;
    run_linker(&arguments).map_err(|error| failure(job, &error.to_string(), scratch.path()))?;
    fs::read(&output).map_err(|cause| Error::file("read", &output, cause))
}

fn in_scratch(cause: io::Error) -> Error {
    Error::file("write in", &std::env::temp_dir(), cause)
}

fn failure(job: &Job, reason: &str, scratch: &Path) -> Error {
    let reason = reason.replace(&format!("{}/", scratch.display()), "");
    let message = format!("linking failed: {}", reason.trim());
    match job.foreign.files().next() {
        None => Error::Internal(message),
        Some(_) => Error::call(
            message,
            "no C library is linked: compile with -ffreestanding -fno-stack-protector, \
             and pass all that the code needs with --link",
        ),
    }
}

/// Writes the inputs into `folder`, and gives the linker's command line.
fn arguments(job: &Job, folder: &Path, output: &Path) -> io::Result<Vec<String>> {
    let emulation = match job.architecture {
        Architecture::X86_64 => "elf_x86_64",
        Architecture::Aarch64 => "aarch64linux",
        Architecture::Riscv64 => "elf64lriscv",
        Architecture::CortexM4 | Architecture::Riscv32 => unreachable!("`flash` links these"),
    };
    let fixed = [
        "ld",
        "-m",
        emulation,
        "-static",
        "--gc-sections",
        "-z",
        "norelro",
    ];
    let mut arguments = Vec::from(fixed.map(String::from));
    // Starting threads takes longer than a link of this size.
    arguments.extend(["--threads=1", "--no-identity-comment"].map(String::from));
    arguments.extend(["-o".into(), output.display().to_string()]);
    arguments.extend((!job.keep_debug_info).then(|| "--strip-all".into()));
    arguments.extend(job.wanted.iter().map(|name| format!("--undefined={name}")));

    if let Some(board) = &job.board {
        let script = folder.join("board.ld");
        fs::write(
            &script,
            format!("SECTIONS {{ . = {:#x}; }}", board.load_address),
        )?;
        arguments.extend(["--nmagic", "-T"].map(String::from));
        arguments.push(script.display().to_string());
    }

    let runtime = match job.keep_debug_info {
        true => job.runtime,
        false => &unwind::without_tables(job.runtime).map_err(io::Error::other)?,
    };
    arguments.extend(inputs(job, runtime, folder)?);
    Ok(arguments)
}

/// Writes the objects and archives into `folder`, and gives their paths.
fn inputs(job: &Job, runtime: &[u8], folder: &Path) -> io::Result<Vec<String>> {
    let mut paths = Vec::new();
    let board = job.board.as_ref();
    let board = board.map(|it| data::object("tp_board", &it.description, job.architecture));
    let foreign = job.foreign.files().enumerate();
    let foreign = foreign.map(|(index, (name, bytes))| (format!("{}-{name}", index + 1), bytes));
    let inputs = board
        .iter()
        .map(|bytes| ("board.o".into(), &bytes[..]))
        .chain([("program.o".into(), job.object)])
        .chain(foreign);
    for (name, bytes) in inputs.chain([("runtime.a".into(), runtime)]) {
        let path = folder.join(name);
        fs::write(&path, bytes)?;
        paths.push(path.display().to_string());
    }
    Ok(paths)
}

fn run_linker(arguments: &[String]) -> libwild::error::Result {
    let mut parsed = libwild::Args::new(|| arguments.iter())?;
    parsed.parse(|| arguments.iter())?;
    libwild::run(parsed)
}
