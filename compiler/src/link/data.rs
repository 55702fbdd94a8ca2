//! An object that holds one constant.

use cranelift_object::object::write::{Object, StandardSection, Symbol, SymbolSection};
use cranelift_object::object::{
    Architecture, BinaryFormat, Endianness, FileFlags, SymbolFlags, SymbolKind, SymbolScope, elf,
};

use crate::codegen;

pub fn object(name: &str, bytes: &[u8], architecture: codegen::Architecture) -> Vec<u8> {
    let (architecture, e_flags) = match architecture {
        codegen::Architecture::X86_64 => (Architecture::X86_64, 0),
        codegen::Architecture::Aarch64 => (Architecture::Aarch64, 0),
        codegen::Architecture::Riscv64 => (Architecture::Riscv64, elf::EF_RISCV_FLOAT_ABI_DOUBLE),
        codegen::Architecture::CortexM4 => (Architecture::Arm, elf::EF_ARM_EABI_VER5),
        codegen::Architecture::Riscv32 => (Architecture::Riscv32, 0),
    };
    let mut object = Object::new(BinaryFormat::Elf, architecture, Endianness::Little);
    object.flags = FileFlags::Elf {
        os_abi: elf::ELFOSABI_NONE,
        abi_version: 0,
        e_flags,
    };
    let section = object.section_id(StandardSection::ReadOnlyData);
    let value = object.append_section_data(section, bytes, 8);
    object.add_symbol(Symbol {
        name: name.into(),
        value,
        size: bytes.len() as u64,
        kind: SymbolKind::Data,
        scope: SymbolScope::Linkage,
        weak: false,
        section: SymbolSection::Section(section),
        flags: SymbolFlags::None,
    });
    object
        .write()
        .expect("one section and one symbol can always be written")
}
