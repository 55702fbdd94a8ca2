//! Calls into the runtime.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_module::{FuncId, Linkage};
use tenprint_runtime::abi::{Entry, Kind};
use tenprint_runtime::number::Format;

use super::Emitter;
use super::memory::Area;
use crate::codegen::Architecture;
use crate::codegen::constants::Target;
use crate::codegen::object::Routine;
use crate::codegen::routines::{self, machine_type};
use crate::codegen::storage::{THUNK_WORDS, WORD};
use crate::ir::{Argument, ArrayId, Expr, ExprKind, Place, Type};

/// An [`Argument`], or an operand of a call in an expression.
#[derive(Clone, Copy)]
pub enum Given<'a> {
    Value(&'a Expr),
    Text(&'a Place),
    Array(ArrayId),
}

impl<'a> From<&'a Argument> for Given<'a> {
    fn from(argument: &'a Argument) -> Self {
        match argument {
            Argument::Value(value) => Given::Value(value),
            Argument::Text(place) => Given::Text(place),
            Argument::Array(array) => Given::Array(*array),
        }
    }
}

pub struct Call<'a> {
    pub entry: &'static Entry,
    pub arguments: Vec<Given<'a>>,
    pub format: Format,
}

impl Emitter<'_, '_> {
    pub fn call_function(&mut self, function: FuncId, arguments: &[Value]) -> Option<Value> {
        self.loaded.clear();
        let callee = self.callees.entry(function);
        let callee = *callee.or_insert_with(|| self.object.callee(function, self.builder));
        let call = self.builder.ins().call(callee, arguments);
        self.builder.inst_results(call).first().copied()
    }

    pub fn call(&mut self, routine: &Routine, arguments: &[Value]) -> Option<Value> {
        // Around code that runs once, or that is not optimised, there are no registers to spare.
        // On RISC-V a thunk would save vector registers, which the processor may lack.
        if !self.cold || !self.repeats || self.options.architecture == Architecture::Riscv64 {
            let function = self.object.import(routine);
            return self.call_function(function, arguments);
        }
        for (&argument, word) in arguments.iter().zip(0..) {
            let offset = THUNK_WORDS + word * WORD;
            self.store(Area::Messages, argument, self.state, offset);
        }
        let thunk = self.object.thunk(routine);
        self.call_function(thunk, &[]);
        let ty = routine.result?;
        Some(self.load(Area::Messages, ty, self.state, THUNK_WORDS))
    }

    /// Calls a routine that may raise a fault.
    pub fn call_fallible(&mut self, routine: &Routine, arguments: &[Value]) -> Option<Value> {
        self.store_line();
        let result = self.call(routine, arguments);
        self.check_interruption();
        result
    }

    /// Calls an entry with its machine arguments.
    pub fn call_raw(&mut self, entry: &Entry, arguments: &[Value]) -> Option<Value> {
        let routine = routines::entry(entry);
        if entry.can_fault {
            return self.call_fallible(&routine, arguments);
        }
        if !entry.pure {
            self.store_line();
        }
        self.call(&routine, arguments)
    }

    /// `answer` is the address of the string that receives a string result.
    pub fn call_entry(&mut self, call: Call, answer: Option<Value>) -> Option<Value> {
        let kinds = call.entry.parameters;
        let changes_strings = kinds
            .iter()
            .any(|kind| matches!(kind, Kind::TextPlace | Kind::ArrayMut | Kind::SymbolsMut));
        let mut given = call.arguments.into_iter();
        let mut arguments = Vec::new();
        for kind in kinds {
            arguments.push(match kind {
                Kind::Answer => answer.unwrap_or_else(|| self.scratch_text()),
                Kind::Numbers => self.numbers_table(call.format),
                Kind::Data => {
                    let constants = &mut self.object.constants;
                    let data = &mut self.tables.data;
                    let data = *data.get_or_insert_with(|| constants.data(self.program));
                    self.constant_address(data)
                }
                Kind::Symbols | Kind::SymbolsMut => {
                    let constants = &mut self.object.constants;
                    let make = || constants.symbols(self.program, &self.part.homes);
                    let symbols = *self.tables.symbols.get_or_insert_with(make);
                    self.constant_address(symbols)
                }
                _ => match given.next() {
                    Some(Given::Value(value)) => self.argument(*kind, value, changes_strings),
                    Some(Given::Text(place)) => self.text_place(place),
                    Some(Given::Array(array)) => self.array_address(array),
                    None => unreachable!("the verifier counts the arguments of a call"),
                },
            });
        }
        self.call_raw(call.entry, &arguments)
    }

    /// An entry's result as a value of its type: a `Number` comes back as bare bits.
    pub fn result(&mut self, raw: Option<Value>, ty: Type) -> Value {
        let raw = raw.expect("the verifier checks that the entry has a result");
        self.bitcast(machine_type(ty), raw)
    }

    fn numbers_table(&mut self, format: Format) -> Value {
        let symbol = format.numbers_symbol;
        let symbol = self.object.import_data(symbol, Linkage::Import);
        self.object.address(symbol, self.builder)
    }

    fn argument(&mut self, kind: Kind, value: &Expr, changes_strings: bool) -> Value {
        match (kind, value.ty) {
            (Kind::Number, Type::Real(format)) => {
                let bits = self.scalar(value);
                let numbers = self.numbers_table(format);
                let number = self.scratch(self.layout().number_size.into());
                for (field, value) in [
                    (self.layout().number_bits, bits),
                    (self.layout().number_numbers, numbers),
                ] {
                    self.store(Area::Messages, value, self.state, number + i64::from(field));
                }
                self.state_address(number)
            }
            (Kind::Text, _) if changes_strings && !matches!(value.kind, ExprKind::Text(_)) => {
                let copy = self.scratch_text();
                self.assign_text(copy, value);
                copy
            }
            (Kind::Text, _) => self.slice_address(value),
            _ => self.scalar(value),
        }
    }

    pub fn linked(&mut self, symbol: &'static str) -> Value {
        let target = Target::Weak(symbol);
        let pointer = self.object.constants.pointer_list(&[target]);
        let pointer = self.constant_address(pointer);
        self.load(Area::Constants, I64, pointer, 0)
    }
}
