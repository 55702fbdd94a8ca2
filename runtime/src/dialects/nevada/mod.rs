//! Nevada BASIC, with 8 digits or 12.

mod channel;
mod errors;
mod file_names;
mod files;
mod functions;
mod input;
mod layout;
mod machine;
mod numerals;
mod print;
mod random;
mod read;
mod strings;
#[cfg(test)]
mod tests;

pub use errors::*;
pub use files::*;
pub use functions::*;
pub use input::*;
pub use layout::*;
pub use machine::*;
pub use numerals::LARGEST_EXPONENT;
pub use print::*;
pub use random::*;
pub use read::*;
pub use strings::*;

use crate::abi::{Global, apply};
use crate::fault::{Cause, Fallible};
use crate::input::Editing;
use crate::system::{self, Ending, System};

const FIRST_LINE_LENGTH: i64 = 64;

static SYSTEM: System = System {
    message: errors::message,
    finish: |ending| {
        let closed = files::nevada_close_all();
        if ending != Ending::Fault(Cause::EndOfInput) {
            print::close_line()?;
        }
        closed
    },
    farewell: |ending, line, text| {
        if matches!(ending, Ending::Stop | Ending::Break) {
            text.extend(b"STOP");
            errors::in_line(line, text);
        }
    },
    ..System::PLAIN
};

static EDITING: Editing = Editing {
    rubout: b"\x08\x7F",
    rubout_echo: b"\\",
    kill: b"\x18",
    kill_echo: b"\n",
};

/// How many digits PRINT shows and RND has, whatever format computes them. Zero before the start.
static DIGITS: Global<usize> = Global::new(0);

/// The line length and RND carry over into a program started by XEQ.
fn start(digits: usize) {
    system::start(&SYSTEM);
    crate::input::set_editing(&EDITING);
    layout::forget_default();
    if DIGITS.with(|known| core::mem::replace(known, digits)) == 0 {
        print::nevada_line_length(FIRST_LINE_LENGTH);
    }
}

#[apply(entry)]
pub fn nevada_start() {
    start(8);
}

#[apply(entry)]
pub fn nevada12_start() {
    start(12);
}

/// What CLEAR does besides forgetting variables.
#[apply(entry)]
pub fn nevada_clear() -> Fallible<()> {
    layout::forget_default();
    files::nevada_close_all()
}

/// A trap fires once, and its statement's format ends with the statement.
#[apply(entry)]
pub fn nevada_trapped() {
    system::trap_arm(false);
    layout::nevada_default_format();
}
