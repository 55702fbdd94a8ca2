use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Altair, Basic80, Wide};
use crate::fault::Cause;
use crate::number::{Function, Numeral, Real, Rounding};

fn read<R: Real>(text: &str) -> R {
    R::parse(&Numeral::scan(text.as_bytes(), b"ED").unwrap().0).unwrap()
}

fn shown<R: Real>(value: R, count: usize) -> String {
    let digits = value.digits(count);
    let sign = if digits.negative { "-" } else { "" };
    format!(
        "{sign}.{}E{}",
        str::from_utf8(digits.significant()).unwrap(),
        digits.exponent
    )
}

/// The fact sheet's rule for addition, on whole numbers.
fn sum_by_the_rule(a: u32, b: u32) -> f64 {
    let (large, small) = if a >> 24 >= b >> 24 { (a, b) } else { (b, a) };
    let shift = (large >> 24) - (small >> 24);
    let aligned = |packed: u32, shift: u32| {
        let size = i64::from(packed & 0x7F_FFFF | 0x80_0000) << 8 >> shift;
        if packed & 0x80_0000 == 0 { size } else { -size }
    };
    let sum = aligned(large, 0) + if shift > 24 { 0 } else { aligned(small, shift) };
    let unit = 1 << (64 - sum.abs().leading_zeros()).saturating_sub(24);
    let rounded = (sum.abs() + unit / 2) / unit * unit * sum.signum();
    rounded as f64 * 2_f64.powi((large >> 24) as i32 - 128 - 32)
}

/// The value in units of 2^-200.
fn exact(value: Wide) -> BigInt {
    let bits = value.to_bits();
    let size = BigInt::from(bits & ((1 << 55) - 1) | 1 << 55) << ((bits >> 56) + 16);
    match (bits, bits >> 55 & 1) {
        (0, _) => BigInt::ZERO,
        (_, 0) => size,
        _ => -size,
    }
}

/// Whether `value` is within `halves` half units of its last place from `wanted`.
fn is_near(value: Wide, wanted: BigInt, halves: u32) -> bool {
    let allowed = BigInt::from(halves) << ((value.to_bits() >> 56) + 15);
    (exact(value) - wanted).magnitude() <= allowed.magnitude()
}

fn wide() -> impl Strategy<Value = Wide> {
    (100_u64 << 56..170 << 56).prop_map(Wide::from_bits)
}

fn is_close<R: Real>(function: Function, x: f64, wanted: fn(f64) -> f64) -> bool {
    let x = R::from_f64(x).unwrap();
    let wanted = wanted(x.to_f64());
    (x.apply(function).unwrap().to_f64() - wanted).abs() < 2e-6 * wanted.abs().max(1.0)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(80), ..Default::default() })]

    #[test]
    fn singles_add_by_the_rule(a in 110_u32 << 24..145 << 24, b in 110_u32 << 24..145 << 24) {
        let sum = Basic80::unpacked(a).add(Basic80::unpacked(b)).unwrap();
        prop_assert_eq!(sum.to_f64(), sum_by_the_rule(a, b));
    }

    #[test]
    fn the_stored_form_survives(packed in 1_u32 << 24..) {
        let single = Basic80::unpacked(packed);
        prop_assert_eq!(single.packed(), packed);
        prop_assert_eq!(Wide::from_f64(single.to_f64()).unwrap().to_bits(), u64::from(packed) << 32);
    }

    #[test]
    fn doubles_round_once(a in wide(), b in wide()) {
        prop_assert!(is_near(a.multiply(b).unwrap(), (exact(a) * exact(b)) >> 200, 1));
        prop_assert!(is_near(a.divide(b).unwrap(), (exact(a) << 200) / exact(b), 1));
        prop_assert!(is_near(a.abs().add(b.abs()).unwrap(), exact(a.abs()) + exact(b.abs()), 1));
        prop_assert_eq!(a.compare(b).unwrap(), exact(a).cmp(&exact(b)));
        prop_assert_eq!(exact(a.floor()), exact(a) >> 200 << 200);
    }

    #[test]
    fn whole_doubles_are_exact(a in -1_i64 << 53..1 << 53, b in -1_i64 << 53..1 << 53) {
        let difference = Wide::from_int(a).subtract(Wide::from_int(b)).unwrap();
        prop_assert_eq!(difference.to_int(Rounding::Floor), a - b);
    }

    #[test]
    fn functions_are_close(x in 0.01..10.0) {
        let functions = [
            (Function::Sqrt, f64::sqrt as fn(f64) -> f64),
            (Function::Log, f64::ln),
            (Function::Exp, f64::exp),
            (Function::Sin, f64::sin),
            (Function::Cos, f64::cos),
            (Function::Atan, f64::atan),
        ];
        for (function, wanted) in functions {
            prop_assert!(is_close::<Basic80>(function, x, wanted), "{:?}", function);
            prop_assert!(is_close::<Altair>(function, x, wanted), "{:?}", function);
        }
    }
}

#[test]
fn roots_of_squares_miss_as_recorded() {
    let misses = (1..=1000).filter(|&side| {
        Basic80::from_int(side * side)
            .sqrt()
            .unwrap()
            .to_int(Rounding::Floor)
            != side
    });
    assert_eq!(misses.count(), 397);
    assert_ne!(
        Basic80::from_int(10)
            .power(Basic80::from_int(2))
            .unwrap()
            .to_f64(),
        100.0
    );
}

#[test]
fn functions_have_the_recorded_last_digits() {
    let of = |function, text| shown(read::<Basic80>(text).apply(function).unwrap(), 6);
    assert_eq!(of(Function::Sin, "2"), ".909298E0");
    assert_eq!(of(Function::Tan, ".5"), ".546303E0");
    assert_eq!(of(Function::Tan, "10"), ".64836E0");
    assert_eq!(of(Function::Log, "1"), ".E0");
}

#[test]
fn doubles_have_the_recorded_last_digits() {
    let quotient = |a, b| shown(read::<Wide>(a).divide(read(b)).unwrap(), 16);
    assert_eq!(quotient("1D20", "3"), ".3333333333333334E20");
    assert_eq!(quotient("1", "7000"), ".1428571428571429E-3");
    assert_eq!(shown(read::<Wide>("5D-17"), 16), ".5000000000000001E-16");
    let doubled = read::<Wide>("3.141592653589793")
        .multiply(read("2"))
        .unwrap();
    assert_eq!(shown(doubled, 16), ".6283185307179587E1");
}

#[test]
fn halves_round_as_asked() {
    let roundings = [
        Rounding::Floor,
        Rounding::Truncate,
        Rounding::HalfUp,
        Rounding::HalfAway,
    ];
    let all = |value| roundings.map(|it| Wide::from_f64(value).unwrap().to_int(it));
    assert_eq!(all(-2.5), [-3, -2, -2, -3]);
    assert_eq!(all(0.5), [0, 0, 1, 1]);
    assert_eq!(all(-1e-20), [-1, 0, 0, 0]);
    assert_eq!(all(1e30), [i64::MAX; 4]);
}

#[test]
fn the_range_ends_in_overflow_and_zero() {
    let fault = read::<Basic80>("-1E30")
        .multiply(read("1E30"))
        .err()
        .unwrap();
    assert_eq!(fault.cause, Cause::Overflow);
    assert_eq!(
        shown(Basic80::from_bits(fault.substitute), 6),
        "-.170141E39"
    );
    assert_eq!(
        read::<Basic80>("-1E-30")
            .multiply(read("1E-30"))
            .unwrap()
            .to_bits(),
        0
    );
    assert_eq!(read::<Wide>("1D-99").to_bits(), 0);
    assert!(read::<Basic80>("87.33").exp().is_ok() && read::<Basic80>("87.34").exp().is_err());
}
