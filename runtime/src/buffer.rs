//! Building text: short pieces on the stack, and longer ones on the heap without risk of an abort.

use alloc::vec::Vec;

use crate::fault::{self, Fallible};
use crate::number::Digits;

/// No string or line is longer, so that endless growth soon ends.
pub const LONGEST_STRING: usize = 16 << 20;

/// A number's text or a message. What does not fit is dropped.
#[derive(Clone)]
pub struct Buffer {
    length: usize,
    bytes: [u8; Buffer::CAPACITY],
}

impl Buffer {
    pub const CAPACITY: usize = 256;

    #[inline]
    pub const fn new() -> Buffer {
        Buffer {
            length: 0,
            bytes: [0; Buffer::CAPACITY],
        }
    }

    #[inline]
    pub fn push(&mut self, byte: u8) {
        if let Some(place) = self.bytes.get_mut(self.length) {
            *place = byte;
            self.length += 1;
        }
    }

    #[inline(never)]
    pub fn extend(&mut self, bytes: &[u8]) {
        let room = self.bytes.get_mut(self.length..).unwrap_or_default();
        let count = bytes.len().min(room.len());
        room[..count].copy_from_slice(&bytes[..count]);
        self.length += count;
    }

    /// Adds bytes while they are `wanted` and the length is below `most`. Gives how many.
    #[inline(always)]
    pub fn extend_while(
        &mut self,
        bytes: &[u8],
        most: usize,
        wanted: impl Fn(u8) -> bool,
    ) -> usize {
        let room = self.bytes.get_mut(self.length..most.min(Buffer::CAPACITY));
        let mut count = 0;
        for (place, &byte) in room.unwrap_or_default().iter_mut().zip(bytes) {
            if !wanted(byte) {
                break;
            }
            (*place, count) = (byte, count + 1);
        }
        self.length += count;
        count
    }

    #[inline(never)]
    pub fn repeat(&mut self, byte: u8, count: usize) {
        (0..count.min(Buffer::CAPACITY)).for_each(|_| self.push(byte));
    }

    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    pub fn int(&mut self, value: i64) {
        self.int_padded(value, 0, b' ');
    }

    /// Right-aligned in `width` columns.
    #[inline(never)]
    pub fn int_padded(&mut self, value: i64, width: usize, fill: u8) {
        let mut rest = value.unsigned_abs();
        let count = rest.max(1).ilog10() as usize + 1;
        self.repeat(fill, width.saturating_sub(count + usize::from(value < 0)));
        if value < 0 {
            self.push(b'-');
        }
        let start = self.length;
        self.repeat(b'0', count);
        for place in (start..start + count).rev() {
            if let Some(digit) = self.bytes.get_mut(place) {
                *digit += (rest % 10) as u8;
            }
            rest /= 10;
        }
    }

    /// The magnitude in fixed form, cut or filled to `places` decimals. With none there is no
    /// point, and no 0 ever stands before one: `12.50`, `.05`, `300`, `0`.
    pub fn fixed(&mut self, digits: &Digits, places: usize) {
        self.digits(digits, 0..digits.exponent);
        if places > 0 {
            self.push(b'.');
            let places = places.min(Buffer::CAPACITY) as i32;
            self.digits(digits, digits.exponent..digits.exponent + places);
        } else if digits.exponent <= 0 {
            self.push(b'0');
        }
    }

    #[inline]
    fn digits(&mut self, digits: &Digits, indices: core::ops::Range<i32>) {
        let mut length = self.length;
        for (place, index) in self.bytes.iter_mut().skip(length).zip(indices) {
            (*place, length) = (digits.digit(index), length + 1);
        }
        self.length = length;
    }

    /// The letters that [`fault::letters`] packed.
    pub fn letters(&mut self, code: u32) {
        code.to_le_bytes()
            .into_iter()
            .filter(|&letter| letter > 0)
            .for_each(|letter| self.push(letter));
    }
}

impl Default for Buffer {
    fn default() -> Buffer {
        Buffer::new()
    }
}

impl core::ops::Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[..self.length.min(Buffer::CAPACITY)]
    }
}

impl core::ops::DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[..self.length.min(Buffer::CAPACITY)]
    }
}

/// `Vec::push`, with a fault instead of an abort.
pub fn push<T>(list: &mut Vec<T>, item: T) -> Fallible<()> {
    list.try_reserve(1).map_err(|_| fault::OUT_OF_MEMORY)?;
    list.push(item);
    Ok(())
}

/// `Vec::extend_from_slice`, with a fault instead of an abort.
pub fn append(text: &mut Vec<u8>, bytes: &[u8]) -> Fallible<()> {
    if text.len() + bytes.len() > LONGEST_STRING || text.try_reserve(bytes.len()).is_err() {
        return Err(fault::OUT_OF_MEMORY);
    }
    text.extend_from_slice(bytes);
    Ok(())
}

/// `to_vec`, with a fault instead of an abort.
pub fn copy(bytes: &[u8]) -> Fallible<Vec<u8>> {
    let mut copy = Vec::new();
    append(&mut copy, bytes)?;
    Ok(copy)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_laid_out() {
        let mut text = Buffer::new();
        text.int_padded(-30, 5, b' ');
        text.int(i64::MIN);
        for (coefficient, scale, places) in
            [(125, -1, 2), (5, -2, 2), (3, 2, 0), (0, 0, 0), (0, 0, 1)]
        {
            text.push(b' ');
            text.fixed(&Digits::new(false, coefficient, scale), places);
        }
        assert_eq!(&*text, b"  -30-9223372036854775808 12.50 .05 300 0 .0");
    }
}
