//! Tables that the compiler emits for the entries that ask for them.

use super::Slice;
use crate::number::Numbers;

/// The program's DATA items, in line order.
#[repr(C)]
pub struct Data {
    pub(super) items: *const DataItem,
    pub(super) count: usize,
}

#[repr(C)]
pub struct DataItem {
    /// The item as written, without its quotes.
    pub(super) text: Slice,
    pub line: u32,
    pub quoted: bool,
}

/// The program's named variables and arrays.
#[repr(C)]
pub struct Symbols {
    pub(super) symbols: *const Symbol,
    pub(super) count: usize,
}

#[repr(C)]
pub struct Symbol {
    /// Upper case, with its type suffix.
    pub(super) name: Slice,
    /// A `u64`, an `i64`, a `Text` or an `Array`, as `kind` says.
    pub(super) value: *mut u8,
    /// The format of a [`SymbolKind::Number`].
    pub(super) numbers: Option<&'static Numbers>,
    /// Non-zero once the variable has a value. Null where variables start at zero.
    pub(super) is_set: *mut i64,
    pub kind: SymbolKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum SymbolKind {
    Number,
    Int,
    Text,
    Array,
}
