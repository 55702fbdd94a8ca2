//! Which expressions may be evaluated earlier than they stand, and on paths that do not need them.
//!
//! An unchecked offset, an integer division and a `Safe` operation rest on proofs from ranges. Such
//! a proof stays good ahead of any tests that do not mention the expression's variables.

use cranelift_entity::EntitySet;

use super::build;
use crate::analysis::{Effects, may_fault};
use crate::ir::{Expr, ExprKind, IntOp, Op, Program, Type, VariableId};

/// The variables of the conditions and checks that an expression would move ahead of.
#[derive(Default)]
pub struct Tested(EntitySet<VariableId>);

impl Tested {
    pub fn add_condition(&mut self, condition: &Expr) {
        Effects::reads(condition, &mut |variable| _ = self.0.insert(variable));
    }

    pub fn add_checks(&mut self, expression: &Expr) {
        match expression.kind {
            ExprKind::Apply(Op::Subscript { .. } | Op::Within { .. }, _) => {
                self.add_condition(expression);
            }
            _ => expression
                .operands()
                .iter()
                .for_each(|it| self.add_checks(it)),
        }
    }

    pub fn allows(&self, program: &Program, expression: &Expr) -> bool {
        let is_tested =
            |it: &Expr| matches!(it.kind, ExprKind::Variable(it) if self.0.contains(it));
        let needs_state = |it: &Expr| match it.kind {
            ExprKind::Apply(Op::Element(array) | Op::Extent { array, .. }, _) => {
                program.arrays[array].fixed.is_none()
            }
            // Lowering guards the arguments of some entries with tests of its own.
            ExprKind::Apply(Op::GosubDepth | Op::Call(..), _) => true,
            _ => it.ty == Type::Text,
        };
        !may_fault(expression)
            && !build::contains(expression, &needs_state)
            && !(build::contains(expression, &rests_on_proof)
                && build::contains(expression, &is_tested))
    }
}

fn rests_on_proof(expression: &Expr) -> bool {
    match &expression.kind {
        ExprKind::Apply(Op::Int(IntOp::Quotient | IntOp::Remainder), operands) => {
            build::int_value(&operands[1]).is_none_or(|divisor| divisor <= 0)
        }
        ExprKind::Apply(Op::Element(_) | Op::SafeArithmetic(_) | Op::SafeFunction(_), _) => true,
        _ => false,
    }
}
