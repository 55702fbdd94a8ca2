//! `REM $USE` and `REM $INCLUDE`: programs made of several files.
//!
//! Each file is first parsed by itself, for its tokens. An included file is then renumbered and
//! renamed in place with its rows kept, so that diagnostics point into it, and each module becomes a
//! source file of its own. Last, all of them are parsed as one program.

pub mod codes;
mod directive;
mod files;
mod modules;
mod names;
mod numbers;
mod seams;

use tenprint_stdlib_bas::Profile;

use crate::decode::Encoding;
use crate::diagnostic::Diagnostic;
use crate::dialects::Dialect;
use crate::parser::{self, Program};
use crate::source::{FileId, SourceFile, Sources, Span};
use files::Gathered;
use names::Names;

/// The name of the lines that take a program past its modules.
const ADDED_LINES: &str = "added lines";

type Outcome<T> = Result<T, Box<Diagnostic>>;

/// Parses a program, and adds to `sources` what it brings in. If that fails the program has no
/// lines, since every call of what is missing would be a further error.
pub fn parse(
    sources: &mut Sources,
    file: FileId,
    dialect: &'static Dialect,
    encoding: Option<Encoding>,
) -> Program {
    let alone = parser::parse(sources, &[file], dialect);
    if directive::remarks(sources, file, &alone.lines).is_empty() {
        return alone;
    }
    let mut gathered = files::gather(sources, file, alone.lines, dialect, encoding);
    let mut program = assemble(sources, &mut gathered, dialect).unwrap_or_else(|| Program {
        diagnostics: Vec::new(),
        ..parser::parse(sources, &[], dialect)
    });
    program.diagnostics.append(&mut gathered.diagnostics);
    program
}

fn assemble(
    sources: &mut Sources,
    gathered: &mut Gathered,
    dialect: &'static Dialect,
) -> Option<Program> {
    let profile = Profile::of(dialect.name);
    let Gathered {
        files,
        uses,
        diagnostics,
        ..
    } = gathered;
    let is_sound = |found: &[Diagnostic]| (!found.iter().any(Diagnostic::is_error)).then_some(());
    let found = uses.iter().map(|it| modules::find(it, dialect, &profile));
    let used: Vec<_> = found.filter_map(|it| keep(it, diagnostics)).collect();
    diagnostics.extend(numbers::check(files, &used, dialect));
    is_sound(diagnostics)?;

    let mut names = Names::taken_by(files, &used, &profile);
    let mut parts: Vec<FileId> = files.iter().map(|it| it.file).collect();
    for module in &used {
        let added = module.add(sources, files, &mut names, dialect, &profile);
        parts.extend(keep(added, diagnostics).flatten());
    }
    let edits = (1..files.len()).map(|index| names.edits(sources, files, index));
    let edits: Vec<_> = edits.map(|it| keep(it, diagnostics)).collect();
    is_sound(diagnostics)?;
    for (included, edits) in files[1..].iter_mut().zip(edits) {
        included.rewrite(sources, edits?, dialect);
    }
    Some(seams::join(sources, files, parts, dialect, &profile))
}

fn keep<T>(outcome: Outcome<T>, diagnostics: &mut Vec<Diagnostic>) -> Option<T> {
    outcome.map_err(|error| diagnostics.push(*error)).ok()
}

/// The whole program as one listing, in which the directives are plain remarks.
pub fn expanded(program: &Program, sources: &Sources) -> String {
    let mut listing = String::new();
    let end_is_last = Profile::of(program.dialect.name).end_is_last();
    for (count, line) in (1..).zip(&program.lines) {
        if end_is_last && line.is_lone("END") && count < program.lines.len() {
            listing += &format!("{} STOP\n", line.number);
            continue;
        }
        let mut rest = line.span;
        for directive in directive::in_line(sources, line) {
            let end = directive.start;
            listing += text_of(sources, Span { end, ..rest });
            listing += &text_of(sources, directive)[1..].to_ascii_uppercase();
            rest.start = directive.end;
        }
        listing += text_of(sources, rest).trim_end();
        listing.push('\n');
    }
    listing
}

/// Whether the compiler wrote this file, which then has no path.
pub fn is_module(file: &SourceFile) -> bool {
    file.name.starts_with('<') && file.name.ends_with('>')
}

/// Whether this file has the lines that take a program past its modules. They follow its numbers.
pub fn is_added(file: &SourceFile) -> bool {
    file.name == format!("<{ADDED_LINES}>")
}

fn add_module(sources: &mut Sources, name: &str, text: String) -> FileId {
    let name = format!("<{name}>");
    sources.push(SourceFile { name, text })
}

fn text_of(sources: &Sources, span: Span) -> &str {
    &sources[span.file].text[span.range()]
}
