//! The formats against a model that follows the written rules in exact big numbers.

use num_bigint::{BigInt, Sign};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::*;
use crate::number::{Numeral, Real, Rounding};

#[derive(Clone, Copy, Debug)]
struct NoGuard<const DIGITS: u32>;

impl<const DIGITS: u32> Machine for NoGuard<DIGITS> {
    const RULES: Rules = nevada_rules(DIGITS);
}

#[derive(Clone, Copy, Debug)]
struct TwoGuards;

impl Machine for TwoGuards {
    const RULES: Rules = MICROWORLD_RULES;
}

/// The model holds a number as a count of `10^-PLACES`.
const PLACES: i32 = 300;

fn unit(power: i32) -> BigInt {
    BigInt::from(10).pow((power + PLACES) as u32)
}

fn exact<M: Machine>(number: Decimal<M>) -> BigInt {
    number.coefficient() * unit(number.exponent())
}

/// The power of ten of the first digit.
fn leading(value: &BigInt) -> i32 {
    value.magnitude().to_string().len() as i32 - 1 - PLACES
}

/// Moves `hundredths` of `10^power` away from zero, then cuts at that power.
fn cut(value: &BigInt, power: i32, hundredths: u32) -> BigInt {
    let push = BigInt::from_biguint(value.sign(), hundredths * unit(power - 2).into_parts().1);
    (value + push) / unit(power) * unit(power)
}

/// `None` is an overflow.
fn settled(rules: Rules, value: &BigInt, stray_carry: bool) -> Option<BigInt> {
    if leading(value) < rules.lowest_power - 1 {
        return Some(BigInt::ZERO);
    }
    let stray = stray_carry && rules.rounding == RoundingRule::TwoGuardDigits;
    let push = 50 + u32::from(stray && leading(value) != -2);
    let rounded = cut(value, leading(value) + 1 - rules.digits as i32, push);
    match leading(&rounded) {
        power if power > rules.highest_power => None,
        power if power < rules.lowest_power => Some(BigInt::ZERO),
        _ => Some(rounded),
    }
}

fn model_sum(rules: Rules, a: &BigInt, b: &BigInt) -> Option<BigInt> {
    if a.magnitude() < b.magnitude() {
        return model_sum(rules, b, a);
    }
    if b.sign() == Sign::NoSign {
        return Some(a.clone());
    }
    let last = leading(a) + 1 - rules.digits as i32;
    let like_signs = a.sign() == b.sign();
    let sum = a + match rules.rounding {
        RoundingRule::NoGuardDigit if like_signs => b.clone(),
        RoundingRule::NoGuardDigit => cut(b, last, 50),
        RoundingRule::TwoGuardDigits => cut(b, last - 2, 0),
    };
    settled(rules, &sum, like_signs && leading(&sum) == leading(a))
}

/// Any spelling of any value. Runs of 0, 4, 5 and 9 and near exponents bring out ties and carries.
fn numbers<M: Machine + core::fmt::Debug>() -> impl Strategy<Value = Decimal<M>> {
    let Rules {
        digits,
        lowest_power: lowest,
        highest_power: highest,
        ..
    } = M::RULES;
    let digit = prop_oneof![
        0..10i64,
        proptest::sample::select(vec![0i64, 0, 4, 5, 9, 9])
    ];
    let digits = digits as usize;
    let count = prop_oneof![0..=digits, Just(digits)];
    let written = count.prop_flat_map(move |count| proptest::collection::vec(digit.clone(), count));
    let power = prop_oneof![
        6 => -5..9,
        1 => lowest..=highest,
        1 => lowest..lowest + 2,
        1 => highest - 1..=highest
    ];
    (any::<bool>(), written, power).prop_map(|(negative, written, power)| {
        let size = written.iter().fold(0, |size, digit| size * 10 + digit);
        let exponent = power - size.checked_ilog10().unwrap_or(0) as i32;
        Decimal::new(if negative { -size } else { size }, exponent)
    })
}

fn seeded<S: Strategy>(cases: u32, strategy: S, check: impl Fn(S::Value)) {
    let config = Config {
        cases,
        failure_persistence: None,
        ..Config::default()
    };
    let random = TestRng::from_seed(RngAlgorithm::ChaCha, &[83; 32]);
    let outcome = TestRunner::new_with_rng(config, random).run(&strategy, |value| {
        check(value);
        Ok(())
    });
    outcome.unwrap();
}

fn outcome<M: Machine>(result: Fallible<Decimal<M>>) -> Option<BigInt> {
    let number = result.ok()?;
    assert!(number.coefficient().unsigned_abs() < Decimal::<M>::LIMIT);
    Some(exact(number))
}

fn check_operations<M: Machine + core::fmt::Debug>() {
    let rules = M::RULES;
    seeded(6000, (numbers::<M>(), numbers::<M>()), |(x, y)| {
        let (a, b) = (exact(x), exact(y));
        assert_eq!(outcome(x.add(y)), model_sum(rules, &a, &b), "+");
        assert_eq!(outcome(x.subtract(y)), model_sum(rules, &a, &-&b), "-");
        let product = &a * &b / unit(0);
        let gains_no_digit = leading(&product) == leading(&a) + leading(&b);
        let product = settled(rules, &product, gains_no_digit);
        assert_eq!(outcome(x.multiply(y)), product, "*");
        let quotient = (&a * unit(0)).checked_div(&b);
        let quotient = quotient.and_then(|quotient| settled(rules, &quotient, false));
        assert_eq!(outcome(x.divide(y)), quotient, "/");
        assert_eq!(x.compare(y), Ok(a.cmp(&b)));
    });
}

fn check_conversions<M: Machine + core::fmt::Debug>() {
    seeded(1500, (numbers::<M>(), 1..14usize), |(x, count)| {
        let value = exact(x);
        let floor = |value: BigInt| (&value - (&value % unit(0) + unit(0)) % unit(0)) / unit(0);
        for (rounding, whole) in [
            (Rounding::Truncate, &value / unit(0)),
            (Rounding::Floor, floor(value.clone())),
            (Rounding::HalfUp, floor(&value + 5 * unit(-1))),
            (Rounding::HalfAway, cut(&value, 0, 50) / unit(0)),
        ] {
            let held = whole.clamp(i64::MIN.into(), i64::MAX.into());
            assert_eq!(BigInt::from(x.to_int(rounding)), held, "{rounding:?}");
        }
        assert_eq!(exact(x.truncate()), cut(&value, 0, 0));
        assert_eq!(exact(x.floor()), floor(value.clone()) * unit(0));
        assert_eq!(outcome(Decimal::<M>::from_f64(x.to_f64())), Some(exact(x)));
        if !x.is_zero() {
            let shown = cut(&value, leading(&value) + 1 - count as i32, 50);
            let digits = x.digits(count);
            let text = shown.magnitude().to_string();
            assert_eq!(digits.significant(), text.trim_end_matches('0').as_bytes());
            assert_eq!(digits.exponent, leading(&shown) + 1);
            assert_eq!(digits.negative, shown.sign() == Sign::Minus);
        }
    });
    let digits = || proptest::collection::vec(b'0'..=b'9', 0..16);
    let written = (any::<bool>(), digits(), digits(), -150..150, any::<i64>());
    seeded(1500, written, |(negative, whole, fraction, power, int)| {
        let all = [b"0", &whole[..], &fraction[..]].concat();
        let size = BigInt::parse_bytes(&all, 10).unwrap() * unit(power - fraction.len() as i32);
        let value = if negative { -size } else { size };
        let numeral = Numeral {
            negative,
            whole: &whole,
            fraction: Some(&fraction),
            exponent: Some(power),
        };
        let parsed = Decimal::<M>::parse(&numeral);
        assert_eq!(outcome(parsed), settled(M::RULES, &value, false));
        let int = int >> (power & 63);
        let converted = Ok(Decimal::<M>::from_int(int));
        assert_eq!(
            outcome(converted),
            settled(M::RULES, &(int * unit(0)), false)
        );
    });
}

#[test]
fn six_digits_follow_the_model() {
    check_operations::<TwoGuards>();
    check_conversions::<TwoGuards>();
}

#[test]
fn eight_digits_follow_the_model() {
    check_operations::<NoGuard<8>>();
    check_conversions::<NoGuard<8>>();
}

#[test]
fn twelve_digits_follow_the_model() {
    check_operations::<NoGuard<12>>();
    check_conversions::<NoGuard<12>>();
}

#[test]
fn dropping_digits_is_division() {
    seeded(2000, (0..1u64 << 63, 0..19u32), |(size, count)| {
        let power = 10u64.pow(count);
        let multiple = size / power * power;
        for size in [size, multiple, multiple.saturating_sub(1)] {
            assert_eq!(powers::drop_digits(size, count), size / power);
        }
    });
}

#[test]
fn two_guard_digits_give_the_recorded_sums() {
    let sum = |a, b| outcome(Decimal::<TwoGuards>::add(a, b));
    let cut_first = sum(Decimal::new(100, 0), Decimal::new(-710_357, -6));
    assert_eq!(cut_first, Some(992_897 * unit(-4)));
    let stray_carry = sum(Decimal::new(200_000, 0), Decimal::new(49, -2));
    assert_eq!(stray_carry, Some(200_001 * unit(0)));
}

#[test]
fn only_negation_makes_a_negative_zero() {
    let zero = Decimal::<TwoGuards>::ZERO;
    let minus = zero.negate();
    assert!(minus.digits(6).negative && minus.sqrt().is_err());
    assert!(minus.compare(zero).unwrap().is_lt());
    assert!(minus.compare(Decimal::new(-1, -60)).unwrap().is_gt());
    let results = [
        minus.add(minus).unwrap(),
        minus.subtract(zero).unwrap(),
        minus.multiply(Decimal::ONE).unwrap(),
        minus.divide(Decimal::ONE).unwrap(),
        minus.abs(),
        minus.truncate(),
        minus.negate(),
    ];
    assert_eq!(results.map(Real::to_bits), [0; 7]);
    assert_eq!(Decimal::<NoGuard<8>>::ZERO.negate().to_bits(), 0);
}
