//! The part of an array that MAT sees: rows and columns from 1, stored by rows.

use core::ops::Range;

use super::{NO_ROOM, misfit};
use crate::abi::{Array, UNSET};
use crate::fault::{Cause, Fallible, Fault};

const NO_DIM: Fault = Fault::new(Cause::NotDimensioned, "MAT needs a DIM for {s} first");
const NO_VALUE: Fault = Fault::new(Cause::NotDimensioned, "an element of {s} has no value yet");

/// Never empty. A vector is a column until it is transposed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
    pub is_vector: bool,
}

impl Shape {
    pub const fn column(rows: usize) -> Shape {
        Shape {
            rows,
            columns: 1,
            is_vector: true,
        }
    }

    pub(super) fn checked(rows: i64, columns: i64, is_vector: bool) -> Fallible<Shape> {
        match (usize::try_from(rows), usize::try_from(columns)) {
            (Ok(rows @ 1..), Ok(columns @ 1..)) => Ok(Shape {
                rows,
                columns,
                is_vector,
            }),
            _ => Err(misfit("a matrix cannot be {} by {}").with([rows, columns])),
        }
    }

    pub(super) fn sizes(self) -> [i64; 2] {
        [self.rows as i64, self.columns as i64]
    }

    pub(super) fn matches(self, other: Shape) -> bool {
        self.sizes() == other.sizes()
    }

    pub(super) fn is_line(self) -> bool {
        self.rows == 1 || self.columns == 1
    }

    pub(super) fn turned(self) -> Shape {
        Shape {
            rows: self.columns,
            columns: self.rows,
            ..self
        }
    }

    pub(super) fn require_square(self) -> Fallible<()> {
        if self.rows == self.columns {
            return Ok(());
        }
        Err(misfit("the matrix must be square, and is {} by {}").with(self.sizes()))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub shape: Shape,
    /// The offset of the first element, which follows any row and column 0.
    first: usize,
    stride: usize,
}

impl Grid {
    pub fn of(array: &Array) -> Fallible<Grid> {
        let border = border(array);
        let size = |extent: usize| extent as i64 - border as i64;
        let (shape, first, stride) = match *array.extents() {
            [] => return Err(NO_DIM.about(array.name())),
            [length] => (Shape::checked(size(length), 1, true)?, border, 1),
            [rows, stride] => {
                let shape = Shape::checked(size(rows), size(stride), false)?;
                (shape, border * (stride + 1), stride)
            }
            _ => return Err(misfit("{s} has more than two subscripts").about(array.name())),
        };
        Ok(Grid {
            shape,
            first,
            stride,
        })
    }

    /// The grid of a numeric array whose elements all have values.
    pub fn for_reading(array: &Array) -> Fallible<Grid> {
        let grid = Grid::of(array)?;
        if grid.rows().any(|row| array.words()[row].contains(&UNSET)) {
            return Err(NO_VALUE.about(array.name()));
        }
        Ok(grid)
    }

    /// The grid of a numeric array that is about to be filled. Elements without a value become
    /// zero, so that the whole array counts as set, its row and column 0 too.
    pub fn for_writing(array: &mut Array) -> Fallible<Grid> {
        let grid = Grid::of(array)?;
        if grid.first > 0 {
            let unset = array.words_mut().iter_mut().filter(|cell| **cell == UNSET);
            unset.for_each(|cell| *cell = 0);
        }
        Ok(grid)
    }

    /// Changes an array's shape within the room that it has. Elements keep their places in
    /// storage; where there is a row 0, which that would scramble, all but the first become zero.
    pub(super) fn resize(array: &mut Array, shape: Shape) -> Fallible<Grid> {
        let old = Grid::of(array)?;
        let bounds = &shape.sizes()[..if shape.is_vector { 1 } else { 2 }];
        array
            .reshape(bounds)
            .map_err(|_| NO_ROOM.with(shape.sizes()).about(array.name()))?;
        if old.first > 0 && old.shape != shape {
            array
                .words_mut()
                .iter_mut()
                .skip(1)
                .for_each(|cell| *cell = 0);
        }
        Grid::for_writing(array)
    }

    /// The offsets of each row's elements.
    pub fn rows(self) -> impl Iterator<Item = Range<usize>> {
        let starts = (0..self.shape.rows).map(move |row| self.first + row * self.stride);
        starts.map(move |start| start..start + self.shape.columns)
    }

    /// The offsets of all elements, row by row.
    pub fn offsets(self) -> impl Iterator<Item = usize> {
        self.rows().flatten()
    }
}

/// How many subscripts come before 1.
fn border(array: &Array) -> usize {
    usize::from(array.lowest_subscript() == 0)
}
