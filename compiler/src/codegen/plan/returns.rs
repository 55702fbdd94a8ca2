//! Where a RETURN is likely to go. This is only a forecast: the stack of GOSUBs has the last word.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::graph::{Graph, steps};
use crate::ir::{BlockId, Program, Terminator};

/// With more, a table is quicker than trying each.
const MOST_CALLERS: usize = 4;
/// No more of a subroutine than this is searched.
const MOST_BLOCKS: usize = 200;

/// For some of the blocks that end in `Return`, the resumptions of the GOSUBs that lead there. Later
/// ones come first, since a subroutine that calls itself does so more often than it is called.
pub fn forecast(program: &Program, graph: &Graph) -> HashMap<BlockId, Vec<BlockId>> {
    let mut callers = BTreeMap::<BlockId, Vec<BlockId>>::new();
    for &id in graph.order.iter().rev() {
        if let Terminator::Gosub { target, resume } = program.blocks[id].terminator {
            callers.entry(target).or_default().push(resume);
        }
    }
    let mut forecast = HashMap::<BlockId, Vec<BlockId>>::new();
    for (start, resumes) in callers {
        let (mut pending, mut seen) = (vec![start], HashSet::new());
        while let Some(id) = pending.pop().filter(|_| seen.len() < MOST_BLOCKS) {
            if seen.insert(id) {
                let block = &program.blocks[id];
                if matches!(block.terminator, Terminator::Return) {
                    let enough = resumes.iter().take(MOST_CALLERS + 1);
                    forecast.entry(id).or_default().extend(enough);
                }
                pending.extend(steps(block).into_iter().take(MOST_BLOCKS));
            }
        }
    }
    forecast.retain(|_, resumes| resumes.len() <= MOST_CALLERS);
    forecast
}
