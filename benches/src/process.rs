//! Runs a command, and notes what it printed and what it used.

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Command;

use wait4::Wait4;

use crate::Result;

/// With this set, the program is the compiler: Cargo builds no other package's binaries for us.
pub const ACT_AS_COMPILER: &str = "TENPRINT_BENCHES_COMPILER";

pub struct Run {
    /// The exit status, or minus the signal that ended it.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
    /// Processor time, in the program and the system, with that of its children.
    pub seconds: f64,
    pub peak_bytes: u64,
}

/// The compiler of this build, unless `TENPRINT` names another.
pub fn compiler() -> Result<Command> {
    if let Some(path) = std::env::var_os("TENPRINT") {
        return Ok(Command::new(fs::canonicalize(path)?));
    }
    let mut command = Command::new(std::env::current_exe()?);
    command.env(ACT_AS_COMPILER, "1");
    Ok(command)
}

/// Runs it in `folder`, where its three streams are files.
pub fn run(command: &mut Command, folder: &Path, input: &str) -> Result<Run> {
    let [stdin, stdout, stderr] = ["stdin", "stdout", "stderr"].map(|name| folder.join(name));
    fs::write(&stdin, input)?;
    command.current_dir(folder).stdin(File::open(stdin)?);
    command
        .stdout(File::create(&stdout)?)
        .stderr(File::create(&stderr)?);
    let child = command.spawn();
    let usage = child
        .map_err(|cause| format!("cannot start {command:?}: {cause}"))?
        .wait4()?;
    let read = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let signal = usage.status.signal().unwrap_or_default();
    Ok(Run {
        status: usage.status.code().unwrap_or(-signal),
        stdout: read(stdout)?,
        stderr: read(stderr)?,
        seconds: (usage.rusage.utime + usage.rusage.stime).as_secs_f64(),
        peak_bytes: usage.rusage.maxrss,
    })
}

/// As [`run`], for a command that must succeed.
pub fn succeed(command: &mut Command, folder: &Path) -> Result<Run> {
    let run = run(command, folder, "")?;
    match run.status {
        0 => Ok(run),
        status => Err(format!("{command:?} ended with {status}:\n{}", run.stderr).into()),
    }
}
