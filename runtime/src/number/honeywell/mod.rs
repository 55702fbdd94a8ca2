//! The two-word float of the Honeywell Series 16: a 23-bit fraction in [.5, 1) and an exponent
//! from -128 to 127, held here as the `f64` of equal worth. There is no negative zero.

mod conversion;
mod functions;
#[cfg(test)]
mod tests;

use core::cmp::Ordering;

pub use conversion::SixDigits;

use super::{Digits, Encoding, Numeral, Real};
use crate::fault::{self, Fallible, Fault};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Honeywell(f64);

number_format!(honeywell, Honeywell, f64);

/// The low bits of an `f64` that the format does not have.
const DROPPED: u32 = 30;
const HALF: u64 = 1 << (DROPPED - 1);
const SIGN: u64 = 1 << 63;
/// The magnitudes in range are `SMALLEST..TOO_LARGE`, as bits.
const SMALLEST: u64 = power_of_two(-129).to_bits();
const TOO_LARGE: u64 = power_of_two(127).to_bits();

const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

impl Honeywell {
    const ZERO: Honeywell = Honeywell(0.0);
    const ONE: Honeywell = Honeywell(1.0);

    /// Rounds a value that is known to be in range.
    const fn constant(value: f64) -> Honeywell {
        let bits = (value.to_bits() + HALF) >> DROPPED << DROPPED;
        Honeywell(f64::from_bits(bits))
    }

    /// Cuts off the dropped bits, to which the caller has added its rounding, and checks the range.
    #[inline(always)]
    fn cut(bits: u64) -> Fallible<Honeywell> {
        let bits = bits >> DROPPED << DROPPED;
        match bits & !SIGN {
            SMALLEST..TOO_LARGE => Ok(Honeywell(f64::from_bits(bits))),
            0 => Ok(Honeywell::ZERO),
            _ => Err(out_of_range(bits)),
        }
    }

    /// The fraction as a whole number of 23 bits. The value must not be zero.
    fn fraction(self) -> u64 {
        (self.0.to_bits() >> DROPPED) & 0x3F_FFFF | 0x40_0000
    }

    /// The power of two that multiplies the fraction. The value must not be zero.
    fn exponent(self) -> i32 {
        ((self.0.to_bits() >> 52) & 0x7FF) as i32 - 1022
    }

    /// The machine multiplies 15 bits at a time, and leaves out the product of the low parts.
    /// Neither factor may be zero.
    #[cold]
    fn product_by_parts(self, other: Self) -> f64 {
        let split = |number: Self| (number.fraction() >> 8, number.fraction() & 0xFF);
        let ((high1, low1), (high2, low2)) = (split(self), split(other));
        let product = high1 * high2 + ((high1 * low2) >> 8) + ((high2 * low1) >> 8);
        let scale = power_of_two(self.exponent() + other.exponent() - 30);
        (f64::from(product as u32) * scale).copysign(self.0 * other.0)
    }

    /// The two words as the machine stored them: a negative number is the two's complement of both.
    pub fn words(self) -> u32 {
        if self.0 == 0.0 {
            return 0;
        }
        let magnitude = ((self.exponent() + 128) as u32) << 23 | self.fraction() as u32;
        if self.0 < 0.0 {
            magnitude.wrapping_neg()
        } else {
            magnitude
        }
    }
}

#[cold]
fn out_of_range(bits: u64) -> Fault {
    if bits & !SIGN < SMALLEST {
        return fault::UNDERFLOW;
    }
    fault::OVERFLOW.going_on_with(bits & SIGN | (TOO_LARGE - (1 << DROPPED)))
}

impl Real for Honeywell {
    const ENCODING: Encoding = Encoding::Honeywell23;
    const EXACT_INTEGERS: i64 = 1 << 23;
    const COMPARE_CAN_FAULT: bool = true;

    fn from_bits(bits: u64) -> Self {
        Honeywell(f64::from_bits(bits))
    }

    fn to_bits(self) -> u64 {
        self.0.to_bits()
    }

    #[inline]
    fn from_f64(value: f64) -> Fallible<Self> {
        Self::cut(value.to_bits() + HALF)
    }

    fn to_f64(self) -> f64 {
        self.0
    }

    fn parse(numeral: &Numeral) -> Fallible<Self> {
        conversion::parse(numeral)
    }

    fn digits(self, count: usize) -> Digits {
        conversion::digits(self, count)
    }

    /// The machine floors the smaller operand to 30 bits and rounds ties upward. Flooring never
    /// changes the outcome of that rounding, and neither does the rounding of the `f64` sum.
    #[inline]
    fn add(self, other: Self) -> Fallible<Self> {
        let sum = (self.0 + other.0).to_bits();
        Self::cut(sum + HALF - (sum >> 63))
    }

    #[inline]
    fn subtract(self, other: Self) -> Fallible<Self> {
        self.add(Honeywell(-other.0))
    }

    /// The machine's product is less than 3/64 of a unit short, which matters only just past a tie.
    #[inline]
    fn multiply(self, other: Self) -> Fallible<Self> {
        let raised = (self.0 * other.0).to_bits() + HALF;
        if raised % (1 << DROPPED) >= 3 << (DROPPED - 6) {
            return Self::cut(raised);
        }
        Self::cut(self.product_by_parts(other).to_bits() + HALF)
    }

    #[inline]
    fn divide(self, other: Self) -> Fallible<Self> {
        if other.0 == 0.0 {
            return Err(fault::DIVISION_BY_ZERO);
        }
        Self::from_f64(self.0 / other.0)
    }

    fn negate(self) -> Self {
        Honeywell(0.0 - self.0)
    }

    fn compare(self, other: Self) -> Fallible<Ordering> {
        Ok(self.subtract(other)?.0.total_cmp(&0.0))
    }

    fn abs(self) -> Self {
        Honeywell(self.0.abs())
    }

    fn floor(self) -> Self {
        if self.0.abs() >= Self::EXACT_INTEGERS as f64 {
            return self;
        }
        let whole = self.0 as i32;
        Honeywell(f64::from(whole - i32::from(f64::from(whole) > self.0)))
    }

    fn power(self, exponent: Self) -> Fallible<Self> {
        functions::power(self, exponent)
    }

    fn sqrt(self) -> Fallible<Self> {
        functions::sqrt(self)
    }

    fn exp(self) -> Fallible<Self> {
        functions::exp(self)
    }

    fn log(self) -> Fallible<Self> {
        functions::log(self)
    }

    fn sin(self) -> Fallible<Self> {
        functions::sin(self)
    }

    fn cos(self) -> Fallible<Self> {
        functions::cos(self)
    }

    fn tan(self) -> Fallible<Self> {
        self.sin()?.divide(self.cos()?)
    }

    fn atan(self) -> Fallible<Self> {
        functions::atan(self)
    }
}
