//! Stored constants as text that reads back to the same bits.

use tenprint_runtime::number::microsoft::{Basic80, Wide};
use tenprint_runtime::number::{Numeral, Real};

pub fn single(packed: u32) -> String {
    let value = Basic80::unpacked(packed);
    // With eight digits a constant would be a double, but for its suffix.
    shortest(
        value,
        Wide::unpacked(u64::from(packed) << 32),
        9,
        |digits| match digits {
            ..8 => "",
            _ => "!",
        },
    )
}

pub fn double(packed: u64) -> String {
    let value = Wide::unpacked(packed);
    shortest(value, value, 17, |_| "#")
}

/// Reading rounds at every decimal place, so the text is found by trial, and may end in zeros.
/// `wide` is the same value, whose digits guide the search.
fn shortest<R: Real>(value: R, wide: Wide, most: u32, suffix: fn(u32) -> &'static str) -> String {
    let guide = wide.digits(16);
    let sign = if guide.negative { "-" } else { "" };
    let candidates = (1..=most).flat_map(|count| {
        let first_digits = (0..count as i32).map(|index| u64::from(guide.digit(index) - b'0'));
        let cut = first_digits.fold(0, |sum, digit| sum * 10 + digit);
        let reach = if count == most { 30 } else { 1 };
        (cut.saturating_sub(reach)..=cut + reach).map(move |digits| {
            // A carry out of the first digit leaves a power of ten.
            let (digits, scale) = if digits == 10_u64.pow(count) {
                (1, guide.exponent)
            } else {
                (digits, guide.exponent - count as i32)
            };
            let text = spelled(digits, scale);
            format!(
                "{sign}{text}{}",
                suffix(digits.checked_ilog10().unwrap_or(0) + 1)
            )
        })
    });
    let distance = |text: &String| {
        let read = Numeral::scan(text.as_bytes(), b"E").and_then(|it| R::parse(&it.0).ok());
        read.map_or(u64::MAX, |read| read.to_bits().abs_diff(value.to_bits()))
    };
    candidates.min_by_key(distance).unwrap_or_default()
}

/// `digits` × 10^`scale`.
fn spelled(digits: u64, scale: i32) -> String {
    let text = digits.to_string();
    match text.len() as i32 + scale {
        _ if digits == 0 => text,
        ..=7 if scale >= 0 => text + &"0".repeat(scale as usize),
        _ if scale == 0 => text,
        point @ 1.. if scale < 0 => {
            format!("{}.{}", &text[..point as usize], &text[point as usize..])
        }
        point @ -6..=0 => format!(".{}{text}", "0".repeat(-point as usize)),
        _ => format!("{text}E{scale:+}"),
    }
}
