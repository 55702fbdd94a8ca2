//! Lays a function's blocks out, and gives each jump its shortest encoding.

use super::code::{Function, Instruction, Operator, Source};
use super::processor::{Assembly, Guard, LONGEST_FUNCTION, Processor, Reference};
use super::{CONSTANTS, Result, STATE};

const STACK_ALIGNMENT: u32 = 16;
/// Bounds the search through blocks that only jump, which may form a loop.
const MOST_HOPS: usize = 16;

/// Code, and then perhaps a jump to a label.
struct Piece {
    code: Assembly,
    jump: Option<(Option<Guard>, usize)>,
}

pub fn assemble(function: &Function, processor: &dyn Processor) -> Result<Assembly> {
    let conventions = processor.conventions();
    let frame = (function.frame as u32).next_multiple_of(STACK_ALIGNMENT) as i32;
    let move_stack = |bytes| {
        let stack = conventions.stack;
        Instruction::Binary(stack, Operator::Add, (stack, Source::Constant(bytes)))
    };
    let mut code = Assembly::default();
    processor.save(&mut code);
    for instruction in [
        move_stack(-frame),
        Instruction::Address(conventions.state, STATE.into()),
        Instruction::Address(conventions.constants, CONSTANTS.into()),
    ] {
        processor.instruction(&mut code, &instruction);
    }
    let mut pieces = vec![Piece { code, jump: None }];

    // A label is a block's number, or this.
    let exit = function.blocks.len();
    let mut labels = vec![0; exit + 1];
    let order = order(function);
    for (position, &index) in order.iter().enumerate() {
        let (block, next) = (
            &function.blocks[index],
            order.get(position + 1).map_or(exit, |&it| it),
        );
        labels[index] = pieces.len();
        let mut code = Assembly::default();
        for instruction in &block.instructions {
            processor.instruction(&mut code, instruction);
        }
        let successor = |which: usize| destination(function, block.successors[which]);
        let onward = match block.instructions.last() {
            Some(Instruction::Branch(test)) => {
                let mut guard = processor.compare(&mut code, test);
                let (mut taken, mut otherwise) = (successor(0), successor(1));
                if taken == next {
                    (taken, otherwise) = (otherwise, taken);
                    guard.condition = guard.condition.opposite();
                }
                let (code, jump) = (std::mem::take(&mut code), Some((Some(guard), taken)));
                pieces.push(Piece { code, jump });
                otherwise
            }
            Some(Instruction::Jump(_)) => successor(0),
            Some(Instruction::Return(_)) => exit,
            _ => next,
        };
        let jump = (onward != next).then_some((None, onward));
        pieces.push(Piece { code, jump });
    }
    labels[exit] = pieces.len();
    let mut code = Assembly::default();
    processor.instruction(&mut code, &move_stack(frame));
    processor.restore_and_return(&mut code);
    pieces.push(Piece { code, jump: None });
    join(&pieces, &labels, processor)
}

/// Passes over blocks that only jump.
fn destination(function: &Function, mut index: usize) -> usize {
    for _ in 0..MOST_HOPS {
        let block = &function.blocks[index];
        let [Instruction::Jump(_)] = block.instructions[..] else {
            break;
        };
        index = block.successors[0];
    }
    index
}

/// The blocks that are still reached.
fn order(function: &Function) -> Vec<usize> {
    let mut is_reached = vec![false; function.blocks.len()];
    let mut pending = vec![0];
    while let Some(index) = pending.pop() {
        if !std::mem::replace(&mut is_reached[index], true) {
            let successors = function.blocks[index].successors.iter();
            pending.extend(successors.map(|&it| destination(function, it)));
        }
    }
    let mut order: Vec<_> = (0..is_reached.len()).filter(|&it| is_reached[it]).collect();
    order.sort_by_key(|&it| (function.blocks[it].cold, function.blocks[it].position));
    order
}

/// Jumps start at their shortest, and grow until all reach.
fn join(pieces: &[Piece], labels: &[usize], processor: &dyn Processor) -> Result<Assembly> {
    let mut jump_sizes = vec![0; pieces.len()];
    loop {
        let mut starts = vec![0];
        for (piece, jump_size) in pieces.iter().zip(&jump_sizes) {
            starts.push(starts[starts.len() - 1] + piece.code.bytes.len() + jump_size);
        }
        if starts[pieces.len()] >= LONGEST_FUNCTION {
            return Err("a part of the program needs more than 1 MB of code".into());
        }
        let (mut whole, mut has_grown) = (Assembly::default(), false);
        for ((piece, jump_size), start) in pieces.iter().zip(&mut jump_sizes).zip(&starts) {
            whole
                .references
                .extend(piece.code.references.iter().map(|it| Reference {
                    offset: start + it.offset,
                    relocation: it.relocation,
                    symbol: it.symbol.clone(),
                }));
            whole.bytes.extend(&piece.code.bytes);
            if let Some((guard, label)) = piece.jump {
                let distance =
                    starts[labels[label]] as i32 - (start + piece.code.bytes.len()) as i32;
                let before = whole.bytes.len();
                processor.jump(&mut whole, guard, distance);
                let size = whole.bytes.len() - before;
                has_grown |= std::mem::replace(jump_size, size) != size;
            }
        }
        if !has_grown {
            return Ok(whole);
        }
    }
}
