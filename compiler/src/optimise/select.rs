//! Turns a branch around a few cheap integer assignments into conditional moves.
//!
//! Where they have guards, those of both arms are tested first, and the branch stays for when one
//! fails.

use super::{build, tidy};
use crate::analysis::{Flow, Loops};
use crate::ir::{
    Block, BlockId, Expr, ExprKind, IntOp, Op, Place, Program, StatementKind, Terminator, Type,
    VariableId,
};

/// The most operations, conditional moves included, that both arms may have together.
const MOST_OPERATIONS: usize = 6;

#[derive(Default)]
struct Arm {
    assignments: Vec<(VariableId, Expr)>,
    checks: Vec<Expr>,
    operations: usize,
}

pub fn run(program: &mut Program) {
    let flow = Flow::of(program);
    let loops = Loops::of(program, &flow);
    for &id in flow.order.iter().filter(|&&it| loops.heat(it) > 0) {
        if let Some((arms, join)) = arms(program, &flow, id) {
            convert(program, id, arms, join);
        }
    }
    tidy::run(program);
}

/// The arms of a branch that is worth converting, and where they meet.
fn arms(program: &Program, flow: &Flow, id: BlockId) -> Option<([Arm; 2], BlockId)> {
    let block = &program.blocks[id];
    let Terminator::Branch {
        ref condition,
        then,
        otherwise,
    } = block.terminator
    else {
        return None;
    };
    let arm = |it| Arm::of(&program.blocks[it]).filter(|_| flow.predecessors(it).len() == 1);
    let (arms, join) = match (arm(then), arm(otherwise)) {
        (Some((first, join)), Some((second, other))) if join == other => ([first, second], join),
        (Some((first, join)), _) if join == otherwise => ([first, Arm::default()], join),
        (_, Some((second, join))) if join == then => ([Arm::default(), second], join),
        _ => return None,
    };
    let is_cheap = arms[0].operations + arms[1].operations <= MOST_OPERATIONS
        && build::unguarded(condition)
            .0
            .iter()
            .all(|it| cost(it).is_some());
    is_cheap.then_some((arms, join))
}

fn convert(program: &mut Program, id: BlockId, arms: [Arm; 2], join: BlockId) {
    let choice = program.temporary(Type::Bool);
    let old = &program.blocks[id];
    let Some((checks, condition)) = old.terminator.expressions().map(build::unguarded) else {
        return;
    };
    let like_old = |terminator| Block {
        on_fault: old.on_fault,
        ..build::empty_block(terminator, old.origin)
    };
    let (mut moves, branch) = (
        like_old(Terminator::Jump(join)),
        like_old(old.terminator.clone()),
    );
    let mut tests = checks.to_vec();
    moves
        .statements
        .push(build::assign(choice, condition.clone(), old.origin));
    for (taken, arm) in [true, false].into_iter().zip(arms) {
        arm.checks
            .into_iter()
            .for_each(|it| build::add_test(&mut tests, it));
        for (target, value) in arm.assignments {
            let kept = build::read(target, Type::Int);
            let (then, otherwise) = if taken { (value, kept) } else { (kept, value) };
            let value = build::select(build::read(choice, Type::Bool), then, otherwise);
            moves
                .statements
                .push(build::assign(target, value, old.origin));
        }
    }
    let all = tests
        .into_iter()
        .reduce(|all, test| all.int_op(IntOp::And, test));
    program.blocks[id].terminator = Terminator::Branch {
        condition: all.unwrap_or(build::boolean(true)),
        then: program.blocks.push(moves),
        otherwise: program.blocks.push(branch),
    };
}

impl Arm {
    /// A block that does nothing but assign integers, and where it goes on.
    fn of(block: &Block) -> Option<(Arm, BlockId)> {
        let Terminator::Jump(next) = block.terminator else {
            return None;
        };
        let mut arm = Arm::default();
        for statement in &block.statements {
            let StatementKind::Assign(Place::Variable(target), value) = &statement.kind else {
                return None;
            };
            let (checks, fast) = build::unguarded(value);
            let is_early = |check: &Expr| {
                let mut assigned = arm.assignments.iter();
                cost(check).is_some() && !assigned.any(|it| build::reads(check, it.0))
            };
            if value.ty != Type::Int || !checks.iter().all(is_early) {
                return None;
            }
            arm.operations += 1 + cost(fast)?;
            arm.checks.extend_from_slice(checks);
            arm.assignments.push((*target, fast.clone()));
        }
        Some((arm, next))
    }
}

/// `None` for what is too slow to compute in vain, or is not safe to.
fn cost(expression: &Expr) -> Option<usize> {
    match &expression.kind {
        ExprKind::Apply(Op::Int(IntOp::Quotient | IntOp::Remainder), _) => None,
        ExprKind::Apply(Op::Int(_) | Op::Between { .. }, operands) => {
            Some(1 + operands.iter().map(cost).sum::<Option<usize>>()?)
        }
        ExprKind::Apply(..) => None,
        _ => Some(0),
    }
}
