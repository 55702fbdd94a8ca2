//! Assigning and joining strings.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I8;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Emitter;
use super::memory::Area;
use super::strings::{View, is_short};
use crate::codegen::routines;
use crate::ir::{Expr, ExprKind, FaultId, Op, Place};

impl Emitter<'_, '_> {
    pub fn concatenate(&mut self, target: Value, parts: &[Expr], limit: u32, fault: FaultId) {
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
        let rarely_general = is_short(tail);
        let tail = self.view(tail);
        let general = if rarely_general {
            self.cold_block()
        } else {
            self.new_block()
        };
        let length = self.load_size(Area::Strings, target, self.layout().slice_length.into());
        let at_limit = self.outside(length, i64::MIN, i64::from(limit) - 1);
        self.branch_if(at_limit, general);
        self.put_one_byte(target, length, tail, general);
        self.end_shortcut(general, rarely_general, |this| {
            let head = this.view_of(target);
            this.join(target, &[head, tail], limit, fault);
        });
        Some(())
    }

    /// Ends the target with `text` at `index` if that is one byte and there is room, and otherwise
    /// goes to `general`.
    fn put_one_byte(&mut self, target: Value, index: Value, text: View, general: Block) {
        let other_length = self
            .builder
            .ins()
            .icmp_imm_u(IntCC::NotEqual, text.length, 1);
        self.branch_if(other_length, general);
        let capacity = self.load_size(Area::Strings, target, self.layout().text_capacity.into());
        let full = self
            .builder
            .ins()
            .icmp(IntCC::UnsignedGreaterThanOrEqual, index, capacity);
        self.branch_if(full, general);
        let byte = self.load(Area::Strings, I8, text.start, 0);
        let start = self.load_size(Area::Strings, target, self.layout().slice_start.into());
        let end = self.builder.ins().iadd(start, index);
        self.store(Area::Strings, byte, end, 0);
        let length = self.builder.ins().iadd_imm_s(index, 1);
        self.store_size(
            Area::Strings,
            length,
            target,
            self.layout().slice_length.into(),
        );
    }

    /// Fills the block that a shortcut leaves for, and goes on after both.
    fn end_shortcut(&mut self, general: Block, cold: bool, body: impl FnOnce(&mut Self)) {
        let done = self.jump_to_join(&[]);
        self.builder.seal_block(general);
        self.builder.switch_to_block(general);
        let was_cold = self.cold;
        self.cold |= cold;
        body(self);
        self.cold = was_cold;
        self.jump_with(done, &[]);
        self.continue_at_join(done);
        self.stored_line = None;
        self.loaded.clear();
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
            let (general, start) = (self.new_block(), self.int(0));
            self.put_one_byte(target, start, view, general);
            self.end_shortcut(general, false, |this| this.copy_text(target, view));
        } else {
            self.copy_text(target, view);
        }
    }
}
