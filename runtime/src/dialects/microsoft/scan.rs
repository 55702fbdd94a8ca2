//! Numbers in text, as VAL, INPUT and READ take them.

use crate::buffer::Buffer;
use crate::fault::{Cause, Fallible, Fault};
use crate::number::{Number, Numbers, Numeral};

pub struct Scanned {
    pub value: Fallible<Number>,
    /// Nothing but the number was there. An empty text is the number 0.
    pub is_whole_text: bool,
}

/// Reads the number that `text` starts with. Blanks mean nothing, even between digits.
/// `is_extended` adds BASIC-80's forms: `&H1F`, `&O17`, `1D3` and a type suffix.
pub fn number(numbers: &'static Numbers, text: &[u8], is_extended: bool) -> Scanned {
    match small_whole(text) {
        Some(whole) => Scanned {
            value: Ok(numbers.int(whole)),
            is_whole_text: true,
        },
        None => any_number(numbers, text, is_extended),
    }
}

/// Most data are a few plain digits, which every format holds exactly.
#[inline(always)]
fn small_whole(text: &[u8]) -> Option<i64> {
    let append = |sum: i64, byte: &u8| {
        byte.is_ascii_digit()
            .then(|| sum * 10 + i64::from(byte - b'0'))
    };
    if text.len() > 6 {
        None
    } else {
        text.iter().try_fold(0, append)
    }
}

#[inline(never)]
fn any_number(numbers: &'static Numbers, text: &[u8], is_extended: bool) -> Scanned {
    let mut folded = Buffer::new();
    for byte in text
        .iter()
        .filter(|byte| !matches!(byte, b' ' | b'\t' | b'\n'))
    {
        folded.push(byte.to_ascii_uppercase());
    }
    if is_extended && let Some((value, rest)) = based(&folded) {
        let too_large = Fault::new(Cause::Overflow, "a number with & has at most 16 bits");
        return Scanned {
            value: value
                .map(|value| numbers.int(value.into()))
                .ok_or(too_large),
            is_whole_text: rest.is_empty(),
        };
    }
    let marks: &[u8] = if is_extended { b"ED" } else { b"E" };
    let (numeral, rest) = Numeral::scan(&folded, marks).unwrap_or_else(|| {
        let unsigned = without_sign(&folded);
        (
            Numeral::default(),
            unsigned.strip_prefix(b".").unwrap_or(unsigned),
        )
    });
    let is_whole_text = match rest {
        [] => true,
        _ if numeral.exponent.is_some() => false,
        [b'%' | b'!' | b'#'] => is_extended,
        [mark, exponent @ ..] => {
            marks.contains(mark) && without_sign(exponent).iter().all(u8::is_ascii_digit)
        }
    };
    Scanned {
        value: numbers.numeral(&numeral),
        is_whole_text,
    }
}

fn without_sign(text: &[u8]) -> &[u8] {
    match text {
        [b'+' | b'-', rest @ ..] => rest,
        _ => text,
    }
}

/// Reads an upper-case number that starts with `&`: its value if it has 16 bits, and what follows.
pub fn based(text: &[u8]) -> Option<(Option<i16>, &[u8])> {
    let (radix, digits) = match text {
        [b'&', b'H', digits @ ..] => (16, digits),
        [b'&', b'O', digits @ ..] | [b'&', digits @ ..] => (8, digits),
        _ => return None,
    };
    let values = digits
        .iter()
        .map_while(|&digit| char::from(digit).to_digit(radix));
    let value = values.clone().try_fold(0_u16, |sum, digit| {
        sum.checked_mul(radix as u16).map(|sum| sum + digit as u16)
    });
    Some((value.map(u16::cast_signed), &digits[values.count()..]))
}
