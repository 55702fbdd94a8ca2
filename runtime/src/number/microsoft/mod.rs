//! Microsoft's binary formats: a sign, an 8-bit exponent and a mantissa of 24 or 56 bits.
//!
//! Both round halves away from zero, flush to zero below 2^-128 and overflow at 2^127. BASIC-80 and
//! Altair 8K share the arithmetic of singles, but not the recipes of their functions.

mod decimal;
mod functions;
mod narrow;
mod single;
#[cfg(test)]
mod tests;
mod wide;

pub use single::{ALTAIR, ALTAIR_NUMBERS, Altair, BASIC80, BASIC80_NUMBERS, Basic80};
pub use wide::{MICROSOFT_WIDE, MICROSOFT_WIDE_NUMBERS, Wide};

/// The stored exponent of a value from 0.5 up to 1.
const BIAS: i32 = 128;
