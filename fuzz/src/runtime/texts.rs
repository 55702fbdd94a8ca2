//! Strings that become numbers. An input is a byte for the function, one for options, and the text.

use std::cell::LazyCell;

use tenprint_runtime::abi::{Array, ArrayDescription, Repeat, Symbols, Text, VariableMut};
use tenprint_runtime::dialects::{
    honeywell::*, microsoft::*, microworld::*, nevada::*, nicolet::*, xds940::*,
};
use tenprint_runtime::fault::Fallible;
use tenprint_runtime::number::{Number, Numbers};

use super::{
    ALTAIR, HONEYWELL, MBASIC, MBASIC_WIDE, MICROWORLD, Machine, NEVADA, NEVADA12, NICOLET, XDS940,
};
use crate::{Choices, Target, samples};

type Conversion = fn(&'static Numbers, &[u8]) -> Fallible<Number>;

const CONVERSIONS: [(Machine, Conversion); 10] = [
    (MBASIC, |numbers, text| ms_val(numbers, text, true)),
    (MBASIC_WIDE, |numbers, text| ms_val(numbers, text, true)),
    (ALTAIR, |numbers, text| ms_val(numbers, text, false)),
    (MBASIC, mbasic_cvs),
    (MBASIC_WIDE, mbasic_cvd),
    (NEVADA, nevada_value),
    (NEVADA12, nevada_value),
    (MICROWORLD, |numbers, text| {
        microworld_val(numbers, &Symbols::EMPTY, text)
    }),
    (NICOLET, nicolet_constant),
    (XDS940, xds_num),
];

pub const VAL: Target = Target {
    name: "val",
    run: |input| {
        let mut choices = Choices(input);
        let (&(machine, convert), options) = (choices.among(&CONVERSIONS), choices.byte());
        let (machine, text) = (machine.with(options), choices.rest());
        machine.run(b"", || {
            machine.statement(|| machine.use_number(convert(machine.numbers, text)?))
        });
    },
    seeds: || {
        let texts = ["VAL", "NUM", "CV"]
            .map(|word| samples::literals("", word))
            .concat();
        (0..CONVERSIONS.len() as u8)
            .flat_map(|choice| samples::behind(&[choice, 0], texts.clone()))
            .collect()
    },
    quick_rounds: 3000,
};

const EVALUATORS: [Machine; 2] = [HONEYWELL, MICROWORLD];

thread_local! {
    /// For each evaluator, in its own format and in double.
    static SYMBOLS: LazyCell<[[Symbols; 2]; 2]> =
        LazyCell::new(|| EVALUATORS.map(|it| [0, 1].map(|options| variables(it.with(options).numbers))));
}

/// Some of every kind. The strings are there for VAL to evaluate, and `R$` does so without end.
fn variables(numbers: &'static Numbers) -> Symbols {
    let number = |value| VariableMut::Number(Box::leak(Box::new(numbers.int(value).bits)), numbers);
    let text = |value: &str| {
        let text = Box::leak(Box::new(Text::new()));
        text.set(value.as_bytes()).expect("memory for a string");
        VariableMut::Text(text)
    };
    let array = |name, numbers, bounds: &[i64]| {
        let description = Box::leak(Box::new(ArrayDescription::new(name, numbers, 0)));
        let array = Box::leak(Box::new(Array::new(description)));
        if !bounds.is_empty() {
            array
                .dimension(bounds, Repeat::Fault)
                .expect("memory for an array");
        }
        (name, VariableMut::Array(array))
    };
    Symbols::leaked(vec![
        ("A", number(0)),
        ("B1", number(-7)),
        ("X", number(999_999)),
        ("I", VariableMut::Int(Box::leak(Box::new(2)))),
        ("A$", text("1+X")),
        ("R$", text("VAL(R$)")),
        array("A", Some(numbers), &[10]),
        array("M", Some(numbers), &[2, 3]),
        array("U", Some(numbers), &[]),
        array("S$", None, &[3]),
    ])
}

/// Expressions that use the program's variables: typed at Honeywell's INPUT, or given to MicroWorld's VAL.
pub const EXPRESSIONS: Target = Target {
    name: "expressions",
    run: |input| {
        let mut choices = Choices(input);
        let (which, options) = (*choices.among(&[0, 1]), choices.byte());
        let (machine, text) = (EVALUATORS[which].with(options), choices.rest());
        SYMBOLS.with(|symbols| {
            let (numbers, symbols) = (machine.numbers, &symbols[which][usize::from(options & 1)]);
            let typed = || {
                honeywell_define(0, b"X)=X*X+A")?;
                honeywell_define(1, b"Y)=FNB(Y+1)")?;
                honeywell_input(numbers)?;
                (0..4).try_for_each(|_| machine.use_number(honeywell_input_item(numbers, symbols)?))
            };
            let given = || machine.use_number(microworld_val(numbers, symbols, text)?);
            machine.run(text, || {
                machine.statement(|| if which == 0 { typed() } else { given() })
            });
        });
    },
    seeds: || {
        let typed = samples::cases("honeywell", "in");
        let typed = samples::rows(&typed).into_iter().map(Vec::from).collect();
        let given = samples::literals("microworld", "VAL");
        [
            samples::behind(&[0, 0], typed),
            samples::behind(&[1, 0], given),
        ]
        .concat()
    },
    quick_rounds: 3000,
};
