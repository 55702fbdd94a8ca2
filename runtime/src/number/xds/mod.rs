//! The XDS 940's float: a 9-bit exponent and a two's-complement fraction of sign and 38 bits.
//!
//! A value is the `f64` of equal worth. Each operation is done in `f64` and then narrowed to 38
//! significant bits: sums toward minus infinity, as an arithmetic shift leaves them, and all else
//! to the nearest. What is too small becomes zero.

use super::{Digits, Encoding, Numeral, Real, binary_decimal};
use crate::fault::{self, Fallible};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Xds(f64);

number_format!(xds, Xds, f64);

/// The last place of the fraction, in the bits of an `f64`.
const LAST_PLACE: u64 = 1 << (53 - 38);
const SIGN: u64 = 1 << 63;
const SMALLEST: u64 = (1023 - 257) << 52;
const LARGEST: u64 = ((1023 + 255) << 52) - LAST_PLACE;

impl Xds {
    /// Adds `bias` to the magnitude's bits, and drops those below the last place.
    #[inline]
    fn narrowed(value: f64, bias: u64) -> Fallible<Xds> {
        let sign = value.to_bits() & SIGN;
        match (value.abs().to_bits() + bias) & !(LAST_PLACE - 1) {
            ..SMALLEST => Ok(Xds(0.0)),
            size @ SMALLEST..=LARGEST => Ok(Xds::from_bits(sign | size)),
            _ => Err(fault::OVERFLOW.going_on_with(sign | LARGEST)),
        }
    }

    #[inline]
    fn floored(sum: f64) -> Fallible<Xds> {
        Xds::narrowed(sum, if sum < 0.0 { LAST_PLACE - 1 } else { 0 })
    }
}

impl Real for Xds {
    const ENCODING: Encoding = Encoding::Xds38;
    const EXACT_INTEGERS: i64 = 1 << 38;

    fn from_bits(bits: u64) -> Self {
        Xds(f64::from_bits(bits))
    }

    fn to_bits(self) -> u64 {
        self.0.to_bits()
    }

    #[inline]
    fn from_f64(value: f64) -> Fallible<Self> {
        Xds::narrowed(value, LAST_PLACE / 2)
    }

    fn to_f64(self) -> f64 {
        self.0
    }

    fn parse(numeral: &Numeral) -> Fallible<Self> {
        Self::from_f64(binary_decimal::nearest(numeral))
    }

    fn digits(self, count: usize) -> Digits {
        binary_decimal::rounded_digits(self.0, count)
    }

    fn add(self, other: Self) -> Fallible<Self> {
        Xds::floored(self.0 + other.0)
    }

    fn subtract(self, other: Self) -> Fallible<Self> {
        Xds::floored(self.0 - other.0)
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
        Xds(0.0 - self.0)
    }
}

#[cfg(test)]
mod tests;
