//! What `list`, `renumber` and `xref` share: reading a program, and putting its new text somewhere.

use std::fs;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::options::TextOptions;
use super::streams;
use crate::decode;
use crate::diagnostic::{Format, Reporter, printable};
use crate::driver::{self, Analysis, Reading};
use crate::error::{Error, Result};
use crate::listing::{Edit, Original};

#[derive(clap::Args)]
pub struct Input {
    /// The BASIC program
    file: PathBuf,
    #[command(flatten)]
    source: TextOptions,
}

#[derive(clap::Args)]
pub struct Output {
    /// Change the file itself, instead of printing
    #[arg(long, short)]
    in_place: bool,
    /// Write to another file, instead of printing
    #[arg(long, short, value_name = "OUT", conflicts_with = "in_place")]
    output: Option<PathBuf>,
}

/// A program whose analysis has at least one unit.
pub struct Opened {
    pub analysis: Analysis,
    pub original: Original,
    path: PathBuf,
}

impl Input {
    /// `None` after reporting why the file is no program.
    pub fn open(self) -> Result<Option<Opened>> {
        let reading = Reading {
            defer_errors: true,
            ..self.source.reading()
        };
        let bytes = decode::read(&self.file)?;
        let analysis = driver::analyse_bytes(&self.file, &bytes, &reading)?;
        let Some(unit) = analysis.units.first() else {
            show_diagnostics(&analysis);
            return Ok(None);
        };
        let mut found = analysis.diagnostics.iter();
        if let Some(guess) = found.find(|it| it.code == &decode::codes::GUESSED_ENCODING) {
            warn(&format!("{}; {}", guess.message, guess.help));
        }
        let mut errors = unit.syntax.diagnostics.iter().filter(|it| it.is_error());
        if let Some(first) = errors.next() {
            let place = first.line.map(|line| format!(" in line {line}"));
            let more = match errors.count() {
                0 => String::new(),
                count => format!(", and {count} more"),
            };
            warn(&format!(
                "read as {}, the program has an error{}{more}; see `tenprint check`",
                analysis.dialect.name,
                place.unwrap_or_default()
            ));
        }
        Ok(Some(Opened {
            analysis,
            original: Original::new(bytes, reading.encoding),
            path: self.file,
        }))
    }
}

impl Output {
    pub fn write(&self, opened: &Opened, edits: &[Edit]) -> Result<()> {
        if self.in_place {
            return rewrite(opened, edits);
        }
        self.write_text(opened, &opened.original.as_text(edits))
    }

    /// Prints the text, or writes it to the file of `-o`.
    pub fn write_text(&self, opened: &Opened, text: &str) -> Result<()> {
        let Some(path) = &self.output else {
            return streams::print(text);
        };
        driver::refuse_overwriting(path, opened.analysis.inputs())?;
        driver::write_output(path, text.as_bytes(), 0o666)
    }
}

fn rewrite(opened: &Opened, edits: &[Edit]) -> Result<()> {
    let path = &opened.path;
    let refusal = |reason: &str| {
        let message = format!("{} cannot be changed in place: {reason}", path.display());
        Error::call(message, "write the result to another file with -o")
    };
    let metadata = fs::metadata(path).map_err(|cause| Error::file("read", path, cause))?;
    if !metadata.is_file() || metadata.permissions().readonly() {
        return Err(refusal("it is not a writable file"));
    }
    if edits.is_empty() {
        return Ok(());
    }
    let bytes = opened.original.patched(edits).ok_or_else(|| {
        refusal("it is tokenised, UTF-16, a tape or has continued lines, and that would be lost")
    })?;
    driver::write_output(path, &bytes, 0o600)?;
    fs::set_permissions(path, metadata.permissions())
        .map_err(|cause| Error::file("restore the permissions of", path, cause))
}

pub fn show_diagnostics(analysis: &Analysis) {
    let mut reporter = Reporter::new(Format::Human, streams::stderr_has_colour());
    streams::print_to_stderr(&reporter.render(&analysis.sources, &analysis.diagnostics));
}

pub fn warn(message: &str) {
    streams::print_to_stderr(&format!("warning: {}\n", printable(message)));
}

/// `100-200`, `100-`, `-200` or `100`.
pub fn line_range(text: &str) -> std::result::Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let number = |digits: &str, open: u32| match digits {
        "" => Ok(open),
        _ => digits
            .parse()
            .map_err(|_| "expected lines such as 100-200, 100- or -200"),
    };
    let range = number(first, 0)?..=number(last, u32::MAX)?;
    if range.is_empty() {
        return Err("the first line comes after the last");
    }
    Ok(range)
}
