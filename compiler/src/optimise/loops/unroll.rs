//! Replaces a short counted loop with one copy of its body for each pass.

use crate::analysis::{Access, Effects, Flow, LoopId, Loops};
use crate::ir::{
    Block, BlockId, Expr, ExprKind, Place, Program, StatementKind, Terminator, VariableId,
};
use crate::optimise::{algebra, build, tidy};

const MOST_PASSES: usize = 8;
/// The most nodes that one unrolled loop may have, and that all may add.
const LARGEST: usize = 400;
const GROWTH: usize = 2000;

struct Counted {
    entry: BlockId,
    latch: BlockId,
    exit: BlockId,
    passes: usize,
}

/// Tells whether it found any. Loops around the unrolled ones get a second look.
pub fn run(program: &mut Program) -> bool {
    let mut allowance = GROWTH;
    let found = unroll_innermost(program, &mut allowance);
    if found {
        unroll_innermost(program, &mut allowance);
    }
    found
}

fn unroll_innermost(program: &mut Program, allowance: &mut usize) -> bool {
    let (flow, effects) = (Flow::of(program), Effects::of(program));
    let loops = Loops::of(program, &flow);
    let mut plans = Vec::new();
    for (id, it) in &loops.all {
        let sizes = it
            .own_blocks
            .iter()
            .map(|&it| build::block_size(&program.blocks[it]));
        if it.children.is_empty()
            && loops.heat(it.header) > 1
            && let Some(counted) = counted(program, &flow, &effects, &loops, id)
            && let size = sizes.sum::<usize>() * counted.passes
            && size <= LARGEST.min(*allowance)
        {
            *allowance -= size;
            plans.push((it, counted));
        }
    }
    for (it, counted) in &plans {
        // Last pass first, so that each copy knows where it leads.
        let mut next = counted.exit;
        for _ in 0..counted.passes {
            let copies = build::copy_blocks(program, &it.own_blocks);
            program.blocks[copies[&counted.latch]].terminator = Terminator::Jump(next);
            next = copies[&it.header];
        }
        let start = |target| if target == it.header { next } else { target };
        build::redirect(&mut program.blocks[counted.entry], start);
    }
    if !plans.is_empty() {
        tidy::run(program);
    }
    !plans.is_empty()
}

fn counted(
    program: &Program,
    flow: &Flow,
    effects: &Effects,
    loops: &Loops,
    id: LoopId,
) -> Option<Counted> {
    let it = &loops.all[id];
    let (&[latch], &[entry, _]) = (&it.latches[..], flow.predecessors(it.header)) else {
        return None;
    };
    let Terminator::Branch {
        condition,
        then,
        otherwise,
    } = &program.blocks[latch].terminator
    else {
        return None;
    };
    let mut counter = None;
    Effects::reads(condition, &mut |variable| counter = Some(variable));
    let counter = counter?;
    let mut writes = 0;
    for block in it.own_blocks.iter().map(|&block| &program.blocks[block]) {
        if block.on_fault.is_some() || matches!(block.terminator, Terminator::Gosub { .. }) {
            return None;
        }
        for statement in &block.statements {
            writes += usize::from(changes(effects, &statement.kind, counter));
        }
    }
    let step = last_value(effects, &program.blocks[latch], counter).filter(|_| writes == 1)?;
    let before = &program.blocks[entry];
    let enters_plainly =
        before.on_fault.is_none() && !matches!(before.terminator, Terminator::Gosub { .. });
    let mut value = last_value(effects, before, counter)
        .filter(|_| enters_plainly)?
        .clone();
    let repeats = *then == it.header;
    for passes in 1..=MOST_PASSES {
        value = computed(step, counter, &value)?;
        if computed(condition, counter, &value)?.kind != ExprKind::Bool(repeats) {
            let exit = if repeats { *otherwise } else { *then };
            return Some(Counted {
                entry,
                latch,
                exit,
                passes,
            });
        }
    }
    None
}

fn changes(effects: &Effects, statement: &StatementKind, wanted: VariableId) -> bool {
    let mut found = false;
    effects.statement(statement, &mut |variable, access| {
        found |= variable == wanted && access != Access::Read;
    });
    found
}

/// What the block last assigns to a variable.
fn last_value<'a>(effects: &Effects, block: &'a Block, variable: VariableId) -> Option<&'a Expr> {
    let mut statements = block.statements.iter().map(|it| &it.kind);
    match statements.rfind(|it| changes(effects, it, variable))? {
        StatementKind::Assign(Place::Variable(_), value) => Some(value),
        _ => None,
    }
}

/// The constant that an expression is when the counter has a constant value.
fn computed(expression: &Expr, counter: VariableId, value: &Expr) -> Option<Expr> {
    let mut result = Some(expression.clone()).filter(|_| value.is_constant())?;
    result.walk_mut(&mut |node| match node.kind {
        ExprKind::Variable(variable) if variable == counter => *node = value.clone(),
        _ => algebra::improve(node),
    });
    Some(result).filter(Expr::is_constant)
}
