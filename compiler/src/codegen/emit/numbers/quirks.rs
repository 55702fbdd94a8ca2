//! The results that an original did not get by rounding the exact one.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I32X4, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::precision::Precision;
use super::{Emitter, Operation};
use crate::codegen::routines;

const SIGN_AND_EXPONENT: u64 = 0xFFF << 52;

// Fields of an unrounded Microsoft sum, from its 22nd bit.
const FIELDS_SHIFT: i64 = 22;
const GUARD: u64 = 0x7F;
const MANTISSA: u64 = 0x7F_FFFF << 7;
/// What either field holds if the sum is in doubt.
const DOUBTFUL: u64 = MANTISSA | GUARD >> 1;

impl Emitter<'_, '_> {
    /// The original drops what lies more than 8 bits past the larger operand's end, and ignores an
    /// operand that lies wholly past it. The first matters only just below a tie, and the second
    /// only just below a power of two. The runtime does those sums.
    pub fn microsoft_sum(
        &mut self,
        operation: Operation,
        operands: [Value; 2],
        unrounded: Value,
        rounded: Value,
    ) -> Value {
        if self.vectors {
            self.doubt_microsoft_sums(unrounded);
            return rounded;
        }
        let bits = self.bitcast(I64, unrounded);
        let bits = self.builder.ins().ushr_imm_u(bits, FIELDS_SHIFT);
        let bits = self.builder.ins().ireduce(I32, bits);
        let differences = self.builder.ins().bxor_imm_u(bits, DOUBTFUL as i64);
        let doubtful = self.cold_block();
        for field in [GUARD, MANTISSA] {
            let different = self.builder.ins().band_imm_u(differences, field as i64);
            let same = self.is_false(different);
            self.branch_if(same, doubtful);
        }
        self.unless_corrected(rounded, doubtful, |this| {
            // Within range, the routine cannot fault.
            this.give_up_outside(unrounded, Precision::of(operation.format).range);
            let sum = this.call(&routines::entry(operation.entry()), &operands);
            this.spread(sum.expect("the routine has a result"))
        })
    }

    /// Shifted so that each field has one half of a lane to itself, one comparison tests both.
    fn doubt_microsoft_sums(&mut self, unrounded: Value) {
        const TO_HALVES: u32 = 32 - GUARD.count_ones();
        let bits = self.lane_bits(unrounded);
        let bits = self
            .builder
            .ins()
            .ishl_imm_u(bits, i64::from(TO_HALVES) - FIELDS_SHIFT);
        let fields = self.lane_constant((MANTISSA | GUARD) << TO_HALVES);
        let fields = self.builder.ins().band(bits, fields);
        let doubtful = self.lane_constant(DOUBTFUL << TO_HALVES);
        let [fields, doubtful] = [fields, doubtful].map(|it| self.bitcast(I32X4, it));
        let same = self.builder.ins().icmp(IntCC::Equal, fields, doubtful);
        self.give_up_if(same);
    }

    /// The original's product falls short of the exact one by less than 3 in the last of 30 bits,
    /// which matters only at or just above a tie.
    pub fn honeywell_product(&mut self, a: Value, b: Value, exact: Value) -> Value {
        if self.significant_bits(a).min(self.significant_bits(b)) <= 7 {
            return exact;
        }
        if self.vectors {
            return self.honeywell_parts(a, b);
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
            let product = this.honeywell_parts(a, b);
            this.spread(product)
        })
    }

    /// Multiplies 15 bits at a time. Adding `scale` fixes the exponent, so that a mask can cut each
    /// part to the 30 bits.
    fn honeywell_parts(&mut self, a: Value, b: Value) -> Value {
        let [a_scale, b_scale] = [a, b].map(|it| self.masked(it, SIGN_AND_EXPONENT));
        let [a_high, b_high] = [a, b].map(|it| self.masked(it, !0 << (53 - 15)));
        let four = self.float(4.0);
        let scale = self.builder.ins().fmul(a_scale, four);
        let scale = self.builder.ins().fmul(scale, b_scale);
        let a_low = self.builder.ins().fsub(a, a_high);
        let mut total = scale;
        for (left, right) in [(a_high, b), (a_low, b_high)] {
            let part = self.builder.ins().fmul(left, right);
            total = self.builder.ins().fadd(total, part);
            total = self.masked(total, !0 << (52 - 30));
        }
        self.builder.ins().fsub(total, scale)
    }
}
