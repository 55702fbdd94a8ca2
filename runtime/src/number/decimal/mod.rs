//! Decimal floating point that gives the results of a BCD machine, digit for digit.
//!
//! A value is `coefficient × 10^exponent`: the exponent is the low [`EXPONENT_BITS`] of a word and
//! the coefficient the rest, both in two's complement. The coefficient has at most the format's
//! digits and is not normalised, so whole numbers keep exponent 0 and cents keep -2, and most sums
//! and products are one exact integer operation. Every routine accepts every spelling of a value.

mod arithmetic;
mod convert;
mod machine;
mod powers;
#[cfg(test)]
mod tests;

use core::marker::PhantomData;
use core::ops::RangeInclusive;

pub use machine::{MICROWORLD_RULES, Machine, RoundingRule, Rules, nevada_rules};

use crate::fault::{self, Fallible};
use powers::{POWERS, digit_count, drop_digits_rounding};

pub const EXPONENT_BITS: u32 = 16;
/// With one of these exponents, every coefficient is within every machine's range.
pub const SAFE_EXPONENTS: RangeInclusive<i32> = -64..=56;
/// A zero coefficient with an exponent that nothing else has.
pub const NEGATIVE_ZERO: u64 = 0x8000;
/// The exponent of a result that is too large.
const OVERFLOWED: i32 = i16::MAX as i32;

/// A number of the machine `M`. Equal values may differ in bits, so it has no `PartialEq`.
#[derive(Clone, Copy, Debug)]
pub struct Decimal<M: Machine>(u64, PhantomData<M>);

impl<M: Machine> Decimal<M> {
    pub const ZERO: Self = Self::new(0, 0);
    pub const ONE: Self = Self::new(1, 0);
    const DIGITS: u32 = M::RULES.digits;
    /// The first coefficient that is too long.
    const LIMIT: u64 = POWERS[Self::DIGITS as usize];

    /// `coefficient × 10^exponent`, which must fit the format as it stands.
    pub const fn new(coefficient: i64, exponent: i32) -> Self {
        let bits = (coefficient << EXPONENT_BITS) as u64 | exponent as u16 as u64;
        Decimal(bits, PhantomData)
    }

    pub const fn coefficient(self) -> i64 {
        self.0 as i64 >> EXPONENT_BITS
    }

    pub const fn exponent(self) -> i32 {
        self.0 as i16 as i32
    }

    pub const fn is_zero(self) -> bool {
        self.coefficient() == 0
    }

    /// True of a negative zero too.
    pub const fn is_negative(self) -> bool {
        self.coefficient() < 0 || (M::RULES.has_negative_zero && self.0 == NEGATIVE_ZERO)
    }

    /// The digits as BCD holds them, all of them and the first not 0, and the exponent that goes
    /// with them. The number must not be zero.
    #[inline]
    pub fn normalised(self) -> (u64, i32) {
        let size = self.coefficient().unsigned_abs();
        let spare = Self::DIGITS.saturating_sub(digit_count(size));
        (size * powers::power(spare), self.exponent() - spare as i32)
    }

    /// `±size × 10^exponent`, rounded half away from zero. `size` is below 9 × 10^18.
    pub fn rounded(negative: bool, size: u64, exponent: i32) -> Fallible<Self> {
        Self::fitted(negative, size, exponent).checked()
    }

    /// Turns the mark of an overflow into its fault. Until then a result needs only one register.
    #[inline(always)]
    fn checked(self) -> Fallible<Self> {
        if self.exponent() == OVERFLOWED {
            return Err(fault::OVERFLOW.going_on_with(Self::largest(self.is_negative()).0));
        }
        Ok(self)
    }

    /// As [`Self::rounded`], but not yet checked.
    #[inline(always)]
    fn fitted(negative: bool, size: u64, exponent: i32) -> Self {
        if size < Self::LIMIT {
            return Self::in_range(negative, size, exponent);
        }
        let surplus = digit_count(size) - Self::DIGITS;
        let kept = drop_digits_rounding(size, surplus);
        Self::carried(negative, kept, exponent + surplus as i32)
    }

    /// Takes a `size` that rounding may have carried up to [`Self::LIMIT`].
    #[inline(always)]
    fn carried(negative: bool, size: u64, exponent: i32) -> Self {
        if size == Self::LIMIT {
            return Self::at_the_edge(negative, Self::LIMIT / 10, exponent + 1);
        }
        Self::in_range(negative, size, exponent)
    }

    #[inline(always)]
    fn in_range(negative: bool, size: u64, exponent: i32) -> Self {
        if size == 0 || !SAFE_EXPONENTS.contains(&exponent) {
            return Self::at_the_edge(negative, size, exponent);
        }
        Self::signed(negative, size, exponent)
    }

    #[cold]
    #[inline(never)]
    fn at_the_edge(negative: bool, size: u64, exponent: i32) -> Self {
        let leading = exponent + digit_count(size) as i32 - 1;
        if size == 0 || leading < M::RULES.lowest_power {
            return Self::ZERO;
        }
        let overflows = leading > M::RULES.highest_power;
        Self::signed(
            negative,
            size,
            if overflows { OVERFLOWED } else { exponent },
        )
    }

    const fn signed(negative: bool, size: u64, exponent: i32) -> Self {
        let size = size as i64;
        Self::new(if negative { -size } else { size }, exponent)
    }

    const fn largest(negative: bool) -> Self {
        let exponent = M::RULES.highest_power + 1 - Self::DIGITS as i32;
        Self::signed(negative, Self::LIMIT - 1, exponent)
    }
}
