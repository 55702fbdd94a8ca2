//! Numbers in typed text, files and DATA.

use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::number::{Number, Numbers, Numeral};

/// A number written with a larger exponent, of either sign, is no number.
pub const LARGEST_EXPONENT: i32 = 126;

pub struct Scanned {
    pub value: Fallible<Number>,
    /// Nothing but blanks follows the number.
    pub is_whole_text: bool,
}

/// The number at the start of `text`. Blanks count for nothing, even within it.
pub fn scan(text: &[u8], numbers: &'static Numbers) -> Option<Scanned> {
    let convert = |text: &[u8]| {
        let (numeral, rest) = Numeral::scan(text, b"E")?;
        (numeral.exponent.unwrap_or(0).abs() <= LARGEST_EXPONENT).then(|| Scanned {
            value: numbers.numeral(&numeral),
            is_whole_text: rest.is_empty(),
        })
    };
    let text = text.trim_ascii();
    if !text.contains(&b' ') {
        return convert(text);
    }
    let mut packed = Buffer::new();
    for &byte in text.iter().filter(|&&byte| byte != b' ') {
        packed.push(byte);
    }
    convert(&packed)
}
