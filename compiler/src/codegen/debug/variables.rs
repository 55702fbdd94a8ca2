//! Variables and arrays, under their BASIC names.

use std::collections::HashMap;

use cranelift_entity::SecondaryMap;
use gimli::write::{AttributeValue, Expression, Unit, UnitEntryId};

use super::sections::state_address;
use super::values::{Packed, Types, number, of_type};
use super::{add, name};
use crate::codegen::Part;
use crate::codegen::plan::walk;
use crate::codegen::storage::{LAYOUT, WORD, element_size};
use crate::ir::{ArrayId, Expr, ExprKind, Op, Repeat, Role, StatementKind, Type};

/// gdb builds no value of more bytes.
const LARGEST_VALUE: i64 = 1 << 16;

/// What the program's text says of an array's shape.
#[derive(Clone, Default)]
struct Shape {
    rank: usize,
    /// The bounds of each DIM, and those that first use gives; `None` where they are not constant.
    declared: Vec<Option<Vec<i64>>>,
    implied: Option<Vec<i64>>,
}

impl Shape {
    fn sole_bounds(&self) -> Option<&Vec<i64>> {
        match &self.declared[..] {
            [] => self.implied.as_ref(),
            [first, others @ ..] => first
                .as_ref()
                .filter(|_| others.iter().all(|it| it == first)),
        }
    }
}

fn constant(bound: &Expr) -> Option<i64> {
    match (&bound.kind, bound.operands()) {
        (ExprKind::Int(value), _) => Some(*value),
        (ExprKind::Apply(Op::Within { .. }, _), [bound]) => constant(bound),
        (ExprKind::Apply(Op::Whole(rounding), _), [real]) => match (&real.kind, real.ty) {
            (ExprKind::Real(bits), Type::Real(it)) => Some((it.numbers.to_int)(*bits, *rounding)),
            _ => None,
        },
        _ => None,
    }
}

fn shapes(part: &Part) -> SecondaryMap<ArrayId, Shape> {
    let mut shapes = SecondaryMap::<ArrayId, Shape>::new();
    for block in part.program.blocks.values() {
        for statement in &block.statements {
            if let StatementKind::Dimension {
                array,
                bounds,
                repeat,
            } = &statement.kind
            {
                let shape = &mut shapes[*array];
                shape.rank = bounds.len();
                let bounds = bounds.iter().map(constant).collect();
                match repeat {
                    Repeat::Ignore => shape.implied = bounds,
                    _ => shape.declared.push(bounds),
                }
            }
        }
        walk(block, &mut |node| {
            if let ExprKind::Apply(Op::Subscript { array, rank, .. }, _) = node.kind {
                shapes[array].rank = rank.into();
            }
        });
    }
    shapes
}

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

fn push_word(expression: &mut Expression, offset: i64) {
    expression.op_addr(state_address(offset));
    expression.op_deref();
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
            descriptions.push((types.readable(variable.ty), location));
        }
    }
    for (id, shape) in shapes(part).iter().filter(|(_, shape)| shape.rank > 0) {
        things.push((part.program.arrays[id].name.as_str(), true));
        let constant = constant_array(unit, &types, part, id, shape);
        descriptions.push(constant.unwrap_or_else(|| array(unit, &types, part, id, shape.rank)));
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

/// The axes that vary faster than `axis`.
fn faster_axes(part: &Part, array: ArrayId, axis: usize, rank: usize) -> std::ops::Range<usize> {
    match part.program.arrays[array].by_columns {
        true => 0..axis,
        false => axis + 1..rank,
    }
}

/// Each axis is its upper bound and its stride.
fn array_type(
    unit: &mut Unit,
    element: UnitEntryId,
    lowest: i64,
    axes: impl Iterator<Item = (AttributeValue, AttributeValue)>,
) -> UnitEntryId {
    let ordering = AttributeValue::Ordering(gimli::DW_ORD_col_major);
    let attributes = [of_type(element), (gimli::DW_AT_ordering, ordering)];
    let ty = add(unit, unit.root(), gimli::DW_TAG_array_type, attributes);
    for (highest, stride) in axes {
        let attributes = [
            number(gimli::DW_AT_lower_bound, lowest),
            (gimli::DW_AT_upper_bound, highest),
            (gimli::DW_AT_byte_stride, stride),
        ];
        add(unit, ty, gimli::DW_TAG_subrange_type, attributes);
    }
    ty
}

/// An array as it lies in memory, with the shape that it has at the time.
fn array(
    unit: &mut Unit,
    types: &Types,
    part: &Part,
    id: ArrayId,
    rank: usize,
) -> (UnitEntryId, Expression) {
    let (array, home) = (&part.program.arrays[id], part.homes.arrays[id]);
    let lowest = i64::from(array.lowest_subscript);
    let extent = |axis: usize| home + i64::from(LAYOUT.array_extents) + axis as i64 * WORD;
    let axes = (0..rank).map(|axis| {
        let (mut highest, mut stride) = (Expression::new(), Expression::new());
        push_word(&mut highest, extent(axis));
        highest.op_consts(lowest - 1);
        highest.op(gimli::DW_OP_plus);
        stride.op_consts(element_size(array));
        for faster in faster_axes(part, id, axis, rank) {
            push_word(&mut stride, extent(faster));
            stride.op(gimli::DW_OP_mul);
        }
        (
            AttributeValue::Exprloc(highest),
            AttributeValue::Exprloc(stride),
        )
    });
    let mut axes: Vec<_> = axes.collect();
    let mut element = types.stored(array.element);
    // gdb fails on rows in Fortran's arrays unless it is told their size, which must be constant.
    while !array.by_columns && axes.len() > 1 {
        let row = array_type(unit, element, lowest, axes.pop().into_iter());
        let size = [number(gimli::DW_AT_byte_size, 0)];
        element = add(unit, unit.root(), gimli::DW_TAG_structure_type, size);
        let place = number(gimli::DW_AT_data_member_location, 0);
        add(
            unit,
            element,
            gimli::DW_TAG_member,
            [name("at"), of_type(row), place],
        );
    }
    let ty = array_type(unit, element, lowest, axes.into_iter());
    let mut elements = Expression::new();
    push_word(&mut elements, home + i64::from(LAYOUT.array_elements));
    let elements = AttributeValue::Exprloc(elements);
    unit.get_mut(ty).set(gimli::DW_AT_data_location, elements);
    (ty, address(home))
}

/// An array that can have only one shape.
fn constant_array(
    unit: &mut Unit,
    types: &Types,
    part: &Part,
    id: ArrayId,
    shape: &Shape,
) -> Option<(UnitEntryId, Expression)> {
    let array = &part.program.arrays[id];
    let bounds = part.plan.ranks[id].and(shape.sole_bounds())?;
    let lowest = i64::from(array.lowest_subscript);
    let extents = bounds
        .iter()
        .map(|bound| bound.saturating_add(1 - lowest).max(0));
    let extents: Vec<_> = extents.collect();
    let count = extents
        .iter()
        .try_fold(1, |count: i64, &it| count.checked_mul(it));
    let size = count
        .filter(|&count| count > 0)?
        .checked_mul(element_size(array))?;
    let axes = bounds.iter().enumerate().map(|(axis, &bound)| {
        let faster = extents[faster_axes(part, id, axis, bounds.len())].iter();
        let stride = faster.product::<i64>() * element_size(array);
        (AttributeValue::Sdata(bound), AttributeValue::Sdata(stride))
    });
    let elements = part.homes.arrays[id] + i64::from(LAYOUT.array_elements);
    let (element, location) = match Packed::of(array.element) {
        Some(packed @ Packed::Microsoft) if size <= LARGEST_VALUE => (
            types.readable(array.element),
            converted(packed, elements, size),
        ),
        _ => {
            let mut location = Expression::new();
            push_word(&mut location, elements);
            (types.stored(array.element), location)
        }
    };
    let ty = array_type(unit, element, lowest, axes);
    let size = AttributeValue::Udata(size as u64);
    unit.get_mut(ty).set(gimli::DW_AT_byte_size, size);
    Some((ty, location))
}

/// A value that is put together from one converted piece for each element. gdb prints it
/// whole, but takes no subscript.
fn converted(packed: Packed, elements: i64, size: i64) -> Expression {
    // The stack holds the offset of the next element.
    let mut pieces = Expression::new();
    pieces.op_constu(0);
    let again = pieces.next_index();
    pieces.op(gimli::DW_OP_dup);
    push_word(&mut pieces, elements);
    pieces.op(gimli::DW_OP_plus);
    pieces.op_deref();
    packed.convert(&mut pieces);
    pieces.op_piece(WORD as u64);
    pieces.op_plus_uconst(WORD as u64);
    pieces.op(gimli::DW_OP_dup);
    pieces.op_consts(size);
    pieces.op(gimli::DW_OP_lt);
    let branch = pieces.op_bra();
    pieces.set_target(branch, again);
    pieces.op(gimli::DW_OP_drop);
    pieces
}
