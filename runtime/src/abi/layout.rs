//! Where the fields of the shared structures lie, on a target with any pointer width.

use super::MAX_RANK;

/// Offsets and sizes in bytes. A `Text` begins like a `Slice`; `Data` and `Symbols` are both tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub pointer: u32,
    pub slice_start: u32,
    pub slice_length: u32,
    pub slice_size: u32,
    pub text_capacity: u32,
    pub text_size: u32,
    pub number_bits: u32,
    pub number_numbers: u32,
    pub number_size: u32,
    pub array_description: u32,
    pub array_elements: u32,
    pub array_capacity: u32,
    pub array_rank: u32,
    pub array_extents: u32,
    pub array_size: u32,
    pub description_name: u32,
    pub description_numbers: u32,
    pub description_holds_text: u32,
    pub description_lowest_subscript: u32,
    pub description_by_columns: u32,
    pub description_starts_unset: u32,
    pub description_size: u32,
    pub table_start: u32,
    pub table_count: u32,
    pub table_size: u32,
    pub item_text: u32,
    pub item_line: u32,
    pub item_quoted: u32,
    pub item_size: u32,
    pub symbol_name: u32,
    pub symbol_value: u32,
    pub symbol_numbers: u32,
    pub symbol_is_set: u32,
    pub symbol_kind: u32,
    pub symbol_size: u32,
    pub site_text: u32,
    pub site_code: u32,
    pub site_cause: u32,
    pub site_size: u32,
    pub state_line: u32,
    pub state_interruption: u32,
    pub state_gosub_depth: u32,
    pub state_gosubs: u32,
    pub state_size: u32,
}

impl Layout {
    /// For pointers of 4 or 8 bytes.
    pub const fn new(pointer: u32) -> Layout {
        Layout {
            pointer,
            slice_start: 0,
            slice_length: pointer,
            slice_size: 2 * pointer,
            text_capacity: 2 * pointer,
            text_size: 3 * pointer,
            number_bits: 0,
            number_numbers: 8,
            number_size: 16,
            array_description: 0,
            array_elements: pointer,
            array_capacity: 2 * pointer,
            array_rank: 3 * pointer,
            array_extents: 4 * pointer,
            array_size: (4 + MAX_RANK as u32) * pointer,
            description_name: 0,
            description_numbers: 2 * pointer,
            description_holds_text: 3 * pointer,
            description_lowest_subscript: 3 * pointer + 1,
            description_by_columns: 3 * pointer + 2,
            description_starts_unset: 3 * pointer + 3,
            description_size: 4 * pointer,
            table_start: 0,
            table_count: pointer,
            table_size: 2 * pointer,
            item_text: 0,
            item_line: 2 * pointer,
            item_quoted: 2 * pointer + 4,
            item_size: 2 * pointer + 8,
            symbol_name: 0,
            symbol_value: 2 * pointer,
            symbol_numbers: 3 * pointer,
            symbol_is_set: 4 * pointer,
            symbol_kind: 5 * pointer,
            symbol_size: 6 * pointer,
            site_text: 0,
            site_code: 2 * pointer,
            site_cause: 2 * pointer + 4,
            site_size: 2 * pointer + 8,
            state_line: 0,
            state_interruption: 4,
            state_gosub_depth: 8,
            state_gosubs: 8 + pointer,
            state_size: 8 + 2 * pointer,
        }
    }
}

// Checked wherever the runtime is compiled, so for every target.
const _: () = {
    use core::mem::offset_of;

    use super::support::FaultSite;
    use super::{Array, ArrayDescription, Data, DataItem, Slice, State, Symbol, Text};
    use crate::number::Number;

    let layout = Layout::new(size_of::<usize>() as u32);
    assert!(layout.slice_start as usize == offset_of!(Slice, start));
    assert!(layout.slice_length as usize == offset_of!(Slice, length));
    assert!(layout.slice_size as usize == size_of::<Slice>());
    assert!(layout.text_capacity as usize == offset_of!(Text, capacity));
    assert!(layout.text_size as usize == size_of::<Text>());
    assert!(layout.number_bits as usize == offset_of!(Number, bits));
    assert!(layout.number_numbers as usize == offset_of!(Number, numbers));
    assert!(layout.number_size as usize == size_of::<Number>());
    assert!(layout.array_description as usize == offset_of!(Array, description));
    assert!(layout.array_elements as usize == offset_of!(Array, elements));
    assert!(layout.array_capacity as usize == offset_of!(Array, capacity));
    assert!(layout.array_rank as usize == offset_of!(Array, rank));
    assert!(layout.array_extents as usize == offset_of!(Array, extents));
    assert!(layout.array_size as usize == size_of::<Array>());
    assert!(layout.description_name as usize == offset_of!(ArrayDescription, name));
    assert!(layout.description_numbers as usize == offset_of!(ArrayDescription, numbers));
    assert!(layout.description_holds_text as usize == offset_of!(ArrayDescription, holds_text));
    assert!(
        layout.description_lowest_subscript as usize
            == offset_of!(ArrayDescription, lowest_subscript)
    );
    assert!(layout.description_by_columns as usize == offset_of!(ArrayDescription, by_columns));
    assert!(layout.description_starts_unset as usize == offset_of!(ArrayDescription, starts_unset));
    assert!(layout.description_size as usize == size_of::<ArrayDescription>());
    assert!(layout.table_start as usize == offset_of!(Data, items));
    assert!(layout.table_count as usize == offset_of!(Data, count));
    assert!(layout.table_size as usize == size_of::<Data>());
    assert!(layout.item_text as usize == offset_of!(DataItem, text));
    assert!(layout.item_line as usize == offset_of!(DataItem, line));
    assert!(layout.item_quoted as usize == offset_of!(DataItem, quoted));
    assert!(layout.item_size as usize == size_of::<DataItem>());
    assert!(layout.symbol_name as usize == offset_of!(Symbol, name));
    assert!(layout.symbol_value as usize == offset_of!(Symbol, value));
    assert!(layout.symbol_numbers as usize == offset_of!(Symbol, numbers));
    assert!(layout.symbol_is_set as usize == offset_of!(Symbol, is_set));
    assert!(layout.symbol_kind as usize == offset_of!(Symbol, kind));
    assert!(layout.symbol_size as usize == size_of::<Symbol>());
    assert!(layout.site_text as usize == offset_of!(FaultSite, text));
    assert!(layout.site_code as usize == offset_of!(FaultSite, code));
    assert!(layout.site_cause as usize == offset_of!(FaultSite, cause));
    assert!(layout.site_size as usize == size_of::<FaultSite>());
    assert!(layout.state_line as usize == offset_of!(State, line));
    assert!(layout.state_interruption as usize == offset_of!(State, interruption));
    assert!(layout.state_gosub_depth as usize == offset_of!(State, gosub_depth));
    assert!(layout.state_gosubs as usize == offset_of!(State, gosubs));
    assert!(layout.state_size as usize == size_of::<State>());
};
