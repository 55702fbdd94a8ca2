//! Putting DWARF into the object, with its relocations.

use std::collections::HashMap;

use cranelift_module::{DataId, FuncId};
use cranelift_object::ObjectProduct;
use cranelift_object::object::write::{self as object, SymbolId};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use gimli::LittleEndian;
use gimli::write::{
    Address, DwarfUnit, EndianVec, RelocateWriter, Relocation, RelocationTarget, Sections,
};

use crate::codegen::Error;

#[derive(Clone)]
struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}

pub fn state_address(addend: i64) -> Address {
    Address::Symbol { symbol: 0, addend }
}

pub fn code_address(function: FuncId, offset: u32) -> Address {
    Address::Symbol {
        symbol: 1 + function.as_u32() as usize,
        addend: offset.into(),
    }
}

fn symbol(product: &ObjectProduct, state: DataId, number: usize) -> SymbolId {
    match number.checked_sub(1) {
        None => product.data_symbol(state),
        Some(function) => product.function_symbol(FuncId::from_u32(function as u32)),
    }
}

pub fn write(
    product: &mut ObjectProduct,
    state: DataId,
    units: Vec<DwarfUnit>,
) -> Result<(), Error> {
    let mut sections = Sections::new(Section {
        bytes: EndianVec::new(LittleEndian),
        relocations: Vec::new(),
    });
    for mut unit in units {
        unit.write(&mut sections).map_err(Error::internal)?;
    }
    let mut added = HashMap::new();
    sections.for_each(|id, section| {
        if !section.bytes.slice().is_empty() {
            let object = &mut product.object;
            let index = object.add_section(Vec::new(), id.name().into(), SectionKind::Debug);
            object.append_section_data(index, section.bytes.slice(), 1);
            added.insert(id, index);
        }
        Ok::<_, Error>(())
    })?;
    sections.for_each(|id, section| {
        section.relocations.iter().try_for_each(|relocation| {
            let relocation = object::Relocation {
                offset: relocation.offset as u64,
                symbol: match relocation.target {
                    RelocationTarget::Symbol(number) => symbol(product, state, number),
                    RelocationTarget::Section(id) => product.object.section_symbol(added[&id]),
                },
                addend: relocation.addend,
                flags: RelocationFlags::Generic {
                    kind: RelocationKind::Absolute,
                    encoding: RelocationEncoding::Generic,
                    size: relocation.size * 8,
                },
            };
            let added = product.object.add_relocation(added[&id], relocation);
            added.map_err(Error::internal)
        })
    })
}
