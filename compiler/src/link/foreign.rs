//! The objects and archives that `--link` names.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use object::read::archive::ArchiveFile;
use object::{Object, ObjectKind, ObjectSymbol};

use crate::codegen::Architecture;
use crate::error::{Error, Result};

#[derive(Default)]
pub struct Foreign {
    files: Vec<(String, Vec<u8>)>,
    symbols: HashSet<String>,
}

impl Foreign {
    pub fn read(paths: &[PathBuf], architecture: Architecture) -> Result<Foreign> {
        let mut foreign = Foreign::default();
        for path in paths {
            let bytes = fs::read(path).map_err(|cause| Error::file("read", path, cause))?;
            let objects = objects(&bytes).map_err(|_| unusable(path, "the archive is damaged"))?;
            for object in objects {
                foreign.add_symbols(path, object, architecture)?;
            }
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            foreign.files.push((name.into(), bytes));
        }
        Ok(foreign)
    }

    pub fn defines(&self, symbol: &str) -> bool {
        self.symbols.contains(symbol)
    }

    pub(super) fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        let files = self.files.iter();
        files.map(|(name, bytes)| (name.as_str(), bytes.as_slice()))
    }

    fn add_symbols(&mut self, path: &Path, bytes: &[u8], architecture: Architecture) -> Result<()> {
        let file = object::File::parse(bytes)
            .ok()
            .filter(|file| file.format() == object::BinaryFormat::Elf)
            .filter(|file| file.kind() == ObjectKind::Relocatable)
            .ok_or_else(|| unusable(path, "it is not an ELF object or an archive of them"))?;
        let expected = match architecture {
            Architecture::X86_64 => object::Architecture::X86_64,
            Architecture::Aarch64 => object::Architecture::Aarch64,
            Architecture::Riscv64 => object::Architecture::Riscv64,
            Architecture::CortexM4 => object::Architecture::Arm,
            Architecture::Riscv32 => object::Architecture::Riscv32,
        };
        if file.architecture() != expected {
            let reason = format!("it is for {:?}, not {expected:?}", file.architecture());
            return Err(unusable(path, &reason));
        }
        let symbols = file.symbols();
        let defined = symbols.filter(|symbol| symbol.is_global() && !symbol.is_undefined());
        let names = defined.filter_map(|symbol| symbol.name().ok().map(String::from));
        self.symbols.extend(names);
        Ok(())
    }
}

/// An archive's members, or else the file itself.
fn objects(bytes: &[u8]) -> object::Result<Vec<&[u8]>> {
    match ArchiveFile::parse(bytes) {
        Ok(archive) => archive.members().map(|entry| entry?.data(bytes)).collect(),
        Err(_) => Ok(vec![bytes]),
    }
}

fn unusable(path: &Path, reason: &str) -> Error {
    Error::call(
        format!("cannot link {}: {reason}", path.display()),
        "make an object for the target with `cc -c -ffreestanding FILE.c`",
    )
}
