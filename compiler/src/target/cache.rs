//! Other machines' runtimes, each built once.
//!
//! An archive's name holds a hash of its sources, and it appears in one step, so it is either right
//! or absent. A lock keeps two builds out of one folder, and ends with its process.

use std::env;
use std::fs::{self, File};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use object::read::archive::ArchiveFile;

use super::archive;
use super::embedded::RUNTIME_SOURCES;
use super::toolchain::Toolchain;
use crate::error::{Error, Result};

fn folder(triple: &str) -> Result<PathBuf> {
    let variable = |name| Some(PathBuf::from(env::var_os(name).filter(|v| !v.is_empty())?));
    let shared = || variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    let root = variable("TENPRINT_CACHE").or_else(|| Some(shared()?.join("tenprint")));
    root.and_then(|root| std::path::absolute(root.join(triple)).ok())
        .ok_or_else(|| Error::call("there is no folder for the cache", "set TENPRINT_CACHE"))
}

fn archive_path(folder: &Path) -> PathBuf {
    let method = [
        include_str!("recipe.rs"),
        include_str!("archive.rs"),
        include_str!("pools.rs"),
    ];
    let inputs = (RUNTIME_SOURCES, method);
    let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(inputs);
    folder.join(format!("runtime-{hash:016x}.a"))
}

pub fn holds(triple: &str) -> bool {
    folder(triple).is_ok_and(|folder| archive_path(&folder).is_file())
}

pub fn runtime(triple: &str) -> Result<Vec<u8>> {
    let folder = folder(triple)?;
    let path = archive_path(&folder);
    // A crash of the machine, or a careless copy, can leave less than was written.
    let cached = || fs::read(&path).ok().filter(|bytes| is_whole(bytes));
    if let Some(archive) = cached() {
        return Ok(archive);
    }

    let toolchain = Toolchain::find(triple)?;
    let unwritable = |cause| Error::file("write the cache", &folder, cause);
    if io::stderr().is_terminal() {
        let _ = writeln!(
            io::stderr(),
            "Building the runtime for {triple}. This is done once."
        );
    }
    let _lock = lock(&folder).map_err(unwritable)?;
    if let Some(archive) = cached() {
        return Ok(archive);
    }
    let archive = build(&toolchain, &folder.join("build"), triple)?;
    let partial = folder.join("partial");
    fs::write(&partial, &archive).map_err(unwritable)?;
    fs::rename(&partial, &path).map_err(unwritable)?;
    Ok(archive)
}

fn lock(folder: &Path) -> io::Result<File> {
    fs::create_dir_all(folder)?;
    let file = File::create(folder.join("lock"))?;
    file.lock()?;
    Ok(file)
}

fn build(toolchain: &Toolchain, folder: &Path, triple: &str) -> Result<Vec<u8>> {
    let recipe = toolchain.recipe(folder, triple);
    let staged = recipe.stage(RUNTIME_SOURCES);
    staged.map_err(|cause| Error::file("write the cache", folder, cause))?;
    let built = recipe.build(|| toolchain.command(&recipe));
    let built = built.map_err(|cause| {
        let least = env!("CARGO_PKG_RUST_VERSION");
        Error::call(
            format!("Cargo cannot build the runtime for {triple}:\n{cause}"),
            format!(
                "it needs Rust {least} or later; its sources are in {}",
                folder.display()
            ),
        )
    })?;
    archive::prune(&built).map_err(|cause| Error::Internal(cause.to_string()))
}

fn is_whole(bytes: &[u8]) -> bool {
    let last = ArchiveFile::parse(bytes)
        .ok()
        .and_then(|archive| archive.members().last());
    last.is_some_and(|member| member.and_then(|member| member.data(bytes)).is_ok())
}
