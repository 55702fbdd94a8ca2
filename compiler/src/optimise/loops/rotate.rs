//! Moves the test of a loop from its top to its bottom, which saves a jump on every pass.

use crate::analysis::{Flow, Loops};
use crate::ir::{BlockId, Program, Terminator};
use crate::optimise::{build, tidy};

/// The most nodes to copy for one loop.
const LARGEST: usize = 60;

pub fn run(program: &mut Program) {
    let loops = Loops::of(program, &Flow::of(program));
    for (id, it) in &loops.all {
        let header = &program.blocks[it.header];
        let Terminator::Branch {
            then, otherwise, ..
        } = header.terminator
        else {
            continue;
        };
        let stays = |block| loops.innermost(block) == Some(id);
        let leaves = |block| {
            let inner = loops.innermost(block).and_then(|it| loops.all[it].parent);
            !stays(block) && inner != Some(id)
        };
        let jumps_back = |latch: &BlockId| {
            let latch = &program.blocks[*latch];
            matches!(latch.terminator, Terminator::Jump(_)) && latch.on_fault == header.on_fault
        };
        if ((stays(then) && leaves(otherwise)) || (leaves(then) && stays(otherwise)))
            && it.latches.iter().all(jumps_back)
            && build::block_size(header) * it.latches.len() <= LARGEST
        {
            for &latch in &it.latches {
                let copy = program.blocks.push(program.blocks[it.header].clone());
                program.blocks[latch].terminator = Terminator::Jump(copy);
            }
        }
    }
    tidy::run(program);
}
