//! Statements.

use cranelift_codegen::ir::{SourceLoc, Value};
use tenprint_runtime::abi::Kind;

use super::Emitter;
use super::calls::{Call, Given};
use super::numbers::Inline;
use super::speculation::prospects;
use crate::codegen::debug::Position;
use crate::codegen::plan::Fate;
use crate::ir::{Block, Origin, Place, Role, Statement, StatementKind, Type, VariableId};

/// The old values of a run's variables stay in registers until its end, so it must not be long.
const LONGEST_RUN: usize = 8;

impl Emitter<'_, '_> {
    /// Starts a statement or a terminator.
    pub fn begin(&mut self, origin: Origin) {
        self.line = origin.line;
        self.scratch_bytes = 0;
        self.scratch_texts = 0;
        self.locate(origin, false);
    }

    fn locate(&mut self, origin: Origin, starts_line: bool) {
        if self.options.debug.is_some() {
            let positions = &mut self.object.positions;
            self.builder
                .set_srcloc(SourceLoc::new(positions.len() as u32));
            positions.push(Position {
                origin,
                starts_line,
            });
        }
    }

    /// Gives a debugger one instruction to stop at, even in a line that does nothing.
    fn start_line(&mut self, origin: Origin) {
        if self.options.debug.is_some() {
            self.locate(origin, true);
            self.stored_line = None;
            self.store_line();
        }
    }

    pub fn statements(&mut self, block: &Block) {
        let fates = self.part.plan.liveness.fates(block);
        let mut next = 0;
        while let Some(statement) = block.statements.get(next) {
            let end = next + self.run_length(&block.statements[next..]);
            if end > next {
                self.run(&block.statements[next..end], &fates[next..end], end);
                next = end;
            } else {
                self.begin(statement.origin);
                self.statement(statement, fates[next]);
                next += 1;
            }
        }
    }

    /// How many of the statements should share one speculation. They assign numeric variables,
    /// though the last may assign an element.
    fn run_length(&self, statements: &[Statement]) -> usize {
        let (mut length, mut counted) = (0, 0);
        for (statement, count) in statements.iter().zip(1..) {
            let last = match &statement.kind {
                StatementKind::Line if length > 0 => continue,
                StatementKind::Assign(place, value) if value.ty != Type::Text => {
                    matches!(place, Place::Element(..))
                }
                _ => break,
            };
            match prospects(statement.kind.expressions()) {
                Inline::Speculatively if self.may_speculate() => length = count,
                Inline::Always if length > 0 && last => length = count,
                Inline::Always if length > 0 => {}
                _ => break,
            }
            counted += 1;
            if last || counted == LONGEST_RUN {
                break;
            }
        }
        length
    }

    /// `end` is the index in the block of the statement after the run.
    fn run(&mut self, run: &[Statement], fates: &[Fate], end: usize) {
        let mut outputs: Vec<(VariableId, Fate)> = Vec::new();
        let mut stored_into = None;
        for (statement, &fate) in run.iter().zip(fates) {
            match statement.kind {
                StatementKind::Assign(Place::Variable(variable), _) => {
                    outputs.retain(|&(earlier, _)| earlier != variable);
                    outputs.extend((fate >= Fate::LastReadBy(end)).then_some((variable, fate)));
                }
                StatementKind::Assign(Place::Element(array, _), _) => stored_into = Some(array),
                _ => {}
            }
        }
        let values = self.speculate(|this| {
            let mut element = Vec::new();
            for (statement, &fate) in run.iter().zip(fates) {
                this.begin(statement.origin);
                match &statement.kind {
                    StatementKind::Assign(Place::Variable(variable), value) => {
                        let value = this.scalar(value);
                        // A later statement of the run may be interrupted.
                        if !this.is_speculating() && this.on_fault.is_some() {
                            this.write(*variable, value, fate);
                        }
                        this.pending.insert(*variable, value);
                    }
                    StatementKind::Assign(Place::Element(_, offset), value) => {
                        element = vec![this.scalar(offset), this.scalar(value)];
                    }
                    _ => {}
                }
            }
            let variables = outputs.iter().map(|(variable, _)| this.pending[variable]);
            variables.chain(element).collect::<Vec<Value>>()
        });
        for (&(variable, fate), &value) in outputs.iter().zip(&values) {
            self.write(variable, value, fate);
        }
        if let (Some(array), &[.., offset, value]) = (stored_into, &values[..]) {
            self.store_element(array, offset, value);
        }
    }

    fn statement(&mut self, statement: &Statement, fate: Fate) {
        match &statement.kind {
            StatementKind::Assign(place, value) if value.ty == Type::Text => {
                let target = self.text_place(place);
                self.assign_text(target, value);
            }
            StatementKind::Assign(Place::Variable(variable), value) => {
                let value = self.scalar(value);
                self.write(*variable, value, fate);
            }
            StatementKind::Assign(Place::Element(array, offset), value) => {
                let (offset, value) = (self.scalar(offset), self.scalar(value));
                self.store_element(*array, offset, value);
            }
            StatementKind::Evaluate(value) if value.ty == Type::Text => _ = self.view(value),
            StatementKind::Evaluate(value) => _ = self.scalar(value),
            StatementKind::Call {
                result,
                entry,
                arguments,
                format,
            } => {
                let call = Call {
                    entry,
                    arguments: arguments.iter().map(Given::from).collect(),
                    format,
                };
                match *result {
                    Some(variable) => self.call_into(variable, call, fate),
                    None => _ = self.call_entry(call, None),
                }
            }
            StatementKind::Dimension {
                array,
                bounds,
                repeat,
            } => self.dimension(*array, bounds, *repeat),
            StatementKind::Erase(array) => self.erase(*array),
            StatementKind::Clear => self.clear(),
            StatementKind::ForgetGosubs => self.forget_gosubs(),
            StatementKind::Line => self.start_line(statement.origin),
        }
    }

    fn call_into(&mut self, variable: VariableId, call: Call, fate: Fate) {
        let ty = self.program.variables[variable].ty;
        if ty != Type::Text {
            let raw = self.call_entry(call, None);
            let value = self.result(raw, ty);
            return self.write(variable, value, fate);
        }
        let target = self.text_place(&Place::Variable(variable));
        let interruptible = call.entry.can_fault && self.on_fault.is_some();
        let mut kinds = call.entry.parameters.iter();
        // An answer starts empty, which nothing may get to see of the variable.
        if interruptible || kinds.any(|kind| matches!(kind, Kind::Symbols | Kind::SymbolsMut)) {
            let answer = self.scratch_text();
            self.call_entry(call, Some(answer));
            let answer = self.view_of(answer);
            self.copy_text(target, answer);
        } else {
            self.call_entry(call, Some(target));
        }
    }

    pub fn clear(&mut self) {
        let variables = &self.program.variables;
        self.pending
            .retain(|&variable, _| variables[variable].role == Role::Temporary);
        if let Some(clear) = self.part.clear {
            self.call_function(clear, &[]);
        }
    }
}
