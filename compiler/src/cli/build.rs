//! `tenprint build`.

use std::path::{Path, PathBuf};

use tenprint_runtime::platform::C_HEADER;

use super::options::BuildOptions;
use super::{Status, streams};
use crate::diagnostic::{Format, Reporter};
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
    let Arguments {
        options,
        output,
        emit,
    } = arguments;
    let building = options.building(emit)?;
    let output = output.or_else(|| default_output(&options.file, &building));
    let output = output.filter(|path| path != Path::new("-"));
    let companions = match &output {
        Some(path) if emit == Emit::Obj && (path.is_file() || !path.exists()) => {
            ["libtenprint.a", "tenprint.h"]
                .map(|name| path.with_file_name(name))
                .into()
        }
        _ => Vec::new(),
    };
    let outputs: Vec<_> = output
        .iter()
        .chain(&companions)
        .map(PathBuf::as_path)
        .collect();
    let Some(product) = compile(&options, &building, &outputs)? else {
        return Ok(Status::FaultyProgram);
    };
    if let [archive, header] = &companions[..] {
        driver::write_output(archive, &building.target.runtime()?, 0o666)?;
        driver::write_output(header, C_HEADER.as_bytes(), 0o666)?;
    }
    let mode = if emit == Emit::Exe { 0o777 } else { 0o666 };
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
    outputs: &[&Path],
) -> Result<Option<Vec<u8>>> {
    let mut analysis = driver::analyse(&options.file, &options.source.reading())?;
    for output in outputs {
        let others = building
            .link
            .iter()
            .chain(&building.disk)
            .chain(&options.target);
        driver::refuse_overwriting(
            output,
            analysis.inputs().chain(others.map(PathBuf::as_path)),
        )?;
    }
    let product = match analysis.has_errors() {
        true => Ok(None),
        false => driver::build(&mut analysis, building),
    };
    let mut reporter = Reporter::new(options.format, streams::stderr_has_colour());
    streams::print_to_stderr(&reporter.render(&analysis.sources, &analysis.diagnostics));
    streams::print_to_stderr(&reporter.finish());
    if let Some(report) = analysis
        .memory_used
        .filter(|_| building.emulated.is_none() && options.format == Format::Human)
    {
        streams::print_to_stderr(&report);
    }
    product
}

fn default_output(source: &Path, building: &Building) -> Option<PathBuf> {
    let mut name = source.file_stem().unwrap_or_default().to_owned();
    name.push(match building.emit {
        Emit::Exe if building.target.board.is_some() => ".elf",
        Emit::Exe if source.extension().is_none() => ".out",
        Emit::Exe => "",
        Emit::Bin => ".img",
        Emit::Hex => ".hex",
        Emit::Obj => ".o",
        Emit::Asm | Emit::Clif | Emit::Ir => return None,
    });
    Some(name.into())
}
