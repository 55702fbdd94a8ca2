//! Linux on x86-64, AArch64 and RISC-V, by system calls alone.

#[macro_use]
mod call;
mod bytes;
pub mod disk;
mod signals;
mod start;
mod terminal;
mod zone;

use linux_raw_sys::general::*;

pub use start::environment;
pub use terminal::{
    keyboard, output_is_terminal, read_console, set_raw, set_verbatim, write_console, write_error,
};

const DEFAULT_HEAP_MEGABYTES: usize = 1024;

pub fn exit(status: u8) -> ! {
    set_raw(false);
    set_verbatim(false);
    loop {
        // SAFETY: takes no pointer.
        let _ = unsafe { system_call!(__NR_exit_group, status) };
    }
}

fn read_clock(clock: u32) -> __kernel_timespec {
    let mut time = call::duration(0);
    // SAFETY: the kernel fills `time`.
    let _ = unsafe { system_call!(__NR_clock_gettime, clock, &raw mut time) };
    time
}

fn in_milliseconds(time: __kernel_timespec) -> i64 {
    time.tv_sec * 1000 + time.tv_nsec / 1_000_000
}

/// Since some moment before the run.
pub fn milliseconds() -> u64 {
    in_milliseconds(read_clock(CLOCK_MONOTONIC)) as u64
}

/// The time that the processor has spent on this run.
pub fn processor_milliseconds() -> u64 {
    in_milliseconds(read_clock(CLOCK_PROCESS_CPUTIME_ID)) as u64
}

/// Milliseconds since 1970 began, by the local clock.
pub fn local_time() -> i64 {
    let now = read_clock(CLOCK_REALTIME);
    in_milliseconds(now) + zone::offset(now.tv_sec) * 1000
}

pub fn sleep(milliseconds: u64) {
    let mut left = call::duration(milliseconds);
    let left = &raw mut left;
    // SAFETY: the kernel reads `left`, and after a signal writes what remains of it.
    let _ = call::retried(|| unsafe { system_call!(__NR_nanosleep, left, left) });
}

pub fn entropy() -> u64 {
    let now = read_clock(CLOCK_REALTIME);
    let mut bits = (now.tv_sec << 30 ^ now.tv_nsec) as u64;
    // SAFETY: the kernel writes at most the 8 bytes of `bits`. If it does not, the time serves.
    let _ = unsafe { system_call!(__NR_getrandom, &raw mut bits, 8, GRND_NONBLOCK) };
    bits
}

/// Reserves the heap. Its size is a limit, which makes endless growth a fault of the program
/// rather than of the machine; pages are taken only as they are used.
pub(super) fn heap_region() -> Option<(*mut u8, usize)> {
    let wanted = environment(b"TENPRINT_MEMORY").and_then(|digits| {
        digits.iter().try_fold(0usize, |sum, &digit| {
            Some((sum * 10 + char::from(digit).to_digit(10)? as usize).min(1 << 24))
        })
    });
    let mut size = wanted
        .filter(|&size| size > 0)
        .unwrap_or(DEFAULT_HEAP_MEGABYTES)
        << 20;
    while size >= 1 << 16 {
        let access = PROT_READ | PROT_WRITE;
        let flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
        // SAFETY: a new anonymous mapping disturbs no other memory.
        match unsafe { system_call!(__NR_mmap, 0, size, access, flags, usize::MAX, 0) } {
            Ok(start) => return Some((start as *mut u8, size)),
            Err(_) => size /= 2,
        }
    }
    None
}
