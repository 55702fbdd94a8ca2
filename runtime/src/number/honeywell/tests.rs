use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::fault::Cause;

fn number(text: &str) -> Honeywell {
    Honeywell::parse(&Numeral::scan(text.as_bytes(), b"E").unwrap().0).unwrap()
}

fn printed(value: Fallible<Honeywell>) -> (u32, i32) {
    let six = value.unwrap().six_digits().unwrap();
    (six.digits, six.exponent)
}

/// Rounds `whole × 2^scale` to 23 bits, ties upward.
fn rounded(whole: i128, scale: i32) -> f64 {
    let extra = (128 - whole.unsigned_abs().leading_zeros()).saturating_sub(23);
    let kept = (whole + ((1 << extra) >> 1)) >> extra;
    kept as f64 * power_of_two(scale + extra as i32)
}

/// Fractions with long runs of zeros or ones provoke ties and carries.
fn operand() -> impl Strategy<Value = Honeywell> {
    let parts = (0..1_i32 << 22, 0..23_u32, any::<[bool; 2]>(), -40..0);
    parts.prop_map(|(bits, run, [ones, negative], scale)| {
        let fraction: i32 = 1 << 22 | bits >> run << run | if ones { (1 << run) - 1 } else { 0 };
        Honeywell(f64::from(if negative { -fraction } else { fraction }) * power_of_two(scale))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 20_000,
        rng_seed: RngSeed::Fixed(316),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn sums_match_the_machine_which_floors_to_30_bits(a in operand(), b in operand()) {
        let scale = a.exponent().max(b.exponent()) - 30;
        let floored = |x: Honeywell| (x.0 * power_of_two(-scale)).floor() as i128;
        prop_assert_eq!(a.add(b).unwrap().0, rounded(floored(a) + floored(b), scale));
    }

    #[test]
    fn quotients_are_the_nearest(a in operand(), b in operand()) {
        let quotient = (i128::from(a.fraction()) << 60) / i128::from(b.fraction());
        let size = rounded(quotient, a.exponent() - b.exponent() - 60);
        prop_assert_eq!(a.divide(b).unwrap().0, size.copysign(a.0 * b.0));
    }

    #[test]
    fn products_match_the_machine_which_multiplies_by_parts(a in operand(), b in operand()) {
        prop_assert_eq!(a.multiply(b), Honeywell::from_f64(a.product_by_parts(b)));
        let nearest = Honeywell::constant(a.0 * b.0).to_bits();
        prop_assert!([0, 1 << DROPPED].contains(&(nearest - a.multiply(b).unwrap().to_bits())));
    }

    #[test]
    fn whole_products_are_exact(a in 1..=1_i64 << 23, shift in 0..23_u32, b in 0..1_i64 << 23) {
        let a = (a >> shift).max(1);
        let b = b % (Honeywell::EXACT_INTEGERS / a + 1);
        let product = Honeywell::from_int(a).multiply(Honeywell::from_int(-b));
        prop_assert_eq!(product.unwrap().to_bits(), ((-a * b) as f64).to_bits());
    }
}

#[test]
fn the_range_ends_in_faults() {
    let (least, two) = (Honeywell(power_of_two(-129)), Honeywell(2.0));
    let cause = |result: Fallible<Honeywell>| result.unwrap_err().cause;
    assert_eq!(cause(least.divide(two)), Cause::Underflow);
    assert_eq!(cause(number("1.E38").multiply(two)), Cause::Overflow);
    assert_eq!(cause(number("-1.E30").exp()), Cause::Underflow);
    let apart = number("1.E38").compare(number("-1.E38"));
    assert_eq!(apart.unwrap_err().cause, Cause::Overflow);
    assert_eq!(least.six_digits().unwrap_err().cause, Cause::Overflow);
}

#[test]
fn constants_carry_the_rounding_of_their_steps() {
    assert_eq!(number(".125").0, 0.125 - power_of_two(-26));
    assert_eq!(number(".5").0, 0.5);
}

#[test]
fn functions_give_the_recorded_digits() {
    assert_eq!(Honeywell::ZERO.exp().unwrap().0, 1.0 + power_of_two(-22));
    assert_eq!(printed(number("80").exp()), (554_061, 35));
    assert_eq!(printed(number("1.001").log()), (999_425, -3));
    assert_eq!(printed(number("1000").sin()), (826_861, 0));
    assert_eq!(printed(number("5").tan()), (338_052, 1));
    assert_eq!(printed(number("3").atan()), (124_905, 1));
    assert_eq!(printed(number("2").power(number("64"))), (184_468, 20));
    assert_eq!(printed(Ok(number("999999"))), (100_000, 7));
    for root in (0..=2896).map(Honeywell::from_int) {
        assert_eq!(root.multiply(root).unwrap().sqrt(), Ok(root));
    }
}

#[test]
fn small_whole_numbers_print_as_by_the_long_way() {
    for whole in (1..10_000).map(Honeywell::from_int) {
        assert_eq!(whole.six_digits(), whole.six_digits_by_logarithm());
    }
}

#[test]
fn every_root_is_that_of_the_steps() {
    // Scaling by a power of four changes no step's rounding, so these are all the cases.
    for bits in (1.0_f64.to_bits()..4.0_f64.to_bits()).step_by(1 << DROPPED) {
        let x = Honeywell::from_bits(bits);
        assert_eq!(x.sqrt(), functions::sqrt_by_steps(x));
    }
}
