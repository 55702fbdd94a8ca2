//! The passes that work on loops.

mod changes;
mod counted;
mod hoist;
mod jam;
mod reduce;
pub mod rotate;
mod speculate;
pub mod steps;
pub mod unroll;
mod version;

use super::{algebra, build, tidy};
use crate::analysis::{Flow, Loop};
use crate::ir::{BlockId, Program, Statement, Terminator};

/// Takes work out of loops, once their counters are integers.
pub fn improve(program: &mut Program) {
    let mut hoisted = speculate::Hoisted::new();
    hoist::run(program, &mut hoisted);
    if version::run(program) {
        algebra::run(program);
        tidy::run(program);
        hoist::run(program, &mut hoisted);
    }
    tidy::run(program);
    jam::run(program);
    reduce::run(program);
}

/// Puts a block on every way into a loop, which must not start the program.
fn add_preheader(
    program: &mut Program,
    flow: &Flow,
    it: &Loop,
    statements: Vec<Statement>,
) -> BlockId {
    let origin = program.blocks[it.header].origin;
    let mut preheader = build::empty_block(Terminator::Jump(it.header), origin);
    preheader.statements = statements;
    let preheader = program.blocks.push(preheader);
    let sources = flow.predecessors(it.header).iter();
    for &source in sources.filter(|source| !it.latches.contains(source)) {
        let entering = |target| {
            if target == it.header {
                preheader
            } else {
                target
            }
        };
        build::redirect(&mut program.blocks[source], entering);
    }
    preheader
}
