//! The 32-bit object file.

use std::collections::HashMap;

use cranelift_codegen::ir as clif;
use cranelift_module::{Linkage, ModuleDeclarations};
use cranelift_object::object::write::{
    Object, Relocation, SectionId, StandardSection, Symbol, SymbolId, SymbolSection,
};
use cranelift_object::object::{
    BinaryFormat, Endianness, FileFlags, RelocationFlags, SectionKind, SymbolFlags, SymbolKind,
    SymbolScope, elf,
};

use super::processor::Processor;
use super::{CONSTANTS, Result, STATE, allocate, assemble, prune, translate};

const DATA_ALIGNMENT: u64 = 8;

/// A word among the constants that the linker fills with an address.
pub struct Pointer {
    pub offset: i64,
    pub symbol: String,
    pub addend: i64,
    /// Null if nothing defines the symbol.
    pub weak: bool,
}

pub struct Writer {
    processor: &'static dyn Processor,
    object: Object<'static>,
    symbols: HashMap<String, SymbolId>,
}

impl Writer {
    pub fn new(processor: &'static dyn Processor) -> Writer {
        let conventions = processor.conventions();
        let mut object = Object::new(
            BinaryFormat::Elf,
            conventions.architecture,
            Endianness::Little,
        );
        object.flags = FileFlags::Elf {
            os_abi: elf::ELFOSABI_NONE,
            abi_version: 0,
            e_flags: conventions.elf_flags,
        };
        // Without it, a firmware's linker warns of an executable stack.
        object.add_section(Vec::new(), ".note.GNU-stack".into(), SectionKind::Linker);
        let text = object.section_id(StandardSection::Text);
        let mut writer = Writer {
            processor,
            object,
            symbols: HashMap::new(),
        };
        writer.define(
            conventions.code_mark.1,
            Linkage::Local,
            SymbolKind::Label,
            (text, 0, 0),
        );
        writer
    }

    fn symbol(&mut self, name: &str) -> SymbolId {
        *self.symbols.entry(name.into()).or_insert_with(|| {
            self.object.add_symbol(Symbol {
                name: name.into(),
                value: 0,
                size: 0,
                kind: SymbolKind::Data,
                scope: SymbolScope::Dynamic,
                weak: false,
                section: SymbolSection::Undefined,
                flags: SymbolFlags::None,
            })
        })
    }

    fn define(
        &mut self,
        name: &str,
        linkage: Linkage,
        kind: SymbolKind,
        (section, value, size): (SectionId, u64, u64),
    ) {
        let id = self.symbol(name);
        self.object.set_symbol_data(id, section, value, size);
        let symbol = self.object.symbol_mut(id);
        symbol.kind = kind;
        if linkage == Linkage::Local {
            symbol.scope = SymbolScope::Compilation;
        }
    }

    fn relocate(
        &mut self,
        section: SectionId,
        offset: u64,
        r_type: u32,
        symbol: SymbolId,
        addend: i64,
    ) -> Result<()> {
        let flags = RelocationFlags::Elf { r_type };
        let relocation = Relocation {
            offset,
            symbol,
            addend,
            flags,
        };
        self.object
            .add_relocation(section, relocation)
            .map_err(|it| it.to_string())
    }

    pub fn function(
        &mut self,
        name: &str,
        linkage: Linkage,
        function: &clif::Function,
        declarations: &ModuleDeclarations,
    ) -> Result<()> {
        let conventions = self.processor.conventions();
        let mut function = translate::translate(function, declarations, conventions)?;
        prune::prune(&mut function);
        allocate::allocate(&mut function, conventions)?;
        let assembly = assemble::assemble(&function, self.processor)?;

        let text = self.object.section_id(StandardSection::Text);
        let start = self.object.append_section_data(text, &assembly.bytes, 2);
        let place = (
            text,
            start + conventions.code_mark.0,
            assembly.bytes.len() as u64,
        );
        self.define(name, linkage, SymbolKind::Text, place);
        for reference in assembly.references {
            let symbol = self.symbol(&reference.symbol);
            self.relocate(
                text,
                start + reference.offset as u64,
                reference.relocation,
                symbol,
                0,
            )?;
        }
        Ok(())
    }

    pub fn finish(
        mut self,
        state_size: u64,
        constants: &[u8],
        pointers: &[Pointer],
    ) -> Result<Vec<u8>> {
        let zeroed = self.object.section_id(StandardSection::UninitializedData);
        let start = self
            .object
            .append_section_bss(zeroed, state_size, DATA_ALIGNMENT);
        self.define(
            STATE,
            Linkage::Export,
            SymbolKind::Data,
            (zeroed, start, state_size),
        );

        let section = self.object.section_id(StandardSection::ReadOnlyData);
        let start = self
            .object
            .append_section_data(section, constants, DATA_ALIGNMENT);
        self.define(
            CONSTANTS,
            Linkage::Local,
            SymbolKind::Data,
            (section, start, constants.len() as u64),
        );
        let relocation = self.processor.conventions().pointer_relocation;
        for pointer in pointers {
            let symbol = self.symbol(&pointer.symbol);
            self.object.symbol_mut(symbol).weak = pointer.weak;
            self.relocate(
                section,
                start + pointer.offset as u64,
                relocation,
                symbol,
                pointer.addend,
            )?;
        }
        self.object.write().map_err(|it| it.to_string())
    }
}
