//! Finds the programs that XEQ and CHAIN name.

use std::fs;
use std::path::{Path, PathBuf};

/// The form in which names are compared: `b:Menu.bas` is `MENU`.
pub fn program_name(written: &str) -> String {
    let name = written.trim().to_uppercase();
    let name = match name.as_bytes() {
        [b'A'..=b'Z', b':', ..] => &name[2..],
        _ => &name,
    };
    name.strip_suffix(".BAS").unwrap_or(name).trim().into()
}

pub fn name_of_file(path: &Path) -> String {
    program_name(&path.file_name().unwrap_or_default().to_string_lossy())
}

/// The file beside `source` that holds the program. One with `.bas` comes first, since the other
/// may be the executable made from it; then one that is spelled as in the program.
pub fn find_beside(source: &Path, written: &str) -> Option<PathBuf> {
    let name = program_name(written);
    let entries = fs::read_dir(Path::new(".").join(source.parent()?)).ok()?;
    let paths = entries
        .flatten()
        .map(|e| source.with_file_name(e.file_name()));
    let matching = paths.filter(|path| name_of_file(path) == name && path.is_file());
    matching.min_by_key(|path| {
        let is_basic = path
            .extension()
            .is_some_and(|e| e.eq_ignore_ascii_case("bas"));
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        (!is_basic, !written.contains(&*stem), path.clone())
    })
}
