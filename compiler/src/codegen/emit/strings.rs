//! Strings. A value is a view of bytes in two registers, so taking parts of one copies nothing.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Emitter;
use super::calls::{Call, Given};
use super::expressions::int_relation;
use super::memory::Area;
use crate::codegen::routines;
use crate::codegen::storage::LAYOUT;
use crate::ir::{ArrayId, Expr, ExprKind, FaultId, Op, Place, Relation};

#[derive(Clone, Copy)]
pub struct View {
    pub start: Value,
    pub length: Value,
}

impl Emitter<'_, '_> {
    /// The address of a string that is the current statement's own.
    pub fn scratch_text(&mut self) -> Value {
        let text = self.object.storage.scratch_text(self.scratch_texts);
        self.scratch_texts += 1;
        self.state_address(text)
    }

    pub fn text_place(&mut self, place: &Place) -> Value {
        match place {
            Place::Variable(variable) => self.state_address(self.part.homes.variables[*variable]),
            Place::Element(array, offset) => self.text_element(*array, offset),
        }
    }

    fn text_element(&mut self, array: ArrayId, offset: &Expr) -> Value {
        let (base, displacement) = self.locate_element(array, offset);
        self.builder.ins().iadd_imm_s(base, displacement)
    }

    /// The address of the `Text` that holds the value, if one does.
    fn holder(&mut self, value: &Expr) -> Option<Value> {
        Some(match &value.kind {
            ExprKind::Variable(variable) => self.text_place(&Place::Variable(*variable)),
            ExprKind::Apply(Op::Element(array), operands) => {
                self.text_element(*array, &operands[0])
            }
            ExprKind::Apply(Op::Concatenate { limit, fault }, parts) => {
                let result = self.scratch_text();
                self.concatenate(result, parts, *limit, *fault);
                result
            }
            ExprKind::Apply(Op::Call(entry, format), operands) => {
                let answer = self.scratch_text();
                let call = Call {
                    entry,
                    arguments: operands.iter().map(Given::Value).collect(),
                    format,
                };
                self.call_entry(call, Some(answer));
                answer
            }
            _ => return None,
        })
    }

    pub fn view_of(&mut self, text: Value) -> View {
        View {
            start: self.load(Area::Strings, I64, text, LAYOUT.slice_start.into()),
            length: self.load(Area::Strings, I64, text, LAYOUT.slice_length.into()),
        }
    }

    pub fn view(&mut self, value: &Expr) -> View {
        if let Some(text) = self.holder(value) {
            return self.view_of(text);
        }
        match (&value.kind, value.operands()) {
            (ExprKind::Text(bytes), _) => {
                let literal = self.object.constants.literal(bytes);
                View {
                    start: self.constant_address(literal),
                    length: self.int(bytes.len() as i64),
                }
            }
            (ExprKind::Apply(Op::Slice, _), [text, skipped, count]) => {
                let whole = self.view(text);
                let skipped = self.at_most(skipped, whole.length);
                let rest = self.builder.ins().isub(whole.length, skipped);
                View {
                    start: self.builder.ins().iadd(whole.start, skipped),
                    length: self.at_most(count, rest),
                }
            }
            (ExprKind::Apply(Op::Tail, _), [text, count]) => {
                let whole = self.view(text);
                let length = self.at_most(count, whole.length);
                let skipped = self.builder.ins().isub(whole.length, length);
                let start = self.builder.ins().iadd(whole.start, skipped);
                View { start, length }
            }
            _ => unreachable!("the verifier admits no other string"),
        }
    }

    /// `count`, brought within `0..=most`.
    fn at_most(&mut self, count: &Expr, most: Value) -> Value {
        let count = match count.kind {
            ExprKind::Int(count) => self.int(count.max(0)),
            _ => {
                let (count, zero) = (self.scalar(count), self.int(0));
                self.builder.ins().smax(count, zero)
            }
        };
        self.builder.ins().smin(count, most)
    }

    /// The address of a `Slice` of the value.
    pub fn slice_address(&mut self, value: &Expr) -> Value {
        if let ExprKind::Text(bytes) = &value.kind {
            let slice = self.object.constants.slice(bytes);
            return self.constant_address(slice);
        }
        self.holder(value).unwrap_or_else(|| {
            let view = self.view(value);
            self.slices(&[view])
        })
    }

    fn slices(&mut self, views: &[View]) -> Value {
        let size = i64::from(LAYOUT.slice_size);
        let list = self.scratch(views.len() as i64 * size);
        for (view, index) in views.iter().zip(0..) {
            let slice = list + index * size;
            for (field, value) in [
                (LAYOUT.slice_start, view.start),
                (LAYOUT.slice_length, view.length),
            ] {
                self.store(Area::Messages, value, self.state, slice + i64::from(field));
            }
        }
        self.state_address(list)
    }

    fn concatenate(&mut self, target: Value, parts: &[Expr], limit: u32, fault: FaultId) {
        let views: Vec<_> = parts.iter().map(|part| self.view(part)).collect();
        self.join(target, &views, limit, fault);
    }

    fn join(&mut self, target: Value, views: &[View], limit: u32, fault: FaultId) {
        let list = self.slices(views);
        let (count, limit) = (self.int(views.len() as i64), self.int(limit.into()));
        let arguments = [target, list, count, limit];
        if let Some(too_long) = self.call_fallible(&routines::text_concatenate(), &arguments) {
            self.raise_if(too_long, &self.program.faults[fault], None);
        }
    }

    /// Does `variable = variable + tail` where that is worth a shortcut for a tail of one byte.
    pub fn append(&mut self, place: &Place, value: &Expr) -> Option<()> {
        let (
            &Place::Variable(variable),
            &ExprKind::Apply(Op::Concatenate { limit, fault }, _),
            [head, tail],
        ) = (place, &value.kind, value.operands())
        else {
            return None;
        };
        if head.kind != ExprKind::Variable(variable) || !self.repeats {
            return None;
        }
        let target = self.text_place(place);
        let tail = self.view(tail);
        let (general, done) = (self.new_block(), self.new_block());
        let length = self.view_of(target).length;
        let at_limit = self.outside(length, i64::MIN, i64::from(limit) - 1);
        self.branch_if(at_limit, general);
        self.put_one_byte(target, length, tail, [done, general]);
        let head = self.view_of(target);
        self.join(target, &[head, tail], limit, fault);
        self.meet_shortcut(done);
        Some(())
    }

    /// If `text` is one byte and there is room, ends the target with it at `index`, and goes to
    /// `done`. Goes on in `general`.
    fn put_one_byte(
        &mut self,
        target: Value,
        index: Value,
        text: View,
        [done, general]: [Block; 2],
    ) {
        let other_length = self
            .builder
            .ins()
            .icmp_imm_u(IntCC::NotEqual, text.length, 1);
        self.branch_if(other_length, general);
        let capacity = self.load(Area::Strings, I64, target, LAYOUT.text_capacity.into());
        let full = self
            .builder
            .ins()
            .icmp(IntCC::UnsignedGreaterThanOrEqual, index, capacity);
        self.branch_if(full, general);
        let byte = self.load(Area::Strings, I8, text.start, 0);
        let start = self.view_of(target).start;
        let end = self.builder.ins().iadd(start, index);
        self.store(Area::Strings, byte, end, 0);
        let length = self.builder.ins().iadd_imm_s(index, 1);
        self.store(Area::Strings, length, target, LAYOUT.slice_length.into());
        self.builder.ins().jump(done, &[]);
        self.builder.seal_block(general);
        self.builder.switch_to_block(general);
    }

    fn meet_shortcut(&mut self, done: Block) {
        self.builder.ins().jump(done, &[]);
        self.continue_at_join(done);
        self.stored_line = None;
    }

    pub fn copy_text(&mut self, target: Value, view: View) {
        let arguments = [target, view.start, view.length];
        self.call_fallible(&routines::text_assign(), &arguments);
    }

    pub fn assign_text(&mut self, target: Value, value: &Expr) {
        if let ExprKind::Apply(Op::Concatenate { limit, fault }, parts) = &value.kind {
            return self.concatenate(target, parts, *limit, *fault);
        }
        let view = self.view(value);
        if self.repeats && is_short(value) {
            let (general, done, start) = (self.new_block(), self.new_block(), self.int(0));
            self.put_one_byte(target, start, view, [done, general]);
            self.copy_text(target, view);
            self.meet_shortcut(done);
        } else {
            self.copy_text(target, view);
        }
    }

    /// The byte at an index, or -1.
    pub fn byte(&mut self, text: View, index: Value) -> Value {
        let within = IntCC::UnsignedLessThan;
        let exists = self.builder.ins().icmp(within, index, text.length);
        let address = self.builder.ins().iadd(text.start, index);
        // Any address that can be read will do for a byte that does not exist.
        let address = self.builder.ins().select(exists, address, self.state);
        let byte = self.load(Area::Strings, I8, address, 0);
        let (byte, none) = (self.unsigned(byte), self.int(-1));
        self.builder.ins().select(exists, byte, none)
    }

    pub fn compare_texts(&mut self, relation: Relation, left: &Expr, right: &Expr) -> Value {
        let (a, b) = (self.view(left), self.view(right));
        let order = match (short_literal(left), short_literal(right)) {
            (_, Some(literal)) => self.order_against(a, literal),
            (Some(literal), _) => {
                let reverse = self.order_against(b, literal);
                self.builder.ins().ineg(reverse)
            }
            _ => {
                let arguments = [a.start, a.length, b.start, b.length];
                let order = self.call(&routines::text_compare(), &arguments);
                order.expect("the routine has a result")
            }
        };
        let relation = int_relation(relation);
        self.builder.ins().icmp_imm_s(relation, order, 0)
    }

    /// A number with the sign of `text` less `literal`, which has at most one byte.
    fn order_against(&mut self, text: View, literal: &[u8]) -> Value {
        let &[byte] = literal else {
            return text.length;
        };
        let zero = self.int(0);
        let first = self.byte(text, zero);
        let by_byte = self.builder.ins().iadd_imm_s(first, -i64::from(byte));
        let by_length = self.builder.ins().iadd_imm_s(text.length, -1);
        self.builder.ins().select(by_byte, by_byte, by_length)
    }
}

/// Whether the value plainly has one byte, or at most one.
fn is_short(value: &Expr) -> bool {
    match (&value.kind, value.operands()) {
        (ExprKind::Text(bytes), _) => bytes.len() == 1,
        (ExprKind::Apply(Op::Slice | Op::Tail, _), [.., count]) => count.kind == ExprKind::Int(1),
        _ => false,
    }
}

/// A literal that a comparison needs no call for.
pub fn short_literal(value: &Expr) -> Option<&[u8]> {
    match &value.kind {
        ExprKind::Text(bytes) if bytes.len() <= 1 => Some(bytes),
        _ => None,
    }
}
