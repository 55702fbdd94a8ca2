//! Strings as generated code sees them.

use alloc::alloc::{Layout, alloc, dealloc, realloc};
use core::ptr;

use crate::buffer::LONGEST_STRING;
use crate::fault::{self, Fallible};

/// A string value: bytes that something else owns.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Slice {
    pub start: *const u8,
    pub length: usize,
}

impl Slice {
    pub const fn new(bytes: &[u8]) -> Slice {
        Slice {
            start: bytes.as_ptr(),
            length: bytes.len(),
        }
    }

    /// # Safety
    /// The bytes must stay valid and unchanged for `'a`. `start` may be null when there are none.
    pub unsafe fn bytes<'a>(self) -> &'a [u8] {
        if self.length == 0 {
            return &[];
        }
        // SAFETY: the caller vouches for the bytes.
        unsafe { core::slice::from_raw_parts(self.start, self.length) }
    }
}

/// A string variable, which owns a buffer and reuses it. All zero bits is the empty string, and it
/// begins like a [`Slice`].
///
/// With a length but no capacity it views part of a [`Record`](super::Record), until it is assigned.
#[repr(C)]
pub struct Text {
    pub(super) start: *mut u8,
    pub(super) length: usize,
    pub(super) capacity: usize,
}

// SAFETY: a `Text` owns its buffer, or views memory that is never freed.
unsafe impl Send for Text {}

const SMALLEST_BUFFER: usize = 24;

fn layout(capacity: usize) -> Layout {
    // SAFETY: no capacity comes near `isize::MAX`.
    unsafe { Layout::from_size_align_unchecked(capacity, 1) }
}

impl Text {
    pub const fn new() -> Text {
        Text {
            start: ptr::null_mut(),
            length: 0,
            capacity: 0,
        }
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: `length` bytes at `start` are initialised.
        unsafe {
            Slice {
                start: self.start,
                length: self.length,
            }
            .bytes()
        }
    }

    /// For changes in place, which a view passes on to its record.
    #[inline]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        if self.length == 0 {
            return &mut [];
        }
        // SAFETY: as in `bytes`; and no other argument of an entry overlaps its `&mut Text`.
        unsafe { core::slice::from_raw_parts_mut(self.start, self.length) }
    }

    #[inline]
    pub fn set(&mut self, bytes: &[u8]) -> Fallible<()> {
        // SAFETY: a slice is valid bytes.
        unsafe { self.assign(Slice::new(bytes)) }
    }

    #[inline]
    pub fn extend(&mut self, bytes: &[u8]) -> Fallible<()> {
        self.reserve(self.length.saturating_add(bytes.len()))?;
        // SAFETY: there is room.
        unsafe { self.append(Slice::new(bytes)) };
        Ok(())
    }

    #[inline]
    pub fn push(&mut self, byte: u8) -> Fallible<()> {
        self.extend(&[byte])
    }

    /// Cuts the string to `length`, or fills it to there with `fill`.
    pub fn resize(&mut self, length: usize, fill: u8) -> Fallible<()> {
        if length > self.length {
            self.reserve(length)?;
            // SAFETY: there is room.
            unsafe {
                self.start
                    .add(self.length)
                    .write_bytes(fill, length - self.length)
            };
        }
        self.length = length;
        Ok(())
    }

    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    #[inline]
    fn reserve(&mut self, total: usize) -> Fallible<()> {
        if total > self.capacity {
            self.grow(total)
        } else {
            Ok(())
        }
    }

    /// Makes room for `total` bytes, and keeps those that there are.
    #[cold]
    fn grow(&mut self, total: usize) -> Fallible<()> {
        if total > LONGEST_STRING {
            return Err(fault::OUT_OF_MEMORY);
        }
        let capacity = total
            .max(self.length)
            .max(self.capacity * 2)
            .clamp(SMALLEST_BUFFER, LONGEST_STRING);
        // SAFETY: an owned buffer has the layout of its capacity, and the new one holds `length` bytes.
        unsafe {
            let start = match self.capacity {
                0 => alloc(layout(capacity)),
                old => realloc(self.start, layout(old), capacity),
            };
            if start.is_null() {
                return Err(fault::OUT_OF_MEMORY);
            }
            if self.capacity == 0 && self.length > 0 {
                ptr::copy_nonoverlapping(self.start, start, self.length);
            }
            (self.start, self.capacity) = (start, capacity);
        }
        Ok(())
    }

    /// # Safety
    /// `part` must be valid, and fit in the capacity that is left.
    #[inline]
    unsafe fn append(&mut self, part: Slice) {
        if part.length > 0 {
            // SAFETY: the caller vouches for both ranges, which `copy` lets overlap.
            unsafe { ptr::copy(part.start, self.start.add(self.length), part.length) };
            self.length += part.length;
        }
    }

    /// # Safety
    /// `value` must be valid. It may be part of this string.
    #[inline]
    pub(super) unsafe fn assign(&mut self, value: Slice) -> Fallible<()> {
        // A part of the buffer fits in it, so growing never moves `value`.
        self.reserve(value.length)?;
        self.length = 0;
        // SAFETY: there is room.
        unsafe { self.append(value) };
        Ok(())
    }

    /// Becomes `parts` joined, which are `total` bytes. A string that only grows is not copied.
    ///
    /// # Safety
    /// The parts must be valid. They may be parts of this string.
    #[cfg(any(test, feature = "executable"))]
    pub(super) unsafe fn join(&mut self, parts: &[Slice], total: usize) -> Fallible<()> {
        let [first, rest @ ..] = parts else {
            self.length = 0;
            return Ok(());
        };
        let offset = |part: &Slice| part.start.addr().wrapping_sub(self.start.addr());
        let is_own = |part: &Slice| part.length > 0 && offset(part) < self.capacity;
        let kept = if offset(first) == 0 { first.length } else { 0 };
        let survives = |part: &Slice| !is_own(part) || offset(part) + part.length <= kept;
        // SAFETY: each `append` has room, and no part is overwritten or freed before it is read.
        unsafe {
            if total > self.capacity || !rest.iter().all(survives) {
                let mut joined = Text::new();
                let room = if total > self.capacity {
                    self.capacity * 2
                } else {
                    self.capacity
                };
                joined.grow(total.max(room.min(LONGEST_STRING)))?;
                parts.iter().for_each(|&part| joined.append(part));
                *self = joined;
                return Ok(());
            }
            self.length = kept;
            if kept == 0 {
                self.append(*first);
            }
            rest.iter().for_each(|&part| self.append(part));
        }
        Ok(())
    }
}

impl Default for Text {
    fn default() -> Text {
        Text::new()
    }
}

impl core::ops::Deref for Text {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.bytes()
    }
}

impl Drop for Text {
    fn drop(&mut self) {
        if self.capacity > 0 {
            // SAFETY: `grow` allocated the buffer with this layout.
            unsafe { dealloc(self.start, layout(self.capacity)) };
        }
    }
}

/// Where an entry writes its string result. It starts empty.
pub struct Answer<'a>(&'a mut Text);

impl<'a> Answer<'a> {
    pub fn new(text: &'a mut Text) -> Self {
        text.length = 0;
        Answer(text)
    }

    /// Makes `bytes` the whole answer.
    pub fn give(self, bytes: &[u8]) -> Fallible<()> {
        self.0.set(bytes)
    }

    /// For an answer that is built in steps.
    pub fn text(self) -> &'a mut Text {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn joining_parts_of_itself_equals_joining_copies(
            start in prop::collection::vec(any::<u8>(), 0..60),
            cuts in prop::collection::vec((any::<bool>(), 0..3usize, 0..70usize), 0..5),
        ) {
            let mut text = Text::new();
            text.set(&start).unwrap();
            let other = start.iter().map(|byte| !byte).collect::<Vec<_>>();
            let (mut parts, mut expected) = (Vec::new(), Vec::new());
            for (own, from, length) in cuts {
                let from = (from * 7).min(start.len());
                let length = length.min(start.len() - from);
                let (bytes, at) = if own { (&start, text.start.cast_const()) } else { (&other, other.as_ptr()) };
                expected.extend(&bytes[from..][..length]);
                parts.push(Slice { start: at.wrapping_add(from), length });
            }
            // SAFETY: every part lies within `text` or `other`.
            unsafe { text.join(&parts, expected.len()).unwrap() };
            prop_assert_eq!(text.bytes(), &expected[..]);
        }
    }

    #[test]
    fn a_string_past_the_limit_is_out_of_memory_and_unchanged() {
        let mut text = Text::new();
        text.set(b"KEPT").unwrap();
        assert_eq!(text.resize(usize::MAX, b' '), Err(fault::OUT_OF_MEMORY));
        assert_eq!(text.bytes(), b"KEPT");
    }
}
