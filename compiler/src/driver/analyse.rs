//! From a file to the IR of every program in the executable, and all that is wrong with them.

use std::path::{Path, PathBuf};

use super::{DEFAULT_DIALECT, chain, codes, dialect, find_dialect};
use crate::decode::{self, Encoding};
use crate::diagnostic::Diagnostic;
use crate::dialects::Dialect;
use crate::error::{Error, Result};
use crate::parser;
use crate::source::{FileId, Sources, Span};
use crate::{include, ir, lint, lower};

/// How a program is to be read.
#[derive(Clone, Default)]
pub struct Reading {
    /// Overrides `REM DIALECT`.
    pub dialect: Option<&'static Dialect>,
    /// For a file that is neither UTF-8 nor UTF-16.
    pub encoding: Option<Encoding>,
    pub double: bool,
    pub defer_errors: bool,
    /// Programs that are named only at run time.
    pub chain: Vec<PathBuf>,
}

pub struct Analysis {
    pub sources: Sources,
    /// The files of the programs, in the order of `units`. `sources` also has what they include.
    pub files: Vec<(FileId, PathBuf)>,
    pub dialect: &'static Dialect,
    /// The main program, then those that it chains to. Empty if a file could not be decoded.
    pub units: Vec<Unit>,
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// How much of a microcontroller the program fills, once it is built.
    pub memory_used: Option<String>,
    lowering: lower::Options,
}

pub struct Unit {
    pub file: FileId,
    pub syntax: parser::Program,
    /// Not yet optimised.
    pub ir: ir::Program,
}

pub fn analyse(path: &Path, reading: &Reading) -> Result<Analysis> {
    analyse_bytes(path, &decode::read(path)?, reading)
}

/// As [`analyse`], for a main program that is already in memory.
pub fn analyse_bytes(path: &Path, bytes: &[u8], reading: &Reading) -> Result<Analysis> {
    let default = || find_dialect(DEFAULT_DIALECT).map_err(Error::Internal);
    let mut analysis = Analysis {
        sources: Sources::new(),
        files: Vec::new(),
        dialect: reading.dialect.map_or_else(default, Ok)?,
        units: Vec::new(),
        diagnostics: Vec::new(),
        memory_used: None,
        lowering: lower::Options::default(),
    };
    analysis.add_file(path, bytes, reading);
    for extra in &reading.chain {
        if !analysis.names().contains(&chain::name_of_file(extra)) {
            analysis.add_file(extra, &decode::read(extra)?, reading);
        }
    }

    let mut parsed = Vec::new();
    while let Some((file, path)) = analysis.files.get(parsed.len()).cloned() {
        if analysis.has_errors() {
            return Ok(analysis);
        }
        let program = include::parse(
            &mut analysis.sources,
            file,
            analysis.dialect,
            reading.encoding,
        );
        for (written, span) in &program.chained {
            analysis.add_chained(&path, written, *span, reading)?;
        }
        parsed.push((file, program));
    }

    let options = lower::Options {
        double: reading.double,
        defer_errors: reading.defer_errors,
        programs: analysis.names(),
    };
    for (file, syntax) in parsed {
        let (ir, mut diagnostics) = lower::lower(&syntax, &options);
        diagnostics.sort_by_key(Diagnostic::span);
        analysis.advise(file, &mut diagnostics, &options);
        analysis.diagnostics.append(&mut diagnostics);
        analysis.units.push(Unit { file, syntax, ir });
    }
    analysis.diagnostics.sort_by_key(Diagnostic::span);
    analysis.lowering = options;
    Ok(analysis)
}

impl Analysis {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Adds the findings of the lints, and drops the warnings that are allowed.
    pub fn lint(&mut self, options: &lint::Options) {
        for Unit { syntax, .. } in &self.units {
            self.diagnostics
                .extend(lint::check(syntax, &self.lowering, &self.sources, options));
            lint::drop_allowed(
                &mut self.diagnostics,
                syntax,
                &self.sources,
                &options.levels,
            );
        }
        self.diagnostics.sort_by_key(Diagnostic::span);
    }

    /// Every file that was read.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let programs = self.files.iter().map(|(_, path)| path.as_path());
        programs.chain(self.sources.values().map(|file| Path::new(&file.name)))
    }

    fn names(&self) -> Vec<String> {
        let files = self.files.iter();
        files.map(|(_, path)| chain::name_of_file(path)).collect()
    }

    fn add_file(&mut self, path: &Path, bytes: &[u8], reading: &Reading) {
        let name = path.display().to_string();
        let (file, found) = decode::add_file(&mut self.sources, name, bytes, reading.encoding);
        self.files.push((file, path.into()));
        self.diagnostics.extend(found);

        let remark = dialect::take_remark(&mut self.sources, file);
        let Some(remark) = remark.filter(|_| reading.dialect.is_none()) else {
            return;
        };
        match dialect::named(&remark) {
            Ok(named) if self.files.len() == 1 => self.dialect = named,
            Ok(named) if named.name != self.dialect.name => {
                let message = format!("the main program is in {}", self.dialect.name);
                let error = Diagnostic::new(&decode::codes::WRONG_DIALECT_REMARK, message)
                    .label(remark.1, format!("but this one is in {}", named.name))
                    .help("programs that chain share one dialect: choose it with --dialect");
                self.diagnostics.push(error);
            }
            Ok(_) => {}
            Err(error) => self.diagnostics.push(*error),
        }
    }

    fn add_chained(
        &mut self,
        naming: &Path,
        written: &str,
        span: Span,
        reading: &Reading,
    ) -> Result<()> {
        if self.names().contains(&chain::program_name(written)) {
            return Ok(());
        }
        match chain::find_beside(naming, written) {
            Some(path) => self.add_file(&path, &decode::read(&path)?, reading),
            None => {
                let message = format!("there is no program {written} beside this one");
                let warning = Diagnostic::new(&codes::MISSING_PROGRAM, message)
                    .label(span, "this fails if it is reached")
                    .help("put its file in the same folder, or name it with --chain FILE");
                self.diagnostics.push(warning);
            }
        }
        Ok(())
    }

    /// Adds to a file's errors the ways round them: `--defer-errors`, and other dialects.
    fn advise(&self, file: FileId, diagnostics: &mut [Diagnostic], options: &lower::Options) {
        let mut errors: Vec<_> = diagnostics.iter_mut().filter(|d| d.is_error()).collect();
        for error in &mut errors {
            if error.deferrable && !error.help.contains("--defer-errors") {
                let joint = if error.help.is_empty() { "" } else { "\nor " };
                error.help += joint;
                error.help += "pass --defer-errors, to fail only if this line is reached";
            }
        }
        let Some(last) = errors.len().checked_sub(1) else {
            return;
        };
        let better = dialect::better_dialects(&self.sources, file, self.dialect, last + 1, options);
        if let Some(note) = better {
            // After many errors the first is off the screen.
            if last >= 3 {
                errors[last].notes.push(note.clone());
            }
            errors[0].notes.push(note);
        }
    }
}
