//! Formats and pictures. An input is a byte for the statement, one for its list, eight for a number,
//! and the format.

use tenprint_runtime::dialects::{microsoft::*, nevada::*, xds940::*};
use tenprint_runtime::fault::Fallible;
use tenprint_runtime::number::Number;

use super::{MBASIC, MBASIC_WIDE, Machine, NEVADA, NEVADA12, XDS940, types};
use crate::{Choices, Target, samples};

const WIDEST_NEVADA_FIELD: u8 = 25;
const NUMBERS: [f64; 4] = [0.0, -0.005, 999.9996, 1.234_567_89e20];

/// What a statement lays out.
struct List<'a> {
    machine: Machine,
    types: Vec<u8>,
    number: Number,
    format: &'a [u8],
}

type Statement = fn(&List) -> Fallible<()>;

impl List<'_> {
    fn print(
        &self,
        number: impl Fn(Number) -> Fallible<()>,
        text: fn(&[u8]) -> Fallible<()>,
    ) -> Fallible<()> {
        self.types.iter().try_for_each(|kind| match kind {
            b'S' => text(b"SOME TEXT"),
            _ => number(self.number),
        })
    }
}

/// What follows the first line end is typed, for the statements that read.
fn run(statements: &[(Machine, Statement)], input: &[u8]) {
    let mut choices = Choices(input);
    let (&(machine, statement), options) = (choices.among(statements), choices.byte());
    let machine = machine.with(options);
    let value = f64::from_be_bytes([(); 8].map(|()| choices.byte()));
    let Some(Ok(number)) = value.is_finite().then(|| machine.numbers.float(value)) else {
        return;
    };
    let mut parts = choices.rest().splitn(2, |&byte| byte == b'\n');
    let (format, typed) = (
        parts.next().unwrap_or_default(),
        parts.next().unwrap_or_default(),
    );
    let list = List {
        machine,
        types: types(options),
        number,
        format,
    };
    machine.run(typed, || machine.statement(|| statement(&list)));
}

fn seeds(choice: u8, formats: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let with_number = |(value, options): (f64, u8)| {
        let choices = [&[choice, options][..], &value.to_be_bytes()].concat();
        samples::behind(&choices, formats.into())
    };
    NUMBERS
        .into_iter()
        .zip([0, 4, 0x48, 0xC0])
        .flat_map(with_number)
        .collect()
}

/// Microsoft's PRINT USING, and Nevada's `%` elements.
pub const FORMATS: Target = Target {
    name: "formats",
    run: |input| {
        let statements: [(_, Statement); 4] = [
            (MBASIC, |list| print_using(list, false)),
            (MBASIC_WIDE, |list| print_using(list, true)),
            (NEVADA, print_element),
            (NEVADA12, print_element),
        ];
        run(&statements, input);
    },
    seeds: || {
        let formats = samples::literals("mbasic", "USING");
        let elements = [vec![3, 2, 10, 2], vec![12, 3, 14, 4], vec![0, 1, 6, 0]];
        [
            seeds(0, &formats),
            seeds(1, &formats),
            seeds(2, &elements),
            seeds(3, &elements),
        ]
        .concat()
    },
    quick_rounds: 3000,
};

fn print_using(list: &List, is_double: bool) -> Fallible<()> {
    let format = &list.format[..list
        .format
        .len()
        .min(tenprint_runtime::dialects::microsoft::LONGEST_STRING)];
    using_fields(format);
    mbasic_using(format);
    list.print(
        |number| mbasic_using_number(number, is_double),
        mbasic_using_text,
    )?;
    mbasic_using_end()
}

/// The compiler has parsed the element, so the format's bytes are its parts.
fn print_element(list: &List) -> Fallible<()> {
    let mut parts = Choices(list.format);
    let (options, letter) = (
        parts.byte() % (1 << FORMAT_OPTIONS.len()),
        *parts.among(b"\0IFE"),
    );
    let width = parts.byte() % WIDEST_NEVADA_FIELD + 1;
    let places = if letter == b'I' {
        0
    } else {
        parts.byte() % width
    };
    let arguments = [options, letter, width, places].map(i64::from);
    let [options, letter, width, places] = arguments;
    nevada_format(options, letter, width, places);
    let printed = nevada_print_number(list.number);
    assert_eq!(printed.is_ok(), format_holds(arguments, list.number));
    printed?;
    list.machine
        .use_text(|answer| nevada_number_text(list.number, answer))
}

/// The XDS 940's PRINT USING and INPUT USING.
pub const PICTURES: Target = Target {
    name: "pictures",
    run: |input| {
        let print: Statement = |list| {
            xds_use_picture(list.format)?;
            list.print(xds_format_number, xds_format_text)?;
            xds_format_end()
        };
        let scan: Statement = |list| {
            xds_use_picture(list.format)?;
            xds_scan_begin()?;
            list.machine
                .read_list(&list.types, xds_scan_number, xds_scan_text)?;
            xds_scan_end()
        };
        run(&[(XDS940, print), (XDS940, scan)], input);
    },
    seeds: || {
        let pictures = ["#", "$$"]
            .map(|sign| samples::literals("xds940", sign))
            .concat();
        let with_reply = |picture: &Vec<u8>| [picture, &b"\n12.5 -3E2,ABC\n7\n"[..]].concat();
        let with_replies: Vec<_> = pictures.iter().map(with_reply).collect();
        [seeds(0, &pictures), seeds(1, &with_replies)].concat()
    },
    quick_rounds: 3000,
};
