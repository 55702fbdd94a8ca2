//! `tenprint xref`.

use super::rewriting::Input;
use super::{Status, streams};
use crate::error::Result;
use crate::listing;

/// Show where each line, variable, array and function is used
#[derive(clap::Args)]
#[command(after_help = "\
After a line's number, `=` means that it sets the name, `d` that it has its DIM or DEF, and `s` that
it calls the line by GOSUB.

Examples:
  tenprint xref game.bas")]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let Some(opened) = arguments.input.open()? else {
        return Ok(Status::FaultyProgram);
    };
    let analysis = &opened.analysis;
    streams::print(listing::xref(&analysis.units[0].syntax, &analysis.sources))?;
    Ok(Status::Success)
}
