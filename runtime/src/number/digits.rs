//! A number as decimal digits, ready for a dialect to lay out.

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
        for place in digits.ascii.iter_mut().take(top as usize + 1).rev() {
            *place = b'0' + (coefficient % 10) as u8;
            coefficient /= 10;
        }
        let last = digits.ascii.iter().rposition(|&digit| digit > b'0');
        digits.count = last.map_or(0, |last| last as u8 + 1);
        digits
    }

    /// The digits in ASCII, without trailing zeros.
    pub fn significant(&self) -> &[u8] {
        &self.ascii[..usize::from(self.count).min(Digits::MAX)]
    }
}
