//! The Rust toolchain that builds another machine's runtime.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::emulator::on_path;
use super::recipe::Recipe;
use crate::error::{Error, Result};

pub struct Toolchain {
    folder: PathBuf,
    /// It lacks the target's standard library, but has the sources.
    builds_library: bool,
}

/// Where the toolchain whose commands are in `folder` keeps its libraries and tools.
fn rustlib(folder: &Path) -> Option<PathBuf> {
    let mut rustc = Command::new(folder.join("rustc"));
    // A toolchain file in the user's folder would not apply where the runtime is built.
    rustc.current_dir("/").args(["--print", "sysroot"]);
    let output = rustc.output().ok().filter(|it| it.status.success())?;
    Some(Path::new(String::from_utf8_lossy(&output.stdout).trim()).join("lib/rustlib"))
}

/// LLD, for the 32-bit targets: Rust's copy, or else the system's.
pub fn linker() -> Result<Command> {
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = env::split_paths(&path).filter(|folder| folder.is_absolute());
    let mut copies = folders.filter_map(|it| {
        Some(
            rustlib(&it)?
                .join(env!("TENPRINT_HOST"))
                .join("bin/rust-lld"),
        )
    });
    let found = copies
        .find(|it| it.is_file())
        .or_else(|| std::path::absolute(on_path("ld.lld")?).ok());
    let mut command = Command::new(found.ok_or_else(|| {
        Error::call(
            "linking for a 32-bit target needs LLD",
            "rustup's toolchains have it; otherwise install the package lld",
        )
    })?);
    command.args(["-flavor", "gnu"]);
    Ok(command)
}

impl Toolchain {
    /// Looks along the whole of PATH, where the distribution's toolchain may follow rustup's.
    pub fn find(triple: &str) -> Result<Toolchain> {
        let path = env::var_os("PATH").unwrap_or_default();
        let candidates = [false, true].into_iter().flat_map(|builds_library| {
            let folders = env::split_paths(&path).filter(|folder| folder.is_absolute());
            let folders = folders.filter(|folder| folder.join("cargo").is_file());
            folders.map(move |folder| Toolchain {
                folder,
                builds_library,
            })
        });
        let mut usable = candidates.filter(|toolchain| toolchain.has_library(triple));
        usable.next().ok_or_else(|| {
            Error::call(
                format!("no Rust toolchain here can build the runtime for {triple}"),
                format!(
                    "run `rustup target add {triple}`\n\
                     or, on Debian without rustup's targets, tenprint's scripts/setup-cross"
                ),
            )
        })
    }

    fn has_library(&self, triple: &str) -> bool {
        let library = if self.builds_library {
            "src/rust/library"
        } else {
            triple
        };
        rustlib(&self.folder).is_some_and(|it| it.join(library).is_dir())
    }

    pub fn recipe<'a>(&self, folder: &'a Path, triple: &'a str) -> Recipe<'a> {
        Recipe {
            folder,
            cargo: self.folder.join("cargo"),
            triple,
            quick: false,
        }
    }

    pub fn command(&self, recipe: &Recipe) -> Command {
        let mut cargo = recipe.command();
        cargo.env("RUSTC", self.folder.join("rustc"));
        if self.builds_library {
            cargo
                .env("RUSTC_BOOTSTRAP", "1")
                .arg("-Zbuild-std=core,alloc");
            cargo.arg("-Zbuild-std-features=compiler-builtins-mem");
        }
        cargo
    }
}
