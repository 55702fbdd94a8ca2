//! Natural loops, whether written with FOR, GOTO or a GOSUB that calls itself.
//!
//! A cycle with several ways in is not a loop here.

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};

use super::{Dominators, Flow};
use crate::ir::{BlockId, Program, Terminator};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LoopId(u32);
entity_impl!(LoopId, "loop");

pub struct Loop {
    pub header: BlockId,
    /// The blocks that go back to the header.
    pub latches: Vec<BlockId>,
    /// Those that are in no inner loop, in the flow's order.
    pub own_blocks: Vec<BlockId>,
    pub parent: Option<LoopId>,
    pub children: Vec<LoopId>,
    /// 1 for an outermost loop.
    pub depth: u32,
}

pub struct Loops {
    /// Inner loops come before those around them.
    pub all: PrimaryMap<LoopId, Loop>,
    innermost: SecondaryMap<BlockId, PackedOption<LoopId>>,
    heat: SecondaryMap<BlockId, u32>,
}

impl Loops {
    pub fn of(program: &Program, flow: &Flow) -> Loops {
        let dominators = Dominators::of(flow);
        let mut loops = Loops {
            all: PrimaryMap::new(),
            innermost: SecondaryMap::new(),
            heat: SecondaryMap::new(),
        };
        let mut outermost = PrimaryMap::new();
        for &header in flow.order.iter().rev() {
            let mut latches = flow.predecessors(header).to_vec();
            latches.retain(|&source| dominators.dominates(header, source));
            latches.dedup();
            if !latches.is_empty() {
                loops.add(flow, header, latches, &mut outermost);
            }
        }
        for id in loops.all.keys().rev() {
            let around = loops.all[id].parent.map(|parent| loops.all[parent].depth);
            loops.all[id].depth = around.unwrap_or(0) + 1;
        }
        let mut callers_heat = SecondaryMap::<_, u32>::new();
        for &block in &flow.order {
            if let Some(id) = loops.innermost(block) {
                loops.all[id].own_blocks.push(block);
            }
            let inherited = flow.routine_of(block).map_or(0, |it| callers_heat[it]);
            loops.heat[block] = loops.depth(block) + inherited;
            if let Terminator::Gosub { target, .. } = program.blocks[block].terminator
                && let Some(callee) = flow.routine_of(target)
                && Some(callee) != flow.routine_of(block)
            {
                callers_heat[callee] = callers_heat[callee].max(loops.heat[block]);
            }
        }
        loops
    }

    /// `outermost` leads from each loop towards the outermost one found so far around it.
    fn add(
        &mut self,
        flow: &Flow,
        header: BlockId,
        latches: Vec<BlockId>,
        outermost: &mut PrimaryMap<LoopId, LoopId>,
    ) {
        let id = outermost.push(outermost.next_key());
        self.innermost[header] = id.into();
        let mut children = Vec::new();
        let mut pending = latches.clone();
        while let Some(block) = pending.pop() {
            let Some(mut inner) = self.innermost(block) else {
                self.innermost[block] = id.into();
                pending.extend(flow.predecessors(block));
                continue;
            };
            while outermost[inner] != inner {
                outermost[inner] = outermost[outermost[inner]];
                inner = outermost[inner];
            }
            if inner != id {
                outermost[inner] = id;
                self.all[inner].parent = Some(id);
                children.push(inner);
                pending.extend(flow.predecessors(self.all[inner].header));
            }
        }
        self.all.push(Loop {
            header,
            latches,
            own_blocks: Vec::new(),
            parent: None,
            children,
            depth: 0,
        });
    }

    pub fn innermost(&self, block: BlockId) -> Option<LoopId> {
        self.innermost[block].expand()
    }

    /// How many loops contain the block.
    pub fn depth(&self, block: BlockId) -> u32 {
        self.innermost(block).map_or(0, |id| self.all[id].depth)
    }

    /// An estimate of how many loops are running at the block, counting those around its GOSUBs.
    pub fn heat(&self, block: BlockId) -> u32 {
        self.heat[block]
    }

    /// A guess at how often the block runs, for weighing costs.
    pub fn weight(&self, block: BlockId) -> i64 {
        1 << (3 * self.heat(block).min(8))
    }

    /// All the blocks of a loop, header first, without the subroutines that it calls.
    pub fn blocks(&self, id: LoopId) -> Vec<BlockId> {
        let mut blocks = Vec::new();
        let mut pending = vec![id];
        while let Some(next) = pending.pop() {
            blocks.extend(&self.all[next].own_blocks);
            pending.extend(&self.all[next].children);
        }
        blocks
    }
}
