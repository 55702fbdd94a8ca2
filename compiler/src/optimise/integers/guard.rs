//! Computes a tree of whole operations with integers, under the guards that keep it exact.

use tenprint_runtime::number::{Arithmetic, Format, Function};

use super::{Integers, code};
use crate::analysis::idiom::{self, Quotient};
use crate::analysis::{Range, Risk, largest_dividend};
use crate::ir::{Expr, ExprKind, IntOp, Op, Relation, Type};
use crate::optimise::{algebra, build};

const MOST_INPUTS: usize = 32;
/// The most nodes of an operand that is written twice.
const MOST_REPEATED: usize = 8;
/// A product of integers cannot wrap while it is below this.
const LARGEST_PRODUCT: f64 = (1u64 << 62) as f64;

/// An integer expression, and its range where the checks so far have passed.
type Fast = (Expr, Range);

/// The leaves of a tree are evaluated first, as the inputs of its guard.
pub struct Tree<'a> {
    integers: &'a Integers<'a>,
    format: Format,
    /// Each leaf, and what stands for its code.
    leaves: Vec<(&'a Expr, Expr)>,
    inputs: Vec<Expr>,
    checks: Vec<Expr>,
    /// An operation that may fault has been seen.
    risky: bool,
    /// A fault in a leaf would come before that of an operation which should precede it.
    reordered: bool,
}

impl<'a> Tree<'a> {
    /// The tree of `roots`, which are evaluated in order. It reaches as deep as faults allow.
    pub fn new(integers: &'a Integers<'a>, format: Format, roots: &[&'a Expr]) -> Option<Tree<'a>> {
        let attempt = |depth| {
            let mut tree = Tree {
                integers,
                format,
                leaves: Vec::new(),
                inputs: Vec::new(),
                checks: Vec::new(),
                risky: false,
                reordered: false,
            };
            roots.iter().for_each(|root| tree.find_leaves(root, depth));
            (!tree.reordered && tree.leaves.len() <= MOST_INPUTS).then_some(tree)
        };
        let mut tree = attempt(usize::MAX).or_else(|| attempt(1))?;
        tree.make_inputs();
        Some(tree)
    }

    fn find_leaves(&mut self, expression: &'a Expr, depth: usize) {
        let integers = self.integers;
        let division = idiom::arithmetic(expression, Arithmetic::Divide);
        let operands = integers.whole_operands(expression).filter(|_| depth > 0);
        let Some(operands) = operands.or(division
            .filter(|_| depth > 0 && !integers.has_code(expression))
            .map(|(a, b)| vec![a, b]))
        else {
            self.reordered |= self.risky
                && !integers.ranges.is_safe(expression)
                && self.twin(expression).is_none();
            return self.leaves.push((expression, build::int(0)));
        };
        operands
            .iter()
            .for_each(|it| self.find_leaves(it, depth - 1));
        let hidden = idiom::quotient(expression).map(|it| it.division);
        let mut operations = hidden.into_iter().chain([expression]);
        self.risky |= operations.any(|it| integers.ranges.risk(it) != Risk::None);
    }

    /// An earlier leaf with the same value, if evaluating this one again would show nothing.
    fn twin(&self, leaf: &Expr) -> Option<usize> {
        let may_report = |it: &Expr| match it.kind {
            ExprKind::Apply(Op::Subscript { .. } | Op::Within { .. } | Op::Defined(_), _) => false,
            _ => self.integers.ranges.risk(it) != Risk::None,
        };
        let mut earlier = self
            .leaves
            .iter()
            .take_while(|it| !std::ptr::eq(it.0, leaf));
        let twin = earlier.position(|it| covers(it.0, leaf));
        twin.filter(|_| !leaf.contains(&may_report))
    }

    fn make_inputs(&mut self) {
        for index in 0..self.leaves.len() {
            let leaf = self.leaves[index].0;
            self.leaves[index].1 = match self.twin(leaf) {
                Some(twin) => self.leaves[twin].1.clone(),
                None => match self.integers.code(leaf) {
                    atom if build::is_atom(&atom) => atom,
                    code => {
                        self.inputs.push(code);
                        code::input(self.inputs.len() - 1, Type::Int)
                    }
                },
            };
        }
    }

    fn leaf(&self, expression: &Expr) -> Option<&Expr> {
        let mut leaves = self.leaves.iter();
        leaves
            .find(|it| std::ptr::eq(it.0, expression))
            .map(|it| &it.1)
    }

    pub fn needs_guard(&self) -> bool {
        !self.checks.is_empty()
    }

    /// The same computation in the format's own arithmetic.
    pub fn slow(&self, expression: &Expr) -> Expr {
        match self.leaf(expression) {
            Some(_) if expression.is_constant() => expression.clone(),
            Some(it) => code::decode(it.clone(), self.format, self.integers.range(expression)),
            None => {
                let operands = expression.operands().iter().map(|it| self.slow(it));
                self.integers.real_operation(expression, operands.collect())
            }
        }
    }

    /// `slow` is wanted only if there are checks.
    pub fn finish(mut self, mut fast: Expr, slow: impl FnOnce(&Self) -> Expr) -> Expr {
        if self.needs_guard() {
            let slow = slow(&self);
            return code::guarded(self.inputs, self.checks, fast, slow);
        }
        let mut uses = Vec::new();
        fast.walk(&mut |node| {
            if let ExprKind::Apply(Op::Input(index), _) = node.kind {
                uses.push(usize::from(index));
            }
        });
        if !uses.iter().copied().eq(0..self.inputs.len()) {
            return code::guarded(self.inputs, Vec::new(), fast.clone(), fast);
        }
        let mut inputs = self.inputs.drain(..);
        fast.walk_mut(&mut |node| {
            if matches!(node.kind, ExprKind::Apply(Op::Input(_), _))
                && let Some(input) = inputs.next()
            {
                *node = input;
            }
        });
        fast
    }

    /// The integer form of an exact result. `None` if the guards could never pass.
    pub fn exact(&mut self, expression: &Expr) -> Option<Expr> {
        Some(self.fast(expression, Range::exact_in(self.format))?.0)
    }

    fn confined(&mut self, (value, range): Fast, allowed: Range) -> Option<Fast> {
        let confined = range.meet(allowed)?;
        if !range.is_within(allowed) {
            // From zero, the test is a single comparison.
            let low = if range.low >= allowed.low.max(0.0) {
                0.0
            } else {
                confined.low
            };
            let check = build::between(value.clone(), low as i64, confined.high as i64);
            if !self.checks.contains(&check) {
                self.checks.push(check);
            }
        }
        Some((value, confined))
    }

    fn fast(&mut self, expression: &Expr, allowed: Range) -> Option<Fast> {
        let known = self.integers.range(expression);
        let (value, range) = match self.leaf(expression) {
            Some(leaf) => (leaf.clone(), known),
            None => self.operation(expression, allowed)?,
        };
        self.confined((value, range.meet(known)?), allowed)
    }

    fn operation(&mut self, expression: &Expr, allowed: Range) -> Option<Fast> {
        if let Some(it) = idiom::remainder(expression).filter(|it| self.holds(it)) {
            return self.division(IntOp::Remainder, it.dividend, it.divisor);
        }
        if let Some(it) = idiom::multiple(expression).filter(|it| self.holds(it)) {
            let (quotient, _) = self.division(IntOp::Quotient, it.dividend, it.divisor)?;
            let (divisor, _) = self.fast(it.divisor, self.divisors())?;
            let (_, range) = self.fast(it.dividend, self.dividends())?;
            return Some((
                quotient.int_op(IntOp::Multiply, divisor),
                range.join(Range::ZERO),
            ));
        }
        if let Some(it) = idiom::quotient(expression).filter(|it| self.holds(it)) {
            return self.division(IntOp::Quotient, it.dividend, it.divisor);
        }
        match (&expression.kind, expression.operands()) {
            (ExprKind::Apply(Op::Arithmetic(Arithmetic::Multiply), _), [a, b]) => {
                self.product(a, b, allowed)
            }
            (
                ExprKind::Apply(Op::Arithmetic(op @ (Arithmetic::Add | Arithmetic::Subtract)), _),
                [a, b],
            ) => self.sum(a, b, *op == Arithmetic::Subtract, allowed),
            (ExprKind::Apply(Op::Function(function), _), [a]) => self.function(*function, a),
            _ => None,
        }
    }

    /// Whether the division's operands are in the tree, and not inside one of its leaves.
    fn holds(&self, quotient: &Quotient) -> bool {
        let mut leaves = self.leaves.iter();
        !leaves.any(|(leaf, _)| leaf.contains(&|it| std::ptr::eq(it, quotient.division)))
    }

    fn dividends(&self) -> Range {
        Range::wholes(0.0, largest_dividend(self.format))
    }

    fn divisors(&self) -> Range {
        Range::wholes(1.0, largest_dividend(self.format))
    }

    /// Negative operands take the slow way, so that rounding down and toward zero agree.
    pub fn division(&mut self, op: IntOp, dividend: &Expr, divisor: &Expr) -> Option<Fast> {
        let (dividend, a) = self.fast(dividend, self.dividends())?;
        let (divisor, b) = self.fast(divisor, self.divisors())?;
        let most = match op {
            IntOp::Remainder => a.high.min(b.high - 1.0),
            _ => (a.high / b.low).floor(),
        };
        let result = short_division(op, &dividend, a, &divisor)
            .unwrap_or_else(|| algebra::unsigned_division(op, dividend, divisor));
        Some((result, Range::wholes(0.0, most)))
    }

    fn sum(&mut self, a: &Expr, b: &Expr, subtracts: bool, allowed: Range) -> Option<Fast> {
        let (known_a, known_b) = (self.integers.range(a), self.integers.range(b));
        if let (Some(a), Some(b), false) = (self.leaf(a), self.leaf(b), subtracts)
            && known_a.low >= 0.0
            && known_b.low >= 0.0
            && known_a.high.min(known_b.high) > allowed.magnitude() / 2.0
        {
            // Neither is larger than their sum, so one test of that serves both.
            let sum = (
                a.clone().int_op(IntOp::Add, b.clone()),
                Range::wholes(0.0, f64::MAX),
            );
            return self.confined(sum, allowed);
        }
        let size = allowed.magnitude();
        let beside = |own: Range, other: Range| match own.is_exact_in(self.format) {
            true if other.is_exact_in(self.format) => own,
            _ => sized(size - other.magnitude().min((size / 2.0).ceil())),
        };
        let (for_a, for_b) = (beside(known_a, known_b), beside(known_b, known_a));
        let ((a, first), (b, second)) = (self.fast(a, for_a)?, self.fast(b, for_b)?);
        Some(match subtracts {
            true => (
                a.int_op(IntOp::Subtract, b),
                first.combine(second, |a, b| a - b),
            ),
            false => (a.int_op(IntOp::Add, b), first.combine(second, |a, b| a + b)),
        })
    }

    fn product(&mut self, a: &Expr, b: &Expr, allowed: Range) -> Option<Fast> {
        let exact = Range::exact_in(self.format).high;
        let beside = |own: &Expr, other: &Expr| {
            let size = self.integers.range(other).magnitude().max(1.0);
            sized(match other.is_constant() {
                _ if own.is_constant() => exact,
                true => (allowed.magnitude() / size).floor(),
                false => exact
                    .min(LARGEST_PRODUCT / size.min(LARGEST_PRODUCT.sqrt()))
                    .floor(),
            })
        };
        let (for_a, for_b) = (beside(a, b), beside(b, a));
        let ((a, first), (b, second)) = (self.fast(a, for_a)?, self.fast(b, for_b)?);
        let range = first.combine(second, |a, b| a * b);
        (range.magnitude() <= LARGEST_PRODUCT * 1.5).then(|| (a.int_op(IntOp::Multiply, b), range))
    }

    fn function(&mut self, function: Function, operand: &Expr) -> Option<Fast> {
        let (value, range) = self.fast(operand, Range::exact_in(self.format))?;
        let negated = build::int(0).int_op(IntOp::Subtract, value.clone());
        let test = |relation| algebra::zero_test(value.clone(), relation);
        Some(match function {
            Function::Negate => (negated, range.negated()),
            Function::Abs => (
                build::select(test(Relation::Less), negated, value),
                range.abs(),
            ),
            Function::Sign => {
                let positive = build::select(test(Relation::Greater), build::int(1), build::int(0));
                (
                    build::select(test(Relation::Less), build::int(-1), positive),
                    sized(1.0),
                )
            }
            _ => (value, range),
        })
    }
}

/// Division by a constant as one multiplication and a shift, for a dividend below 2^31.
fn short_division(op: IntOp, dividend: &Expr, range: Range, divisor: &Expr) -> Option<Expr> {
    let by =
        build::int_value(divisor).filter(|it| (3..1 << 31).contains(it) && it.count_ones() > 1)?;
    let bits = (range.high as i64).max(1).ilog2() + 1;
    if bits > 31 || build::expression_size(dividend) > MOST_REPEATED {
        return None;
    }
    // The inverse is a little too large, which adds less than 1/divisor to the quotient.
    let shift = bits + by.ilog2() + 1;
    let inverse = (1i64 << shift) / by + 1;
    let product = dividend
        .clone()
        .int_op(IntOp::Multiply, build::int(inverse));
    let quotient = product.int_op(IntOp::ShiftRight, build::int(shift.into()));
    Some(match op {
        IntOp::Remainder => dividend.clone().int_op(
            IntOp::Subtract,
            quotient.int_op(IntOp::Multiply, divisor.clone()),
        ),
        _ => quotient,
    })
}

fn sized(size: f64) -> Range {
    Range::wholes(-size, size)
}

/// Whether `later` has the value of `earlier` and no check that `earlier` lacks.
fn covers(earlier: &Expr, later: &Expr) -> bool {
    let is_check = |it: &Expr| {
        matches!(
            it.kind,
            ExprKind::Apply(Op::Subscript { .. } | Op::Within { .. } | Op::Defined(_), _)
        )
    };
    earlier == later || (idiom::same_value(earlier, later) && !later.contains(&is_check))
}
