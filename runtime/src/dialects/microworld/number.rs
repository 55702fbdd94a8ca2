//! MicroWorld's six-digit numbers: how it read constants, and its function recipes.

use crate::fault::Fallible;
use crate::number::decimal::{Decimal, MICROWORLD_RULES, Machine, Rules};
use crate::number::{Numeral, Real, Rounding};

#[derive(Clone, Copy, Debug)]
pub struct Signetics;

pub type Six = Decimal<Signetics>;

number_format!(microworld, Six, u64);

/// The machine kept seven bits of the `e` in `.dddddd × 10^e`, of which this is the least.
pub(super) const LEAST_POWER: i32 = -64;
const POWERS: i64 = 128;

const HALF: Six = Six::new(5, -1);
const RIGHT_ANGLE: Six = Six::new(15708, -4);
const ROOT_OF_TEN: Six = Six::new(316228, -5);

// Coefficients, from the highest term down.
const SIN: [Six; 5] = [
    Six::new(260189, -11),
    Six::new(-198074, -9),
    Six::new(833303, -8),
    Six::new(-166667, -6),
    Six::ONE,
];
const LOG: [Six; 5] = [
    Six::new(191338, -6),
    Six::new(943765, -7),
    Six::new(177522, -6),
    Six::new(289336, -6),
    Six::new(868592, -6),
];
const ROOT_OF_EXP: [Six; 7] = [
    Six::new(56549, -7),
    Six::new(134209, -7),
    Six::new(754675, -7),
    Six::new(253603, -6),
    Six::new(662843, -6),
    Six::new(115129, -5),
    Six::ONE,
];

fn polynomial(coefficients: &[Six], x: Six) -> Fallible<Six> {
    let (highest, lower) = coefficients.split_first().unwrap_or((&Six::ZERO, &[]));
    lower
        .iter()
        .try_fold(*highest, |sum, &next| sum.multiply(x)?.add(next))
}

/// The `e` in `.dddddd × 10^e`. The number must not be zero.
fn power_of(x: Six) -> i32 {
    x.exponent() + x.coefficient().unsigned_abs().ilog10() as i32 + 1
}

fn shifted(x: Six, places: i32) -> Six {
    Six::new(x.coefficient(), x.exponent() + places)
}

/// The digits of `x` with another `e`, which wraps around.
fn with_power(x: Six, power: i64) -> Six {
    let above_least = power.wrapping_sub(LEAST_POWER.into()).rem_euclid(POWERS) as i32;
    shifted(x, LEAST_POWER + above_least - power_of(x))
}

impl Machine for Signetics {
    const RULES: Rules = MICROWORLD_RULES;

    /// Cuts to six digits. An exponent of 0 gives the least power, and the exponent of a mantissa
    /// below .1 is subtracted whatever its sign.
    fn parse(numeral: &Numeral) -> Fallible<Six> {
        let (size, scale) = Six::leading_digits(
            &Numeral {
                exponent: None,
                ..*numeral
            },
            6,
        );
        let magnitude = match Six::new(size as i64, 0) {
            zero if size == 0 => zero,
            digits => {
                let power = power_of(digits) + scale;
                let power = match numeral.exponent {
                    None => power,
                    Some(0) => LEAST_POWER,
                    Some(written) if power < 0 => power - written.abs(),
                    Some(written) => power + written,
                };
                whole_if_possible(with_power(digits, power.into()))
            }
        };
        Ok(if numeral.negative {
            magnitude.negate()
        } else {
            magnitude
        })
    }

    fn sqrt(x: Six) -> Fallible<Six> {
        if x.is_zero() {
            return Ok(x);
        }
        let hundreds = power_of(x) >> 1;
        let (reduced, mut guess) = (shifted(x, -2 * hundreds), Six::ONE);
        for _ in 0..5 {
            guess = guess.add(reduced.divide(guess)?)?.multiply(HALF)?;
        }
        Ok(shifted(guess, hundreds))
    }

    fn sin(x: Six) -> Fallible<Six> {
        x.multiply(polynomial(&SIN, x.multiply(x)?)?)
    }

    fn cos(x: Six) -> Fallible<Six> {
        Self::sin(RIGHT_ANGLE.subtract(x)?)
    }

    fn log10(x: Six) -> Fallible<Six> {
        let tens = power_of(x) - 1;
        let reduced = shifted(x, -tens);
        let ratio = reduced
            .subtract(ROOT_OF_TEN)?
            .divide(reduced.add(ROOT_OF_TEN)?)?;
        let series = ratio.multiply(polynomial(&LOG, ratio.multiply(ratio)?)?)?;
        series.add(HALF)?.add(Six::new(tens.into(), 0))
    }

    fn exp10(x: Six) -> Fallible<Six> {
        let whole = x.truncate().subtract(Six::new(x.is_negative().into(), 0))?;
        let root = polynomial(&ROOT_OF_EXP, x.subtract(whole)?)?;
        let square = root.multiply(root)?;
        let tens = whole.to_int(Rounding::Truncate);
        Ok(with_power(
            square,
            tens.wrapping_add(power_of(square).into()),
        ))
    }
}

/// Arithmetic is quickest on whole numbers whose exponent is 0.
fn whole_if_possible(x: Six) -> Six {
    match x.exponent() {
        zeros @ 1..6 if power_of(x) <= 6 => Six::new(x.coefficient() * 10_i64.pow(zeros as u32), 0),
        _ => x,
    }
}
