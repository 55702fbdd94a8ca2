//! Which blocks lie on every path to which, by the iteration of Cooper, Harvey and Kennedy.

use cranelift_entity::SecondaryMap;

use super::Flow;
use crate::ir::BlockId;

pub struct Dominators {
    nodes: SecondaryMap<BlockId, Node>,
}

/// A block dominates those whose `number` is in `number..number + size`.
#[derive(Clone, Copy, Default)]
struct Node {
    parent: Option<BlockId>,
    number: usize,
    size: usize,
}

impl Dominators {
    pub fn of(flow: &Flow) -> Dominators {
        let parents = immediate_dominators(flow);
        let mut sizes = vec![1; parents.len()];
        for index in (1..parents.len()).rev() {
            sizes[parents[index]] += sizes[index];
        }
        let mut nodes = SecondaryMap::<_, Node>::new();
        let mut next_child = vec![1; parents.len()];
        nodes[flow.order[0]].size = sizes[0];
        for (index, &parent) in parents.iter().enumerate().skip(1) {
            let number = next_child[parent];
            next_child[parent] += sizes[index];
            next_child[index] = number + 1;
            nodes[flow.order[index]] = Node {
                parent: Some(flow.order[parent]),
                number,
                size: sizes[index],
            };
        }
        Dominators { nodes }
    }

    /// The nearest other block that dominates this one.
    pub fn parent(&self, block: BlockId) -> Option<BlockId> {
        self.nodes[block].parent
    }

    /// Both must be reachable. A block dominates itself.
    pub fn dominates(&self, first: BlockId, second: BlockId) -> bool {
        let Node { number, size, .. } = self.nodes[first];
        (number..number + size).contains(&self.nodes[second].number)
    }
}

/// In terms of positions in the flow's order.
fn immediate_dominators(flow: &Flow) -> Vec<usize> {
    const UNKNOWN: usize = usize::MAX;
    let mut parents = vec![UNKNOWN; flow.order.len()];
    parents[0] = 0;
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, &block) in flow.order.iter().enumerate().skip(1) {
            // Latest first, so that many jumps from one long chain climb it only once.
            let sources = flow.predecessors(block).iter().rev();
            let sources = sources.map(|&source| flow.position(source));
            let known = sources.filter(|&source| parents[source] != UNKNOWN);
            let common = known.reduce(|mut a, mut b| {
                while a != b {
                    (a, b) = (parents[a.max(b)], a.min(b));
                }
                a
            });
            if let Some(common) = common {
                changed |= std::mem::replace(&mut parents[index], common) != common;
            }
        }
    }
    parents
}
