//! Shortcuts for decimal numbers, which are a coefficient above a power of ten in one word.
//!
//! Where exponents match and nothing needs rounding, an operation is plain integer arithmetic.
//! The other cases are common too, so they are an ordinary call beside the shortcut.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I16, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use tenprint_runtime::number::decimal::{EXPONENT_BITS, SAFE_EXPONENTS};
use tenprint_runtime::number::{Arithmetic, Function};

use super::{Action, Emitter, Operation};
use crate::codegen::emit::expressions::int_relation;

const SHIFT: i64 = EXPONENT_BITS as i64;
const EXPONENT_MASK: i64 = (1 << SHIFT) - 1;

impl Emitter<'_, '_> {
    /// Does the operation if that is easy, and otherwise goes to `hard`. Writes nothing, and gives
    /// `None`, if there is no shortcut.
    pub fn decimal_shortcut(
        &mut self,
        operation: Operation,
        operands: &[Value],
        hard: Block,
    ) -> Option<Value> {
        let largest = operation.format.exact_integers;
        Some(match (operation.action, operands) {
            (Action::Arithmetic(Arithmetic::Add), &[a, b]) => {
                let addend = self.aligned_addend(a, b, hard);
                let sum = self.builder.ins().iadd(a, addend);
                self.leave_if_too_long(sum, largest, hard)
            }
            (Action::Arithmetic(Arithmetic::Subtract), &[a, b]) => {
                let subtrahend = self.aligned_addend(a, b, hard);
                let difference = self.builder.ins().isub(a, subtrahend);
                self.leave_if_too_long(difference, largest, hard)
            }
            (Action::Arithmetic(Arithmetic::Multiply), &[a, b]) => {
                let (left, right) = (self.coefficient(a), self.coefficient(b));
                let product = self.builder.ins().imul(left, right);
                let high = self.builder.ins().smulhi(left, right);
                let sign = self.builder.ins().sshr_imm_u(product, 63);
                let wrapped = self.builder.ins().icmp(IntCC::NotEqual, high, sign);
                self.branch_if(wrapped, hard);
                self.leave_unless_within(product, -largest, largest, hard);
                let (left, right) = (self.exponent(a), self.exponent(b));
                // Negative zero's exponent doubles to one that is still unsafe.
                let exponent = self.builder.ins().iadd(left, right);
                self.packed(product, exponent, hard)
            }
            (Action::Arithmetic(Arithmetic::Divide), &[a, b]) => {
                let places = power_of_ten(self.facts(b).constant?)?;
                let (coefficient, exponent) = (self.coefficient(a), self.exponent(a));
                let exponent = self.builder.ins().iadd_imm_s(exponent, -places);
                self.packed(coefficient, exponent, hard)
            }
            (Action::Compare(relation), &[a, b]) => {
                let is_zero = |it: Value| self.facts(it).constant == Some(0);
                let (a, b) = if (is_zero(a) || is_zero(b)) && !operation.format.has_negative_zero {
                    (self.coefficient(a), self.coefficient(b))
                } else {
                    self.leave_unless_aligned(a, b, hard);
                    (a, b)
                };
                self.builder.ins().icmp(int_relation(relation), a, b)
            }
            (Action::FromInt, &[whole]) => {
                self.leave_unless_within(whole, -largest, largest, hard);
                self.builder.ins().ishl_imm_u(whole, SHIFT)
            }
            (Action::Whole(_), &[a]) => {
                self.leave_unless_whole(a, hard);
                self.coefficient(a)
            }
            (Action::Function(Function::Floor | Function::Truncate), &[a]) => {
                self.leave_unless_whole(a, hard);
                a
            }
            _ => return None,
        })
    }

    fn coefficient(&mut self, number: Value) -> Value {
        self.builder.ins().sshr_imm_u(number, SHIFT)
    }

    fn exponent(&mut self, number: Value) -> Value {
        let exponent = self.builder.ins().ireduce(I16, number);
        self.builder.ins().sextend(I64, exponent)
    }

    fn packed(&mut self, coefficient: Value, exponent: Value, hard: Block) -> Value {
        self.leave_unless_safe(exponent, hard);
        let high = self.builder.ins().ishl_imm_u(coefficient, SHIFT);
        let low = self.builder.ins().band_imm_u(exponent, EXPONENT_MASK);
        self.builder.ins().bor(high, low)
    }

    /// `b`'s coefficient in its place, if adding that to `a` adds the numbers.
    fn aligned_addend(&mut self, a: Value, b: Value, hard: Block) -> Value {
        self.leave_unless_aligned(a, b, hard);
        let exponent = self.exponent(b);
        self.leave_unless_safe(exponent, hard);
        self.builder.ins().band_imm_s(b, !EXPONENT_MASK)
    }

    fn leave_if_too_long(&mut self, number: Value, largest: i64, hard: Block) -> Value {
        let coefficient = self.coefficient(number);
        self.leave_unless_within(coefficient, -largest, largest, hard);
        number
    }

    fn leave_unless_aligned(&mut self, a: Value, b: Value, hard: Block) {
        let [a, b] = [a, b].map(|it| self.builder.ins().ireduce(I16, it));
        let differ = self.builder.ins().icmp(IntCC::NotEqual, a, b);
        self.branch_if(differ, hard);
    }

    fn leave_unless_whole(&mut self, number: Value, hard: Block) {
        let exponent = self.builder.ins().band_imm_u(number, EXPONENT_MASK);
        self.branch_if(exponent, hard);
    }

    fn leave_unless_safe(&mut self, exponent: Value, hard: Block) {
        let (low, high) = SAFE_EXPONENTS.into_inner();
        self.leave_unless_within(exponent, low.into(), high.into(), hard);
    }

    fn leave_unless_within(&mut self, value: Value, low: i64, high: i64, hard: Block) {
        let outside = self.outside(value, low, high);
        self.branch_if(outside, hard);
    }
}

/// The `n` of a number that is `10^n`.
fn power_of_ten(bits: u64) -> Option<i64> {
    let (coefficient, exponent) = (bits as i64 >> SHIFT, i64::from(bits as i16));
    let zeros = coefficient.checked_ilog10()?;
    (10i64.pow(zeros) == coefficient).then_some(exponent + i64::from(zeros))
}
