//! Conversion from and to integers, `f64` and written digits.

use super::powers::{drop_digits, drop_digits_rounding, power, shortened};
use super::{Decimal, Machine};
use crate::fault::{self, Fallible};
use crate::number::{Numeral, Rounding};

impl<M: Machine> Decimal<M> {
    /// The first `count` significant digits of `numeral` (at most 16), and their exponent.
    pub fn leading_digits(numeral: &Numeral, count: u32) -> (u64, i32) {
        let (mut size, mut exponent) = (0, numeral.scale());
        for digit in numeral.digits() {
            if size < power(count - 1) {
                size = size * 10 + u64::from(digit);
            } else {
                exponent = exponent.saturating_add(1);
            }
        }
        shortened(size, exponent)
    }

    /// Computes `function` in `f64` and rounds the result once.
    pub fn through_f64(self, function: fn(f64) -> f64) -> Fallible<Self> {
        Self::nearest(function(self.as_f64()))
    }

    pub(super) fn nearest(value: f64) -> Fallible<Self> {
        let negative = value < 0.0;
        if !value.is_finite() {
            return Err(fault::OVERFLOW.going_on_with(Self::largest(negative).0));
        }
        // Fifteen or sixteen digits: all that an `f64` can vouch for.
        let binary_exponent = (value.abs().to_bits() >> 52) as i32 - 1023;
        let exponent = ((binary_exponent * 78_913) >> 18) - 14;
        let size = (scaled(value.abs(), -exponent) + 0.5) as u64;
        let rounded = Self::rounded(negative, size, exponent)?;
        let (size, exponent) = shortened(rounded.coefficient().unsigned_abs(), rounded.exponent());
        Ok(Self::signed(negative, size, exponent))
    }

    pub(super) fn as_f64(self) -> f64 {
        if self.is_zero() {
            return 0.0;
        }
        let (mut coefficient, mut exponent) = (self.coefficient(), self.exponent());
        // Scaling far rounds more than once, and equal numbers must still give one `f64`.
        if !(-18..=6).contains(&exponent) {
            while coefficient % 10 == 0 {
                (coefficient, exponent) = (coefficient / 10, exponent + 1);
            }
        }
        scaled(coefficient as f64, exponent)
    }

    /// Saturates at the ends of `i64`.
    #[inline]
    pub(super) fn whole(self, rounding: Rounding) -> i64 {
        let (coefficient, exponent) = (self.coefficient(), self.exponent());
        if exponent >= 0 {
            let scale = i64::try_from(power(exponent as u32)).ok();
            let limit = match coefficient {
                0 => 0,
                ..0 => i64::MIN,
                _ => i64::MAX,
            };
            let product = scale.and_then(|scale| coefficient.checked_mul(scale));
            return product.unwrap_or(limit);
        }
        let (size, places) = (coefficient.unsigned_abs(), exponent.unsigned_abs());
        let negative = coefficient < 0;
        let whole = match rounding {
            Rounding::Floor if negative => drop_digits(size - 1, places) + 1,
            Rounding::Floor | Rounding::Truncate => drop_digits(size, places),
            Rounding::HalfUp if negative => drop_digits_rounding(size - 1, places),
            Rounding::HalfUp | Rounding::HalfAway => drop_digits_rounding(size, places),
        } as i64;
        if negative { -whole } else { whole }
    }

    #[inline]
    pub(super) fn without_fraction(self, rounding: Rounding) -> Self {
        if self.exponent() >= 0 {
            return self;
        }
        Self::new(self.whole(rounding), 0)
    }
}

/// `value × 10^exponent`, in steps by powers that an `f64` holds exactly.
fn scaled(mut value: f64, exponent: i32) -> f64 {
    let mut left = exponent.unsigned_abs();
    while left > 0 {
        let step = left.min(18);
        let factor = power(step) as i64 as f64;
        value = if exponent < 0 {
            value / factor
        } else {
            value * factor
        };
        left -= step;
    }
    value
}
