//! Signals become endings, so that output is kept and the terminal restored.

use linux_raw_sys::general::*;

use crate::system::{self, Ending};

const DEFAULT: usize = 0;
const IGNORE: usize = 1;

/// The signals that users, terminals, `timeout` and `ulimit` send, and that would kill at once.
const ENDINGS: [u32; 8] = [
    SIGHUP, SIGINT, SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGTERM, SIGXCPU,
];

/// The kernel's `struct sigaction`, which is not libc's.
#[derive(Default)]
#[repr(C)]
struct Action {
    handler: usize,
    flags: usize,
    #[cfg(not(target_arch = "riscv64"))]
    restorer: usize,
    mask: u64,
}

/// x86-64 has the program supply the way back from a handler.
#[cfg(target_arch = "x86_64")]
#[unsafe(naked)]
unsafe extern "C" fn return_from_handler() {
    core::arch::naked_asm!("mov eax, {}", "syscall", const __NR_rt_sigreturn);
}

/// Returns the handler that there was.
#[inline(never)]
fn set(signal: u32, handler: usize) -> usize {
    // A second signal must get through while the first one's ending waits on a full pipe.
    let flags = SA_NODEFER as usize;
    let action = Action {
        handler,
        flags,
        ..Action::default()
    };
    #[cfg(target_arch = "x86_64")]
    let action = Action {
        flags: flags | SA_RESTORER as usize,
        restorer: return_from_handler as *const () as usize,
        ..action
    };
    let mut old = Action::default();
    // SAFETY: both actions have the kernel's layout, with a mask of 8 bytes.
    let _ = unsafe {
        system_call!(
            __NR_rt_sigaction,
            signal,
            &raw const action,
            &raw mut old,
            8
        )
    };
    old.handler
}

/// Handles a signal, unless the parent chose to ignore it, as `nohup` does.
#[inline(never)]
fn catch(signal: u32, handler: extern "C" fn(u32)) {
    if set(signal, handler as usize) == IGNORE {
        set(signal, IGNORE);
    }
}

pub fn install() {
    // These two then show as errors of the write.
    set(SIGPIPE, IGNORE);
    set(SIGXFSZ, IGNORE);
    for signal in ENDINGS {
        catch(signal, end);
    }
}

extern "C" fn end(signal: u32) {
    system::signal(match signal {
        SIGINT => Ending::Break,
        _ => Ending::Signal(signal as u8),
    });
}

/// Makes Ctrl-Z hand the shell a terminal in its usual mode.
pub fn catch_suspension() {
    catch(SIGTSTP, suspend);
}

extern "C" fn suspend(signal: u32) {
    let was_raw = super::set_raw(false);
    let was_verbatim = super::terminal::is_verbatim();
    super::set_verbatim(false);
    set(signal, DEFAULT);
    // SAFETY: neither call takes a pointer.
    let _ = unsafe { system_call!(__NR_getpid).and_then(|me| system_call!(__NR_kill, me, signal)) };
    catch_suspension();
    super::set_raw(was_raw);
    super::set_verbatim(was_verbatim);
}
