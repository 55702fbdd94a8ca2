//! Formats whose operations are those of `f64`, with each result narrowed to fewer bits.

use core::marker::PhantomData;

use super::{Digits, Encoding, Numeral, Real, binary_decimal};
use crate::fault::{self, Fallible};

const SIGN: u64 = 1 << 63;

/// What tells such formats apart. Results are rounded to the nearest, halves away from zero.
pub trait Narrowing: Copy + 'static {
    const ENCODING: Encoding;
    /// The significant bits, without the sign.
    const BITS: u32;
    /// Sizes run from 2 to the first power up to, but not including, 2 to the second.
    const POWERS: (i64, i64);
    /// Otherwise what is too small silently becomes zero.
    const FAULTS_ON_UNDERFLOW: bool;
    /// Sums go toward minus infinity instead, as an arithmetic shift leaves them.
    const FLOORS_SUMS: bool;
    /// The digits are those of the largest value that rounds to the number. A PRINT that cuts them
    /// would otherwise show half of all constants one lower than they were typed.
    const RAISES_DIGITS: bool;
}

/// The `f64` of equal worth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Narrowed<N>(pub(super) f64, PhantomData<N>);

impl<N: Narrowing> Narrowed<N> {
    // All in the bits of an `f64`.
    const LAST_PLACE: u64 = 1 << (f64::MANTISSA_DIGITS - N::BITS);
    const SMALLEST: u64 = ((1023 + N::POWERS.0) as u64) << 52;
    const LARGEST: u64 = (((1023 + N::POWERS.1) as u64) << 52) - Self::LAST_PLACE;

    /// Adds `bias` to the magnitude's bits, and drops those below the last place.
    #[inline]
    fn biased(value: f64, bias: u64) -> Fallible<Self> {
        let sign = value.to_bits() & SIGN;
        match (value.abs().to_bits() + bias) & !(Self::LAST_PLACE - 1) {
            size if size > Self::LARGEST => {
                Err(fault::OVERFLOW.going_on_with(sign | Self::LARGEST))
            }
            size if size >= Self::SMALLEST => Ok(Self::from_bits(sign | size)),
            _ if N::FAULTS_ON_UNDERFLOW && value != 0.0 => Err(fault::UNDERFLOW),
            _ => Ok(Self::from_bits(0)),
        }
    }

    #[inline]
    fn of_sum(sum: f64) -> Fallible<Self> {
        if !N::FLOORS_SUMS {
            return Self::from_f64(sum);
        }
        Self::biased(sum, if sum < 0.0 { Self::LAST_PLACE - 1 } else { 0 })
    }
}

impl<N: Narrowing> Real for Narrowed<N> {
    const ENCODING: Encoding = N::ENCODING;
    const EXACT_INTEGERS: i64 = 1 << N::BITS;

    fn from_bits(bits: u64) -> Self {
        Narrowed(f64::from_bits(bits), PhantomData)
    }

    fn to_bits(self) -> u64 {
        self.0.to_bits()
    }

    #[inline]
    fn from_f64(value: f64) -> Fallible<Self> {
        Self::biased(value, Self::LAST_PLACE / 2)
    }

    fn to_f64(self) -> f64 {
        self.0
    }

    fn parse(numeral: &Numeral) -> Fallible<Self> {
        Self::from_f64(binary_decimal::nearest(numeral))
    }

    fn digits(self, count: usize) -> Digits {
        let margin = if N::RAISES_DIGITS && self.0 != 0.0 {
            Self::LAST_PLACE / 2
        } else {
            0
        };
        binary_decimal::rounded_digits(f64::from_bits(self.to_bits() + margin), count)
    }

    fn add(self, other: Self) -> Fallible<Self> {
        Self::of_sum(self.0 + other.0)
    }

    fn subtract(self, other: Self) -> Fallible<Self> {
        Self::of_sum(self.0 - other.0)
    }

    fn multiply(self, other: Self) -> Fallible<Self> {
        Self::from_f64(self.0 * other.0)
    }

    fn divide(self, other: Self) -> Fallible<Self> {
        if other.0 == 0.0 {
            let sign = if self.0 < 0.0 { SIGN } else { 0 };
            return Err(fault::DIVISION_BY_ZERO.going_on_with(sign | Self::LARGEST));
        }
        Self::from_f64(self.0 / other.0)
    }

    fn negate(self) -> Self {
        Narrowed(0.0 - self.0, PhantomData)
    }
}
