//! Gauss-Jordan elimination by halves, so that nearly all of its work is matrix products.
//!
//! Once some columns are eliminated they hold what their steps do to any other column: its pivot
//! rows are taken out, multiplied by those columns, and added to the rest.

use alloc::vec::Vec;
use core::ops::Range;

use super::product::{self, Block, Packed};
use crate::fault;
use crate::mat::inverse::{Pivots, largest};
use crate::mat::matrix::FirstFault;

/// So many columns are eliminated a step at a time.
const PANEL: usize = 8;

struct Elimination<'a> {
    cells: &'a mut [u64],
    size: usize,
    pivots: &'a mut Pivots,
    /// The largest original element of each row and column, against which a pivot is judged.
    row_scales: Vec<f64>,
    column_scales: Vec<f64>,
    packed: Packed,
    panel: Vec<[f64; PANEL]>,
    pivot_rows: Vec<u64>,
}

/// Stops at a column that has no pivot.
pub fn eliminate(cells: &mut [u64], size: usize, pivots: &mut Pivots, faults: &mut FirstFault) {
    let mut row_scales = alloc::vec![0.0; size];
    let mut column_scales = row_scales.clone();
    for (row, row_scale) in cells.chunks(size).zip(&mut row_scales) {
        for (&cell, column_scale) in row.iter().zip(&mut column_scales) {
            let magnitude = f64::from_bits(cell).abs();
            if magnitude > *row_scale {
                *row_scale = magnitude;
            }
            *column_scale = if magnitude > *column_scale {
                magnitude
            } else {
                *column_scale
            };
        }
    }
    let mut elimination = Elimination {
        cells,
        size,
        pivots,
        row_scales,
        column_scales,
        packed: Packed::default(),
        panel: Vec::new(),
        pivot_rows: Vec::new(),
    };
    if elimination.columns(0..size).is_some() && !super::is_finite(cells) {
        for cell in cells
            .iter_mut()
            .filter(|cell| !f64::from_bits(**cell).is_finite())
        {
            *cell = faults.pass(Err(fault::OVERFLOW.going_on_with(f64::MAX.to_bits())));
        }
    }
}

impl Elimination<'_> {
    fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Block {
        Block {
            stride: self.size,
            rows,
            columns,
        }
    }

    fn columns(&mut self, columns: Range<usize>) -> Option<()> {
        if columns.len() <= PANEL {
            return self.narrow(columns);
        }
        let middle = columns.start + (columns.len() / 2).next_multiple_of(PANEL);
        let (left, right) = (columns.start..middle, middle..columns.end);
        self.columns(left.clone())?;
        self.carry_over(left.clone(), right.clone());
        self.columns(right.clone())?;
        self.carry_over(right, left);
        Some(())
    }

    /// Applies the steps of the columns `done` to the columns `others`.
    fn carry_over(&mut self, done: Range<usize>, others: Range<usize>) {
        self.pivot_rows.clear();
        for line in self.block(done.clone(), others.clone()).lines() {
            self.pivot_rows.extend_from_slice(&self.cells[line.clone()]);
            self.cells[line].fill(0);
        }
        let (stride, target) = (others.len(), self.block(0..self.size, others));
        for part in product::parts(done.clone()) {
            let rows = part.start - done.start..part.end - done.start;
            self.packed
                .take_left(self.cells, &self.block(0..self.size, part));
            self.packed.take_right(
                &self.pivot_rows,
                &Block {
                    stride,
                    rows,
                    columns: 0..stride,
                },
            );
            self.packed.add_product(self.cells, &target);
        }
    }

    /// Eliminates a few columns in a compact copy of them.
    fn narrow(&mut self, columns: Range<usize>) -> Option<()> {
        let block = self.block(0..self.size, columns.clone());
        self.panel.clear();
        self.panel.extend(block.lines().map(|line| {
            let cells = &self.cells[line];
            core::array::from_fn(|index| cells.get(index).map_or(0.0, |&it| f64::from_bits(it)))
        }));
        for (index, step) in columns.enumerate() {
            self.step(index, step)?;
        }
        for (line, values) in block.lines().zip(&self.panel) {
            for (cell, value) in self.cells[line].iter_mut().zip(values) {
                *cell = value.to_bits();
            }
        }
        Some(())
    }

    /// Eliminates column `step` of the matrix, which is column `index` of the panel.
    fn step(&mut self, index: usize, step: usize) -> Option<()> {
        let (row, pivot) = largest(step..self.size, |row| self.panel[row][index]);
        let scale = self.row_scales[row].min(self.column_scales[step]);
        if pivot.abs() <= scale * f64::EPSILON * self.size as f64 {
            return None;
        }
        self.pivots.take(self.cells, self.size, row, pivot);
        self.row_scales.swap(step, row);
        self.panel.swap(step, row);
        self.panel[step][index] = 1.0;
        let scaled = self.panel[step].map(|value| value / pivot);
        let kept: [f64; PANEL] = core::array::from_fn(|column| f64::from(column != index));
        for values in &mut self.panel {
            let factor = values[index];
            *values = core::array::from_fn(|at| values[at] * kept[at] - factor * scaled[at]);
        }
        self.panel[step] = scaled;
        Some(())
    }
}
