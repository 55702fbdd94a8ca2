//! The XDS 940's float: a 9-bit exponent and a two's-complement fraction of sign and 38 bits.

use super::Encoding;
use super::narrowed::{Narrowed, Narrowing};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Xds940;

impl Narrowing for Xds940 {
    const ENCODING: Encoding = Encoding::Xds38;
    const BITS: u32 = 38;
    const POWERS: (i64, i64) = (-257, 255);
    const FAULTS_ON_UNDERFLOW: bool = false;
    const FLOORS_SUMS: bool = true;
    const RAISES_DIGITS: bool = false;
}

pub type Xds = Narrowed<Xds940>;

number_format!(xds, Xds, f64);

#[cfg(test)]
mod tests;
