//! ECMA-55 Minimal BASIC.

mod print;
mod read;
#[cfg(test)]
mod tests;

pub use print::*;
pub use read::*;

use crate::abi::apply;
use crate::fault::{Cause, Fault};
use crate::number::double::Double;
use crate::system::{self, Response, System};
use crate::{output, random};

static SYSTEM: System = System {
    respond,
    message: |fault, line, text| {
        text.extend(if respond(fault) == Response::Fatal {
            b"Fatal exception"
        } else {
            b"Exception"
        });
        text.extend(b" in line ");
        text.int(line.into());
    },
    ..System::PLAIN
};

/// The standard's nonfatal exceptions. Its own two are a TAB below 1 and a wrong reply to INPUT.
fn respond(fault: &Fault) -> Response {
    match fault.cause {
        Cause::DivisionByZero | Cause::Overflow | Cause::ZeroToNegativePower | Cause::Own => {
            Response::GoOn
        }
        Cause::Underflow => Response::GoOnQuietly,
        _ => Response::Fatal,
    }
}

#[apply(entry)]
pub fn minimal_start() {
    system::start(&SYSTEM);
    output::set_width(print::MARGIN);
}

#[apply(entry)]
pub fn minimal_rnd() -> Double {
    Double(random::unit())
}

#[apply(entry)]
pub fn minimal_randomize() {
    random::seed(random::entropy());
}
