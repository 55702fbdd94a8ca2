//! The historic binary formats, whose values are `f64`s with fewer bits and a smaller range.
//!
//! Each operation is done in `f64`, and rounded by adding to its bits and masking them. Tests for
//! the range, and for the rare results that the original got otherwise, run beside that and not in
//! line with it. A zero may be negative, which the runtime does not mind.

use cranelift_codegen::ir::types::F64;
use cranelift_codegen::ir::{InstBuilder, Value};
use tenprint_runtime::number::{Arithmetic, Encoding, Function};

use super::precision::{Precision, SumRounding};
use super::{Action, Emitter, Facts, Inline, Operation, float};
use crate::ir::Relation;

pub fn inline(operation: Operation) -> Inline {
    use Function::{Abs, Floor, Negate, Sqrt, Truncate};
    match operation.action {
        Action::Arithmetic(Arithmetic::Power) => Inline::Never,
        Action::Arithmetic(_) => Inline::Speculatively,
        Action::Function(Sqrt) if Precision::of(operation.format).has_exact_root => {
            Inline::Speculatively
        }
        Action::Function(Negate | Abs | Floor | Truncate) | Action::FromInt => Inline::Always,
        Action::Compare(_) if operation.format.compare_can_fault => Inline::Speculatively,
        _ => float::inline(operation),
    }
}

impl Emitter<'_, '_> {
    pub fn narrow(&mut self, operation: Operation, operands: &[Value]) -> Value {
        let precision = Precision::of(operation.format);
        if let (Action::Arithmetic(Arithmetic::Add | Arithmetic::Subtract), &[a, b]) =
            (operation.action, operands)
        {
            return self.narrow_sum(operation, a, b);
        }
        self.settle(operands);
        let non_negative = operands.iter().all(|&it| self.facts(it).non_negative);
        let (mut unrounded, exact) = match (operation.action, operands) {
            (Action::Arithmetic(operator), &[a, b]) => {
                let scales = |it: Value| self.significant_bits(it) <= 1;
                let exact = scales(b) || (operator == Arithmetic::Multiply && scales(a));
                if operator == Arithmetic::Divide {
                    self.give_up_unless(b, Relation::NotEqual);
                }
                (self.in_lanes(operator, a, b), exact)
            }
            (Action::Function(Function::Sqrt), &[a]) => {
                self.give_up_unless(a, Relation::GreaterOrEqual);
                let root = self.builder.ins().sqrt(a);
                (self.spread(root), false)
            }
            (Action::FromInt, &[a]) => {
                let converted = self.builder.ins().fcvt_from_sint(F64, a);
                let converted = self.spread(converted);
                let rounded = self.round(converted, precision);
                let result = self.gather(rounded);
                self.facts.entry(result).or_default().moderate = true;
                return result;
            }
            _ => return self.on_floats(operation.action, operands),
        };
        let checked = self.gather(unrounded);
        if let (Action::Arithmetic(Arithmetic::Multiply), Encoding::Honeywell23, &[a, b]) =
            (operation.action, operation.format.encoding(), operands)
        {
            unrounded = self.honeywell_product(a, b, unrounded);
        }
        let rounded = match exact {
            true => unrounded,
            false => self.round(unrounded, precision),
        };
        let result = self.gather(rounded);
        let is_square = matches!(operands, [a, b] if a == b);
        self.facts.entry(result).or_default().non_negative = non_negative || is_square;
        self.defer_range_check(operation, result, checked);
        result
    }

    /// Gives up unless the value stands in this relation to zero.
    fn give_up_unless(&mut self, value: Value, relation: Relation) {
        let constant = self.facts(value).constant.map(f64::from_bits);
        if !constant.is_some_and(|it| it.partial_cmp(&0.0).is_some_and(|it| relation.holds(it))) {
            let zero = self.float(0.0);
            let fails = self.compare_floats(relation.negated(), value, zero);
            self.give_up_if(fails);
        }
    }

    /// At most how many bits the mantissa has.
    pub fn significant_bits(&self, value: Value) -> u32 {
        let bits = self.facts(value).constant.unwrap_or(1);
        53 - (bits | 1 << 52).trailing_zeros()
    }

    fn is_moderate(&self, value: Value, precision: Precision) -> bool {
        let Facts {
            constant, moderate, ..
        } = self.facts(value);
        moderate || constant.is_some_and(|bits| precision.moderate().holds(f64::from_bits(bits)))
    }

    fn defer_range_check(&mut self, operation: Operation, result: Value, unrounded: Value) {
        let precision = Precision::of(operation.format);
        if !(operation.safe && precision.faults_on_underflow) {
            self.defer_range(result, unrounded, precision.range);
        }
    }

    /// Halves go away from zero.
    fn round(&mut self, value: Value, precision: Precision) -> Value {
        let bits = self.lane_bits(value);
        let half = self.lane_constant(precision.last_place() / 2);
        let bits = self.builder.ins().iadd(bits, half);
        self.cut(bits, precision)
    }

    fn cut(&mut self, bits: Value, precision: Precision) -> Value {
        let kept = self.lane_constant(precision.last_place().wrapping_neg());
        let bits = self.builder.ins().band(bits, kept);
        self.lane_floats(bits)
    }

    fn round_sum(&mut self, sum: Value, precision: Precision) -> Value {
        let bits = self.lane_bits(sum);
        let negative = self.builder.ins().ushr_imm_u(bits, 63);
        let raised = match precision.sums {
            SumRounding::HalfAway => return self.round(sum, precision),
            SumRounding::HalfUp => self.lane_constant(precision.last_place() / 2),
            SumRounding::Down => {
                let shift = precision.last_place().trailing_zeros();
                self.builder.ins().ishl_imm_u(negative, i64::from(shift))
            }
        };
        let bits = self.builder.ins().iadd(bits, raised);
        let bits = self.builder.ins().isub(bits, negative);
        self.cut(bits, precision)
    }

    fn narrow_sum(&mut self, operation: Operation, a: Value, b: Value) -> Value {
        let precision = Precision::of(operation.format);
        let adds = matches!(operation.action, Action::Arithmetic(Arithmetic::Add));
        let operator = if adds {
            Arithmetic::Add
        } else {
            Arithmetic::Subtract
        };
        let sum = self.in_lanes(operator, a, b);
        let unrounded = self.gather(sum);

        // A value of moderate size cannot take another out of range. So where an operand is due for
        // a test anyway, a stricter one serves for the sum too.
        let mut in_range = self.is_moderate(a, precision) || self.is_moderate(b, precision);
        let due = match in_range {
            true => None,
            false => self
                .take_range_check(b)
                .or_else(|| self.take_range_check(a)),
        };
        self.settle(&[a, b]);
        if let Some((operand, _)) = due {
            let extreme = self.outside_range(operand, precision.moderate());
            self.rarely(extreme, |this, next| {
                this.give_up_outside(operand, precision.range);
                this.give_up_outside(unrounded, precision.range);
                this.builder.ins().jump(next, &[]);
            });
            in_range = true;
        }

        let mut rounded = self.round_sum(sum, precision);
        let non_negative = adds && self.facts(a).non_negative && self.facts(b).non_negative;
        if operation.format.encoding() == Encoding::Microsoft24 && !non_negative {
            rounded = self.microsoft_sum(operation, [a, b], unrounded, rounded);
        }
        let result = self.gather(rounded);
        self.facts.entry(result).or_default().non_negative = non_negative;
        if !in_range {
            self.defer_range_check(operation, result, unrounded);
        }
        result
    }

    /// For formats that compare by subtracting, and fault if the difference is out of range.
    pub fn check_difference(&mut self, operation: Operation, a: Value, b: Value) {
        let precision = Precision::of(operation.format);
        self.settle(&[a, b]);
        if !self.is_moderate(a, precision) && !self.is_moderate(b, precision) {
            let difference = self.builder.ins().fsub(a, b);
            self.give_up_outside(difference, precision.range);
        }
    }
}
