//! Arithmetic on words and pairs of them, done at once where the operands are known.

use super::Translator;
use crate::codegen::micro::code::{
    FIRST_VIRTUAL, Instruction, Operands, Operator, Register, Source,
};

/// All but a register are computed afresh at each use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Word {
    Register(Register),
    Constant(i32),
    /// A place in one of the blocks that a real register always points at.
    Within(Register, i32),
}

/// The low word, then the high.
pub type Pair = [Word; 2];

pub const ZERO: Word = Word::Constant(0);

pub fn constant(value: i64) -> Pair {
    [value, value >> 32].map(|it| Word::Constant(it as i32))
}

pub fn known(pair: Pair) -> Option<i64> {
    let [Word::Constant(low), Word::Constant(high)] = pair else {
        return None;
    };
    Some(i64::from(high) << 32 | i64::from(low as u32))
}

fn fold(operator: Operator, a: i32, b: i32) -> i32 {
    match operator {
        Operator::Add => a.wrapping_add(b),
        Operator::Subtract => a.wrapping_sub(b),
        Operator::And => a & b,
        Operator::Or => a | b,
        Operator::Xor => a ^ b,
        Operator::ShiftLeft => a << b,
        Operator::ShiftRight => (a as u32 >> b) as i32,
        Operator::ShiftRightSigned => a >> b,
        Operator::Multiply => a.wrapping_mul(b),
        Operator::MultiplyHigh => ((u64::from(a as u32) * u64::from(b as u32)) >> 32) as i32,
    }
}

impl Translator<'_> {
    pub fn compute(&mut self, instruction: impl FnOnce(Register) -> Instruction) -> Register {
        let result = self.new_register();
        self.push(instruction(result));
        result
    }

    pub fn in_register(&mut self, word: Word) -> Register {
        match word {
            Word::Register(register) | Word::Within(register, 0) => register,
            Word::Constant(value) => {
                self.compute(|to| Instruction::Move(to, Source::Constant(value)))
            }
            Word::Within(base, offset) => self.compute(|to| {
                Instruction::Binary(to, Operator::Add, (base, Source::Constant(offset)))
            }),
        }
    }

    pub fn in_virtual(&mut self, word: Word) -> Register {
        match self.in_register(word) {
            real @ ..FIRST_VIRTUAL => {
                self.compute(|to| Instruction::Move(to, Source::Register(real)))
            }
            register => register,
        }
    }

    pub fn operands(&mut self, left: Word, right: Word) -> Operands {
        let right = match right {
            Word::Constant(value) => Source::Constant(value),
            _ => Source::Register(self.in_register(right)),
        };
        (self.in_register(left), right)
    }

    pub fn binary(&mut self, operator: Operator, left: Word, right: Word) -> Word {
        use Operator::*;
        use Word::Constant;
        match (operator, left, right) {
            (_, Constant(a), Constant(b)) => Constant(fold(operator, a, b)),
            (Add | And | Or | Xor | Multiply | MultiplyHigh, Constant(_), _) => {
                self.binary(operator, right, left)
            }
            (And | Multiply | MultiplyHigh, _, ZERO) => ZERO,
            (_, _, ZERO) | (And, _, Constant(-1)) => left,
            (Subtract, _, Constant(b)) => self.binary(Add, left, Constant(b.wrapping_neg())),
            (Add, Word::Within(base, offset), Constant(b)) => {
                Word::Within(base, offset.wrapping_add(b))
            }
            _ => {
                let operands = self.operands(left, right);
                Word::Register(self.compute(|to| Instruction::Binary(to, operator, operands)))
            }
        }
    }

    pub fn with_constant(&mut self, operator: Operator, left: Word, right: u32) -> Word {
        self.binary(operator, left, Word::Constant(right as i32))
    }

    pub fn bitwise(&mut self, operator: Operator, a: Pair, b: Pair) -> Pair {
        [0, 1].map(|half| self.binary(operator, a[half], b[half]))
    }

    /// `Add` or `Subtract`.
    pub fn sum(&mut self, operator: Operator, a: Pair, b: Pair) -> Pair {
        let adds = operator == Operator::Add;
        match (known(a), known(b)) {
            (Some(a), Some(b)) if adds => constant(a.wrapping_add(b)),
            (Some(_), None) if adds => self.sum(operator, b, a),
            (_, Some(b)) if !adds => self.sum(Operator::Add, a, constant(b.wrapping_neg())),
            _ if b[0] == ZERO => [a[0], self.binary(operator, a[1], b[1])],
            _ => {
                // The upper word comes first, so that the lower can overwrite its operand.
                let operands = [0, 1].map(|half| self.operands(a[half], b[half]));
                let high = self.compute(|to| Instruction::Upper(to, operator, operands));
                [self.binary(operator, a[0], b[0]), Word::Register(high)]
            }
        }
    }

    pub fn product(&mut self, a: Pair, b: Pair) -> Pair {
        match (known(a), known(b)) {
            (Some(_), None) => return self.product(b, a),
            (_, Some(b)) if b.count_ones() == 1 => {
                return self.shift(Operator::ShiftLeft, a, b.trailing_zeros());
            }
            _ => {}
        }
        let mut high = self.binary(Operator::MultiplyHigh, a[0], b[0]);
        for half in [0, 1] {
            let cross = self.binary(Operator::Multiply, a[half], b[1 - half]);
            high = self.binary(Operator::Add, high, cross);
        }
        [self.binary(Operator::Multiply, a[0], b[0]), high]
    }

    pub fn shift(&mut self, operator: Operator, [low, high]: Pair, places: u32) -> Pair {
        use Operator::{Or, ShiftLeft, ShiftRight};
        match (operator, places) {
            (_, 0) => [low, high],
            (ShiftLeft, 32..) => [ZERO, self.with_constant(operator, low, places - 32)],
            (ShiftRight, 32..) => [self.with_constant(operator, high, places - 32), ZERO],
            (_, 32..) => [places - 32, 31].map(|it| self.with_constant(operator, high, it)),
            (ShiftLeft, _) => {
                let crossing = self.with_constant(ShiftRight, low, 32 - places);
                let staying = self.with_constant(operator, high, places);
                let high = self.binary(Or, staying, crossing);
                [self.with_constant(operator, low, places), high]
            }
            _ => {
                let crossing = self.with_constant(ShiftLeft, high, 32 - places);
                let staying = self.with_constant(ShiftRight, low, places);
                [
                    self.binary(Or, staying, crossing),
                    self.with_constant(operator, high, places),
                ]
            }
        }
    }

    /// Keeps the low `bits`, and fills up with zeros.
    pub fn truncate(&mut self, pair: Pair, bits: u32) -> Pair {
        self.bitwise(
            Operator::And,
            pair,
            constant((u64::MAX >> (64 - bits)) as i64),
        )
    }

    /// Keeps the low `bits`, and fills up with their sign.
    pub fn extend_sign(&mut self, pair: Pair, bits: u32) -> Pair {
        let Some(spare) = 32u32.checked_sub(bits) else {
            return pair;
        };
        let raised = self.with_constant(Operator::ShiftLeft, pair[0], spare);
        [spare, 31].map(|it| self.with_constant(Operator::ShiftRightSigned, raised, it))
    }

    /// The bits of `a` where `mask` has ones, and elsewhere those of `b`.
    pub fn blend(&mut self, mask: Pair, a: Pair, b: Pair) -> Pair {
        let differing = self.bitwise(Operator::Xor, a, b);
        let changes = self.bitwise(Operator::And, differing, mask);
        self.bitwise(Operator::Xor, b, changes)
    }
}
