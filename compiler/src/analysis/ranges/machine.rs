//! Runs statements on ranges instead of values.

use cranelift_entity::SecondaryMap;
use tenprint_runtime::abi::{Entry, Kind, MAX_RANK};

use super::state::State;
use super::summaries::{Subject, Summaries};
use super::{Facts, Range};
use crate::analysis::{Access, Slots, SymbolAccess, Tracking, symbol_access};
use crate::ir::{
    Argument, ArrayId, BlockId, Expr, Place, Program, Repeat, Statement, StatementKind, Type,
    VariableId,
};

const SHAPED: Range = Range::wholes(1.0, 1.0);
/// No memory holds more elements, or more bytes of text.
pub const ANY_SIZE: Range = Range::wholes(0.0, (1u64 << 47) as f64);

pub struct Machine<'a> {
    pub program: &'a Program,
    pub slots: &'a Slots,
    pub block: BlockId,
    pub state: State,
    /// False once a fault is certain to have stopped the block.
    pub running: bool,
    /// While set, evaluation learns and records nothing.
    pub peeking: bool,
    pub locals: SecondaryMap<VariableId, Range>,
    pub summaries: Summaries,
    /// For each slot, the bounds that it is tested against: where a growing range may come to rest.
    pub thresholds: Vec<Vec<f64>>,
    /// Present during the last pass.
    pub facts: Option<Facts>,
    data: Data,
}

/// What READ can make of the DATA items.
struct Data {
    numbers: Range,
    has_words: bool,
}

impl Data {
    fn of(program: &Program) -> Data {
        let (mut numbers, mut has_words) = (Range::ZERO, false);
        for item in &program.data {
            let text = String::from_utf8_lossy(&item.text);
            match text.trim().parse::<i32>() {
                // Every format reads five digits exactly.
                Ok(value) if value.unsigned_abs() < 100_000 && !text.contains("-0") => {
                    numbers = numbers.join(Range::exactly(value.into()));
                }
                _ if text.starts_with(|first: char| first.is_ascii_alphabetic()) => {
                    has_words = true
                }
                Ok(1..) => numbers = numbers.join(Range::wholes(0.0, 1e10)),
                _ => numbers = Range::ANY,
            }
        }
        Data { numbers, has_words }
    }
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, slots: &'a Slots) -> Machine<'a> {
        Machine {
            program,
            slots,
            block: program.entry,
            state: State::zeroed(slots.count()),
            running: true,
            peeking: false,
            locals: SecondaryMap::with_default(Range::ANY),
            summaries: Summaries::new(program),
            thresholds: vec![vec![-1.0, 0.0, 1.0]; slots.count()],
            facts: None,
            data: Data::of(program),
        }
    }

    pub fn variable(&mut self, variable: VariableId) -> Range {
        match self.slots.tracking(variable) {
            Tracking::Local => self.locals[variable],
            Tracking::Slot(slot) => self.state.get(slot),
            Tracking::Everywhere => self.summary(Subject::Variable(variable)),
        }
    }

    fn assign(&mut self, variable: VariableId, range: Range) {
        match self.slots.tracking(variable) {
            _ if self.program.variables[variable].ty == Type::Text => {}
            Tracking::Local => self.locals[variable] = range,
            Tracking::Slot(slot) => self.state.set(slot, range),
            Tracking::Everywhere => self.summaries.include(Subject::Variable(variable), range),
        }
    }

    pub fn summary(&mut self, subject: Subject) -> Range {
        self.summaries.read(subject, self.block)
    }

    /// Whether the array has a shape, if that is known.
    pub fn is_shaped(&self, array: ArrayId) -> Option<bool> {
        if self.program.arrays[array].fixed.is_some() {
            return Some(true);
        }
        self.state.get(self.slots.of_array(array)?).truth()
    }

    pub fn set_shaped(&mut self, array: ArrayId, shaped: Range) {
        if let Some(slot) = self.slots.of_array(array) {
            self.state.set(slot, shaped);
        }
    }

    /// Notes that the program could tell if the array had its shape from the start, unless
    /// `as_expected`.
    pub fn expect_regular(&mut self, array: ArrayId, as_expected: bool) {
        if !as_expected && let Some(facts) = &mut self.facts {
            facts.irregular.insert(array);
        }
    }

    pub fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Assign(Place::Variable(variable), value) => {
                let range = self.evaluate(value);
                self.assign(*variable, range);
            }
            StatementKind::Assign(Place::Element(array, offset), value) => {
                self.evaluate(offset);
                let range = self.evaluate(value);
                if self.running {
                    self.summaries.include(Subject::Contents(*array), range);
                }
            }
            StatementKind::Evaluate(value) => _ = self.evaluate(value),
            StatementKind::Call {
                result,
                entry,
                arguments,
                ..
            } => {
                self.call(&statement.kind, entry, arguments);
                if let Some(result) = *result {
                    self.assign(result, self.returned(entry, result));
                }
            }
            StatementKind::Dimension {
                array,
                bounds,
                repeat,
            } => {
                if let Some(shaped) = self.is_shaped(*array)
                    && let Some(facts) = &mut self.facts
                {
                    facts.shaped.insert(statement, shaped);
                }
                self.dimension(*array, bounds, *repeat);
            }
            StatementKind::Erase(array) => {
                self.expect_regular(*array, false);
                self.set_shaped(*array, Range::ZERO);
            }
            StatementKind::Clear => {
                let slots = self.slots;
                let mut reset = |variable, _| self.assign(variable, Range::ZERO);
                slots.effects.statement(&statement.kind, &mut reset);
                for array in self.program.arrays.keys() {
                    self.expect_regular(array, self.is_shaped(array) == Some(false));
                    self.set_shaped(array, Range::ZERO);
                }
            }
            StatementKind::ForgetGosubs | StatementKind::Line => {}
        }
    }

    fn call(&mut self, statement: &StatementKind, entry: &Entry, arguments: &[Argument]) {
        for expression in statement.expressions() {
            self.evaluate(expression);
        }
        let kinds = entry.parameters.iter().filter(|kind| !kind.is_implicit());
        for (argument, kind) in arguments.iter().zip(kinds) {
            if let Argument::Array(array) = *argument {
                self.lend(array, matches!(kind, Kind::ArrayMut));
            }
        }
        let access = symbol_access(statement);
        if access == SymbolAccess::None {
            return;
        }
        let (program, slots) = (self.program, self.slots);
        for array in program.arrays.keys() {
            self.lend(array, access == SymbolAccess::Writes);
        }
        slots.effects.statement(statement, &mut |variable, access| {
            if access == Access::Update {
                self.assign(variable, Range::of_type(program.variables[variable].ty));
            }
        });
    }

    /// Gives the runtime an array, to read or to change in any way.
    fn lend(&mut self, array: ArrayId, to_change: bool) {
        self.expect_regular(array, !to_change && self.is_shaped(array) == Some(true));
        if let Some(facts) = &mut self.facts {
            facts.lent.insert(array);
        }
        if to_change {
            self.set_shaped(array, Range::ANY_BOOL);
            let contents = Range::of_type(self.program.arrays[array].element);
            self.summaries.include(Subject::Contents(array), contents);
            let ranks = Range::wholes(1.0, MAX_RANK as f64);
            self.summaries.include(Subject::Rank(array), ranks);
            for axis in 0..MAX_RANK as u8 {
                self.summaries
                    .include(Subject::Extent(array, axis), ANY_SIZE);
            }
        }
    }

    /// The only entries that take the DATA items and return a number are those that read one.
    fn returned(&self, entry: &Entry, result: VariableId) -> Range {
        let takes = |wanted: fn(&Kind) -> bool| entry.parameters.iter().any(wanted);
        let words_are_names = takes(|kind| matches!(kind, Kind::Symbols | Kind::SymbolsMut));
        match self.program.variables[result].ty {
            Type::Real(_) if self.data.has_words && words_are_names => Range::ANY,
            Type::Real(_) if takes(|kind| matches!(kind, Kind::Data)) => self.data.numbers,
            ty => Range::of_type(ty),
        }
    }

    fn dimension(&mut self, array: ArrayId, bounds: &[Expr], repeat: Repeat) {
        let bounds: Vec<_> = bounds.iter().map(|bound| self.evaluate(bound)).collect();
        let shaped = self.is_shaped(array);
        // Whether the bounds agree is for the extents to tell.
        let is_idle_again = matches!(repeat, Repeat::Ignore | Repeat::Preserve);
        self.expect_regular(array, is_idle_again || shaped == Some(false));
        let replaces = matches!(repeat, Repeat::Replace | Repeat::Preserve);
        self.running &= repeat != Repeat::Fault || shaped != Some(true);
        if self.running && (replaces || shaped != Some(true)) {
            let rank = Range::exactly(bounds.len() as f64);
            self.summaries.include(Subject::Rank(array), rank);
            let added = 1.0 - f64::from(self.program.arrays[array].lowest_subscript);
            for (axis, bound) in (0..).zip(bounds) {
                let size = |bound: f64| (bound + added).clamp(ANY_SIZE.low, ANY_SIZE.high);
                let extent = Range::wholes(size(bound.low), size(bound.high));
                self.summaries.include(Subject::Extent(array, axis), extent);
            }
        }
        self.set_shaped(array, SHAPED);
    }
}
