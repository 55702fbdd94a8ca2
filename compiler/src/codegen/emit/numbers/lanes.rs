//! Integer operations on the bits of a float.
//!
//! On x86-64 a round trip through an integer register takes longer than the arithmetic itself, so
//! there a value is spread over a vector and stays in its register. Elsewhere it stays a scalar.

use cranelift_codegen::ir::types::{F64, F64X2, I32X4, I64, I64X2};
use cranelift_codegen::ir::{InstBuilder, Value};
use tenprint_runtime::number::Arithmetic;

use super::Emitter;
use crate::codegen::Architecture;

impl Emitter<'_, '_> {
    pub fn is_x86(&self) -> bool {
        self.options.architecture == Architecture::X86_64
    }

    pub fn spread(&mut self, scalar: Value) -> Value {
        match self.facts(scalar).spread {
            _ if self.is_vector(scalar) => scalar,
            Some(vector) => vector,
            None if self.is_x86() => self.builder.ins().splat(F64X2, scalar),
            None => scalar,
        }
    }

    pub fn gather(&mut self, spread: Value) -> Value {
        if self.vectors || !self.is_x86() {
            return spread;
        }
        let scalar = self.builder.ins().extractlane(spread, 0);
        self.facts.entry(scalar).or_default().spread = Some(spread);
        scalar
    }

    pub fn lane_bits(&mut self, spread: Value) -> Value {
        self.bitcast(if self.is_x86() { I64X2 } else { I64 }, spread)
    }

    pub fn lane_floats(&mut self, bits: Value) -> Value {
        self.bitcast(if self.is_x86() { F64X2 } else { F64 }, bits)
    }

    pub fn lane_constant(&mut self, bits: u64) -> Value {
        if !self.is_x86() {
            return self.int(bits as i64);
        }
        let scalar = self.float(f64::from_bits(bits));
        let spread = self.spread(scalar);
        self.lane_bits(spread)
    }

    /// A vector of four equal 32-bit words.
    pub fn word_constant(&mut self, word: u32) -> Value {
        let pair = self.lane_constant(u64::from(word) << 32 | u64::from(word));
        self.bitcast(I32X4, pair)
    }

    /// One of the four operations, unrounded and spread.
    pub fn in_lanes(&mut self, operator: Arithmetic, a: Value, b: Value) -> Value {
        let (a, b) = (self.spread(a), self.spread(b));
        self.float_arithmetic(operator, a, b)
    }

    /// A float with only those of its bits that `mask` has.
    pub fn masked(&mut self, value: Value, mask: u64) -> Value {
        if self.is_x86() {
            let mask = self.float(f64::from_bits(mask));
            return self.builder.ins().band(value, mask);
        }
        let bits = self.bitcast(I64, value);
        let bits = self.builder.ins().band_imm_s(bits, mask as i64);
        self.bitcast(F64, bits)
    }
}
