//! MAT input and output, which is for arrays of numbers alone.

use super::*;
use crate::abi::{Array, Data};
use crate::mat::{self, Element, Position};
use crate::number::{Number, Numbers};
use crate::output;

fn visit(
    array: &Array,
    vector_is_row: bool,
    mut action: impl FnMut(Number, Position) -> Fallible<()>,
) -> Fallible<()> {
    mat::visit(array, vector_is_row, |element, position| match element {
        Element::Number(value) => action(value, position),
        Element::Text(_) => Ok(()),
    })
}

#[apply(entry)]
pub fn xds_mat_read(array: &mut Array, numbers: &'static Numbers, data: &Data) -> Fallible<()> {
    mat::fill_numbers(array, numbers, |numbers, _| xds_read_number(numbers, data))
}

#[apply(entry)]
pub fn xds_mat_input(array: &mut Array, numbers: &'static Numbers) -> Fallible<()> {
    mat::fill_numbers(array, numbers, |numbers, _| xds_input_number(numbers))
}

#[apply(entry)]
pub fn xds_mat_fetch(array: &mut Array, numbers: &'static Numbers) -> Fallible<()> {
    mat::fill_numbers(array, numbers, |numbers, _| xds_fetch_number(numbers))
}

/// A row takes a new line if nothing is left of the last, so MAT PRINT USING can be read back.
#[apply(entry)]
pub fn xds_mat_scan(array: &mut Array, numbers: &'static Numbers) -> Fallible<()> {
    mat::fill_numbers(array, numbers, |numbers, position| {
        if position.is_first {
            using::begin_row()?;
        }
        xds_scan_number(numbers)
    })
}

#[apply(entry)]
pub fn xds_mat_write(array: &Array) -> Fallible<()> {
    visit(array, false, |value, _| xds_write_number(value))
}

/// `mark` is the comma or semicolon after the array's name, or empty.
#[apply(entry)]
pub fn xds_mat_print(array: &Array, mark: &[u8]) -> Fallible<()> {
    visit(array, !mark.is_empty(), |value, position| {
        xds_print_number(value)?;
        match mark {
            _ if position.is_last => output::newline(),
            b";" => xds_print_semicolon(),
            _ => xds_print_comma(),
        }
    })
}

#[apply(entry)]
pub fn xds_mat_format(array: &Array) -> Fallible<()> {
    visit(array, false, |value, position| {
        xds_format_number(value)?;
        if position.is_last {
            xds_format_end()?;
            output::newline()?;
        }
        Ok(())
    })
}
