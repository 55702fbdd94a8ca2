//! The two number formats, with as much of the original's function recipes as its recorded results
//! reveal. SQR, SIN, COS and ATN are correctly rounded.

use crate::fault::{self, Fallible};
use crate::number::Real;
use crate::number::decimal::{Decimal, Machine, Rules, nevada_rules};

#[derive(Clone, Copy, Debug)]
pub struct Nevada<const DIGITS: u32>;

number_format!(nevada8, Decimal<Nevada<8>>, u64);
number_format!(nevada12, Decimal<Nevada<12>>, u64);

/// Constants are worked out as counts of `1 / ONE`.
const ONE: u128 = 10u128.pow(18);
const LN_10: u128 = 2_302_585_092_994_045_684;
/// EXP uses only this many digits of its power of ten, in both precisions.
const EXP_DIGITS: usize = 8;

impl<const DIGITS: u32> Nevada<DIGITS> {
    const LN_10: Decimal<Self> = Self::constant(LN_10);

    /// By place after the point and by digit: ten to the power of that digit alone.
    const FACTORS: [[Decimal<Self>; 10]; EXP_DIGITS] = {
        let mut factors = [[Decimal::ONE; 10]; EXP_DIGITS];
        let mut index = 0;
        while index < 10 * EXP_DIGITS {
            let (place, digit) = (index / 10, index % 10);
            let power = LN_10 * digit as u128 / 10u128.pow(place as u32 + 1);
            factors[place][digit] = Self::constant(exponential(power));
            index += 1;
        }
        factors
    };

    /// Rounds a constant from 1 up to 10.
    const fn constant(value: u128) -> Decimal<Self> {
        let last_digit = ONE / 10u128.pow(DIGITS - 1);
        Decimal::new(
            ((value + last_digit / 2) / last_digit) as i64,
            1 - DIGITS as i32,
        )
    }

    /// Ten to a positive power: a product with one factor for each digit of the fraction.
    fn antilogarithm(power: Decimal<Self>) -> Fallible<Decimal<Self>> {
        let digits = power.digits(DIGITS as usize).cut(EXP_DIGITS);
        let digit = |index| digits.digit(index) - b'0';
        if digits.exponent > 3 {
            return Err(fault::OVERFLOW);
        }
        let whole = (0..digits.exponent).fold(0, |sum, index| sum * 10 + i32::from(digit(index)));
        let mut product = Decimal::ONE;
        for (place, factors) in Self::FACTORS.iter().enumerate().rev() {
            match digit(digits.exponent + place as i32) {
                0 => {}
                digit => product = product.multiply(factors[usize::from(digit) % 10])?,
            }
        }
        let size = product.coefficient().unsigned_abs();
        Decimal::rounded(false, size, product.exponent() + whole)
    }
}

const fn exponential(power: u128) -> u128 {
    let (mut sum, mut term, mut count) = (0, ONE, 0);
    while term > 0 {
        sum += term;
        count += 1;
        term = term * power / ONE / count;
    }
    sum
}

impl<const DIGITS: u32> Machine for Nevada<DIGITS> {
    const RULES: Rules = nevada_rules(DIGITS);

    fn power(base: Decimal<Self>, exponent: Decimal<Self>) -> Fallible<Decimal<Self>> {
        match base.coefficient() {
            0 if exponent.is_negative() => Err(fault::ZERO_TO_NEGATIVE_POWER),
            0 => Ok(Decimal::ZERO),
            _ if exponent.is_zero() => Ok(Decimal::ONE),
            ..0 => Err(fault::NEGATIVE_TO_POWER),
            _ => exponent.multiply(base.log()?)?.exp(),
        }
    }

    /// A negative argument gives a reciprocal, so a very negative one overflows.
    fn exp(x: Decimal<Self>) -> Fallible<Decimal<Self>> {
        let size = Self::antilogarithm(x.abs().divide(Self::LN_10)?)?;
        if x.is_negative() {
            return Decimal::ONE.divide(size);
        }
        Ok(size)
    }

    /// That of the mantissa, from .1 up to 1, plus that of the power of ten.
    fn log(x: Decimal<Self>) -> Fallible<Decimal<Self>> {
        let (size, exponent) = x.normalised();
        let mantissa = Decimal::<Self>::new(size as i64, -(DIGITS as i32));
        let tens = Decimal::new((exponent + DIGITS as i32).into(), 0);
        let of_tens = tens.multiply(Self::LN_10)?;
        mantissa.through_f64(libm::log)?.add(of_tens)
    }

    fn log10(x: Decimal<Self>) -> Fallible<Decimal<Self>> {
        x.log()?.divide(Self::LN_10)
    }
}
