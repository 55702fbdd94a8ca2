//! DWARF, in terms of the BASIC source.
//!
//! The unit claims to be Fortran, whose expressions gdb reads much as BASIC's: `A(2,3)`, `N$`, and
//! names in either case.

mod lines;
mod mirrors;
mod sections;
mod values;
mod variables;

use cranelift_module::{DataId, FuncId};
use cranelift_object::ObjectProduct;
use gimli::write::{AttributeValue, DwarfUnit, Unit, UnitEntryId};

use super::{Error, Part};
use crate::ir::Origin;
use crate::source::Sources;
pub use mirrors::{Appearances, add_mirrors};

/// Where some instructions come from.
#[derive(Clone, Copy)]
pub struct Position {
    pub origin: Origin,
    pub starts_line: bool,
}

/// A region's machine code.
pub struct Code {
    pub function: FuncId,
    pub size: u32,
    /// In order of offset.
    pub positions: Vec<(u32, Position)>,
}

type Attribute = (gimli::DwAt, AttributeValue);

fn add(
    unit: &mut Unit,
    parent: UnitEntryId,
    tag: gimli::DwTag,
    attributes: impl IntoIterator<Item = Attribute>,
) -> UnitEntryId {
    let id = unit.add(parent, tag);
    for (name, value) in attributes {
        unit.get_mut(id).set(name, value);
    }
    id
}

fn name(text: &str) -> Attribute {
    (gimli::DW_AT_name, AttributeValue::String(text.into()))
}

/// Adds a unit for each program, whose regions are the next of `code`.
pub fn describe(
    product: &mut ObjectProduct,
    state: DataId,
    parts: &[Part],
    mut code: &[Code],
    sources: &Sources,
) -> Result<(), Error> {
    let encoding = gimli::Encoding {
        format: gimli::Format::Dwarf32,
        version: 4,
        address_size: 8,
    };
    let mut units = Vec::new();
    for part in parts {
        let regions;
        (regions, code) = code.split_at(part.plan.regions.len());
        let mut dwarf = DwarfUnit::new(encoding);
        let root = dwarf.unit.root();
        let root = dwarf.unit.get_mut(root);
        let producer = concat!("tenprint ", env!("CARGO_PKG_VERSION"));
        root.set(
            gimli::DW_AT_producer,
            AttributeValue::String(producer.into()),
        );
        let language = AttributeValue::Language(gimli::DW_LANG_Fortran95);
        root.set(gimli::DW_AT_language, language);
        lines::describe(&mut dwarf.unit, regions, sources);
        variables::describe(&mut dwarf.unit, part);
        units.push(dwarf);
    }
    sections::write(product, state, units)
}
