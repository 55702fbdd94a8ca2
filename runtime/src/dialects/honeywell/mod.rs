//! Honeywell Series 16 BASIC.

mod call;
pub mod errors;
mod expressions;
mod print;
mod read;

pub use call::*;
pub use expressions::*;
pub use print::*;
pub use read::*;

use crate::abi::{Global, apply};
use crate::fault::Fallible;
use crate::input::{self, Editing};
use crate::number::honeywell::Honeywell;
use crate::number::{Number, Real};
use crate::system::{self, Ending, System};

static SYSTEM: System = System {
    message: |fault, line, text| {
        text.extend(b"ERROR ");
        text.letters(errors::code(fault));
        text.extend(b" LINE ");
        text.int(line.into());
    },
    farewell: |ending, line, text| {
        // Only running off the last line is an `End`, and that counts as line 0.
        text.int(if ending == Ending::End {
            0
        } else {
            line.into()
        });
        text.extend(if ending == Ending::Break {
            b" BREAK"
        } else {
            b" EXIT"
        });
    },
    ..System::PLAIN
};

static EDITING: Editing = Editing {
    rubout: b"_",
    rubout_echo: b"_",
    kill: b"@",
    kill_echo: b"@\n",
};

const SEED_AFTER_LOADING: u32 = 27418;
const SEED_BITS: u32 = 15;
const SEED_MASK: u32 = (1 << SEED_BITS) - 1;

static SEED: Global<u32> = Global::new(0);

#[apply(entry)]
pub fn honeywell_start() {
    system::start(&SYSTEM);
    input::set_editing(&EDITING);
    SEED.set(SEED_AFTER_LOADING);
}

/// Any argument but 0 seeds the generator with its top word, and a positive one is also the result.
#[apply(entry)]
pub fn honeywell_rnd(argument: Number) -> Fallible<Number> {
    let value = argument.to_f64();
    if value != 0.0 {
        SEED.set((Honeywell::from_f64(value)?.words() >> 16) & SEED_MASK);
    }
    if value > 0.0 {
        return Ok(argument);
    }
    let product = 3125 * SEED.get();
    SEED.set(product & SEED_MASK);
    let halves_swapped = (product & SEED_MASK) << SEED_BITS | product >> SEED_BITS;
    let unit = f64::from(1 << (2 * SEED_BITS));
    argument.numbers.float(f64::from(halves_swapped) / unit)
}
