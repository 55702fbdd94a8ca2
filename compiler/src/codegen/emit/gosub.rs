//! GOSUB and RETURN.
//!
//! Open GOSUBs are a stack of doors in memory, not native calls: a program may leave a subroutine
//! by GOTO or by a trap, and may nest them as deeply as it likes.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::Variable;
use tenprint_runtime::fault::{Cause, Fault};

use super::Emitter;
use super::memory::Area;
use crate::codegen::storage::{GOSUB_DEPTH, GOSUB_LINE, GOSUB_RESUME, GOSUB_SIZE};
use crate::ir::{BlockId, Raise};

impl Emitter<'_, '_> {
    /// A zone with GOSUBs reads the depth from a register, and writes it to memory as well.
    pub fn depth_register(&mut self, zone: usize) -> Option<Variable> {
        let register = &mut self.registers.entry(zone).or_default().gosub_depth;
        let wanted = self.part.plan.zones[zone].has_gosub;
        wanted.then(|| *register.get_or_insert_with(|| self.builder.declare_var(I64)))
    }

    fn set_gosub_depth(&mut self, depth: Value) {
        self.store_size(Area::Messages, depth, self.state, GOSUB_DEPTH);
        if let Some(register) = self.zone.and_then(|zone| self.depth_register(zone)) {
            self.builder.def_var(register, depth);
        }
    }

    pub fn gosub_depth(&mut self) -> Value {
        match self.zone.and_then(|zone| self.depth_register(zone)) {
            Some(register) => self.builder.use_var(register),
            None => self.load_size(Area::Messages, self.state, GOSUB_DEPTH),
        }
    }

    pub fn forget_gosubs(&mut self) {
        let zero = self.int(0);
        self.set_gosub_depth(zero);
    }

    /// What to add to `Storage::gosubs` to reach the GOSUB at this depth.
    fn gosub_row(&mut self, depth: Value) -> Value {
        let offset = self.builder.ins().imul_imm_s(depth, GOSUB_SIZE);
        self.builder.ins().iadd(self.state, offset)
    }

    pub fn open_gosub(&mut self, resume: BlockId) {
        let depth = self.gosub_depth();
        let limit = self.object.storage.gosub_limit(self.program);
        let full = self.builder.ins();
        let full = full.icmp_imm_s(IntCC::UnsignedGreaterThanOrEqual, depth, limit);
        let text = format!("more than {limit} GOSUBs are open at once");
        let fault = Fault::new(Cause::GosubTooDeep, "");
        self.raise_if(full, &Raise { fault, text }, None);
        let (row, stack) = (self.gosub_row(depth), self.object.storage.gosubs);
        for (field, value) in [(GOSUB_LINE, self.line), (GOSUB_RESUME, self.door(resume))] {
            let value = self.builder.ins().iconst(I32, i64::from(value));
            self.store(Area::Messages, value, row, stack + field);
        }
        let deeper = self.builder.ins().iadd_imm_s(depth, 1);
        self.set_gosub_depth(deeper);
    }

    pub fn close_gosub(&mut self) {
        let depth = self.gosub_depth();
        let none_open = self.builder.ins().icmp_imm_u(IntCC::Equal, depth, 0);
        let text = "RETURN without an open GOSUB".into();
        let fault = Fault::new(Cause::ReturnWithoutGosub, "");
        self.raise_if(none_open, &Raise { fault, text }, None);
        let depth = self.builder.ins().iadd_imm_s(depth, -1);
        self.set_gosub_depth(depth);
        let (row, stack) = (self.gosub_row(depth), self.object.storage.gosubs);
        let door = self.load(Area::Messages, I32, row, stack + GOSUB_RESUME);
        let likely = self.part.plan.returns.get(&self.current);
        for &resume in likely.filter(|_| self.repeats).into_iter().flatten() {
            let expected = i64::from(self.door(resume));
            let matches = self.builder.ins().icmp_imm_u(IntCC::Equal, door, expected);
            let edge = self.edge(resume);
            self.branch_if(matches, edge);
        }
        if let Some(zone) = self.zone {
            self.leave_zone(zone, None);
        }
        self.jump_with(self.dispatcher, &[door]);
    }
}
