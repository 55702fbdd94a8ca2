//! The ends of blocks.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{BlockCall, Inst, Opcode};

use super::Translator;
use super::comparisons::Comparison;
use super::words::{Pair, constant};
use crate::codegen::micro::code::Instruction;

impl Translator<'_> {
    pub fn terminator(&mut self, id: Inst) {
        let dfg = &self.source.dfg;
        let (data, values) = (&dfg.insts[id], dfg.inst_args(id));
        match (
            data.opcode(),
            data.branch_destination(&dfg.jump_tables, &dfg.exception_tables),
        ) {
            (Opcode::Jump, &[target]) => self.jump(target),
            (Opcode::Brif, &[then, otherwise]) => {
                self.fork(self.is_not_zero(values[0]), &|this, holds| {
                    let target = if holds { then } else { otherwise };
                    this.block().cold |= this.source.layout.is_cold(target.block(&dfg.value_lists));
                    this.jump(target);
                });
            }
            (Opcode::BrTable, [otherwise, targets @ ..]) => {
                let targets = [targets, &[*otherwise]].concat();
                self.search(self.pair(values[0]), 0, &targets);
            }
            (Opcode::Return, _) => {
                let results = self.flatten(values.iter().copied());
                self.push(Instruction::Return(self.in_order(results)));
            }
            (Opcode::Trap, _) => self.push(Instruction::Trap),
            (opcode, _) => unreachable!("`emit` ends no block with {opcode}"),
        }
    }

    fn jump(&mut self, call: BlockCall) {
        let pool = &self.source.dfg.value_lists;
        let arguments = self.flatten(call.args(pool).filter_map(|it| it.as_value()));
        self.push(Instruction::Jump(arguments));
        self.jumps.push((self.current(), call.block(pool)));
    }

    /// Gives each side a block of its own, in which the allocator can move values.
    fn fork(&mut self, comparison: Comparison, side: &dyn Fn(&mut Self, bool)) {
        let test = self.test(comparison);
        self.push(Instruction::Branch(test));
        let (from, cold, position) = (self.current(), self.block().cold, self.block().position);
        for holds in [true, false] {
            let edge = self.begin(cold, position);
            self.function.blocks[from].successors.push(edge);
            side(self, holds);
        }
    }

    /// A binary search. The last target also takes every greater index.
    fn search(&mut self, index: Pair, first: usize, targets: &[BlockCall]) {
        if let [only] = *targets {
            return self.jump(only);
        }
        let (lower, upper) = targets.split_at(targets.len() / 2);
        let middle = first + lower.len();
        let is_lower = Comparison(IntCC::UnsignedLessThan, index, constant(middle as i64));
        self.fork(is_lower, &|this, holds| match holds {
            true => this.search(index, first, lower),
            false => this.search(index, middle, upper),
        });
    }
}
