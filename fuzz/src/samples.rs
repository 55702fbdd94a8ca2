//! Material for seeds, from the project's own tests.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use walkdir::WalkDir;

/// The contents of the `wanted` files below a folder of the project.
pub fn files(folder: &str, wanted: impl Fn(&Path) -> bool) -> Vec<Vec<u8>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("..")
        .join(folder);
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    let paths = entries.flatten().map(|entry| entry.into_path());
    let paths = paths.filter(|path| path.is_file() && wanted(path));
    paths
        .map(|path| fs::read(path).expect("a readable sample"))
        .collect()
}

/// One part of each case of a dialect, or with `""` of all dialects.
pub fn cases(dialect: &str, extension: &str) -> Vec<Vec<u8>> {
    let folder = format!("tests/cases/{dialect}");
    files(&folder, |path| {
        path.extension().is_some_and(|it| it == extension)
    })
}

/// The rows of these texts, each once.
pub fn rows(texts: &[Vec<u8>]) -> BTreeSet<&[u8]> {
    texts
        .iter()
        .flat_map(|text| text.split(|&byte| byte == b'\n'))
        .collect()
}

/// The quoted strings in those lines of a dialect's cases that hold `word`.
pub fn literals(dialect: &str, word: &str) -> Vec<Vec<u8>> {
    let programs = cases(dialect, "bas");
    let has_word = |row: &&[u8]| row.windows(word.len()).any(|it| it == word.as_bytes());
    let lines = rows(&programs).into_iter().filter(has_word);
    let quoted = lines.flat_map(|line| line.split(|&byte| byte == b'"').skip(1).step_by(2));
    quoted
        .collect::<BTreeSet<_>>()
        .into_iter()
        .map(Vec::from)
        .collect()
}

/// Each sample behind the bytes that make a target's choices.
pub fn behind(choices: &[u8], samples: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
    samples
        .iter()
        .map(|sample| [choices, sample].concat())
        .collect()
}
