//! Programs for boards: the RAM disk, the image, and whether they fit.

use std::fs;
use std::path::PathBuf;

use super::{Building, Emit, codes};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::link::{hex, image};
use crate::target::Board;

/// Enough for the console's buffers and a few strings.
const SMALLEST_HEAP: u64 = 16 << 10;

/// The files that `--disk` names, itself or by their folder, each under its last name.
pub fn disk_files(paths: &[PathBuf]) -> Result<Vec<(String, Vec<u8>)>> {
    let mut files: Vec<(String, _)> = Vec::new();
    for path in paths {
        for entry in walkdir::WalkDir::new(path)
            .follow_links(true)
            .max_depth(1)
            .sort_by_file_name()
        {
            let entry = entry.map_err(|cause| {
                let cause = cause
                    .into_io_error()
                    .unwrap_or(std::io::ErrorKind::Other.into());
                Error::file("read", path, cause)
            })?;
            if !entry.file_type().is_file() {
                continue;
            }
            let name = entry.file_name().to_string_lossy().into_owned();
            if files
                .iter()
                .any(|(other, _)| other.eq_ignore_ascii_case(&name))
            {
                let message = format!("the RAM disk would have two files called {name}");
                return Err(Error::call(
                    message,
                    "it has no folders, and ignores letter case",
                ));
            }
            let bytes = fs::read(entry.path());
            files.push((
                name,
                bytes.map_err(|cause| Error::file("read", entry.path(), cause))?,
            ));
        }
    }
    Ok(files)
}

pub fn hex(image: &[u8], start: u64) -> Result<Vec<u8>> {
    let beyond = || Error::call("Intel HEX has no addresses beyond 4 GB", "use --emit bin");
    hex::encode(image, start).ok_or_else(beyond)
}

/// What the board boots, or `None` if that does not fit.
pub fn bootable(
    linked: &[u8],
    board: &Board,
    building: &Building,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Option<Vec<u8>>> {
    let memory = board.program_memory();
    let image = image::flatten(linked, memory.start, board.architecture())?;
    let needed = image.size_in_memory + SMALLEST_HEAP + board.stack_size();
    let available = memory.end - memory.start;
    if needed > available {
        let name = &building.target.name;
        let message = format!("the program needs {needed} bytes, and {name} has {available}");
        let loaded = image.bytes.len() as u64;
        let parts = format!(
            "code, constants and files {loaded}, variables {}, heap {SMALLEST_HEAP}, stack {}",
            image.size_in_memory - loaded,
            board.stack_size(),
        );
        let help =
            "make the arrays smaller, or change memory.size or memory.stack in the board file";
        diagnostics.push(
            Diagnostic::new(&codes::DOES_NOT_FIT, message)
                .note(parts)
                .help(help),
        );
        return Ok(None);
    }
    Ok(Some(match building.emit {
        Emit::Bin => image.bytes,
        Emit::Hex => hex(&image.bytes, memory.start)?,
        _ => image::wrap(&image, linked, memory.start, building.debug_info)?,
    }))
}
