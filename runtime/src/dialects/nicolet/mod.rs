//! Nicolet 1080 BASIC.

mod channels;
mod datum;
mod disk;
mod errors;
mod functions;
mod matrices;
mod print;
mod read;
mod signal;

pub use channels::*;
pub use datum::Datum;
pub use errors::*;
pub use functions::*;
pub use matrices::*;
pub use print::*;
pub use read::*;

use crate::abi::{Global, apply};
use crate::fault::Fallible;
use crate::input::{self, Editing};
use crate::output;
use crate::system::{self, Ending, System};

pub const LONGEST_STRING: usize = 15;

type Closer = fn() -> Fallible<()>;

/// Set by the first FILE statement, so that other programs do not link the code for files.
static CLOSE_FILES: Global<Option<Closer>> = Global::new(None);

static SYSTEM: System = System {
    respond: errors::respond,
    message: errors::message,
    finish: |ending| {
        let closed = CLOSE_FILES.get().map_or(Ok(()), |close| close());
        closed.and((System::PLAIN.finish)(ending))
    },
    farewell: |ending, line, text| match ending {
        Ending::End | Ending::Stop => text.extend(b"STOP"),
        _ => (System::PLAIN.farewell)(ending, line, text),
    },
    ..System::PLAIN
};

/// RUBOUT and Control-O.
static EDITING: Editing = Editing {
    rubout: b"\x7F",
    rubout_echo: b"\\",
    kill: b"\x0F",
    kill_echo: b"\n",
};

#[apply(entry)]
pub fn nicolet_start() {
    system::start(&SYSTEM);
    input::set_editing(&EDITING);
    output::set_width(print::MARGIN);
    functions::seed(core::f64::consts::PI);
}
