//! Computes operations on constants, with the routines that would compute them at run time.

use super::build;
use crate::ir::{Expr, ExprKind, Op, Type};

/// The result, unless an operand is not constant, the operation faults, or it needs the run's state.
pub fn operation(op: Op, operands: &[Expr], ty: Type) -> Option<Expr> {
    use ExprKind::{Bool, Int, Real, Text};
    let first = operands.first()?;
    let second = operands.get(1).map(|it| &it.kind);
    if operands.len() > 2 {
        return None;
    }
    let kind = match (op, &first.kind, second, first.ty, ty) {
        (
            Op::Arithmetic(op) | Op::SafeArithmetic(op),
            Real(a),
            Some(Real(b)),
            _,
            Type::Real(it),
        ) => Real((it.calculate)(op, *a, *b).ok()?),
        (Op::Function(function) | Op::SafeFunction(function), Real(a), _, _, Type::Real(it)) => {
            Real((it.apply)(function, *a).ok()?)
        }
        (Op::Compare(relation), Real(a), Some(Real(b)), Type::Real(it), _) => {
            Bool(relation.holds((it.numbers.compare)(*a, *b).ok()?))
        }
        (Op::Compare(relation), Int(a), Some(Int(b)), ..) => Bool(relation.holds(a.cmp(b))),
        (Op::Compare(relation), Text(a), Some(Text(b)), ..) => Bool(relation.holds(a.cmp(b))),
        (Op::Convert, Int(a), _, _, Type::Real(to)) => Real((to.numbers.from_int)(*a)),
        (Op::Convert, Real(a), _, Type::Real(from), Type::Real(to)) if from != to => {
            Real((to.numbers.from_f64)((from.numbers.to_f64)(*a)).ok()?)
        }
        (Op::Whole(rounding), Real(a), _, Type::Real(it), _) => {
            Int((it.numbers.to_int)(*a, rounding))
        }
        (Op::Int(op), Int(a), Some(Int(b)), ..) => Int(op.apply(*a, *b)?),
        (Op::Int(op), Bool(a), Some(Bool(b)), ..) => {
            Bool(op.apply(i64::from(*a), i64::from(*b))? != 0)
        }
        (Op::Within { low, high, .. }, Int(a), ..) if (low..=high).contains(a) => Int(*a),
        (Op::Between { low, high }, Int(a), ..) => Bool((low..=high).contains(a)),
        (Op::Length, Text(text), ..) => return Some(build::int(text.len() as i64)),
        (Op::Byte, Text(text), Some(Int(index)), ..) => {
            let byte = usize::try_from(*index).ok().and_then(|it| text.get(it));
            Int(byte.map_or(-1, |&it| it.into()))
        }
        _ => return None,
    };
    Some(Expr::new(kind, ty, first.span))
}
