//! Linking for a microcontroller: code and constants in flash, variables in RAM.
//!
//! libwild writes no 32-bit files, so this takes the linker that comes with Rust.

use std::fs;
use std::process::Command;

use object::{Object, ObjectSection};

use super::{Job, in_scratch, inputs};
use crate::error::{Error, Result};

/// Where flash and RAM start, and where RAM ends.
pub struct Map {
    pub flash: u64,
    pub ram: std::ops::Range<u64>,
}

pub struct Linked {
    pub elf: Vec<u8>,
    /// What flash holds, from its start.
    pub image: Vec<u8>,
    /// The bytes of RAM that lie before the heap.
    pub variables: u64,
}

fn script(Map { flash, ram }: &Map) -> String {
    let (start, end) = (ram.start, ram.end);
    format!(
        "ENTRY(_start)
        __stack_top = {end:#x};
        SECTIONS {{
            .text {flash:#x} : {{
                KEEP(*(.tenprint.start)) *(.text .text.*) *(.rodata .rodata.* .srodata .srodata.*)
                . = ALIGN(8);
                __data_image = .;
            }}
            .data {start:#x} : AT(__data_image) {{
                __data_start = .;
                *(.data .data.* .sdata .sdata.*)
                . = ALIGN(8);
                __bss_start = .;
            }}
            .bss (NOLOAD) : AT(ADDR(.bss)) {{
                *(.sbss .sbss.* .bss .bss.* COMMON)
                . = ALIGN(8);
                _end = .;
            }}
            /DISCARD/ : {{ *(.ARM.exidx* .ARM.extab* .eh_frame .comment) }}
        }}"
    )
}

/// Whether the result fits the map is for the caller to see.
pub fn link(job: &Job, map: &Map, mut linker: Command) -> Result<Linked> {
    let scratch = tempfile::tempdir().map_err(in_scratch)?;
    let (folder, output) = (scratch.path(), scratch.path().join("program"));
    fs::write(folder.join("flash.ld"), script(map)).map_err(in_scratch)?;
    linker
        .current_dir(folder)
        .args(["-T", "flash.ld", "-o", "program", "--nmagic", "--threads=1"])
        .args([
            "--gc-sections",
            "--no-check-sections",
            "--strip-debug",
            "--discard-locals",
        ])
        .args(job.wanted.iter().map(|name| format!("--undefined={name}")))
        .args(inputs(job, job.runtime, folder).map_err(in_scratch)?);
    let outcome = linker.output();
    let outcome =
        outcome.map_err(|cause| Error::file("run", linker.get_program().as_ref(), cause))?;
    if !outcome.status.success() {
        let reason = String::from_utf8_lossy(&outcome.stderr);
        if reason.contains("R_RISCV_JAL out of range") {
            let message =
                "the program has more than 1 MB of code, which a call on RV32 cannot span";
            return Err(Error::call(
                message,
                "make it smaller, or choose a 64-bit target",
            ));
        }
        return Err(super::failure(job, &reason, folder));
    }
    let elf = fs::read(&output).map_err(|cause| Error::file("read", &output, cause))?;
    let (image, variables) = measure(&elf, map).map_err(super::image::malformed)?;
    Ok(Linked {
        elf,
        image,
        variables,
    })
}

fn measure(elf: &[u8], map: &Map) -> object::Result<(Vec<u8>, u64)> {
    let file = object::File::parse(elf)?;
    let mut image = Vec::new();
    for section in [".text", ".data"]
        .into_iter()
        .filter_map(|name| file.section_by_name(name))
    {
        image.extend(section.data()?);
    }
    let end = file
        .section_by_name(".bss")
        .map(|it| it.address() + it.size());
    Ok((image, end.map_or(0, |end| end - map.ram.start)))
}
