//! Double precision, held in its stored form.

use core::cmp::Ordering;

use super::BIAS;
use super::decimal::{self, Tens};
use crate::fault::{self, Fallible};
use crate::number::{Digits, Encoding, Numeral, Real, Rounding};

/// The sign stands in place of the mantissa's first bit.
const SIGN: u64 = 1 << 55;
const ZERO: Wide = Wide(0);
const HALF: Wide = Wide(0x8000 << 48);
const TENTH: Wide = Wide(0x7D4C_CCCC_CCCC_CCCD);
/// The least values that round to 16 and to 17 digits.
const SIXTEEN_DIGITS: Wide = Wide(0xB263_5FA9_319F_FFE1);
const SEVENTEEN_DIGITS: Wide = Wide(0xB60E_1BC9_BF03_FFFE);

/// From the top: the exponent's byte, the sign and 55 bits of mantissa. As little-endian bytes this
/// is the form that files hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wide(u64);

number_format!(microsoft_wide, Wide, u64);

impl Wide {
    /// From the stored form, in which a zero exponent means zero whatever the other bytes are.
    pub fn unpacked(packed: u64) -> Wide {
        if packed >> 56 == 0 {
            ZERO
        } else {
            Wide(packed)
        }
    }

    /// Whether a number has the eight digits that make it a double.
    pub fn is_needed_for(numeral: &Numeral) -> bool {
        numeral
            .digits()
            .skip_while(|&digit| digit == 0)
            .nth(7)
            .is_some()
    }

    fn is_negative(self) -> bool {
        self.0 & SIGN != 0
    }

    /// The power of two that scales a mantissa from 0.5 up to 1.
    fn exponent(self) -> i32 {
        (self.0 >> 56) as i32 - BIAS
    }

    /// The mantissa, with its first bit at the top.
    fn mantissa(self) -> u64 {
        (self.0 | SIGN) << 8
    }

    /// Orders as the value does.
    fn rank(self) -> i128 {
        let size = i128::from(self.0 & !SIGN);
        if self.is_negative() { -size } else { size }
    }

    /// Rounds `mantissa` × 2^(`exponent` - 64).
    #[inline]
    fn rounded(negative: bool, mantissa: u64, exponent: i32) -> Fallible<Wide> {
        if mantissa == 0 {
            return Ok(ZERO);
        }
        let sign = if negative { SIGN } else { 0 };
        let shift = mantissa.leading_zeros();
        let rounded = (((mantissa << shift) >> 7) + 1) >> 1;
        match exponent - shift as i32 + (rounded >> 56) as i32 + BIAS {
            ..=0 => Ok(ZERO),
            stored @ 1..=255 => Ok(Wide((stored as u64) << 56 | sign | rounded & (SIGN - 1))),
            _ => Err(fault::OVERFLOW.going_on_with(!SIGN | sign)),
        }
    }

    fn halved(self, times: i32) -> Wide {
        Wide::unpacked(self.0.saturating_sub((times as u64) << 56))
    }

    /// The sum, where it is known not to overflow.
    fn plus(self, other: Wide) -> Wide {
        self.add(other).unwrap_or(self)
    }

    fn times(self, factor: i64) -> Wide {
        self.multiply(Wide::from_int(factor)).unwrap_or(self)
    }
}

impl Tens for Wide {
    const DIGITS: usize = 16;

    /// The original had no division here: it summed the series 3/32 × (1 + 1/16 + 1/256 + …).
    fn tenth(self) -> Wide {
        if self.exponent() < -63 {
            return self.multiply(TENTH).unwrap_or(ZERO);
        }
        let first = self.halved(2).plus(self.halved(1));
        (1..16)
            .fold(first, |sum, term| sum.plus(first.halved(4 * term)))
            .halved(3)
    }

    fn shifted_to_whole(mut self) -> (Wide, i32) {
        let mut scale = 0;
        while self.exponent() < 17 {
            (self, scale) = (self.times(10_000_000_000), scale - 10);
        }
        while self.0 < SIXTEEN_DIGITS.0 {
            (self, scale) = (self.times(10), scale - 1);
        }
        while self.0 >= SEVENTEEN_DIGITS.0 {
            (self, scale) = (self.tenth(), scale + 1);
        }
        (self, scale)
    }

    fn nearest_whole(self) -> u64 {
        self.plus(HALF).to_int(Rounding::Truncate) as u64
    }
}

impl Real for Wide {
    const ENCODING: Encoding = Encoding::Microsoft56;
    const EXACT_INTEGERS: i64 = 1 << 53;

    fn from_bits(bits: u64) -> Wide {
        Wide(bits)
    }

    fn to_bits(self) -> u64 {
        self.0
    }

    fn from_f64(value: f64) -> Fallible<Wide> {
        let bits = value.to_bits();
        Wide::rounded(
            value < 0.0,
            1 << 63 | bits << 11,
            (bits >> 52 & 0x7FF) as i32 - 1022,
        )
    }

    /// Cuts the last three bits off, so that rounding the result to a single rounds only once.
    fn to_f64(self) -> f64 {
        if self == ZERO {
            return 0.0;
        }
        let exponent = (self.exponent() + 1022) as u64;
        f64::from_bits((self.0 & SIGN) << 8 | exponent << 52 | (self.0 & (SIGN - 1)) >> 3)
    }

    fn parse(numeral: &Numeral) -> Fallible<Wide> {
        decimal::read(numeral)
    }

    fn digits(self, count: usize) -> Digits {
        decimal::digits(self, count)
    }

    fn add(self, other: Wide) -> Fallible<Wide> {
        let is_larger = self.0 & !SIGN >= other.0 & !SIGN;
        let (large, small) = if is_larger {
            (self, other)
        } else {
            (other, self)
        };
        let shift = large.exponent() - small.exponent();
        if small == ZERO || shift > 56 {
            return Ok(large);
        }
        let (aligned, negative) = (small.mantissa() >> shift, large.is_negative());
        if negative != small.is_negative() {
            // The original subtracted only the mantissas, and kept the guard byte as it was.
            let difference = (large.mantissa() - (aligned & !0xFF)) | (aligned & 0xFF);
            return Wide::rounded(negative, difference, large.exponent());
        }
        match large.mantissa().overflowing_add(aligned) {
            (sum, false) => Wide::rounded(negative, sum, large.exponent()),
            (sum, true) => Wide::rounded(negative, 1 << 63 | sum >> 1, large.exponent() + 1),
        }
    }

    fn subtract(self, other: Wide) -> Fallible<Wide> {
        self.add(other.negate())
    }

    fn multiply(self, other: Wide) -> Fallible<Wide> {
        if self == ZERO || other == ZERO {
            return Ok(ZERO);
        }
        let product = (u128::from(self.mantissa()) * u128::from(other.mantissa())) >> 64;
        let negative = self.is_negative() != other.is_negative();
        Wide::rounded(negative, product as u64, self.exponent() + other.exponent())
    }

    fn divide(self, other: Wide) -> Fallible<Wide> {
        if other == ZERO {
            return Err(fault::DIVISION_BY_ZERO.going_on_with(!SIGN | self.0));
        }
        if self == ZERO {
            return Ok(ZERO);
        }
        let quotient = (u128::from(self.mantissa()) << 63) / u128::from(other.mantissa());
        let negative = self.is_negative() != other.is_negative();
        Wide::rounded(
            negative,
            quotient as u64,
            self.exponent() - other.exponent() + 1,
        )
    }

    fn negate(self) -> Wide {
        Wide::unpacked(self.0 ^ SIGN)
    }

    fn compare(self, other: Wide) -> Fallible<Ordering> {
        Ok(self.rank().cmp(&other.rank()))
    }

    fn from_int(value: i64) -> Wide {
        Wide::rounded(value < 0, value.unsigned_abs(), 64).unwrap_or(ZERO)
    }

    fn to_int(self, rounding: Rounding) -> i64 {
        // The value in units of 2^-63; anything smaller than one of those counts as one.
        let size = match self.exponent() {
            _ if self == ZERO => 0,
            64.. => {
                return if self.is_negative() {
                    i64::MIN
                } else {
                    i64::MAX
                };
            }
            ..0 => 1,
            exponent => i128::from(self.mantissa() >> 1) << exponent,
        };
        let signed = |size: i128| if self.is_negative() { -size } else { size };
        (match rounding {
            Rounding::Floor => signed(size) >> 63,
            Rounding::Truncate => signed(size >> 63),
            Rounding::HalfUp => (signed(size) + (1 << 62)) >> 63,
            Rounding::HalfAway => signed((size + (1 << 62)) >> 63),
        }) as i64
    }

    fn abs(self) -> Wide {
        Wide(self.0 & !SIGN)
    }

    fn floor(self) -> Wide {
        match self.exponent() {
            56.. => self,
            _ => Wide::from_int(self.to_int(Rounding::Floor)),
        }
    }

    fn truncate(self) -> Wide {
        if self.is_negative() {
            self.abs().floor().negate()
        } else {
            self.floor()
        }
    }
}
