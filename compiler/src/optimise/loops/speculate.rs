//! Which expressions may be evaluated earlier than they stand, and on paths that do not need them.
//!
//! An unchecked offset, an integer division and a `Safe` operation rest on proofs from ranges. Such
//! a proof stays good ahead of any tests that do not mention the expression's variables.

use std::collections::{HashMap, HashSet};

use crate::analysis::may_fault;
use crate::ir::{ArrayId, Expr, ExprKind, IntOp, Op, Type, VariableId};
use crate::optimise::build;

/// The variables made for hoisted values, each with its value.
pub type Hoisted = HashMap<VariableId, Expr>;

/// What is in the conditions and checks that an expression would move ahead of.
pub struct Tested<'a> {
    pub hoisted: &'a mut Hoisted,
    variables: HashSet<VariableId>,
    /// A subscript check also tests that its array has a shape.
    arrays: HashSet<ArrayId>,
}

impl<'a> Tested<'a> {
    pub fn new(hoisted: &'a mut Hoisted) -> Tested<'a> {
        Tested {
            hoisted,
            variables: HashSet::new(),
            arrays: HashSet::new(),
        }
    }

    pub fn add_condition(&mut self, condition: &Expr) {
        condition.walk(&mut |node| match node.kind {
            ExprKind::Variable(variable) => {
                if self.variables.insert(variable)
                    && let Some(value) = self.hoisted.get(&variable).cloned()
                {
                    self.add_condition(&value);
                }
            }
            ExprKind::Apply(Op::Extent { array, .. }, _) => _ = self.arrays.insert(array),
            _ => {}
        });
    }

    pub fn add_checks(&mut self, expression: &Expr) {
        expression.walk(&mut |node| match node.kind {
            ExprKind::Apply(Op::Subscript { array, .. }, _) => {
                self.arrays.insert(array);
                self.add_condition(node);
            }
            ExprKind::Apply(Op::Within { .. }, _) => self.add_condition(node),
            _ => {}
        });
    }

    /// A hoisted value's range was proved where it stood, behind the tests of its own variables.
    fn is_tested(&self, expression: &Expr) -> bool {
        expression.contains(&|it: &Expr| match it.kind {
            ExprKind::Variable(variable) => {
                self.variables.contains(&variable)
                    || self
                        .hoisted
                        .get(&variable)
                        .is_some_and(|value| self.is_tested(value))
            }
            ExprKind::Apply(Op::Element(array), _) => self.arrays.contains(&array),
            _ => false,
        })
    }

    pub fn allows(&self, expression: &Expr) -> bool {
        // Lowering guards the arguments of some entries with tests of its own.
        let stays = |it: &Expr| {
            it.ty == Type::Text
                || matches!(it.kind, ExprKind::Apply(Op::GosubDepth | Op::Call(..), _))
        };
        !(may_fault(expression)
            || expression.contains(&stays)
            || (expression.contains(&rests_on_proof) && self.is_tested(expression)))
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
