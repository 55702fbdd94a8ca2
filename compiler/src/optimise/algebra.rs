//! Identities that hold whatever the variables are.

use tenprint_runtime::number::{Arithmetic, Encoding, Function, Rounding};

use super::{build, fold};
use crate::analysis::{idiom, may_fault};
use crate::ir::{Expr, ExprKind, IntOp, Op, Program, Relation, Type};

pub fn run(program: &mut Program) {
    for block in program.blocks.values_mut() {
        build::expressions_mut(block).for_each(|it| it.walk_mut(&mut improve));
    }
}

/// Improves an expression whose operands have been improved.
pub fn improve(expression: &mut Expr) {
    while let Some(better) = improved(expression) {
        *expression = better;
    }
}

fn made(op: Op, operands: impl Into<Vec<Expr>>, ty: Type) -> Expr {
    let mut expression = build::apply(op, operands, ty);
    improve(&mut expression);
    expression
}

fn improved(expression: &Expr) -> Option<Expr> {
    let ExprKind::Apply(op, operands) = &expression.kind else {
        return None;
    };
    let (op, ty) = (*op, expression.ty);
    if let Some(result) = fold::operation(op, operands, ty).or_else(|| chosen(op, operands, ty)) {
        return Some(result);
    }
    match (op, operands.as_slice()) {
        (Op::Select, [condition, then, otherwise]) => selection(condition, then, otherwise),
        (Op::Int(op), [a, b]) if ty == Type::Bool => logic(op, a, b),
        (Op::Int(op), [a, b]) => truth_values(op, a, b).or_else(|| linear(op, a, b)),
        (Op::Whole(_), [operand]) => idiom::whole_part(operand).map(|(inner, floors)| {
            let rounding = if floors {
                Rounding::Floor
            } else {
                Rounding::Truncate
            };
            build::apply(Op::Whole(rounding), [inner.clone()], ty)
        }),
        (Op::Function(Function::Floor | Function::Truncate), [operand]) => {
            idiom::whole_part(operand).map(|_| operand.clone())
        }
        (Op::Convert, [operand]) => (operand.ty == ty).then(|| operand.clone()),
        (Op::Arithmetic(Arithmetic::Power), [base, _]) if is_square(expression) => {
            let product = Op::Arithmetic(Arithmetic::Multiply);
            (!may_fault(base) && build::expression_size(base) < 12)
                .then(|| build::apply(product, [base.clone(), base.clone()], ty))
        }
        _ => None,
    }
}

/// Whether it is `X^2`, in a format where that is `X*X`.
pub fn is_square(expression: &Expr) -> bool {
    let (Some((_, exponent)), Type::Real(format)) = (
        idiom::arithmetic(expression, Arithmetic::Power),
        expression.ty,
    ) else {
        return false;
    };
    matches!(format.encoding(), Encoding::Double | Encoding::Honeywell23)
        && exponent.kind == ExprKind::Real((format.numbers.from_int)(2))
}

/// The condition and the two constants that it chooses between.
fn choice(expression: &Expr) -> Option<(&Expr, &Expr, &Expr)> {
    match (&expression.kind, expression.operands()) {
        (ExprKind::Apply(Op::Select, _), [condition, then, otherwise]) => {
            (then.is_constant() && otherwise.is_constant()).then_some((condition, then, otherwise))
        }
        _ => None,
    }
}

/// Folds an operation into both sides of a choice of constants. This is what turns the truth values
/// of BASIC, which are numbers, back into conditions.
fn chosen(op: Op, operands: &[Expr], ty: Type) -> Option<Expr> {
    let index = operands.iter().position(|it| !it.is_constant())?;
    let (condition, then, otherwise) = choice(&operands[index])?;
    if !operands[index + 1..].iter().all(Expr::is_constant) {
        return None;
    }
    let with = |value: &Expr| {
        let operands = [
            &operands[..index],
            std::slice::from_ref(value),
            &operands[index + 1..],
        ];
        fold::operation(op, &operands.concat(), ty)
    };
    Some(build::select(
        condition.clone(),
        with(then)?,
        with(otherwise)?,
    ))
}

fn selection(condition: &Expr, then: &Expr, otherwise: &Expr) -> Option<Expr> {
    use ExprKind::Bool;
    match (&condition.kind, &then.kind, &otherwise.kind) {
        (Bool(true), ..) if !may_fault(otherwise) => Some(then.clone()),
        (Bool(false), ..) if !may_fault(then) => Some(otherwise.clone()),
        (_, Bool(true), Bool(false)) => Some(condition.clone()),
        (_, Bool(false), Bool(true)) => Some(build::not(condition.clone())),
        _ if then.is_constant() && then == otherwise && !may_fault(condition) => Some(then.clone()),
        _ => None,
    }
}

fn logic(op: IntOp, a: &Expr, b: &Expr) -> Option<Expr> {
    let (known, other) = match (&a.kind, &b.kind) {
        (ExprKind::Bool(known), _) => (*known, b),
        (_, ExprKind::Bool(known)) => (*known, a),
        _ => return None,
    };
    let is_comparison = matches!(other.kind, ExprKind::Apply(Op::Compare(_), _));
    match (op, known) {
        (IntOp::And, true) | (IntOp::Or | IntOp::Xor, false) => Some(other.clone()),
        (IntOp::Xor, true) => is_comparison.then(|| build::not(other.clone())),
        _ => (!may_fault(other)).then(|| build::boolean(known)),
    }
}

/// AND, OR and XOR of two numbers that are each some one value or zero.
fn truth_values(op: IntOp, a: &Expr, b: &Expr) -> Option<Expr> {
    let truth = |value: &Expr| {
        let (condition, then, otherwise) = choice(value)?;
        match (build::int_value(then)?, build::int_value(otherwise)?) {
            (yes, 0) => Some((condition.clone(), yes)),
            (0, yes) => Some((build::not(condition.clone()), yes)),
            _ => None,
        }
    };
    let ((first, yes), (second, also_yes)) = (truth(a)?, truth(b)?);
    (yes == also_yes && matches!(op, IntOp::And | IntOp::Or | IntOp::Xor))
        .then(|| build::select(first.int_op(op, second), build::int(yes), build::int(0)))
}

/// Moves constant terms outward, so that neighbouring elements share the rest of their offsets.
fn linear(op: IntOp, a: &Expr, b: &Expr) -> Option<Expr> {
    use IntOp::{Add, Multiply, Subtract};
    let make = |op, a: &Expr, b: &Expr| made(Op::Int(op), [a.clone(), b.clone()], Type::Int);
    let plus = |sum: Expr, constant| Some(sum.int_op(Add, build::int(constant)));
    match (op, build::int_value(b), offset(a), offset(b)) {
        (Add | Multiply, None, ..) if a.is_constant() => Some(b.clone().int_op(op, a.clone())),
        (Add, Some(0), ..) | (Multiply | IntOp::Quotient, Some(1), ..) => Some(a.clone()),
        (Subtract, Some(constant), ..) => plus(a.clone(), constant.wrapping_neg()),
        (Add, Some(more), Some((x, c)), _) => plus(x.clone(), c.wrapping_add(more)),
        (Multiply, Some(k), Some((x, c)), _) => plus(make(op, x, b), c.wrapping_mul(k)),
        (Add | Subtract, None, Some((x, c)), _) => plus(make(op, x, b), c),
        (Add, None, _, Some((y, c))) => plus(make(op, a, y), c),
        (Subtract, None, _, Some((y, c))) => plus(make(op, a, y), c.wrapping_neg()),
        _ => None,
    }
}

/// `x + c`, where `c` is a constant.
pub fn offset(expression: &Expr) -> Option<(&Expr, i64)> {
    match (&expression.kind, expression.operands()) {
        (ExprKind::Apply(Op::Int(IntOp::Add), _), [x, c]) => Some((x, build::int_value(c)?)),
        _ => None,
    }
}

/// The quotient or remainder of an `Int` that is not negative.
pub fn unsigned_division(op: IntOp, dividend: Expr, divisor: Expr) -> Expr {
    match build::int_value(&divisor).filter(|it| *it > 0 && it.count_ones() == 1) {
        Some(it) if op == IntOp::Remainder => dividend.int_op(IntOp::And, build::int(it - 1)),
        Some(it) => dividend.int_op(IntOp::ShiftRight, build::int(it.ilog2().into())),
        None => dividend.int_op(op, divisor),
    }
}

/// Whether an `Int` is zero, or is not.
pub fn zero_test(value: Expr, relation: Relation) -> Expr {
    value.compare(relation, build::int(0))
}
