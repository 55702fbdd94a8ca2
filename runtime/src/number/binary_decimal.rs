//! Exact conversion between `f64` and decimal digits, without large tables.
//!
//! Everyday values take a short path in machine integers. The rest are scaled as big numbers.

use super::{Digits, Numeral, POWERS_OF_TEN};

/// No tie between two doubles has more digits than this.
const DECISIVE_DIGITS: usize = 770;
const FRACTION_BITS: u32 = 52;

/// A natural number, low limbs first, with room for the decisive digits at any scale.
struct Big {
    limbs: [u32; 96],
    length: usize,
    /// Something was lost below the last place.
    inexact: bool,
}

impl Big {
    fn new(value: u64) -> Big {
        let mut limbs = [0; 96];
        (limbs[0], limbs[1]) = (value as u32, (value >> 32) as u32);
        let length = (64 - value.leading_zeros() as usize).div_ceil(32);
        Big {
            limbs,
            length,
            inexact: false,
        }
    }

    #[inline(never)]
    fn multiply_add(&mut self, factor: u32, addend: u32) {
        let mut carry = u64::from(addend);
        for limb in self.limbs.iter_mut().take(self.length) {
            carry += u64::from(*limb) * u64::from(factor);
            (*limb, carry) = (carry as u32, carry >> 32);
        }
        if carry > 0
            && let Some(limb) = self.limbs.get_mut(self.length)
        {
            (*limb, self.length) = (carry as u32, self.length + 1);
        }
    }

    fn divide(&mut self, divisor: u32) {
        let (divisor, mut rest) = (u64::from(divisor.max(1)), 0);
        for limb in self.limbs.iter_mut().take(self.length).rev() {
            rest = rest << 32 | u64::from(*limb);
            (*limb, rest) = ((rest / divisor) as u32, rest % divisor);
        }
        self.inexact |= rest > 0;
        self.length -= usize::from(self.length > 0 && self.top() == 0);
    }

    fn top(&self) -> u32 {
        self.limbs
            .get(self.length.wrapping_sub(1))
            .copied()
            .unwrap_or(0)
    }

    /// The whole part of `self × 5^fives × 2^twos`, which must be below 2⁹⁶.
    #[inline(never)]
    fn scale(&mut self, fives: i32, twos: i32) -> u128 {
        // Products come first, so that the quotients lose nothing but the final fraction.
        for (base, mut power, divide) in [
            (5, fives, false),
            (2, twos, false),
            (5, -fives, true),
            (2, -twos, true),
        ] {
            while power > 0 {
                let mut factor = 1u32;
                while power > 0
                    && let Some(larger) = factor.checked_mul(base)
                {
                    (factor, power) = (larger, power - 1);
                }
                if divide {
                    self.divide(factor)
                } else {
                    self.multiply_add(factor, 0)
                }
            }
        }
        self.limbs[..3]
            .iter()
            .rev()
            .fold(0, |sum, &limb| sum << 32 | u128::from(limb))
    }
}

/// The `f64` nearest to `numeral`, or an infinity.
pub fn nearest(numeral: &Numeral) -> f64 {
    let (mut big, mut count, mut scale) = (Big::new(0), 0, numeral.scale());
    for digit in numeral.digits().skip_while(|&digit| digit == 0) {
        if count < DECISIVE_DIGITS {
            big.multiply_add(10, digit.into());
            count += 1;
        } else {
            big.inexact |= digit > 0;
            scale = scale.saturating_add(1);
        }
    }
    let magnitude = match scale.saturating_add(count as i32) {
        _ if count == 0 => 0.0,
        ..-324 => 0.0,
        310.. => f64::INFINITY,
        // Both operands are exact, so the one rounding is the right one.
        _ if count <= 15 && scale.abs() <= 22 => {
            let whole = (u64::from(big.limbs[1]) << 32 | u64::from(big.limbs[0])) as f64;
            let power = (5u64.pow(scale.unsigned_abs()) as f64) * f64::from(1u32 << scale.abs());
            if scale < 0 {
                whole / power
            } else {
                whole * power
            }
        }
        _ => round_big(&mut big, scale),
    };
    if numeral.negative {
        -magnitude
    } else {
        magnitude
    }
}

fn round_big(big: &mut Big, scale: i32) -> f64 {
    let bits = big.length as i32 * 32 - big.top().leading_zeros() as i32;
    // 217706 / 2¹⁶ is log₂ 10. The shift leaves 59 to 62 bits.
    let shift = 60 - bits - ((scale * 217_706) >> 16);
    let whole = big.scale(scale, scale + shift) as u64 | u64::from(big.inexact);
    let top = 63 - whole.leading_zeros() as i32;
    let exponent = (top - shift).max(-1022);
    let dropped = (exponent + shift) as u32 - FRACTION_BITS;
    if dropped > 63 {
        return 0.0;
    }
    let mantissa = (whole + (1 << (dropped - 1)) - 1 + (whole >> dropped & 1)) >> dropped;
    let bits = (((exponent + 1022) as u64) << FRACTION_BITS) + mantissa;
    f64::from_bits(bits.min(f64::INFINITY.to_bits()))
}

/// The first `count` digits of `value`, at most 19, rounded half away from zero.
pub fn rounded_digits(value: f64, count: usize) -> Digits {
    digits(value, count, true)
}

/// The first `count` digits of `value`, at most 19.
pub fn cut_digits(value: f64, count: usize) -> Digits {
    digits(value, count, false)
}

#[inline(never)]
fn digits(value: f64, count: usize, round: bool) -> Digits {
    let (negative, count) = (value < 0.0, count.clamp(1, 19) as u32);
    let (whole, limit) = (value.abs() as i64, POWERS_OF_TEN[count as usize]);
    if whole as f64 == value.abs() && (whole as u64) < limit.min(1 << 53) {
        return Digits::new(negative, whole as u64, 0);
    }
    let bits = value.abs().to_bits();
    let (mantissa, twos) = match (bits >> FRACTION_BITS) as i32 {
        0 => (bits, -1074),
        biased => (
            bits & ((1 << FRACTION_BITS) - 1) | 1 << FRACTION_BITS,
            biased - 1075,
        ),
    };
    // 78913 / 2¹⁸ is log₁₀ 2. The estimate of the leading digit's place may be one too low.
    let leading = ((63 - mantissa.leading_zeros() as i32 + twos) * 78_913) >> 18;
    let mut tens = count as i32 - 1 - leading;
    loop {
        let shift = twos + tens + 1;
        let doubled = if (0..=27).contains(&tens) && (-127..=0).contains(&shift) {
            (u128::from(mantissa) * u128::from(5u64.pow(tens as u32))) >> -shift
        } else {
            Big::new(mantissa).scale(tens, shift)
        };
        if doubled / 2 < limit.into() {
            return Digits::new(negative, ((doubled + u128::from(round)) / 2) as u64, -tens);
        }
        tens -= 1;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn read(text: &str) -> f64 {
        nearest(&Numeral::scan(text.as_bytes(), b"e").unwrap().0)
    }

    fn finite() -> impl Strategy<Value = f64> {
        prop_oneof![
            (1..f64::INFINITY.to_bits()).prop_map(f64::from_bits),
            (1..1u64 << 53).prop_map(f64::from_bits),
            (1..10_000_000_000u64, 0..12)
                .prop_map(|(whole, places)| whole as f64 / 10f64.powi(places)),
        ]
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(4000))]

        #[test]
        fn digits_are_those_of_the_exact_expansion(value in finite(), count in 1..=19usize) {
            let exact = format!("{value:.800e}").replace('.', "");
            let (expansion, exponent) = exact.split_once('e').unwrap();
            let cut: u64 = expansion[..count].parse().unwrap();
            let scale = exponent.parse::<i32>().unwrap() + 1 - count as i32;
            let carry = u64::from(expansion.as_bytes()[count] >= b'5');
            prop_assert_eq!(cut_digits(value, count), Digits::new(false, cut, scale));
            prop_assert_eq!(rounded_digits(-value, count), Digits::new(true, cut + carry, scale));
        }

        #[test]
        fn reading_agrees_with_the_standard_library(
            text in "-?[0-9]{1,12}\\.[0-9]{0,14}e-?(3[0-3][0-9]|[12]?[0-9]{1,2})",
        ) {
            prop_assert_eq!(read(&text).to_bits(), text.parse::<f64>().unwrap().to_bits());
        }

        #[test]
        fn every_digit_of_a_double_reads_back(value in finite()) {
            prop_assert_eq!(read(&format!("{value:.800e}")), value);
        }
    }

    #[test]
    fn ties_go_to_even_unless_a_far_digit_breaks_them() {
        assert_eq!(read("9007199254740993"), 9007199254740992.0);
        assert_eq!(
            read(&format!("9007199254740993.{}1", "0".repeat(900))),
            9007199254740994.0
        );
        assert_eq!(read("2.4703282292062327e-324"), 0.0);
        assert_eq!(read("2.4703282292062328e-324"), 5e-324);
        assert_eq!(read("1.797693134862315808e308"), f64::INFINITY);
    }
}
