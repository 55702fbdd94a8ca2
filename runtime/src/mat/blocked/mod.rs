//! Product and inverse of large matrices in IEEE double, in blocks that suit the caches.
//!
//! Sums are formed in another order than the plain routines', and fused where the processor can,
//! so the last digits may differ between machines. Small matrices never come here.

mod elimination;
mod product;

pub use elimination::eliminate;

use crate::number::{Encoding, Numbers};
use product::{Block, Packed};

/// The smallest side for which blocks are used.
const LEAST_SIDE: usize = 24;

pub fn suits(numbers: &Numbers, shortest_side: usize) -> bool {
    numbers.encoding == Encoding::Double && shortest_side >= LEAST_SIDE
}

/// Adds `left × right` to `sums`, and returns whether nothing overflowed.
pub fn multiply(left: &[u64], right: &[u64], depth: usize, sums: &mut [u64]) -> bool {
    let (rows, columns) = (left.len() / depth, right.len() / depth);
    let mut packed = Packed::default();
    for part in product::parts(0..depth) {
        packed.take_left(
            left,
            &Block {
                stride: depth,
                rows: 0..rows,
                columns: part.clone(),
            },
        );
        packed.take_right(
            right,
            &Block {
                stride: columns,
                rows: part,
                columns: 0..columns,
            },
        );
        packed.add_product(
            sums,
            &Block {
                stride: columns,
                rows: 0..rows,
                columns: 0..columns,
            },
        );
    }
    is_finite(sums)
}

fn is_finite(cells: &[u64]) -> bool {
    cells
        .iter()
        .fold(true, |all, &cell| all & f64::from_bits(cell).is_finite())
}
