//! A file's record buffer, which string variables can view.

use alloc::vec::Vec;
use core::ptr;

use super::Text;
use crate::fault::{self, Fallible};

/// The bytes are never freed, so a view cannot dangle, whatever becomes of the file. Keep one
/// record for each file number and [`resize`](Record::resize) it, and memory stays bounded.
///
/// Bytes borrowed from a view must not be held across a write to its record. The compiler sees to
/// that for an entry with a `&mut Text`; other entries that write must be given a copy.
pub struct Record {
    start: *mut u8,
    length: usize,
    capacity: usize,
}

// SAFETY: the bytes are never freed.
unsafe impl Send for Record {}

impl Record {
    pub const fn new() -> Record {
        Record {
            start: ptr::dangling_mut(),
            length: 0,
            capacity: 0,
        }
    }

    /// Makes the record `length` zero bytes.
    pub fn resize(&mut self, length: usize) -> Fallible<()> {
        if length > self.capacity {
            let capacity = length.max(self.capacity * 2);
            let mut bytes = Vec::new();
            bytes
                .try_reserve_exact(capacity)
                .map_err(|_| fault::OUT_OF_MEMORY)?;
            bytes.resize(capacity, 0);
            (self.start, self.capacity) = (bytes.leak().as_mut_ptr(), capacity);
        }
        self.length = length;
        self.bytes_mut().fill(0);
        Ok(())
    }

    pub fn bytes(&self) -> &[u8] {
        // SAFETY: `length` bytes at `start` are initialised and never freed.
        unsafe { core::slice::from_raw_parts(self.start, self.length) }
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: as in `bytes`; no borrow of a view is held across a write.
        unsafe { core::slice::from_raw_parts_mut(self.start, self.length) }
    }

    /// Makes `text` a view of `length` bytes from `offset`, or returns false if there are not so many.
    pub fn field(&self, text: &mut Text, offset: usize, length: usize) -> bool {
        let fits = offset <= self.length && length <= self.length - offset;
        if fits {
            *text = Text {
                start: self.start.wrapping_add(offset),
                length,
                capacity: 0,
            };
        }
        fits
    }
}

impl Default for Record {
    fn default() -> Record {
        Record::new()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_follows_its_record_until_it_is_assigned() {
        let (mut record, mut field) = (Record::new(), Text::new());
        record.resize(6).unwrap();
        assert!(!record.field(&mut field, 4, 3));
        assert!(record.field(&mut field, 2, 3));
        record.bytes_mut().copy_from_slice(b"ABCDEF");
        field.bytes_mut()[0] = b'*';
        assert_eq!(
            (field.bytes(), record.bytes()),
            (&b"*DE"[..], &b"AB*DEF"[..])
        );
        field.push(b'!').unwrap();
        field.bytes_mut()[1] = b'?';
        assert_eq!(
            (field.bytes(), record.bytes()),
            (&b"*?E!"[..], &b"AB*DEF"[..])
        );
    }
}
