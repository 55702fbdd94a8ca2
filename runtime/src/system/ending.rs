//! The one way out, which every ending takes.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{installed, line, signals, wording};
use crate::abi::{Global, apply};
use crate::buffer::Buffer;
use crate::fault::{Cause, Fallible, Fault};
use crate::{console, platform};

const FAILURE: u8 = 1;
/// EX_SOFTWARE, as sysexits.h has it.
const INTERNAL_ERROR: u8 = 70;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    End,
    Stop,
    Fault(Cause),
    /// Ctrl-C.
    Break,
    /// Another signal, by its number.
    Signal(u8),
}

impl Ending {
    pub fn status(self) -> u8 {
        match self {
            Ending::End | Ending::Stop => 0,
            Ending::Fault(_) => FAILURE,
            Ending::Break => 130,
            Ending::Signal(number) => 128 + number,
        }
    }
}

type Step = fn() -> Fallible<()>;

/// Set by the first file to be opened, so that other programs do not link the code for files.
static CLOSE_FILES: Global<Option<Step>> = Global::new(None);

pub fn at_end(close_files: fn() -> Fallible<()>) {
    // Seeing only one value ever stored, the optimiser would call it directly, and so link it.
    CLOSE_FILES.set(Some(core::hint::black_box(close_files)));
}

/// Set only by a program that is profiled.
static REPORT: Global<Option<fn()>> = Global::new(None);

pub fn report_at_end(report: fn()) {
    REPORT.set(Some(core::hint::black_box(report)));
}

static ENDING: AtomicBool = AtomicBool::new(false);
static FILES_CLOSED: AtomicBool = AtomicBool::new(false);

pub fn is_ending() -> bool {
    ENDING.load(Relaxed)
}

pub fn has_closed_files() -> bool {
    FILES_CLOSED.load(Relaxed)
}

pub fn reset() {
    ENDING.store(false, Relaxed);
    FILES_CLOSED.store(false, Relaxed);
}

pub fn end(ending: Ending) -> ! {
    leave(ending, None)
}

pub fn end_with(fault: &Fault) -> ! {
    leave(Ending::Fault(fault.cause), Some(fault))
}

#[inline(never)]
fn leave(ending: Ending, fault: Option<&Fault>) -> ! {
    signals::hold();
    ENDING.store(true, Relaxed);
    super::select_console();
    // A failure on the way out must not take the place of the fault's own subject.
    wording::keep_subject();
    let system = installed();
    let mut status = ending.status();
    let mut output_lost = ending == Ending::Fault(Cause::OutputLost);
    let mut check = |outcome: Fallible<()>| {
        let Err(failure) = outcome else { return };
        if failure.cause != Cause::OutputLost || !core::mem::replace(&mut output_lost, true) {
            wording::tell_fault(&failure);
        }
        status = status.max(FAILURE);
    };
    check((system.finish)(ending));
    check(console::flush());
    FILES_CLOSED.store(true, Relaxed);
    if let Some(close_files) = CLOSE_FILES.get() {
        // Each failure closes its file, so all are tried and all are told.
        while let failure @ Err(_) = close_files() {
            check(failure);
        }
    }
    let mut farewell = Buffer::new();
    match (fault, ending) {
        (Some(fault), _) => {
            wording::recall_subject();
            wording::tell_fault(fault);
            wording::callers(&mut farewell);
        }
        (None, Ending::Signal(number)) => {
            farewell.extend(b"ended by signal ");
            farewell.int(number.into());
        }
        (None, _) => (system.farewell)(ending, line(), &mut farewell),
    }
    wording::tell(&farewell);
    if let Some(report) = REPORT.get() {
        report();
    }
    check(console::finish());
    platform::exit(status)
}

/// Ends after a bug in the runtime, whose state is not to be trusted.
pub fn fail_internally() -> ! {
    static FAILING: AtomicBool = AtomicBool::new(false);
    if !FAILING.load(Relaxed) {
        FAILING.store(true, Relaxed);
        // If the console is what failed, this comes back here.
        let _ = console::flush();
    }
    platform::write_error(b"\ninternal error in tenprint's runtime, or no memory left for it\n");
    platform::exit(INTERNAL_ERROR)
}

#[apply(entry)]
pub fn end_run() {
    end(Ending::End)
}

/// It never returns; being fallible makes generated code record the line.
#[apply(entry)]
pub fn stop_run() -> Fallible<()> {
    end(Ending::Stop)
}
