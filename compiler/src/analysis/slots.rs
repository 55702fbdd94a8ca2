//! Which variables the analyses follow from block to block, and which of them a GOSUB can change.

use std::cmp::Reverse;

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use fixedbitset::FixedBitSet;

use super::{Access, Effects, Flow, Loops, RoutineId, SymbolAccess, symbol_access};
use crate::ir::{Argument, ArrayId, BlockId, Program, StatementKind, VariableId};

/// The most that blocks times slots may be, unless that leaves fewer than `FEWEST_SLOTS`.
const BUDGET: usize = 1 << 21;
const FEWEST_SLOTS: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tracking {
    /// Every block that reads it has written it first.
    #[default]
    Local,
    Slot(usize),
    /// There was no room for it: it counts as always live, with one range for the whole program.
    Everywhere,
}

/// Numbers the followed variables from 0, and after them the arrays, whose slots stand for whether
/// they have a shape.
pub struct Slots {
    pub effects: Effects,
    /// The variable in each slot.
    pub variables: Vec<VariableId>,
    tracking: SecondaryMap<VariableId, Tracking>,
    arrays: usize,
    changed: SecondaryMap<RoutineId, FixedBitSet>,
}

impl Slots {
    pub fn of(program: &Program, flow: &Flow) -> Slots {
        let effects = Effects::of(program);
        let mut variables = crossing_blocks(program, flow, &effects);
        let room = (BUDGET / flow.order.len()).max(FEWEST_SLOTS);
        if variables.len() > room {
            let weights = weights(program, flow, &effects);
            variables.sort_by_key(|&variable| Reverse(weights[variable]));
        }
        let mut tracking = SecondaryMap::new();
        for (slot, &variable) in variables.iter().enumerate() {
            tracking[variable] = match slot < room {
                true => Tracking::Slot(slot),
                false => Tracking::Everywhere,
            };
        }
        variables.truncate(room);
        let mut slots = Slots {
            effects,
            variables,
            tracking,
            arrays: program.arrays.len().min(room),
            changed: SecondaryMap::new(),
        };
        slots.find_changes(program, flow);
        slots
    }

    pub fn count(&self) -> usize {
        self.variables.len() + self.arrays
    }

    pub fn tracking(&self, variable: VariableId) -> Tracking {
        self.tracking[variable]
    }

    pub fn of_variable(&self, variable: VariableId) -> Option<usize> {
        match self.tracking[variable] {
            Tracking::Slot(slot) => Some(slot),
            _ => None,
        }
    }

    pub fn of_array(&self, array: ArrayId) -> Option<usize> {
        (array.index() < self.arrays).then(|| self.variables.len() + array.index())
    }

    /// The slots that may change between a `Gosub` into the routine and its `Return`.
    pub fn changed_by(&self, routine: RoutineId) -> &FixedBitSet {
        &self.changed[routine]
    }

    fn find_changes(&mut self, program: &Program, flow: &Flow) {
        for (id, routine) in &flow.routines {
            let mut changed = FixedBitSet::with_capacity(self.count());
            for &block in &routine.blocks {
                for statement in &program.blocks[block].statements {
                    self.note_changes(&statement.kind, &mut changed);
                }
            }
            self.changed[id] = changed;
        }
        let mut pending: Vec<_> = flow.routines.keys().collect();
        while let Some(callee) = pending.pop() {
            let changed = self.changed[callee].clone();
            let calls = flow.routines[callee].calls.iter();
            for caller in calls.filter_map(|&call| flow.routine_of(call)) {
                if !changed.is_subset(&self.changed[caller]) {
                    self.changed[caller].union_with(&changed);
                    pending.push(caller);
                }
            }
        }
    }

    fn note_changes(&self, statement: &StatementKind, changed: &mut FixedBitSet) {
        self.effects.statement(statement, &mut |variable, access| {
            if access != Access::Read {
                changed.extend(self.of_variable(variable));
            }
        });
        if matches!(statement, StatementKind::Clear)
            || symbol_access(statement) == SymbolAccess::Writes
        {
            changed.insert_range(self.variables.len()..);
        }
        match statement {
            StatementKind::Dimension { array, .. } | StatementKind::Erase(array) => {
                changed.extend(self.of_array(*array));
            }
            StatementKind::Call { arguments, .. } => {
                changed.extend(arguments.iter().filter_map(|argument| match argument {
                    Argument::Array(array) => self.of_array(*array),
                    _ => None,
                }));
            }
            _ => {}
        }
    }
}

/// The variables that some block reads before it writes them.
fn crossing_blocks(program: &Program, flow: &Flow, effects: &Effects) -> Vec<VariableId> {
    let mut written_in = SecondaryMap::<VariableId, Option<BlockId>>::new();
    let mut crossing = EntitySet::new();
    for &block in &flow.order {
        visit_block(program, block, effects, &mut |variable, access| {
            if access == Access::Write {
                written_in[variable] = Some(block);
            } else if written_in[variable] != Some(block) {
                crossing.insert(variable);
            }
        });
    }
    crossing.iter().collect()
}

fn weights(program: &Program, flow: &Flow, effects: &Effects) -> SecondaryMap<VariableId, i64> {
    let loops = Loops::of(program, flow);
    let mut weights = SecondaryMap::new();
    for &block in &flow.order {
        visit_block(program, block, effects, &mut |variable, _| {
            weights[variable] += loops.weight(block);
        });
    }
    weights
}

fn visit_block(
    program: &Program,
    block: BlockId,
    effects: &Effects,
    visit: &mut impl FnMut(VariableId, Access),
) {
    let block = &program.blocks[block];
    for statement in &block.statements {
        effects.statement(&statement.kind, visit);
    }

    Effects::terminator(&block.terminator, &mut |variable| {
        visit(variable, Access::Read)
    });
}
