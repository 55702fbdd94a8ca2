//! The machines that programs are built for, and their runtimes.

mod archive;
mod board;
mod cache;
mod embedded;
mod emulator;
mod pools;
mod recipe;
mod toolchain;

use std::borrow::Cow;
use std::path::Path;

pub use board::Board;
pub use emulator::Streams;
pub use toolchain::linker;

use crate::codegen::Architecture;
use crate::error::{Error, Result};
use toolchain::Toolchain;

const ARCHITECTURES: [Architecture; 3] = [
    Architecture::X86_64,
    Architecture::Aarch64,
    Architecture::Riscv64,
];
const BOARDS: [(&str, &str); 6] = [
    (
        "riscv64-virt",
        include_str!("../../boards/riscv64-virt.toml"),
    ),
    (
        "aarch64-virt",
        include_str!("../../boards/aarch64-virt.toml"),
    ),
    ("raspi3b", include_str!("../../boards/raspi3b.toml")),
    (
        "cortex-m4-mps2",
        include_str!("../../boards/cortex-m4-mps2.toml"),
    ),
    ("stm32f405", include_str!("../../boards/stm32f405.toml")),
    (
        "riscv32-virt",
        include_str!("../../boards/riscv32-virt.toml"),
    ),
];

#[derive(Clone, Debug)]
pub struct Target {
    pub name: String,
    pub architecture: Architecture,
    /// `None` for Linux.
    pub board: Option<Board>,
}

/// How far a target's runtime is from being linked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readiness {
    Built,
    Buildable,
    NoToolchain,
}

/// As target names and QEMU's commands have it.
fn architecture_name(architecture: Architecture) -> &'static str {
    match architecture {
        Architecture::X86_64 => "x86_64",
        Architecture::Aarch64 => "aarch64",
        Architecture::Riscv64 => "riscv64",
        Architecture::CortexM4 => "arm",
        Architecture::Riscv32 => "riscv32",
    }
}

impl Target {
    fn linux(architecture: Architecture) -> Target {
        Target {
            name: format!("{}-linux", architecture_name(architecture)),
            architecture,
            board: None,
        }
    }

    fn bare(name: &str, text: &str) -> Result<Target> {
        let board = Board::parse(text).map_err(|reason| {
            let help = "the manual's page on embedded targets describes board files";
            Error::call(format!("{name}: {reason}"), help)
        })?;
        Ok(Target {
            name: name.into(),
            architecture: board.architecture(),
            board: Some(board),
        })
    }

    /// The machine that the compiler runs on.
    pub fn host() -> Result<Target> {
        let mut candidates = ARCHITECTURES.map(Target::linux).into_iter();
        let none = || Error::call("there is no back end for this machine", "choose a --target");
        candidates.find(Target::is_host).ok_or_else(none)
    }

    pub fn built_in() -> Result<Vec<Target>> {
        let linux = ARCHITECTURES.map(|architecture| Ok(Target::linux(architecture)));
        let boards = BOARDS.map(|(name, text)| Target::bare(name, text));
        linux.into_iter().chain(boards).collect()
    }

    /// A built-in target by name, or a board by its file.
    pub fn find(name: &Path) -> Result<Target> {
        let known = Target::built_in()?;
        if let Some(target) = known.iter().find(|target| *name == target.name) {
            return Ok(target.clone());
        }
        if name.extension().is_some() || name.is_file() {
            let text = crate::decode::read(name)?;
            return Target::bare(&name.to_string_lossy(), &String::from_utf8_lossy(&text));
        }
        let names: Vec<_> = known.into_iter().map(|target| target.name).collect();
        Err(Error::call(
            format!("there is no target called {}", name.display()),
            format!("choose {}, or a board's .toml file", names.join(", ")),
        ))
    }

    pub fn description(&self) -> String {
        match &self.board {
            Some(board) => board.description.clone(),
            None if self.is_host() => "This machine".into(),
            None => format!("Linux on {}", architecture_name(self.architecture)),
        }
    }

    pub fn is_host(&self) -> bool {
        let host = env!("TENPRINT_HOST");
        self.board.is_none() && host.starts_with(architecture_name(self.architecture))
    }

    /// Rust's name for the target.
    pub fn triple(&self) -> &'static str {
        match (self.architecture, self.board.is_some()) {
            (Architecture::X86_64, _) => "x86_64-unknown-linux-gnu",
            (Architecture::Aarch64, false) => "aarch64-unknown-linux-gnu",
            (Architecture::Aarch64, true) => "aarch64-unknown-none",
            (Architecture::Riscv64, false) => "riscv64gc-unknown-linux-gnu",
            (Architecture::Riscv64, true) => "riscv64gc-unknown-none-elf",
            (Architecture::CortexM4, _) => "thumbv7em-none-eabi",
            (Architecture::Riscv32, _) => "riscv32imac-unknown-none-elf",
        }
    }

    pub fn readiness(&self) -> Readiness {
        if self.is_host() || cache::holds(self.triple()) {
            Readiness::Built
        } else if Toolchain::find(self.triple()).is_ok() {
            Readiness::Buildable
        } else {
            Readiness::NoToolchain
        }
    }

    /// The archive. Another machine's is built on first use, which takes a minute or two.
    pub fn runtime(&self) -> Result<Cow<'static, [u8]>> {
        match self.is_host() {
            true => embedded::host_runtime().map(Cow::Borrowed),
            false => cache::runtime(self.triple()).map(Cow::Owned),
        }
    }
}
