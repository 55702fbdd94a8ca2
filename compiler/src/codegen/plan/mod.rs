//! What is decided about a program's control flow before any code is written. Each step takes time
//! in proportion to the program's size, however tangled it is.

mod graph;
mod liveness;
mod ranks;
mod regions;
mod returns;
mod zones;

use std::borrow::Cow;
use std::collections::HashMap;

use cranelift_entity::SecondaryMap;

use super::Options;
use crate::ir::{ArrayId, Block, BlockId, Expr, Program, Terminator};
use graph::Graph;
pub use liveness::{Fate, Liveness, assigned};
pub use regions::{DOOR_BITS, Door, MOST_DIRECT_TARGETS, Region};
pub use zones::Zone;

const MOST_STATEMENTS: usize = 256;

pub struct Plan {
    pub regions: Vec<Region>,
    pub zones: Vec<Zone>,
    pub blocks: SecondaryMap<BlockId, Placement>,
    pub liveness: Liveness,
    /// The number of axes of each array that can have no other.
    pub ranks: SecondaryMap<ArrayId, Option<usize>>,
    /// Where some of the blocks that end in `Return` are likely to go.
    pub returns: HashMap<BlockId, Vec<BlockId>>,
    /// The door to the program's first block.
    pub start: Door,
}

#[derive(Clone, Copy, Default)]
pub struct Placement {
    /// The region's number in the executable.
    pub region: usize,
    pub zone: Option<usize>,
    /// Only where control can arrive from another region or from a RETURN.
    pub door: Option<Door>,
    /// Whether the block can run more than once.
    pub repeats: bool,
    /// How many of the loops that were found hold it.
    pub depth: u32,
}

impl Plan {
    pub fn new(program: &Program, first_region: usize, options: &Options) -> Plan {
        let graph = Graph::new(program);
        let loops = graph.loops();
        let mut blocks = SecondaryMap::<BlockId, Placement>::new();
        for block in graph.repeating(program) {
            blocks[block].repeats = true;
        }
        for &block in loops.iter().flatten() {
            blocks[block].depth += 1;
        }
        let debugging = options.debug.is_some();
        let liveness = Liveness::new(program, &graph, &blocks, debugging);
        let regions = regions::cut(
            program,
            &graph,
            &loops,
            first_region,
            debugging,
            &mut blocks,
        );
        let returns = returns::forecast(program, &graph);
        let zones = match options.optimise {
            true => zones::choose(program, &graph, &loops, &returns, &liveness, &mut blocks),
            false => Vec::new(),
        };
        Plan {
            start: blocks[program.entry].door.unwrap_or_default(),
            regions,
            zones,
            blocks,
            liveness,
            returns,
            ranks: ranks::sole_ranks(program),
        }
    }
}

/// Regions are made of whole blocks, so a block must not be too long for one.
pub fn split_long_blocks(program: &mut Cow<Program>) {
    for id in program.blocks.keys() {
        while program.blocks[id].statements.len() > MOST_STATEMENTS {
            let blocks = &mut program.to_mut().blocks;
            let jump = Terminator::Jump(blocks.next_key());
            let head = &mut blocks[id];
            let kept = head.statements.len() - MOST_STATEMENTS;
            let tail = Block {
                statements: head.statements.split_off(kept),
                terminator: std::mem::replace(&mut head.terminator, jump),
                origin: head.origin,
                on_fault: head.on_fault,
            };
            head.origin = tail.statements[0].origin;
            blocks.push(tail);
        }
    }
}

/// Visits every node of every expression in a block.
pub fn walk<'a>(block: &'a Block, visit: &mut impl FnMut(&'a Expr)) {
    let statements = block.statements.iter();
    let expressions = statements.flat_map(|statement| statement.kind.expressions());
    for expression in expressions.chain(block.terminator.expressions()) {
        expression.walk(visit);
    }
}
