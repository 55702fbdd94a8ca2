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
        let result = match (operation.action, operands) {
            (Action::Arithmetic(operator), &[a, b]) => self.float_arithmetic(operator, a, b),
            (Action::Function(Function::Sqrt), &[a]) => self.builder.ins().sqrt(a),
            (Action::Function(function), &[a]) if function != Function::Sign => {
                self.exact_function(function, a)
            }
            (Action::FromInt, &[a]) => return self.builder.ins().fcvt_from_sint(F64, a),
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
