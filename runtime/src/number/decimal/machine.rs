//! What tells one decimal machine from another.

use super::Decimal;
use crate::fault::Fallible;
use crate::number::{Numeral, Real};

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// At most 12.
    pub digits: u32,
    /// A result whose first digit is worth less than this power of ten becomes zero.
    pub lowest_power: i32,
    /// A result whose first digit is worth more than this power of ten is an overflow.
    pub highest_power: i32,
    pub rounding: RoundingRule,
    pub has_negative_zero: bool,
}

/// Both rules round half away from zero, and differ in what they have seen of the exact result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoundingRule {
    /// A true subtraction first rounds the smaller operand at the last digit of the larger.
    NoGuardDigit,
    /// Sums cut the smaller operand two digits past the larger. A stray carry also rounds 49 up in
    /// a sum of like signs or a product that gains no digit, unless it lies from .01 up to .1.
    TwoGuardDigits,
}

pub const fn nevada_rules(digits: u32) -> Rules {
    Rules {
        digits,
        lowest_power: -128,
        highest_power: 126,
        rounding: RoundingRule::NoGuardDigit,
        has_negative_zero: false,
    }
}

pub const MICROWORLD_RULES: Rules = Rules {
    digits: 6,
    lowest_power: -65,
    highest_power: 62,
    rounding: RoundingRule::TwoGuardDigits,
    has_negative_zero: true,
};

/// A machine's arithmetic and its function recipes. The provided ones compute in `f64` and round
/// once. Roots and logarithms are asked only for arguments that have one.
pub trait Machine: Copy + 'static {
    const RULES: Rules;

    fn parse(numeral: &Numeral) -> Fallible<Decimal<Self>> {
        let (size, exponent) = Decimal::<Self>::leading_digits(numeral, Self::RULES.digits + 1);
        Decimal::rounded(numeral.negative, size, exponent)
    }

    fn power(base: Decimal<Self>, exponent: Decimal<Self>) -> Fallible<Decimal<Self>> {
        exponent.multiply(base.log()?)?.exp()
    }

    fn sqrt(x: Decimal<Self>) -> Fallible<Decimal<Self>> {
        x.through_f64(libm::sqrt)
    }

    fn exp(x: Decimal<Self>) -> Fallible<Decimal<Self>> {
        x.through_f64(libm::exp)
    }

    fn exp10(x: Decimal<Self>) -> Fallible<Decimal<Self>> {
        x.through_f64(libm::exp10)
    }

    fn log(x: Decimal<Self>) -> Fallible<Decimal<Self>> {
        x.through_f64(libm::log)
    }

    fn log10(x: Decimal<Self>) -> Fallible<Decimal<Self>> {
        x.through_f64(libm::log10)
    }

    fn sin(x: Decimal<Self>) -> Fallible<Decimal<Self>> {
        x.through_f64(libm::sin)
    }

    fn cos(x: Decimal<Self>) -> Fallible<Decimal<Self>> {
        x.through_f64(libm::cos)
    }

    fn tan(x: Decimal<Self>) -> Fallible<Decimal<Self>> {
        x.sin()?.divide(x.cos()?)
    }

    fn atan(x: Decimal<Self>) -> Fallible<Decimal<Self>> {
        x.through_f64(libm::atan)
    }
}
