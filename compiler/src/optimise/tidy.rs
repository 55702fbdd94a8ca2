//! Straightens the flow graph: decided branches, jumps to jumps, chains of blocks, unreached code.

use cranelift_entity::{PrimaryMap, SecondaryMap};

use super::build;
use crate::analysis::{Flow, Loops, may_fault};
use crate::ir::{Block, BlockId, ExprKind, Program, StatementKind, Terminator};

pub fn run(program: &mut Program) {
    for block in program.blocks.values_mut() {
        let statements = &mut block.statements;
        statements.retain(|statement| !matches!(statement.kind, StatementKind::Line));
        decide(block);
    }
    thread_jumps(program);
    program.blocks.values_mut().for_each(decide);
    merge_chains(program);
    let order = Flow::reverse_postorder(program, |_| ());
    renumber(program, &order);
}

/// Numbers the blocks in reverse postorder, with the blocks of each loop together.
pub fn lay_out(program: &mut Program) {
    run(program);
    let loops = Loops::of(program, &Flow::of(program));
    let order = Flow::reverse_postorder(program, |block| loops.depth(block));
    renumber(program, &order);
}

/// Turns a choice that is no choice into a jump.
fn decide(block: &mut Block) {
    let target = match &block.terminator {
        Terminator::Branch {
            condition,
            then,
            otherwise,
        } => match condition.kind {
            ExprKind::Bool(true) => *then,
            ExprKind::Bool(false) => *otherwise,
            _ if then == otherwise => *then,
            _ => return,
        },
        Terminator::Switch {
            index,
            targets,
            otherwise,
        } => match build::int_value(index).map(usize::try_from) {
            Some(Ok(index)) if index < targets.len() => targets[index],
            Some(_) => *otherwise,
            None => return,
        },
        _ => return,
    };
    let old = std::mem::replace(&mut block.terminator, Terminator::Jump(target));
    if let Some(choice) = old.expressions().filter(|it| may_fault(it)) {
        let statement = build::evaluate(choice.clone(), block.origin);
        block.statements.push(statement);
    }
}

fn thread_jumps(program: &mut Program) {
    let mut destinations = SecondaryMap::<BlockId, Option<BlockId>>::new();
    for start in program.blocks.keys() {
        let mut path = Vec::new();
        let mut at = start;
        while destinations[at].is_none() {
            // Provisional, so that a cycle of empty blocks ends the search.
            destinations[at] = Some(at);
            let block = &program.blocks[at];
            if let (Terminator::Jump(next), []) = (&block.terminator, &block.statements[..]) {
                path.push(std::mem::replace(&mut at, *next));
            }
        }
        for passed in path {
            destinations[passed] = destinations[at];
        }
    }
    for block in program.blocks.values_mut() {
        build::redirect(block, |target| destinations[target].unwrap_or(target));
    }
}

fn merge_chains(program: &mut Program) {
    let order = Flow::reverse_postorder(program, |_| ());
    let mut entrances = SecondaryMap::<BlockId, u32>::new();
    entrances[program.entry] = 1;
    for successor in order.iter().flat_map(|&it| program.blocks[it].successors()) {
        entrances[successor] += 1;
    }
    for &id in &order {
        while let Terminator::Jump(next) = program.blocks[id].terminator
            && entrances[next] == 1
            && next != id
            && program.blocks[next].on_fault == program.blocks[id].on_fault
        {
            let mut tail = build::take_block(program, next);
            let block = &mut program.blocks[id];
            block.statements.append(&mut tail.statements);
            (block.terminator, block.origin) = (tail.terminator, tail.origin);
        }
    }
}

fn renumber(program: &mut Program, order: &[BlockId]) {
    let mut blocks = PrimaryMap::with_capacity(order.len());
    let mut numbers = SecondaryMap::with_default(program.entry);
    for &old in order {
        numbers[old] = blocks.push(build::take_block(program, old));
    }
    for block in blocks.values_mut() {
        build::redirect(block, |target| numbers[target]);
    }
    program.entry = numbers[program.entry];
    program.blocks = blocks;
}
