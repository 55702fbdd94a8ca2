//! Runs a command to its end, within a time and an amount of output.

use std::io::{Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};

/// Only a hang takes this long.
pub(crate) const PATIENCE: Duration = Duration::from_secs(60);
const MOST_OUTPUT: u64 = 64 << 20;

#[derive(Debug)]
pub struct Outcome {
    /// The exit status, or minus the signal that ended the process.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
    /// Standard output where it may not be UTF-8.
    pub bytes: Vec<u8>,
}

impl Outcome {
    #[track_caller]
    pub fn expect_status(self, status: i32) -> Outcome {
        let Outcome { stdout, stderr, .. } = &self;
        assert_eq!(self.status, status, "stdout:\n{stdout}\nstderr:\n{stderr}");
        self
    }

    #[track_caller]
    pub fn expect_stdout(self, whole: &str) -> Outcome {
        assert_eq!(self.stdout, whole, "stderr:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn expect_in_stderr(self, part: &str) -> Outcome {
        assert!(
            self.stderr.contains(part),
            "no {part:?} in:\n{}",
            self.stderr
        );
        self
    }
}

/// Runs `command` with pipes for its three streams.
#[track_caller]
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Outcome {
    command.stdin(Stdio::piped()).process_group(0);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let spawned = command.spawn();
    let mut child = spawned.unwrap_or_else(|cause| panic!("cannot start {command:?}: {cause}"));
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let (stdout, stderr) = (child.stdout.take().unwrap(), child.stderr.take().unwrap());
    thread::scope(|scope| {
        // A program may end without reading all that it is given.
        scope.spawn(move || drop(stdin.write_all(input)));
        let stdout = scope.spawn(|| drain(stdout));
        let stderr = scope.spawn(|| drain(stderr));
        let status = wait(&mut child);
        let bytes = stdout.join().unwrap();
        Outcome {
            status,
            stdout: String::from_utf8_lossy(&bytes).into(),
            stderr: String::from_utf8_lossy(&stderr.join().unwrap()).into(),
            bytes,
        }
    })
}

fn drain(stream: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    stream.take(MOST_OUTPUT).read_to_end(&mut bytes).unwrap();
    bytes
}

/// `child` leads a process group, all of which is killed if it hangs.
pub(crate) fn wait(child: &mut Child) -> i32 {
    let start = Instant::now();
    loop {
        if let Some(status) = child.try_wait().unwrap() {
            return status.code().unwrap_or_else(|| -status.signal().unwrap());
        }
        if start.elapsed() > PATIENCE {
            kill_process_group(Pid::from_child(child), Signal::KILL).unwrap();
        }
        thread::sleep(Duration::from_millis(2).max(start.elapsed() / 20));
    }
}

/// The same command, with its address space limited.
pub fn with_memory_limit(command: &Command, megabytes: u64) -> Command {
    let script = format!("ulimit -v {} && exec \"$@\"", megabytes * 1024);
    wrap(&["/bin/sh", "-c", &script, "sh"], command)
}

/// `command` as the last arguments of another, in its folder and environment.
pub(crate) fn wrap(wrapper: &[&str], command: &Command) -> Command {
    let mut wrapped = Command::new(wrapper[0]);
    wrapped.args(&wrapper[1..]);
    wrapped.arg(command.get_program()).args(command.get_args());
    if let Some(folder) = command.get_current_dir() {
        wrapped.current_dir(folder);
    }
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => wrapped.env(name, value),
            None => wrapped.env_remove(name),
        };
    }
    wrapped
}
