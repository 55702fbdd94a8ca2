//! The standard streams, and the terminal that may be behind them.

use core::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use linux_raw_sys::errno::{EBADF, EIO};
use linux_raw_sys::general::*;
use linux_raw_sys::ioctl::{TCGETS, TCSETS};

use super::call;
use crate::platform::{Keyboard, Result};

const INPUT: usize = 0;
const OUTPUT: usize = 1;
const ERRORS: usize = 2;

/// What raw mode replaced: the local flags, then VMIN and VTIME. Atomics, as handlers read them.
static USUAL: [AtomicU32; 3] = [const { AtomicU32::new(0) }; 3];
static VERBATIM: AtomicBool = AtomicBool::new(false);
static RAW: AtomicBool = AtomicBool::new(false);

pub fn write_console(bytes: &[u8]) -> Result<()> {
    call::write_all(OUTPUT, bytes)
}

pub fn write_error(bytes: &[u8]) {
    // There is nowhere left to report a failure.
    let _ = call::write_all(ERRORS, bytes);
}

/// Gives `None` if the time runs out, and 0 at the end of input.
pub fn read_console(bytes: &mut [u8], milliseconds: Option<u64>) -> Result<Option<usize>> {
    if milliseconds.is_some() && !call::wait(INPUT, POLLIN, milliseconds) {
        return Ok(None);
    }
    match call::read_some(INPUT, bytes) {
        // A closed stream, or a terminal that hung up.
        Err(EBADF | EIO) => Ok(Some(0)),
        outcome => outcome.map(Some).map_err(call::error),
    }
}

fn settings(descriptor: usize) -> Option<termios> {
    let mut settings = core::mem::MaybeUninit::<termios>::uninit();
    // SAFETY: TCGETS fills the kernel's `termios` whenever it succeeds.
    unsafe {
        system_call!(__NR_ioctl, descriptor, TCGETS, settings.as_mut_ptr()).ok()?;
        Some(settings.assume_init())
    }
}

pub fn output_is_terminal() -> bool {
    settings(OUTPUT).is_some()
}

pub fn keyboard() -> Keyboard {
    settings(INPUT).map_or(Keyboard::Absent, |_| Keyboard::Editing)
}

/// In raw mode keys arrive at once and without echo; Ctrl-C still works. Returns the old state.
#[inline]
pub fn set_raw(raw: bool) -> bool {
    let was_raw = RAW.load(Relaxed);
    if raw && !was_raw {
        enter_raw();
    } else if was_raw && !raw {
        apply(USUAL.each_ref().map(|value| value.load(Relaxed)));
        RAW.store(false, Relaxed);
    }
    was_raw
}

fn enter_raw() {
    // Also where only the output is a terminal, since `set_verbatim` changes that.
    super::signals::catch_suspension();
    let Some(usual) = settings(INPUT) else {
        return;
    };
    USUAL[0].store(usual.c_lflag, Relaxed);
    USUAL[1].store(usual.c_cc[VMIN as usize].into(), Relaxed);
    USUAL[2].store(usual.c_cc[VTIME as usize].into(), Relaxed);
    core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::SeqCst);
    RAW.store(true, Relaxed);
    apply([usual.c_lflag & !(ICANON | ECHO | IEXTEN), 1, 0]);
}

fn apply([flags, least, time]: [u32; 3]) {
    if let Some(mut settings) = settings(INPUT) {
        settings.c_lflag = flags;
        settings.c_cc[VMIN as usize] = least as u8;
        settings.c_cc[VTIME as usize] = time as u8;
        change(INPUT, &settings);
    }
}

fn change(descriptor: usize, settings: &termios) {
    let settings = core::ptr::from_ref(settings);
    // SAFETY: TCSETS reads one `termios`.
    let _ = call::retried(|| unsafe { system_call!(__NR_ioctl, descriptor, TCSETS, settings) });
}

pub fn is_verbatim() -> bool {
    VERBATIM.load(Relaxed)
}

/// Stops the system from changing line ends and tabs, which may be part of a cursor address.
pub fn set_verbatim(verbatim: bool) {
    if verbatim != is_verbatim()
        && let Some(mut settings) = settings(OUTPUT)
        && verbatim == (settings.c_oflag & OPOST != 0)
    {
        VERBATIM.store(verbatim, Relaxed);
        settings.c_oflag ^= OPOST;
        change(OUTPUT, &settings);
    }
}
