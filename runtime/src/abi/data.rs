//! The program's DATA items, and how far READ has got in them.

use super::{Global, Slice, apply};

/// The items, in line order.
#[repr(C)]
pub struct Data {
    pub(super) items: *const DataItem,
    pub(super) count: usize,
}

#[repr(C)]
pub struct DataItem {
    pub(super) text: Slice,
    pub line: u32,
    pub quoted: bool,
}

/// The index of the next item, for each of the pointers that a dialect may use.
static POINTERS: Global<[usize; Data::POINTERS]> = Global::new([0; Data::POINTERS]);

impl DataItem {
    pub const fn new(text: &'static str, line: u32, quoted: bool) -> DataItem {
        DataItem {
            text: Slice::new(text.as_bytes()),
            line,
            quoted,
        }
    }

    /// The item as written, without its quotes.
    pub fn text(&self) -> &'static [u8] {
        // SAFETY: the text is constant.
        unsafe { self.text.bytes() }
    }
}

impl Data {
    /// A `pointer` is below this. Most dialects use only 0.
    pub const POINTERS: usize = 2;

    pub const fn new(items: &'static [DataItem]) -> Data {
        Data {
            items: items.as_ptr(),
            count: items.len(),
        }
    }

    pub fn items(&self) -> &[DataItem] {
        if self.count == 0 {
            return &[];
        }
        // SAFETY: the table is constant.
        unsafe { core::slice::from_raw_parts(self.items, self.count) }
    }

    pub fn peek(&self, pointer: usize) -> Option<&DataItem> {
        self.items().get(POINTERS.get()[pointer])
    }

    pub fn next(&self, pointer: usize) -> Option<&DataItem> {
        self.next_where(pointer, |_| true)
    }

    /// The next item that is `wanted`. The pointer passes it and all before it.
    pub fn next_where(
        &self,
        pointer: usize,
        wanted: impl Fn(&DataItem) -> bool,
    ) -> Option<&DataItem> {
        let from = POINTERS.get()[pointer];
        let (index, item) = self
            .items()
            .iter()
            .enumerate()
            .skip(from)
            .find(|(_, item)| wanted(item))?;
        POINTERS.with(|pointers| pointers[pointer] = index + 1);
        Some(item)
    }

    /// Puts every pointer back to the first item.
    pub fn restore() {
        POINTERS.set([0; Data::POINTERS]);
    }

    /// Puts every pointer at the first item in or after `line`.
    pub fn restore_to_line(&self, line: i64) {
        let index = self
            .items()
            .partition_point(|item| i64::from(item.line) < line);
        POINTERS.set([index; Data::POINTERS]);
    }
}

#[apply(entry)]
pub fn data_restore() {
    Data::restore();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::platform::mock;

    #[test]
    fn pointers_move_apart_and_are_restored_together() {
        let data = Data::new(
            const {
                &[
                    DataItem::new("1", 10, false),
                    DataItem::new("A", 10, true),
                    DataItem::new("2", 30, false),
                ]
            },
        );
        mock::run("", || {
            assert_eq!(
                data.next_where(1, |item| item.quoted).map(DataItem::text),
                Some(&b"A"[..])
            );
            assert_eq!(data.next(0).map(DataItem::text), Some(&b"1"[..]));
            data.restore_to_line(20);
            assert_eq!(data.next(0).map(|item| item.line), Some(30));
            assert!(data.next(0).is_none() && data.peek(1).is_some());
            Ok(())
        });
    }
}
