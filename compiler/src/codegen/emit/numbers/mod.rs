//! Operations on real numbers: which can be done inline, and the calls that do the rest.

mod double;
mod float;

use cranelift_codegen::ir::{InstBuilder, Value};
use tenprint_runtime::abi::Entry;
use tenprint_runtime::number::{Arithmetic, Encoding, Format, Function, Rounding};

use super::Emitter;
use super::expressions::int_relation;
use crate::codegen::routines;
use crate::ir::{Expr, Op, Relation, Type};

/// Whether an operation can do without a call. The order is from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Inline {
    Always,
    /// In the usual case, which takes a test.
    Speculatively,
    Never,
}

#[derive(Clone, Copy)]
pub enum Action {
    Arithmetic(Arithmetic),
    Function(Function),
    Compare(Relation),
    Whole(Rounding),
    FromInt,
    /// From another format.
    From(Format),
}

#[derive(Clone, Copy)]
pub struct Operation {
    pub action: Action,
    pub format: Format,
    /// It is proved not to fault.
    pub safe: bool,
}

impl Operation {
    /// `None` for an `op` that is not about real numbers.
    pub fn of(op: Op, operands: &[Expr], result: Type) -> Option<Operation> {
        let operand = operands.first()?.ty;
        let (action, ty) = match (op, operand) {
            (Op::Arithmetic(it) | Op::SafeArithmetic(it), _) => (Action::Arithmetic(it), result),
            (Op::Function(it) | Op::SafeFunction(it), _) => (Action::Function(it), result),
            (Op::Compare(relation), _) => (Action::Compare(relation), operand),
            (Op::Whole(rounding), _) => (Action::Whole(rounding), operand),
            (Op::Convert, Type::Real(source)) => (Action::From(source), result),
            (Op::Convert, _) => (Action::FromInt, result),
            _ => return None,
        };
        let Type::Real(format) = ty else {
            return None;
        };
        Some(Operation {
            action,
            format,
            safe: matches!(op, Op::SafeArithmetic(_) | Op::SafeFunction(_)),
        })
    }

    pub fn inline(self) -> Inline {
        match self.format.encoding() {
            Encoding::Double => double::inline(self),
            encoding if encoding.is_float() => float::inline(self),
            _ => Inline::Never,
        }
    }

    /// The entry that does the operation, or its last step.
    fn entry(self) -> &'static Entry {
        let format = self.format;
        match self.action {
            Action::Arithmetic(operator) => (format.arithmetic_entry)(operator),
            Action::Function(function) => (format.function_entry)(function),
            Action::Compare(_) => format.compare_entry,
            Action::Whole(rounding) => (format.to_int_entry)(rounding),
            Action::FromInt => format.from_int_entry,
            Action::From(_) => format.from_double_entry,
        }
    }

    pub fn can_fault(self) -> bool {
        match self.action {
            Action::Compare(_) => self.format.compare_can_fault,
            _ => !self.safe && self.entry().can_fault,
        }
    }
}

impl Emitter<'_, '_> {
    pub fn operate(&mut self, operation: Operation, operands: &[Value]) -> Value {
        match operation.inline() {
            Inline::Always if self.options.optimise => self.operate_inline(operation, operands),
            Inline::Speculatively if self.is_speculating() => {
                self.operate_inline(operation, operands)
            }
            Inline::Speculatively if self.may_speculate() => {
                self.speculate(|this| vec![this.operate(operation, operands)])[0]
            }
            _ => self.operate_by_call(operation, operands),
        }
    }

    fn operate_inline(&mut self, operation: Operation, operands: &[Value]) -> Value {
        match operation.format.encoding() {
            Encoding::Double => self.double(operation, operands),
            _ => self.on_floats(operation.action, operands),
        }
    }

    fn operate_by_call(&mut self, operation: Operation, operands: &[Value]) -> Value {
        let ty = Type::Real(operation.format);
        let mut operands = operands.to_vec();
        if let Action::From(source) = operation.action {
            if source == operation.format {
                return operands[0];
            }
            if !source.encoding().is_float() {
                let double = self.call_raw(source.to_double_entry, &operands);
                operands = double.into_iter().collect();
            }
        }
        let routine = routines::entry(operation.entry());
        let raw = match operation.can_fault() {
            true => self.call_fallible(&routine, &operands),
            false => self.call(&routine, &operands),
        };
        match operation.action {
            Action::Compare(relation) => {
                let order = self.result(raw, Type::Int);
                let relation = int_relation(relation);
                self.builder.ins().icmp_imm_s(relation, order, 0)
            }
            Action::Whole(_) => self.result(raw, Type::Int),
            _ => self.result(raw, ty),
        }
    }
}
