//! Ranges that hold for the whole run: of array contents and shapes, and of variables without slots.

use cranelift_entity::EntityRef;
use tenprint_runtime::abi::MAX_RANK;

use super::Range;
use crate::ir::{ArrayId, BlockId, Program, VariableId};

/// How often a summary may grow before its moving ends go to infinity.
const PATIENCE: u8 = 8;

#[derive(Clone, Copy)]
pub enum Subject {
    Variable(VariableId),
    Contents(ArrayId),
    Rank(ArrayId),
    Extent(ArrayId, u8),
}

#[derive(Clone, Default)]
struct Summary {
    range: Option<Range>,
    growths: u8,
    readers: Vec<BlockId>,
}

pub struct Summaries {
    summaries: Vec<Summary>,
    variables: usize,
    /// Blocks that have read a summary which has grown since.
    pub outdated: Vec<BlockId>,
    /// Once the summaries cover everything, later passes leave them alone.
    pub settled: bool,
}

impl Summaries {
    pub fn new(program: &Program) -> Summaries {
        let variables = program.variables.len();
        let count = variables + program.arrays.len() * (MAX_RANK + 2);
        let mut summaries = Summaries {
            summaries: vec![Summary::default(); count],
            variables,
            outdated: Vec::new(),
            settled: false,
        };
        for variable in program.variables.keys() {
            summaries.include(Subject::Variable(variable), Range::ZERO);
        }
        for (id, array) in &program.arrays {
            // An unset element must never pass for a constant.
            let initial = Range::wholes(0.0, array.starts_unset.into());
            summaries.include(Subject::Contents(id), initial);
            if let Some(extents) = &array.fixed {
                summaries.include(Subject::Rank(id), Range::exactly(extents.len() as f64));
                for (axis, &extent) in (0..).zip(extents) {
                    summaries.include(Subject::Extent(id, axis), Range::ints(extent, extent));
                }
            }
        }
        summaries
    }

    fn index(&self, subject: Subject) -> usize {
        let (array, part) = match subject {
            Subject::Variable(variable) => return variable.index(),
            Subject::Contents(array) => (array, 0),
            Subject::Rank(array) => (array, 1),
            Subject::Extent(array, axis) => (array, 2 + usize::from(axis).min(MAX_RANK - 1)),
        };
        self.variables + array.index() * (MAX_RANK + 2) + part
    }

    /// Zero for a shape that nothing has given.
    pub fn get(&self, subject: Subject) -> Range {
        let summary = &self.summaries[self.index(subject)];
        summary.range.unwrap_or(Range::ZERO)
    }

    pub fn read(&mut self, subject: Subject, reader: BlockId) -> Range {
        let index = self.index(subject);
        let readers = &mut self.summaries[index].readers;
        if !self.settled && readers.last() != Some(&reader) {
            readers.push(reader);
        }
        self.get(subject)
    }

    pub fn include(&mut self, subject: Subject, range: Range) {
        let index = self.index(subject);
        let summary = &mut self.summaries[index];
        let old = summary.range.unwrap_or(range);
        let mut new = old.join(range);
        if self.settled || Some(new) == summary.range {
            return;
        }
        if summary.growths < PATIENCE {
            summary.growths += 1;
        } else {
            new = super::solve::widened(old, new, &[0.0]);
        }
        summary.range = Some(new);
        self.outdated.append(&mut summary.readers);
    }
}
