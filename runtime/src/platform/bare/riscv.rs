//! RISC-V in machine mode.

use core::arch::{asm, global_asm};
use core::ops::Range;

use crate::board::Services;

// Everything from outside is weak and reached through a table, so that firmware with a start-up of
// its own links without it. All harts start here: the first that has floating point runs.
#[cfg(target_arch = "riscv64")]
global_asm!(
    r#"
    .pushsection .text._start, "ax"
    .option push
    .option norelax
    .option arch, +a, +d
    .weak _start, tp_board, __bss_start, _end
_start:
    csrw mie, zero
    lla t0, 7f
    csrw mtvec, t0
    li t0, 1 << 13
    csrs mstatus, t0
    fmv.d.x f0, zero        # without the unit this traps, and so parks the hart
    fscsr zero
    lla t0, 9f
    amoswap.w t0, zero, (t0)
    beqz t0, 7f
    lla t0, 8f
    ld a0, 0(t0)
    ld t1, 8(t0)
    ld a1, 16(t0)
    ld sp, 0(a0)
1:  bgeu t1, a1, 3f
    andi t2, t1, 7
    sub t3, a1, t1
    sltiu t3, t3, 8
    or t2, t2, t3
    bnez t2, 2f
    sd zero, 0(t1)
    addi t1, t1, 8
    j 1b
2:  sb zero, 0(t1)
    addi t1, t1, 1
    j 1b
3:  csrw mscratch, sp
    lla t0, 4f
    csrw mtvec, t0
    mv fp, zero
    tail {boot}

    .balign 4
4:  csrr sp, mscratch
    csrr a0, mcause
    csrr a1, mepc
    csrr a2, mtval
    tail {fault}

    .balign 4
7:  wfi
    j 7b

    .balign 8
8:  .quad tp_board, __bss_start, _end
    .option pop
    .popsection

    .pushsection .data.tp_unclaimed, "aw"
    .balign 4
9:  .word 1
    .popsection
    "#,
    boot = sym super::boot,
    fault = sym super::processor_fault,
);

// A microcontroller runs from flash, on hart 0, and first copies its initialised variables.
#[cfg(target_arch = "riscv32")]
global_asm!(
    r#"
    .pushsection .tenprint.start, "ax"
    .option push
    .option norelax
    .weak _start, tp_board, __stack_top, __data_image, __data_start, __bss_start, _end
_start:
    csrw mie, zero
    csrr t0, mhartid
    bnez t0, 7f
    lui t0, %hi(8f)
    addi t0, t0, %lo(8f)
    lw a0, 0(t0)
    lw sp, 4(t0)
    lw a2, 8(t0)
    lw a1, 12(t0)
    lw a3, 16(t0)
    lw a4, 20(t0)
1:  bgeu a1, a3, 2f
    lw t0, 0(a2)
    sw t0, 0(a1)
    addi a2, a2, 4
    addi a1, a1, 4
    j 1b
2:  bgeu a1, a4, 3f
    sw zero, 0(a1)
    addi a1, a1, 4
    j 2b
3:  csrw mscratch, sp
    lla t0, 4f
    csrw mtvec, t0
    tail {boot}

    .balign 4
4:  csrr sp, mscratch
    csrr a0, mcause
    csrr a1, mepc
    csrr a2, mtval
    tail {fault}

7:  wfi
    j 7b

    .balign 4
8:  .word tp_board, __stack_top, __data_image, __data_start, __bss_start, _end
    .option pop
    .popsection
    "#,
    boot = sym super::boot,
    fault = sym super::processor_fault,
);

/// Returns where the heap may start.
pub fn prepare(_ram: Range<u64>, image_end: usize) -> usize {
    image_end
}

/// The count, and its rate.
#[cfg(target_arch = "riscv32")]
pub fn timer(services: &Services) -> (u64, u64) {
    use crate::board::Bus;
    let half = |offset| move || super::Registers.read(services.timer_address + offset, 4);
    (super::halves::read(half(0), half(4)), services.timer_hertz)
}

/// The count, and its rate.
#[cfg(target_arch = "riscv64")]
pub fn timer(services: &Services) -> (u64, u64) {
    let ticks: u64;
    // SAFETY: reads a counter, at the address that the board file vouches for if it gives one.
    unsafe {
        match services.timer_address {
            0 => asm!("rdtime {}", out(reg) ticks, options(nomem, nostack)),
            address => ticks = (address as *const u64).read_volatile(),
        }
    }
    (ticks, services.timer_hertz)
}

/// # Safety
/// `argument` must be what the operation reads.
pub unsafe fn semihost(operation: usize, argument: *const u8) {
    // SAFETY: a debugger knows the call by these three uncompressed instructions, on one page.
    unsafe {
        asm!(
            ".balign 16", ".option push", ".option norvc",
            "slli zero, zero, 0x1f", "ebreak", "srai zero, zero, 7", ".option pop",
            inout("a0") operation => _, inout("a1") argument => _, options(nostack),
        );
    }
}

pub fn halt() -> ! {
    loop {
        // SAFETY: only waits.
        unsafe { asm!("wfi", options(nomem, nostack)) }
    }
}
