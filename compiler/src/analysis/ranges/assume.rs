//! What a passed check or a taken branch tells about the variables in it.

use tenprint_runtime::number::{Arithmetic, Format};

use super::Range;
use super::machine::Machine;
use super::operations::ROUNDING_ERROR;
use super::range::EXACT_INT;
use crate::analysis::{Tracking, idiom};
use crate::ir::{Expr, ExprKind, IntOp, Op, Relation, Type, VariableId};

const MOST_THRESHOLDS: usize = 24;

impl Machine<'_> {
    /// Goes on as if the condition had come out as `truth`, and stops running if it cannot.
    pub fn assume(&mut self, condition: &Expr, truth: bool) {
        let ExprKind::Apply(op, operands) = &condition.kind else {
            return self.restrict(condition, Range::of_bool(Some(truth)));
        };
        match (*op, operands.as_slice()) {
            (Op::Compare(relation), [left, right]) if left.ty != Type::Text => {
                let relation = if truth { relation } else { relation.negated() };
                self.relate(left, relation, right);
                self.relate(right, relation.reversed(), left);
            }
            (Op::Int(op), [left, right]) => {
                if (op == IntOp::And && truth) || (op == IntOp::Or && !truth) {
                    self.assume(left, truth);
                    self.assume(right, truth);
                    return;
                }
                for (known, other) in [(left, right), (right, left)] {
                    match self.peek(known).truth() {
                        Some(it) if op == IntOp::Xor => self.assume(other, truth != it),
                        Some(it) if it != truth => self.assume(other, truth),
                        _ => {}
                    }
                }
            }
            (Op::Select, [choice, first, second]) => {
                if let Some(choice) = self.peek(choice).truth() {
                    self.assume(if choice { first } else { second }, truth);
                }
            }
            _ => {}
        }
    }

    fn relate(&mut self, subject: &Expr, relation: Relation, other: &Expr) {
        let (value, bound) = (self.peek(subject), self.peek(other));
        let exact = |end: f64| value.whole && end.abs() < EXACT_INT;
        let below = |end: f64| if exact(end) { end.ceil() - 1.0 } else { end };
        let above = |end: f64| if exact(end) { end.floor() + 1.0 } else { end };
        let allowed = match relation {
            Relation::Less => Range::reals(f64::MIN, below(bound.high)),
            Relation::LessOrEqual => Range::reals(f64::MIN, bound.high),
            Relation::Greater => Range::reals(above(bound.low), f64::MAX),
            Relation::GreaterOrEqual => Range::reals(bound.low, f64::MAX),
            Relation::Equal => bound,
            Relation::NotEqual => match bound.constant() {
                Some(it) if it == value.low => Range::reals(above(it), f64::MAX),
                Some(it) if it == value.high => Range::reals(f64::MIN, below(it)),
                Some(it) => return self.note_threshold(subject, it),
                None => return,
            },
        };
        self.restrict(subject, allowed);
    }

    /// Goes on as if the expression's value were `allowed`, and stops running if it cannot be.
    pub fn restrict(&mut self, expression: &Expr, allowed: Range) {
        let (op, operands) = match &expression.kind {
            ExprKind::Variable(variable) => {
                self.note_threshold(expression, allowed.low);
                self.note_threshold(expression, allowed.high);
                return self.narrow(*variable, allowed);
            }
            ExprKind::Apply(op, operands) => (*op, operands.as_slice()),
            _ => return,
        };
        match (op, operands, expression.ty) {
            (Op::Within { .. } | Op::Subscript { .. }, [operand], _) => {
                self.restrict(operand, allowed);
            }
            (Op::Whole(_), [operand], _) => {
                let slack = f64::from(!self.peek(operand).whole);
                let ends = shifted(allowed, Range::wholes(-slack, slack), EXACT_INT / 2.0);
                self.restrict(operand, ends);
            }
            (Op::Convert, [operand], Type::Real(format))
                if self.peek(operand).is_exact_in(format) =>
            {
                self.restrict(operand, allowed);
            }
            (Op::Int(op @ (IntOp::Add | IntOp::Subtract)), [a, b], Type::Int)
                if self.peek(expression).magnitude() < EXACT_INT =>
            {
                self.restrict_sum(a, b, op == IntOp::Subtract, allowed, EXACT_INT / 4.0);
            }
            (
                Op::Arithmetic(op @ (Arithmetic::Add | Arithmetic::Subtract)),
                [a, b],
                Type::Real(it),
            ) => {
                let limit = Range::exact_in(it).high / 4.0;
                self.restrict_sum(a, b, op == Arithmetic::Subtract, allowed, limit);
            }
            (_, _, Type::Real(format)) => self.restrict_square(expression, format, allowed),
            _ => {}
        }
    }

    /// Sums of whole numbers up to `limit` are exact.
    fn restrict_sum(&mut self, a: &Expr, b: &Expr, subtracts: bool, allowed: Range, limit: f64) {
        let signed = |range: Range| if subtracts { range.negated() } else { range };
        let (first, second) = (self.peek(a), signed(self.peek(b)));
        if !first.whole || !second.whole {
            return;
        }
        if second.magnitude() <= limit {
            self.restrict(a, shifted(allowed, second.negated(), limit));
        }
        if first.magnitude() <= limit && !b.is_constant() {
            self.restrict(b, signed(shifted(allowed, first.negated(), limit)));
        }
    }

    fn restrict_square(&mut self, expression: &Expr, format: Format, allowed: Range) {
        if let Some((left, right)) = idiom::arithmetic(expression, Arithmetic::Multiply)
            && idiom::same_value(left, right)
            && (1.0..Range::exact_in(format).high).contains(&allowed.high)
        {
            let root = allowed.high.sqrt() * (1.0 + ROUNDING_ERROR);
            self.restrict(left, Range::reals(-root, root));
        }
    }

    fn narrow(&mut self, variable: VariableId, allowed: Range) {
        let Some(narrowed) = self.variable(variable).meet(allowed) else {
            self.running = false;
            return;
        };
        match self.slots.tracking(variable) {
            Tracking::Local => self.locals[variable] = narrowed,
            Tracking::Slot(slot) => self.state.set(slot, narrowed),
            Tracking::Everywhere => {}
        }
    }

    fn note_threshold(&mut self, expression: &Expr, bound: f64) {
        let ExprKind::Variable(variable) = expression.kind else {
            return;
        };
        let Some(slot) = self.slots.of_variable(variable) else {
            return;
        };
        let thresholds = &mut self.thresholds[slot];
        for value in [bound - 1.0, bound, bound + 1.0] {
            if thresholds.len() < MOST_THRESHOLDS
                && value.abs() < EXACT_INT
                && !thresholds.contains(&value)
            {
                thresholds.push(value);
            }
        }
    }
}

/// `range` plus `offset`. An end beyond `limit` is dropped, since it would not shift exactly.
fn shifted(range: Range, offset: Range, limit: f64) -> Range {
    let end = |end: f64, offset, none| {
        if end.abs() <= limit {
            end + offset
        } else {
            none
        }
    };
    Range::reals(
        end(range.low, offset.low, f64::MIN),
        end(range.high, offset.high, f64::MAX),
    )
}
