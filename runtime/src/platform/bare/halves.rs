//! Counters that are wider than the processor.

/// Reads again if the low word overflows meanwhile.
pub fn read(low: impl Fn() -> u32, high: impl Fn() -> u32) -> u64 {
    loop {
        let (before, low) = (high(), low());
        if before == high() {
            return u64::from(before) << 32 | u64::from(low);
        }
    }
}
