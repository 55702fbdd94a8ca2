//! Which values of numeric variables will still be read.
//!
//! Only the busiest variables are followed through the graph, which keeps the cost linear. Of the
//! others, one that some block reads before setting it counts as live everywhere.

use std::collections::HashMap;

use cranelift_entity::{EntitySet, SecondaryMap};

use super::Placement;
use super::graph::Graph;
use crate::analysis::{SymbolAccess, symbol_access};
use crate::ir::{
    Block, BlockId, Expr, ExprKind, Place, Program, Role, StatementKind, Terminator, Type,
    VariableId,
};

const FOLLOWED: usize = 256;

#[derive(Clone, Copy, Default, PartialEq)]
struct Set([u128; FOLLOWED / 128]);

impl Set {
    fn insert(&mut self, bit: usize) {
        self.0[bit / 128] |= 1 << (bit % 128);
    }

    fn contains(self, bit: usize) -> bool {
        self.0[bit / 128] >> (bit % 128) & 1 != 0
    }

    fn with(self, other: Set) -> Set {
        Set(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    fn without(self, other: Set) -> Set {
        Set(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Class {
    /// No value passes from one block to another.
    #[default]
    Local,
    Followed(usize),
    AlwaysLive,
    /// The runtime or a debugger may look at it.
    Observed,
}

/// What becomes of the value that a statement assigns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// No later statement of the block reads it. The terminator's index is the statement count.
    LastReadBy(usize),
    /// It has to reach the variable's home or register.
    Escapes,
}

#[derive(Default)]
pub struct Liveness {
    classes: SecondaryMap<VariableId, Class>,
    live_in: SecondaryMap<BlockId, Set>,
    /// What is live after any RETURN.
    resumed: Set,
}

pub fn assigned(statement: &StatementKind) -> Option<VariableId> {
    match *statement {
        StatementKind::Assign(Place::Variable(variable), _) => Some(variable),
        StatementKind::Call { result, .. } => result,
        _ => None,
    }
}

pub fn sees_symbols(statement: &StatementKind) -> bool {
    symbol_access(statement) != SymbolAccess::None
}

fn reads<'a>(expressions: impl IntoIterator<Item = &'a Expr>, mut read: impl FnMut(VariableId)) {
    for expression in expressions {
        expression.walk(&mut |node| {
            if let ExprKind::Variable(variable) = node.kind {
                read(variable);
            }
        });
    }
}

/// The variables that a block reads before it sets them, and those that it sets.
fn summarise(block: &Block) -> (Vec<VariableId>, Vec<VariableId>) {
    let (mut exposed, mut set) = (Vec::new(), Vec::new());
    for statement in &block.statements {
        reads(statement.kind.expressions(), |variable| {
            exposed.extend(Some(variable).filter(|it| !set.contains(it)));
        });
        set.extend(assigned(&statement.kind));
    }
    reads(block.terminator.expressions(), |variable| {
        exposed.extend(Some(variable).filter(|it| !set.contains(it)));
    });
    (exposed, set)
}

impl Liveness {
    pub(super) fn new(
        program: &Program,
        graph: &Graph,
        placements: &SecondaryMap<BlockId, Placement>,
        debugging: bool,
    ) -> Liveness {
        let blocks = || graph.order.iter().map(|&id| &program.blocks[id]);
        let summaries: Vec<_> = blocks().map(summarise).collect();
        let mut liveness = Liveness::default();
        let mut statements = blocks().flat_map(|block| &block.statements);
        let watched = debugging || statements.any(|statement| sees_symbols(&statement.kind));
        for (id, variable) in &program.variables {
            if variable.ty == Type::Text || (watched && variable.role == Role::Named) {
                liveness.classes[id] = Class::Observed;
                if let Some(flag) = variable.set_flag {
                    liveness.classes[flag] = Class::Observed;
                }
            }
        }

        let mut busyness = SecondaryMap::<VariableId, u64>::new();
        for (&id, (exposed, _)) in graph.order.iter().zip(&summaries) {
            for &variable in exposed {
                busyness[variable] += 1 << (2 * placements[id].depth.min(12));
            }
        }
        let mut exposed: Vec<_> = program.variables.keys().collect();
        exposed.retain(|&id| busyness[id] > 0 && liveness.classes[id] != Class::Observed);
        exposed.sort_by_key(|&id| std::cmp::Reverse(busyness[id]));
        for (rank, id) in exposed.into_iter().enumerate() {
            liveness.classes[id] = match rank < FOLLOWED {
                true => Class::Followed(rank),
                false => Class::AlwaysLive,
            };
        }
        let effects: Vec<_> = summaries
            .iter()
            .map(|(exposed, set)| (liveness.set(exposed), liveness.set(set)))
            .collect();
        liveness.solve(program, graph, &effects);
        liveness
    }

    fn set(&self, variables: &[VariableId]) -> Set {
        let mut set = Set::default();
        for &variable in variables {
            if let Class::Followed(bit) = self.classes[variable] {
                set.insert(bit);
            }
        }
        set
    }

    fn solve(&mut self, program: &Program, graph: &Graph, effects: &[(Set, Set)]) {
        let mut settled = EntitySet::new();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (&id, &(exposed, set)) in graph.order.iter().zip(effects).rev() {
                let block = &program.blocks[id];
                if !settled.insert(id) && !matches!(block.terminator, Terminator::Return) {
                    continue;
                }
                if let Terminator::Gosub { resume, .. } = block.terminator {
                    let resumed = self.resumed.with(self.live_in[resume]);
                    changed |= std::mem::replace(&mut self.resumed, resumed) != resumed;
                }
                let live = self.live_out(block).without(set).with(exposed);
                let live = live.with(self.live_on_fault(block));
                if std::mem::replace(&mut self.live_in[id], live) != live {
                    changed = true;
                    for &before in &graph.nodes[id].predecessors {
                        settled.remove(before);
                    }
                }
            }
        }
    }

    fn live_out(&self, block: &Block) -> Set {
        match block.terminator {
            Terminator::Return => self.resumed,
            Terminator::Gosub { target, .. } => self.live_in[target],
            _ => {
                let targets = block.terminator.targets().into_iter();
                targets.fold(Set::default(), |live, &it| live.with(self.live_in[it]))
            }
        }
    }

    fn live_on_fault(&self, block: &Block) -> Set {
        let handler = block.on_fault;
        handler.map(|it| self.live_in[it]).unwrap_or_default()
    }

    fn holds(&self, set: Set, variable: VariableId) -> bool {
        match self.classes[variable] {
            Class::Local => false,
            Class::Followed(bit) => set.contains(bit),
            Class::AlwaysLive | Class::Observed => true,
        }
    }

    /// With no block: wherever a RETURN may go.
    pub fn is_live_in(&self, block: Option<BlockId>, variable: VariableId) -> bool {
        self.holds(block.map_or(self.resumed, |it| self.live_in[it]), variable)
    }

    pub fn is_local(&self, variable: VariableId) -> bool {
        self.classes[variable] == Class::Local
    }

    /// The fate of what each statement assigns to a variable.
    pub fn fates(&self, block: &Block) -> Vec<Fate> {
        let (live_out, on_fault) = (self.live_out(block), self.live_on_fault(block));
        let count = block.statements.len();
        let mut fates = vec![Fate::Escapes; count];
        // For the value that a variable has at this point of the walk backward: its last reader,
        // and whether a later statement replaces it.
        let mut later = HashMap::<VariableId, (Option<usize>, bool)>::new();
        reads(block.terminator.expressions(), |variable| {
            later.insert(variable, (Some(count), false));
        });
        for (index, statement) in block.statements.iter().enumerate().rev() {
            if let Some(variable) = assigned(&statement.kind) {
                let (reader, replaced) = later.insert(variable, (None, true)).unwrap_or_default();
                if !self.holds(on_fault, variable) && (replaced || !self.holds(live_out, variable))
                {
                    fates[index] = Fate::LastReadBy(reader.unwrap_or(index));
                }
            }
            reads(statement.kind.expressions(), |variable| {
                later.entry(variable).or_default().0.get_or_insert(index);
            });
        }
        fates
    }
}
