//! The order of the blocks, and the loops among them.
//!
//! A GOSUB counts as a step to its resumption. Subroutines and fault handlers are roots of their
//! own, so that neither merges the loops of the code that reaches them.

use cranelift_entity::{EntitySet, SecondaryMap};

use crate::ir::{Block, BlockId, Program, Terminator};

/// The most that one function holds, in expression nodes and statements. Register allocation takes
/// more than linear time in this.
pub const MOST_WEIGHT: usize = 5000;
/// A search for a loop's blocks gives up after this many edges.
const MOST_LOOP_EDGES: usize = 600;

#[derive(Clone, Default)]
pub struct Node {
    /// By any edge, those of GOSUBs and faults included.
    pub predecessors: Vec<BlockId>,
    pub weight: usize,
    /// The times at which the depth-first search entered and left the block; 0 if it never did.
    entered: usize,
    left: usize,
    /// The predecessors by `steps`.
    before: Vec<BlockId>,
}

pub struct Graph {
    /// The reachable blocks: each root, then what it reaches in reverse postorder.
    pub order: Vec<BlockId>,
    pub nodes: SecondaryMap<BlockId, Node>,
}

pub fn steps(block: &Block) -> Vec<BlockId> {
    match block.terminator {
        Terminator::Gosub { resume, .. } => vec![resume],
        _ => block.terminator.targets().into_iter().copied().collect(),
    }
}

pub fn subroutine(block: &Block) -> Option<BlockId> {
    match block.terminator {
        Terminator::Gosub { target, .. } => Some(target),
        _ => None,
    }
}

impl Graph {
    pub fn new(program: &Program) -> Graph {
        let mut nodes = SecondaryMap::<BlockId, Node>::new();
        let mut order = Vec::new();
        let mut clock = 0;
        let mut roots = vec![program.entry];
        while let Some(root) = roots.pop() {
            let first = order.len();
            let mut stack = vec![(root, false)];
            while let Some((id, leaving)) = stack.pop() {
                clock += 1;
                if leaving {
                    nodes[id].left = clock;
                    order.push(id);
                } else if nodes[id].entered == 0 {
                    let block = &program.blocks[id];
                    nodes[id].entered = clock;
                    stack.push((id, true));
                    for next in steps(block) {
                        nodes[next].before.push(id);
                        stack.push((next, false));
                    }
                    roots.extend(subroutine(block).into_iter().chain(block.on_fault));
                }
            }
            order[first..].reverse();
        }
        for &id in &order {
            let block = &program.blocks[id];
            let mut weight = 1 + block.statements.len();
            super::walk(block, &mut |_| weight += 1);
            nodes[id].weight = weight;
            for next in block.successors() {
                nodes[next].predecessors.push(id);
            }
        }
        Graph { order, nodes }
    }

    fn descends(&self, block: BlockId, ancestor: BlockId) -> bool {
        let (block, ancestor) = (&self.nodes[block], &self.nodes[ancestor]);
        ancestor.entered <= block.entered && block.left <= ancestor.left
    }

    /// The loops that fit in a function, each with its header first, and outer before inner. Two
    /// are either nested or apart. They may have several entrances.
    pub fn loops(&self) -> Vec<Vec<BlockId>> {
        let mut header_of = SecondaryMap::new();
        let headers = self.order.iter();
        headers
            .filter_map(|&header| self.cycle(header, &mut header_of))
            .collect()
    }

    fn cycle(
        &self,
        header: BlockId,
        header_of: &mut SecondaryMap<BlockId, Option<BlockId>>,
    ) -> Option<Vec<BlockId>> {
        let mut members = vec![header];
        header_of[header] = Some(header);
        let (mut next, mut edges, mut weight, mut closed) = (0, 0, 0, false);
        while let Some(&member) = members.get(next) {
            next += 1;
            let node = &self.nodes[member];
            edges += node.before.len();
            weight += node.weight;
            if edges > MOST_LOOP_EDGES || weight > MOST_WEIGHT {
                return None;
            }
            for &before in node.before.iter().filter(|&&it| self.descends(it, header)) {
                closed = true;
                if header_of[before].replace(header) != Some(header) {
                    members.push(before);
                }
            }
        }
        closed.then_some(members)
    }

    /// At least the blocks that can run twice: those of subroutines, and those that lie between
    /// the ends of a backward edge.
    pub fn repeating(&self, program: &Program) -> Vec<BlockId> {
        let mut position = SecondaryMap::<BlockId, usize>::new();
        for (index, &block) in self.order.iter().enumerate() {
            position[block] = index;
        }
        let blocks = self.order.iter().map(|&id| &program.blocks[id]);
        let mut pending: Vec<_> = blocks.filter_map(subroutine).collect();
        let mut earliest_target = usize::MAX;
        let mut repeating = Vec::new();
        for (index, &id) in self.order.iter().enumerate().rev() {
            let targets = program.blocks[id].successors().map(|next| position[next]);
            earliest_target = targets.fold(earliest_target, usize::min);
            if earliest_target <= index {
                repeating.push(id);
            }
        }
        let mut called = EntitySet::new();
        while let Some(id) = pending.pop() {
            if called.insert(id) {
                repeating.push(id);
                pending.extend(steps(&program.blocks[id]));
            }
        }
        repeating
    }
}
