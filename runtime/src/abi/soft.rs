//! The instructions that a 32-bit processor lacks, as functions for generated code.

macro_rules! instructions {
    ($($name:ident($($parameter:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[unsafe(export_name = concat!("tp_soft_", stringify!($name)))]
        extern "C" fn $name($($parameter: $type),*) -> $result $body
    )*};
}

// Each has the name of Cranelift's instruction. Generated code never divides an integer by zero.
instructions! {
    fadd(a: f64, b: f64) -> f64 { a + b }
    fsub(a: f64, b: f64) -> f64 { a - b }
    fmul(a: f64, b: f64) -> f64 { a * b }
    fdiv(a: f64, b: f64) -> f64 { a / b }
    sqrt(a: f64) -> f64 { libm::sqrt(a) }
    floor(a: f64) -> f64 { libm::floor(a) }
    ceil(a: f64) -> f64 { libm::ceil(a) }
    trunc(a: f64) -> f64 { libm::trunc(a) }
    nearest(a: f64) -> f64 { libm::rint(a) }
    fcvt_to_sint_sat(a: f64) -> i64 { a as i64 }
    fcvt_from_sint(a: i64) -> f64 { i32::try_from(a).map_or_else(|_| a as f64, f64::from) }
    ishl(a: i64, b: i64) -> i64 { a.wrapping_shl(b as u32) }
    sshr(a: i64, b: i64) -> i64 { a.wrapping_shr(b as u32) }
    ushr(a: u64, b: u64) -> u64 { a.wrapping_shr(b as u32) }
    udiv(a: u64, b: u64) -> u64 { a.checked_div(b).unwrap_or(0) }
    urem(a: u64, b: u64) -> u64 { a.checked_rem(b).unwrap_or(0) }
    sdiv(a: i64, b: i64) -> i64 { divide(a, b, i32::checked_div, i64::checked_div) }
    srem(a: i64, b: i64) -> i64 { divide(a, b, i32::checked_rem, i64::checked_rem) }
    // One bit: for less, equal, greater or unordered, from the lowest.
    fcmp(a: f64, b: f64) -> u32 {
        match (rank(a), rank(b)) {
            (Some(a), Some(b)) => 1 << (a.cmp(&b) as i32 + 1),
            _ => 8,
        }
    }
}

/// An integer that orders as the number does.
#[inline(always)]
fn rank(number: f64) -> Option<i64> {
    let bits = number.to_bits() as i64;
    let size = bits & i64::MAX;
    (size <= f64::INFINITY.to_bits() as i64).then_some(if bits < 0 { -size } else { size })
}

/// The processor divides 32 bits by itself.
#[inline(always)]
fn divide(
    a: i64,
    b: i64,
    short: impl Fn(i32, i32) -> Option<i32>,
    long: impl Fn(i64, i64) -> Option<i64>,
) -> i64 {
    let quick = || short(a.try_into().ok()?, b.try_into().ok()?).map(i64::from);
    quick().or_else(|| long(a, b)).unwrap_or(0)
}
