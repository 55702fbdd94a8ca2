//! Arrays as generated code sees them.

use super::Slice;
use crate::number::Numbers;

pub const MAX_RANK: usize = 12;

/// The bits of an element that was never set, where a dialect cares. No format uses them.
pub const UNSET: u64 = 0x7FF4_0000_0000_0001;

/// An array's current shape and storage. Numbers and integers take 8 bytes each, strings a `Text`.
#[repr(C)]
pub struct Array {
    pub(super) description: &'static ArrayDescription,
    pub(super) elements: *mut u8,
    /// How many elements the storage holds, which redimensioning may leave partly unused.
    pub(super) capacity: usize,
    /// Zero until the array is dimensioned.
    pub(super) rank: usize,
    /// The number of valid subscripts on each axis.
    pub(super) extents: [usize; MAX_RANK],
}

/// What never changes about an array.
#[repr(C)]
pub struct ArrayDescription {
    pub(super) name: Slice,
    /// The format of the elements; none for integers and strings.
    pub(super) numbers: Option<&'static Numbers>,
    pub(super) holds_text: bool,
    pub(super) lowest_subscript: u8,
    /// The first subscript varies fastest.
    pub(super) by_columns: bool,
    /// New elements are [`UNSET`] instead of zero.
    pub(super) starts_unset: bool,
}
