//! `tenprint lsp`.

use super::Status;
use super::options::SourceOptions;
use crate::error::Result;
use crate::lsp::{self, Ending};

/// Serve an editor by the Language Server Protocol, on standard input and output
#[derive(clap::Args)]
#[command(after_help = "\
Examples, as an editor's server command:
  tenprint lsp
  tenprint lsp --dialect altair")]
pub struct Arguments {
    #[command(flatten)]
    source: SourceOptions,
    /// Some editors always pass this
    #[arg(long = "stdio", hide = true)]
    _stdio: bool,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    Ok(match lsp::serve(arguments.source.reading()) {
        Ending::AfterShutdown => Status::Success,
        // The protocol asks for status 1.
        Ending::Abrupt => Status::FaultyProgram,
    })
}
