//! The code of a whole number: an `Int` that sorts as the number does.
//!
//! Below `PLAIN` in size it is the number itself. Beyond, it is the bits of the number's size as a
//! double, which are at least 2^62, with the number's sign.

use tenprint_runtime::number::double::DOUBLE;
use tenprint_runtime::number::{Encoding, Format, Function, Rounding};

use crate::analysis::Range;
use crate::ir::{Expr, IntOp, Op, Relation, Type};
use crate::optimise::{algebra, build};

/// Numbers below this size are their own codes. Messages spell out no number that is larger.
pub const PLAIN: f64 = 1e18;
/// Where codes really change over; each format rounds it in its own way.
const THRESHOLD: i64 = 1 << 60;
/// Between the largest plain code and the least other.
const GAP: i64 = 1 << 61;

/// Whether every number in the range has a code.
pub fn exists(format: Format, range: Range) -> bool {
    // A double does not hold every number of this one format.
    range.whole && (format.encoding() != Encoding::Microsoft56 || range.magnitude() < PLAIN)
}

pub fn input(index: usize, ty: Type) -> Expr {
    build::apply(Op::Input(index as u8), [], ty)
}

pub fn guarded(inputs: Vec<Expr>, checks: Vec<Expr>, fast: Expr, slow: Expr) -> Expr {
    let (count, ty) = (inputs.len() as u8, fast.ty);
    let operands = inputs.into_iter().chain(checks).chain([fast, slow]);
    build::apply(
        Op::Guarded { inputs: count },
        operands.collect::<Vec<_>>(),
        ty,
    )
}

/// A guard over one value, which `parts` may use freely to make the checks, `fast` and `slow`.
pub fn guard_one(value: Expr, parts: impl FnOnce(Expr) -> (Vec<Expr>, Expr, Expr)) -> Expr {
    let (inputs, value) = match build::is_atom(&value) {
        true => (Vec::new(), value),
        false => (vec![value.clone()], input(0, value.ty)),
    };
    let (checks, fast, slow) = parts(value);
    guarded(inputs, checks, fast, slow)
}

pub fn convert(value: Expr, format: Format) -> Expr {
    match value.ty == Type::Real(format) {
        true => value,
        false => build::apply(Op::Convert, [value], Type::Real(format)),
    }
}

/// Exchanges sign and size for two's complement, and back.
fn flip(bits: Expr) -> Expr {
    let negative = algebra::zero_test(bits.clone(), Relation::Less);
    let flipped = build::int(i64::MIN).int_op(IntOp::Subtract, bits.clone());
    build::select(negative, flipped, bits)
}

fn truncated(number: Expr) -> Expr {
    build::apply(Op::Whole(Rounding::Truncate), [number], Type::Int)
}

/// The code of a whole number in `range`.
pub fn encode(number: Expr, format: Format, range: Range) -> Expr {
    if range.magnitude() < PLAIN {
        return truncated(number);
    }
    guard_one(number, |number| {
        let size = build::apply(Op::Function(Function::Abs), [number.clone()], number.ty);
        let threshold = build::real(format, (format.numbers.from_int)(THRESHOLD));
        let bits = build::apply(Op::Bits, [convert(number.clone(), &DOUBLE)], Type::Int);
        let is_plain = size.compare(Relation::Less, threshold);
        (vec![is_plain], truncated(number), flip(bits))
    })
}

/// The number in `range` that has this code.
pub fn decode(code: Expr, format: Format, range: Range) -> Expr {
    if range.magnitude() < PLAIN {
        return convert(code, format);
    }
    guard_one(code, |code| {
        let huge = build::apply(Op::Bits, [flip(code.clone())], Type::Real(&DOUBLE));
        (
            vec![is_plain(code.clone(), range)],
            convert(code, format),
            convert(huge, format),
        )
    })
}

pub fn is_plain(code: Expr, range: Range) -> Expr {
    build::between(code, if range.low < 0.0 { -GAP } else { 0 }, GAP)
}
