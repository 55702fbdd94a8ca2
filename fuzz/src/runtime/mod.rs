//! Targets in the runtime. They call its entries as generated code does, on the mock platform.

pub mod data_files;
pub mod layouts;
pub mod replies;
pub mod texts;

use tenprint_runtime::abi::{Answer, Text};
use tenprint_runtime::dialects::{
    honeywell, microsoft, microworld, minimal, nevada, nicolet, xds940,
};
use tenprint_runtime::fault::Fallible;
use tenprint_runtime::number::{self, Number, Numbers, Rounding, double};
use tenprint_runtime::platform::mock;
use tenprint_runtime::system;

const DISK_SIZE: usize = 1 << 18;

/// A dialect's runtime, with one of the formats that it computes in.
#[derive(Clone, Copy)]
struct Machine {
    name: &'static str,
    start: fn(),
    numbers: &'static Numbers,
    print_number: fn(Number) -> Fallible<()>,
    print_text: fn(&[u8]) -> Fallible<()>,
    /// A program can trap errors, and so go on after any of them.
    has_traps: bool,
}

const MINIMAL: Machine = Machine {
    name: "minimal",
    start: minimal::minimal_start,
    numbers: &double::DOUBLE_NUMBERS,
    print_number: minimal::minimal_print_number,
    print_text: minimal::minimal_print_text,
    has_traps: false,
};

const MBASIC: Machine = Machine {
    name: "mbasic",
    start: microsoft::mbasic_start,
    numbers: &number::microsoft::BASIC80_NUMBERS,
    print_number: microsoft::mbasic_print_single,
    print_text: microsoft::mbasic_print_text,
    has_traps: true,
};

const MBASIC_WIDE: Machine = Machine {
    numbers: &number::microsoft::MICROSOFT_WIDE_NUMBERS,
    print_number: microsoft::mbasic_print_double,
    ..MBASIC
};

const ALTAIR: Machine = Machine {
    name: "altair",
    start: microsoft::altair_start,
    numbers: &number::microsoft::ALTAIR_NUMBERS,
    print_number: microsoft::altair_print_number,
    print_text: microsoft::altair_print_text,
    has_traps: false,
};

const NEVADA: Machine = Machine {
    name: "nevada",
    start: nevada::nevada_start,
    numbers: &nevada::NEVADA8_NUMBERS,
    print_number: nevada::nevada_print_number,
    print_text: nevada::nevada_print_text,
    has_traps: true,
};

const NEVADA12: Machine = Machine {
    start: nevada::nevada12_start,
    numbers: &nevada::NEVADA12_NUMBERS,
    ..NEVADA
};

const MICROWORLD: Machine = Machine {
    name: "microworld",
    start: || microworld::microworld_start().expect("no channel is mapped"),
    numbers: &microworld::MICROWORLD_NUMBERS,
    print_number: microworld::microworld_print_number,
    print_text: microworld::microworld_print_text,
    has_traps: false,
};

const HONEYWELL: Machine = Machine {
    name: "honeywell",
    start: honeywell::honeywell_start,
    numbers: &number::honeywell::HONEYWELL_NUMBERS,
    print_number: honeywell::honeywell_print_number,
    print_text: honeywell::honeywell_print_text,
    has_traps: false,
};

const NICOLET: Machine = Machine {
    name: "nicolet",
    start: nicolet::nicolet_start,
    numbers: &number::nicolet::NICOLET_NUMBERS,
    print_number: nicolet::nicolet_print_number,
    print_text: nicolet::nicolet_print_text,
    has_traps: false,
};

const XDS940: Machine = Machine {
    name: "xds940",
    start: xds940::xds_start,
    numbers: &number::xds::XDS_NUMBERS,
    print_number: xds940::xds_print_number,
    print_text: xds940::xds_print_text,
    has_traps: false,
};

impl Machine {
    /// With the lowest bit of `options`, as under `--numbers double`.
    fn with(self, options: u8) -> Machine {
        let numbers = [self.numbers, &double::DOUBLE_NUMBERS][usize::from(options & 1)];
        Machine { numbers, ..self }
    }

    /// Runs a program to its end, which must be END or an error that has a message.
    fn run(self, typed: &[u8], program: impl FnOnce()) {
        let run = mock::run(typed, || {
            mock::format_disk(DISK_SIZE);
            (self.start)();
            program();
            Ok(())
        });
        assert!(
            run.status == 0 || (run.status == 1 && !run.errors.is_empty()),
            "{run:?}"
        );
    }

    /// After a fault the run goes on, where any program of the dialect could.
    fn statement(self, body: impl FnOnce() -> Fallible<()>) {
        system::trap_arm(self.has_traps);
        system::attempt_begin();
        if let Err(fault) = body() {
            system::raise(&fault);
        }
        system::take_interruption();
    }

    /// Prints a number that was read, and computes with it. It must be one that the format has.
    fn use_number(self, value: Number) -> Fallible<()> {
        let Number { bits, numbers } = value;
        assert!(value.to_f64().is_finite());
        if numbers.encoding.is_float() {
            let again = numbers.float(value.to_f64()).map(Number::to_f64);
            assert_eq!(again.ok(), Some(value.to_f64()));
        }
        value.to_int(Rounding::HalfAway);
        for operation in [numbers.add, numbers.multiply, numbers.divide] {
            let result = operation(bits, numbers.int(3).bits);
            assert!(
                result
                    .ok()
                    .is_none_or(|it| (numbers.to_f64)(it).is_finite())
            );
        }
        (self.print_number)(value)
    }

    /// Prints the string that an entry reads.
    fn use_text(self, read: impl FnOnce(Answer) -> Fallible<()>) -> Fallible<()> {
        let mut text = Text::new();
        read(Answer::new(&mut text))?;
        (self.print_text)(text.bytes())
    }

    /// Reads a list of variables, which has an `S` for each string and an `N` for each number.
    fn read_list(
        self,
        types: &[u8],
        number: impl Fn(&'static Numbers) -> Fallible<Number>,
        text: impl Fn(Answer) -> Fallible<()>,
    ) -> Fallible<()> {
        let mut wanted = types.iter().take_while(|_| !system::is_interrupted());
        wanted.try_for_each(|kind| match kind {
            b'S' => self.use_text(&text),
            _ => self.use_number(number(self.numbers)?),
        })
    }
}

/// A list of one to four variables, chosen by the six high bits.
fn types(options: u8) -> Vec<u8> {
    let kind = |index: u8| b"NS"[usize::from(options >> (2 + index) & 1)];
    (0..=options >> 6).map(kind).collect()
}
