//! Raising faults, and following the runtime's answer.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{InstBuilder, TrapCode, Value};

use super::Emitter;
use super::memory::Area;
use crate::codegen::routines;
use crate::codegen::storage::{INTERRUPTION, LINE};
use crate::ir::Raise;

impl Emitter<'_, '_> {
    /// Tells the runtime which line the next call comes from.
    pub fn store_line(&mut self) {
        if self.stored_line != Some(self.line) {
            let line = self.builder.ins().iconst(I32, i64::from(self.line));
            self.store(Area::Messages, line, self.state, LINE);
            self.stored_line = (!self.cold).then_some(self.line);
        }
    }

    pub fn unreachable(&mut self) {
        self.builder.ins().trap(TrapCode::unwrap_user(1));
    }

    /// Ends the block after a fault that cannot go on. If the runtime returned, it wants a trap.
    pub fn abandon(&mut self) {
        match self.on_fault {
            Some(handler) => {
                let edge = self.edge(handler);
                self.builder.ins().jump(edge, &[]);
            }
            None => self.unreachable(),
        }
    }

    /// Follows a call that can fault.
    pub fn check_interruption(&mut self) {
        if self.on_fault.is_some() {
            let asked = self.load(Area::Messages, I32, self.state, INTERRUPTION);
            self.rarely(asked, |this, _| this.abandon());
        }
    }

    pub fn raise(&mut self, raise: &Raise, value: Option<Value>) {
        let site = self.object.constants.fault_site(raise);
        let site = self.constant_address(site);
        let value = value.unwrap_or_else(|| self.int(0));
        self.store_line();
        self.call(&routines::raise(), &[site, value]);
    }

    /// If `wrong` holds, `report` raises a fault that cannot go on.
    pub fn fault_if(&mut self, wrong: Value, report: impl FnOnce(&mut Self)) {
        if self.is_speculating() {
            return self.give_up_if(wrong);
        }
        let stored_line = self.stored_line;
        self.rarely(wrong, |this, _| {
            report(this);
            this.abandon();
        });
        self.stored_line = stored_line;
    }

    pub fn raise_if(&mut self, wrong: Value, raise: &Raise, value: Option<Value>) {
        self.fault_if(wrong, |this| this.raise(raise, value));
    }

    /// Whether `value` is not within `low..=high`, by one comparison.
    pub fn outside(&mut self, value: Value, low: i64, high: i64) -> Value {
        let (relation, bound, value) = match (low, high) {
            _ if low > high => (IntCC::UnsignedGreaterThanOrEqual, 0, value),
            (i64::MIN, _) => (IntCC::SignedGreaterThan, high, value),
            (_, i64::MAX) => (IntCC::SignedLessThan, low, value),
            _ => {
                let above_low = self.builder.ins().iadd_imm_s(value, low.wrapping_neg());
                let span = high.wrapping_sub(low);
                (IntCC::UnsignedGreaterThan, span, above_low)
            }
        };
        self.builder.ins().icmp_imm_s(relation, value, bound)
    }
}
