//! The flow graph, and which `Return` can close which `Gosub`.
//!
//! Edges are those of [`Block::successors`](crate::ir::Block::successors): a `Gosub` leads to its
//! target and to its resume block, and a `Return` nowhere. [`Routine`]s supply the return edges, at
//! a cost of calls plus returns instead of calls times returns.

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap, entity_impl};

use crate::ir::{BlockId, Program, Terminator};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RoutineId(u32);
entity_impl!(RoutineId, "routine");

/// A connected set of blocks, each of which can reach a `Return` without leaving a GOSUB open.
/// Subroutines that share code are one routine, and so is a main program that falls into one.
#[derive(Default)]
pub struct Routine {
    pub blocks: Vec<BlockId>,
    /// The blocks whose `Gosub` enters it.
    pub calls: Vec<BlockId>,
    pub returns: Vec<BlockId>,
}

pub struct Flow {
    /// The reachable blocks, in reverse postorder.
    pub order: Vec<BlockId>,
    pub routines: PrimaryMap<RoutineId, Routine>,
    position: SecondaryMap<BlockId, usize>,
    predecessors: SecondaryMap<BlockId, Vec<BlockId>>,
    routine_of: SecondaryMap<BlockId, PackedOption<RoutineId>>,
}

const UNREACHED: usize = usize::MAX;

impl Flow {
    pub fn of(program: &Program) -> Flow {
        let order = Self::reverse_postorder(program, |_| ());
        let mut position = SecondaryMap::with_default(UNREACHED);
        let mut predecessors = SecondaryMap::<_, Vec<_>>::new();
        for (index, &block) in order.iter().enumerate() {
            position[block] = index;
            for successor in program.blocks[block].successors() {
                predecessors[successor].push(block);
            }
        }
        let mut flow = Flow {
            order,
            routines: PrimaryMap::new(),
            position,
            predecessors,
            routine_of: SecondaryMap::new(),
        };
        flow.find_routines(program);
        flow
    }

    /// Of a block's successors, those with the greatest `priority` follow it most closely.
    pub fn reverse_postorder<P: Ord>(
        program: &Program,
        priority: impl Fn(BlockId) -> P,
    ) -> Vec<BlockId> {
        let pending = |block: BlockId| {
            let mut successors: Vec<_> = program.blocks[block].successors().collect();
            successors.sort_by_key(|&successor| std::cmp::Reverse(priority(successor)));
            (block, successors)
        };
        let mut seen = EntitySet::new();
        seen.insert(program.entry);
        let mut stack = vec![pending(program.entry)];
        let mut order = Vec::new();
        while let Some((block, successors)) = stack.last_mut() {
            match successors.pop() {
                Some(next) if seen.insert(next) => stack.push(pending(next)),
                Some(_) => {}
                None => {
                    order.push(*block);
                    stack.pop();
                }
            }
        }
        order.reverse();
        order
    }

    /// Whether some path leads here, supposing that every condition can go either way and every
    /// GOSUB can return. [`Ranges::reaches`](super::Ranges::reaches) supposes less.
    pub fn reaches(&self, block: BlockId) -> bool {
        self.position[block] != UNREACHED
    }

    /// Where a reachable block stands in `order`.
    pub fn position(&self, block: BlockId) -> usize {
        self.position[block]
    }

    /// The reachable ones in `order`, once for each edge.
    pub fn predecessors(&self, block: BlockId) -> &[BlockId] {
        &self.predecessors[block]
    }

    /// `None` where no `Return` can follow, so a `Gosub` to such a block never resumes.
    pub fn routine_of(&self, block: BlockId) -> Option<RoutineId> {
        self.routine_of[block].expand()
    }

    /// Whether control can pass from a block to its `successor` with the same GOSUBs open.
    pub fn is_level(program: &Program, from: BlockId, successor: BlockId) -> bool {
        let block = &program.blocks[from];
        match block.terminator {
            Terminator::Gosub { resume, .. } => {
                successor == resume || Some(successor) == block.on_fault
            }
            _ => true,
        }
    }

    /// The blocks from which one that is `wanted` can be reached, by edges that are `followed`.
    pub fn leading_to(
        &self,
        wanted: impl Fn(BlockId) -> bool,
        followed: impl Fn(BlockId, BlockId) -> bool,
    ) -> EntitySet<BlockId> {
        let mut pending = self.order.clone();
        pending.retain(|&block| wanted(block));
        let mut found = EntitySet::new();
        found.extend(pending.iter().copied());
        while let Some(block) = pending.pop() {
            for &from in self.predecessors(block) {
                if followed(from, block) && found.insert(from) {
                    pending.push(from);
                }
            }
        }
        found
    }

    fn find_routines(&mut self, program: &Program) {
        let returns = |block| matches!(program.blocks[block].terminator, Terminator::Return);
        let level = |from, to| Self::is_level(program, from, to);
        let mut unclaimed = self.leading_to(returns, level);
        for &first in &self.order {
            if !unclaimed.remove(first) {
                continue;
            }
            let id = self.routines.next_key();
            let mut blocks = vec![first];
            let mut next = 0;
            while let Some(&block) = blocks.get(next) {
                self.routine_of[block] = id.into();
                let after = program.blocks[block].successors();
                let before = self.predecessors[block].iter().copied();
                let neighbours = (after.filter(|&to| level(block, to)))
                    .chain(before.filter(|&from| level(from, block)));
                blocks.extend(neighbours.filter(|&other| unclaimed.remove(other)));
                next += 1;
            }
            blocks.sort_by_key(|&block| self.position[block]);
            self.routines.push(Routine {
                returns: blocks.iter().copied().filter(|&it| returns(it)).collect(),
                calls: Vec::new(),
                blocks,
            });
        }
        for &block in &self.order {
            if let Terminator::Gosub { target, .. } = program.blocks[block].terminator
                && let Some(routine) = self.routine_of[target].expand()
            {
                self.routines[routine].calls.push(block);
            }
        }
    }
}
