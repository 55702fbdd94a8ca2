//! `tenprint check`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::options::SourceOptions;
use super::{Status, streams};
use crate::diagnostic::{Diagnostic, Format, Reporter};
use crate::dialects::Dialect;
use crate::driver::{self, Analysis};
use crate::error::{Error, Result};
use crate::{catalogue, lint};

/// Find the mistakes in programs without running them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tenprint check game.bas
  tenprint check --dialect altair --format short listings/")]
pub struct Arguments {
    /// Programs, or folders to search for .bas files
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    source: SourceOptions,
    /// How diagnostics are written: human to standard error, the others to standard output
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Fail on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Leave out a warning, by its code or name; `all` for every one
    #[arg(long, short = 'A', value_name = "CODE", value_delimiter = ',', value_parser = warning)]
    allow: Vec<String>,
    /// Report a warning wherever it can apply, also if it is allowed
    #[arg(long, short = 'W', value_name = "CODE", value_delimiter = ',', value_parser = warning)]
    warn: Vec<String>,
    /// Also report what would fail, or change its meaning, in another dialect
    #[arg(long, value_name = "DIALECT", value_parser = driver::find_dialect)]
    port_to: Option<&'static Dialect>,
}

fn warning(word: &str) -> std::result::Result<String, String> {
    let is_warning = |entry: &catalogue::Entry| entry.id.starts_with('W');
    if word == "all" || catalogue::find(word).filter(is_warning).is_some() {
        return Ok(word.into());
    }
    Err("no warning has this code or name; `tenprint explain` lists them".into())
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let show = |text: String| match arguments.format {
        Format::Human => {
            streams::print_to_stderr(&text);
            Ok(())
        }
        Format::Short | Format::Json => streams::print(text),
    };
    let reading = arguments.source.reading();
    let mut reporter = Reporter::new(arguments.format, streams::stderr_has_colour());
    let mut status = Status::Success;
    let mut reported = HashSet::new();
    let lints = lint::Options {
        levels: lint::Levels {
            allowed: arguments.allow.clone(),
            wanted: arguments.warn.clone(),
        },
        port_to: arguments.port_to,
    };
    for path in arguments.paths.iter().flat_map(|path| programs_in(path)) {
        match path.and_then(|path| driver::analyse(&path, &reading)) {
            Ok(mut analysis) => {
                analysis.lint(&lints);
                let diagnostics = unreported(&analysis, &mut reported);
                show(reporter.render(&analysis.sources, &diagnostics))?;
            }
            Err(error) => status = status.max(streams::report_error(&error)),
        }
    }
    show(reporter.finish())?;
    if reporter.errors > 0 || (arguments.deny_warnings && reporter.warnings > 0) {
        status = status.max(Status::FaultyProgram);
    }
    Ok(status)
}

/// A file is met again when another chains to it.
fn unreported(analysis: &Analysis, reported: &mut HashSet<PathBuf>) -> Vec<Diagnostic> {
    let paths = analysis.sources.values().map(|file| Path::new(&file.name));
    let identities = paths.map(|path| path.canonicalize().unwrap_or_else(|_| path.into()));
    let is_new: Vec<_> = identities.map(|path| reported.insert(path)).collect();
    let in_new_file = |diagnostic: &&Diagnostic| {
        let span = diagnostic.span();
        span.is_none_or(|span| is_new[span.file.as_u32() as usize])
    };
    let diagnostics = analysis.diagnostics.iter();
    diagnostics.filter(in_new_file).cloned().collect()
}

fn programs_in(path: &Path) -> Vec<Result<PathBuf>> {
    if !path.is_dir() {
        return vec![Ok(path.into())];
    }
    let is_program = |path: &Path| {
        path.extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("bas"))
            && !path.is_dir()
    };
    let entries = WalkDir::new(path).sort_by_file_name().into_iter();
    let programs = entries.filter_map(|entry| match entry {
        Ok(entry) => is_program(entry.path()).then(|| Ok(entry.into_path())),
        Err(cause) => Some(Err(Error::file("search", path, cause.into()))),
    });
    let programs: Vec<_> = programs.collect();
    if programs.is_empty() {
        let message = format!("there is no .bas file in {}", path.display());
        return vec![Err(Error::call(message, "name the files themselves"))];
    }
    programs
}
