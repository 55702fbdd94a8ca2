//! MAT statements, for every dialect and number format.
//!
//! A statement loads its first operand into the one matrix held here, works on that, and stores it.
//! So no entry is given two arrays, and a target may also be an operand. Where arithmetic faults,
//! an entry finishes with the substitutes and then reports the first fault.

mod blocked;
mod grid;
mod inverse;
mod matrix;
#[cfg(test)]
mod tests;
mod transfer;

pub use transfer::{Element, Position, fill_numbers, fill_texts, visit};

use crate::abi::{Array, Global, apply};
use crate::fault::{Cause, Fallible, Fault};
use crate::number::{Number, Numbers};
use grid::{Grid, Shape};
use matrix::{Matrix, Operator};

/// An array would need more elements than its DIM gave it.
pub const NO_ROOM: Fault = Fault::new(
    Cause::Subscript,
    "{s} has no room for {} by {} elements: its DIM gave it fewer",
);

struct Held {
    matrix: Matrix,
    /// Of the last matrix inverted.
    determinant: f64,
}

static HELD: Global<Held> = Global::new(Held {
    matrix: Matrix::EMPTY,
    determinant: 0.0,
});

fn with_matrix<T>(action: impl FnOnce(&mut Matrix) -> T) -> T {
    HELD.with(|held| action(&mut held.matrix))
}

const fn misfit(text: &'static str) -> Fault {
    Fault::new(Cause::MatrixShape, text)
}

#[apply(entry)]
pub fn mat_require_table(array: &Array) -> Fallible<()> {
    if Grid::of(array)?.shape.is_vector {
        return Err(misfit("MAT needs two subscripts, and {s} has one").about(array.name()));
    }
    Ok(())
}

#[apply(entry)]
pub fn mat_resize_table(array: &mut Array, rows: i64, columns: i64) -> Fallible<()> {
    Grid::resize(array, Shape::checked(rows, columns, false)?).map(drop)
}

#[apply(entry)]
pub fn mat_resize_vector(array: &mut Array, length: i64) -> Fallible<()> {
    Grid::resize(array, Shape::checked(length, 1, true)?).map(drop)
}

#[apply(entry)]
pub fn mat_fill(array: &mut Array, value: Number) -> Fallible<()> {
    let grid = Grid::for_writing(array)?;
    grid.rows()
        .for_each(|row| array.words_mut()[row].fill(value.bits));
    Ok(())
}

#[apply(entry)]
pub fn mat_identity(array: &mut Array, numbers: &'static Numbers) -> Fallible<()> {
    let grid = Grid::of(array)?;
    grid.shape.require_square()?;
    mat_fill(array, numbers.int(0))?;
    for (index, row) in grid.rows().enumerate() {
        array.words_mut()[row.start + index] = numbers.int(1).bits;
    }
    Ok(())
}

#[apply(entry)]
pub fn mat_empty_strings(array: &mut Array) -> Fallible<()> {
    Grid::of(array)?;
    array
        .texts_mut()
        .iter_mut()
        .for_each(|text| text.truncate(0));
    Ok(())
}

#[apply(entry)]
pub fn mat_load(array: &Array) -> Fallible<()> {
    with_matrix(|matrix| matrix.load(array))
}

#[apply(entry)]
pub fn mat_add(array: &Array, numbers: &'static Numbers) -> Fallible<()> {
    with_matrix(|matrix| matrix.combine(numbers.add, &Matrix::of(array)?))
}

#[apply(entry)]
pub fn mat_subtract(array: &Array, numbers: &'static Numbers) -> Fallible<()> {
    with_matrix(|matrix| matrix.combine(numbers.subtract, &Matrix::of(array)?))
}

#[apply(entry)]
pub fn mat_multiply(array: &Array, numbers: &'static Numbers) -> Fallible<()> {
    with_matrix(|matrix| matrix.multiply(&Matrix::of(array)?, numbers))
}

fn with_each(operator: Operator, value: Number) -> Fallible<()> {
    with_matrix(|matrix| matrix.apply(operator, core::iter::repeat(value.bits)))
}

#[apply(entry)]
pub fn mat_add_number(value: Number) -> Fallible<()> {
    with_each(value.numbers.add, value)
}

#[apply(entry)]
pub fn mat_subtract_number(value: Number) -> Fallible<()> {
    with_each(value.numbers.subtract, value)
}

#[apply(entry)]
pub fn mat_multiply_by_number(value: Number) -> Fallible<()> {
    with_each(value.numbers.multiply, value)
}

#[apply(entry)]
pub fn mat_divide_by_number(value: Number) -> Fallible<()> {
    with_each(value.numbers.divide, value)
}

#[apply(entry)]
pub fn mat_transpose() {
    with_matrix(Matrix::transpose);
}

/// An element that one step shrinks by `negligible_digits` powers of ten counts as zero; 0 turns
/// that off. A singular matrix faults, and leaves zeros.
#[apply(entry)]
pub fn mat_invert(negligible_digits: i64, numbers: &'static Numbers) -> Fallible<()> {
    HELD.with(|held| {
        inverse::invert(
            &mut held.matrix,
            &mut held.determinant,
            negligible_digits,
            numbers,
        )
    })
}

/// The nearest number to the last determinant, which may lie beyond the format's range.
#[apply(entry)]
pub fn mat_determinant(numbers: &'static Numbers) -> Number {
    let nearest = numbers.float(HELD.with(|held| held.determinant));
    nearest.unwrap_or_else(|fault| numbers.number(fault.substitute))
}

/// Stores into an array that must have the result's shape already.
#[apply(entry)]
pub fn mat_store_fitting(array: &mut Array) -> Fallible<()> {
    with_matrix(|matrix| {
        let grid = Grid::for_writing(array)?;
        if !grid.shape.matches(matrix.shape) {
            let fault = misfit("the result is {} by {}, and {s} has another shape");
            return Err(fault.with(matrix.shape.sizes()).about(array.name()));
        }
        matrix.store(array, grid);
        Ok(())
    })
}

/// Stores the elements whose subscripts the array has too, and leaves its others.
#[apply(entry)]
pub fn mat_store_overlap(array: &mut Array) -> Fallible<()> {
    let grid = Grid::for_writing(array)?;
    with_matrix(|matrix| matrix.store(array, grid));
    Ok(())
}

/// Gives the array the result's shape. Unless `same_rank`, a vector and a table of one row or
/// column may stand for each other.
#[apply(entry)]
pub fn mat_store_resizing(array: &mut Array, same_rank: bool) -> Fallible<()> {
    with_matrix(|matrix| {
        if !same_rank {
            matrix.shape.is_vector = array.extents().len() == 1 && matrix.shape.is_line();
        }
        if matrix.shape.is_vector {
            matrix.shape = Shape::column(matrix.cells.len());
        }
        if Grid::of(array)?.shape.is_vector != matrix.shape.is_vector {
            let fault = misfit("{s} has the wrong number of subscripts for this result");
            return Err(fault.about(array.name()));
        }
        let grid = Grid::resize(array, matrix.shape)?;
        matrix.store(array, grid);
        Ok(())
    })
}

/// Puts the determinant in the element that comes before row and column 1.
#[apply(entry)]
pub fn mat_store_determinant(array: &mut Array, numbers: &'static Numbers) {
    if let Some(corner) = array.words_mut().first_mut() {
        *corner = mat_determinant(numbers).bits;
    }
}
