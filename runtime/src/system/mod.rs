//! What happens when a program starts, faults and ends.

mod chain;
mod ending;
pub(crate) mod signals;
#[cfg(test)]
mod tests;
mod traps;
mod wording;

use core::sync::atomic::Ordering::Relaxed;

pub use chain::{CHAIN_FIND, chain_find};
pub use ending::{END_RUN, Ending, STOP_RUN, end, end_run, fail_internally, stop_run};
pub(crate) use ending::{at_end, has_closed_files, is_ending, report_at_end};
pub use signals::{ignore_break, signal, take_break};
pub use traps::*;
pub(crate) use wording::set_subject;
pub use wording::{INLINED_CALLERS, inlined_callers, plain_words, tell};

use crate::abi::{Data, Global, STATE};
use crate::buffer::Buffer;
use crate::fault::{Cause, Fallible, Fault};
use crate::{input, output};

/// What a dialect does about a fault that no trap takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Response {
    Fatal,
    /// Report it, and go on with its substitute.
    GoOn,
    /// Go on with its substitute. `respond` may have printed something itself.
    GoOnQuietly,
    /// Report it, and abandon the statement if it is an attempt.
    EndStatement,
}

/// A dialect's ways of failing and ending. Messages have no final newline, and may be empty.
pub struct System {
    pub respond: fn(&Fault) -> Response,
    /// The original's message for a fault in a line.
    pub message: fn(&Fault, u32, &mut Buffer),
    pub can_trap: fn(&Fault) -> bool,
    /// The last output of a run, and whatever its files need. The console is selected.
    pub finish: fn(Ending) -> Fallible<()>,
    /// The original's message for an ending, in a line, that is not a fault.
    pub farewell: fn(Ending, u32, &mut Buffer),
}

impl System {
    pub const PLAIN: System = System {
        respond: |_| Response::Fatal,
        message: |_, line, text| {
            text.extend(b"Error in line ");
            text.int(line.into());
        },
        can_trap: |_| true,
        finish: |ending| match ending {
            Ending::Fault(Cause::EndOfInput) => Ok(()),
            _ => output::close_line(),
        },
        farewell: |ending, line, text| {
            if ending == Ending::Break {
                text.extend(b"Break in line ");
                text.int(line.into());
            }
        },
    };
}

static PLAIN: System = System::PLAIN;
static INSTALLED: Global<Option<&'static System>> = Global::new(None);

#[inline(never)]
fn installed() -> &'static System {
    INSTALLED.get().unwrap_or(&PLAIN)
}

/// Begins a program, the first or a later one of a chain. Open files and columns carry over.
pub fn start(system: &'static System) {
    INSTALLED.set(Some(system));
    traps::reset();
    Data::restore();
    select_console();
}

#[inline(never)]
fn select_console() {
    output::select_console();
    input::select(input::Source::CONSOLE);
}

/// The bits of the running line above these say which GOSUBs were inlined around it: they are an
/// index into the table of [`inlined_callers`], or 0.
pub const LINE_BITS: u32 = 17;
const LINE_MASK: u32 = (1 << LINE_BITS) - 1;

/// The line that is running.
pub fn line() -> u32 {
    STATE.line.load(Relaxed) & LINE_MASK
}

/// Blames another line, such as that of a DATA item, for the fault that follows.
pub fn set_line(line: u32) {
    STATE.line.store(
        STATE.line.load(Relaxed) & !LINE_MASK | line & LINE_MASK,
        Relaxed,
    );
}

/// Forgets how an earlier run in this process left the console and ended.
pub fn forget_run() {
    signals::reset();
    ending::reset();
    crate::console::reset();
    crate::memory::stop_watching();
    input::reset();
    output::reset();
    STATE.line.store(0, Relaxed);
    start(&PLAIN);
}

#[cfg(not(any(feature = "executable", target_os = "none")))]
pub(crate) fn reset() {
    forget_run();
    crate::files::reset();
    crate::memory::with(|bytes| bytes.fill(0));
    crate::abi::Symbols::forget_kept();
}
