//! Exact conversion between `f64` and decimal digits.

use super::{Digits, Numeral};

/// The `f64` nearest to `numeral`, or an infinity.
pub fn nearest(numeral: &Numeral) -> f64 {
    let digits: alloc::string::String = numeral.digits().map(|d| char::from(b'0' + d)).collect();
    let sign = if numeral.negative { "-" } else { "" };
    let text = alloc::format!("{sign}{digits}e{}", numeral.scale());
    text.parse().unwrap_or(0.0)
}

/// The first `count` digits of `value`, rounded half away from zero.
pub fn rounded_digits(value: f64, count: usize) -> Digits {
    let text = alloc::format!("{:.*e}", count.clamp(1, 19) - 1, value.abs());
    let Some((numeral, _)) = Numeral::scan(text.as_bytes(), b"e") else {
        return Digits::default();
    };
    let coefficient = numeral.digits().fold(0, |sum, d| sum * 10 + u64::from(d));
    Digits::new(value < 0.0, coefficient, numeral.scale())
}
