//! The range of each operation's result, and its risk of a fault, from the ranges of its operands.
//!
//! Rounding in `f64` is monotonic, so for `Double` the ends of a range compute exactly. Other
//! formats get a margin that covers the least precise of them.

use tenprint_runtime::fault::Fallible;
use tenprint_runtime::number::{Arithmetic, Encoding, Format, Function, Rounding};

use super::range::{EXACT_INT, NEGATIVE_ZERO, Range, Risk, largest_dividend};
use crate::ir::{IntOp, Type};

/// More than the relative error of one operation in any format.
pub const ROUNDING_ERROR: f64 = 4e-5;
/// Every format holds the sizes from the inverse of this up to this.
const HELD_BY_ALL: f64 = 1e37;
/// Adding a number of at most this size cannot carry any format's largest further.
const NEGLIGIBLE: f64 = 1e18;

const UNKNOWN: (Range, Risk) = (Range::ANY, Risk::Possible);

fn is_double(format: Format) -> bool {
    format.encoding() == Encoding::Double
}

fn underflow_faults(format: Format) -> bool {
    !is_double(format) && (format.numbers.from_f64)(1e-290).is_err()
}

fn folded(format: Format, result: Fallible<u64>) -> (Range, Risk) {
    match result {
        Ok(bits) => (Range::of_bits(format, bits), Risk::None),
        Err(fault) => (Range::of_bits(format, fault.substitute), Risk::Certain),
    }
}

pub fn arithmetic(format: Format, operator: Arithmetic, a: Range, b: Range) -> (Range, Risk) {
    if a.constant().and(b.constant()).is_some()
        && let Some((a, b)) = a.bits(format).zip(b.bits(format))
    {
        return folded(format, (format.calculate)(operator, a, b));
    }
    match operator {
        Arithmetic::Add => sum(format, a, b),
        Arithmetic::Subtract => sum(format, a, b.negated()),
        Arithmetic::Multiply => product(format, a, b),
        Arithmetic::Divide => quotient(format, a, b),
        Arithmetic::Power => power(format, a, b),
    }
}

fn sum(format: Format, a: Range, b: Range) -> (Range, Risk) {
    let exact = a.combine(b, |a, b| a + b);
    if is_double(format) {
        return limited(format, exact, true);
    }
    let end = |a: f64, b: f64, outward: f64| {
        let size = a.abs().max(b.abs());
        match exact.whole && size.max((a + b).abs()) <= Range::exact_in(format).high {
            true => a + b,
            false => a + b + outward * size * ROUNDING_ERROR,
        }
    };
    let (low, high) = (end(a.low, b.low, -1.0), end(a.high, b.high, 1.0));
    let range = Range { low, high, ..exact };
    if sum_is_safe(format, a, b) {
        return (flushed(range), Risk::None);
    }
    limited(format, range, exact.whole)
}

/// Whether one operand is enough to rule out overflow and underflow, in a sum or a comparison.
pub fn sum_is_safe(format: Format, a: Range, b: Range) -> bool {
    let tames = |it: Range| {
        let keeps_size = it.constant() == Some(0.0) || it.abs().low >= 1.0 / NEGLIGIBLE;
        it.magnitude() <= NEGLIGIBLE
            && (keeps_size || (a.whole && b.whole) || !underflow_faults(format))
    };
    // This one rounds down, so that any negative number carries its least further.
    format.encoding() != Encoding::Xds38 && (tames(a) || tames(b))
}

fn product(format: Format, a: Range, b: Range) -> (Range, Risk) {
    let exact = a.combine(b, |a, b| a * b);
    let keeps_size = exact.whole || a.abs().low >= 1.0 || b.abs().low >= 1.0;
    limited(format, rounded(format, exact), keeps_size)
}

/// The product of a value with itself.
pub fn square(format: Format, a: Range) -> (Range, Risk) {
    arithmetic(format, Arithmetic::Multiply, a.abs(), a.abs())
}

fn quotient(format: Format, a: Range, b: Range) -> (Range, Risk) {
    if b.constant() == Some(0.0) {
        return (Range::ANY, Risk::Certain);
    }
    if b.abs().low <= -NEGATIVE_ZERO {
        return UNKNOWN;
    }
    let exact = Range {
        whole: false,
        ..a.combine(b, |a, b| a / b)
    };
    let keeps_size = a.whole && b.magnitude() <= NEGLIGIBLE;
    limited(format, rounded(format, exact), keeps_size)
}

fn power(format: Format, base: Range, exponent: Range) -> (Range, Risk) {
    if !is_double(format) || !exponent.whole || exponent.low < 0.0 {
        return UNKNOWN;
    }
    let size = base.magnitude().max(1.0).powf(exponent.high) * (1.0 + ROUNDING_ERROR);
    let even = exponent.constant().is_some_and(|it| it % 2.0 == 0.0);
    let low = if even || base.low >= 0.0 { 0.0 } else { -size };
    let range = Range {
        low,
        high: size,
        ..base
    };
    limited(format, range, true)
}

/// Moves the ends outward, unless they are exact.
fn rounded(format: Format, exact: Range) -> Range {
    if is_double(format) {
        return exact;
    }
    let padded = exact.padded(ROUNDING_ERROR);
    let holds = |end| exact.whole && Range::exact_in(format).contains(end);
    Range {
        low: if holds(exact.low) {
            exact.low
        } else {
            padded.low
        },
        high: if holds(exact.high) {
            exact.high
        } else {
            padded.high
        },
        ..exact
    }
}

/// Allows for results too small for the format, which become zero.
fn flushed(range: Range) -> Range {
    let range = range.finite().tightened();
    match range.abs().low < 1.0 / HELD_BY_ALL {
        true => range.join(Range::ZERO),
        false => range,
    }
}

/// Allows for overflow and underflow. `keeps_size` says that the result is zero or not tiny.
fn limited(format: Format, range: Range, keeps_size: bool) -> (Range, Risk) {
    if is_double(format) {
        return (range.finite(), Risk::unless(range.magnitude().is_finite()));
    }
    if range.magnitude() > HELD_BY_ALL {
        let low = if range.low < 0.0 { f64::MIN } else { 0.0 };
        let high = f64::MAX;
        return (Range { low, high, ..range }, Risk::Possible);
    }
    let safe = keeps_size || !underflow_faults(format);
    (flushed(range), Risk::unless(safe))
}

/// `X-INT(X/N)*N`, where it is the remainder of a division of integers.
pub fn remainder(format: Format, dividend: Range, divisor: Range, floors: bool) -> Option<Range> {
    // Below zero, the multiple is larger in size than the dividend.
    let size = dividend.high.max(divisor.high - dividend.low.min(0.0));
    let fits = dividend.whole && divisor.whole && size <= largest_dividend(format);
    (fits && divisor.low >= 1.0).then(|| {
        let most = divisor.high - 1.0;
        match dividend.low >= 0.0 {
            true => Range::wholes(0.0, most.min(dividend.high)),
            false => Range::wholes(if floors { 0.0 } else { -most }, most),
        }
    })
}

pub fn function(format: Format, function: Function, a: Range) -> (Range, Risk) {
    if let Some(bits) = a.bits(format) {
        return folded(format, (format.apply)(function, bits));
    }
    let ends = |round: fn(f64) -> f64| Range::wholes(round(a.low), round(a.high));
    let range = match function {
        Function::Negate if format.has_negative_zero && a.low <= 0.0 && a.high >= NEGATIVE_ZERO => {
            a.negated().join(Range::reals(NEGATIVE_ZERO, 0.0))
        }
        Function::Negate => a.negated(),
        Function::Abs => a.abs(),
        Function::Sign => ends(|end| if end == 0.0 { 0.0 } else { end.signum() }),
        Function::Floor => ends(f64::floor),
        Function::Truncate => ends(f64::trunc),
        Function::Sqrt if a.low >= 0.0 => {
            let range = Range::reals(0.0, a.high.sqrt() * 1.01 + 1.0);
            return (range, Risk::unless(!underflow_faults(format)));
        }
        Function::Sqrt if a.high < 0.0 => return (Range::ANY, Risk::Certain),
        Function::Log | Function::Log10 if a.high <= 0.0 => return (Range::ANY, Risk::Certain),
        _ if !is_double(format) => return UNKNOWN,
        Function::Sin | Function::Cos => Range::reals(-1.0, 1.0),
        Function::Atan => Range::reals(-2.0, 2.0),
        Function::Log | Function::Log10 if a.low > 0.0 => Range::reals(-750.0, 710.0),
        Function::Exp if a.high < 700.0 => Range::reals(0.0, a.high.exp() * 1.01 + 1.0),
        _ => return UNKNOWN,
    };
    (range, Risk::None)
}

pub fn convert(from: Type, to: Format, a: Range) -> (Range, Risk) {
    if from == Type::Real(to) || a.is_exact_in(to) {
        return (a, Risk::None);
    }
    let (range, risk) = limited(to, a.padded(ROUNDING_ERROR), a.whole);
    (range, if from == Type::Int { Risk::None } else { risk })
}

pub fn whole(rounding: Rounding, a: Range) -> Range {
    let (low, high) = match rounding {
        _ if a.whole => (a.low, a.high),
        Rounding::Floor => (a.low.floor(), a.high.floor()),
        Rounding::Truncate => (a.low.trunc(), a.high.trunc()),
        Rounding::HalfUp | Rounding::HalfAway => (a.low.floor(), a.high.ceil()),
    };
    Range::ints(low as i64, high as i64)
}

pub fn int(op: IntOp, a: Range, b: Range) -> Range {
    let fits = |range: &Range| range.magnitude() < EXACT_INT;
    let unwrapped = |range| Some(range).filter(fits).unwrap_or(Range::ANY_INT);
    if let Some((x, y)) = a.constant().zip(b.constant()).filter(|_| fits(&a.join(b))) {
        let result = op.apply(x as i64, y as i64);
        return result.map_or(Range::ANY_INT, |it| Range::ints(it, it));
    }
    let signed =
        |size: f64, negative: bool| Range::wholes(if negative { -size } else { 0.0 }, size);
    match op {
        IntOp::Add => unwrapped(a.combine(b, |a, b| a + b)),
        IntOp::Subtract => unwrapped(a.combine(b, |a, b| a - b)),
        IntOp::Multiply => unwrapped(a.combine(b, |a, b| a * b)),
        IntOp::Quotient if fits(&a) && !b.contains(0.0) => a.combine(b, |a, b| (a / b).trunc()),
        IntOp::Quotient => signed(a.magnitude(), a.low < 0.0 || b.low < 0.0),
        IntOp::Remainder => signed(a.magnitude().min((b.magnitude() - 1.0).abs()), a.low < 0.0),
        IntOp::ShiftRight => a.join(Range::ZERO),
        IntOp::And if a.low >= 0.0 && b.low >= 0.0 => signed(a.high.min(b.high), false),
        IntOp::And if a.low >= 0.0 => signed(a.high, false),
        IntOp::And if b.low >= 0.0 => signed(b.high, false),
        IntOp::And | IntOp::Or | IntOp::Xor if fits(&a.join(b)) => {
            let both = a.join(b);
            let size = ((both.high + 1.0).max(-both.low) as u64).next_power_of_two() as f64;
            Range::wholes(if both.low < 0.0 { -size } else { 0.0 }, size - 1.0)
        }
        IntOp::And | IntOp::Or | IntOp::Xor => Range::ANY_INT,
    }
}

pub fn logic(op: IntOp, a: Range, b: Range) -> Range {
    match op {
        IntOp::And => a.combine(b, f64::min),
        IntOp::Or => a.combine(b, f64::max),
        _ => Range::of_bool(a.truth().zip(b.truth()).map(|(a, b)| a != b)),
    }
}
