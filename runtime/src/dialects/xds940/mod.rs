//! NOAA's BASIC for the XDS 940.

mod channels;
mod characters;
mod errors;
mod functions;
mod matrices;
mod picture;
mod print;
mod read;
mod session;
mod using;

pub use channels::*;
pub use characters::*;
pub use errors::Message;
pub use functions::*;
pub use matrices::*;
pub use picture::{Piece, check_picture};
pub use print::*;
pub use read::*;
pub use session::*;
pub use using::*;

use crate::abi::{Global, apply};
use crate::fault::{Fallible, Fault};
use crate::input::{self, Editing};
use crate::system::{self, Ending, System};

pub const LONGEST_STRING: usize = 300;
pub const STRING_TOO_LONG: Fault =
    Message::StringTooLong.fault("a string can hold at most 300 characters");

type Closer = fn() -> Fallible<()>;

/// Set by the first OPEN, so that other programs do not link the code for files.
static CLOSE_FILES: Global<Option<Closer>> = Global::new(None);

fn close_files() -> Fallible<()> {
    CLOSE_FILES.get().map_or(Ok(()), |close| close())
}

static SYSTEM: System = System {
    respond: errors::respond,
    message: errors::message,
    finish: |ending| close_files().and((System::PLAIN.finish)(ending)),
    farewell: |ending, line, text| {
        if ending == Ending::Break {
            text.extend(b"(ESC) AT ");
            text.int(line.into());
        }
    },
    ..System::PLAIN
};

/// Control-A, and Control-Q or Control-W.
static EDITING: Editing = Editing {
    rubout: b"\x01",
    rubout_echo: b"^",
    kill: b"\x11\x17",
    kill_echo: b"_",
};

#[apply(entry)]
pub fn xds_start() {
    system::start(&SYSTEM);
    input::set_editing(&EDITING);
}
