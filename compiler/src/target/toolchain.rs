//! The Rust toolchain that builds another machine's runtime.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::recipe::Recipe;
use crate::error::{Error, Result};

pub struct Toolchain {
    folder: PathBuf,
    /// It lacks the target's standard library, but has the sources.
    builds_library: bool,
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
        let mut rustc = Command::new(self.folder.join("rustc"));
        // A toolchain file in the user's folder would not apply where the runtime is built.
        rustc.current_dir("/").args(["--print", "sysroot"]);
        let library = if self.builds_library {
            "src/rust/library"
        } else {
            triple
        };
        rustc.output().is_ok_and(|output| {
            let sysroot = PathBuf::from(String::from_utf8_lossy(&output.stdout).trim());
            output.status.success() && sysroot.join("lib/rustlib").join(library).is_dir()
        })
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
