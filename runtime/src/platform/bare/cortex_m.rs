//! Armv7-M, with code in flash.

use core::arch::{asm, global_asm};
use core::ops::Range;
use core::sync::atomic::{AtomicU32, Ordering::SeqCst};

use super::{Registers, board};
use crate::board::{Bus, Services};

const SYSTICK_CONTROL: u64 = 0xE000_E010;
const SYSTICK_RELOAD: u64 = 0xE000_E014;
const SYSTICK_COUNT: u64 = 0xE000_E018;
const INTERRUPTING_ON_PROCESSOR_CLOCK: u32 = 7;
const TICKS_PER_SECOND: u64 = 1000;

/// The low word, then the high.
static TICKS: [AtomicU32; 2] = [const { AtomicU32::new(0) }; 2];

// What comes from the linker is weak, so that firmware with a start-up of its own links without it.
global_asm!(
    r#"
    .pushsection .tenprint.start, "ax"
    .weak _start, tp_board, __stack_top, __data_image, __data_start, __bss_start, _end
    .balign 4
    .word __stack_top, tp_reset
    .rept 13
    .word tp_exception
    .endr
    .word {tick}

    .thumb_func
_start:
    .thumb_func
tp_reset:
    ldr r0, =__data_image
    ldr r1, =__data_start
    ldr r2, =__bss_start
1:  cmp r1, r2
    bhs 2f
    ldr r3, [r0], #4
    str r3, [r1], #4
    b 1b
2:  ldr r2, =_end
    movs r3, #0
3:  cmp r1, r2
    bhs 4f
    str r3, [r1], #4
    b 3b
4:  ldr r0, =tp_board
    bl {boot}

    .thumb_func
tp_exception:
    ldr r1, [sp, #24]
    ldr r0, =__stack_top
    mov sp, r0
    ldr r2, =0xE000ED28
    ldr r0, [r2]            @ CFSR
    ldr r2, [r2, #16]       @ BFAR
    bl {fault}
    .ltorg
    .popsection
    "#,
    tick = sym tick,
    boot = sym super::boot,
    fault = sym super::processor_fault,
);

extern "C" fn tick() {
    if TICKS[0].fetch_add(1, SeqCst) == u32::MAX {
        TICKS[1].fetch_add(1, SeqCst);
    }
}

/// Starts the timer, and returns where the heap may start.
pub fn prepare(_ram: Range<u64>, image_end: usize) -> usize {
    let period = board().services().timer_hertz / TICKS_PER_SECOND;
    Registers.write(SYSTICK_RELOAD, 4, (period as u32).saturating_sub(1));
    Registers.write(SYSTICK_COUNT, 4, 0);
    Registers.write(SYSTICK_CONTROL, 4, INTERRUPTING_ON_PROCESSOR_CLOCK);
    image_end
}

/// The count, and its rate.
pub fn timer(_: &Services) -> (u64, u64) {
    let ticks = super::halves::read(|| TICKS[0].load(SeqCst), || TICKS[1].load(SeqCst));
    (ticks, TICKS_PER_SECOND)
}

/// # Safety
/// `argument` must be what the operation reads.
pub unsafe fn semihost(operation: usize, argument: *const u8) {
    // SAFETY: a debugger knows the call by this breakpoint's number.
    unsafe {
        asm!("bkpt 0xAB", inout("r0") operation => _, in("r1") argument, options(nostack));
    }
}

pub fn halt() -> ! {
    Registers.write(SYSTICK_CONTROL, 4, 0);
    loop {
        // SAFETY: only waits.
        unsafe { asm!("wfi", options(nomem, nostack)) }
    }
}
