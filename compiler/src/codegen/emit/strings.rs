//! Strings. A value is a view of bytes in two registers, so taking parts of one copies nothing.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Emitter;
use super::calls::{Call, Given};
use super::expressions::int_relation;
use super::memory::Area;
use crate::codegen::routines;
use crate::ir::{ArrayId, Expr, ExprKind, Op, Place, Relation, Type};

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
            start: self.load_size(Area::Strings, text, self.layout().slice_start.into()),
            length: self.load_size(Area::Strings, text, self.layout().slice_length.into()),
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
                let skipped = self.scalar(skipped);
                self.slice(whole, skipped, count)
            }
            (ExprKind::Apply(Op::Tail, _), [text, count]) => {
                let whole = self.view(text);
                let count = self.scalar(count);
                let length = self.at_most(count, whole.length);
                let skipped = self.builder.ins().isub(whole.length, length);
                let start = self.builder.ins().iadd(whole.start, skipped);
                View { start, length }
            }
            _ => unreachable!("the verifier admits no other string"),
        }
    }

    /// `count`, brought within `0..=most`.
    fn at_most(&mut self, count: Value, most: Value) -> Value {
        let zero = self.int(0);
        let count = self.builder.ins().smax(count, zero);
        self.builder.ins().smin(count, most)
    }

    fn slice(&mut self, whole: View, skipped: Value, count: &Expr) -> View {
        let is_one = count.kind == ExprKind::Int(1);
        let count = self.scalar(count);
        let clipped = |this: &mut Self| {
            let skipped = this.at_most(skipped, whole.length);
            let rest = this.builder.ins().isub(whole.length, skipped);
            vec![skipped, this.at_most(count, rest)]
        };
        let part = if is_one && self.repeats {
            let missing = self.unless_within(skipped, whole.length);
            self.all_unless_corrected(&[skipped, count], missing, clipped)
        } else {
            clipped(self)
        };
        View {
            start: self.builder.ins().iadd(whole.start, part[0]),
            length: part[1],
        }
    }

    /// Gives the cold block that is taken unless the index is within the length.
    fn unless_within(&mut self, index: Value, length: Value) -> Block {
        let beyond = IntCC::UnsignedGreaterThanOrEqual;
        let beyond = self.builder.ins().icmp(beyond, index, length);
        let rare = self.cold_block();
        self.branch_if(beyond, rare);
        rare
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

    pub fn slices(&mut self, views: &[View]) -> Value {
        let size = i64::from(self.layout().slice_size);
        let list = self.scratch(views.len() as i64 * size);
        for (view, index) in views.iter().zip(0..) {
            let slice = list + index * size;
            for (field, value) in [
                (self.layout().slice_start, view.start),
                (self.layout().slice_length, view.length),
            ] {
                self.store_size(Area::Messages, value, self.state, slice + i64::from(field));
            }
        }
        self.state_address(list)
    }

    /// The byte at an index, or -1.
    pub fn byte(&mut self, text: View, index: Value) -> Value {
        let missing = self.unless_within(index, text.length);
        let address = self.builder.ins().iadd(text.start, index);
        let flags = self.flags(Area::Strings);
        let byte = self.builder.ins().uload8(I64, flags, address, 0);
        self.unless_corrected(byte, missing, |this| this.int(-1))
    }

    /// A number that orders as the string does against any of at most one byte: its first byte or
    /// -1, doubled, and one more if it goes on.
    fn rank(&mut self, value: &Expr) -> Value {
        if let ExprKind::Text(bytes) = &value.kind {
            let first = bytes.first().map_or(-1, |&it| i64::from(it));
            return self.int(2 * first + i64::from(bytes.len() > 1));
        }
        let (text, zero) = (self.view(value), self.int(0));
        let first = self.byte(text, zero);
        let doubled = self.builder.ins().iadd(first, first);
        if is_short(value) {
            return doubled;
        }
        let goes_on = self.outside(text.length, i64::MIN, 1);
        let goes_on = self.unsigned(goes_on);
        self.builder.ins().iadd(doubled, goes_on)
    }

    pub fn compare_texts(&mut self, relation: Relation, left: &Expr, right: &Expr) -> Value {
        let (a, b) = match &right.kind {
            ExprKind::Text(bytes) if bytes.is_empty() => (self.view(left).length, self.int(0)),
            _ if compares_inline(left, right) => (self.rank(left), self.rank(right)),
            _ => {
                let (a, b) = (self.view(left), self.view(right));
                let arguments = [a.start, a.length, b.start, b.length];
                let order = self.call(&routines::text_compare(), &arguments);
                (self.result(order, Type::Int), self.int(0))
            }
        };
        self.builder.ins().icmp(int_relation(relation), a, b)
    }
}

/// Whether the value plainly has at most one byte.
pub fn is_short(value: &Expr) -> bool {
    match (&value.kind, value.operands()) {
        (ExprKind::Text(bytes), _) => bytes.len() <= 1,
        (ExprKind::Apply(Op::Slice | Op::Tail, _), [.., count]) => count.kind == ExprKind::Int(1),
        _ => false,
    }
}

pub fn compares_inline(left: &Expr, right: &Expr) -> bool {
    is_short(left) || is_short(right)
}
