//! `tenprint renumber`.

use std::ops::RangeInclusive;

use super::rewriting::{Input, Output, line_range, warn};
use super::{Status, streams};
use crate::error::{Error, Result};
use crate::listing::{self, Plan, Refusal};

const USUAL_START: u32 = 10;

/// Give a program's lines new numbers, and make every reference follow
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tenprint renumber game.bas
  tenprint renumber game.bas --start 100 --step 5 --in-place
  tenprint renumber game.bas --lines 500- --start 1000")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    /// The first new number [default: 10, or where --lines starts]
    #[arg(long, value_name = "N")]
    start: Option<u32>,
    /// The distance between new numbers
    #[arg(long, value_name = "N", default_value_t = 10)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    step: u32,
    /// Only these lines: 100-200, 100- or -200
    #[arg(long, value_name = "RANGE", value_parser = line_range, allow_hyphen_values = true)]
    lines: Option<RangeInclusive<u32>>,
    /// Go on although some references cannot be followed
    #[arg(long)]
    force: bool,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let Some(opened) = arguments.input.open()? else {
        return Ok(Status::FaultyProgram);
    };
    let lines = arguments.lines.unwrap_or(0..=u32::MAX);
    let first = Some(*lines.start()).filter(|&first| first > 0);
    let plan = Plan {
        start: arguments.start.or(first).unwrap_or(USUAL_START),
        step: arguments.step,
        lines,
    };
    let (analysis, unit) = (&opened.analysis, &opened.analysis.units[0]);
    let mut changes = match listing::renumber(&unit.syntax, &analysis.sources, unit.file, &plan) {
        Ok(changes) => changes,
        Err(Refusal { message, help }) => return Ok(refuse(message, help)),
    };
    if !changes.edits.is_empty() {
        changes.doubts.extend(listing::entries_by_chain(analysis));
    }
    if !changes.doubts.is_empty() && !arguments.force {
        let doubts = changes.doubts.join("\n");
        let message = format!("renumbering may break the program:\n{doubts}");
        let help = "mend these first, or pass --force and correct them afterwards";
        return Ok(refuse(message, help.into()));
    }
    for warning in changes.doubts.iter().chain(&changes.warnings) {
        warn(warning);
    }
    arguments.output.write(&opened, &changes.edits)?;
    Ok(Status::Success)
}

fn refuse(message: String, help: String) -> Status {
    streams::report_error(&Error::call(message, help));
    Status::FaultyProgram
}
