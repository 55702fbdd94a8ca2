//! A matrix of numbers in any format, and its arithmetic.

use alloc::vec::Vec;

use super::{Grid, Shape, blocked, misfit};
use crate::abi::Array;
use crate::fault::{self, Fallible, Fault};
use crate::number::Numbers;

pub type Operator = fn(u64, u64) -> Fallible<u64>;

pub struct Matrix {
    pub shape: Shape,
    /// Row by row.
    pub cells: Vec<u64>,
}

/// Lets a calculation go on past its faults, and keeps the first.
#[derive(Default)]
pub struct FirstFault(Option<Fault>);

impl FirstFault {
    #[inline]
    pub fn pass(&mut self, result: Fallible<u64>) -> u64 {
        result.unwrap_or_else(|fault| {
            self.0.get_or_insert(fault);
            fault.substitute
        })
    }

    pub fn report(self) -> Fallible<()> {
        self.0.map_or(Ok(()), Err)
    }
}

/// `count` zeros, unless memory is short.
pub fn zeros(count: usize) -> Fallible<Vec<u64>> {
    let mut cells = Vec::new();
    cells
        .try_reserve_exact(count)
        .map_err(|_| fault::OUT_OF_MEMORY)?;
    cells.resize(count, 0);
    Ok(cells)
}

impl Matrix {
    pub const EMPTY: Matrix = Matrix {
        shape: Shape::column(1),
        cells: Vec::new(),
    };

    pub fn of(array: &Array) -> Fallible<Matrix> {
        let mut matrix = Matrix::EMPTY;
        matrix.load(array)?;
        Ok(matrix)
    }

    pub fn load(&mut self, array: &Array) -> Fallible<()> {
        let grid = Grid::for_reading(array)?;
        self.cells.clear();
        self.cells
            .try_reserve(array.count())
            .map_err(|_| fault::OUT_OF_MEMORY)?;
        grid.rows()
            .for_each(|row| self.cells.extend_from_slice(&array.words()[row]));
        self.shape = grid.shape;
        Ok(())
    }

    /// Stores the elements that the grid has too.
    pub fn store(&self, array: &mut Array, grid: Grid) {
        let width = self.shape.columns.min(grid.shape.columns);
        for (source, target) in self.cells.chunks(self.shape.columns).zip(grid.rows()) {
            array.words_mut()[target][..width].copy_from_slice(&source[..width]);
        }
    }

    pub fn apply(
        &mut self,
        operator: Operator,
        operands: impl Iterator<Item = u64>,
    ) -> Fallible<()> {
        let mut faults = FirstFault::default();
        for (cell, operand) in self.cells.iter_mut().zip(operands) {
            *cell = faults.pass(operator(*cell, operand));
        }
        faults.report()
    }

    pub fn combine(&mut self, operator: Operator, other: &Matrix) -> Fallible<()> {
        if !self.shape.matches(other.shape) {
            let fault = misfit("the first matrix is {} by {}, and the second has another shape");
            return Err(fault.with(self.shape.sizes()));
        }
        self.apply(operator, other.cells.iter().copied())
    }

    pub fn transpose(&mut self) {
        let columns = self.shape.columns;
        let column = |index| self.cells.iter().skip(index).step_by(columns).copied();
        self.cells = (0..columns).flat_map(column).collect();
        self.shape = self.shape.turned();
    }

    /// A vector on the left is a row, unless only a column fits. Each sum is formed in order.
    pub fn multiply(&mut self, other: &Matrix, numbers: &Numbers) -> Fallible<()> {
        let (mut left, right) = (self.shape, other.shape);
        if left.is_vector && left.rows == right.rows {
            left = left.turned();
        }
        if left.columns != right.rows {
            let fault = misfit("the first matrix has {} columns, but the second has {} rows");
            return Err(fault.with([left.columns as i64, right.rows as i64]));
        }
        let mut shape = Shape {
            columns: right.columns,
            ..left
        };
        shape.is_vector = (left.is_vector || right.is_vector) && shape.is_line();
        let mut cells = zeros(shape.rows.saturating_mul(shape.columns))?;
        let mut faults = FirstFault::default();
        let is_done = blocked::suits(numbers, left.columns.min(shape.rows).min(shape.columns))
            && blocked::multiply(&self.cells, &other.cells, left.columns, &mut cells);
        if !is_done {
            for (sums, row) in cells
                .chunks_mut(shape.columns)
                .zip(self.cells.chunks(left.columns))
            {
                sums.fill(0);
                for (&factor, terms) in row.iter().zip(other.cells.chunks(shape.columns)) {
                    for (sum, &term) in sums.iter_mut().zip(terms) {
                        let product = faults.pass((numbers.multiply)(factor, term));
                        *sum = faults.pass((numbers.add)(*sum, product));
                    }
                }
            }
        }
        *self = Matrix { shape, cells };
        faults.report()
    }
}
