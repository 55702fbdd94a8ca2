//! `tenprint completions`.

use clap::CommandFactory;

use super::{Cli, Status, streams};
use crate::error::Result;

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(tenprint completions bash)
  tenprint completions fish > ~/.config/fish/completions/tenprint.fish")]
pub struct Arguments {
    shell: clap_complete::Shell,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(
        arguments.shell,
        &mut Cli::command(),
        "tenprint",
        &mut script,
    );
    streams::print(script)?;
    Ok(Status::Success)
}
