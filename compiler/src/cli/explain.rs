//! `tenprint explain`.

use super::{Status, streams};
use crate::catalogue::{self, Entry};
use crate::error::{Error, Result};

/// Explain a diagnostic's code with examples, or list the codes
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tenprint explain W420
  tenprint explain missing-line")]
pub struct Arguments {
    /// A code or its name
    code: Option<String>,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let text = match arguments.code {
        Some(code) => explanation(&catalogue::find(&code).ok_or_else(|| {
            Error::call(
                format!("there is no code {code}"),
                "`tenprint explain` lists the codes",
            )
        })?),
        None => {
            let row = |it: Entry| format!("{}  {:<23}{}\n", it.id, it.name, it.summary());
            catalogue::entries().map(row).collect()
        }
    };
    streams::print(text)?;
    Ok(Status::Success)
}

fn explanation(entry: &Entry) -> String {
    let indent = |program: &str| {
        program
            .lines()
            .map(|row| format!("    {row}\n"))
            .collect::<String>()
    };
    let (wrong, right) = (indent(entry.wrong), indent(entry.right));
    let Entry {
        id,
        name,
        explanation,
        arguments,
        ..
    } = entry;
    format!(
        "{id} {name}\n\n{explanation}\nWrong, for `tenprint {arguments}`:\n\n{wrong}\nRight:\n\n{right}"
    )
}
