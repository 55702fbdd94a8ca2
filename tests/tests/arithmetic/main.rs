//! Inline arithmetic, the runtime's routines and constant folding agree, in every number format.
//!
//! Seeded formulas are applied to seeded operands by the routines in this process, and in
//! executables that compute inline, in vectors, by calls to the runtime, and by folding.

mod formulas;
mod operands;
mod program;

use fastrand::Rng;
use tenprint::ir::{Expr, Type};
use tenprint_runtime::dialects::{microworld, nevada};
use tenprint_runtime::number::{Format, double, honeywell, microsoft, nicolet, xds};

use operands::Case;
use program::Way;

const CASES: usize = 1500;
/// Each of these is compiled on its own.
const FOLDED_CASES: usize = 8;

fn check(way: &str, format: Format, formula: &Expr, case: &Case, actual: Option<u64>) {
    let expected = formulas::evaluate(formula, case);
    let same = match (formula.ty, expected, actual) {
        // A value may have several spellings.
        (Type::Real(_), Some(a), Some(b)) => {
            (format.numbers.compare)(a, b).is_ok_and(|order| order.is_eq())
        }
        _ => expected == actual,
    };
    assert!(
        same,
        "{way} gives {actual:x?}, not {expected:x?}, on {case:x?} = {:?} for {}",
        case.map(format.numbers.to_f64),
        formulas::show(formula),
    );
}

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
        let (name, results) = (
            format!("{way:?}"),
            program::results(way, format, &formulas, cases),
        );
        assert_eq!(results.len(), cases.len() * formulas.len());
        let questions = cases
            .iter()
            .flat_map(|case| formulas.iter().map(move |it| (it, case)));
        for ((formula, case), actual) in questions.zip(results) {
            check(&name, format, formula, case, actual);
        }
    }
    if format.encoding().is_float() {
        agree_in_vectors(format, &formulas, &cases);
    }
}

fn agree_in_vectors(format: Format, formulas: &[Expr], cases: &[Case]) {
    let jobs = formulas
        .iter()
        .filter(|it| it.ty != Type::Int)
        .map(|formula| {
            let sound = |case: &Case| formulas::evaluate(formula, case).is_some();
            (
                formula,
                cases.iter().copied().filter(sound).collect::<Vec<_>>(),
            )
        });
    let jobs: Vec<_> = jobs.filter(|(_, cases)| !cases.is_empty()).collect();
    let mut results = program::elementwise_results(format, &jobs).into_iter();
    for (formula, cases) in &jobs {
        for case in cases {
            check("A vector", format, formula, case, results.next().unwrap());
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
