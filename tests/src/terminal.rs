//! A program on a real pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};
use std::time::Instant;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, tcgetattr};

use crate::process::{self, PATIENCE};

pub struct Terminal {
    master: File,
    /// Kept open, so that the modes can be read after the program has ended.
    slave: File,
    child: Child,
    screen: Vec<u8>,
    /// How much of `screen` earlier expectations have used.
    seen: usize,
}

impl Terminal {
    /// Starts `command` with the terminal as its three streams and its controlling terminal.
    pub fn spawn(command: &Command) -> Terminal {
        let master =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        unlockpt(&master).unwrap();
        let name = ptsname(&master, Vec::new()).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let slave = File::from(rustix::fs::open(name, flags, Mode::empty()).unwrap());
        let stream = || slave.try_clone().unwrap();
        // A test runner that was started in the background ignores Ctrl-C, and would pass that on.
        let mut command = process::wrap(&["env", "--default-signal", "setsid", "--ctty"], command);
        command.stdin(stream()).stdout(stream()).stderr(stream());
        Terminal {
            master: master.into(),
            child: command.spawn().unwrap(),
            slave,
            screen: Vec::new(),
            seen: 0,
        }
    }

    /// Types keys: Return is `\r`, and Ctrl-C is `\x03`.
    pub fn send(&mut self, keys: &str) -> &mut Terminal {
        self.settle();
        self.master.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Lets the program get from its prompt to its read, where it has set the terminal's modes. One
    /// that only computes never sleeps, and gets a second.
    fn settle(&self) {
        let (status, start) = (format!("/proc/{}/status", self.child.id()), Instant::now());
        let is_running =
            || std::fs::read_to_string(&status).is_ok_and(|it| it.contains("State:\tR"));
        while is_running() && start.elapsed().as_secs() < 1 {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    }

    /// Waits for `text` to appear after whatever was expected last. Lines end in `\r\n`.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> &mut Terminal {
        let start = Instant::now();
        loop {
            let ended = self.has_ended();
            let got_more = self.read_some(if ended { 0 } else { 50 });
            let mut windows = self.screen[self.seen..].windows(text.len());
            if let Some(offset) = windows.position(|window| window == text.as_bytes()) {
                self.seen += offset + text.len();
                return self;
            }
            let hopeless = (ended && !got_more) || start.elapsed() > PATIENCE;
            assert!(!hopeless, "no {text:?} in {:?}", self.screen());
        }
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Terminal {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
        self
    }

    /// Waits for the end, and gives the status as [`crate::Outcome`] does.
    pub fn wait(&mut self) -> i32 {
        let start = Instant::now();
        while !self.has_ended() {
            assert!(start.elapsed() < PATIENCE, "no end: {:?}", self.screen());
            self.read_some(10);
        }
        while self.read_some(0) {}
        process::wait(&mut self.child)
    }

    /// All that has been read from the terminal, echo included.
    pub fn screen(&self) -> String {
        String::from_utf8_lossy(&self.screen).into()
    }

    /// Whether the terminal echoes and edits lines, as a shell expects to find it.
    pub fn is_cooked(&self) -> bool {
        let modes = tcgetattr(&self.slave).unwrap().local_modes;
        modes.contains(LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG)
    }

    fn has_ended(&mut self) -> bool {
        self.child.try_wait().unwrap().is_some()
    }

    fn read_some(&mut self, milliseconds: i64) -> bool {
        let timeout = Timespec {
            tv_sec: 0,
            tv_nsec: milliseconds * 1_000_000,
        };
        let mut watched = [PollFd::new(&self.master, PollFlags::IN)];
        if poll(&mut watched, Some(&timeout)) != Ok(1) {
            return false;
        }
        let mut buffer = [0; 4096];
        let count = self.master.read(&mut buffer).unwrap_or(0);
        self.screen.extend(&buffer[..count]);
        count > 0
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
