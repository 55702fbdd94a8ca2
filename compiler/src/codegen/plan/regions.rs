//! Regions: runs of blocks, of bounded size, that each become one function.
//!
//! A region takes the number of the door by which control enters it, and returns that of the door
//! by which control goes on. No cut passes through a loop that fits in one region.

use cranelift_entity::{EntitySet, SecondaryMap};

use super::Placement;
use super::graph::{Graph, MOST_WEIGHT};
use crate::ir::{BlockId, Program, Terminator};

/// A door is its region's number, followed by this many bits of its index in the region.
pub const DOOR_BITS: u32 = 14;
/// A larger `Switch` finds a door in a table, so that its size does not add to its region's.
pub const MOST_DIRECT_TARGETS: usize = 256;

pub type Door = u32;

#[derive(Default)]
pub struct Region {
    pub number: usize,
    pub blocks: Vec<BlockId>,
    /// Where each door leads.
    pub doors: Vec<BlockId>,
}

pub(super) fn cut(
    program: &Program,
    graph: &Graph,
    loops: &[Vec<BlockId>],
    first_number: usize,
    debugging: bool,
    placements: &mut SecondaryMap<BlockId, Placement>,
) -> Vec<Region> {
    let mut headed = SecondaryMap::<BlockId, &[BlockId]>::new();
    for blocks in loops {
        headed[blocks[0]] = blocks;
    }
    let mut regions = vec![Region::default()];
    let mut placed = EntitySet::new();
    let mut weight = 0;
    for block in &graph.order {
        if !placed.contains(*block) {
            let together = match headed[*block] {
                [] => std::slice::from_ref(block),
                blocks => blocks,
            };
            // A debugger steps best within one function, and with no registers that may be large.
            let (added, most) = match debugging {
                true => (together.len(), 1 << DOOR_BITS),
                false => (
                    together.iter().map(|&it| graph.nodes[it].weight).sum(),
                    MOST_WEIGHT,
                ),
            };
            if weight > 0 && weight + added > most {
                regions.push(Region::default());
                weight = 0;
            }
            weight += added;
            for &member in together {
                placed.insert(member);
                placements[member].region = first_number + regions.len() - 1;
            }
        }
        regions[placements[*block].region - first_number]
            .blocks
            .push(*block);
    }
    for (region, number) in regions.iter_mut().zip(first_number..) {
        region.number = number;
    }

    let mut entered = vec![program.entry];
    for &id in &graph.order {
        let block = &program.blocks[id];
        let elsewhere = |next: &BlockId| placements[*next].region != placements[id].region;
        entered.extend(block.successors().filter(elsewhere));
        match &block.terminator {
            Terminator::Gosub { resume, .. } => entered.push(*resume),
            Terminator::Switch { targets, .. } if targets.len() > MOST_DIRECT_TARGETS => {
                entered.extend(targets);
            }
            _ => {}
        }
    }
    for block in entered {
        let placement = &mut placements[block];
        let region = &mut regions[placement.region - first_number];
        placement.door.get_or_insert_with(|| {
            region.doors.push(block);
            ((region.number << DOOR_BITS) + region.doors.len() - 1) as Door
        });
    }
    regions
}
