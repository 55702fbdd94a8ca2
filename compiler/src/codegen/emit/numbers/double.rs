//! IEEE double. Every fault of the inline operations shows as an infinity or a NaN.

use cranelift_codegen::ir::types::F64;
use cranelift_codegen::ir::{InstBuilder, Value};
use tenprint_runtime::number::{Arithmetic, Function};

use super::{Action, Emitter, Inline, Operation, float};

pub fn inline(operation: Operation) -> Inline {
    use Function::{Abs, Floor, Negate, Sqrt, Truncate};
    match operation.action {
        Action::Arithmetic(Arithmetic::Power) => Inline::Never,
        Action::Arithmetic(_) | Action::Function(Sqrt) if operation.safe => Inline::Always,
        Action::Arithmetic(_) | Action::Function(Sqrt) => Inline::Speculatively,
        Action::Function(Negate | Abs | Floor | Truncate) | Action::FromInt => Inline::Always,
        Action::From(source) if source.encoding().is_float() => Inline::Always,
        _ => float::inline(operation),
    }
}

impl Emitter<'_, '_> {
    pub fn double(&mut self, operation: Operation, operands: &[Value]) -> Value {
        let ins = self.builder.ins();
        let result = match (operation.action, operands) {
            (Action::Arithmetic(Arithmetic::Add), &[a, b]) => ins.fadd(a, b),
            (Action::Arithmetic(Arithmetic::Subtract), &[a, b]) => ins.fsub(a, b),
            (Action::Arithmetic(Arithmetic::Multiply), &[a, b]) => ins.fmul(a, b),
            (Action::Arithmetic(Arithmetic::Divide), &[a, b]) => ins.fdiv(a, b),
            (Action::Function(Function::Negate), &[a]) => ins.fneg(a),
            (Action::Function(Function::Abs), &[a]) => ins.fabs(a),
            (Action::Function(Function::Floor), &[a]) => ins.floor(a),
            (Action::Function(Function::Truncate), &[a]) => ins.trunc(a),
            (Action::Function(Function::Sqrt), &[a]) => ins.sqrt(a),
            (Action::FromInt, &[a]) => return ins.fcvt_from_sint(F64, a),
            (Action::From(_), &[a]) => return a,
            _ => return self.on_floats(operation.action, operands),
        };
        // An infinite divisor leaves no trace in the quotient.
        let passed_on = match operation.action {
            Action::Arithmetic(Arithmetic::Divide) => &operands[..1],
            _ => operands,
        };
        self.defer_check(result, passed_on, operation.can_fault());
        result
    }
}
