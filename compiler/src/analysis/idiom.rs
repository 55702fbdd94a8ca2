//! The ways in which BASIC spells operations that it lacks.

use tenprint_runtime::number::{Arithmetic, Function};

use crate::ir::{Expr, ExprKind, Op};

/// `INT(X/N)`.
#[derive(Clone, Copy)]
pub struct Quotient<'a> {
    /// The whole of `X/N`.
    pub division: &'a Expr,
    pub dividend: &'a Expr,
    pub divisor: &'a Expr,
    /// Whether it rounds down, rather than toward zero.
    pub floors: bool,
}

/// The operands, if the expression applies this operator.
pub fn arithmetic(expression: &Expr, operator: Arithmetic) -> Option<(&Expr, &Expr)> {
    match &expression.kind {
        ExprKind::Apply(Op::Arithmetic(it) | Op::SafeArithmetic(it), operands)
            if *it == operator =>
        {
            Some((&operands[0], &operands[1]))
        }
        _ => None,
    }
}

/// The `X` of `INT(X)`, and whether it is rounded down rather than toward zero.
pub fn whole_part(expression: &Expr) -> Option<(&Expr, bool)> {
    match &expression.kind {
        ExprKind::Apply(Op::Function(Function::Floor), operands) => Some((&operands[0], true)),
        ExprKind::Apply(Op::Function(Function::Truncate), operands) => Some((&operands[0], false)),
        _ => None,
    }
}

pub fn quotient(expression: &Expr) -> Option<Quotient<'_>> {
    let (division, floors) = whole_part(expression)?;
    let (dividend, divisor) = arithmetic(division, Arithmetic::Divide)?;
    Some(Quotient {
        division,
        dividend,
        divisor,
        floors,
    })
}

/// `INT(X/N)*N` or `N*INT(X/N)`.
pub fn multiple(expression: &Expr) -> Option<Quotient<'_>> {
    let (left, right) = arithmetic(expression, Arithmetic::Multiply)?;
    let times = |it, factor: &Expr| quotient(it).filter(|found| same_value(found.divisor, factor));
    times(left, right).or_else(|| times(right, left))
}

/// `X-INT(X/N)*N`.
pub fn remainder(expression: &Expr) -> Option<Quotient<'_>> {
    let (left, right) = arithmetic(expression, Arithmetic::Subtract)?;
    multiple(right).filter(|found| same_value(found.dividend, left))
}

/// `A+X-INT(X/N)*N`, as the `A` that is added to a remainder.
pub fn shifted_remainder(expression: &Expr) -> Option<(&Expr, Quotient<'_>)> {
    let (sum, right) = arithmetic(expression, Arithmetic::Subtract)?;
    let ((shift, dividend), found) = (arithmetic(sum, Arithmetic::Add)?, multiple(right)?);
    same_value(found.dividend, dividend).then_some((shift, found))
}

/// The `X` of a comparison between `X` and `INT(X)`, either way round.
pub fn tested_for_wholeness<'a>(left: &'a Expr, right: &'a Expr) -> Option<&'a Expr> {
    let is_part_of = |part, value| whole_part(part).is_some_and(|(it, _)| same_value(it, value));
    (is_part_of(right, left).then_some(left)).or_else(|| is_part_of(left, right).then_some(right))
}

/// Whether two expressions at one place have the same value. They may differ in their checks.
pub fn same_value(a: &Expr, b: &Expr) -> bool {
    let (a, b) = (unchecked(a), unchecked(b));
    match (&a.kind, &b.kind) {
        (ExprKind::Apply(op, ours), ExprKind::Apply(other, theirs)) => {
            (op, a.ty, ours.len()) == (other, b.ty, theirs.len())
                && ours.iter().zip(theirs).all(|(a, b)| same_value(a, b))
        }
        _ => a == b,
    }
}

fn unchecked(expression: &Expr) -> &Expr {
    match &expression.kind {
        ExprKind::Apply(Op::Subscript { .. } | Op::Within { .. } | Op::Defined(_), operands) => {
            unchecked(&operands[0])
        }
        _ => expression,
    }
}
