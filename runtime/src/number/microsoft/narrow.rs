//! Arithmetic with a 24-bit mantissa, without the limits on the exponent.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::BIAS;

/// The bits of an `f64`'s mantissa that a single lacks.
const SPARE_BITS: u32 = 53 - 24;
/// The bits that addition keeps below the larger operand's last.
const GUARD_BITS: u32 = 8;
/// The stored exponent of an `f64` from 0.5 up to 1.
const F64_BIAS: i32 = 1022;

/// An `f64` with at most 24 significant bits.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Narrow(pub f64);

impl Narrow {
    #[inline(always)]
    pub fn rounded(value: f64) -> Narrow {
        let bits = value.to_bits() + (1 << (SPARE_BITS - 1));
        Narrow(f64::from_bits(bits >> SPARE_BITS << SPARE_BITS))
    }

    /// From the stored form: the exponent's byte, the sign, and the mantissa without its first bit.
    pub const fn unpacked(packed: u32) -> Narrow {
        if packed >> 24 == 0 {
            return Narrow(0.0);
        }
        let sign = (packed as u64 >> 23 & 1) << 63;
        let exponent = ((packed >> 24) as i32 - BIAS + F64_BIAS) as u64;
        let mantissa = (packed as u64 & 0x7F_FFFF) << SPARE_BITS;
        Narrow(f64::from_bits(sign | exponent << 52 | mantissa))
    }

    pub fn packed(self) -> u32 {
        if self.0 == 0.0 {
            return 0;
        }
        let bits = self.0.to_bits();
        let mantissa = (bits >> SPARE_BITS) as u32 & 0x7F_FFFF;
        ((self.exponent() + BIAS) as u32) << 24 | ((bits >> 63) as u32) << 23 | mantissa
    }

    /// The power of two that scales a mantissa from 0.5 up to 1.
    #[inline(always)]
    pub fn exponent(self) -> i32 {
        (self.0.to_bits() >> 52 & 0x7FF) as i32 - F64_BIAS
    }

    /// Times 2^`power`, which is exact.
    #[inline(always)]
    pub fn scaled(self, power: i32) -> Narrow {
        Narrow(self.0 * f64::from_bits(((power + F64_BIAS + 1) as u64) << 52))
    }

    #[inline(always)]
    pub fn floor(self) -> Narrow {
        if self.exponent() >= 24 {
            return self;
        }
        let whole = self.0 as i32;
        Narrow(f64::from(whole - i32::from(f64::from(whole) > self.0)))
    }
}

impl Add for Narrow {
    type Output = Narrow;

    #[inline(always)]
    fn add(self, other: Narrow) -> Narrow {
        // The lost bits can only change a difference, and the test is off the sum's critical path.
        let is_sum = self.0.is_sign_negative() == other.0.is_sign_negative();
        let shift = self.exponent().abs_diff(other.exponent());
        if is_sum || shift <= GUARD_BITS {
            return Narrow::rounded(self.0 + other.0);
        }
        let is_larger = self.0.abs() >= other.0.abs();
        let (large, small) = if is_larger {
            (self, other)
        } else {
            (other, self)
        };
        if shift > 24 {
            return large;
        }
        let lost = SPARE_BITS + shift - GUARD_BITS;
        Narrow::rounded(large.0 + f64::from_bits(small.0.to_bits() >> lost << lost))
    }
}

impl Neg for Narrow {
    type Output = Narrow;

    #[inline(always)]
    fn neg(self) -> Narrow {
        Narrow(0.0 - self.0)
    }
}

impl Sub for Narrow {
    type Output = Narrow;

    #[inline(always)]
    fn sub(self, other: Narrow) -> Narrow {
        Add::add(self, -other)
    }
}

impl Mul for Narrow {
    type Output = Narrow;

    #[inline(always)]
    fn mul(self, other: Narrow) -> Narrow {
        Narrow::rounded(self.0 * other.0)
    }
}

impl Div for Narrow {
    type Output = Narrow;

    #[inline(always)]
    fn div(self, other: Narrow) -> Narrow {
        Narrow::rounded(self.0 / other.0)
    }
}
