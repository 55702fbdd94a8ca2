//! Operands that seek out ties, carries, cancellation and the ends of the range.

use fastrand::Rng;
use tenprint_runtime::number::{Arithmetic, Encoding, Format, Function};

pub type Case = [u64; 3];

/// The format's nearest value, which may be its largest or zero.
pub fn nearest(format: Format, value: f64) -> u64 {
    (format.numbers.from_f64)(value).unwrap_or_else(|fault| fault.substitute)
}

fn edges(format: Format) -> Vec<u64> {
    let halves = std::iter::successors(Some(1f64), |it| Some(it / 2.0).filter(|&it| it > 0.0));
    let smallest = halves
        .map(|it| nearest(format, it))
        .take_while(|&it| it != 0);
    let smallest = (format.numbers.to_f64)(smallest.last().unwrap());
    let largest = (format.numbers.to_f64)(nearest(format, f64::MAX));
    let whole = format.exact_integers as f64;
    let sizes = [0.0, 0.5f64.next_down(), 0.5, 1.0, 2.5, whole, 2f64.powi(63)];
    let ends = [smallest, smallest * 1.5, largest / 2.0, largest];
    let values = sizes.into_iter().chain(ends).map(|it| nearest(format, it));
    let negate = |it| (format.apply)(Function::Negate, it).unwrap();
    values.flat_map(|it| [it, negate(it)]).collect()
}

/// Runs of ones and of zeros, or noise.
fn mantissa(rng: &mut Rng) -> f64 {
    let mut bits = if rng.bool() { rng.u64(..) } else { 0 };
    for _ in 0..rng.u32(0..4) {
        bits ^= u64::MAX >> rng.u32(12..56);
    }
    if rng.u32(0..4) == 0 {
        bits &= u64::MAX << rng.u32(36..52);
    }
    f64::from_bits(1023 << 52 | bits & u64::MAX >> 12)
}

/// A value within about `2^spread` of `size`, either way.
fn near(format: Format, size: f64, spread: i32, rng: &mut Rng) -> u64 {
    let sign = if rng.bool() { 1 } else { -1 };
    let scale = size.log2().round() as i32 + rng.i32(-spread..=spread);
    if let Encoding::Decimal { digits } = format.encoding() {
        let limit = 10i64.pow(rng.u32(1..=digits.into()));
        let whole = [rng.i64(0..limit), limit - 1, limit / 2][rng.usize(0..3)];
        let whole = (format.numbers.from_int)(sign * whole);
        let power = nearest(format, 10f64.powi(scale / 3));
        return (format.calculate)(Arithmetic::Multiply, whole, power).unwrap_or(whole);
    }
    let scale = 2f64.powi(scale.clamp(-1022, 1022));
    nearest(format, sign as f64 * mantissa(rng) * scale)
}

/// Every pair of edge values, and then random cases.
pub fn cases(format: Format, count: usize, rng: &mut Rng) -> Vec<Case> {
    let edges = edges(format);
    let mut cases = Vec::new();
    for &a in &edges {
        cases.extend(
            edges
                .iter()
                .map(|&b| [a, b, edges[rng.usize(..edges.len())]]),
        );
    }
    let edge_sizes = edges.iter().map(|&it| (format.numbers.to_f64)(it));
    let edge_sizes: Vec<_> = edge_sizes.filter(|&it| it > 0.0).collect();
    while cases.len() < count {
        let edge = edge_sizes[rng.usize(..edge_sizes.len())];
        let size = [1.0, 1.0, edge, edge.sqrt()][rng.usize(0..4)];
        let spread = [1, 6, 16, 30][rng.usize(0..4)];
        cases.push(std::array::from_fn(|_| near(format, size, spread, rng)));
    }
    cases
}
