use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::fault::Cause;
use crate::number::{Numeral, Real};

fn number(value: f64) -> Nicolet {
    Nicolet::from_f64(value).unwrap()
}

/// `whole` rounded to 29 bits, halves away from zero.
fn rounded(whole: i128) -> f64 {
    let dropped = (128 - whole.unsigned_abs().leading_zeros()).saturating_sub(29);
    let size = (whole.abs() + (1 << dropped) / 2) >> dropped << dropped;
    (size * whole.signum()) as f64
}

#[test]
fn the_temperature_run_gives_whole_numbers() {
    for (celsius, fahrenheit) in [(85.0, 185.0), (-40.0, -40.0)] {
        let product = number(1.8).multiply(number(celsius)).unwrap();
        assert_eq!(product.add(number(32.0)), Ok(number(fahrenheit)));
    }
}

#[test]
fn results_beyond_the_range_fault_with_a_substitute() {
    let overflow = number(-1e100).multiply(number(1e100)).unwrap_err();
    assert_eq!(overflow.cause, Cause::Overflow);
    assert!((-6.704e153..-6.703e153).contains(&f64::from_bits(overflow.substitute)));
    let underflow = number(1e-100).multiply(number(1e-100)).unwrap_err();
    assert_eq!(
        (underflow.cause, underflow.substitute),
        (Cause::Underflow, 0)
    );
    assert!(Nicolet::from_f64(f64::INFINITY).is_err());
}

#[test]
fn zero_has_no_sign() {
    assert_eq!(number(0.0).negate().to_bits(), 0);
    assert_eq!(number(0.0).multiply(number(-3.0)).unwrap().to_bits(), 0);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1080), ..Default::default() })]

    #[test]
    fn sums_are_rounded_to_nearest(a in -1_i128 << 29..1 << 29, b in -1_i128 << 29..1 << 29, shift in 0..23) {
        let sum = number((a << shift) as f64).add(number(b as f64)).unwrap();
        prop_assert_eq!(sum.0, rounded((a << shift) + b));
    }

    #[test]
    fn products_are_rounded_to_nearest(a in -1_i128 << 29..1 << 29, b in -1_i128 << 24..1 << 24) {
        prop_assert_eq!(number(a as f64).multiply(number(b as f64)).unwrap().0, rounded(a * b));
    }

    #[test]
    fn six_digit_constants_keep_their_digits(digits in 100_000..1_000_000_u32, scale in -140..140) {
        let text = format!("{digits}E{scale}");
        let (numeral, _) = Numeral::scan(text.as_bytes(), b"E").unwrap();
        let mut shown = Nicolet::parse(&numeral).unwrap().digits(15).significant().to_vec();
        shown.resize(6, b'0');
        prop_assert_eq!(shown, digits.to_string().into_bytes());
    }
}
