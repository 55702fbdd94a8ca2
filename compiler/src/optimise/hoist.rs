//! Computes what a loop does not change before the loop, and keeps in a variable an array element
//! that a loop updates over and over.

use std::collections::HashMap;

use cranelift_entity::EntitySet;

use super::build;
use super::speculate::Tested;
use crate::analysis::{Access, Effects, Flow, LoopId, Loops, SymbolAccess, symbol_access};
use crate::ir::{
    Argument, ArrayId, BlockId, Expr, ExprKind, IntOp, Op, Place, Program, Statement,
    StatementKind, Terminator, VariableId,
};

/// Loops with more levels than this inside them are left alone.
const MOST_LEVELS: u32 = 3;
/// More values than this would only be spilled.
const MOST_HOISTED: usize = 12;

/// What a loop changes.
#[derive(Default)]
struct Changes {
    variables: EntitySet<VariableId>,
    arrays: EntitySet<ArrayId>,
}

struct Hoister {
    changes: Changes,
    tested: Tested,
    hoisted: Vec<(VariableId, Expr)>,
}

pub fn run(program: &mut Program) {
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
        let statements = hoist(program, &effects, &blocks);
        if statements.is_empty() {
            continue;
        }
        let origin = program.blocks[it.header].origin;
        let mut preheader = build::empty_block(Terminator::Jump(it.header), origin);
        preheader.statements = statements;
        let preheader = program.blocks.push(preheader);
        preheaders.insert(it.header, preheader);
        for source in flow
            .predecessors(it.header)
            .iter()
            .filter(|source| !it.latches.contains(source))
        {
            let entering = |target| {
                if target == it.header {
                    preheader
                } else {
                    target
                }
            };
            build::redirect(&mut program.blocks[*source], entering);
        }
    }
}

/// Rewrites the blocks of a loop, and returns what must now come before them.
fn hoist(program: &mut Program, effects: &Effects, blocks: &[BlockId]) -> Vec<Statement> {
    let Some(changes) = Changes::of(program, effects, blocks) else {
        return Vec::new();
    };
    let accumulators = accumulators(program, &changes, blocks);
    let mut hoister = Hoister {
        changes,
        tested: Tested::default(),
        hoisted: Vec::new(),
    };
    for &id in blocks {
        let origin = program.blocks[id].origin;
        let mut block = std::mem::replace(
            &mut program.blocks[id],
            build::empty_block(Terminator::End, origin),
        );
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
            && hoister.changes.arrays.contains(array)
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

impl Changes {
    /// `None` for a loop that may change anything, or be entered by a fault.
    fn of(program: &Program, effects: &Effects, blocks: &[BlockId]) -> Option<Changes> {
        let mut changes = Changes::default();
        for block in blocks.iter().map(|&it| &program.blocks[it]) {
            if block.on_fault.is_some() || matches!(block.terminator, Terminator::Gosub { .. }) {
                return None;
            }
            for statement in block.statements.iter().map(|it| &it.kind) {
                match statement {
                    _ if symbol_access(statement) == SymbolAccess::Writes => return None,
                    StatementKind::Assign(Place::Element(array, _), _) => {
                        changes.arrays.insert(*array);
                    }
                    StatementKind::Call { arguments, .. } => {
                        changes
                            .arrays
                            .extend(arguments.iter().filter_map(|it| match it {
                                Argument::Array(array) => Some(*array),
                                _ => None,
                            }));
                    }
                    _ => {}
                }
                effects.statement(statement, &mut |variable, access| {
                    if access != Access::Read {
                        changes.variables.insert(variable);
                    }
                });
            }
        }
        Some(changes)
    }

    fn affect(&self, expression: &Expr) -> bool {
        build::contains(expression, &|it| match it.kind {
            ExprKind::Variable(variable) => self.variables.contains(variable),
            ExprKind::Apply(Op::Element(array), _) => self.arrays.contains(array),
            _ => false,
        })
    }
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
            *sole = sole.filter(|&it| it == offset && !changes.affect(offset));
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

impl Hoister {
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
            && build::contains(expression, &is_costly)
            && self.tested.allows(program, expression)
        {
            let variable = build::temporary(program, expression.ty);
            let value = std::mem::replace(expression, build::read(variable, expression.ty));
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
