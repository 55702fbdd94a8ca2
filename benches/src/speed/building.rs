//! How long the compiler itself takes.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use super::{Bench, home, report};
use crate::{Result, process};

const SUBROUTINE_LINES: usize = 10;

/// Returns how many rows were wanted.
pub(super) fn run(bench: &Bench) -> Result<usize> {
    let (small, scaling) = (bench.wants("build/small"), bench.wants("build/scaling"));
    if small {
        let source = home().join("numeric/nbody.bas");
        let [ours, gcc] = bench.race([
            bench.tenprint(&source, "--dialect minimal")?,
            bench.gcc(&source),
        ])?;
        report("build/small", ours.seconds * 1e3, gcc.seconds * 1e3, "ms");
        println!("build/small: 50 lines, against gcc -O2 on their twin\n");
    }
    if scaling {
        let build = |lines: usize| {
            let source = bench.folder.join(format!("tangle{lines}.bas"));
            fs::write(&source, tangle(lines)?)?;
            bench.tenprint(&source, "--dialect mbasic")
        };
        let [large, small] = bench.race([build(20_000)?, build(2_000)?])?;
        process::succeed(&mut Command::new(bench.folder.join("basic")), bench.folder)?;
        report(
            "build/scaling time",
            large.seconds * 1e3,
            small.seconds * 1e3,
            "ms",
        );
        let megabytes = |bytes| bytes as f64 / 1e6;
        report(
            "build/scaling memory",
            megabytes(large.peak_bytes),
            megabytes(small.peak_bytes),
            "MB",
        );
        println!("build/scaling: 20,000 tangled lines, against 2,000");
    }
    Ok(usize::from(small) + usize::from(scaling))
}

/// A program whose jumps go anywhere in it, with 200 variables and a fifth of its lines in
/// subroutines. `Z` counts the jumps, so that it ends.
pub(super) fn tangle(lines: usize) -> Result<String> {
    let mut random = fastrand::Rng::with_seed(1);
    let main = lines / 5 * 4;
    let subroutines = (lines - main) / SUBROUTINE_LINES;
    let mut text = String::from("1 DIM A(100):Z=0\n");
    for line in 2..=lines {
        let [a, b, c] = [(); 3].map(|()| format!("{}{}", random.char('B'..='U'), random.digit(10)));
        let (anywhere, number) = (random.usize(2..main), random.u8(2..100));
        let subroutine = main + 1 + random.usize(..subroutines) * SUBROUTINE_LINES;
        let statement = match random.u8(..10) {
            _ if line == main => "END".into(),
            _ if line > main && (line - main).is_multiple_of(SUBROUTINE_LINES) => "RETURN".into(),
            0 | 1 if line < main => format!("Z=Z+1:IF {a}<{b} AND Z<9999 THEN {anywhere}"),
            2 if line < main => format!("GOSUB {subroutine}"),
            3 if line < main => format!("FOR V=1 TO {number}:A(V)=A(V)/2+{a}:NEXT V"),
            4 => format!("{a}=A({number})/3-{b}/4"),
            5 => format!("{a}={b}+{number}-INT({c}/7)/2"),
            6 if line.is_multiple_of(4) => format!("PRINT {a};{b}"),
            _ => format!("{a}=({b}+{c})/3+{number}"),
        };
        writeln!(text, "{line} {statement}")?;
    }
    Ok(text)
}
