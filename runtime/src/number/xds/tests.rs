use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::number::Real;

fn number(value: f64) -> Xds {
    Xds::from_f64(value).unwrap()
}

fn bits_beyond_38(whole: i128) -> u32 {
    (128 - whole.unsigned_abs().leading_zeros()).saturating_sub(38)
}

#[test]
fn the_loop_of_tenths_stops_short_of_its_limit() {
    let steps = core::iter::successors(Some(number(1.5)), |it| it.add(number(-0.1)).ok());
    assert_eq!(steps.take_while(|it| it.0 >= -1.5).count(), 30);
}

#[test]
fn the_picture_example_lies_under_its_tie() {
    assert!(number(17.865).0 < 17.865);
}

#[test]
fn the_range_is_the_manuals() {
    let infinity = Xds::from_bits(Xds::from_f64(1e77).unwrap_err().substitute);
    assert_eq!(infinity.digits(7).significant(), b"5789604");
    assert!(number(4.3181e-78).0 > 0.0);
    assert_eq!(number(-4.318e-78).to_bits(), 0);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(940), ..Default::default() })]

    #[test]
    fn sums_go_toward_minus_infinity(a in -1_i128 << 38..1 << 38, b in -1_i128 << 38..1 << 38, shift in 0..14) {
        let exact = (a << shift) + b;
        let dropped = bits_beyond_38(exact);
        let sum = number((a << shift) as f64).add(number(b as f64)).unwrap();
        prop_assert_eq!(sum.0, (exact >> dropped << dropped) as f64);
    }

    #[test]
    fn products_are_rounded_to_nearest(a in -1_i128 << 38..1 << 38, b in 1_i128..1 << 15) {
        let dropped = bits_beyond_38(a * b);
        let size = ((a * b).abs() + (1 << dropped) / 2) >> dropped << dropped;
        let product = number(a as f64).multiply(number(b as f64)).unwrap();
        prop_assert_eq!(product.0, (size * a.signum()) as f64);
    }
}
