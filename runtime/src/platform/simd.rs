//! The innermost step of a matrix product, in the widest instructions that this processor has.

pub const TILE_ROWS: usize = 6;
pub const TILE_COLUMNS: usize = 8;

pub type Tile = [[f64; TILE_COLUMNS]; TILE_ROWS];

/// Multiplies a strip of columns by a strip of rows.
pub type TileMultiplier = fn(&[[f64; TILE_ROWS]], &[[f64; TILE_COLUMNS]]) -> Tile;

pub fn tile_multiplier() -> TileMultiplier {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if x86::has_fma() {
        // SAFETY: the processor has the instructions, and the system saves their registers.
        return |left, right| unsafe { x86::fused(left, right) };
    }
    portable
}

/// Half a tile's rows at a time, since more do not fit in sixteen narrow registers.
fn portable(left: &[[f64; TILE_ROWS]], right: &[[f64; TILE_COLUMNS]]) -> Tile {
    let mut tile = Tile::default();
    for (half, rows) in tile.chunks_mut(TILE_ROWS / 2).enumerate() {
        let mut sums = [[0.0; TILE_COLUMNS]; TILE_ROWS / 2];
        for (factors, terms) in left.iter().zip(right) {
            for (row, factor) in sums.iter_mut().zip(&factors[half * TILE_ROWS / 2..]) {
                *row = core::array::from_fn(|column| row[column] + factor * terms[column]);
            }
        }
        rows.copy_from_slice(&sums);
    }
    tile
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
    use core::arch::x86_64::*;
    use core::sync::atomic::{AtomicU8, Ordering};

    use super::{TILE_COLUMNS, TILE_ROWS, Tile};

    const FMA: u32 = 1 << 12;
    const OSXSAVE: u32 = 1 << 27;
    const AVX: u32 = 1 << 28;
    /// The bits of XCR0 for the lower and upper halves of the vector registers.
    const VECTOR_STATE: u64 = 0b110;

    /// Asked once, since CPUID traps to the host in a virtual machine.
    pub fn has_fma() -> bool {
        const UNKNOWN: u8 = 2;
        static ANSWER: AtomicU8 = AtomicU8::new(UNKNOWN);
        if ANSWER.load(Ordering::Relaxed) == UNKNOWN {
            let wanted = FMA | OSXSAVE | AVX;
            let has_all = __cpuid(1).ecx & wanted == wanted
                // SAFETY: OSXSAVE says that XGETBV may be used.
                && unsafe { _xgetbv(0) } & VECTOR_STATE == VECTOR_STATE;
            ANSWER.store(has_all.into(), Ordering::Relaxed);
        }
        ANSWER.load(Ordering::Relaxed) == 1
    }

    #[target_feature(enable = "avx,fma")]
    pub fn fused(left: &[[f64; TILE_ROWS]], right: &[[f64; TILE_COLUMNS]]) -> Tile {
        let mut sums = [[_mm256_setzero_pd(); 2]; TILE_ROWS];
        for (factors, &[a, b, c, d, e, f, g, h]) in left.iter().zip(right) {
            let (low, high) = (_mm256_setr_pd(a, b, c, d), _mm256_setr_pd(e, f, g, h));
            // Written out, so that the sums stay in registers however the runtime is optimised.
            macro_rules! rows {
                ($($row:literal)*) => {$(
                    let factor = _mm256_set1_pd(factors[$row]);
                    sums[$row][0] = _mm256_fmadd_pd(factor, low, sums[$row][0]);
                    sums[$row][1] = _mm256_fmadd_pd(factor, high, sums[$row][1]);
                )*};
            }
            rows!(0 1 2 3 4 5);
        }
        // SAFETY: both types are the same 48 numbers in the same order.
        unsafe { core::mem::transmute::<[[__m256d; 2]; TILE_ROWS], Tile>(sums) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kernel_gives_the_sums_of_products() {
        let value = |term: usize, at: usize| (term * 7 + at * at) as f64 - 20.0;
        let left: Vec<_> = (0..9)
            .map(|term| core::array::from_fn(|at| value(term, at)))
            .collect();
        let right: Vec<_> = (0..9)
            .map(|term| core::array::from_fn(|at| value(at, term)))
            .collect();
        let sum = |row, column| {
            (0..9)
                .map(|term| value(term, row) * value(column, term))
                .sum()
        };
        let expected: Tile = core::array::from_fn(|row| core::array::from_fn(|at| sum(row, at)));
        assert_eq!(portable(&left, &right), expected);
        assert_eq!(tile_multiplier()(&left, &right), expected);
    }
}
