//! No operating system: RISC-V in machine mode, AArch64 or Cortex-M, on the board that `tp_board` describes.

#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
#[cfg_attr(target_arch = "arm", path = "cortex_m.rs")]
#[cfg_attr(
    any(target_arch = "riscv32", target_arch = "riscv64"),
    path = "riscv.rs"
)]
mod processor;

pub mod disk;
#[cfg(target_pointer_width = "32")]
mod halves;
mod serial;

use core::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering::Relaxed};

pub use serial::{
    keyboard, output_is_terminal, read_console, set_raw, set_verbatim, write_console, write_error,
};

use crate::board::{Board, Bus, Exit, Space};
use crate::buffer::Buffer;

/// Null when firmware runs the program, which then has no board.
static BOARD: AtomicPtr<u64> = AtomicPtr::new(core::ptr::null_mut());
static HEAP_START: AtomicUsize = AtomicUsize::new(0);
static EXITING: AtomicBool = AtomicBool::new(false);

const PROCESSOR_FAULT: u8 = 70;

#[inline(never)]
fn board() -> Board<'static> {
    let start = BOARD.load(Relaxed);
    if start.is_null() {
        return Board(&[]);
    }
    // SAFETY: the description is constant, and its second word is its size.
    Board(unsafe { core::slice::from_raw_parts(start.cast(), *start.add(1) as usize) })
}

/// The machine's own bus. Only addresses from the board's description may be put on it.
struct Registers;

impl Bus for Registers {
    fn read(&self, address: u64, width: u64) -> u32 {
        let address = address as usize;
        // SAFETY: the board file vouches for a register of this width.
        unsafe {
            match width {
                4 => (address as *const u32).read_volatile(),
                2 => (address as *const u16).read_volatile().into(),
                _ => (address as *const u8).read_volatile().into(),
            }
        }
    }

    fn write(&self, address: u64, width: u64, value: u32) {
        let address = address as usize;
        // SAFETY: the board file vouches for a register of this width.
        unsafe {
            match width {
                4 => (address as *mut u32).write_volatile(value),
                2 => (address as *mut u16).write_volatile(value as u16),
                _ => (address as *mut u8).write_volatile(value as u8),
            }
        }
    }
}

/// `_start` comes here with a stack, zeroed variables and floating point.
extern "C" fn boot(description: *mut u64, image_end: usize) -> ! {
    BOARD.store(description, Relaxed);
    HEAP_START.store(processor::prepare(board().ram(), image_end), Relaxed);
    board()
        .setup()
        .for_each(|(address, value)| Registers.write(address, 4, value));
    serial::start();
    crate::abi::run_program()
}

/// Every exception comes here, on a fresh stack.
extern "C" fn processor_fault(cause: usize, instruction: usize, address: usize) -> ! {
    // With no debugger to answer it, semihosting is itself a fault.
    if EXITING.load(Relaxed) {
        processor::halt();
    }
    EXITING.store(true, Relaxed);
    let mut text = Buffer::new();
    text.extend(b"\nprocessor fault in line ");
    text.int(crate::system::line().into());
    for (label, value) in [
        (": cause 0x", cause),
        (" at 0x", instruction),
        (", address 0x", address),
    ] {
        text.extend(label.as_bytes());
        for place in (0..=value.max(1).ilog2() / 4).rev() {
            text.push(b"0123456789ABCDEF"[value >> (4 * place) & 15]);
        }
    }
    text.push(b'\n');
    write_error(&text);
    exit(PROCESSOR_FAULT)
}

pub fn exit(status: u8) -> ! {
    // On 32-bit processors only the extended call carries a status.
    const EXIT: usize = if usize::BITS == 32 { 0x20 } else { 0x18 };
    const APPLICATION_EXIT: usize = 0x20026;
    EXITING.store(true, Relaxed);
    board().console().drain(&Registers);
    match board().services().exit {
        Exit::Halt => {}
        // SAFETY: this operation reads a reason and a status.
        Exit::Semihosting => unsafe {
            processor::semihost(EXIT, [APPLICATION_EXIT, status.into()].as_ptr().cast())
        },
        Exit::SifiveTest(address) if status == 0 => Registers.write(address, 4, 0x5555),
        Exit::SifiveTest(address) => Registers.write(address, 4, u32::from(status) << 16 | 0x3333),
    }
    processor::halt()
}

/// Since the board was reset.
pub fn milliseconds() -> u64 {
    let (ticks, hertz) = processor::timer(&board().services());
    let hertz = hertz.max(1);
    ticks / hertz * 1000 + ticks % hertz * 1000 / hertz
}

/// The processor has nothing else to do.
pub fn processor_milliseconds() -> u64 {
    super::milliseconds()
}

/// There is no calendar, so time began at reset.
pub fn local_time() -> i64 {
    super::milliseconds() as i64
}

pub fn sleep(duration: u64) {
    let start = milliseconds();
    while milliseconds() - start < duration {
        serial::listen();
    }
}

/// Only as unforeseeable as the moment at which it is asked for.
pub fn entropy() -> u64 {
    if BOARD.load(Relaxed).is_null() {
        super::milliseconds()
    } else {
        processor::timer(&board().services()).0
    }
}

pub fn environment(name: &[u8]) -> Option<&'static [u8]> {
    board().variable(name)
}

/// The register behind an address of BASIC, if there is one.
pub fn read_device(space: Space, at: u16) -> Option<u8> {
    serial::listen();
    board()
        .register(space, at)
        .map(|(address, width)| Registers.read(address, width) as u8)
}

/// Returns whether a register is behind the address.
pub fn write_device(space: Space, at: u16, value: u8) -> bool {
    serial::listen();
    board()
        .register(space, at)
        .map(|(address, width)| Registers.write(address, width, value.into()))
        .is_some()
}

/// Whether too little is left for one more level of a recursion, and for what that calls.
pub fn stack_is_low() -> bool {
    const RESERVE: u64 = 4 << 10;
    let here = 0u8;
    ((&raw const here).addr() as u64).wrapping_sub(board().heap_end()) < RESERVE
}

pub(super) fn heap_region() -> Option<(*mut u8, usize)> {
    let start = HEAP_START.load(Relaxed);
    Some((
        start as *mut u8,
        (board().heap_end() as usize).checked_sub(start)?,
    ))
}
