//! From a sound program's IR to the product.

use std::collections::BTreeMap;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use tenprint_runtime::files;

use super::{Analysis, codes, prologue};
use crate::codegen::{self, Output};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::ir::{self, ExprKind, Op, Origin};
use crate::link::{self, Foreign};
use crate::{optimise, target};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Emit {
    /// A static executable
    #[default]
    Exe,
    /// An ELF object
    Obj,
    /// Assembly language
    Asm,
    /// Cranelift's intermediate form
    Clif,
    /// tenprint's intermediate form
    Ir,
}

/// How a program is to be built.
#[derive(Clone, Debug, Default)]
pub struct Building {
    pub emit: Emit,
    pub unoptimised: bool,
    pub native_cpu: bool,
    pub debug_info: bool,
    pub link: Vec<PathBuf>,
    pub sandbox: Option<PathBuf>,
}

/// Takes the units out of an analysis that has no errors, and adds the warnings of building.
pub fn build(analysis: &mut Analysis, building: &Building) -> Result<Vec<u8>> {
    let architecture = target::host_architecture()?;
    let foreign = Foreign::read(&building.link, architecture)?;
    let mut programs: Vec<_> = analysis.units.drain(..).map(|unit| unit.ir).collect();

    prologue::prepend(&mut programs[0], settings(building)?);

    let mut wanted = Vec::new();
    for (symbol, origin) in linked_symbols(&programs) {
        if foreign.defines(symbol) {
            wanted.push(symbol);
        } else if building.emit == Emit::Exe {
            analysis.diagnostics.push(unlinked(symbol, origin));
        }
    }

    for program in &mut programs {
        verify(program, "lowering")?;
        // The optimiser moves and merges what a debugger is to show.
        if !building.unoptimised && !building.debug_info {
            optimise::optimise(program);
            verify(program, "optimising")?;
        }
    }

    let output = match building.emit {
        Emit::Ir => {
            let dumps: Vec<_> = programs.iter().map(ToString::to_string).collect();
            return Ok(dumps.join("\n").into());
        }
        Emit::Exe | Emit::Obj => Output::Object,
        Emit::Asm => Output::Assembly,
        Emit::Clif => Output::Clif,
    };
    let options = codegen::Options {
        architecture,
        bare_metal: false,
        native_cpu: building.native_cpu,
        optimise: !building.unoptimised,
        output,
        debug: building.debug_info.then_some(&analysis.sources),
    };
    let compiled = codegen::compile(&programs, &options);
    let compiled = compiled.map_err(|error| Error::Internal(error.to_string()))?;
    if building.emit != Emit::Exe {
        return Ok(compiled);
    }
    link::link(&link::Job {
        architecture,
        object: &compiled,
        runtime: target::host_runtime()?,
        foreign: &foreign,
        wanted: &wanted,
        keep_debug_info: building.debug_info,
    })
}

fn settings(building: &Building) -> Result<Vec<ir::StatementKind>> {
    let mut calls = Vec::new();
    if let Some(folder) = &building.sandbox {
        let absolute = folder.read_dir().and_then(|_| folder.canonicalize());
        let absolute = absolute.map_err(|cause| Error::file("use the sandbox", folder, cause))?;
        calls.push(prologue::call(
            &files::FILES_SANDBOX,
            absolute.as_os_str().as_bytes(),
        ));
    }
    Ok(calls)
}

fn verify(program: &ir::Program, step: &str) -> Result<()> {
    ir::verify(program).map_err(|why| Error::Internal(format!("wrong IR after {step}: {why}")))
}

/// The symbols that the programs expect from `--link`, each with its first use.
fn linked_symbols(programs: &[ir::Program]) -> BTreeMap<&'static str, Origin> {
    let mut symbols = BTreeMap::new();
    let mut search = |expression: &ir::Expr, origin: Origin| {
        expression.walk(&mut |part| {
            if let ExprKind::Apply(Op::Linked(symbol), _) = part.kind {
                let span = part.span;
                symbols.entry(symbol).or_insert(Origin { span, ..origin });
            }
        });
    };
    for block in programs.iter().flat_map(|program| program.blocks.values()) {
        for statement in &block.statements {
            for expression in statement.kind.expressions() {
                search(expression, statement.origin);
            }
        }
        if let Some(expression) = block.terminator.expressions() {
            search(expression, block.origin);
        }
    }
    symbols
}

fn unlinked(symbol: &str, origin: Origin) -> Diagnostic {
    let message = format!("no linked object defines `{symbol}`");
    Diagnostic::new(&codes::UNLINKED_SYMBOL, message)
        .label(origin.span, "this fails if it is reached")
        .in_line(origin.line)
        .help(format!(
            "write `{symbol}` in C, and pass its object with --link FILE.o"
        ))
}
