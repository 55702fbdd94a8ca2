//! AArch64, entered at any exception level and run at EL1.

use core::arch::{asm, global_asm};
use core::ops::Range;

use crate::board::Services;

// Everything from outside is weak and reached through a table, so that firmware with a start-up of
// its own links without it. All cores may start here: only core 0 runs.
global_asm!(
    r#"
    .pushsection .text._start, "ax"
    .weak _start, tp_board, __bss_start, _end
    .balign 8
_start:
    msr daifset, #15
    mrs x0, mpidr_el1
    tst x0, #0xffffff
    b.ne 7f
    ldr x0, =0x30d00800     // the bits that must be 1; no MMU, caches or alignment checks
    msr sctlr_el1, x0
    adr x1, 2f
    mov x2, #0x3c5          // EL1 on its own stack, with all masked
    mrs x0, currentel
    cmp x0, #8
    b.lo 2f
    b.eq 1f
    msr cptr_el3, xzr
    mov x0, #0x430          // the lower levels are 64-bit, and stay secure, which bypasses EL2
    msr scr_el3, x0
    msr spsr_el3, x2
    msr elr_el3, x1
    eret
1:  mov x0, #0x33ff         // floating point is not trapped
    msr cptr_el2, x0
    mov x0, #3              // nor is the counter
    msr cnthctl_el2, x0
    msr cntvoff_el2, xzr
    mov x0, #1 << 31        // EL1 is 64-bit
    msr hcr_el2, x0
    msr spsr_el2, x2
    msr elr_el2, x1
    eret
2:  msr spsel, #1
    mov x0, #3 << 20
    msr cpacr_el1, x0
    isb
    msr fpcr, xzr
    ldr x0, 8f
    ldr x2, 8f + 8
    ldr x1, 8f + 16
    ldr x3, [x0]
    mov sp, x3
    msr tpidr_el1, x3
3:  cmp x2, x1
    b.hs 6f
    sub x3, x1, x2
    cmp x3, #8
    and x3, x2, #7
    ccmp x3, #0, #0, hs
    b.ne 9f
    str xzr, [x2], #8
    b 3b
9:  strb wzr, [x2], #1
    b 3b
    // The vectors follow the image, in which their alignment would cost kilobytes. No interrupt is
    // ever unmasked, so only the first and the fifth, for synchronous exceptions, can be taken.
6:  add x1, x1, #2047
    and x1, x1, #~2047
    adr x2, 5f
    msr tpidrro_el0, x2
    ldr x2, 4f
    str x2, [x1]
    str x2, [x1, #0x200]
    msr vbar_el1, x1
    dsb sy
    ic iallu
    dsb sy
    isb
    add x1, x1, #0x208
    mov x29, xzr
    b {boot}
7:  wfe
    b 7b
    .balign 8
8:  .quad tp_board, __bss_start, _end
4:  mrs x0, tpidrro_el0
    br x0
    .ltorg

5:  mrs x0, tpidr_el1
    mov sp, x0
    mrs x0, esr_el1
    mrs x1, elr_el1
    mrs x2, far_el1
    b {fault}
    .popsection
    "#,
    boot = sym super::boot,
    fault = sym super::processor_fault,
);

const ENTRIES: usize = 512;
const PAGE: usize = 4096;
const GIGABYTE: u64 = 1 << 30;
const BLOCK: u64 = 2 << 20;

const TABLE: u64 = 0b11;
/// An accessed block with attribute 0, from which nothing runs.
const DEVICE: u64 = 0b01 | 1 << 10 | 3 << 53;
/// An accessed, inner-shareable block with attribute 1.
const NORMAL: u64 = 0b01 | 1 << 10 | 3 << 8 | 1 << 2;
/// Attribute 0 is strictly ordered device memory, and 1 is cached.
const ATTRIBUTES: u64 = 0xFF00;
/// 39-bit addresses in 4 KB pages, cached walks, no upper half, and a 40-bit bus.
const TRANSLATION: u64 = 25 | 0x35 << 8 | 1 << 23 | 2 << 30 | 2 << 32;
const MMU_AND_CACHES: u64 = 1 | 1 << 2 | 1 << 12;

/// Turns the MMU on, with every address as itself: without it there are no caches and no unaligned
/// accesses. The tables follow the image; returns where they end.
pub fn prepare(ram: Range<u64>, image_end: usize) -> usize {
    let start = image_end.next_multiple_of(PAGE);
    let end = start + 3 * PAGE;
    // A smaller memory may share its block with devices.
    if ram.end - ram.start < BLOCK
        || end as u64 > super::board().heap_end()
        || ram.end > ENTRIES as u64 * GIGABYTE
    {
        return image_end;
    }
    let block = |base: u64, size: u64| {
        base | if base < ram.end && base + size > ram.start {
            NORMAL
        } else {
            DEVICE
        }
    };
    let fill = |table: usize, base: u64, size: u64| {
        for index in 0..ENTRIES {
            // SAFETY: the three pages at `start` are RAM that nothing else has.
            unsafe {
                (table as *mut u64)
                    .add(index)
                    .write_volatile(block(base + index as u64 * size, size))
            };
        }
    };
    fill(start, 0, GIGABYTE);
    for (table, edge) in [(start + PAGE, ram.start), (start + 2 * PAGE, ram.end - 1)] {
        fill(table, edge / GIGABYTE * GIGABYTE, BLOCK);
        // SAFETY: as above.
        unsafe {
            (start as *mut u64)
                .add((edge / GIGABYTE) as usize)
                .write_volatile(table as u64 | TABLE)
        };
    }
    // SAFETY: the tables map every address to itself, so nothing moves.
    unsafe {
        asm!(
            "msr mair_el1, {attributes}", "msr tcr_el1, {translation}", "msr ttbr0_el1, {tables}",
            "dsb sy", "tlbi vmalle1", "ic iallu", "dsb sy", "isb",
            "mrs {control}, sctlr_el1", "orr {control}, {control}, {on}", "msr sctlr_el1, {control}", "isb",
            attributes = in(reg) ATTRIBUTES, translation = in(reg) TRANSLATION, tables = in(reg) start,
            on = in(reg) MMU_AND_CACHES, control = out(reg) _, options(nostack),
        );
    }
    end
}

/// The count, and its rate.
pub fn timer(services: &Services) -> (u64, u64) {
    let (ticks, hertz): (u64, u64);
    // SAFETY: reads two registers.
    unsafe {
        asm!("isb", "mrs {}, cntvct_el0", "mrs {}, cntfrq_el0", out(reg) ticks, out(reg) hertz, options(nomem, nostack))
    };
    (
        ticks,
        if services.timer_hertz == 0 {
            hertz
        } else {
            services.timer_hertz
        },
    )
}

/// # Safety
/// `argument` must be what the operation reads.
pub unsafe fn semihost(operation: usize, argument: *const u8) {
    // SAFETY: the debugger does what the caller vouches for.
    unsafe {
        asm!("hlt 0xf000", inout("x0") operation => _, inout("x1") argument => _, options(nostack))
    }
}

pub fn halt() -> ! {
    loop {
        // SAFETY: only waits.
        unsafe { asm!("wfi", options(nomem, nostack)) }
    }
}
