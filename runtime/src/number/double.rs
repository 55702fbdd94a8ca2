//! IEEE double, with the largest finite value as machine infinity.

use super::{Digits, Encoding, Numeral, Real, binary_decimal};
use crate::fault::{self, Fallible};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Double(pub f64);

number_format!(double, Double, f64);

impl Real for Double {
    const ENCODING: Encoding = Encoding::Double;
    const EXACT_INTEGERS: i64 = 1 << 53;

    fn from_bits(bits: u64) -> Self {
        Double(f64::from_bits(bits))
    }

    fn to_bits(self) -> u64 {
        self.0.to_bits()
    }

    fn from_f64(value: f64) -> Fallible<Self> {
        if value.is_finite() {
            return Ok(Double(value));
        }
        Err(fault::OVERFLOW.going_on_with(f64::MAX.copysign(value).to_bits()))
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
            // Machine infinity times the numerator's sign, so 0/0 goes on with 0.
            let infinity = f64::MAX * self.sign().0;
            return Err(fault::DIVISION_BY_ZERO.going_on_with(infinity.to_bits()));
        }
        Self::from_f64(self.0 / other.0)
    }

    fn power(self, exponent: Self) -> Fallible<Self> {
        // The optimiser turns a square into this product.
        if exponent.0 == 2.0 {
            self.multiply(self)
        } else {
            super::real::power(self, exponent)
        }
    }

    fn negate(self) -> Self {
        Double(-self.0)
    }
}
