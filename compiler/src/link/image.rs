//! From a linked executable to what a board boots.
//!
//! The linker starts memory with the ELF headers, where a boot loader expects code. So an image is
//! the segments laid flat, with a jump to the entry point in place of the headers' first bytes.

use object::elf::{self, FileHeader64};
use object::read::elf::{FileHeader, ProgramHeader};
use object::{LittleEndian, pod};

use crate::codegen::Architecture;
use crate::error::{Error, Result};

const ORDER: LittleEndian = LittleEndian;

pub struct Image {
    /// To be loaded at the address that it was linked for, and started at its first byte.
    pub bytes: Vec<u8>,
    /// With the variables that follow the bytes.
    pub size_in_memory: u64,
}

pub(super) fn malformed(cause: impl ToString) -> Error {
    Error::Internal(format!("the linker's output: {}", cause.to_string()))
}

pub fn flatten(linked: &[u8], load: u64, architecture: Architecture) -> Result<Image> {
    let header = FileHeader64::<LittleEndian>::parse(linked).map_err(malformed)?;
    let (mut bytes, mut size_in_memory) = (Vec::new(), 0);
    for segment in header.program_headers(ORDER, linked).map_err(malformed)? {
        if segment.p_type(ORDER) == elf::PT_LOAD {
            let start = segment.p_vaddr(ORDER) - load;
            let data = segment.data(ORDER, linked);
            let data = data.map_err(|()| malformed("a segment is cut short"))?;
            if !data.is_empty() {
                bytes.resize(start as usize, 0);
                bytes.extend_from_slice(data);
            }
            size_in_memory = start + segment.p_memsz(ORDER);
        }
    }
    let jump = jump(header.e_entry(ORDER) - load, architecture);
    bytes[..8].copy_from_slice(jump.map(u32::to_le_bytes).as_flattened());
    Ok(Image {
        bytes,
        size_in_memory,
    })
}

/// Two instructions that go `distance` bytes on.
fn jump(distance: u64, architecture: Architecture) -> [u32; 2] {
    let distance = distance as u32;
    if architecture == Architecture::Riscv64 {
        let (auipc_t1, jr_t1) = (0x0317, 0x3_0067);
        let upper = (distance + 0x800) & !0xFFF;
        [upper | auipc_t1, distance << 20 | jr_t1]
    } else {
        let (branch, nop) = (0x1400_0000, 0xD503_201F);
        [branch | distance >> 2, nop]
    }
}

/// An ELF file whose one segment is the image. The linker's sections come too if they are wanted.
pub fn wrap(image: &Image, linked: &[u8], load: u64, keep_sections: bool) -> Result<Vec<u8>> {
    let original = FileHeader64::<LittleEndian>::parse(linked).map_err(malformed)?;
    let mut segment = original.program_headers(ORDER, linked).map_err(malformed)?[0];
    let mut header = *original;
    let kept = if keep_sections {
        linked.len()
    } else {
        header.e_shoff = Default::default();
        header.e_shnum = Default::default();
        header.e_shstrndx = Default::default();
        size_of_val(&header)
    };
    let table = kept.next_multiple_of(8);
    header.e_phoff.set(ORDER, table as u64);
    header.e_phnum.set(ORDER, 1);
    segment.p_type.set(ORDER, elf::PT_LOAD);
    segment
        .p_flags
        .set(ORDER, elf::PF_R | elf::PF_W | elf::PF_X);
    segment
        .p_offset
        .set(ORDER, (table + size_of_val(&segment)) as u64);
    segment.p_vaddr.set(ORDER, load);
    segment.p_paddr.set(ORDER, load);
    segment.p_filesz.set(ORDER, image.bytes.len() as u64);
    segment.p_memsz.set(ORDER, image.size_in_memory);
    segment.p_align.set(ORDER, 8);

    let mut file = [pod::bytes_of(&header), &linked[size_of_val(&header)..kept]].concat();
    file.resize(table, 0);
    file.extend_from_slice(pod::bytes_of(&segment));
    file.extend_from_slice(&image.bytes);
    Ok(file)
}
