//! The console on a UART. There are no interrupts, so keys are gathered at every chance.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Registers, board, milliseconds, processor};
use crate::abi::Global;
use crate::board::Uart;
use crate::platform::{Keyboard, Result};
use crate::system::{self, Ending};

const CONTROL_C: u8 = 3;
const END_OF_TRANSMISSION: u8 = 4;
/// An emulator hands over piped bytes one at a time, so a glance must allow it a moment.
const PIPE_LATENCY: u64 = 250;

/// Keys typed ahead. The indices wrap around.
struct Typed {
    bytes: [u8; 256],
    first: u8,
    end: u8,
}

static TYPED: Global<Typed> = Global::new(Typed {
    bytes: [0; 256],
    first: 0,
    end: 0,
});
/// The console, if a person is at it.
static TERMINAL: Global<Option<Uart>> = Global::new(None);
static VERBATIM: AtomicBool = AtomicBool::new(false);
static ENDED: AtomicBool = AtomicBool::new(false);

pub fn start() {
    let (mut console, is_plain) = (board().console(), board().services().plain_streams);
    if is_plain {
        // Setting a rate would drop what has arrived already.
        console.baud = 0;
    }
    core::iter::once(console)
        .chain(board().serials().map(|(_, uart)| uart))
        .for_each(|uart| uart.start(&Registers));
    TERMINAL.set((!is_plain).then_some(console));
}

/// Takes in a key, if a person has typed one.
#[inline(never)]
pub fn listen() {
    match TERMINAL.get().and_then(|uart| uart.try_receive(&Registers)) {
        Some(CONTROL_C) => system::signal(Ending::Break),
        Some(byte) => TYPED.with(|typed| {
            if typed.end.wrapping_add(1) != typed.first {
                typed.bytes[usize::from(typed.end)] = byte;
                typed.end = typed.end.wrapping_add(1);
            }
        }),
        None => {}
    }
}

#[inline(never)]
fn transmit(bytes: &[u8], adds_returns: bool, meanwhile: fn()) {
    let uart = board().console();
    for &byte in bytes {
        for &byte in &[b'\r', byte][usize::from(byte != b'\n' || !adds_returns)..] {
            meanwhile();
            while !uart.try_send(&Registers, byte) {
                meanwhile();
            }
        }
    }
}

pub fn write_console(bytes: &[u8]) -> Result<()> {
    transmit(
        bytes,
        output_is_terminal() && !VERBATIM.load(Relaxed),
        listen,
    );
    Ok(())
}

/// Uses no state that a fault could have caught in mid-change.
pub fn write_error(bytes: &[u8]) {
    const WRITE_CHARACTER: usize = 3;
    let services = board().services();
    if !services.errors_by_semihosting {
        return transmit(bytes, !services.plain_streams, || ());
    }
    for byte in bytes {
        // SAFETY: this operation reads one byte.
        unsafe { processor::semihost(WRITE_CHARACTER, byte) };
    }
}

pub fn read_console(bytes: &mut [u8], patience: Option<u64>) -> Result<Option<usize>> {
    let (uart, is_plain, start) = (board().console(), !output_is_terminal(), milliseconds());
    let patience = patience.map(|time| {
        if is_plain {
            time.max(PIPE_LATENCY)
        } else {
            time
        }
    });
    while !ENDED.load(Relaxed) {
        match if is_plain {
            uart.try_receive(&Registers)
        } else {
            typed_key()
        } {
            Some(END_OF_TRANSMISSION) if is_plain => ENDED.store(true, Relaxed),
            Some(byte) => {
                bytes[0] = byte;
                return Ok(Some(1));
            }
            None if patience.is_some_and(|time| milliseconds() - start >= time) => return Ok(None),
            None => {}
        }
    }
    Ok(Some(0))
}

fn typed_key() -> Option<u8> {
    listen();
    TYPED.with(|typed| {
        let key = (typed.first != typed.end).then_some(typed.bytes[usize::from(typed.first)])?;
        typed.first = typed.first.wrapping_add(1);
        Some(key)
    })
}

pub fn output_is_terminal() -> bool {
    TERMINAL.get().is_some()
}

pub fn keyboard() -> Keyboard {
    if output_is_terminal() {
        Keyboard::Raw
    } else {
        Keyboard::Absent
    }
}

/// A UART is never anything but raw.
pub fn set_raw(_: bool) -> bool {
    true
}

pub fn set_verbatim(verbatim: bool) {
    VERBATIM.store(verbatim, Relaxed);
}
