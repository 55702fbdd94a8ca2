//! Reading and printing, which the originals did by multiplying and dividing by ten, rounding each time.

use crate::fault::Fallible;
use crate::number::{Digits, Numeral, Real};

pub trait Tens: Real {
    /// How many digits are printed.
    const DIGITS: usize;

    fn tenth(self) -> Self;
    /// A positive value with [`Self::DIGITS`] digits before the point, and the power of ten that undoes that.
    fn shifted_to_whole(self) -> (Self, i32);
    /// Of a positive value.
    fn nearest_whole(self) -> u64;
}

pub fn read<T: Tens>(numeral: &Numeral) -> Fallible<T> {
    let ten = T::from_int(10);
    // The sign comes first, so that an overflow has it too.
    let sign = if numeral.negative { -1 } else { 1 };
    let (mut digits, mut exact) = (numeral.digits(), 0);
    while exact < T::EXACT_INTEGERS / 10
        && let Some(digit) = digits.next()
    {
        exact = exact * 10 + i64::from(digit);
    }
    let mut value = T::from_int(sign * exact);
    for digit in digits {
        value = value
            .multiply(ten)?
            .add(T::from_int(sign * i64::from(digit)))?;
    }
    let scale = numeral.scale();
    for _ in 0..scale.unsigned_abs() {
        if value.to_bits() == 0 {
            break;
        }
        value = if scale > 0 {
            value.multiply(ten)?
        } else {
            value.tenth()
        };
    }
    Ok(value)
}

pub fn digits<T: Tens>(value: T, count: usize) -> Digits {
    if value.to_f64() == 0.0 {
        return Digits::default();
    }
    let negative = value.to_f64() < 0.0;
    let size = if negative { value.negate() } else { value };
    let (mut whole, mut scale) = size.shifted_to_whole();
    for _ in count..T::DIGITS {
        (whole, scale) = (whole.tenth(), scale + 1);
    }
    Digits::new(negative, whole.nearest_whole(), scale)
}
