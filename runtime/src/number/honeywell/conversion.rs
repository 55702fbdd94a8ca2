//! Reading and printing numbers, both done in the format's own arithmetic as on the machine.

use super::{Honeywell, functions};
use crate::fault::Fallible;
use crate::number::{Digits, Numeral, Real};

const TEN: Honeywell = Honeywell(10.0);
#[allow(clippy::approx_constant)]
const LN_10: Honeywell = Honeywell::constant(2.302585);
const HALF_OF_LAST_DIGIT: Honeywell = Honeywell::constant(0.000005);

/// The value `.dddddd × 10^exponent`. The exponent comes from a logarithm that can overshoot, so
/// the first digit can be 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SixDigits {
    pub digits: u32,
    pub exponent: i32,
}

pub(super) fn parse(numeral: &Numeral) -> Fallible<Honeywell> {
    let mut value = numeral.digits().try_fold(Honeywell::ZERO, |sum, digit| {
        sum.multiply(TEN)?.add(Honeywell(f64::from(digit)))
    })?;
    let mut scale = numeral.scale();
    if scale < -17 {
        value = value.multiply(const { Honeywell::constant(1e-17) })?;
        scale += 17;
    }
    value = value.multiply(TEN.power(Honeywell(f64::from(scale)))?)?;
    Ok(if numeral.negative {
        value.negate()
    } else {
        value
    })
}

impl Honeywell {
    /// The digits that PRINT shows of the magnitude. Below 1E-38 the scaling overflows.
    pub fn six_digits(self) -> Fallible<SixDigits> {
        let whole = self.0.abs() as u32;
        if whole < 10_000 && f64::from(whole) == self.0.abs() {
            return Ok(SixDigits::of_small(whole));
        }
        self.abs().six_digits_by_logarithm()
    }

    pub(super) fn six_digits_by_logarithm(self) -> Fallible<SixDigits> {
        let exponent = self.log()?.divide(LN_10)?.floor().0 as i32 + 1;
        let scaled = self.divide(functions::whole_power(TEN, exponent - 1)?)?;
        let mut rest = scaled.add(HALF_OF_LAST_DIGIT)?;
        if rest.0 >= 10.0 {
            return Ok(SixDigits {
                digits: 100_000,
                exponent: exponent + 1,
            });
        }
        let mut digits = 0;
        for _ in 0..6 {
            let digit = rest.floor();
            digits = digits * 10 + digit.0 as u32;
            rest = rest.subtract(digit)?.multiply(TEN)?;
        }
        Ok(SixDigits { digits, exponent })
    }
}

impl SixDigits {
    fn of_small(whole: u32) -> SixDigits {
        let count = whole.checked_ilog10().map_or(0, |top| top + 1);
        SixDigits {
            digits: whole * 10_u32.pow(6 - count),
            exponent: count as i32,
        }
    }
}

/// The machine never produced more than six digits.
pub(super) fn digits(number: Honeywell, count: usize) -> Digits {
    let lifted = || {
        let mut six = number.multiply(Honeywell(1000.0))?.six_digits()?;
        six.exponent -= 3;
        Fallible::Ok(six)
    };
    let Ok(six) = number.six_digits().or_else(|_| lifted()) else {
        return Digits::default();
    };
    let dropped = 6 - count.clamp(1, 6) as u32;
    let unit = 10_u32.pow(dropped);
    let coefficient = u64::from((six.digits + unit / 2) / unit);
    Digits::new(
        number.0 < 0.0,
        coefficient,
        six.exponent - 6 + dropped as i32,
    )
}
