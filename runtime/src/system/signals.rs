//! Ctrl-C and its kin, which end the run from wherever it is.
//!
//! Generated code never polls. The handler itself runs the ending, unless the runtime is in the
//! midst of changing its state; then the ending runs as soon as that is done.

use core::sync::atomic::{
    AtomicBool, AtomicU8, AtomicU32,
    Ordering::{Relaxed, SeqCst},
    compiler_fence,
};

use super::Ending;
use crate::platform;

const BREAK: u8 = 2;
/// In milliseconds. Signals come in pairs when they go to a process and to its group.
const PATIENCE: u32 = 1000;

/// Whether any borrow of global state is open.
static HELD: AtomicBool = AtomicBool::new(false);
/// The number of a signal that has arrived.
static PENDING: AtomicU8 = AtomicU8::new(0);
static ARRIVED: AtomicU32 = AtomicU32::new(0);
static BREAK_IGNORED: AtomicBool = AtomicBool::new(false);
static BREAK_SEEN: AtomicBool = AtomicBool::new(false);

/// Returns what the matching [`release`] needs.
#[inline(always)]
pub fn hold() -> bool {
    let was_held = HELD.load(Relaxed);
    HELD.store(true, Relaxed);
    compiler_fence(SeqCst);
    was_held
}

#[inline(always)]
pub fn release(was_held: bool) {
    compiler_fence(SeqCst);
    HELD.store(was_held, Relaxed);
    compiler_fence(SeqCst);
    if PENDING.load(Relaxed) != 0 {
        deliver();
    }
}

#[cold]
#[inline(never)]
fn deliver() {
    if !HELD.load(Relaxed) {
        super::end(match PENDING.load(Relaxed) {
            BREAK => Ending::Break,
            number => Ending::Signal(number),
        });
    }
}

/// Asks for an ending. A request that comes well after another does not wait for stuck output.
pub fn signal(ending: Ending) {
    if ending == Ending::Break && BREAK_IGNORED.load(Relaxed) {
        return BREAK_SEEN.store(true, Relaxed);
    }
    let now = platform::milliseconds() as u32;
    if PENDING.load(Relaxed) != 0 {
        if now.wrapping_sub(ARRIVED.load(Relaxed)) >= PATIENCE {
            platform::exit(ending.status());
        }
        return;
    }
    ARRIVED.store(now, Relaxed);
    PENDING.store(
        if let Ending::Signal(number) = ending {
            number
        } else {
            BREAK
        },
        Relaxed,
    );
    deliver();
}

/// For a wait within a borrow, which would otherwise keep the ending waiting too.
#[cfg(feature = "executable")]
pub fn is_pending() -> bool {
    PENDING.load(Relaxed) != 0
}

pub fn ignore_break(ignored: bool) {
    BREAK_IGNORED.store(ignored, Relaxed);
}

/// Whether Ctrl-C was typed and ignored since the last call.
pub fn take_break() -> bool {
    let seen = BREAK_SEEN.load(Relaxed);
    if seen {
        BREAK_SEEN.store(false, Relaxed);
    }
    seen
}

pub fn reset() {
    HELD.store(false, Relaxed);
    PENDING.store(0, Relaxed);
    ignore_break(false);
    take_break();
}
