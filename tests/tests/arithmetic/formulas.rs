//! Expressions in three variables, and their values by the runtime's own routines.

use fastrand::Rng;
use tenprint::ir::{Expr, ExprKind, Op, Relation, Type, VariableId};
use tenprint::source::Span;
use tenprint_runtime::number::{Arithmetic, Format, Function, Rounding};

use crate::operands::{Case, nearest};

pub const OPERATORS: [Arithmetic; 5] = {
    use Arithmetic::*;
    [Add, Subtract, Multiply, Divide, Power]
};
/// Those that some format does inline come first.
pub const FUNCTIONS: [Function; 14] = {
    use Function::*;
    [
        Negate, Abs, Sign, Floor, Truncate, Sqrt, Exp, Exp10, Log, Log10, Sin, Cos, Tan, Atan,
    ]
};
const INLINE_FUNCTIONS: usize = 6;
const RELATIONS: [Relation; 6] = {
    use Relation::*;
    [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]
};
const ROUNDINGS: [Rounding; 4] = {
    use Rounding::*;
    [Floor, Truncate, HalfUp, HalfAway]
};
const CONSTANTS: [f64; 8] = [0.0, 1.0, 0.25, -3.0, 100.0, 255.0, 0.1, 1e30];
const RANDOM_FORMULAS: usize = 24;

pub fn apply<const N: usize>(op: Op, operands: [Expr; N], ty: Type) -> Expr {
    Expr::apply(op, operands, ty, Span::default())
}

pub fn leaf(kind: ExprKind, ty: Type) -> Expr {
    Expr::new(kind, ty, Span::default())
}

fn variable(format: Format, index: u32) -> Expr {
    leaf(
        ExprKind::Variable(VariableId::from_u32(index)),
        Type::Real(format),
    )
}

fn constant(format: Format, value: f64) -> Expr {
    leaf(ExprKind::Real(nearest(format, value)), Type::Real(format))
}

fn truth(relation: Relation, a: Expr, b: Expr) -> Expr {
    let [yes, no] = [1, 0].map(|it| leaf(ExprKind::Int(it), Type::Int));
    apply(Op::Select, [a.compare(relation, b), yes, no], Type::Int)
}

fn random(format: Format, depth: u32, rng: &mut Rng) -> Expr {
    let ty = Type::Real(format);
    match (depth, rng.u32(0..8)) {
        (0, 0) => constant(format, CONSTANTS[rng.usize(..CONSTANTS.len())]),
        (0, _) => variable(format, rng.u32(0..3)),
        (_, 0) => {
            let function = Op::Function(FUNCTIONS[rng.usize(..INLINE_FUNCTIONS)]);
            apply(function, [random(format, depth - 1, rng)], ty)
        }
        _ => {
            let mut operands = [depth - 1, rng.u32(0..depth)].map(|it| random(format, it, rng));
            rng.shuffle(&mut operands);
            apply(Op::Arithmetic(OPERATORS[rng.usize(..4)]), operands, ty)
        }
    }
}

/// Each operation alone and with constants, and then in random combinations.
pub fn all(format: Format, rng: &mut Rng) -> Vec<Expr> {
    let ty = Type::Real(format);
    let (a, b) = (|| variable(format, 0), || variable(format, 1));
    let mut all = Vec::from(OPERATORS.map(|it| apply(Op::Arithmetic(it), [a(), b()], ty)));
    for &operator in &OPERATORS[..4] {
        let op = Op::Arithmetic(operator);
        all.extend(CONSTANTS.map(|it| apply(op, [a(), constant(format, it)], ty)));
    }
    all.extend(FUNCTIONS.map(|it| apply(Op::Function(it), [a()], ty)));
    all.extend(RELATIONS.map(|it| truth(it, a(), b())));
    all.extend(RELATIONS.map(|it| truth(it, a(), constant(format, 0.0))));
    all.extend(ROUNDINGS.map(|it| apply(Op::Whole(it), [a()], Type::Int)));
    let whole = apply(Op::Whole(Rounding::Floor), [a()], Type::Int);
    let odd = whole.int_op(
        tenprint::ir::IntOp::Xor,
        leaf(ExprKind::Int(0x55), Type::Int),
    );
    all.push(apply(Op::Convert, [odd], ty));
    for index in 0..RANDOM_FORMULAS {
        let formula = random(format, rng.u32(2..5), rng);
        all.push(match index % 8 {
            0 => truth(Relation::Less, formula, random(format, 1, rng)),
            1 => apply(Op::Whole(Rounding::Floor), [formula], Type::Int),
            _ => formula,
        });
    }
    all
}

/// The bits of the value, or `None` for a fault.
pub fn evaluate(formula: &Expr, case: &Case) -> Option<u64> {
    let (op, operands) = match &formula.kind {
        ExprKind::Real(bits) => return Some(*bits),
        ExprKind::Int(value) => return Some(*value as u64),
        ExprKind::Variable(variable) => return Some(case[variable.as_u32() as usize]),
        ExprKind::Apply(op, operands) => (*op, operands),
        other => panic!("no formula has {other:?}"),
    };
    let values: Option<Vec<_>> = operands.iter().map(|it| evaluate(it, case)).collect();
    match (op, &values?[..], operands[0].ty, formula.ty) {
        (Op::Arithmetic(op), &[a, b], Type::Real(it), _) => (it.calculate)(op, a, b).ok(),
        (Op::Function(function), &[a], Type::Real(it), _) => (it.apply)(function, a).ok(),
        (Op::Compare(relation), &[a, b], Type::Real(it), _) => {
            Some(relation.holds((it.numbers.compare)(a, b).ok()?).into())
        }
        (Op::Whole(how), &[a], Type::Real(it), _) => Some((it.numbers.to_int)(a, how) as u64),
        (Op::Convert, &[a], _, Type::Real(it)) => Some((it.numbers.from_int)(a as i64)),
        (Op::Int(op), &[a, b], ..) => Some(op.apply(a as i64, b as i64)? as u64),
        (Op::Select, &[condition, a, b], ..) => Some(if condition != 0 { a } else { b }),
        _ => panic!("no formula has {op:?}"),
    }
}

pub fn show(formula: &Expr) -> String {
    let ExprKind::Apply(op, operands) = &formula.kind else {
        return format!("{:x?}", formula.kind);
    };
    let operands: Vec<_> = operands.iter().map(show).collect();
    format!("{op:?}[{}]", operands.join(", "))
}
