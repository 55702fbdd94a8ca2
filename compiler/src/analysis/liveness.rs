//! Which variables hold a value that may yet be read.
//!
//! A value passes through a subroutine only if the subroutine may change its variable. Otherwise it
//! goes straight from the `Gosub` to its resume block, so that callers do not mix.

use cranelift_entity::{EntitySet, SecondaryMap};
use fixedbitset::FixedBitSet;

use super::{Access, Effects, Flow, RoutineId, Slots, Tracking};
use crate::ir::{BlockId, Program, Terminator, VariableId};

pub struct Liveness<'a> {
    program: &'a Program,
    flow: &'a Flow,
    slots: &'a Slots,
    at_start: SecondaryMap<BlockId, FixedBitSet>,
    at_return: SecondaryMap<RoutineId, FixedBitSet>,
}

impl<'a> Liveness<'a> {
    pub fn of(program: &'a Program, flow: &'a Flow, slots: &'a Slots) -> Liveness<'a> {
        let none = FixedBitSet::with_capacity(slots.count());
        let mut written = SecondaryMap::with_default(none.clone());
        let mut liveness = Liveness {
            program,
            flow,
            slots,
            at_start: SecondaryMap::with_default(none.clone()),
            at_return: SecondaryMap::with_default(none),
        };
        for &id in &flow.order {
            let mut note = |variable, access| match slots.of_variable(variable) {
                Some(slot) if access == Access::Write => written[id].insert(slot),
                Some(slot) if !written[id].contains(slot) => liveness.at_start[id].insert(slot),
                _ => {}
            };
            let block = &program.blocks[id];
            for statement in &block.statements {
                slots.effects.statement(&statement.kind, &mut note);
            }
            Effects::terminator(&block.terminator, &mut |it| note(it, Access::Read));
        }
        let mut stale = EntitySet::new();
        stale.extend(flow.order.iter().copied());
        let mut busy = true;
        while std::mem::take(&mut busy) {
            for &block in flow.order.iter().rev() {
                if stale.remove(block) {
                    liveness.update(block, &written[block], &mut stale);
                    busy = true;
                }
            }
        }
        liveness
    }

    fn update(&mut self, id: BlockId, written: &FixedBitSet, stale: &mut EntitySet<BlockId>) {
        let block = &self.program.blocks[id];
        if let Terminator::Gosub { target, resume } = block.terminator
            && let Some(routine) = self.flow.routine_of(target)
        {
            let through = &self.at_start[resume] & self.slots.changed_by(routine);
            if !through.is_subset(&self.at_return[routine]) {
                self.at_return[routine].union_with(&through);
                stale.extend(self.flow.routines[routine].returns.iter().copied());
            }
        }
        let mut live = self.at_end(id);
        live.difference_with(written);
        if let Some(handler) = block.on_fault {
            live.union_with(&self.at_start[handler]);
        }
        if !live.is_subset(&self.at_start[id]) {
            self.at_start[id].union_with(&live);
            stale.extend(self.flow.predecessors(id).iter().copied());
        }
    }

    /// The live slots on entering a block. Those of its `on_fault` are live all through it.
    pub fn at_start(&self, block: BlockId) -> &FixedBitSet {
        &self.at_start[block]
    }

    /// The slots that the routine may change, and that are live after one of its calls.
    pub fn at_return(&self, routine: RoutineId) -> &FixedBitSet {
        &self.at_return[routine]
    }

    /// The live slots after a block's terminator.
    pub fn at_end(&self, block: BlockId) -> FixedBitSet {
        let mut live = FixedBitSet::with_capacity(self.slots.count());
        match &self.program.blocks[block].terminator {
            Terminator::Return => {
                if let Some(routine) = self.flow.routine_of(block) {
                    live.union_with(&self.at_return[routine]);
                }
            }
            Terminator::Gosub { target, resume } => {
                if let Some(routine) = self.flow.routine_of(*target) {
                    live.union_with(&self.at_start[*resume]);
                    live.difference_with(self.slots.changed_by(routine));
                }
                live.union_with(&self.at_start[*target]);
            }
            other => {
                for target in other.targets() {
                    live.union_with(&self.at_start[*target]);
                }
            }
        }
        live
    }

    /// At the program's entry, this tells whether the variable may be read before it is set.
    pub fn is_live(&self, block: BlockId, variable: VariableId) -> bool {
        match self.slots.tracking(variable) {
            Tracking::Local => false,
            Tracking::Slot(slot) => self.at_start[block].contains(slot),
            Tracking::Everywhere => true,
        }
    }
}
