//! Turns a branch around a few cheap integer assignments into conditional moves.

use super::speculate::Tested;
use super::{build, tidy};
use crate::analysis::{Flow, Loops};
use crate::ir::{
    BlockId, Expr, ExprKind, IntOp, Op, Place, Program, Statement, StatementKind, Terminator, Type,
    VariableId,
};

/// The most operations, conditional moves included, that both arms may have together.
const MOST_OPERATIONS: usize = 6;

pub fn run(program: &mut Program) {
    let flow = Flow::of(program);
    let loops = Loops::of(program, &flow);
    for &block in flow.order.iter().filter(|&&it| loops.heat(it) > 0) {
        convert(program, &flow, block);
    }
    tidy::run(program);
}

fn convert(program: &mut Program, flow: &Flow, id: BlockId) {
    let Terminator::Branch {
        ref condition,
        then,
        otherwise,
    } = program.blocks[id].terminator
    else {
        return;
    };
    let mut tested = Tested::default();
    tested.add_condition(condition);
    let arm = |block| arm(program, flow, &tested, block);
    let (first, second, join) = match (arm(then), arm(otherwise)) {
        (Some((first, join)), Some((second, other))) if join == other => (first, second, join),
        (Some((first, join)), _) if join == otherwise => (first, Vec::new(), join),
        (_, Some((second, join))) if join == then => (Vec::new(), second, join),
        _ => return,
    };
    let costs = first
        .iter()
        .chain(&second)
        .map(|(_, value)| Some(1 + cost(value)?));
    if costs
        .sum::<Option<usize>>()
        .is_none_or(|it| it > MOST_OPERATIONS)
    {
        return;
    }
    let (condition, origin) = (condition.clone(), program.blocks[id].origin);
    let choice = build::temporary(program, Type::Bool);
    let block = &mut program.blocks[id];
    block
        .statements
        .push(build::assign(choice, condition, origin));
    for (taken, assignments) in [(true, first), (false, second)] {
        for (target, value) in assignments {
            let kept = build::read(target, Type::Int);
            let (then, otherwise) = if taken { (value, kept) } else { (kept, value) };
            let value = build::select(build::read(choice, Type::Bool), then, otherwise);
            block.statements.push(build::assign(target, value, origin));
        }
    }
    block.terminator = Terminator::Jump(join);
}

/// The assignments of a block that does nothing else, and where it goes on.
fn arm(
    program: &Program,
    flow: &Flow,
    tested: &Tested,
    id: BlockId,
) -> Option<(Vec<(VariableId, Expr)>, BlockId)> {
    let block = &program.blocks[id];
    let (Terminator::Jump(next), [_]) = (&block.terminator, flow.predecessors(id)) else {
        return None;
    };
    let assignment = |statement: &Statement| match &statement.kind {
        StatementKind::Assign(Place::Variable(target), value)
            if value.ty == Type::Int && tested.allows(program, value) =>
        {
            Some((*target, value.clone()))
        }
        _ => None,
    };
    let assignments: Option<Vec<_>> = block.statements.iter().map(assignment).collect();
    Some((assignments?, *next))
}

/// `None` for what is too slow to compute in vain.
fn cost(expression: &Expr) -> Option<usize> {
    let operands = match &expression.kind {
        ExprKind::Apply(Op::Int(IntOp::Quotient | IntOp::Remainder), _) => return None,
        ExprKind::Apply(Op::Int(_) | Op::Between { .. }, operands) => operands.as_slice(),
        // Dear enough to stand alone, so that it never sees an operand from the wrong arm.
        ExprKind::Apply(Op::Guarded { inputs: 0 }, operands) if operands.len() == 3 => {
            return cost(&operands[1]).map(|fast| fast + MOST_OPERATIONS - 2);
        }
        ExprKind::Apply(..) => return None,
        _ => return Some(0),
    };
    Some(1 + operands.iter().map(cost).sum::<Option<usize>>()?)
}
