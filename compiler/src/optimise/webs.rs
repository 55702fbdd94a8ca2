//! Gives each unrelated use of a variable a variable of its own.
//!
//! With few names to choose from, programs use `I` as a counter here and a ratio there. A web is a
//! set of assignments and reads that are joined by the values which flow between them.

use std::collections::HashMap;

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use fixedbitset::FixedBitSet;

use super::build;
use crate::analysis::{Access, Flow, Liveness, RoutineId, Slots, Tracking};
use crate::ir::{BlockId, Program, Terminator, Type, VariableId};

/// A value of a variable: at the start of a block, at a routine's returns, or just assigned.
type Node = u32;

struct Webs<'a> {
    flow: &'a Flow,
    slots: &'a Slots,
    parents: Vec<Node>,
    /// The first of the nodes for each block's assignments, which follow in order.
    first_assigned: SecondaryMap<BlockId, Node>,
}

pub fn run(program: &mut Program) {
    let flow = Flow::of(program);
    let slots = Slots::of(program, &flow);
    let liveness = Liveness::of(program, &flow, &slots);
    let points = flow.order.len() + flow.routines.len();
    let mut webs = Webs {
        flow: &flow,
        slots: &slots,
        parents: (0..(points * slots.variables.len()) as Node).collect(),
        first_assigned: SecondaryMap::new(),
    };
    for &block in &flow.order {
        webs.connect(program, &liveness, block);
    }
    webs.rename(program);
}

impl Webs<'_> {
    fn at_start(&self, block: BlockId) -> Node {
        (self.flow.position(block) * self.slots.variables.len()) as Node
    }

    fn at_return(&self, routine: RoutineId) -> Node {
        ((self.flow.order.len() + routine.index()) * self.slots.variables.len()) as Node
    }

    fn find(&mut self, mut node: Node) -> Node {
        while self.parents[node as usize] != node {
            let grandparent = self.parents[self.parents[node as usize] as usize];
            self.parents[node as usize] = grandparent;
            node = grandparent;
        }
        node
    }

    /// Joins each `live` slot's node in `from` to its node at the point that starts with `first`.
    fn join(&mut self, from: impl Fn(usize) -> Node, first: Node, live: &FixedBitSet) {
        for slot in live.ones() {
            let (a, b) = (self.find(from(slot)), self.find(first + slot as Node));
            self.parents[a.max(b) as usize] = a.min(b);
        }
    }

    fn connect(&mut self, program: &Program, liveness: &Liveness, id: BlockId) {
        let (block, slots) = (&program.blocks[id], self.slots);
        let start = self.at_start(id);
        let mut values: Vec<Node> = (start..).take(slots.variables.len()).collect();
        self.first_assigned[id] = self.parents.len() as Node;
        let enter = |webs: &mut Self, values: &[Node], to| {
            webs.join(
                |slot| values[slot],
                webs.at_start(to),
                liveness.at_start(to),
            );
        };
        for statement in &block.statements {
            if let Some(handler) = block.on_fault {
                enter(self, &values, handler);
            }
            slots
                .effects
                .statement(&statement.kind, &mut |variable, access| {
                    if access == Access::Write {
                        let node = self.parents.len() as Node;
                        self.parents.push(node);
                        if let Some(slot) = slots.of_variable(variable) {
                            values[slot] = node;
                        }
                    }
                });
        }
        if let Some(handler) = block.on_fault {
            enter(self, &values, handler);
        }
        match block.terminator {
            Terminator::Return => {
                if let Some(it) = self.flow.routine_of(id) {
                    self.join(
                        |slot| values[slot],
                        self.at_return(it),
                        liveness.at_return(it),
                    );
                }
            }
            Terminator::Gosub { target, resume } => {
                enter(self, &values, target);
                if let Some(routine) = self.flow.routine_of(target) {
                    let (changed, returned) = (slots.changed_by(routine), self.at_return(routine));
                    let from = |slot| match changed.contains(slot) {
                        true => returned + slot as Node,
                        false => values[slot],
                    };
                    self.join(from, self.at_start(resume), liveness.at_start(resume));
                }
            }
            _ => block.successors().for_each(|it| enter(self, &values, it)),
        }
    }

    fn rename(&mut self, program: &mut Program) {
        let (flow, slots) = (self.flow, self.slots);
        let mut names = Names::default();
        for &id in &flow.order {
            let mut block = build::take_block(program, id);
            let mut assigned = HashMap::new();
            let mut next = self.first_assigned[id];
            let start = self.at_start(id);
            let mut name = |variable, assigned: &HashMap<VariableId, Node>| {
                let at_start = slots.of_variable(variable).map(|slot| start + slot as Node);
                match assigned.get(&variable).copied().or(at_start) {
                    Some(node) if is_separable(program, slots, variable) => {
                        names.of(program, variable, self.find(node))
                    }
                    _ => variable,
                }
            };
            for statement in &mut block.statements {
                for expression in statement.kind.expressions_mut() {
                    build::rename_reads(expression, &mut |it| name(it, &assigned));
                }
                slots
                    .effects
                    .statement(&statement.kind, &mut |variable, access| {
                        if access == Access::Write {
                            assigned.insert(variable, next);
                            next += 1;
                        }
                    });
                if let Some(target) = build::target_mut(&mut statement.kind) {
                    *target = name(*target, &assigned);
                }
            }
            if let Some(expression) = block.terminator.expressions_mut() {
                build::rename_reads(expression, &mut |it| name(it, &assigned));
            }
            program.blocks[id] = block;
        }
    }
}

fn is_separable(program: &Program, slots: &Slots, variable: VariableId) -> bool {
    program.variables[variable].ty != Type::Text
        && slots.tracking(variable) != Tracking::Everywhere
        && !slots.effects.is_exposed(variable)
}

/// The variable of each web. The first web of a variable keeps it.
#[derive(Default)]
struct Names {
    of_web: HashMap<Node, VariableId>,
    taken: EntitySet<VariableId>,
}

impl Names {
    fn of(&mut self, program: &mut Program, original: VariableId, web: Node) -> VariableId {
        *self
            .of_web
            .entry(web)
            .or_insert_with(|| match self.taken.insert(original) {
                true => original,
                false => build::double_of(program, original),
            })
    }
}
