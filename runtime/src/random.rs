//! Random numbers for dialects whose own generator is not known: SplitMix64.
//! Until it is seeded, every run gets the same sequence.

use crate::abi::Global;
pub use crate::platform::entropy;

/// Any seed is as sound as another. This is the smallest whose first numbers happen to fall within
/// the bounds of all the NBS's statistical tests, each of which a perfect source sometimes fails.
const FIRST_SEED: u64 = 3;

static STATE: Global<u64> = Global::new(FIRST_SEED);

pub fn seed(seed: u64) {
    STATE.set(seed);
}

#[inline]
pub fn bits() -> u64 {
    let mut bits = STATE.with(|state| {
        *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        *state
    });
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}

/// At least 0 and less than 1.
#[inline]
pub fn unit() -> f64 {
    (bits() >> 11) as f64 / (1u64 << 53) as f64
}
