//! Microsoft's BASIC-80 5.21 and Altair 8K BASIC 4.0.
//!
//! Entries that start with `ms_` serve both.

mod boxes;
mod chain;
mod channels;
mod errors;
mod layout;
mod machine;
mod print;
mod random;
mod read;
mod records;
mod scan;
mod screen;
mod sequential;
mod strings;
mod using;

pub use chain::*;
pub use channels::*;
pub use errors::*;
pub use machine::*;
pub use print::*;
pub use random::*;
pub use read::*;
pub use records::*;
pub use scan::based;
pub use screen::*;
pub use sequential::*;
pub use strings::*;
pub use using::*;

use crate::abi::{Data, apply};
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::input::{self, Editing};
use crate::output;
use crate::system::{self, Ending, System};

/// The most bytes that a string can have.
pub const LONGEST_STRING: usize = 255;

static BASIC80: System = System {
    respond: errors::respond,
    message: errors::message,
    finish,
    farewell: |ending, line, text| farewell(ending, b"Break in ", line, text),
    ..System::PLAIN
};

static ALTAIR: System = System {
    message: errors::short_message,
    finish,
    farewell: |ending, line, text| farewell(ending, b"BREAK IN ", line, text),
    ..System::PLAIN
};

fn finish(ending: Ending) -> Fallible<()> {
    let closed = channels::ms_close_all();
    print::release_return()?;
    (System::PLAIN.finish)(ending).and(closed)
}

fn farewell(ending: Ending, words: &[u8], line: u32, text: &mut Buffer) {
    if matches!(ending, Ending::Stop | Ending::Break) {
        text.extend(words);
        text.int(line.into());
    }
}

#[apply(entry)]
pub fn mbasic_start() {
    system::start(&BASIC80);
    errors::reset();
    random::reset();
}

#[apply(entry)]
pub fn altair_start() {
    system::start(&ALTAIR);
    output::set_width(print::WIDEST);
    input::set_editing(&Editing {
        rubout: b"_\x7F",
        rubout_echo: b"_",
        kill: b"@\x15",
        kill_echo: b"@\n",
    });
    random::reset();
}

/// What CLEAR and RUN reset, besides variables, loops and GOSUBs.
#[apply(entry)]
pub fn ms_clear() -> Fallible<()> {
    Data::restore();
    errors::reset();
    random::reset();
    channels::ms_close_all()
}
