//! Operations on real numbers: which can be done inline, and the calls that do the rest.

mod decimal;
mod double;
mod float;
mod lanes;
mod narrow;
mod precision;
mod quirks;

use cranelift_codegen::ir::types::F64;
use cranelift_codegen::ir::{InstBuilder, Value};
use tenprint_runtime::abi::Entry;
use tenprint_runtime::number::{Arithmetic, Encoding, Format, Function, Rounding};

use super::Emitter;
use super::expressions::int_relation;
use crate::codegen::routines;
use crate::ir::{Expr, Op, Relation, Type};
pub use precision::Range;

/// What is known of a number in a register.
#[derive(Clone, Copy, Default)]
pub struct Facts {
    /// Its bits.
    pub constant: Option<u64>,
    pub non_negative: bool,
    /// It is within `Precision::moderate`.
    moderate: bool,
    /// The same number, as `Emitter::spread` gives it.
    spread: Option<Value>,
}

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
            encoding if encoding.is_float() => narrow::inline(self),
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
    pub fn facts(&self, value: Value) -> Facts {
        self.facts.get(&value).copied().unwrap_or_default()
    }

    pub fn real(&mut self, bits: u64, ty: Type) -> Value {
        let value = match routines::machine_type(ty) {
            F64 => self.float(f64::from_bits(bits)),
            _ => self.int(bits as i64),
        };
        let facts = self.facts.entry(value).or_default();
        facts.constant = Some(bits);
        facts.non_negative = bits as i64 >= 0;
        value
    }

    pub fn operate(&mut self, operation: Operation, operands: &[Value]) -> Value {
        match (operation.inline(), operation.action, operands) {
            (Inline::Always, ..) if self.options.optimise => {
                self.operate_inline(operation, operands)
            }
            (Inline::Speculatively, Action::Compare(relation), &[a, b]) => {
                let pair = self.comparable(operation, a, b);
                self.compare_floats(relation, pair[0], pair[1])
            }
            (Inline::Speculatively, ..) if self.is_speculating() => {
                self.operate_inline(operation, operands)
            }
            (Inline::Speculatively, ..) if self.may_speculate() => {
                self.speculate(|this| vec![this.operate(operation, operands)])[0]
            }
            _ => self.operate_by_shortcut(operation, operands),
        }
    }

    /// Two floats that compare as `a` and `b` do, once any fault of the comparison is raised.
    fn comparable(&mut self, operation: Operation, a: Value, b: Value) -> Vec<Value> {
        if self.may_speculate() {
            return self.speculate(|this| this.comparable(operation, a, b));
        }
        if self.is_speculating() {
            self.check_difference(operation, a, b);
            return vec![a, b];
        }
        let order = self.call_raw(operation.entry(), &[a, b]);
        let order = self.result(order, Type::Int);
        let order = self.builder.ins().fcvt_from_sint(F64, order);
        vec![order, self.float(0.0)]
    }

    fn operate_inline(&mut self, operation: Operation, operands: &[Value]) -> Value {
        match operation.format.encoding() {
            Encoding::Double => self.double(operation, operands),
            _ => self.narrow(operation, operands),
        }
    }

    fn operate_by_shortcut(&mut self, operation: Operation, operands: &[Value]) -> Value {
        let is_decimal = matches!(operation.format.encoding(), Encoding::Decimal { .. });
        if is_decimal && self.repeats && !self.cold {
            let hard = self.new_block();
            if let Some(easy) = self.decimal_shortcut(operation, operands, hard) {
                let join = self.jump_to_join(&[easy]);
                let stored_line = self.stored_line;
                self.builder.seal_block(hard);
                self.builder.switch_to_block(hard);
                let result = self.operate_by_call(operation, operands);
                self.jump_with(join, &[result]);
                self.stored_line = stored_line.filter(|_| stored_line == self.stored_line);
                return self.continue_at_join(join)[0];
            }
        }
        self.operate_by_call(operation, operands)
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
