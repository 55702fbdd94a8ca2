//! Arrays as generated code sees them.

use alloc::alloc::{Layout, alloc_zeroed, dealloc};
use core::ptr;

use super::{Slice, Text};
use crate::buffer::Buffer;
use crate::fault::{Cause, Fallible, Fault};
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

// SAFETY: the name is constant.
unsafe impl Sync for ArrayDescription {}
// SAFETY: an array owns its elements.
unsafe impl Send for Array {}

/// What dimensioning does to an array that has a shape already.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Repeat {
    Fault,
    /// Nothing: this is how first use gives an array its default bounds.
    Ignore,
    /// Nothing if the new bounds fit within the old, and a subscript fault otherwise.
    MustFit,
    Replace,
    /// Replaces it, keeping the elements whose subscripts are valid in both shapes.
    Preserve,
}

impl Repeat {
    /// In the order of their codes.
    pub const ALL: [Repeat; 5] = [
        Repeat::Fault,
        Repeat::Ignore,
        Repeat::MustFit,
        Repeat::Replace,
        Repeat::Preserve,
    ];
}

impl ArrayDescription {
    /// An array by rows: of numbers, or without a format, of strings.
    pub const fn new(
        name: &'static str,
        numbers: Option<&'static Numbers>,
        lowest_subscript: u8,
    ) -> Self {
        ArrayDescription {
            name: Slice::new(name.as_bytes()),
            numbers,
            holds_text: numbers.is_none(),
            lowest_subscript,
            by_columns: false,
            starts_unset: false,
        }
    }
}

impl Array {
    pub const fn new(description: &'static ArrayDescription) -> Array {
        Array {
            description,
            elements: ptr::null_mut(),
            capacity: 0,
            rank: 0,
            extents: [0; MAX_RANK],
        }
    }

    pub fn name(&self) -> &'static [u8] {
        // SAFETY: the name is constant.
        unsafe { self.description.name.bytes() }
    }

    /// The format of the elements; none for integers and strings.
    pub fn numbers(&self) -> Option<&'static Numbers> {
        self.description.numbers
    }

    pub fn holds_text(&self) -> bool {
        self.description.holds_text
    }

    pub fn lowest_subscript(&self) -> i64 {
        self.description.lowest_subscript.into()
    }

    pub fn by_columns(&self) -> bool {
        self.description.by_columns
    }

    /// The number of valid subscripts on each axis. There are no axes before DIM.
    pub fn extents(&self) -> &[usize] {
        &self.extents[..self.rank.min(MAX_RANK)]
    }

    /// How many elements the present shape has. They come first in the storage.
    pub fn count(&self) -> usize {
        if self.rank == 0 {
            0
        } else {
            self.extents().iter().product()
        }
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// The bits of all numbers or integers in the storage, also of those beyond the present shape.
    pub fn words(&self) -> &[u64] {
        // SAFETY: `storage` gives initialised elements of the type.
        unsafe { &*self.storage(!self.holds_text()) }
    }

    pub fn words_mut(&mut self) -> &mut [u64] {
        // SAFETY: as in `words`.
        unsafe { &mut *self.storage(!self.holds_text()) }
    }

    /// All strings in the storage, also those beyond the present shape.
    pub fn texts(&self) -> &[Text] {
        // SAFETY: as in `words`.
        unsafe { &*self.storage(self.holds_text()) }
    }

    pub fn texts_mut(&mut self) -> &mut [Text] {
        // SAFETY: as in `words`.
        unsafe { &mut *self.storage(self.holds_text()) }
    }

    fn storage<T>(&self, holds_type: bool) -> *mut [T] {
        if holds_type && self.capacity > 0 {
            return ptr::slice_from_raw_parts_mut(self.elements.cast(), self.capacity);
        }
        ptr::slice_from_raw_parts_mut(ptr::dangling_mut(), 0)
    }

    /// Where an element is in `words` or `texts`.
    pub fn offset(&self, subscripts: &[i64]) -> Fallible<usize> {
        let (mut offset, mut stride) = (0, 1);
        for (axis, &subscript) in subscripts.iter().enumerate() {
            let index = subscript.wrapping_sub(self.lowest_subscript()) as u64;
            if subscripts.len() != self.rank || index >= self.extents[axis] as u64 {
                return Err(self.subscript_fault(subscripts.len(), subscript));
            }
            if self.by_columns() {
                offset += index as usize * stride;
                stride *= self.extents[axis];
            } else {
                offset = offset * self.extents[axis] + index as usize;
            }
        }
        Ok(offset)
    }

    /// Why `subscript`, one of `rank`, is not valid.
    #[cold]
    pub fn subscript_fault(&self, rank: usize, subscript: i64) -> Fault {
        self.fault(if self.rank == 0 {
            Fault::new(
                Cause::NotDimensioned,
                "the array {s} is used before its DIM",
            )
        } else if rank != self.rank {
            let text = if rank == 1 {
                "{s} cannot take one subscript"
            } else {
                "{s} cannot take {} subscripts"
            };
            Fault::new(Cause::SubscriptCount, text).with([rank as i64, self.rank as i64])
        } else {
            Fault::new(Cause::Subscript, "subscript {} is outside {s}").with([subscript])
        })
    }

    /// Makes this array, as `A(1..10)`, the subject of a fault.
    #[cold]
    pub fn fault(&self, fault: Fault) -> Fault {
        let mut subject = Buffer::new();
        subject.extend(self.name());
        for (axis, &extent) in self.extents().iter().enumerate() {
            subject.extend(if axis == 0 { b"(" } else { b", " });
            subject.int(self.lowest_subscript());
            subject.extend(b"..");
            subject.int(self.lowest_subscript() + extent as i64 - 1);
        }
        if self.rank > 0 {
            subject.push(b')');
        }
        fault.about(&subject)
    }

    /// Gives the array these upper bounds, and fresh elements.
    pub fn dimension(&mut self, bounds: &[i64], repeat: Repeat) -> Fallible<()> {
        match repeat {
            Repeat::Fault if self.rank > 0 => {
                return Err(self.fault(Fault::new(
                    Cause::DimensionedTwice,
                    "{s} is dimensioned already",
                )));
            }
            Repeat::Ignore if self.rank > 0 => return Ok(()),
            Repeat::MustFit if self.rank > 0 => return self.offset(bounds).map(drop),
            _ => {}
        }
        let (extents, count) = self.shape(bounds)?;
        let layout = self.layout(count);
        // SAFETY: the layout is not empty. Zero bits are a number, an integer and a string.
        let elements = layout.map_or(ptr::null_mut(), |layout| unsafe { alloc_zeroed(layout) });
        if elements.is_null() {
            return Err(self.fault(Fault::new(
                Cause::OutOfMemory,
                "out of memory for the array {s}",
            )));
        }
        let mut old = core::mem::replace(self, Array::new(self.description));
        (self.elements, self.capacity) = (elements, count);
        (self.rank, self.extents) = (bounds.len(), extents);
        if self.description.starts_unset && self.numbers().is_some() {
            self.words_mut().fill(UNSET);
        }
        if repeat == Repeat::Preserve && old.rank == self.rank {
            (0..old.count()).for_each(|offset| self.inherit(&mut old, offset));
        }
        Ok(())
    }

    /// Takes an element from an array of the same rank, if its subscripts are valid here too.
    fn inherit(&mut self, old: &mut Array, from: usize) {
        let (mut rest, mut to, mut stride) = (from, 0, 1);
        for step in 0..self.rank {
            let axis = if self.by_columns() {
                step
            } else {
                self.rank - 1 - step
            };
            let index = rest % old.extents[axis];
            if index >= self.extents[axis] {
                return;
            }
            (rest, to) = (rest / old.extents[axis], to + index * stride);
            stride *= self.extents[axis];
        }
        if self.holds_text() {
            self.texts_mut()[to] = core::mem::take(&mut old.texts_mut()[from]);
        } else {
            self.words_mut()[to] = old.words()[from];
        }
    }

    /// Gives the array other upper bounds over the same storage, whose elements stay where they are.
    pub fn reshape(&mut self, bounds: &[i64]) -> Fallible<()> {
        let (extents, count) = self.shape(bounds)?;
        if count > self.capacity {
            let fault = Fault::new(Cause::Subscript, "{s} has room for {} elements, not {}");
            let count = count.try_into().unwrap_or(i64::MAX);
            return Err(self.fault(fault.with([self.capacity as i64, count])));
        }
        (self.rank, self.extents) = (bounds.len(), extents);
        Ok(())
    }

    /// The extents for `bounds`, and their product, which saturates.
    fn shape(&self, bounds: &[i64]) -> Fallible<([usize; MAX_RANK], usize)> {
        if !(1..=MAX_RANK).contains(&bounds.len()) {
            let fault = Fault::new(Cause::SubscriptCount, "{s} cannot take {} subscripts");
            return Err(self.fault(fault.with([bounds.len() as i64])));
        }
        let (mut extents, mut count) = ([0; MAX_RANK], 1usize);
        for (extent, &bound) in extents.iter_mut().zip(bounds) {
            if bound < self.lowest_subscript() {
                let fault = Fault::new(
                    Cause::BadDimension,
                    "{s} cannot have the bound {}: subscripts start at {}",
                );
                return Err(self.fault(fault.with([bound, self.lowest_subscript()])));
            }
            *extent =
                usize::try_from((bound - self.lowest_subscript()) as u64 + 1).unwrap_or(usize::MAX);
            count = count.saturating_mul(*extent);
        }
        Ok((extents, count))
    }

    fn layout(&self, count: usize) -> Option<Layout> {
        let size = if self.holds_text() {
            size_of::<Text>()
        } else {
            size_of::<u64>()
        };
        Layout::from_size_align(count.checked_mul(size)?, 8).ok()
    }

    /// Takes the shape and the elements away.
    pub fn erase(&mut self) {
        if self.capacity > 0
            && let Some(layout) = self.layout(self.capacity)
        {
            // SAFETY: `dimension` allocated the elements with this layout, and they are not used again.
            unsafe {
                ptr::drop_in_place(self.texts_mut());
                dealloc(self.elements, layout);
            }
        }
        (self.elements, self.capacity) = (ptr::null_mut(), 0);
        (self.rank, self.extents) = (0, [0; MAX_RANK]);
    }

    /// Takes the shape and the elements of an earlier program's array.
    pub(super) fn adopt(&mut self, mut other: Array) -> Fallible<()> {
        let kind = |it: &Array| {
            (
                it.holds_text(),
                it.by_columns(),
                it.numbers().map(|it| it.encoding),
            )
        };
        if kind(self) != kind(&other) {
            let text = "the array {s} had another type in the previous program";
            return Err(self.fault(Fault::new(Cause::TypeMismatch, text)));
        }
        other.description = self.description;
        *self = other;
        Ok(())
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        self.erase();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::double::DOUBLE_NUMBERS;
    use crate::platform::mock;

    static TABLE: ArrayDescription = ArrayDescription::new("A", Some(&DOUBLE_NUMBERS), 1);

    fn error(action: impl FnOnce(&mut Array) -> Fallible<()>) -> String {
        let run = mock::run("", || {
            let mut array = Array::new(&TABLE);
            array.dimension(&[10, 3], Repeat::Fault)?;
            action(&mut array)
        });
        run.errors.lines().last().unwrap_or_default().to_owned()
    }

    #[test]
    fn faults_name_the_array_and_the_values() {
        assert_eq!(
            error(|it| it.offset(&[11, 1]).map(drop)),
            "subscript 11 is outside A(1..10, 1..3)"
        );
        assert_eq!(
            error(|it| it.offset(&[1, 1, 1]).map(drop)),
            "A(1..10, 1..3) cannot take 3 subscripts"
        );
        assert_eq!(
            error(|it| it.reshape(&[4, 8])),
            "A(1..10, 1..3) has room for 30 elements, not 32"
        );
        assert_eq!(
            error(|it| it.dimension(&[i64::MAX, 30000], Repeat::Replace)),
            "out of memory for the array A(1..10, 1..3)"
        );
    }

    #[test]
    fn reshaping_keeps_offsets_and_preserving_keeps_subscripts() {
        let mut array = Array::new(&TABLE);
        array.dimension(&[2, 3], Repeat::Fault).unwrap();
        array.words_mut()[4] = 7;
        assert_eq!(array.offset(&[2, 2]), Ok(4));
        array.reshape(&[3, 2]).unwrap();
        assert_eq!(array.words()[array.offset(&[3, 1]).unwrap()], 7);
        array.dimension(&[4, 1], Repeat::Preserve).unwrap();
        assert_eq!(array.words(), [0, 0, 7, 0]);
    }
}
