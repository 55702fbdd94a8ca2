//! MicroWorld BASIC for the Signetics 2650.

mod channels;
pub mod errors;
mod expressions;
mod functions;
mod number;
mod print;
mod read;

pub use channels::{MICROWORLD_SELECT, microworld_select};
pub use expressions::*;
pub use functions::*;
pub use number::{MICROWORLD, MICROWORLD_NUMBERS, Six};
pub use print::*;
pub use read::*;

use crate::abi::apply;
use crate::fault::Fallible;
use crate::input::{self, Editing};
use crate::system::{self, System};

pub const LONGEST_STRING: usize = 160;
/// Of the program, and of what is typed at INPUT.
pub const LONGEST_LINE: usize = 79;

const BACKSPACE: u8 = 0x08;
const DELETE: u8 = 0x7F;

static EDITING: Editing = Editing {
    rubout: &[BACKSPACE],
    rubout_echo: &[BACKSPACE],
    kill: &[DELETE],
    kill_echo: b"***\n",
};

static SYSTEM: System = System {
    message: errors::message,
    ..System::PLAIN
};

#[apply(entry)]
pub fn microworld_start() -> Fallible<()> {
    system::start(&SYSTEM);
    input::set_editing(&EDITING);
    channels::map()
}
