//! The operations that every number format has.

use core::cmp::Ordering;

use super::{Digits, Encoding, Numeral};
use crate::fault::{self, Fallible};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Negate,
    Abs,
    Sign,
    Floor,
    Truncate,
    Sqrt,
    Exp,
    Exp10,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    Atan,
}

/// How a number becomes a whole one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rounding {
    Floor,
    Truncate,
    /// To the nearest, halves upward.
    HalfUp,
    /// To the nearest, halves away from zero.
    HalfAway,
}

/// A number in one format. Zero is all zero bits, and no value is an infinity or a NaN.
///
/// A fault carries the value with which a dialect may go on. The provided methods compute in
/// `f64` and round once; a format overrides those for which its original's recipe is known.
pub trait Real: Copy + 'static {
    const ENCODING: Encoding;
    /// Whole numbers up to this size are exact, and so are `+`, `-`, `*` and an even `/` among them.
    const EXACT_INTEGERS: i64;
    /// Whether negating zero gives a value that a program can tell from zero.
    const HAS_NEGATIVE_ZERO: bool = false;
    const COMPARE_CAN_FAULT: bool = false;

    fn from_bits(bits: u64) -> Self;
    fn to_bits(self) -> u64;
    /// Rounds any value but NaN to the format.
    fn from_f64(value: f64) -> Fallible<Self>;
    fn to_f64(self) -> f64;
    fn parse(numeral: &Numeral) -> Fallible<Self>;
    /// The first `count` digits, as the format's original produced them for printing.
    fn digits(self, count: usize) -> Digits;

    fn add(self, other: Self) -> Fallible<Self>;
    fn subtract(self, other: Self) -> Fallible<Self>;
    fn multiply(self, other: Self) -> Fallible<Self>;
    fn divide(self, other: Self) -> Fallible<Self>;
    fn negate(self) -> Self;

    fn compare(self, other: Self) -> Fallible<Ordering> {
        let order = self.to_f64().partial_cmp(&other.to_f64());
        Ok(order.unwrap_or(Ordering::Equal))
    }

    fn from_int(value: i64) -> Self {
        fitting(value as f64)
    }

    /// Saturates at the ends of `i64`.
    fn to_int(self, rounding: Rounding) -> i64 {
        let value = self.to_f64();
        let floor = libm::floor(value);
        (match rounding {
            Rounding::Floor => floor,
            Rounding::Truncate => value,
            Rounding::HalfUp if value - floor >= 0.5 => floor + 1.0,
            Rounding::HalfUp => floor,
            Rounding::HalfAway => libm::round(value),
        }) as i64
    }

    fn abs(self) -> Self {
        fitting(self.to_f64().abs())
    }

    fn sign(self) -> Self {
        let value = self.to_f64();
        Self::from_int(i64::from(value > 0.0) - i64::from(value < 0.0))
    }

    fn floor(self) -> Self {
        fitting(libm::floor(self.to_f64()))
    }

    fn truncate(self) -> Self {
        fitting(libm::trunc(self.to_f64()) + 0.0)
    }

    fn power(self, exponent: Self) -> Fallible<Self> {
        power(self, exponent)
    }

    fn sqrt(self) -> Fallible<Self> {
        let root = Self::from_f64(libm::sqrt(self.to_f64().abs()))?;
        if self.to_f64() < 0.0 {
            return Err(fault::ROOT_OF_NEGATIVE.going_on_with(root.to_bits()));
        }
        Ok(root)
    }

    fn exp(self) -> Fallible<Self> {
        Self::from_f64(libm::exp(self.to_f64()))
    }

    fn exp10(self) -> Fallible<Self> {
        Self::from_f64(libm::exp10(self.to_f64()))
    }

    fn log(self) -> Fallible<Self> {
        logarithm(self, libm::log)
    }

    fn log10(self) -> Fallible<Self> {
        logarithm(self, libm::log10)
    }

    fn sin(self) -> Fallible<Self> {
        Self::from_f64(libm::sin(self.to_f64()))
    }

    fn cos(self) -> Fallible<Self> {
        Self::from_f64(libm::cos(self.to_f64()))
    }

    fn tan(self) -> Fallible<Self> {
        Self::from_f64(libm::tan(self.to_f64()))
    }

    fn atan(self) -> Fallible<Self> {
        Self::from_f64(libm::atan(self.to_f64()))
    }

    fn calculate(self, operator: Arithmetic, other: Self) -> Fallible<Self> {
        match operator {
            Arithmetic::Add => self.add(other),
            Arithmetic::Subtract => self.subtract(other),
            Arithmetic::Multiply => self.multiply(other),
            Arithmetic::Divide => self.divide(other),
            Arithmetic::Power => self.power(other),
        }
    }

    fn apply(self, function: Function) -> Fallible<Self> {
        match function {
            Function::Negate => Ok(self.negate()),
            Function::Abs => Ok(self.abs()),
            Function::Sign => Ok(self.sign()),
            Function::Floor => Ok(self.floor()),
            Function::Truncate => Ok(self.truncate()),
            Function::Sqrt => self.sqrt(),
            Function::Exp => self.exp(),
            Function::Exp10 => self.exp10(),
            Function::Log => self.log(),
            Function::Log10 => self.log10(),
            Function::Sin => self.sin(),
            Function::Cos => self.cos(),
            Function::Tan => self.tan(),
            Function::Atan => self.atan(),
        }
    }
}

/// The nearest value that the format has.
fn fitting<R: Real>(value: f64) -> R {
    R::from_f64(value).unwrap_or_else(|fault| R::from_bits(fault.substitute))
}

fn logarithm<R: Real>(number: R, function: fn(f64) -> f64) -> Fallible<R> {
    let value = number.to_f64();
    let of_magnitude = fitting::<R>(function(value.abs()));
    match value.partial_cmp(&0.0) {
        Some(Ordering::Greater) => Ok(of_magnitude),
        Some(Ordering::Less) => Err(fault::LOG_OF_NEGATIVE.going_on_with(of_magnitude.to_bits())),
        _ => Err(fault::LOG_OF_ZERO.going_on_with(of_magnitude.to_bits())),
    }
}

pub(super) fn power<R: Real>(base: R, exponent: R) -> Fallible<R> {
    let (base, exponent) = (base.to_f64(), exponent.to_f64());
    if base == 0.0 && exponent < 0.0 {
        let largest = fitting::<R>(f64::INFINITY);
        return Err(fault::ZERO_TO_NEGATIVE_POWER.going_on_with(largest.to_bits()));
    }
    if base < 0.0 && exponent != libm::floor(exponent) {
        let of_magnitude = fitting::<R>(libm::pow(-base, exponent));
        return Err(fault::NEGATIVE_TO_POWER.going_on_with(of_magnitude.to_bits()));
    }
    R::from_f64(libm::pow(base, exponent))
}
