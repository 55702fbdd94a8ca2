//! Which values can be negative. Ranges cannot tell once RND is involved, as to them it is any call.

use std::collections::HashSet;

use tenprint_runtime::number::{Arithmetic, Function};

use super::data;
use super::subject::Subject;
use crate::ir::{ArrayId, Expr, ExprKind, Op, Place, Role, StatementKind, VariableId};

/// A chain of assignments longer than this is not followed to its end.
const MOST_ROUNDS: usize = 8;

pub struct Signs<'a> {
    subject: &'a Subject<'a>,
    negative_variables: HashSet<VariableId>,
    negative_arrays: HashSet<ArrayId>,
    has_negative_data: bool,
}

impl<'a> Signs<'a> {
    pub fn of(subject: &'a Subject<'a>) -> Signs<'a> {
        let mut signs = Signs {
            subject,
            negative_variables: HashSet::new(),
            negative_arrays: HashSet::new(),
            has_negative_data: subject
                .program
                .data
                .iter()
                .any(|it| it.text.starts_with(b"-")),
        };
        for _ in 0..MOST_ROUNDS {
            let mut is_reading = false;
            for (_, statement) in subject.statements() {
                if let StatementKind::Assign(place, value) = &statement.kind
                    && (!is_reading || signs.has_negative_data)
                    && signs.can_be_negative(value)
                {
                    match place {
                        Place::Variable(variable) => signs.negative_variables.insert(*variable),
                        Place::Element(array, _) => signs.negative_arrays.insert(*array),
                    };
                }
                is_reading = data::read_in(statement).is_some();
            }
        }
        signs
    }

    pub fn can_be_negative_fraction(&self, value: &Expr) -> bool {
        !self.subject.ranges.of_expression(value).whole && self.can_be_negative(value)
    }

    fn can_be_negative(&self, value: &Expr) -> bool {
        let written = self.subject.text(value.span).to_ascii_uppercase();
        let is_temporary =
            |variable| self.subject.program.variables[variable].role == Role::Temporary;
        if self.subject.ranges.of_expression(value).low >= 0.0 {
            return false;
        }
        match &value.kind {
            ExprKind::Variable(variable) if is_temporary(*variable) => !written.starts_with("RND"),
            ExprKind::Variable(variable) => self.negative_variables.contains(variable),
            ExprKind::Apply(Op::Element(array), _) => self.negative_arrays.contains(array),
            ExprKind::Apply(Op::Arithmetic(Arithmetic::Power), operands) => {
                self.can_be_negative(&operands[0])
            }
            ExprKind::Apply(
                Op::Arithmetic(Arithmetic::Add | Arithmetic::Multiply | Arithmetic::Divide)
                | Op::Function(Function::Floor | Function::Truncate)
                | Op::Convert
                | Op::Whole(_)
                | Op::Within { .. },
                operands,
            ) => operands.iter().any(|it| self.can_be_negative(it)),
            _ => true,
        }
    }
}
