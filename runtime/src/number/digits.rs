//! A number as decimal digits, ready for a dialect to lay out.

/// All that fit.
pub const POWERS_OF_TEN: [u64; 20] = {
    let (mut powers, mut index) = ([1; 20], 1);
    while index < powers.len() {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// The value is `.d₁d₂… × 10^exponent`. The first digit is not 0, and zero has no digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digits {
    pub negative: bool,
    pub exponent: i32,
    count: u8,
    ascii: [u8; Digits::MAX],
}

impl Digits {
    pub const MAX: usize = 20;

    /// The digits of `coefficient × 10^scale`.
    pub fn new(negative: bool, mut coefficient: u64, scale: i32) -> Digits {
        let mut digits = Digits {
            negative,
            ..Digits::default()
        };
        let Some(top) = coefficient.checked_ilog10() else {
            return digits;
        };
        digits.exponent = scale + top as i32 + 1;
        digits.count = top as u8 + 1;
        while coefficient.is_multiple_of(10) {
            coefficient /= 10;
            digits.count -= 1;
        }
        // Two at a time, which halves the chain of divisions.
        let (odd, pairs) =
            digits.ascii[..usize::from(digits.count).min(Digits::MAX)].as_rchunks_mut();
        for pair in pairs.iter_mut().rev() {
            let last = (coefficient % 100) as u8;
            (*pair, coefficient) = ([b'0' + last / 10, b'0' + last % 10], coefficient / 100);
        }
        if let [first] = odd {
            *first = b'0' + coefficient as u8;
        }
        digits
    }

    /// The digits in ASCII, without trailing zeros.
    pub fn significant(&self) -> &[u8] {
        &self.ascii[..usize::from(self.count).min(Digits::MAX)]
    }

    pub fn is_zero(&self) -> bool {
        self.count == 0
    }

    /// The ASCII digit `index` places after the first: `0` before it and past the last.
    pub fn digit(&self, index: i32) -> u8 {
        self.significant()
            .get(index as usize)
            .copied()
            .unwrap_or(b'0')
    }

    /// How many digits follow the point in fixed form.
    pub fn places(&self) -> usize {
        (i32::from(self.count) - self.exponent).max(0) as usize
    }

    /// The first `count` digits. The sign stays, even if they are none.
    pub fn cut(self, count: usize) -> Digits {
        self.keep(count.min(Digits::MAX) as i32, false)
    }

    /// Rounded to `count` digits, half away from zero.
    pub fn rounded(self, count: usize) -> Digits {
        self.keep(count.min(Digits::MAX) as i32, true)
    }

    pub fn cut_to_places(self, places: usize) -> Digits {
        self.keep(self.exponent + places.min(1 << 20) as i32, false)
    }

    pub fn rounded_to_places(self, places: usize) -> Digits {
        self.keep(self.exponent + places.min(1 << 20) as i32, true)
    }

    fn keep(self, count: i32, round: bool) -> Digits {
        if count >= i32::from(self.count) {
            return self;
        }
        let kept = self.significant().iter().take(count.max(0) as usize);
        let coefficient = kept.fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0'));
        let carry = u64::from(round && self.digit(count) >= b'5');
        Digits::new(self.negative, coefficient + carry, self.exponent - count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_carries_and_cutting_does_not() {
        let value = Digits::new(true, 99_951, -3);
        assert_eq!(value.rounded(3), Digits::new(true, 100, 0));
        assert_eq!(value.cut(3), Digits::new(true, 999, -1));
        assert_eq!(value.rounded_to_places(2), Digits::new(true, 9995, -2));
        assert_eq!(
            Digits::new(false, 5, -3).rounded_to_places(2),
            Digits::new(false, 1, -2)
        );
        assert!(Digits::new(false, 9, -4).rounded_to_places(2).is_zero());
        assert!(Digits::new(false, 9, -3).cut_to_places(2).is_zero());
    }
}
