//! Gauss-Jordan elimination in place, taking the largest element of each column as its pivot.

use alloc::vec::Vec;
use core::ops::Range;

use super::blocked;
use super::matrix::{FirstFault, Matrix};
use crate::fault::{Cause, Fallible, Fault};
use crate::number::{Encoding, Numbers};

const SINGULAR: Fault = Fault::new(
    Cause::SingularMatrix,
    "the matrix is singular, or too nearly so to be inverted",
);

/// In IEEE double, what a dialect's own count of negligible digits gives way to.
const NEGLIGIBLE_DOUBLE_DIGITS: i64 = 14;

/// The pivots so far: the row that each came from, and their product.
pub struct Pivots {
    rows: Vec<usize>,
    /// The product is `fraction × 2^exponent`, so that it cannot overflow on the way.
    fraction: f64,
    exponent: i32,
}

impl Pivots {
    fn new() -> Pivots {
        Pivots {
            rows: Vec::new(),
            fraction: 1.0,
            exponent: 0,
        }
    }

    /// Swaps `row`, which holds `pivot`, into the next pivot's place.
    pub fn take(&mut self, cells: &mut [u64], size: usize, row: usize, pivot: f64) {
        let step = self.rows.len();
        let mut factor = pivot;
        if row != step {
            let (upper, lower) = cells.split_at_mut(row * size);
            upper[step * size..][..size].swap_with_slice(&mut lower[..size]);
            factor = -pivot;
        }
        let (fraction, exponent) = libm::frexp(self.fraction * factor);
        (self.fraction, self.exponent) = (fraction, self.exponent + exponent);
        self.rows.push(row);
    }

    /// Swapping rows of a matrix swaps the columns of its inverse.
    fn undo_swaps(&self, cells: &mut [u64]) {
        for row in cells.chunks_mut(self.rows.len()) {
            for (step, &other) in self.rows.iter().enumerate().rev() {
                row.swap(step, other);
            }
        }
    }
}

/// The first of `rows` whose element is largest in size, and that element.
pub fn largest(rows: Range<usize>, element: impl Fn(usize) -> f64) -> (usize, f64) {
    let mut best = (rows.start, 0.0_f64);
    for row in rows {
        let value = element(row);
        if value.abs() > best.1.abs() {
            best = (row, value);
        }
    }
    best
}

pub fn invert(
    matrix: &mut Matrix,
    determinant: &mut f64,
    negligible_digits: i64,
    numbers: &Numbers,
) -> Fallible<()> {
    matrix.shape.require_square()?;
    let (cells, size) = (&mut matrix.cells[..], matrix.shape.rows);
    let mut pivots = Pivots::new();
    let mut faults = FirstFault::default();
    if blocked::suits(numbers, size) {
        blocked::eliminate(cells, size, &mut pivots, &mut faults);
    } else {
        let negligible = match negligible_digits {
            0 => 0.0,
            _ if numbers.encoding == Encoding::Double => shrinkage(NEGLIGIBLE_DOUBLE_DIGITS),
            digits => shrinkage(digits),
        };
        eliminate(cells, size, negligible, numbers, &mut pivots, &mut faults);
    }
    if pivots.rows.len() < size {
        cells.fill(0);
        *determinant = 0.0;
        return Err(SINGULAR);
    }
    pivots.undo_swaps(cells);
    *determinant = libm::scalbn(pivots.fraction, pivots.exponent);
    faults.report()
}

fn shrinkage(digits: i64) -> f64 {
    (0..digits).fold(1.0, |factor, _| factor / 10.0)
}

/// Stops at a column that has no pivot.
fn eliminate(
    cells: &mut [u64],
    size: usize,
    negligible: f64,
    numbers: &Numbers,
    pivots: &mut Pivots,
    faults: &mut FirstFault,
) {
    let magnitude = |bits| (numbers.to_f64)(bits).abs();
    let mut scaled = Vec::new();
    for step in 0..size {
        let (row, pivot) = largest(step..size, |row| (numbers.to_f64)(cells[row * size + step]));
        if pivot == 0.0 {
            return;
        }
        pivots.take(cells, size, row, pivot);
        let pivot_row = &mut cells[step * size..][..size];
        let divisor = core::mem::replace(&mut pivot_row[step], (numbers.from_int)(1));
        for cell in pivot_row.iter_mut() {
            *cell = faults.pass((numbers.divide)(*cell, divisor));
        }
        scaled.clear();
        scaled.extend_from_slice(pivot_row);
        for (_, row) in cells
            .chunks_mut(size)
            .enumerate()
            .filter(|&(index, _)| index != step)
        {
            let factor = core::mem::take(&mut row[step]);
            for (cell, &term) in row.iter_mut().zip(&scaled) {
                let product = faults.pass((numbers.multiply)(factor, term));
                let rest = faults.pass((numbers.subtract)(*cell, product));
                let is_noise = magnitude(rest) <= magnitude(*cell) * negligible;
                *cell = if is_noise { 0 } else { rest };
            }
        }
    }
}
