//! The precision and range of each historic binary format, and the test for a range.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I32X4, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use tenprint_runtime::number::{Encoding, Format};

use super::Emitter;

/// Zero, and the sizes from `2^lowest` up to but without `2^beyond`.
#[derive(Clone, Copy)]
pub struct Range {
    lowest: i32,
    beyond: i32,
}

impl Range {
    pub fn holds(self, value: f64) -> bool {
        value == 0.0 || (2f64.powi(self.lowest)..2f64.powi(self.beyond)).contains(&value.abs())
    }
}

#[derive(Clone, Copy)]
pub enum SumRounding {
    HalfAway,
    HalfUp,
    Down,
}

#[derive(Clone, Copy)]
pub struct Precision {
    bits: i32,
    pub range: Range,
    pub sums: SumRounding,
    pub faults_on_underflow: bool,
    /// The square root is correctly rounded, and follows no recipe.
    pub has_exact_root: bool,
}

impl Precision {
    pub fn of(format: Format) -> Precision {
        use SumRounding::{Down, HalfAway, HalfUp};
        let encoding = format.encoding();
        let (bits, lowest, beyond, sums) = match encoding {
            Encoding::Microsoft24 => (24, -128, 127, HalfAway),
            Encoding::Honeywell23 => (23, -129, 127, HalfUp),
            Encoding::Nicolet30 => (29, -513, 511, HalfAway),
            Encoding::Xds38 => (38, -257, 255, Down),
            _ => unreachable!("{format:?} is not a narrowed double"),
        };
        Precision {
            bits,
            range: Range { lowest, beyond },
            sums,
            faults_on_underflow: matches!(encoding, Encoding::Honeywell23 | Encoding::Nicolet30),
            has_exact_root: matches!(encoding, Encoding::Nicolet30 | Encoding::Xds38),
        }
    }

    /// The unit in the last place, in the bits of an `f64`.
    pub fn last_place(self) -> u64 {
        1 << (53 - self.bits)
    }

    /// The values that can be added to any other without overflow or underflow.
    pub fn moderate(self) -> Range {
        let margin = match self.sums {
            // Rounding down notices whatever an `f64` does.
            SumRounding::Down => 53 + 3,
            _ => self.bits + 3,
        };
        Range {
            lowest: self.range.lowest + margin,
            beyond: self.range.beyond - margin,
        }
    }
}

impl Emitter<'_, '_> {
    /// Whether the unrounded result of one operation on numbers within range may round to a value
    /// outside `range`. It is also true just inside the ends.
    ///
    /// Such a result's exponent is near enough to tell by its low bits. Without the high ones zero
    /// looks like 2, so one comparison does. Only the widest range needs them all.
    pub fn outside_range(&mut self, value: Value, range: Range) -> Value {
        const MARGIN: u32 = 8;
        let width = (range.beyond - range.lowest) as u32;
        let exponent_bits = width.next_power_of_two().ilog2() + 1;
        let shift = 52 + exponent_bits - 32;
        let word = |power: i32| (((1023 + power) as u64) << 52 >> shift) as u32;
        let first = word(range.lowest).wrapping_add(MARGIN);
        let span = word(range.beyond).wrapping_sub(MARGIN).wrapping_sub(first);
        let has_zero = exponent_bits < 11;
        if self.is_vector(value) {
            return self.outside_in_lanes(value, shift, [first, span], has_zero);
        }

        let bits = self.bitcast(I64, value);
        let bits = self.builder.ins().ushr_imm_u(bits, i64::from(shift));
        let size = self.builder.ins().ireduce(I32, bits);
        let back = i64::from(first.wrapping_neg() as i32);
        let above_first = self.builder.ins().iadd_imm_s(size, back);
        let beyond = self.builder.ins();
        let beyond = beyond.icmp_imm_u(IntCC::UnsignedGreaterThan, above_first, i64::from(span));
        if has_zero {
            return beyond;
        }
        let not_zero = self.builder.ins().icmp_imm_u(IntCC::NotEqual, size, 0);
        self.builder.ins().band(beyond, not_zero)
    }

    /// What the shift leaves in the upper half of a lane is so small that it passes for zero.
    fn outside_in_lanes(
        &mut self,
        values: Value,
        shift: u32,
        [first, span]: [u32; 2],
        has_zero: bool,
    ) -> Value {
        // Vectors compare as signed.
        const FLIP: u32 = 1 << 31;
        let bits = self.lane_bits(values);
        let bits = self.builder.ins().ushr_imm_u(bits, i64::from(shift));
        let sizes = self.bitcast(I32X4, bits);
        let back = self.word_constant(FLIP.wrapping_sub(first));
        let above_first = self.builder.ins().iadd(sizes, back);
        let span = self.word_constant(span ^ FLIP);
        let beyond = self
            .builder
            .ins()
            .icmp(IntCC::SignedGreaterThan, above_first, span);
        if has_zero {
            return beyond;
        }
        let one = self.word_constant(1);
        let not_zero = self
            .builder
            .ins()
            .icmp(IntCC::UnsignedGreaterThan, sizes, one);
        self.builder.ins().band(beyond, not_zero)
    }

    pub fn give_up_outside(&mut self, value: Value, range: Range) {
        let outside = self.outside_range(value, range);
        self.give_up_if(outside);
    }
}
