//! How Cargo is asked for a runtime archive. The build script shares this file.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

pub struct Recipe<'a> {
    /// Holds the runtime as a package of its own, and what is built from it.
    pub folder: &'a Path,
    pub cargo: PathBuf,
    pub triple: &'a str,
    /// Unoptimised and incremental.
    pub quick: bool,
}

impl Recipe<'_> {
    /// Puts the package in the folder, in place of whatever version was there.
    pub fn stage(&self, files: &[(impl AsRef<Path>, impl AsRef<[u8]>)]) -> io::Result<()> {
        let mut staged = HashSet::new();
        for (name, bytes) in files {
            let path = self.folder.join(name);
            write_if_changed(&path, bytes.as_ref())?;
            staged.insert(path);
        }
        for entry in walkdir::WalkDir::new(self.folder.join("src")) {
            let path = entry?.into_path();
            if path.is_file() && !staged.contains(&path) {
                fs::remove_file(path)?;
            }
        }
        Ok(())
    }

    /// Cargo, cut off from the settings and the folders of any build that surrounds it.
    pub fn cargo(&self) -> Command {
        let mut flags = vec!["-Crelocation-model=static", "-Cforce-unwind-tables=no"];
        if self.triple.starts_with("x86_64") {
            flags.push("-Ctarget-cpu=x86-64-v2");
        }
        if self.triple.contains("-none") {
            flags.push("-Copt-level=s");
        }
        let mut cargo = Command::new(&self.cargo);
        cargo
            .current_dir(self.folder)
            .env("CARGO_TARGET_DIR", self.folder.join("target"))
            .env("CARGO_BUILD_BUILD_DIR", self.folder.join("target"))
            .env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"))
            .env_remove("CARGO_INCREMENTAL")
            .env_remove("RUSTC_WORKSPACE_WRAPPER");
        cargo
    }

    fn profile(&self) -> &'static str {
        if self.quick { "quick" } else { "archive" }
    }

    pub fn command(&self) -> Command {
        let mut cargo = self.cargo();
        cargo.args(["build", "--quiet", "--message-format=short"]);
        cargo.args(["--profile", self.profile(), "--target", self.triple]);
        cargo.arg("--features=executable");
        cargo
    }

    /// Runs a [`Self::command`], and returns the archive.
    pub fn build(&self, command: impl Fn() -> Command) -> io::Result<Vec<u8>> {
        let mut output = command().arg("--offline").output()?;
        // Cargo names the flag when a dependency has not been fetched, or has since been removed.
        if !output.status.success() && String::from_utf8_lossy(&output.stderr).contains("offline") {
            output = command().output()?;
        }
        if !output.status.success() {
            return Err(io::Error::other(String::from_utf8_lossy(&output.stderr)));
        }
        let built = self.folder.join("target").join(self.triple);
        fs::read(built.join(self.profile()).join("libtenprint_runtime.a"))
    }
}

/// Leaves an unchanged file its date, so that Cargo does not build again.
pub fn write_if_changed(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    fs::write(path, bytes)
}
