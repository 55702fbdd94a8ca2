//! Gives each of an object's pooled constants a section of its own.
//!
//! LLVM puts all the small constants and C strings of the runtime into a few sections, which the
//! linker keeps or drops whole: 12 KB in a program that needs a dozen of them. No data moves here.
//! New section headers point into the old pools, and the relocations get new symbols.

use std::collections::HashMap;
use std::ops::Range;

use object::elf::{self, FileHeader64, Rela64, SectionHeader64, Sym64};
use object::read::elf::{FileHeader, SectionHeader};
use object::{LittleEndian, pod};

const ORDER: LittleEndian = LittleEndian;
const POOLED: elf::SectionFlags = elf::SectionFlags(elf::SHF_ALLOC.0 | elf::SHF_MERGE.0);

type Section = SectionHeader64<LittleEndian>;
type Symbol = Sym64<LittleEndian>;

pub fn split(original: &[u8]) -> object::Result<Vec<u8>> {
    // The linker of the 32-bit targets takes pools apart by itself.
    if object::FileKind::parse(original)? == object::FileKind::Elf32 {
        return Ok(original.to_vec());
    }
    let mut header = *FileHeader64::<LittleEndian>::parse(original)?;
    let table = header.sections(ORDER, original)?;
    let symbols = table.symbols(ORDER, original, elf::SHT_SYMTAB)?;
    let old_sections = header.section_headers(ORDER, original)?;
    let mut sections = old_sections.to_vec();
    let symbol_table = symbols.section().0;
    let first_global = sections[symbol_table].sh_info(ORDER);

    // New symbols are local, so they come before the global ones, which move up to make room.
    let mut added: Vec<Symbol> = Vec::new();
    let mut numbers = HashMap::new();
    let mut redirected = Vec::new();
    for section in old_sections {
        let relocations = section
            .rela(ORDER, original)?
            .map_or(&[][..], |(all, _)| all);
        for (index, &(mut relocation)) in relocations.iter().enumerate() {
            let number = relocation.r_sym(ORDER, false);
            let place = section.sh_offset(ORDER) as usize + index * size_of_val(&relocation);
            let is_global = number >= first_global;
            if !is_global {
                let symbol = &symbols.symbols()[number as usize];
                let Some(constant) = take_constant(&mut relocation, symbol, old_sections, original)
                else {
                    continue;
                };
                let key = (
                    &original[constant.bytes.clone()],
                    constant.pool.sh_addralign(ORDER),
                );
                let new = *numbers.entry(key).or_insert_with(|| {
                    let mut symbol = Symbol::default();
                    symbol
                        .st_shndx
                        .set(ORDER, elf::SymbolSection::new(sections.len() as u32));
                    sections.push(constant.section());
                    added.push(symbol);
                    first_global + added.len() as u32 - 1
                });
                relocation.set_r_info(ORDER, false, new, relocation.r_type(ORDER, false));
            }
            redirected.push((place, relocation, is_global));
        }
    }

    let shift = added.len() as u32;
    let mut file = original.to_vec();
    for (place, mut relocation, is_global) in redirected {
        let number = relocation.r_sym(ORDER, false) + shift * u32::from(is_global);
        relocation.set_r_info(ORDER, false, number, relocation.r_type(ORDER, false));
        file[place..][..size_of_val(&relocation)].copy_from_slice(pod::bytes_of(&relocation));
    }
    for section in &mut sections {
        // The linker would keep a pool even if nothing refers to it.
        if section.sh_flags(ORDER).contains(POOLED) {
            section.sh_flags.set(ORDER, elf::SHF_ALLOC);
        }
        let names_symbol = matches!(section.sh_type(ORDER), elf::SHT_GROUP | elf::SHT_SYMTAB);
        if names_symbol && section.sh_info(ORDER) >= first_global {
            section.sh_info.set(ORDER, section.sh_info(ORDER) + shift);
        }
    }

    let (locals, globals) = symbols.symbols().split_at(first_global as usize);
    let all = [locals, &added, globals].concat();
    sections[symbol_table]
        .sh_offset
        .set(ORDER, append(&mut file, &all));
    sections[symbol_table]
        .sh_size
        .set(ORDER, size_of_val(&all[..]) as u64);
    header.e_shoff.set(ORDER, append(&mut file, &sections));
    header.e_shnum.set(ORDER, sections.len() as u16);
    file[..size_of_val(&header)].copy_from_slice(pod::bytes_of(&header));
    // So many sections would need ELF's extended numbering.
    let fits = sections.len() < 0xFF00;
    Ok(if fits { file } else { original.to_vec() })
}

struct Constant<'a> {
    pool: &'a Section,
    /// In the file.
    bytes: Range<usize>,
}

impl Constant<'_> {
    fn section(&self) -> Section {
        let mut section = *self.pool;
        section.sh_flags.set(ORDER, elf::SHF_ALLOC);
        section.sh_entsize.set(ORDER, 0);
        section.sh_offset.set(ORDER, self.bytes.start as u64);
        section.sh_size.set(ORDER, self.bytes.len() as u64);
        section
    }
}

/// The pooled constant that a relocation refers to. Its addend becomes relative to that constant.
fn take_constant<'a>(
    relocation: &mut Rela64<LittleEndian>,
    symbol: &Symbol,
    sections: &'a [Section],
    file: &[u8],
) -> Option<Constant<'a>> {
    let pool = sections.get(usize::from(symbol.st_shndx.get(ORDER).index()?))?;
    let flags = pool.sh_flags(ORDER);
    if !flags.contains(POOLED) {
        return None;
    }
    // ELF requires that a section's own symbol, plus the addend, is the constant's start.
    let (offset, addend) = match symbol.st_type() {
        elf::STT_SECTION => (relocation.r_addend.get(ORDER) as u64, 0),
        _ => (symbol.st_value.get(ORDER), relocation.r_addend.get(ORDER)),
    };
    let rest = pool.data(ORDER, file).ok()?.get(offset as usize..)?;
    let unit = pool.sh_entsize(ORDER).max(1) as usize;
    let mut units = rest.chunks_exact(unit);
    let is_last = |unit: &[u8]| !flags.contains(elf::SHF_STRINGS) || unit.iter().all(|&b| b == 0);
    let length = (units.position(is_last)? + 1) * unit;

    relocation.r_addend.set(ORDER, addend);
    let start = (pool.sh_offset(ORDER) + offset) as usize;
    let bytes = start..start + length;
    Some(Constant { pool, bytes })
}

/// Returns where the table starts.
fn append<T: pod::Pod>(file: &mut Vec<u8>, table: &[T]) -> u64 {
    let start = file.len().next_multiple_of(8);
    file.resize(start, 0);
    file.extend_from_slice(pod::bytes_of_slice(table));
    start as u64
}
