//! Passing a whole array's elements to and from a dialect's own input and output.

use super::Grid;
use crate::abi::{Answer, Array};
use crate::fault::{Fallible, Fault};
use crate::number::{Number, Numbers};
use crate::system;

#[derive(Clone, Copy)]
pub enum Element<'a> {
    Number(Number),
    Text(&'a [u8]),
}

/// Where an element lies in its row.
#[derive(Clone, Copy)]
pub struct Position {
    pub is_first: bool,
    pub is_last: bool,
}

fn positions(grid: Grid, vector_is_row: bool) -> impl Iterator<Item = (usize, Position)> {
    let is_turned = grid.shape.is_vector && vector_is_row;
    let width = if is_turned {
        grid.shape.rows
    } else {
        grid.shape.columns
    };
    grid.offsets()
        .zip((0..width).cycle())
        .map(move |(offset, column)| {
            (
                offset,
                Position {
                    is_first: column == 0,
                    is_last: column + 1 == width,
                },
            )
        })
}

/// Visits the elements row by row.
pub fn visit(
    array: &Array,
    vector_is_row: bool,
    mut action: impl FnMut(Element, Position) -> Fallible<()>,
) -> Fallible<()> {
    let grid = if array.holds_text() {
        Grid::of(array)?
    } else {
        Grid::for_reading(array)?
    };
    positions(grid, vector_is_row).try_for_each(|(offset, position)| {
        let element = match array.numbers() {
            Some(numbers) => Element::Number(numbers.number(array.words()[offset])),
            None => Element::Text(array.texts()[offset].bytes()),
        };
        action(element, position)
    })
}

/// Reports the fault of one element, so that the others are still filled if the run goes on.
fn passed(fault: Fault) -> u64 {
    system::raise(&fault);
    fault.substitute
}

/// Fills an array of numbers row by row. A vector counts as a column.
pub fn fill_numbers(
    array: &mut Array,
    numbers: &'static Numbers,
    mut next: impl FnMut(&'static Numbers, Position) -> Fallible<Number>,
) -> Fallible<()> {
    for (offset, position) in positions(Grid::for_writing(array)?, false) {
        array.words_mut()[offset] = next(numbers, position).map_or_else(passed, |value| value.bits);
    }
    Ok(())
}

/// Fills an array of strings row by row.
pub fn fill_texts(array: &mut Array, mut next: impl FnMut(Answer) -> Fallible<()>) -> Fallible<()> {
    for offset in Grid::of(array)?.offsets() {
        if let Err(fault) = next(Answer::new(&mut array.texts_mut()[offset])) {
            passed(fault);
        }
    }
    Ok(())
}
