//! The range of an expression.

use tenprint_runtime::number::{Arithmetic, Format};

use super::machine::{ANY_SIZE, Machine};
use super::summaries::Subject;
use super::{Range, Risk, operations};
use crate::analysis::{idiom, operation_may_fault};
use crate::ir::{ArrayId, Expr, ExprKind, Op, Type};

impl Machine<'_> {
    /// Also learns from the checks that the expression passes.
    pub fn evaluate(&mut self, expression: &Expr) -> Range {
        let (range, risk) = match (&expression.kind, expression.ty) {
            (ExprKind::Apply(op, operands), _) => self.apply(expression, *op, operands),
            (ExprKind::Real(bits), Type::Real(it)) => (Range::of_bits(it, *bits), Risk::None),
            (ExprKind::Int(value), _) => (Range::ints(*value, *value), Risk::None),
            (ExprKind::Bool(value), _) => (Range::of_bool(Some(*value)), Risk::None),
            (ExprKind::Variable(variable), ty) if ty != Type::Text => {
                (self.variable(*variable), Risk::None)
            }
            _ => (Range::ANY, Risk::None),
        };
        if !self.peeking
            && let Some(facts) = &mut self.facts
        {
            facts.expressions.insert(expression, (range, risk));
        }
        range
    }

    pub fn peek(&mut self, expression: &Expr) -> Range {
        let was_peeking = std::mem::replace(&mut self.peeking, true);
        let range = self.evaluate(expression);
        self.peeking = was_peeking;
        range
    }

    fn apply(&mut self, expression: &Expr, op: Op, operands: &[Expr]) -> (Range, Risk) {
        let unknown = Range::of_type(expression.ty);
        if let Op::Guarded { .. } = op {
            // Its checks may not run, so nothing can be learnt from them.
            return (unknown, Risk::Possible);
        }
        let mut ranges = [Range::ANY; 3];
        for (index, operand) in operands.iter().enumerate() {
            ranges[index.min(2)] = self.evaluate(operand);
        }
        let [a, b, c] = ranges;
        let range = match (op, expression.ty) {
            (Op::Arithmetic(operator), Type::Real(format)) => {
                return self.arithmetic(expression, format, operator, a, b);
            }
            (Op::Function(function), Type::Real(format)) => {
                return operations::function(format, function, a);
            }
            (Op::Convert, Type::Real(to)) => return operations::convert(operands[0].ty, to, a),
            (Op::Compare(relation), _) => match operands[0].ty {
                Type::Real(it) if it.compare_can_fault && !operations::sum_is_safe(it, a, b) => {
                    return (unknown, Risk::Possible);
                }
                _ => Range::of_bool(a.compare(relation, b)),
            },
            (Op::Within { low, high, .. }, _) => {
                // The ends are compared as integers, which `f64` may only approach.
                let inside = a.low > low as f64 - 0.5 && a.high < high as f64 + 0.5;
                return self.check(&operands[0], a, Range::ints(low, high), inside);
            }
            (Op::Subscript { array, axis, rank }, _) => {
                return self.subscript(&operands[0], a, array, axis, rank);
            }
            (Op::Defined(_), _) => return (a, Risk::Possible),
            (Op::Whole(rounding), _) => operations::whole(rounding, a),
            (Op::Int(op), Type::Bool) => operations::logic(op, a, b),
            (Op::Int(op), _) => operations::int(op, a, b),
            (Op::Select, _) => a.truth().map_or(b.join(c), |it| if it { b } else { c }),
            (Op::Extent { array, axis }, _) => self.extent(array, axis),
            (Op::Element(array), ty) if ty != Type::Text => self.summary(Subject::Contents(array)),
            (Op::Length | Op::GosubDepth, _) => ANY_SIZE,
            (Op::Byte, _) => Range::wholes(-1.0, 255.0),
            _ => return (unknown, Risk::unless(!operation_may_fault(expression))),
        };
        (range, Risk::None)
    }

    fn arithmetic(
        &mut self,
        expression: &Expr,
        format: Format,
        operator: Arithmetic,
        a: Range,
        b: Range,
    ) -> (Range, Risk) {
        if let Some(it) = idiom::remainder(expression)
            && let Some(range) = operations::remainder(format, a, self.peek(it.divisor), it.floors)
        {
            return (range, Risk::None);
        }
        if let Some((shift, it)) = idiom::shifted_remainder(expression)
            && let [shift, dividend, divisor] =
                [shift, it.dividend, it.divisor].map(|it| self.peek(it))
            && let Some(rest) = operations::remainder(format, dividend, divisor, it.floors)
            && let range = shift.combine(rest, |a, b| a + b)
            && [shift, a, range].iter().all(|it| it.is_exact_in(format))
        {
            return (range, Risk::None);
        }
        match idiom::arithmetic(expression, Arithmetic::Multiply) {
            Some((left, right)) if idiom::same_value(left, right) => operations::square(format, a),
            _ => operations::arithmetic(format, operator, a, b),
        }
    }

    fn extent(&mut self, array: ArrayId, axis: u8) -> Range {
        let extent = self.summary(Subject::Extent(array, axis));
        // Without this axis, a subscript check in the same offset stops the statement.
        extent.meet(ANY_SIZE).unwrap_or(ANY_SIZE)
    }

    fn subscript(
        &mut self,
        operand: &Expr,
        value: Range,
        array: ArrayId,
        axis: u8,
        rank: u8,
    ) -> (Range, Risk) {
        let (shaped, ranks) = (self.is_shaped(array), self.summary(Subject::Rank(array)));
        let extent = self.extent(array, axis);
        let lowest = f64::from(self.program.arrays[array].lowest_subscript);
        let valid = |extent: f64| Range::wholes(lowest, lowest + extent - 1.0);
        if !self.peeking {
            self.expect_regular(array, shaped == Some(true));
            self.set_shaped(array, Range::exactly(1.0));
        }
        if shaped == Some(false) || !ranks.contains(rank.into()) {
            self.running &= self.peeking;
            return (value, Risk::Certain);
        }
        let safe = shaped == Some(true)
            && ranks.constant().is_some()
            && value.is_within(valid(extent.low));
        self.check(operand, value, valid(extent.high), safe)
    }

    /// An operation that lets only `valid` values pass.
    fn check(&mut self, operand: &Expr, value: Range, valid: Range, safe: bool) -> (Range, Risk) {
        let Some(passed) = value.meet(valid) else {
            self.running &= self.peeking;
            return (value, Risk::Certain);
        };
        if !self.peeking {
            self.restrict(operand, valid);
        }
        (passed, Risk::unless(safe))
    }
}
