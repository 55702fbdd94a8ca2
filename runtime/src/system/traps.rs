//! Where a fault goes: to the program's trap, past its statement, on with the run, or to the end.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Response, installed, line, wording};
use crate::abi::{Global, STATE, apply};
use crate::fault::{Cause, Fault};

/// From [`take_interruption`]: the program's trap is to run.
pub const TRAPPED: i64 = 1;
/// From [`take_interruption`]: the statement was abandoned.
pub const ABANDONED: i64 = 2;

static ARMED: AtomicBool = AtomicBool::new(false);
static ATTEMPTING: AtomicBool = AtomicBool::new(false);
static TRAPPED_FAULT: Global<Option<(Fault, u32)>> = Global::new(None);

pub(super) fn reset() {
    ARMED.store(false, Relaxed);
    ATTEMPTING.store(false, Relaxed);
    STATE.interruption.store(0, Relaxed);
    forget_fault();
}

/// Reports the fault of an entry. Returns if the run goes on, or is to be interrupted.
#[cold]
#[inline(never)]
pub fn raise(fault: &Fault) {
    if trap(fault) {
        return;
    }
    let response = if is_final(fault) {
        Response::Fatal
    } else {
        (installed().respond)(fault)
    };
    match response {
        Response::Fatal => super::ending::end_with(fault),
        Response::GoOnQuietly => {}
        Response::GoOn => report(fault),
        Response::EndStatement => {
            report(fault);
            abandon();
        }
    }
}

/// Reports a fault that has no substitute. Returns only if it is trapped.
#[cold]
#[inline(never)]
pub fn fail(fault: &Fault) {
    if !trap(fault) {
        super::ending::end_with(fault);
    }
}

/// With the console gone, a handler could only meet the same fault again, for ever.
pub(super) fn is_final(fault: &Fault) -> bool {
    matches!(fault.cause, Cause::EndOfInput | Cause::OutputLost)
}

#[inline(never)]
fn trap(fault: &Fault) -> bool {
    if !is_armed() || is_final(fault) || !(installed().can_trap)(fault) {
        return false;
    }
    if STATE.interruption.load(Relaxed) != TRAPPED as u32 {
        STATE.interruption.store(TRAPPED as u32, Relaxed);
        TRAPPED_FAULT.set(Some((*fault, line())));
        wording::keep_subject();
    }
    true
}

fn report(fault: &Fault) {
    // What was printed comes first, where both streams go to one place.
    if let Err(lost) = crate::console::flush() {
        super::ending::end_with(&lost);
    }
    wording::tell_fault(fault);
}

/// Abandons the statement, if it is an attempt.
pub fn abandon() {
    if ATTEMPTING.load(Relaxed) && !is_interrupted() {
        STATE.interruption.store(ABANDONED as u32, Relaxed);
    }
}

pub fn is_armed() -> bool {
    ARMED.load(Relaxed)
}

/// Whether the statement is to be left, so that an entry which raised a fault should stop.
pub fn is_interrupted() -> bool {
    STATE.interruption.load(Relaxed) != 0
}

/// The fault that was last trapped, and its line.
pub fn last_fault() -> Option<(Fault, u32)> {
    TRAPPED_FAULT.get()
}

pub fn forget_fault() {
    TRAPPED_FAULT.set(None);
}

#[apply(entry)]
pub fn trap_arm(armed: bool) {
    ARMED.store(armed, Relaxed);
}

/// Ends the run with the fault that was last trapped. Does nothing if there is none.
#[apply(entry)]
pub fn trap_reraise() {
    if let Some((fault, line)) = last_fault() {
        super::set_line(line);
        wording::recall_subject();
        super::ending::end_with(&fault);
    }
}

#[apply(entry)]
pub fn attempt_begin() {
    ATTEMPTING.store(true, Relaxed);
}

#[apply(entry)]
pub fn attempt_end() {
    ATTEMPTING.store(false, Relaxed);
}

/// Clears the interruption and says what it was. The attempt ends, and the console is selected.
#[apply(entry)]
pub fn take_interruption() -> i64 {
    let interruption = STATE.interruption.load(Relaxed);
    STATE.interruption.store(0, Relaxed);
    attempt_end();
    super::select_console();
    interruption.into()
}
