//! Statements.

use cranelift_codegen::ir::SourceLoc;
use tenprint_runtime::abi::Kind;

use super::Emitter;
use super::calls::{Call, Given};
use super::memory::Area;
use crate::codegen::debug::Position;
use crate::codegen::plan::Fate;
use crate::ir::{BlockId, Origin, Place, Role, Statement, StatementKind, Type, VariableId};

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

    /// Writes a block's statements and its terminator.
    pub fn block(&mut self, id: BlockId) {
        let block = &self.program.blocks[id];
        let label = self.labels[&id];
        if let Some(next_pass) = self.vector_loop(id) {
            self.labels.insert(id, next_pass);
        }
        let fates = self.part.plan.liveness.fates(block);
        let (mut next, mut compared) = (0, Vec::new());
        while let Some(statement) = block.statements.get(next) {
            if let Some(run) = self.find_run(block, &fates, next) {
                compared = self.run(block, &run);
                next += run.statements.len();
            } else {
                self.begin(statement.origin);
                self.statement(statement, fates[next]);
                next += 1;
            }
        }
        self.begin(block.origin);
        self.compared = compared;
        self.terminator(id, &block.terminator);
        self.labels.insert(id, label);
    }

    fn statement(&mut self, statement: &Statement, fate: Fate) {
        match &statement.kind {
            StatementKind::Assign(place, value) if value.ty == Type::Text => {
                if self.append(place, value).is_none() {
                    let target = self.text_place(place);
                    self.assign_text(target, value);
                }
            }
            StatementKind::Assign(Place::Variable(variable), value) => {
                let value = self.scalar(value);
                self.write(*variable, value, fate);
            }
            StatementKind::Assign(Place::Element(array, offset), value) => {
                let (base, displacement) = self.locate_element(*array, offset);
                let value = self.scalar(value);
                let value = self.narrowed(*array, value);
                self.store(Area::Elements(*array), value, base, displacement);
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
