//! `tenprint build`.

use std::path::{Path, PathBuf};

use super::options::BuildOptions;
use super::{Status, streams};
use crate::diagnostic::Reporter;
use crate::driver::{self, Building, Emit};
use crate::error::Result;

/// Compile a program to an executable
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tenprint build game.bas                    makes ./game
  tenprint build menu.bas --chain part2.bas  makes one executable of both
  tenprint build game.bas --emit asm         prints the machine code")]
pub struct Arguments {
    #[command(flatten)]
    options: BuildOptions,
    /// Where to write, or - for standard output [default: FILE's name less .bas; text is printed]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// What to make
    #[arg(long, value_enum, default_value_t = Emit::Exe)]
    emit: Emit,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let Arguments { options, emit, .. } = &arguments;
    let output = arguments.output.clone();
    let output = output.or_else(|| default_output(&options.file, *emit));
    let output = output.filter(|path| path != Path::new("-"));
    let Some(product) = compile(options, &options.building(*emit), output.as_deref())? else {
        return Ok(Status::FaultyProgram);
    };
    let mode = if *emit == Emit::Exe { 0o777 } else { 0o666 };
    match output {
        Some(path) => driver::write_output(&path, &product, mode)?,
        None => streams::print(product)?,
    }
    Ok(Status::Success)
}

/// Shows the diagnostics, and gives the product unless there are errors.
pub fn compile(
    options: &BuildOptions,
    building: &Building,
    output: Option<&Path>,
) -> Result<Option<Vec<u8>>> {
    let mut analysis = driver::analyse(&options.file, &options.source.reading())?;
    if let Some(output) = output {
        let objects = building.link.iter().map(PathBuf::as_path);
        driver::refuse_overwriting(output, analysis.inputs().chain(objects))?;
    }
    let product = (!analysis.has_errors()).then(|| driver::build(&mut analysis, building));
    let mut reporter = Reporter::new(options.format, streams::stderr_has_colour());
    streams::print_to_stderr(&reporter.render(&analysis.sources, &analysis.diagnostics));
    streams::print_to_stderr(&reporter.finish());
    product.transpose()
}

fn default_output(source: &Path, emit: Emit) -> Option<PathBuf> {
    let mut name = source.file_stem().unwrap_or_default().to_owned();
    name.push(match emit {
        Emit::Exe if source.extension().is_none() => ".out",
        Emit::Exe => "",
        Emit::Obj => ".o",
        Emit::Asm | Emit::Clif | Emit::Ir => return None,
    });
    Some(name.into())
}
