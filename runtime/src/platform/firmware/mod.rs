//! A program that C code calls, lending it a console, a clock and memory. `tenprint.h` is the contract.
//!
//! Each function here stands in front of the machine's own, which serves when there is no host.

mod jump;

use core::ffi::{c_int, c_void};
use core::ptr;
use core::sync::atomic::{AtomicPtr, AtomicUsize, Ordering::Relaxed};

use super::{Keyboard, Result, machine};
use crate::abi::Global;
use crate::system::{self, Ending};

const OUTPUT: c_int = 1;
const ERRORS: c_int = 2;
const NO_KEY: c_int = -1;
const FOR_EVER: i32 = -1;
const CONTROL_C: c_int = 3;

#[repr(C)]
struct Host {
    context: *mut c_void,
    write: Option<extern "C" fn(*mut c_void, c_int, *const u8, usize)>,
    read: Option<extern "C" fn(*mut c_void, i32) -> c_int>,
    milliseconds: Option<extern "C" fn(*mut c_void) -> u64>,
    heap: *mut u8,
    heap_size: usize,
}

static HOST: AtomicPtr<Host> = AtomicPtr::new(ptr::null_mut());
/// The stack pointer to which an ending returns.
static CALLER: AtomicUsize = AtomicUsize::new(0);
/// The time, for a host that has no clock.
static WAITED: Global<u64> = Global::new(0);

#[unsafe(no_mangle)]
unsafe extern "C" fn tenprint_run(host: *mut Host) -> c_int {
    extern "C" fn run() -> ! {
        crate::abi::run_program()
    }
    if host.is_null() {
        return 1;
    }
    HOST.store(host, Relaxed);
    system::forget_run();
    // SAFETY: `run` leaves only by `exit`, which jumps back with this stack pointer.
    let status = unsafe { jump::enter(run, CALLER.as_ptr()) };
    HOST.store(ptr::null_mut(), Relaxed);
    status
}

fn host() -> Option<&'static Host> {
    // SAFETY: the pointer is set only while `tenprint_run`, whose caller vouches for it, runs.
    unsafe { HOST.load(Relaxed).as_ref() }
}

impl Host {
    fn write(&self, stream: c_int, bytes: &[u8]) {
        if let Some(write) = self.write.filter(|_| !bytes.is_empty()) {
            write(self.context, stream, bytes.as_ptr(), bytes.len());
        }
    }

    fn has_waited(&self, start: u64, duration: u64) -> bool {
        if self.milliseconds.is_none() {
            WAITED.set(start.saturating_add(duration));
            return true;
        }
        milliseconds().saturating_sub(start) >= duration
    }
}

pub fn exit(status: u8) -> ! {
    if host().is_none() {
        machine::exit(status);
    }
    // SAFETY: `enter` is still open, and the frames above it own nothing that must be dropped.
    unsafe { jump::leave(status.into(), CALLER.load(Relaxed)) }
}

pub fn write_console(bytes: &[u8]) -> Result<()> {
    let Some(host) = host() else {
        return machine::write_console(bytes);
    };
    host.write(OUTPUT, bytes);
    Ok(())
}

#[inline(never)]
pub fn write_error(bytes: &[u8]) {
    host().map_or_else(
        || machine::write_error(bytes),
        |host| host.write(ERRORS, bytes),
    );
}

pub fn read_console(bytes: &mut [u8], patience: Option<u64>) -> Result<Option<usize>> {
    let Some(host) = host() else {
        return machine::read_console(bytes, patience);
    };
    let start = milliseconds();
    while let Some(read) = host.read {
        let left = |time: u64| {
            time.saturating_sub(milliseconds() - start)
                .try_into()
                .unwrap_or(i32::MAX)
        };
        match read(host.context, patience.map_or(FOR_EVER, left)) {
            NO_KEY if patience.is_some_and(|time| host.has_waited(start, time)) => return Ok(None),
            NO_KEY => {}
            CONTROL_C => system::signal(Ending::Break),
            key @ 0.. => {
                bytes[0] = key as u8;
                return Ok(Some(1));
            }
            _ => break,
        }
    }
    Ok(Some(0))
}

pub fn output_is_terminal() -> bool {
    host().is_some() || machine::output_is_terminal()
}

pub fn keyboard() -> Keyboard {
    host().map_or_else(machine::keyboard, |_| Keyboard::Raw)
}

pub fn set_raw(raw: bool) -> bool {
    host().is_some() || machine::set_raw(raw)
}

pub fn set_verbatim(verbatim: bool) {
    if host().is_none() {
        machine::set_verbatim(verbatim);
    }
}

pub fn milliseconds() -> u64 {
    host().map_or_else(machine::milliseconds, |host| {
        host.milliseconds
            .map_or(WAITED.get(), |clock| clock(host.context))
    })
}

pub fn sleep(duration: u64) {
    let Some(host) = host() else {
        return machine::sleep(duration);
    };
    let start = milliseconds();
    while !host.has_waited(start, duration) {
        core::hint::spin_loop();
    }
}

pub(super) fn heap_region() -> Option<(*mut u8, usize)> {
    host().map_or_else(machine::heap_region, |host| {
        (!host.heap.is_null()).then_some((host.heap, host.heap_size))
    })
}
