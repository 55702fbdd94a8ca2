//! `tenprint list`.

use std::ops::RangeInclusive;

use super::Status;
use super::rewriting::{Input, Output, line_range, show_diagnostics, warn};
use crate::error::Result;
use crate::include;
use crate::listing::{self, Changes};
use crate::parser;

/// Print a program as text, evenly spaced and with its keywords in full
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tenprint list game.bas
  tenprint list game.bas --lines 100-200
  tenprint list SAVED.BAS --as-written -o game.bas    a tokenised file as text
  tenprint list game.bas --expand -o plain.bas        with its modules and included files
  tenprint list game.bas --in-place")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    /// Only these lines: 100-200, 100- or -200
    #[arg(long, value_name = "RANGE", value_parser = line_range)]
    #[arg(allow_hyphen_values = true, conflicts_with = "in_place")]
    lines: Option<RangeInclusive<u32>>,
    /// Leave spacing and spelling as they are
    #[arg(long, conflicts_with = "in_place")]
    as_written: bool,
    /// Write out what REM $USE and REM $INCLUDE bring in, as one plain listing
    #[arg(long, conflicts_with_all = ["in_place", "lines"])]
    expand: bool,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let Some(opened) = arguments.input.open()? else {
        return Ok(Status::FaultyProgram);
    };
    let analysis = &opened.analysis;
    if arguments.expand {
        if analysis.has_errors() {
            show_diagnostics(analysis);
            return Ok(Status::FaultyProgram);
        }
        let listing = include::expanded(&analysis.units[0].syntax, &analysis.sources);
        arguments.output.write_text(&opened, &listing)?;
        return Ok(Status::Success);
    }
    let file = analysis.units[0].file;
    let changes = match arguments.as_written {
        true => Changes::default(),
        false => listing::tidy(&analysis.sources, file, analysis.dialect),
    };
    changes.warnings.iter().for_each(|warning| warn(warning));
    let Some(range) = arguments.lines else {
        arguments.output.write(&opened, &changes.edits)?;
        return Ok(Status::Success);
    };
    let mut sources = analysis.sources.clone();
    sources[file].text = listing::apply(&changes.edits, &sources[file].text);
    let lines = parser::parse(&sources, &[file], analysis.dialect).lines;
    let chosen = lines.iter().filter(|line| range.contains(&line.number));
    let text: String = chosen
        .flat_map(|line| [listing::text_of(&sources, line.span), "\n"])
        .collect();
    arguments.output.write_text(&opened, &text)?;
    Ok(Status::Success)
}
