//! Returning to the caller from any depth, as `longjmp` does.

use core::arch::naked_asm;
use core::ffi::c_int;

/// Saves the registers that a callee must keep, stores the stack pointer, and calls `run`.
///
/// # Safety
/// `stack` must be writable.
#[unsafe(naked)]
pub unsafe extern "C" fn enter(run: extern "C" fn() -> !, stack: *mut usize) -> c_int {
    #[cfg(target_arch = "x86_64")]
    naked_asm!(
        ".irp r, rbp, rbx, r12, r13, r14, r15, rax",
        "push \\r",
        ".endr",
        "mov [rsi], rsp",
        "call rdi",
    );
    #[cfg(target_arch = "aarch64")]
    naked_asm!(
        ".irp r, x30, x29, x28, x27, x26, x25, x24, x23, x22, x21, x20, x19",
        "str \\r, [sp, #-16]!",
        ".endr",
        ".irp r, d15, d14, d13, d12, d11, d10, d9, d8",
        "str \\r, [sp, #-16]!",
        ".endr",
        "mov x2, sp",
        "str x2, [x1]",
        "blr x0",
    );
    #[cfg(target_arch = "riscv64")]
    naked_asm!(
        ".option push",
        ".option arch, +d",
        "addi sp, sp, -208",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11",
        "sd s\\n, 16 * \\n(sp)",
        "fsd fs\\n, 16 * \\n + 8(sp)",
        ".endr",
        "sd ra, 192(sp)",
        "sd sp, 0(a1)",
        "jalr a0",
        ".option pop",
    );
    #[cfg(target_arch = "riscv32")]
    naked_asm!(
        "addi sp, sp, -64",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11",
        "sw s\\n, 4 * \\n(sp)",
        ".endr",
        "sw ra, 48(sp)",
        "sw sp, 0(a1)",
        "jalr a0",
    );
    #[cfg(target_arch = "arm")]
    naked_asm!(
        "push {{r3-r11, lr}}",
        "mov r2, sp",
        "str r2, [r1]",
        "blx r0"
    );
}

/// Makes [`enter`] return `status`.
///
/// # Safety
/// `stack` must be what an `enter` that has not returned stored.
#[unsafe(naked)]
pub unsafe extern "C" fn leave(status: c_int, stack: usize) -> ! {
    #[cfg(target_arch = "x86_64")]
    naked_asm!(
        "mov rsp, rsi",
        ".irp r, rax, r15, r14, r13, r12, rbx, rbp",
        "pop \\r",
        ".endr",
        "mov eax, edi",
        "ret",
    );
    #[cfg(target_arch = "aarch64")]
    naked_asm!(
        "mov sp, x1",
        ".irp r, d8, d9, d10, d11, d12, d13, d14, d15",
        "ldr \\r, [sp], #16",
        ".endr",
        ".irp r, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, x30",
        "ldr \\r, [sp], #16",
        ".endr",
        "ret",
    );
    #[cfg(target_arch = "riscv64")]
    naked_asm!(
        ".option push",
        ".option arch, +d",
        "mv sp, a1",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11",
        "ld s\\n, 16 * \\n(sp)",
        "fld fs\\n, 16 * \\n + 8(sp)",
        ".endr",
        "ld ra, 192(sp)",
        "addi sp, sp, 208",
        "ret",
        ".option pop",
    );
    #[cfg(target_arch = "riscv32")]
    naked_asm!(
        "mv sp, a1",
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11",
        "lw s\\n, 4 * \\n(sp)",
        ".endr",
        "lw ra, 48(sp)",
        "addi sp, sp, 64",
        "ret",
    );
    #[cfg(target_arch = "arm")]
    naked_asm!("mov sp, r1", "pop {{r3-r11, pc}}");
}
