//! Computes what a loop does not change before the loop, and keeps in a variable an array element
//! that a loop updates over and over.

use std::collections::HashMap;

use super::changes::Changes;
use super::speculate::{Hoisted, Tested};
use crate::analysis::{Effects, Flow, LoopId, Loops};
use crate::ir::{
    ArrayId, BlockId, Expr, ExprKind, IntOp, Op, Place, Program, Statement, StatementKind,
    VariableId,
};
use crate::optimise::build;

/// Loops with more levels than this inside them are left alone.
const MOST_LEVELS: u32 = 3;
/// More values than this would only be spilled.
const MOST_HOISTED: usize = 12;

struct Hoister<'a> {
    changes: Changes,
    tested: Tested<'a>,
    hoisted: Vec<(VariableId, Expr)>,
}

pub fn run(program: &mut Program, hoisted: &mut Hoisted) {
    let (flow, effects) = (Flow::of(program), Effects::of(program));
    let loops = Loops::of(program, &flow);
    let mut levels = HashMap::<LoopId, u32>::new();
    let mut preheaders = HashMap::<BlockId, BlockId>::new();
    for (id, it) in &loops.all {
        let level = it
            .children
            .iter()
            .map(|it| levels[it] + 1)
            .max()
            .unwrap_or(0);
        levels.insert(id, level);
        if level > MOST_LEVELS || it.header == program.entry {
            continue;
        }
        let mut inside = loops.blocks(id);
        inside.sort_by_key(|&block| flow.position(block));
        let with_preheader = |it: &BlockId| preheaders.get(it).copied().into_iter().chain([*it]);
        let blocks: Vec<_> = inside.iter().flat_map(with_preheader).collect();
        let statements = hoist(program, &effects, &blocks, hoisted);
        if statements.is_empty() {
            continue;
        }
        preheaders.insert(
            it.header,
            super::add_preheader(program, &flow, it, statements),
        );
    }
}

/// Rewrites the blocks of a loop, and returns what must now come before them.
fn hoist(
    program: &mut Program,
    effects: &Effects,
    blocks: &[BlockId],
    hoisted: &mut Hoisted,
) -> Vec<Statement> {
    let Some(changes) = Changes::of(program, effects, blocks) else {
        return Vec::new();
    };
    let accumulators = accumulators(program, &changes, blocks);
    let mut hoister = Hoister {
        changes,
        tested: Tested::new(hoisted),
        hoisted: Vec::new(),
    };
    for &id in blocks {
        let mut block = build::take_block(program, id);
        for expression in build::expressions_mut(&mut block) {
            hoister.tested.add_checks(expression);
            hoister.extract(program, expression, &accumulators);
        }
        if let Some(condition) = block.terminator.expressions() {
            hoister.tested.add_condition(condition);
        }
        program.blocks[id] = block;
    }
    for (variable, element) in &hoister.hoisted {
        if let ExprKind::Apply(Op::Element(array), _) = element.kind
            && hoister.changes.stored.contains(&array)
        {
            blocks
                .iter()
                .for_each(|&it| store_through(program, it, array, *variable));
        }
    }
    let origin = program.blocks[blocks[0]].origin;
    let hoisted = hoister.hoisted.into_iter();
    hoisted
        .map(|(it, value)| build::assign(it, value, origin))
        .collect()
}

/// For each array whose stores all go to one unchanging offset: that offset.
fn accumulators(
    program: &Program,
    changes: &Changes,
    blocks: &[BlockId],
) -> HashMap<ArrayId, Expr> {
    let mut offsets = HashMap::<ArrayId, Option<&Expr>>::new();
    for statement in blocks.iter().flat_map(|&it| &program.blocks[it].statements) {
        if let StatementKind::Assign(Place::Element(array, offset), _) = &statement.kind {
            let sole = offsets.entry(*array).or_insert(Some(offset));
            *sole = sole.filter(|&it| {
                it == offset && !changes.affect(offset) && !changes.affect_shape(*array)
            });
        }
    }
    let sole = |(array, offset): (_, Option<&Expr>)| Some((array, offset?.clone()));
    offsets.into_iter().filter_map(sole).collect()
}

/// Makes every store to the array set the variable too.
fn store_through(program: &mut Program, block: BlockId, array: ArrayId, variable: VariableId) {
    let block = &mut program.blocks[block];
    for mut statement in std::mem::take(&mut block.statements) {
        if let StatementKind::Assign(Place::Element(stored, _), value) = &mut statement.kind
            && *stored == array
        {
            let value = std::mem::replace(value, build::read(variable, value.ty));
            block
                .statements
                .push(build::assign(variable, value, statement.origin));
        }
        block.statements.push(statement);
    }
}

impl Hoister<'_> {
    fn extract(
        &mut self,
        program: &mut Program,
        expression: &mut Expr,
        accumulators: &HashMap<ArrayId, Expr>,
    ) {
        let ExprKind::Apply(op, operands) = &expression.kind else {
            return;
        };
        let op = *op;
        let accumulates =
            matches!(op, Op::Element(it) if accumulators.get(&it) == Some(&operands[0]));
        let known = self
            .hoisted
            .iter()
            .find(|(_, it)| it == expression)
            .map(|it| it.0);
        if let Some(variable) = known {
            *expression = build::read(variable, expression.ty);
        } else if self.hoisted.len() < MOST_HOISTED
            && (accumulates || !self.changes.affect(expression))
            && expression.contains(&is_costly)
            && self.tested.allows(expression)
        {
            let variable = program.temporary(expression.ty);
            let value = std::mem::replace(expression, build::read(variable, expression.ty));
            self.tested.hoisted.insert(variable, value.clone());
            self.hoisted.push((variable, value));
        } else {
            let count = match op {
                Op::Guarded { inputs } => inputs.into(),
                _ => usize::MAX,
            };
            for operand in expression.operands_mut().iter_mut().take(count) {
                self.extract(program, operand, accumulators);
            }
        }
    }
}

/// Cranelift moves plain integer arithmetic by itself, and knows better when that pays.
fn is_costly(expression: &Expr) -> bool {
    match expression.kind {
        ExprKind::Apply(Op::Int(op), _) => matches!(op, IntOp::Quotient | IntOp::Remainder),
        ExprKind::Apply(op, _) => !matches!(op, Op::Compare(_) | Op::Select | Op::Between { .. }),
        _ => false,
    }
}
