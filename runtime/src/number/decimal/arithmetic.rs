//! The four operations and comparison.

use core::cmp::Ordering;
use core::marker::PhantomData;

use super::powers::{digit_count, drop_digits, drop_digits_rounding, power, shortened};
use super::{Decimal, Machine, NEGATIVE_ZERO, RoundingRule};
use crate::fault::{self, Fallible};
use crate::number::{Digits, Encoding, Numeral, Real, Rounding};

impl<M: Machine> Decimal<M> {
    /// The coefficient at the exponent of `low`, if it still fits the format there.
    #[inline(always)]
    fn aligned_with(self, low: Self) -> Option<i64> {
        let gap = (self.exponent() - low.exponent()) as u32;
        let room = Self::DIGITS.checked_sub(gap)?;
        let fits = self.coefficient().unsigned_abs() < power(room);
        fits.then(|| self.coefficient() * power(gap) as i64)
    }

    #[inline(never)]
    fn sum(self, other: Self) -> Self {
        let (high, low) = if self.exponent() >= other.exponent() {
            (self, other)
        } else {
            (other, self)
        };
        if let Some(aligned) = high.aligned_with(low) {
            let sum = aligned + low.coefficient();
            return Self::fitted(sum < 0, sum.unsigned_abs(), low.exponent());
        }
        match (high.is_zero(), low.is_zero()) {
            (true, true) => Self::ZERO,
            (true, false) => low,
            (false, true) => high,
            (false, false) => high.sum_losing_digits(low),
        }
    }

    /// Adds a smaller number, some of whose digits lie past the last one of `self`.
    #[inline(always)]
    fn sum_losing_digits(self, smaller: Self) -> Self {
        let negative = self.coefficient() < 0;
        let like_signs = negative == (smaller.coefficient() < 0);
        let (large, exponent) = self.normalised();
        let small = smaller.coefficient().unsigned_abs();
        let gap = (exponent - smaller.exponent()) as u32;
        match M::RULES.rounding {
            RoundingRule::NoGuardDigit => {
                let rounded = drop_digits_rounding(small, gap);
                if !like_signs {
                    return Self::in_range(negative, large - rounded, exponent);
                }
                if large + rounded < Self::LIMIT {
                    return Self::in_range(negative, large + rounded, exponent);
                }
                // The sum gains a digit, and must not be rounded twice.
                let guarded = large * 10 + drop_digits(small, gap - 1);
                Self::fitted(negative, guarded, exponent - 1)
            }
            RoundingRule::TwoGuardDigits => {
                let (large, small) = (large * 100, drop_digits(small * 100, gap));
                if !like_signs {
                    return Self::fitted(negative, large - small, exponent - 2);
                }
                if large + small >= Self::LIMIT * 100 {
                    return Self::fitted(negative, large + small, exponent - 2);
                }
                Self::rounded_with_stray_carry(negative, large + small, exponent - 2)
            }
        }
    }

    /// `size` has two digits more than the format.
    fn rounded_with_stray_carry(negative: bool, size: u64, exponent: i32) -> Self {
        let in_hundredths = exponent + Self::DIGITS as i32 + 1 == -2;
        let kept = (size + 50 + u64::from(!in_hundredths)) / 100;
        Self::carried(negative, kept, exponent + 2)
    }

    #[inline(never)]
    fn product(self, other: Self) -> Self {
        const SPLIT: u64 = 1_000_000;
        let negative = (self.coefficient() ^ other.coefficient()) < 0;
        let a = self.coefficient().unsigned_abs();
        let b = other.coefficient().unsigned_abs();
        let exponent = self.exponent() + other.exponent();
        let wide = u128::from(a) * u128::from(b);
        if Self::DIGITS > 9 && wide >> 62 != 0 {
            // Thirteen digits are left without the last six, and rounding needs no more.
            let leading = a * (b / SPLIT) + a * (b % SPLIT) / SPLIT;
            return Self::fitted(negative, leading, exponent + 6);
        }
        let size = wide as u64;
        if M::RULES.rounding == RoundingRule::TwoGuardDigits && size >= Self::LIMIT * 10 {
            let count = digit_count(size);
            if count < digit_count(a) + digit_count(b) {
                let surplus = count - Self::DIGITS - 2;
                let leading = drop_digits(size, surplus);
                return Self::rounded_with_stray_carry(
                    negative,
                    leading,
                    exponent + surplus as i32,
                );
            }
        }
        Self::fitted(negative, size, exponent)
    }

    /// `other` is not zero.
    #[inline(never)]
    fn quotient(self, other: Self) -> Self {
        let negative = (self.coefficient() ^ other.coefficient()) < 0;
        if self.is_zero() {
            return Self::ZERO;
        }
        let (dividend, high) = self.normalised();
        let (divisor, low) = other.normalised();
        let places = Self::DIGITS - u32::from(dividend >= divisor);
        let (dividend, divisor) = (dividend as i64, divisor as i64);
        let scale = power(places) as i64;
        // The estimate is the rounded quotient or one off it. The remainder is small, so the low
        // 64 bits of the wide products give it exactly.
        let estimate = (dividend as f64 * scale as f64 / divisor as f64 + 0.5) as i64;
        let remainder = (dividend.wrapping_mul(scale)).wrapping_sub(estimate.wrapping_mul(divisor));
        let size =
            estimate + i64::from(2 * remainder >= divisor) - i64::from(2 * remainder < -divisor);
        let exponent = high - low - places as i32;
        if remainder == 0 {
            let (size, exponent) = shortened(size as u64, exponent);
            return Self::in_range(negative, size, exponent);
        }
        Self::carried(negative, size as u64, exponent)
    }

    #[inline]
    fn order(self, other: Self) -> Ordering {
        if self.is_zero() || other.is_zero() {
            let rank = |x: Self| 2 * x.coefficient().signum() - i64::from(x.is_negative());
            return rank(self).cmp(&rank(other));
        }
        // A number that cannot be aligned is the larger in size.
        let of_high = |high: Self, low: Self| match high.aligned_with(low) {
            Some(aligned) => aligned.cmp(&low.coefficient()),
            None => high.coefficient().cmp(&0),
        };
        if self.exponent() >= other.exponent() {
            of_high(self, other)
        } else {
            of_high(other, self).reverse()
        }
    }

    fn opposite(self) -> Self {
        Self::new(-self.coefficient(), self.exponent())
    }

    fn check_logarithm(self) -> Fallible<Self> {
        match self.coefficient() {
            0 => Err(fault::LOG_OF_ZERO),
            ..0 => Err(fault::LOG_OF_NEGATIVE),
            _ => Ok(self),
        }
    }
}

impl<M: Machine> Real for Decimal<M> {
    const ENCODING: Encoding = Encoding::Decimal {
        digits: M::RULES.digits as u8,
    };
    const EXACT_INTEGERS: i64 = Self::LIMIT as i64 - 1;
    const HAS_NEGATIVE_ZERO: bool = M::RULES.has_negative_zero;

    fn from_bits(bits: u64) -> Self {
        Decimal(bits, PhantomData)
    }

    fn to_bits(self) -> u64 {
        self.0
    }

    fn from_f64(value: f64) -> Fallible<Self> {
        Self::nearest(value)
    }

    fn to_f64(self) -> f64 {
        self.as_f64()
    }

    fn parse(numeral: &Numeral) -> Fallible<Self> {
        M::parse(numeral)
    }

    fn digits(self, count: usize) -> Digits {
        let size = self.coefficient().unsigned_abs();
        let surplus = digit_count(size).saturating_sub(count.min(Digits::MAX) as u32);
        let kept = drop_digits_rounding(size, surplus);
        Digits::new(self.is_negative(), kept, self.exponent() + surplus as i32)
    }

    #[inline]
    fn add(self, other: Self) -> Fallible<Self> {
        self.sum(other).checked()
    }

    #[inline]
    fn subtract(self, other: Self) -> Fallible<Self> {
        self.sum(other.opposite()).checked()
    }

    #[inline]
    fn multiply(self, other: Self) -> Fallible<Self> {
        self.product(other).checked()
    }

    #[inline]
    fn divide(self, other: Self) -> Fallible<Self> {
        if other.is_zero() {
            let largest = Self::largest(self.coefficient() < 0);
            return Err(fault::DIVISION_BY_ZERO.going_on_with(largest.0));
        }
        self.quotient(other).checked()
    }

    fn negate(self) -> Self {
        match self.coefficient() {
            0 if Self::HAS_NEGATIVE_ZERO && !self.is_negative() => Self::from_bits(NEGATIVE_ZERO),
            0 => Self::ZERO,
            _ => self.opposite(),
        }
    }

    #[inline]
    fn compare(self, other: Self) -> Fallible<Ordering> {
        Ok(self.order(other))
    }

    #[inline]
    fn from_int(value: i64) -> Self {
        let size = value.unsigned_abs();
        if size < Self::LIMIT {
            return Self::new(value, 0);
        }
        let tens = if size >> 62 == 0 {
            (size, 0)
        } else {
            (size / 10, 1)
        };
        Self::fitted(value < 0, tens.0, tens.1)
    }

    #[inline]
    fn to_int(self, rounding: Rounding) -> i64 {
        self.whole(rounding)
    }

    fn abs(self) -> Self {
        if self.is_negative() {
            return self.negate();
        }
        self
    }

    fn sign(self) -> Self {
        Self::new(self.coefficient().signum(), 0)
    }

    fn floor(self) -> Self {
        self.without_fraction(Rounding::Floor)
    }

    #[inline]
    fn truncate(self) -> Self {
        self.without_fraction(Rounding::Truncate)
    }

    fn power(self, exponent: Self) -> Fallible<Self> {
        M::power(self, exponent)
    }

    fn sqrt(self) -> Fallible<Self> {
        if self.is_negative() {
            return Err(fault::ROOT_OF_NEGATIVE);
        }
        M::sqrt(self)
    }

    fn exp(self) -> Fallible<Self> {
        M::exp(self)
    }

    fn exp10(self) -> Fallible<Self> {
        M::exp10(self)
    }

    fn log(self) -> Fallible<Self> {
        M::log(self.check_logarithm()?)
    }

    fn log10(self) -> Fallible<Self> {
        M::log10(self.check_logarithm()?)
    }

    fn sin(self) -> Fallible<Self> {
        M::sin(self)
    }

    fn cos(self) -> Fallible<Self> {
        M::cos(self)
    }

    fn tan(self) -> Fallible<Self> {
        M::tan(self)
    }

    fn atan(self) -> Fallible<Self> {
        M::atan(self)
    }
}
