//! The historic binary formats, whose values are `f64`s with fewer bits and a smaller range.
//!
//! Each operation is done in `f64`, and rounded by adding to its bits and masking them. Tests for
//! the range, and for the rare results that the original got otherwise, run beside that and not in
//! line with it. A zero may be negative, which the runtime does not mind.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use tenprint_runtime::number::{Arithmetic, Encoding, Function};

use super::precision::{Precision, SumRounding};
use super::{Action, Emitter, Facts, Inline, Operation, float};
use crate::codegen::routines;
use crate::ir::Relation;

const SIGN_AND_EXPONENT: u64 = 0xFFF << 52;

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
            let holds = self.compare_floats(relation, value, zero);
            let fails = self.builder.ins().icmp_imm_u(IntCC::Equal, holds, 0);
            self.give_up_if(fails);
        }
    }

    /// At most how many bits the mantissa has.
    fn significant_bits(&self, value: Value) -> u32 {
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

    /// The original drops what lies more than 8 bits past the larger operand's end, and ignores an
    /// operand that lies wholly past it. The first matters only just below a tie, and the second
    /// only just below a power of two. The runtime does those sums.
    fn microsoft_sum(
        &mut self,
        operation: Operation,
        operands: [Value; 2],
        unrounded: Value,
        rounded: Value,
    ) -> Value {
        const GUARD: i64 = 0x7F;
        const MANTISSA: i64 = 0x7F_FFFF << 7;
        let bits = self.bitcast(I64, unrounded);
        let bits = self.builder.ins().ushr_imm_u(bits, 22);
        let bits = self.builder.ins().ireduce(I32, bits);
        let differences = self.builder.ins().bxor_imm_u(bits, MANTISSA | GUARD >> 1);
        let doubtful = self.cold_block();
        for field in [GUARD, MANTISSA] {
            let different = self.builder.ins().band_imm_u(differences, field);
            let same = self.builder.ins().icmp_imm_u(IntCC::Equal, different, 0);
            self.branch_if(same, doubtful);
        }
        self.unless_corrected(rounded, doubtful, |this| {
            // Within range, the routine cannot fault.
            this.give_up_outside(unrounded, Precision::of(operation.format).range);
            let sum = this.call(&routines::entry(operation.entry()), &operands);
            this.spread(sum.expect("the routine has a result"))
        })
    }

    /// The original's product falls short of the exact one by less than 3 in the last of 30 bits,
    /// which matters only at or just above a tie.
    fn honeywell_product(&mut self, a: Value, b: Value, exact: Value) -> Value {
        if self.significant_bits(a).min(self.significant_bits(b)) <= 7 {
            return exact;
        }
        let scalar = self.gather(exact);
        let bits = self.bitcast(I64, scalar);
        let bits = self.builder.ins().ireduce(I32, bits);
        let dropped = self.builder.ins().ishl_imm_u(bits, 2);
        let past_tie = self.builder.ins().iadd_imm_s(dropped, i64::from(i32::MIN));
        let near = self.builder.ins();
        let near = near.icmp_imm_u(IntCC::UnsignedLessThan, past_tie, 3 << 26);
        let doubtful = self.cold_block();
        self.branch_if(near, doubtful);
        self.unless_corrected(exact, doubtful, |this| {
            // Adding `scale` fixes the exponent, so that a mask can cut each part to the 30 bits.
            let [a_scale, b_scale] = [a, b].map(|it| this.masked(it, SIGN_AND_EXPONENT));
            let [a_high, b_high] = [a, b].map(|it| this.masked(it, !0 << (53 - 15)));
            let four = this.float(4.0);
            let scale = this.builder.ins().fmul(a_scale, b_scale);
            let scale = this.builder.ins().fmul(scale, four);
            let a_low = this.builder.ins().fsub(a, a_high);
            let mut total = scale;
            for (left, right) in [(a_high, b), (a_low, b_high)] {
                let part = this.builder.ins().fmul(left, right);
                total = this.builder.ins().fadd(total, part);
                total = this.masked(total, !0 << (52 - 30));
            }
            let product = this.builder.ins().fsub(total, scale);
            this.spread(product)
        })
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
