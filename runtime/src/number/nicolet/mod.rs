//! The Nicolet 1080's float: a 10-bit exponent and a 30-bit signed mantissa.
//!
//! A value is the `f64` of equal worth. Each operation is done in `f64` and then rounded to 29
//! significant bits, halves away from zero.

use super::{Digits, Encoding, Numeral, Real, binary_decimal};
use crate::fault::{self, Fallible};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nicolet(f64);

number_format!(nicolet, Nicolet, f64);

/// The last place of the mantissa, in the bits of an `f64`.
const LAST_PLACE: u64 = 1 << (53 - 29);
const SIGN: u64 = 1 << 63;
const SMALLEST: u64 = (1023 - 513) << 52;
const LARGEST: u64 = ((1023 + 511) << 52) - LAST_PLACE;

impl Real for Nicolet {
    const ENCODING: Encoding = Encoding::Nicolet30;
    const EXACT_INTEGERS: i64 = 1 << 29;

    fn from_bits(bits: u64) -> Self {
        Nicolet(f64::from_bits(bits))
    }

    fn to_bits(self) -> u64 {
        self.0.to_bits()
    }

    #[inline]
    fn from_f64(value: f64) -> Fallible<Self> {
        let sign = value.to_bits() & SIGN;
        match (value.abs().to_bits() + LAST_PLACE / 2) & !(LAST_PLACE - 1) {
            size @ SMALLEST..=LARGEST => Ok(Self::from_bits(sign | size)),
            _ if value == 0.0 => Ok(Nicolet(0.0)),
            ..SMALLEST => Err(fault::UNDERFLOW),
            _ => Err(fault::OVERFLOW.going_on_with(sign | LARGEST)),
        }
    }

    fn to_f64(self) -> f64 {
        self.0
    }

    fn parse(numeral: &Numeral) -> Fallible<Self> {
        Self::from_f64(binary_decimal::nearest(numeral))
    }

    /// The digits of the largest value that rounds to this one. PRINT cuts them, and would
    /// otherwise show half of all constants one lower than they were typed.
    fn digits(self, count: usize) -> Digits {
        let margin = if self.0 == 0.0 { 0 } else { LAST_PLACE / 2 };
        binary_decimal::rounded_digits(f64::from_bits(self.to_bits() + margin), count)
    }

    fn add(self, other: Self) -> Fallible<Self> {
        Self::from_f64(self.0 + other.0)
    }

    fn subtract(self, other: Self) -> Fallible<Self> {
        Self::from_f64(self.0 - other.0)
    }

    fn multiply(self, other: Self) -> Fallible<Self> {
        Self::from_f64(self.0 * other.0)
    }

    fn divide(self, other: Self) -> Fallible<Self> {
        if other.0 == 0.0 {
            let sign = if self.0 < 0.0 { SIGN } else { 0 };
            return Err(fault::DIVISION_BY_ZERO.going_on_with(sign | LARGEST));
        }
        Self::from_f64(self.0 / other.0)
    }

    fn negate(self) -> Self {
        Nicolet(0.0 - self.0)
    }
}

#[cfg(test)]
mod tests;
