//! Recognises a loop that steps an integer by a constant, as its last act, up to a limit.

use super::changes::Changes;
use crate::analysis::{Effects, Loop};
use crate::ir::{
    BlockId, Expr, ExprKind, IntOp, Op, Place, Program, Relation, StatementKind, Terminator, Type,
    VariableId,
};
use crate::optimise::{algebra, build};

/// Strides and steps stay below this, so that no product of them can wrap.
const LONGEST_STRIDE: i64 = 1 << 24;

pub struct Counted {
    pub counter: VariableId,
    pub step: i64,
    /// The step has a guard, beyond which it rounds.
    pub may_round: bool,
    pub latch: BlockId,
    /// No pass but the first starts with the counter beyond this.
    pub last: Expr,
    pub changes: Changes,
}

impl Counted {
    /// Of an innermost loop.
    pub fn of(program: &Program, effects: &Effects, it: &Loop) -> Option<Counted> {
        it.children
            .is_empty()
            .then(|| Counted::around(program, effects, it, &it.own_blocks))?
    }

    /// `blocks` are all those of the loop, whose latch must be in no inner one.
    pub fn around(
        program: &Program,
        effects: &Effects,
        it: &Loop,
        blocks: &[BlockId],
    ) -> Option<Counted> {
        let &[latch] = &it.latches[..] else {
            return None;
        };
        let block = &program.blocks[latch];
        let (
            Terminator::Branch {
                condition, then, ..
            },
            StatementKind::Assign(Place::Variable(counter), next),
        ) = (&block.terminator, &block.statements.last()?.kind)
        else {
            return None;
        };
        let (checks, sum) = build::unguarded(next);
        let (start, step) = algebra::offset(sum)?;
        let changes = Changes::of(program, effects, blocks)?;
        let steps = start.kind == ExprKind::Variable(*counter)
            && changes.writes[counter] == 1
            && (1..LONGEST_STRIDE).contains(&step.saturating_abs())
            && it.header != program.entry;
        let mut counted = Counted {
            counter: *counter,
            step,
            may_round: !checks.is_empty(),
            latch,
            last: build::int(0),
            changes,
        };
        counted.last = counted
            .limit(condition, *then == it.header)
            .filter(|_| steps)?;
        Some(counted)
    }

    /// The last value that lets the condition come out as `repeats`.
    fn limit(&self, condition: &Expr, repeats: bool) -> Option<Expr> {
        let (ExprKind::Apply(op, _), [a, b]) = (&condition.kind, condition.operands()) else {
            return None;
        };
        let is_counter = |it: &Expr| it.kind == ExprKind::Variable(self.counter);
        let (relation, limit) = match *op {
            Op::Int(op) if op == if repeats { IntOp::And } else { IntOp::Or } => {
                return self.limit(a, repeats).or_else(|| self.limit(b, repeats));
            }
            Op::Compare(relation) if is_counter(a) => (relation, b),
            Op::Compare(relation) if is_counter(b) => (relation.reversed(), a),
            _ => return None,
        };
        let short_by = match (
            if repeats {
                relation
            } else {
                relation.negated()
            },
            self.step > 0,
        ) {
            (Relation::LessOrEqual, true) | (Relation::GreaterOrEqual, false) => 0,
            (Relation::Less, true) | (Relation::Greater, false) => self.step.signum(),
            _ => return None,
        };
        (self.stride(limit) == Some(0))
            .then(|| limit.clone().int_op(IntOp::Subtract, build::int(short_by)))
    }

    /// How much an `Int` grows when the counter grows by one, if it is made of sums and products,
    /// and that is a constant.
    pub fn stride(&self, expression: &Expr) -> Option<i64> {
        let stride = match (&expression.kind, expression.operands()) {
            _ if expression.ty != Type::Int => return None,
            (ExprKind::Variable(it), _) if *it == self.counter => 1,
            (ExprKind::Int(_) | ExprKind::Variable(_), _) if !self.changes.affect(expression) => 0,
            (ExprKind::Apply(Op::Int(op), _), [a, b]) => {
                match (op, self.stride(a)?, self.stride(b)?) {
                    (IntOp::Add, a, b) => a + b,
                    (IntOp::Subtract, a, b) => a - b,
                    (IntOp::Multiply, 0, 0) => 0,
                    (IntOp::Multiply, a, 0) => a.checked_mul(build::int_value(b)?)?,
                    _ => return None,
                }
            }
            _ => return None,
        };
        (stride.saturating_abs() < LONGEST_STRIDE).then_some(stride)
    }

    /// The expression as it is when the counter is `value`.
    pub fn at(&self, expression: &Expr, value: &Expr) -> Expr {
        let mut result = expression.clone();
        result.walk_mut(&mut |node| {
            if node.kind == ExprKind::Variable(self.counter) {
                *node = value.clone();
            }
        });
        result
    }
}
