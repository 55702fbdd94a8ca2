//! Variables and arrays, under their BASIC names.

use std::collections::HashMap;

use gimli::write::{AttributeValue, Expression, Unit, UnitEntryId};

use super::mirrors::Appearance;
use super::sections::state_address;
use super::values::{Packed, Types, number, of_type};
use super::{add, name};
use crate::codegen::Part;
use crate::codegen::storage::{LAYOUT, WORD};
use crate::ir::{ArrayId, Role};

/// What to call each of these, which are a name and whether it is an array's. gdb cannot read the
/// suffixes `%`, `!` and `#`, and has one name space where BASIC has two.
fn debugger_names(things: &[(&str, bool)]) -> Vec<String> {
    let split = |name: &str| {
        let stem = name.trim_end_matches(['%', '!', '#']);
        let suffix = match &name[stem.len()..] {
            "%" => "_INTEGER",
            "#" => "_DOUBLE",
            _ => "",
        };
        (stem.replace('.', "_"), suffix)
    };
    let mut sharers = HashMap::<String, Vec<(&str, bool)>>::new();
    for &(name, is_array) in things {
        let (stem, suffix) = split(name);
        sharers.entry(stem).or_default().push((suffix, is_array));
    }
    let names = things.iter().map(|&(name, is_array)| {
        let (mut name, suffix) = split(name);
        let sharers = &sharers[&name];
        if sharers.iter().any(|&(other, _)| other != suffix) {
            name += suffix;
        }
        if is_array && sharers.contains(&(suffix, false)) {
            name += "_ARRAY";
        }
        name
    });
    names.collect()
}

fn address(offset: i64) -> Expression {
    let mut expression = Expression::new();
    expression.op_addr(state_address(offset));
    expression
}

fn word(offset: i64) -> Expression {
    let mut expression = address(offset);
    expression.op_deref();
    expression
}

pub fn describe(unit: &mut Unit, part: &Part) {
    let types = Types::new(unit);
    let mut things = Vec::new();
    let mut descriptions = Vec::new();
    for (id, variable) in &part.program.variables {
        if variable.role == Role::Named {
            let mut location = address(part.homes.variables[id]);
            if let Some(packed) = Packed::of(variable.ty) {
                location.op_deref();
                packed.convert(&mut location);
            }
            things.push((variable.name.as_str(), false));
            descriptions.push((types.variable(variable.ty), location));
        }
    }
    for (id, &appearance) in part.appearances.iter().filter(|(_, it)| it.rank > 0) {
        things.push((part.program.arrays[id].name.as_str(), true));
        let ty = array_type(unit, &types, part, id, appearance);
        descriptions.push((ty, address(part.homes.arrays[id])));
    }
    for (called, (ty, location)) in debugger_names(&things).iter().zip(descriptions) {
        let attributes = [
            name(called),
            of_type(ty),
            (gimli::DW_AT_location, AttributeValue::Exprloc(location)),
        ];
        add(unit, unit.root(), gimli::DW_TAG_variable, attributes);
    }
}

/// An array with the shape that it has at the time.
fn array_type(
    unit: &mut Unit,
    types: &Types,
    part: &Part,
    id: ArrayId,
    appearance: Appearance,
) -> UnitEntryId {
    let (array, home) = (&part.program.arrays[id], part.homes.arrays[id]);
    let elements = match appearance.mirror {
        Some(mirror) => part.homes.variables[mirror] + i64::from(LAYOUT.slice_start),
        None => home + i64::from(LAYOUT.array_elements),
    };
    let attributes = [
        of_type(types.element(array.element)),
        (
            gimli::DW_AT_ordering,
            AttributeValue::Ordering(gimli::DW_ORD_col_major),
        ),
        (
            gimli::DW_AT_data_location,
            AttributeValue::Exprloc(word(elements)),
        ),
    ];
    let ty = add(unit, unit.root(), gimli::DW_TAG_array_type, attributes);
    let lowest = i64::from(array.lowest_subscript);
    for axis in 0..appearance.rank as i64 {
        let mut highest = word(home + i64::from(LAYOUT.array_extents) + axis * WORD);
        highest.op_consts(lowest - 1);
        highest.op(gimli::DW_OP_plus);
        let attributes = [
            number(gimli::DW_AT_lower_bound, lowest),
            (gimli::DW_AT_upper_bound, AttributeValue::Exprloc(highest)),
        ];
        add(unit, ty, gimli::DW_TAG_subrange_type, attributes);
    }
    ty
}
