//! Copies of arrays in a form that a debugger can print, which programs built with `-g` keep up.
//!
//! A mirror has a word for each element, and its first subscript varies fastest. A decimal number
//! becomes an IEEE decimal64, any other a double, and a string a pointer to a C string. A mirror for
//! which there is no room stays empty, and the program runs as it would have.

use alloc::collections::BTreeMap;

use crate::abi::{Array, Global, Text, apply};
use crate::number::Encoding;
use crate::number::decimal::EXPONENT_BITS;

const WORD: usize = size_of::<u64>();
/// Where a decimal64 keeps its exponent, and what that is for 10^0.
pub const DECIMAL64_SHIFT: u64 = 53;
pub const DECIMAL64_BIAS: u64 = 398;
pub const DECIMAL64_EXPONENT: u64 = 0x3FF;

/// By the array's address and the element's offset.
static C_STRINGS: Global<BTreeMap<(usize, usize), Text>> = Global::new(BTreeMap::new());

fn decimal64(bits: u64) -> u64 {
    let exponent = bits.wrapping_add(DECIMAL64_BIAS) & DECIMAL64_EXPONENT;
    let coefficient = (bits as i64 >> EXPONENT_BITS).unsigned_abs();
    bits & 1 << 63 | exponent << DECIMAL64_SHIFT | coefficient
}

fn c_string(array: &Array, offset: usize, text: &[u8]) -> u64 {
    if text.is_empty() {
        return c"".as_ptr().addr() as u64;
    }
    C_STRINGS.with(|strings| {
        let key = (core::ptr::from_ref(array).addr(), offset);
        let copy = strings.entry(key).or_default();
        let copied = copy.set(text).and_then(|()| copy.push(0));
        copied.map_or(0, |()| copy.as_ptr().addr() as u64)
    })
}

fn word(array: &Array, offset: usize) -> Option<u64> {
    if array.holds_text() {
        return Some(c_string(array, offset, array.texts().get(offset)?));
    }
    let bits = *array.words().get(offset)?;
    Some(match array.numbers() {
        Some(numbers) if matches!(numbers.encoding, Encoding::Decimal { .. }) => decimal64(bits),
        Some(numbers) => (numbers.to_f64)(bits).to_bits(),
        None => bits,
    })
}

/// The offset that an element would have if the array were stored by columns.
fn by_columns(extents: &[usize], mut offset: usize) -> Option<usize> {
    let mut transposed = 0;
    for &extent in extents.iter().rev() {
        transposed = transposed * extent + offset.checked_rem(extent)?;
        offset /= extent;
    }
    Some(transposed)
}

#[apply(entry)]
pub fn mirror_element(mirror: &mut Text, array: &Array, offset: i64) {
    let offset = offset as usize;
    let place = match array.by_columns() {
        true => Some(offset),
        false => by_columns(array.extents(), offset),
    };
    let (words, _) = mirror.bytes_mut().as_chunks_mut::<WORD>();
    if let Some((slot, word)) = place
        .and_then(|it| words.get_mut(it))
        .zip(word(array, offset))
    {
        *slot = word.to_ne_bytes();
    }
}

/// With `only_if_new`, a mirror that has the right size is taken to be right.
#[apply(entry)]
pub fn mirror_array(mirror: &mut Text, array: &Array, only_if_new: bool) {
    let size = array.count().saturating_mul(WORD);
    if only_if_new && mirror.len() == size {
        return;
    }
    if mirror.resize(size, 0).is_err() {
        *mirror = Text::new();
        return;
    }
    for offset in 0..array.count() {
        mirror_element(mirror, array, offset as i64);
    }
}
