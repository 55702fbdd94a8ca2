//! Multiplying and dividing by powers of ten, without a divide instruction.

const COUNT: usize = 20;

pub const POWERS: [u64; COUNT] = {
    let mut powers = [1; COUNT];
    let mut index = 1;
    while index < COUNT {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// For each power above 1, its reciprocal rounded up to 64 bits: exact for dividends below 2^63.
const RECIPROCALS: [u64; COUNT] = {
    let mut reciprocals = [0; COUNT];
    let mut index = 1;
    while index < COUNT {
        let power = POWERS[index];
        reciprocals[index] = ((1u128 << (64 + power.ilog2())) / power as u128 + 1) as u64;
        index += 1;
    }
    reciprocals
};

/// `10^count`, or the highest power that a `u64` holds.
#[inline]
pub fn power(count: u32) -> u64 {
    POWERS[(count as usize).min(COUNT - 1)]
}

/// Zero has no digits.
#[inline]
pub fn digit_count(size: u64) -> u32 {
    let estimate = (((size | 1).ilog2() + 1) * 1233) >> 12;
    estimate + u32::from(size >= power(estimate))
}

/// `size / 10^count`, for a `size` below 2^63.
#[inline]
pub fn drop_digits(size: u64, count: u32) -> u64 {
    if count == 0 {
        return size;
    }
    let index = (count as usize).min(COUNT - 1);
    let high = (u128::from(size) * u128::from(RECIPROCALS[index])) >> 64;
    // The factor is log2(10), so this is the power's `ilog2`.
    high as u64 >> ((index * 1701) >> 9)
}

/// As [`drop_digits`], rounding half up.
#[inline]
pub fn drop_digits_rounding(size: u64, count: u32) -> u64 {
    if count as usize >= COUNT - 1 {
        return u64::from(count as usize == COUNT - 1 && size >= power(count) / 2);
    }
    drop_digits(size + power(count) / 2, count)
}

/// Takes trailing zeros off a fraction of at most 16 digits, so that whole numbers get exponent 0.
#[inline]
pub fn shortened(mut size: u64, mut exponent: i32) -> (u64, i32) {
    for zeros in [8, 4, 2, 1] {
        if exponent <= -zeros && size.is_multiple_of(POWERS[zeros as usize]) {
            size /= POWERS[zeros as usize];
            exponent += zeros;
        }
    }
    (size, exponent)
}
