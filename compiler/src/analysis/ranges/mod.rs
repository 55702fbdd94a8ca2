//! The values that each expression can have, the faults that it can raise, and the shapes of arrays.

mod assume;
mod evaluate;
mod machine;
mod operations;
mod range;
mod solve;
mod state;
mod summaries;

use std::collections::HashMap;

use cranelift_entity::{EntitySet, SecondaryMap};

pub use range::{Range, Risk, largest_dividend};

use self::machine::Machine;
use self::summaries::{Subject, Summaries};
use super::{Flow, Slots, operation_may_fault};
use crate::ir::{ArrayId, BlockId, Expr, Program, Statement};

/// Expressions and statements are known by their addresses, so ask about those in the program
/// itself. Of a copy, or of code that is never reached, nothing is known.
pub struct Ranges<'p> {
    program: &'p Program,
    facts: Facts,
    summaries: Summaries,
}

#[derive(Default)]
struct Facts {
    expressions: HashMap<*const Expr, (Range, Risk)>,
    shaped: HashMap<*const Statement, bool>,
    steps: SecondaryMap<BlockId, usize>,
    irregular: EntitySet<ArrayId>,
    lent: EntitySet<ArrayId>,
}

/// The shapes that an array ever has.
#[derive(Clone, Debug)]
pub struct Shape {
    /// Zero if it never has one.
    pub rank: Range,
    /// The number of valid subscripts on each axis.
    pub extents: Vec<Range>,
    /// It is given a shape once, before any use, and keeps it.
    pub regular: bool,
    /// The runtime is given it, by name or through the symbol table.
    pub lent: bool,
}

impl<'p> Ranges<'p> {
    pub fn of(program: &'p Program, flow: &Flow) -> Ranges<'p> {
        let slots = Slots::of(program, flow);
        let mut machine = Machine::new(program, &slots);
        let facts = solve::solve(&mut machine, flow);
        Ranges {
            program,
            facts,
            summaries: machine.summaries,
        }
    }

    /// The values that it can have, substitutes for faulty results included.
    pub fn of_expression(&self, expression: &Expr) -> Range {
        let fact = self.facts.expressions.get(&std::ptr::from_ref(expression));
        fact.map_or(Range::of_type(expression.ty), |fact| fact.0)
    }

    /// Whether its outermost operation faults, once its operands have values.
    pub fn risk(&self, expression: &Expr) -> Risk {
        let fact = self.facts.expressions.get(&std::ptr::from_ref(expression));
        fact.map_or(Risk::unless(!operation_may_fault(expression)), |it| it.1)
    }

    /// Whether no part of it can fault.
    pub fn is_safe(&self, expression: &Expr) -> bool {
        let mut operands = expression.operands().iter();
        self.risk(expression) == Risk::None && operands.all(|operand| self.is_safe(operand))
    }

    pub fn reaches(&self, block: BlockId) -> bool {
        self.steps_reached(block) > 0
    }

    /// How many of the block's statements can be started, counting the terminator as the last. It is
    /// fewer than all where one is certain to fault.
    pub fn steps_reached(&self, block: BlockId) -> usize {
        self.facts.steps[block]
    }

    /// Whether the array of a `Dimension` has a shape already, if that is always or never so.
    pub fn is_shaped_before(&self, dimension: &Statement) -> Option<bool> {
        let fact = self.facts.shaped.get(&std::ptr::from_ref(dimension));
        fact.copied()
    }

    /// The values of its elements, with the zero that they start as.
    pub fn contents(&self, array: ArrayId) -> Range {
        self.summaries.get(Subject::Contents(array))
    }

    pub fn shape(&self, array: ArrayId) -> Shape {
        let rank = self.summaries.get(Subject::Rank(array));
        let axes = 0..rank.high.min(tenprint_runtime::abi::MAX_RANK as f64) as u8;
        let extents = axes.map(|axis| self.summaries.get(Subject::Extent(array, axis)));
        let is_fixed = self.program.arrays[array].fixed.is_some();
        Shape {
            rank,
            extents: extents.collect(),
            regular: is_fixed || !self.facts.irregular.contains(array),
            lent: self.facts.lent.contains(array),
        }
    }
}
