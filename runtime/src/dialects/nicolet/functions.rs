//! The functions that only this dialect has, and DIM.

use super::{LONGEST_STRING, error};
use crate::abi::{Answer, Array, Linked, Repeat, apply};
use crate::fault::{Cause, Fallible, Fault, letters};
use crate::number::double::Double;
use crate::number::{Number, Numbers, Numeral, Real};
use crate::random;

const MANTISSA_BITS: u32 = 29;
/// DIM refuses more elements than this.
pub const MOST_ELEMENTS: i64 = 1 << 27;

/// Only the mantissa counts, as far as the format has it.
pub(super) fn seed(value: f64) {
    let fraction = value.to_bits() << 12;
    random::seed(fraction >> (65 - MANTISSA_BITS));
}

#[apply(entry)]
pub fn nicolet_randomize(value: Double) {
    seed(value.0);
}

#[apply(entry)]
pub fn nicolet_rnd() -> Double {
    let steps = (random::bits() >> (64 - MANTISSA_BITS)).max(1);
    Double(steps as f64 / f64::from(1 << MANTISSA_BITS))
}

/// The result has the sign of the divisor.
#[apply(pure_entry)]
pub fn nicolet_mod(dividend: Double, divisor: Double) -> Fallible<Double> {
    let (Double(a), Double(b)) = (dividend, divisor);
    if b == 0.0 {
        let fault = Fault::new(Cause::Argument, "MOD cannot divide by zero");
        return Err(fault.going_on_with(a.to_bits()));
    }
    let (whole_a, whole_b) = (a as u32, b as u32);
    if f64::from(whole_a) == a && f64::from(whole_b) == b {
        return Ok(Double(whole_a.checked_rem(whole_b).unwrap_or(0).into()));
    }
    let rest = libm::fmod(a, b) + 0.0;
    Ok(Double(if rest != 0.0 && (rest < 0.0) != (b < 0.0) {
        rest + b
    } else {
        rest
    }))
}

#[apply(pure_entry)]
pub fn nicolet_cot(angle: Number) -> Fallible<Number> {
    let cotangent = angle.numbers.float(1.0 / libm::tan(angle.to_f64() + 0.0));
    cotangent.map_err(|fault| fault.coded(letters("FER")))
}

#[apply(entry)]
pub fn nicolet_join(left: &[u8], right: &[u8], answer: Answer) -> Fallible<()> {
    let text = answer.text();
    text.set(left)?;
    text.extend(right)?;
    if text.bytes().len() <= LONGEST_STRING {
        return Ok(());
    }
    let fault = error("SCC", "\"{s}\" is cut to 15 characters").about(text.bytes());
    text.truncate(LONGEST_STRING);
    Err(fault)
}

#[apply(entry)]
pub fn nicolet_user(routine: Linked, first: Double, second: Double) -> Fallible<Double> {
    Double::from_f64(routine.call_with_pair(first.0, second.0)?)
}

pub(super) fn value_of(numbers: &'static Numbers, text: &[u8]) -> Fallible<Number> {
    let numeral = Numeral::scan(text, b"Ee").map(|(numeral, _)| numeral);
    numbers
        .numeral(&numeral.unwrap_or_default())
        .map_err(|fault| {
            error("NUM", "{s} is beyond the range of numbers")
                .going_on_with(fault.substitute)
                .about(text)
        })
}

/// A constant that may lie beyond the range of numbers.
#[apply(entry)]
pub fn nicolet_constant(numbers: &'static Numbers, text: &[u8]) -> Fallible<Number> {
    value_of(numbers, text)
}

/// A later DIM may change the shape, within the room that the first one gave.
fn dimension(array: &mut Array, bounds: &[i64]) -> Fallible<()> {
    if let Some(&bound) = bounds.iter().find(|&&bound| bound < 1) {
        return Err(error("DLZ", "{s} cannot have the size {}")
            .with([bound])
            .about(array.name()));
    }
    let outcome = if array.capacity() > 0 {
        array.reshape(bounds)
    } else if bounds
        .iter()
        .fold(1_i64, |count, &bound| count.saturating_mul(bound))
        > MOST_ELEMENTS
    {
        let fault = Fault::new(Cause::OutOfMemory, "{s} cannot have more than {} elements");
        Err(fault.with([MOST_ELEMENTS]).about(array.name()))
    } else {
        array.dimension(bounds, Repeat::Replace)
    };
    outcome.map_err(|fault| fault.coded(letters("DMN")))
}

#[apply(entry)]
pub fn nicolet_dimension_vector(array: &mut Array, length: i64) -> Fallible<()> {
    dimension(array, &[length])
}

#[apply(entry)]
pub fn nicolet_dimension_table(array: &mut Array, rows: i64, columns: i64) -> Fallible<()> {
    dimension(array, &[rows, columns])
}
