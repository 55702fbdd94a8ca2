//! The interpreter's own recipes. Every step is one rounded operation, and any step may fault.

// The constants are the machine's, which are not all the nearest to their mathematical values.
#![allow(clippy::approx_constant)]

use super::{DROPPED, HALF, Honeywell, power_of_two};
use crate::fault::{self, Fallible};
use crate::number::Real;

/// Coefficients from the constant term up.
macro_rules! coefficients {
    ($($value:literal),*) => { [$(Honeywell::constant($value)),*] };
}

const LOG: [Honeywell; 9] = coefficients![
    0.0,
    0.9999964,
    -0.4998741,
    0.33179903,
    -0.2407338,
    0.16765407,
    -0.09532939,
    0.0360885,
    -0.006453544
];
const EXP: [Honeywell; 8] = coefficients![
    1.0,
    -1.0,
    0.49999994,
    -0.16666532,
    0.04165735,
    -0.00830136,
    0.001329882,
    -0.0001413161
];
const SIN: [Honeywell; 5] = coefficients![6.283185, -41.341675, 81.60223, -76.57498, 39.71067];
const ATAN: [Honeywell; 9] = coefficients![
    1.0,
    -0.33333147,
    0.1999355,
    -0.142089,
    0.10656264,
    -0.07528964,
    0.042909615,
    -0.016165737,
    0.002866226
];

const LOG2_E: Honeywell = Honeywell::constant(1.4426951);
const LN_2: Honeywell = Honeywell::constant(0.6931472);
const FULL_TURN: Honeywell = Honeywell::constant(6.283185);
const RIGHT_ANGLE: Honeywell = Honeywell::constant(1.5707963);
const QUARTER: Honeywell = Honeywell(0.25);
const ONE_HALF: Honeywell = Honeywell(0.5);

#[inline(always)]
fn polynomial(coefficients: &[Honeywell], x: Honeywell) -> Fallible<Honeywell> {
    let mut from_highest = coefficients.iter().rev().copied();
    let highest = from_highest.next().unwrap_or(Honeywell::ZERO);
    from_highest.try_fold(highest, |sum, next| sum.multiply(x)?.add(next))
}

fn odd_polynomial(coefficients: &[Honeywell], x: Honeywell) -> Fallible<Honeywell> {
    polynomial(coefficients, x.multiply(x)?)?.multiply(x)
}

pub(super) fn power(base: Honeywell, exponent: Honeywell) -> Fallible<Honeywell> {
    let whole = exponent.0 as i32;
    if base.0 == 0.0 && exponent.0 < 0.0 {
        Err(fault::ZERO_TO_NEGATIVE_POWER)
    } else if f64::from(whole) == exponent.0 && whole.unsigned_abs() < 64 {
        whole_power(base, whole)
    } else if base.0 == 0.0 {
        Ok(Honeywell::ZERO)
    } else if base.0 < 0.0 {
        Err(fault::NEGATIVE_TO_POWER)
    } else {
        exp(log(base)?.multiply(exponent)?)
    }
}

pub(super) fn whole_power(mut base: Honeywell, exponent: i32) -> Fallible<Honeywell> {
    let (mut result, mut bits) = (Honeywell::ONE, exponent.unsigned_abs());
    while bits != 0 {
        if bits & 1 == 1 {
            result = result.multiply(base)?;
        }
        bits >>= 1;
        if bits != 0 {
            base = base.multiply(base)?;
        }
    }
    if exponent < 0 {
        return Honeywell::ONE.divide(result);
    }
    Ok(result)
}

/// The last Newton step rounds twice, which comes to adding three quarters of a unit to the true
/// root and cutting. Only very near a boundary can the steps before it make a difference.
#[inline]
pub(super) fn sqrt(x: Honeywell) -> Fallible<Honeywell> {
    const MARGIN: u64 = 1 << (DROPPED - 12);
    const NEAR_POWER_OF_TWO: u64 = 4 << DROPPED;
    let raised = libm::sqrt(x.0).to_bits() + 3 * HALF / 2;
    let is_clear = (raised + MARGIN) % (1 << DROPPED) > 2 * MARGIN
        && (raised + NEAR_POWER_OF_TWO) % (1 << 52) > 2 * NEAR_POWER_OF_TWO;
    if x.0 > 0.0 && is_clear {
        return Ok(Honeywell(f64::from_bits(raised >> DROPPED << DROPPED)));
    }
    sqrt_by_steps(x)
}

#[inline(never)]
pub(super) fn sqrt_by_steps(x: Honeywell) -> Fallible<Honeywell> {
    if x.0 < 0.0 {
        return Err(fault::ROOT_OF_NEGATIVE);
    }
    if x.0 == 0.0 {
        return Ok(x);
    }
    let half_exponent = (x.exponent() + 1) >> 1;
    let reduced = Honeywell(x.0 * power_of_two(-2 * half_exponent));
    let line = Honeywell(0.625).multiply(reduced)?.add(Honeywell(0.375))?;
    let mut guess = Honeywell(line.0 * power_of_two(half_exponent));
    for _ in 0..4 {
        guess = Honeywell(x.divide(guess)?.add(guess)?.0 * 0.5);
    }
    Ok(guess)
}

pub(super) fn log(x: Honeywell) -> Fallible<Honeywell> {
    if x.0 < 0.0 {
        return Err(fault::LOG_OF_NEGATIVE);
    }
    if x.0 == 0.0 {
        return Err(fault::LOG_OF_ZERO);
    }
    let twos = x.exponent() - 1;
    let excess = Honeywell(x.0 * power_of_two(-twos) - 1.0);
    let whole = Honeywell(f64::from(twos)).divide(LOG2_E)?;
    whole.add(polynomial(&LOG, excess)?)
}

pub(super) fn exp(x: Honeywell) -> Fallible<Honeywell> {
    // Far outside the range the remainder below means nothing; the fault is the same at 100.
    let x = Honeywell(x.0.clamp(-100.0, 100.0));
    let twos = x.divide(LN_2)?.floor().add(Honeywell::ONE)?;
    let fraction = polynomial(&EXP, twos.multiply(LN_2)?.subtract(x)?)?;
    Honeywell::from_f64(fraction.0 * power_of_two(twos.0 as i32))
}

pub(super) fn sin(x: Honeywell) -> Fallible<Honeywell> {
    let turns = x.divide(FULL_TURN)?;
    let mut part = turns.floor().subtract(turns)?.negate();
    let past_peak = part.subtract(QUARTER)?;
    if past_peak.0 >= 0.0 {
        part = past_peak.subtract(ONE_HALF)?.abs().subtract(QUARTER)?;
    }
    odd_polynomial(&SIN, part)
}

pub(super) fn cos(x: Honeywell) -> Fallible<Honeywell> {
    sin(x.add(RIGHT_ANGLE)?)
}

pub(super) fn atan(x: Honeywell) -> Fallible<Honeywell> {
    let size = x.abs();
    let angle = if size.0 >= 1.0 {
        odd_polynomial(&ATAN, Honeywell(-1.0).divide(size)?)?.add(RIGHT_ANGLE)?
    } else {
        odd_polynomial(&ATAN, size)?
    };
    Ok(if x.0 < 0.0 { angle.negate() } else { angle })
}
