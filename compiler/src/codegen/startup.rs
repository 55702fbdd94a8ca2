//! The functions that belong to no region: `tp_main`, and each program's reset.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use cranelift_frontend::FunctionBuilder;
use cranelift_module::{FuncId, Linkage};

use super::constants::Target;
use super::object::{Object, Routine, signature};
use super::plan::DOOR_BITS;
use super::storage::{Homes, Row, WORD, element_size, fixed_count};
use super::{Error, Part, emit, routines};
use crate::ir::{Program, StatementKind, Terminator};

const FLAGS: MemFlagsData = MemFlagsData::trusted();

/// Runs `body` on the address of each thing in a row.
fn for_each(
    builder: &mut FunctionBuilder,
    state: Value,
    row: Row,
    stride: i64,
    body: impl FnOnce(&mut FunctionBuilder, Value),
) {
    if row.start == row.end {
        return;
    }
    let (again, done) = (builder.create_block(), builder.create_block());
    let address = builder.append_block_param(again, I64);
    let first = builder.ins().iadd_imm_s(state, row.start);
    let end = builder.ins().iadd_imm_s(state, row.end);
    builder.ins().jump(again, &[first.into()]);
    builder.switch_to_block(again);
    body(builder, address);
    let next = builder.ins().iadd_imm_s(address, stride);
    let more = builder.ins().icmp(IntCC::UnsignedLessThan, next, end);
    builder.ins().brif(more, again, &[next.into()], done, &[]);
    builder.switch_to_block(done);
}

/// Defines the function that resets a program, if it has a use for one. `Chain` resets the program
/// that it leaves, which may be run again.
pub fn define_clear(
    object: &mut Object,
    program: &Program,
    homes: &Homes,
    number: usize,
) -> Result<Option<FuncId>, Error> {
    let wanted = program.blocks.values().any(|block| {
        let mut statements = block.statements.iter();
        matches!(block.terminator, Terminator::Chain(_))
            || statements.any(|it| matches!(it.kind, StatementKind::Clear))
    });
    if !wanted {
        return Ok(None);
    }
    let layout = object.storage.layout;
    let name = format!("clear.{number}");
    let id = object.declare(&name, Linkage::Local, &signature(&[], None));
    object.define(id, |object, builder, _| {
        let state = object.address(object.state_symbol, builder);
        let elements = program.arrays.iter().filter_map(|(id, array)| {
            let start = homes.elements[id];
            let end = start + fixed_count(array)? * element_size(array, &layout);
            Some(Row { start, end })
        });
        for row in elements.chain([homes.scalars]) {
            for_each(builder, state, row, WORD, |builder, address| {
                let zero = builder.ins().iconst(I64, 0);
                builder.ins().store(FLAGS, zero, address, 0);
            });
        }
        let mut call_on_each = |routine: Routine, row, stride: u32| {
            let stride = stride.next_multiple_of(WORD as u32);
            for_each(builder, state, row, stride.into(), |builder, address| {
                let routine = object.import(&routine);
                let routine = object.callee(routine, builder);
                builder.ins().call(routine, &[address]);
            });
        };
        call_on_each(routines::text_free(), homes.texts, layout.text_size);
        call_on_each(routines::erase(), homes.dynamic_arrays, layout.array_size);
        builder.ins().return_(&[]);
    })?;
    Ok(Some(id))
}

/// Gives each array its description, and those of fixed shape their shape and elements.
fn describe_arrays(object: &mut Object, builder: &mut FunctionBuilder, part: &Part) {
    let layout = object.storage.layout;
    let state = object.address(object.state_symbol, builder);
    let constants = object.address(object.constants_symbol, builder);
    for (id, array) in &part.program.arrays {
        let description = object.constants.array_description(array);
        let description = builder.ins().iadd_imm_s(constants, description);
        let mut fields = vec![(layout.array_description, description)];
        if let (Some(extents), Some(count)) = (&array.fixed, fixed_count(array)) {
            let elements = builder.ins().iadd_imm_s(state, part.homes.elements[id]);
            fields.push((layout.array_elements, elements));
            let axes = (layout.array_extents..).step_by(layout.pointer as usize);
            let rank = extents.len() as i64;
            let sizes = [(layout.array_capacity, count), (layout.array_rank, rank)];
            for (field, size) in axes.zip(extents.iter().copied()).chain(sizes) {
                fields.push((field, builder.ins().iconst(I64, size)));
            }
        }
        for (field, value) in fields {
            let offset = part.homes.arrays[id] + i64::from(field);
            object.store_size(builder, FLAGS, value, state, offset);
        }
    }
}

pub fn define_main(object: &mut Object, parts: &[Part], regions: &[FuncId]) -> Result<(), Error> {
    let id = object.declare("tp_main", Linkage::Export, &signature(&[], None));
    object.define(id, |object, builder, _| {
        let Some(first) = parts.first() else {
            builder.ins().return_(&[]);
            return;
        };
        for part in parts {
            describe_arrays(object, builder, part);
        }
        let state = object.address(object.state_symbol, builder);
        let gosubs = builder.ins().iadd_imm_s(state, object.storage.gosubs);
        let field = object.storage.layout.state_gosubs;
        object.store_size(builder, FLAGS, gosubs, state, field.into());

        let regions: Vec<_> = regions.iter().copied().map(Target::Function).collect();
        let table = object.constants.pointer_list(&regions);
        let constants = object.address(object.constants_symbol, builder);
        let again = builder.create_block();
        let door = builder.append_block_param(again, I32);
        let start = builder.ins().iconst(I32, i64::from(first.plan.start));
        builder.ins().jump(again, &[start.into()]);
        builder.switch_to_block(again);
        let number = builder.ins().ushr_imm_u(door, i64::from(DOOR_BITS));
        let number = builder.ins().uextend(I64, number);
        let offset = builder.ins().imul_imm_s(number, WORD);
        let row = builder.ins().iadd(constants, offset);
        let region = builder.ins().load(I64, FLAGS, row, table as i32);
        let signature = builder.import_signature(emit::region_signature());
        let call = builder.ins().call_indirect(signature, region, &[door]);
        let next = builder.inst_results(call)[0];
        builder.ins().jump(again, &[next.into()]);
    })
}
