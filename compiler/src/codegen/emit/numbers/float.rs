//! What is the same for every format whose values are `f64`s, because it needs no rounding.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use tenprint_runtime::number::{Arithmetic, Function, Rounding};

use super::{Action, Emitter, Inline, Operation};
use crate::ir::Relation;

pub fn inline(operation: Operation) -> Inline {
    match operation.action {
        Action::Compare(_) | Action::Whole(_) | Action::Function(Function::Sign) => Inline::Always,
        _ => Inline::Never,
    }
}

impl Emitter<'_, '_> {
    pub fn on_floats(&mut self, action: Action, operands: &[Value]) -> Value {
        self.settle(operands);
        match (action, operands) {
            (Action::Compare(relation), &[a, b]) => self.compare_floats(relation, a, b),
            (Action::Whole(rounding), &[value]) => self.whole(rounding, value),
            (Action::Function(Function::Sign), &[value]) => {
                let zero = self.float(0.0);
                let [above, below] = [Relation::Greater, Relation::Less].map(|relation| {
                    let holds = self.compare_floats(relation, value, zero);
                    self.unsigned(holds)
                });
                let sign = self.builder.ins().isub(above, below);
                self.builder.ins().fcvt_from_sint(F64, sign)
            }
            (Action::Function(function), &[value]) => self.exact_function(function, value),
            (Action::From(_), &[value]) => value,
            _ => unreachable!("`inline` admits nothing else"),
        }
    }

    /// For scalars and vectors.
    pub fn float_arithmetic(&mut self, operator: Arithmetic, a: Value, b: Value) -> Value {
        let ins = self.builder.ins();
        match operator {
            Arithmetic::Add => ins.fadd(a, b),
            Arithmetic::Subtract => ins.fsub(a, b),
            Arithmetic::Multiply => ins.fmul(a, b),
            Arithmetic::Divide => ins.fdiv(a, b),
            Arithmetic::Power => unreachable!("a power is never inline"),
        }
    }

    pub fn exact_function(&mut self, function: Function, value: Value) -> Value {
        // On x86-64 Cranelift would build the mask for the sign anew each time.
        match function {
            Function::Negate if self.is_x86() => {
                let sign = self.float(-0.0);
                self.builder.ins().bxor(value, sign)
            }
            Function::Abs if self.is_x86() => self.masked(value, u64::MAX >> 1),
            Function::Negate => self.builder.ins().fneg(value),
            Function::Abs => self.builder.ins().fabs(value),
            Function::Floor => self.builder.ins().floor(value),
            Function::Truncate => self.builder.ins().trunc(value),
            _ => unreachable!("{function:?} needs rounding"),
        }
    }

    pub fn compare_floats(&mut self, relation: Relation, a: Value, b: Value) -> Value {
        let condition = match relation {
            // There are no NaNs, and x86-64 would need a second jump to tell them apart.
            Relation::Equal if self.is_x86() && !self.vectors => FloatCC::UnorderedOrEqual,
            Relation::NotEqual if self.is_x86() && !self.vectors => FloatCC::OrderedNotEqual,
            Relation::Equal => FloatCC::Equal,
            Relation::NotEqual => FloatCC::NotEqual,
            Relation::Less => FloatCC::LessThan,
            Relation::LessOrEqual => FloatCC::LessThanOrEqual,
            Relation::Greater => FloatCC::GreaterThan,
            Relation::GreaterOrEqual => FloatCC::GreaterThanOrEqual,
        };
        self.builder.ins().fcmp(condition, a, b)
    }

    fn whole(&mut self, rounding: Rounding, value: Value) -> Value {
        let rounded = match rounding {
            Rounding::Truncate => value,
            Rounding::Floor => self.builder.ins().floor(value),
            // The largest double below a half: a half itself would carry 0.49999999999999994 to 1.
            Rounding::HalfAway => {
                let almost_half = self.float(0.5f64.next_down());
                let almost_half = self.builder.ins().fcopysign(almost_half, value);
                self.builder.ins().fadd(value, almost_half)
            }
            Rounding::HalfUp => {
                let floor = self.builder.ins().floor(value);
                let fraction = self.builder.ins().fsub(value, floor);
                let half = self.float(0.5);
                let up = self.compare_floats(Relation::GreaterOrEqual, fraction, half);
                let up = self.unsigned(up);
                let floor = self.builder.ins().fcvt_to_sint_sat(I64, floor);
                return self.builder.ins().iadd(floor, up);
            }
        };
        self.builder.ins().fcvt_to_sint_sat(I64, rounded)
    }
}
