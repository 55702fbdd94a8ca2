//! The system-call instruction, and what its results mean.

use core::arch::asm;

use linux_raw_sys::errno::*;
use linux_raw_sys::general::*;

use crate::platform::{Error, Result};

/// A count, or an `errno`.
pub type Outcome = core::result::Result<usize, u32>;

macro_rules! system_call {
    ($number:expr $(, $argument:expr)*) => {
        $crate::platform::linux::call::call($number, [$($argument as usize),*])
    };
}

/// # Safety
/// The arguments must be what the manual page of the call requires.
#[inline(always)]
pub unsafe fn call<const N: usize>(number: u32, arguments: [usize; N]) -> Outcome {
    let at = |index: usize| if index < N { arguments[index] } else { 0 };
    let number = number as usize;
    let result: isize;
    // SAFETY: these are the registers that syscall(2) gives; the caller vouches for their values.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!(
            "syscall", inlateout("rax") number => result,
            in("rdi") at(0), in("rsi") at(1), in("rdx") at(2),
            in("r10") at(3), in("r8") at(4), in("r9") at(5),
            lateout("rcx") _, lateout("r11") _, options(nostack),
        );
        #[cfg(target_arch = "aarch64")]
        asm!(
            "svc 0", in("x8") number, inlateout("x0") at(0) => result,
            in("x1") at(1), in("x2") at(2), in("x3") at(3), in("x4") at(4), in("x5") at(5),
            options(nostack),
        );
        #[cfg(target_arch = "riscv64")]
        asm!(
            "ecall", in("a7") number, inlateout("a0") at(0) => result,
            in("a1") at(1), in("a2") at(2), in("a3") at(3), in("a4") at(4), in("a5") at(5),
            options(nostack),
        );
    }
    match result {
        -4095..0 => Err(-result as u32),
        _ => Ok(result as usize),
    }
}

/// Repeats a call that a signal cut short.
#[inline]
pub fn retried(mut call: impl FnMut() -> Outcome) -> Outcome {
    loop {
        match call() {
            Err(EINTR) => {}
            outcome => return outcome,
        }
    }
}

/// As [`retried`], for a call that may wait for ever. A signal's ending comes only after it returns.
#[inline]
pub fn retried_until_ending(mut call: impl FnMut() -> Outcome) -> Outcome {
    loop {
        match call() {
            Err(EINTR) if !crate::system::signals::is_pending() => {}
            outcome => return outcome,
        }
    }
}

#[cold]
#[inline(never)]
pub fn error(errno: u32) -> Error {
    // A `match` would become a table of a kilobyte.
    static MEANINGS: [(u32, Error); 15] = [
        (ENOENT, Error::NotFound),
        (ENOTDIR, Error::NotFound),
        (EEXIST, Error::Exists),
        (EACCES, Error::Denied),
        (EPERM, Error::Denied),
        (EROFS, Error::Denied),
        (ETXTBSY, Error::Denied),
        (ENOSPC, Error::Full),
        (EDQUOT, Error::Full),
        (EFBIG, Error::Full),
        (EPIPE, Error::ClosedPipe),
        (EMFILE, Error::TooManyFiles),
        (ENFILE, Error::TooManyFiles),
        (ENAMETOOLONG, Error::BadName),
        (EISDIR, Error::IsFolder),
    ];
    let meaning = core::hint::black_box(&MEANINGS[..])
        .iter()
        .find(|it| it.0 == errno);
    meaning.map_or(Error::Other, |it| it.1)
}

pub fn duration(milliseconds: u64) -> __kernel_timespec {
    __kernel_timespec {
        tv_sec: (milliseconds / 1000) as i64,
        tv_nsec: (milliseconds % 1000 * 1_000_000) as i64,
    }
}

/// Waits until `descriptor` is ready for `events`, and says whether that was in time.
pub fn wait(descriptor: usize, events: u32, milliseconds: Option<u64>) -> bool {
    let mut watched = pollfd {
        fd: descriptor as i32,
        events: events as i16,
        revents: 0,
    };
    let mut left = milliseconds.map(duration);
    let left = left
        .as_mut()
        .map_or(core::ptr::null_mut(), core::ptr::from_mut);
    // SAFETY: one `pollfd`, a time or null, which the kernel counts down, and no signal mask.
    retried(|| unsafe { system_call!(__NR_ppoll, &raw mut watched, 1, left, 0, 0) }) != Ok(0)
}

/// Writes all of `bytes`, however little each call takes.
pub fn write_all(descriptor: usize, mut bytes: &[u8]) -> Result<()> {
    while !bytes.is_empty() {
        // SAFETY: the kernel reads only `bytes`.
        match unsafe { system_call!(__NR_write, descriptor, bytes.as_ptr(), bytes.len()) } {
            Ok(0) => return Err(Error::Full),
            Ok(count) => bytes = bytes.get(count..).unwrap_or_default(),
            Err(EINTR | EAGAIN) => _ = wait(descriptor, POLLOUT, None),
            Err(errno) => return Err(error(errno)),
        }
    }
    Ok(())
}

/// Waits for at least one byte, or for the end.
pub fn read_some(descriptor: usize, bytes: &mut [u8]) -> Outcome {
    // SAFETY: the kernel writes only within `bytes`.
    let mut read =
        || unsafe { system_call!(__NR_read, descriptor, bytes.as_mut_ptr(), bytes.len()) };
    loop {
        match retried_until_ending(&mut read) {
            Err(EAGAIN) => _ = wait(descriptor, POLLIN, None),
            outcome => return outcome,
        }
    }
}
