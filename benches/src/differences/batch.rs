//! Puts many programs in one executable, behind a first one that asks which to chain to.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::process::Command;

use tenprint::driver::{self, Analysis, Building, Reading};
use tenprint::ir::{Expr, Op, Program, StatementKind, Terminator, Type};
use tenprint::target::Target;
use tenprint_runtime::number::Rounding;

use super::{Sample, generator};
use crate::Result;
use crate::process::{self, Run};

const CHOOSER: &str = "10 INPUT N\n20 LET M=N\n30 END\n";
/// Every generated program ends, so one that runs this long has been miscompiled.
const CPU_SECONDS: u32 = 10;

/// What each sample does at -O0, and optimised.
pub(super) fn run_both_ways(samples: &[Sample], folder: &Path) -> Result<Vec<[Run; 2]>> {
    for (name, unoptimised) in [("plain", true), ("optimised", false)] {
        let built = panic::catch_unwind(AssertUnwindSafe(|| build(samples, unoptimised)));
        let path = folder.join(name);
        fs::write(&path, built.map_err(|_| "the compiler panicked")??)?;
        fs::set_permissions(path, fs::Permissions::from_mode(0o755))?;
    }
    let run = |name: &str, number: usize| {
        let mut command = Command::new("/bin/sh");
        command
            .arg("-c")
            .arg(format!("ulimit -t {CPU_SECONDS}; exec ./{name}"));
        process::run(
            &mut command,
            folder,
            &format!("{number}\n{}", generator::typed_lines()),
        )
    };
    let both = |number| Ok([run("plain", number)?, run("optimised", number)?]);
    (1..=samples.len()).map(both).collect()
}

fn build(samples: &[Sample], unoptimised: bool) -> Result<Vec<u8>> {
    let mut all = analyse(CHOOSER, &samples[0])?;
    chain_instead_of_assigning(&mut all.units[0].ir)?;
    for sample in samples {
        all.units
            .append(&mut analyse(&sample.source, sample)?.units);
    }
    let host = Target::host().map_err(|error| error.to_string())?;
    let building = Building {
        unoptimised,
        ..Building::for_target(host)
    };
    let built = driver::build(&mut all, &building).map_err(|error| error.to_string())?;
    Ok(built.ok_or("it could not be built")?)
}

fn analyse(source: &str, like: &Sample) -> Result<Analysis> {
    let reading = Reading {
        dialect: Some(driver::find_dialect(like.language.name)?),
        double: like.double,
        ..Reading::default()
    };
    let analysis = driver::analyse_bytes(Path::new("random.bas"), source.as_bytes(), &reading);
    let analysis = analysis.map_err(|error| error.to_string())?;
    match analysis.diagnostics.iter().find(|it| it.is_error()) {
        Some(error) => Err(format!("it is not valid: {}", error.message).into()),
        None => Ok(analysis),
    }
}

/// Most dialects cannot chain, so the chooser's line 20 becomes a `Chain` in the IR.
fn chain_instead_of_assigning(chooser: &mut Program) -> Result<()> {
    for block in chooser.blocks.values_mut() {
        let mut statements = block.statements.iter().enumerate();
        let found = statements.find_map(|(index, statement)| match &statement.kind {
            StatementKind::Assign(_, value) if statement.origin.line == 20 => {
                matches!(value.ty, Type::Real(_)).then(|| (index, value.clone()))
            }
            _ => None,
        });
        if let Some((index, number)) = found {
            let (whole, span) = (Op::Whole(Rounding::HalfUp), number.span);
            block.statements.truncate(index);
            block.terminator = Terminator::Chain(Expr::apply(whole, [number], Type::Int, span));
            return Ok(());
        }
    }
    Err("the chooser has no assignment in line 20".into())
}
