//! Adds the product of two blocks to a third, a register tile at a time.

use alloc::vec::Vec;
use core::ops::Range;

use crate::platform::simd::{self, TILE_COLUMNS, TILE_ROWS};

/// So many terms of a sum keep a strip of the right factor in the first-level cache.
const DEPTH: usize = 256;
/// So many strips of the left factor stay in the second-level cache.
const STRIPS_AT_ONCE: usize = 12;

/// A rectangle within a matrix that is stored by rows.
pub struct Block {
    pub stride: usize,
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

impl Block {
    /// The offsets of each row.
    pub fn lines(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = self
            .rows
            .clone()
            .map(|row| row * self.stride + self.columns.start);
        starts.map(|start| start..start + self.columns.len())
    }
}

/// Cuts the terms of a sum into runs that may be packed at once.
pub fn parts(terms: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let end = terms.end;
    terms
        .step_by(DEPTH)
        .map(move |start| start..end.min(start + DEPTH))
}

/// Copies of both factors, in strips as wide as a tile and padded with zeros.
#[derive(Default)]
pub struct Packed {
    depth: usize,
    left: Vec<[f64; TILE_ROWS]>,
    right: Vec<[f64; TILE_COLUMNS]>,
}

impl Packed {
    pub fn take_left(&mut self, cells: &[u64], block: &Block) {
        self.depth = block.columns.len();
        self.left.clear();
        self.left.resize(
            block.rows.len().div_ceil(TILE_ROWS) * self.depth,
            [0.0; TILE_ROWS],
        );
        for (row, line) in block.lines().enumerate() {
            let strip = &mut self.left[row / TILE_ROWS * self.depth..];
            for (slot, &cell) in strip.iter_mut().zip(&cells[line]) {
                slot[row % TILE_ROWS] = f64::from_bits(cell);
            }
        }
    }

    pub fn take_right(&mut self, cells: &[u64], block: &Block) {
        let depth = block.rows.len();
        self.right.clear();
        self.right.resize(
            block.columns.len().div_ceil(TILE_COLUMNS) * depth,
            [0.0; TILE_COLUMNS],
        );
        for (term, line) in block.lines().enumerate() {
            for (strip, piece) in cells[line].chunks(TILE_COLUMNS).enumerate() {
                for (slot, &cell) in self.right[strip * depth + term].iter_mut().zip(piece) {
                    *slot = f64::from_bits(cell);
                }
            }
        }
    }

    pub fn add_product(&self, cells: &mut [u64], target: &Block) {
        let multiply = simd::tile_multiplier();
        let groups = self.left.chunks(STRIPS_AT_ONCE * self.depth);
        for (group, top) in groups.zip(target.rows.clone().step_by(STRIPS_AT_ONCE * TILE_ROWS)) {
            let columns = target.columns.clone().step_by(TILE_COLUMNS);
            for (right, column) in self.right.chunks(self.depth).zip(columns) {
                let width = TILE_COLUMNS.min(target.columns.end - column);
                for (left, row) in group.chunks(self.depth).zip((top..).step_by(TILE_ROWS)) {
                    for (sums, row) in multiply(left, right).iter().zip(row..target.rows.end) {
                        add_row(&mut cells[row * target.stride + column..][..width], sums);
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn add_row(cells: &mut [u64], sums: &[f64; TILE_COLUMNS]) {
    let add = |cell: u64, sum: f64| (f64::from_bits(cell) + sum).to_bits();
    match <&mut [u64; TILE_COLUMNS]>::try_from(&mut *cells) {
        Ok(whole) => *whole = core::array::from_fn(|index| add(whole[index], sums[index])),
        Err(_) => cells
            .iter_mut()
            .zip(sums)
            .for_each(|(cell, &sum)| *cell = add(*cell, sum)),
    }
}
