//! From the kernel's jump to the program's first statement.

use core::arch::global_asm;
use core::ffi::{CStr, c_char};
use core::ptr;
use core::sync::atomic::{AtomicPtr, Ordering::Relaxed};

static ENVIRONMENT: AtomicPtr<*const c_char> = AtomicPtr::new(ptr::null_mut());

// Weak, so that a C program which calls this one keeps its own start.
macro_rules! start {
    ($($instruction:literal),*) => {
        global_asm!(
            ".pushsection .text._start, \"ax\"", ".weak _start", ".type _start, @function", ".balign 4", "_start:",
            $($instruction,)* ".popsection", sym run,
        );
    };
}

#[cfg(target_arch = "x86_64")]
start!("xor ebp, ebp", "mov rdi, rsp", "and rsp, -16", "call {}");
#[cfg(target_arch = "aarch64")]
start!("mov x29, xzr", "mov x30, xzr", "mov x0, sp", "b {}");
#[cfg(target_arch = "riscv64")]
start!("mv fp, zero", "mv ra, zero", "mv a0, sp", "tail {}");

unsafe extern "C" fn run(stack: *mut usize) -> ! {
    // SAFETY: the stack holds the argument count, the arguments, a null and then the environment.
    ENVIRONMENT.store(unsafe { stack.add(*stack + 2) }.cast(), Relaxed);
    super::signals::install();
    crate::abi::run_program()
}

pub fn environment(name: &[u8]) -> Option<&'static [u8]> {
    let mut entry = ENVIRONMENT.load(Relaxed);
    // SAFETY: the kernel's list ends with a null, and its strings last for the run.
    unsafe {
        while !entry.is_null() && !(*entry).is_null() {
            if let Some([b'=', value @ ..]) = CStr::from_ptr(*entry).to_bytes().strip_prefix(name) {
                return Some(value);
            }
            entry = entry.add(1);
        }
    }
    None
}
