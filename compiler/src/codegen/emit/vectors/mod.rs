//! Several passes of a loop at once, in vectors.
//!
//! These groups of passes stand before the ordinary loop, which makes the last passes, and takes
//! over at any doubt: a group changes nothing until all its tests have passed.

mod strip;

use std::collections::HashMap;

use cranelift_codegen::ir::types::F64X2;
use cranelift_codegen::ir::{self as clif, Block, InstBuilder, Value};
use tenprint_runtime::number::Encoding;

use super::Emitter;
use super::expressions::int_relation;
use super::memory::Area;
use super::numbers::Operation;
use crate::analysis::may_fault;
use crate::codegen::plan::{Fate, walk};
use crate::codegen::routines::machine_type;
use crate::ir::{ArrayId, BlockId, Expr, ExprKind, Op, Type, VariableId};
use strip::{Step, Strip, in_vectors};

const VECTOR_BYTES: i64 = 16;

/// A base and a displacement.
type Address = (Value, i64);

struct Group<'a> {
    strip: Strip<'a>,
    passes: i64,
    /// The values of the strip's counters before the group.
    counters: Vec<Value>,
    temporaries: HashMap<VariableId, Vec<Value>>,
    /// Stores that wait for the group's end.
    stores: Vec<(ArrayId, &'a Expr, Address, Vec<Value>)>,
    /// The other accesses to arrays that are stored into.
    loads: Vec<(ArrayId, &'a Expr, Address)>,
}

impl Group<'_> {
    fn vector_count(&self) -> i64 {
        self.passes * self.strip.width / VECTOR_BYTES
    }

    fn vector_type(&self, ty: Type) -> clif::Type {
        let lane = match machine_type(ty).is_float() {
            true => return F64X2,
            false => clif::Type::int_with_byte_size(self.strip.width as u16),
        };
        let vector = lane.and_then(|it| it.by((VECTOR_BYTES / self.strip.width) as u32));
        vector.expect("elements have the size of a lane")
    }
}

impl<'a> Emitter<'a, '_> {
    /// If the block is a loop that allows it, writes its groups, and moves on to the ordinary loop.
    /// Gives the block where that is to go for its next pass.
    pub fn vector_loop(&mut self, id: BlockId) -> Option<Block> {
        let suits = self.is_x86() && self.zone.is_some();
        let strip = Strip::of(self.program, id).filter(|_| suits)?;
        // Rounding needs many registers, and its doubts are frequent enough to try again after one.
        let mut rounds = false;
        walk(&self.program.blocks[id], &mut |node| {
            rounds |= in_vectors(node).is_some_and(|it| it.format.encoding() != Encoding::Double);
        });
        let passes = VECTOR_BYTES / strip.width * if rounds { 1 } else { 2 };
        let (again, ordinary) = (self.new_block(), self.new_block());
        self.builder.ins().jump(again, &[]);
        self.builder.switch_to_block(again);
        self.leave_without_room(&strip, passes, ordinary);

        let counters = strip.counters.iter();
        let mut state = Group {
            counters: counters.map(|&(variable, _)| self.read(variable)).collect(),
            strip,
            passes,
            temporaries: HashMap::new(),
            stores: Vec::new(),
            loads: Vec::new(),
        };
        let totals = self.attempt_or(ordinary, |this| this.group(&mut state));
        self.pending.clear();
        for (array, _, (base, displacement), vectors) in &state.stores {
            for (&vector, index) in vectors.iter().zip(0..) {
                let displacement = displacement + index * VECTOR_BYTES;
                self.store(Area::Elements(*array), vector, *base, displacement);
            }
        }
        for (variable, total) in totals {
            self.write(variable, total, Fate::Escapes);
        }
        for (&(variable, step), &value) in state.strip.counters.iter().zip(&state.counters) {
            let advanced = self.builder.ins().iadd_imm_s(value, step * passes);
            self.write(variable, advanced, Fate::Escapes);
        }
        self.builder.ins().jump(again, &[]);
        self.builder.switch_to_block(ordinary);
        self.loaded.clear();
        Some(if rounds { self.labels[&id] } else { ordinary })
    }

    /// A group must be followed by an ordinary pass.
    fn leave_without_room(&mut self, strip: &Strip, passes: i64, ordinary: Block) {
        let limit = self.attempt_or(ordinary, |this| this.scalar(strip.limit));
        let counter = self.read(strip.counter);
        let after = self
            .builder
            .ins()
            .iadd_imm_s(counter, strip.direction * passes);
        let ends = int_relation(strip.relation.negated());
        let ends = self.builder.ins().icmp(ends, after, limit);
        self.branch_if(ends, ordinary);
    }

    /// Gives the new values of the totals.
    fn group(&mut self, group: &mut Group<'a>) -> Vec<(VariableId, Value)> {
        let mut totals = Vec::new();
        for step in std::mem::take(&mut group.strip.steps) {
            match step {
                Step::Store(array, offset, value) => {
                    let address = self.first_element(group, array, offset);
                    let vectors = self.vectors(group, value);
                    group.stores.push((array, offset, address, vectors));
                }
                Step::Temporary(variable, value) => {
                    let vectors = self.vectors(group, value);
                    group.temporaries.insert(variable, vectors);
                }
                Step::Total(variable, operation, term) => {
                    let terms = self.vectors(group, term);
                    totals.push((variable, self.total(group, variable, operation, &terms)));
                }
            }
        }
        self.give_up_on_overlap(group);
        totals
    }

    /// Adds the terms one by one and in their order, so that each sum rounds as it did.
    fn total(
        &mut self,
        group: &Group,
        variable: VariableId,
        operation: Operation,
        terms: &[Value],
    ) -> Value {
        if operation.format.encoding() != Encoding::Double {
            self.settle(terms);
        }
        let mut lanes: Vec<_> = terms.iter().flat_map(|&it| [(it, 0), (it, 1)]).collect();
        if group.strip.direction < 0 {
            lanes.reverse();
        }
        let mut total = self.read(variable);
        for (vector, lane) in lanes {
            let term = self.builder.ins().extractlane(vector, lane);
            self.defer_check(term, &[vector], false);
            total = self.operate(operation, &[total, term]);
        }
        total
    }

    /// Passes are independent unless one stores where another of the group loads or stores.
    fn give_up_on_overlap(&mut self, group: &Group) {
        let reach = (group.passes - 1) * group.strip.width;
        let mut accesses = group.loads.clone();
        for &(array, offset, (base, displacement), _) in &group.stores {
            for &(other_array, other_offset, (other_base, other_displacement)) in &accesses {
                if other_array == array && other_offset != offset {
                    let distance = self.builder.ins().isub(base, other_base);
                    let shift = other_displacement - displacement;
                    let apart = self.outside(distance, shift - reach, shift + reach);
                    let overlap = self.is_false(apart);
                    self.give_up_if(overlap);
                }
            }
            accesses.push((array, offset, (base, displacement)));
        }
    }

    /// Runs `body` with the counters as they are in one lane. Lanes are in the order of memory, which
    /// in a loop that counts down is the reverse of that of the passes.
    fn in_lane<T>(&mut self, group: &Group, lane: i64, body: impl FnOnce(&mut Self) -> T) -> T {
        let pass = if group.strip.direction < 0 {
            group.passes - 1 - lane
        } else {
            lane
        };
        for (&(variable, step), &before) in group.strip.counters.iter().zip(&group.counters) {
            let value = self.builder.ins().iadd_imm_s(before, step * pass);
            self.pending.insert(variable, value);
        }
        body(self)
    }

    /// The offset has a constant stride, so the subscripts between two valid ones are valid too.
    fn first_element(&mut self, group: &Group, array: ArrayId, offset: &Expr) -> Address {
        if may_fault(offset) {
            self.in_lane(group, group.passes - 1, |this| this.scalar(offset));
        }
        self.in_lane(group, 0, |this| this.locate_element(array, offset))
    }

    fn splat(&mut self, group: &Group, mut scalar: Value, ty: Type) -> Vec<Value> {
        let ty = group.vector_type(ty);
        self.settle(&[scalar]);
        if ty.lane_bits() < 64 {
            scalar = self.builder.ins().ireduce(ty.lane_type(), scalar);
        }
        let vector = self.builder.ins().splat(ty, scalar);
        self.facts.insert(vector, self.facts(scalar));
        vec![vector; group.vector_count() as usize]
    }

    fn vectors(&mut self, group: &mut Group<'a>, value: &'a Expr) -> Vec<Value> {
        if group.strip.stride(value) == Some(0) {
            let scalar = self.scalar(value);
            return self.splat(group, scalar, value.ty);
        }
        let ty = group.vector_type(value.ty);
        match (&value.kind, value.operands()) {
            (ExprKind::Variable(it), _) if group.temporaries.contains_key(it) => {
                group.temporaries[it].clone()
            }
            (&ExprKind::Apply(Op::Element(array), _), [offset])
                if group.strip.is_packed_load(value) =>
            {
                let mut stores = group.stores.iter().rev();
                if let Some((.., stored)) = stores.find(|it| (it.0, it.1) == (array, offset)) {
                    return stored.clone();
                }
                let (base, start) = self.first_element(group, array, offset);
                group.loads.push((array, offset, (base, start)));
                let displacements = (0..group.vector_count()).map(|it| start + it * VECTOR_BYTES);
                displacements
                    .map(|it| self.load(Area::Elements(array), ty, base, it))
                    .collect()
            }
            (&ExprKind::Apply(Op::Element(array), _), [offset])
                if group.strip.stride(offset) == Some(0) =>
            {
                let address = self.locate_element(array, offset);
                group.loads.push((array, offset, address));
                let scalar = self.load_element(array, address);
                self.splat(group, scalar, value.ty)
            }
            (ExprKind::Apply(op, _), operands)
                if in_vectors(value).is_some()
                    || !group.strip.is_independent(value)
                    || group.strip.width < 8 =>
            {
                let operands: Vec<_> = operands.iter().map(|it| self.vectors(group, it)).collect();
                let vectors = (0..group.vector_count() as usize).map(|index| {
                    let operands: Vec<_> = operands.iter().map(|it| it[index]).collect();
                    self.vectors = true;
                    let result = match in_vectors(value) {
                        Some(operation) => self.operate(operation, &operands),
                        None => self.apply_to_values(*op, &operands, value.ty),
                    };
                    self.vectors = false;
                    result
                });
                vectors.collect()
            }
            _ => {
                let scalars = self.lane_by_lane(group, value);
                self.settle(&scalars);
                let pairs = scalars.chunks(2).map(|pair| {
                    let low = self.builder.ins().splat(ty, pair[0]);
                    self.builder.ins().insertlane(low, pair[1], 1)
                });
                pairs.collect()
            }
        }
    }

    fn lane_by_lane(&mut self, group: &Group, value: &Expr) -> Vec<Value> {
        const LONGEST_STRIDE: u64 = 1 << 20;
        let lanes = 0..group.passes;
        if let ExprKind::Apply(Op::Element(array), offset) = &value.kind
            && let Some(stride) = group.strip.stride(&offset[0])
            && stride.unsigned_abs() < LONGEST_STRIDE
        {
            let (base, start) = self.first_element(group, *array, &offset[0]);
            let stride = stride * i64::from(self.program.arrays[*array].width);
            return lanes
                .map(|it| self.load_element(*array, (base, start + it * stride)))
                .collect();
        }
        lanes
            .map(|it| self.in_lane(group, it, |this| this.scalar(value)))
            .collect()
    }
}
