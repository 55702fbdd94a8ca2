//! The Teletype ASR-33: a printer of 64 characters, a keyboard, a tape reader and a punch.

use super::settings::{self, Key, Settings};
use super::{Driver, send};
use crate::abi::{Global, apply};
use crate::fault::Fallible;
use crate::platform::Keyboard;
use crate::system::{self, Ending};
use crate::{clock, files, output};

pub const PARITIES: [&str; 4] = ["none", "even", "odd", "mark"];
/// A start bit, eight of data and two to stop.
const BITS_PER_CHARACTER: u64 = 11;

const NUL: u8 = 0;
const CONTROL_C: u8 = 0x03;
const READER_ON: u8 = 0x11;
const PUNCH_ON: u8 = 0x12;
const READER_OFF: u8 = 0x13;
const PUNCH_OFF: u8 = 0x14;
const RUBOUT: u8 = 0x7F;

struct Teletype;

#[derive(Clone, Copy)]
struct Machine {
    settings: Settings,
    column: usize,
    reader_stopped: bool,
    punch_stopped: bool,
    /// Time that characters took and that is not yet slept, in milliseconds × baud.
    owed: u64,
}

const FRESH: Machine = Machine {
    settings: Settings(&[]),
    column: 0,
    reader_stopped: false,
    punch_stopped: false,
    owed: 0,
};

static MACHINE: Global<Machine> = Global::new(FRESH);

#[apply(entry)]
pub fn console_teletype(settings: &[u8]) -> Fallible<()> {
    if !super::is_installed() {
        MACHINE.set(Machine {
            settings: settings::keep(settings)?,
            ..FRESH
        });
        super::take_over(&Teletype);
    }
    Ok(())
}

/// One character on the line, which the punch copies.
fn transmit(code: u8) -> Fallible<()> {
    let Machine {
        settings,
        punch_stopped,
        ..
    } = MACHINE.get();
    let is_odd = code.count_ones() % 2 == 1;
    let eighth_bit = [false, is_odd, !is_odd, true][settings.number(Key::Parity) % PARITIES.len()];
    let byte = [code | u8::from(eighth_bit) << 7];
    send(&byte)?;
    if !punch_stopped
        && !system::has_closed_files()
        && let Some(tape) = files::PUNCH.file()?
    {
        tape.write(&byte)?;
    }
    if !settings.has(Key::Paced) {
        return Ok(());
    }
    let baud = settings.number(Key::Baud).max(1) as u64;
    clock::sleep(MACHINE.with(|machine| {
        let owed = machine.owed + BITS_PER_CHARACTER * 1000;
        machine.owed = owed % baud;
        owed / baud
    }))
}

/// The carriage needs the time of the fill characters to get back.
fn return_carriage(codes: &[u8]) -> Fallible<()> {
    let settings = MACHINE.with(|machine| {
        machine.column = 0;
        machine.settings
    });
    let fill = core::iter::repeat_n(NUL, settings.number(Key::Fill));
    codes.iter().copied().chain(fill).try_for_each(transmit)
}

fn upper_case(code: u8) -> u8 {
    if (0x60..RUBOUT).contains(&code) {
        code - 0x20
    } else {
        code
    }
}

fn print(byte: u8) -> Fallible<()> {
    match byte {
        b'\n' => return_carriage(b"\r\n"),
        b'\r' => return_carriage(b"\r"),
        READER_ON..=PUNCH_OFF => {
            MACHINE.with(|machine| match byte {
                READER_ON | READER_OFF => machine.reader_stopped = byte == READER_OFF,
                _ => machine.punch_stopped = byte != PUNCH_ON,
            });
            transmit(byte)
        }
        ..b' ' | RUBOUT => transmit(byte),
        _ => {
            // The machine itself would print the rest of the line in its last column.
            if MACHINE.with(|machine| machine.column >= machine.settings.number(Key::Columns)) {
                return_carriage(b"\r\n")?;
            }
            MACHINE.with(|machine| machine.column += 1);
            transmit(if byte.is_ascii() {
                upper_case(byte)
            } else {
                b'?'
            })
        }
    }
}

impl Driver for Teletype {
    fn write(&self, text: &[u8]) -> Fallible<()> {
        output::characters(text).try_for_each(|character| print(character[0]))
    }

    fn keyboard(&self, _: Keyboard) -> Keyboard {
        Keyboard::Raw
    }

    fn prints_on_paper(&self) -> bool {
        true
    }

    fn key(&self, byte: u8) -> Option<u8> {
        match byte & 0x7F {
            NUL => None,
            // With its eighth bit set, the system does not know it.
            CONTROL_C => {
                system::signal(Ending::Break);
                None
            }
            code => Some(upper_case(code)),
        }
    }

    fn untyped_byte(&self) -> Fallible<Option<u8>> {
        if !MACHINE.get().reader_stopped
            && let Some(tape) = files::READER.file()?
        {
            while let Some(byte) = tape.next_byte()? {
                // Leader, deleted characters, and the pause at the end of a line.
                if !matches!(byte & 0x7F, NUL | RUBOUT | READER_OFF) {
                    return Ok(Some(byte));
                }
            }
        }
        Ok(None)
    }
}
