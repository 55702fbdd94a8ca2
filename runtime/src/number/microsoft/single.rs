//! Single precision, held as the `f64` of equal worth. Inline code may leave a zero negative.

use core::marker::PhantomData;

use super::decimal::{self, Tens};
use super::functions::{self, Earlier, Later, Recipes};
use super::narrow::Narrow;
use super::{BIAS, Wide};
use crate::fault::{self, Fallible, Fault};
use crate::number::{Digits, Encoding, Numeral, Real};

const LARGEST: f64 = Narrow::unpacked(0xFF7F_FFFF).0;

/// A single whose functions follow the recipes `R`.
pub struct Single<R>(Narrow, PhantomData<R>);

pub type Basic80 = Single<Later>;
pub type Altair = Single<Earlier>;

number_format!(basic80, Basic80, f64);
number_format!(altair, Altair, f64);

impl<R> Clone for Single<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Single<R> {}

impl<R> Single<R> {
    /// From the form that memory and files hold, read as a little-endian number.
    pub fn unpacked(packed: u32) -> Self {
        Single(Narrow::unpacked(packed), PhantomData)
    }

    pub fn packed(self) -> u32 {
        self.0.packed()
    }

    #[inline(always)]
    fn checked(value: Narrow) -> Fallible<Self> {
        match value.exponent() {
            BIAS.. => Err(largest_instead(fault::OVERFLOW, value.0)),
            exponent if exponent <= -BIAS => Ok(Single(Narrow(0.0), PhantomData)),
            _ => Ok(Single(value, PhantomData)),
        }
    }
}

#[cold]
fn largest_instead(fault: Fault, sign: f64) -> Fault {
    fault.going_on_with(if sign < 0.0 { -LARGEST } else { LARGEST }.to_bits())
}

/// How an original read a number.
pub trait Reading: Sized {
    fn read(numeral: &Numeral) -> Fallible<Single<Self>>;
}

impl Reading for Earlier {
    fn read(numeral: &Numeral) -> Fallible<Altair> {
        decimal::read(numeral)
    }
}

impl Reading for Later {
    fn read(numeral: &Numeral) -> Fallible<Basic80> {
        if !Wide::is_needed_for(numeral) {
            return decimal::read(numeral);
        }
        let wide = Wide::parse(numeral).unwrap_or_else(|fault| Wide::from_bits(fault.substitute));
        Real::from_f64(wide.to_f64())
    }
}

impl<R: Recipes + Reading + 'static> Tens for Single<R> {
    const DIGITS: usize = 6;

    fn tenth(self) -> Self {
        Self::checked(self.0 / Narrow(10.0)).unwrap_or(self)
    }

    fn shifted_to_whole(self) -> (Self, i32) {
        let (mut value, mut scale) = (self.0, 0);
        while value.0 >= 999_999.5 {
            (value, scale) = (value / Narrow(10.0), scale + 1);
        }
        while value.0 < 99_999.945_312_5 {
            (value, scale) = (value * Narrow(10.0), scale - 1);
        }
        (Single(value, PhantomData), scale)
    }

    fn nearest_whole(self) -> u64 {
        (self.0 + Narrow(0.5)).0 as u64
    }
}

impl<R: Recipes + Reading + 'static> Real for Single<R> {
    const ENCODING: Encoding = Encoding::Microsoft24;
    const EXACT_INTEGERS: i64 = 1 << 24;

    fn from_bits(bits: u64) -> Self {
        Single(Narrow(f64::from_bits(bits)), PhantomData)
    }

    fn to_bits(self) -> u64 {
        self.0.0.to_bits()
    }

    fn from_f64(value: f64) -> Fallible<Self> {
        Self::checked(Narrow::rounded(value))
    }

    fn to_f64(self) -> f64 {
        self.0.0
    }

    fn parse(numeral: &Numeral) -> Fallible<Self> {
        R::read(numeral)
    }

    fn digits(self, count: usize) -> Digits {
        decimal::digits(self, count)
    }

    fn add(self, other: Self) -> Fallible<Self> {
        Self::checked(self.0 + other.0)
    }

    fn subtract(self, other: Self) -> Fallible<Self> {
        Self::checked(self.0 - other.0)
    }

    fn multiply(self, other: Self) -> Fallible<Self> {
        Self::checked(self.0 * other.0)
    }

    fn divide(self, other: Self) -> Fallible<Self> {
        if other.to_f64() == 0.0 {
            return Err(largest_instead(fault::DIVISION_BY_ZERO, self.to_f64()));
        }
        Self::checked(self.0 / other.0)
    }

    fn negate(self) -> Self {
        Single(-self.0, PhantomData)
    }

    fn floor(self) -> Self {
        Single(self.0.floor(), PhantomData)
    }

    fn power(self, exponent: Self) -> Fallible<Self> {
        let (base, exponent) = (self.0, exponent.0);
        if base.0 == 0.0 && exponent.0 < 0.0 {
            return Err(largest_instead(fault::ZERO_TO_NEGATIVE_POWER, 1.0));
        }
        if base.0 == 0.0 && exponent.0 > 0.0 {
            return Ok(self);
        }
        if base.0 < 0.0 && exponent.floor() != exponent {
            return Err(fault::NEGATIVE_TO_POWER);
        }
        let logarithm = if base.0 == 0.0 {
            base
        } else {
            R::log(Narrow(base.0.abs()))
        };
        let size = functions::exp::<R>(exponent * logarithm);
        let half = exponent.scaled(-1);
        let is_negative = base.0 < 0.0 && half.floor() != half;
        Self::checked(if is_negative { -size } else { size })
    }

    fn sqrt(self) -> Fallible<Self> {
        if self.to_f64() < 0.0 {
            return Err(fault::ROOT_OF_NEGATIVE);
        }
        self.power(Single(Narrow(0.5), PhantomData))
    }

    fn exp(self) -> Fallible<Self> {
        Self::checked(functions::exp::<R>(self.0))
    }

    fn log(self) -> Fallible<Self> {
        match self.to_f64() {
            0.0 => Err(fault::LOG_OF_ZERO),
            ..0.0 => Err(fault::LOG_OF_NEGATIVE),
            _ => Self::checked(R::log(self.0)),
        }
    }

    fn sin(self) -> Fallible<Self> {
        Self::checked(R::sin(self.0))
    }

    fn cos(self) -> Fallible<Self> {
        Self::checked(functions::cos::<R>(self.0))
    }

    fn tan(self) -> Fallible<Self> {
        self.sin()?.divide(self.cos()?)
    }

    fn atan(self) -> Fallible<Self> {
        Self::checked(functions::atan(self.0))
    }
}
