//! Inline arithmetic, the runtime's routines and constant folding agree, in every number format.
//!
//! Seeded formulas are applied to seeded operands four ways: by the routines in this process, and
//! in executables that compute inline, that call the runtime, and that were folded.

mod formulas;
mod operands;
mod program;

use fastrand::Rng;
use tenprint::ir::Type;
use tenprint_runtime::dialects::{microworld, nevada};
use tenprint_runtime::number::{Format, double, honeywell, microsoft, nicolet, xds};

use program::Way;

const CASES: usize = 1500;
/// Each of these is compiled on its own.
const FOLDED_CASES: usize = 12;

/// `TENPRINT_SEED` tries other formulas and operands.
fn agree(format: Format) {
    let seed = std::env::var("TENPRINT_SEED").map_or(1964, |seed| seed.parse().unwrap());
    let mut rng = Rng::with_seed(seed);
    let formulas = formulas::all(format, &mut rng);
    let cases = operands::cases(format, CASES, &mut rng);
    for (way, cases) in [
        (Way::Inline, &cases[..]),
        (Way::Optimised, &cases[..]),
        (Way::Runtime, &cases[..]),
        (Way::Folded, &cases[CASES - FOLDED_CASES..]),
    ] {
        let mut results = program::results(way, format, &formulas, cases).into_iter();
        for case in cases {
            for formula in &formulas {
                let expected = formulas::evaluate(formula, case);
                let actual = results.next().expect("a result for each formula");
                let same = match (formula.ty, expected, actual) {
                    // A value may have several spellings.
                    (Type::Real(_), Some(a), Some(b)) => {
                        (format.numbers.compare)(a, b).is_ok_and(|order| order.is_eq())
                    }
                    _ => expected == actual,
                };
                assert!(
                    same,
                    "{way:?} gives {actual:x?}, not {expected:x?}, on {case:x?} = {:?} for {}",
                    case.map(format.numbers.to_f64),
                    formulas::show(formula),
                );
            }
        }
    }
}

macro_rules! formats {
    ($($name:ident: $format:expr,)*) => {$(
        #[test]
        fn $name() {
            agree(&$format);
        }
    )*};
}

formats! {
    ieee_double: double::DOUBLE,
    basic80_single: microsoft::BASIC80,
    altair_single: microsoft::ALTAIR,
    microsoft_double: microsoft::MICROSOFT_WIDE,
    honeywell_23_bits: honeywell::HONEYWELL,
    nicolet_30_bits: nicolet::NICOLET,
    xds_38_bits: xds::XDS,
    microworld_6_digits: microworld::MICROWORLD,
    nevada_8_digits: nevada::NEVADA8,
    nevada_12_digits: nevada::NEVADA12,
}

/// Inline code leaves the sign on a zero, which is sound only while nothing can tell.
#[test]
fn no_routine_tells_a_negative_zero() {
    for format in [
        &double::DOUBLE,
        &microsoft::BASIC80,
        &microsoft::ALTAIR,
        &honeywell::HONEYWELL,
        &nicolet::NICOLET,
        &xds::XDS,
    ] {
        let outcome = |result: tenprint_runtime::fault::Fallible<u64>| {
            let result = result.map(f64::from_bits);
            result.map_err(|fault| (fault.cause, f64::from_bits(fault.substitute)))
        };
        let zeros = [0f64, -0.0].map(f64::to_bits);
        for function in formulas::FUNCTIONS {
            let [plus, minus] = zeros.map(|zero| outcome((format.apply)(function, zero)));
            assert_eq!(plus, minus, "{function:?} in {format:?}");
        }
        for operator in formulas::OPERATORS {
            for other in [0f64, 1.0, -1.0, 3.0, 0.5].map(f64::to_bits) {
                let calculate = |a, b| outcome((format.calculate)(operator, a, b));
                let [plus, minus] = zeros.map(|it| (calculate(it, other), calculate(other, it)));
                assert_eq!(plus, minus, "{operator:?} in {format:?}");
            }
        }
    }
}
