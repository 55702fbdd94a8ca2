//! Subscripts, elements and shapes.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};

use super::Emitter;
use super::memory::Area;
use crate::codegen::plan::assigned;
use crate::codegen::routines::{self, machine_type};
use crate::codegen::storage::{WORD, element_size};
use crate::ir::{ArrayId, Expr, ExprKind, IntOp, Op, Repeat};

/// So that a displacement fits an instruction, wherever the array lies.
const LARGEST_CONSTANT: u64 = 1 << 22;

/// An offset as a sum of multiples, in their order of evaluation, and a constant.
#[derive(Default)]
pub struct Terms<'a> {
    pub terms: Vec<(&'a Expr, i64)>,
    pub constant: i64,
}

impl<'a> Terms<'a> {
    pub fn of(offset: &'a Expr) -> Terms<'a> {
        let mut terms = Terms::default();
        terms.add(offset, 1);
        terms
    }

    fn add(&mut self, value: &'a Expr, factor: i64) {
        let with = |constant: i64| self.constant.wrapping_add(constant.wrapping_mul(factor));
        match (&value.kind, value.operands()) {
            (&ExprKind::Int(it), _) if with(it).unsigned_abs() < LARGEST_CONSTANT => {
                self.constant = with(it);
            }
            (ExprKind::Apply(Op::Int(op @ (IntOp::Add | IntOp::Subtract)), _), [a, b])
                if factor == 1 || b.is_constant() =>
            {
                self.add(a, factor);
                self.add(
                    b,
                    if *op == IntOp::Add {
                        factor
                    } else {
                        factor.wrapping_neg()
                    },
                );
            }
            (
                ExprKind::Apply(Op::Int(IntOp::Multiply), _),
                [
                    a,
                    Expr {
                        kind: ExprKind::Int(b),
                        ..
                    },
                ],
            ) => {
                self.add(a, factor.wrapping_mul(*b));
            }
            _ => self.terms.push((value, factor)),
        }
    }
}

impl Emitter<'_, '_> {
    pub fn array_address(&mut self, array: ArrayId) -> Value {
        self.state_address(self.part.homes.arrays[array])
    }

    fn field(&mut self, array: ArrayId, field: u32) -> Value {
        let offset = self.part.homes.arrays[array] + i64::from(field);
        if self.options.architecture.is_32_bit() {
            return self.load_size(Area::Shapes, self.state, offset);
        }
        self.load_once(Area::Shapes, I64, offset)
    }

    pub fn extent(&mut self, array: ArrayId, axis: u8) -> Value {
        match &self.program.arrays[array].fixed {
            Some(extents) => self.int(extents.get(usize::from(axis)).copied().unwrap_or(0)),
            None => self.field(
                array,
                self.layout().array_extents + u32::from(axis) * self.layout().pointer,
            ),
        }
    }

    pub fn check_subscript(&mut self, array: ArrayId, axis: u8, rank: u8, subscript: Value) {
        let description = &self.program.arrays[array];
        let lowest = i64::from(description.lowest_subscript);
        let index = self.builder.ins().iadd_imm_s(subscript, -lowest);
        let extent = self.extent(array, axis);
        let beyond = IntCC::UnsignedGreaterThanOrEqual;
        let mut wrong = self.builder.ins().icmp(beyond, index, extent);
        // An array without a shape has extents of zero, so one that has no other rank needs no test.
        if self.part.plan.ranks[array] != Some(rank.into()) {
            let actual = self.field(array, self.layout().array_rank);
            let other = self.builder.ins();
            let other = other.icmp_imm_u(IntCC::NotEqual, actual, i64::from(rank));
            wrong = self.builder.ins().bor(wrong, other);
        }
        self.fault_if(wrong, |this| {
            let array = this.array_address(array);
            let (axis, rank) = (this.int(axis.into()), this.int(rank.into()));
            this.store_line();
            let arguments = [array, axis, rank, subscript];
            this.call(&routines::subscript_fault(), &arguments);
        });
    }

    /// A base and a displacement. What the block changes is added last, so that the rest can move
    /// out of the loop and the last can be part of the load or store.
    pub fn locate_element(&mut self, array: ArrayId, offset: &Expr) -> (Value, i64) {
        let Terms { terms, constant } = Terms::of(offset);
        let statements = &self.program.blocks[self.current].statements;
        let changes = |term: &Expr| {
            let mut assignments = statements.iter().filter_map(|it| assigned(&it.kind));
            assignments.any(|variable| term.kind == ExprKind::Variable(variable))
        };
        let terms = terms.into_iter();
        let terms =
            terms.map(|(term, factor)| (self.repeats && changes(term), self.scalar(term), factor));
        let mut terms: Vec<_> = terms.collect();
        terms.sort_by_key(|&(changes, ..)| changes);

        let description = &self.program.arrays[array];
        let size = element_size(description, &self.layout());
        let (mut base, start) = match description.fixed {
            Some(_) => (self.state, self.part.homes.elements[array]),
            None => (self.field(array, self.layout().array_elements), 0),
        };
        for (_, value, factor) in terms {
            let bytes = self
                .builder
                .ins()
                .imul_imm_s(value, factor.wrapping_mul(size));
            base = self.builder.ins().iadd(base, bytes);
        }
        (base, start + constant * size)
    }

    fn narrow_type(&self, array: ArrayId) -> Option<clif::Type> {
        let width = self.program.arrays[array].width;
        clif::Type::int_with_byte_size(width.into()).filter(|&ty| ty != I64)
    }

    pub fn load_element(&mut self, array: ArrayId, (base, displacement): (Value, i64)) -> Value {
        let narrow = self.narrow_type(array);
        let ty = narrow.unwrap_or(machine_type(self.program.arrays[array].element));
        let value = self.load(Area::Elements(array), ty, base, displacement);
        match narrow {
            Some(_) => self.builder.ins().sextend(I64, value),
            None => value,
        }
    }

    /// A value as the array holds it.
    pub fn narrowed(&mut self, array: ArrayId, value: Value) -> Value {
        match self.narrow_type(array) {
            Some(ty) => self.builder.ins().ireduce(ty, value),
            None => value,
        }
    }

    pub fn dimension(&mut self, array: ArrayId, bounds: &[Expr], repeat: Repeat) {
        let bounds: Vec<_> = bounds.iter().map(|bound| self.scalar(bound)).collect();
        let dimension = |this: &mut Self| {
            let list = this.scratch(bounds.len() as i64 * WORD);
            for (&bound, axis) in bounds.iter().zip(0..) {
                this.store(Area::Messages, bound, this.state, list + axis * WORD);
            }
            let arguments = [
                this.array_address(array),
                this.state_address(list),
                this.int(bounds.len() as i64),
                this.int(repeat as i64),
            ];
            this.call_fallible(&routines::dimension(), &arguments);
        };
        if repeat != Repeat::Ignore || !self.repeats {
            return dimension(self);
        }
        let rank = self.field(array, self.layout().array_rank);
        let shapeless = self.builder.ins().icmp_imm_u(IntCC::Equal, rank, 0);
        self.rarely(shapeless, |this, next| {
            dimension(this);
            this.builder.ins().jump(next, &[]);
        });
        let home = self.part.homes.arrays[array];
        let header = home..home + i64::from(self.layout().array_size);
        self.loaded.retain(|offset, _| !header.contains(offset));
    }

    pub fn erase(&mut self, array: ArrayId) {
        let array = self.array_address(array);
        self.call(&routines::erase(), &[array]);
    }
}
