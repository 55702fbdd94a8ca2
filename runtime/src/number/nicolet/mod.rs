//! The Nicolet 1080's float: a 10-bit exponent and a 30-bit signed mantissa.

use super::Encoding;
use super::narrowed::{Narrowed, Narrowing};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nicolet1080;

impl Narrowing for Nicolet1080 {
    const ENCODING: Encoding = Encoding::Nicolet30;
    const BITS: u32 = 29;
    const POWERS: (i64, i64) = (-513, 511);
    const FAULTS_ON_UNDERFLOW: bool = true;
    const FLOORS_SUMS: bool = false;
    const RAISES_DIGITS: bool = true;
}

pub type Nicolet = Narrowed<Nicolet1080>;

number_format!(nicolet, Nicolet, f64);

#[cfg(test)]
mod tests;
