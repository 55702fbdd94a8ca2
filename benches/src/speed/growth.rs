//! How time and memory grow with the input, for each shape that could make a pass quadratic.

use std::fs;

use super::Bench;
use super::building::tangle;
use crate::{Result, process};

const USUAL_LINES: usize = 2_000;

/// The statement of one line, from its number and the number of lines.
type Shape = fn(usize, usize) -> String;

const SHAPES: &[(&str, Shape)] = &[
    ("variables", |n, _| {
        format!("V{n}=V{}+RND(1):PRINT V{n}", n - 1)
    }),
    ("arrays", |n, _| {
        format!("DIM A{n}(3):A{n}(RND(1))={n}:PRINT A{n}(1)")
    }),
    ("strings", |n, _| {
        format!("S{n}$=\"TEXT {n}\"+INKEY$:PRINT S{n}$")
    }),
    ("data", |n, _| {
        format!("READ A,B$:PRINT A;B$:DATA {n},ITEM {n}")
    }),
    ("loops", |n, _| {
        format!("FOR I=1 TO {n}:S=S+I/7:NEXT I:PRINT S")
    }),
    ("open-loops", |n, _| {
        format!("FOR I=1 TO 9:IF RND(1)<.5 THEN NEXT I:PRINT {n}")
    }),
    ("back-jumps", |n, _| {
        format!("S=S+1:IF RND(1)<.1 THEN {}", n.div_ceil(2))
    }),
    ("functions", |n, _| {
        format!("DEF FNF{n}(X)=X*{n}+S:S=FNF{n}(RND(1)):PRINT S")
    }),
    ("call-chain", |n, lines| match n {
        1 => "GOSUB 2:END".into(),
        _ if n == lines => "RETURN".into(),
        _ => format!("S=S+{n}:GOSUB {}:PRINT S:RETURN", n + 1),
    }),
    ("callers", |n, lines| match lines - n {
        0 => "PRINT S:RETURN".into(),
        1 => "END".into(),
        _ => format!("S={n}:GOSUB {lines}"),
    }),
    ("traps", |n, lines| match n {
        1 => format!("ON ERROR GOTO {lines}"),
        _ if n == lines => "RESUME NEXT".into(),
        _ => format!("S=RND(1)/(S-{n}):PRINT S"),
    }),
    ("errors", |n, lines| {
        format!("IF RND(1)<.5 THEN PRINT (S+ ELSE IF S THEN {}", lines + n)
    }),
];

const COMMANDS: [(&str, &[&str]); 3] = [
    ("build", &["--defer-errors", "-o", "basic"]),
    ("check", &["--defer-errors"]),
    ("list", &[]),
];

/// These rows take minutes, so they run only when a filter names them. Returns how many did.
pub(super) fn run(bench: &Bench) -> Result<usize> {
    let mut rows = 0;
    let shapes = SHAPES.iter().map(|&(name, shape)| (name, Some(shape)));
    for (name, shape) in shapes.chain([("tangle", None)]) {
        for (subcommand, flags) in COMMANDS {
            let row = format!("growth/{name}/{subcommand}");
            if !bench.names(&row) {
                continue;
            }
            let command = |lines: usize| -> Result<_> {
                let source = bench.folder.join(format!("grown{lines}.bas"));
                fs::write(
                    &source,
                    shape.map_or_else(|| tangle(lines), |it| Ok(program(it, lines)))?,
                )?;
                let mut command = process::compiler()?;
                command.arg(subcommand).arg(source).args(flags);
                Ok(command)
            };
            let [large, usual] = bench.race([command(10 * USUAL_LINES)?, command(USUAL_LINES)?])?;
            println!(
                "{row:<26} {:>6.2} s, {:>5.1} times as long; {:>5} MB, {:>4.1} times as much",
                large.seconds,
                large.seconds / usual.seconds,
                large.peak_bytes >> 20,
                large.peak_bytes as f64 / usual.peak_bytes as f64,
            );
            rows += 1;
        }
    }
    Ok(rows)
}

fn program(shape: Shape, lines: usize) -> String {
    (1..=lines)
        .map(|number| format!("{number} {}\n", shape(number, lines)))
        .collect()
}
