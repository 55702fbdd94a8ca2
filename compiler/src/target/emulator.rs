//! The QEMU that runs another machine's programs.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use super::{Target, architecture_name};
use crate::error::{Error, Result};

/// What `tenprint run` connects a board's console to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Streams {
    Terminal,
    /// Pipes or files, for which the program behaves as it does on Linux.
    Plain,
}

impl Target {
    /// The name of the emulator's command, if one is needed.
    pub fn emulator(&self) -> Option<String> {
        let kind = if self.board.is_some() { "-system" } else { "" };
        let architecture = architecture_name(self.architecture);
        (!self.is_host()).then(|| format!("qemu{kind}-{architecture}"))
    }

    /// The command that runs the executable whose path is added to it. `None` on the host.
    pub fn runner(&self, streams: Streams) -> Result<Option<Command>> {
        let Some(name) = self.emulator() else {
            return Ok(None);
        };
        if self
            .board
            .as_ref()
            .is_some_and(|board| board.qemu.is_empty())
        {
            let message = format!("{} does not say how to emulate the board", self.name);
            let help = r#"add a line such as qemu = ["-machine", "sifive_u", "-bios", "none"]"#;
            return Err(Error::call(message, help));
        }
        let mut command = Command::new(on_path(&name).ok_or_else(|| {
            let message = format!("running a program for {} needs {name}", self.name);
            Error::call(
                message,
                "install QEMU; on Debian, tenprint's scripts/setup-cross does",
            )
        })?);
        if let Some(board) = &self.board {
            let serial = match streams {
                // Ctrl-C goes to the program, and Ctrl-A X ends QEMU.
                Streams::Terminal => "mon:stdio",
                Streams::Plain => "stdio",
            };
            command.args(["-display", "none", "-monitor", "none", "-serial", serial]);
            command.args(["-semihosting", "-no-reboot"]);
            command.args(&board.qemu).arg("-kernel");
        }
        Ok(Some(command))
    }
}

pub(super) fn on_path(name: &str) -> Option<PathBuf> {
    let folders = env::var_os("PATH")?;
    env::split_paths(&folders)
        .map(|folder| folder.join(name))
        .find(|path| path.is_file())
}
