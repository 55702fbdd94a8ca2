//! Comparisons, in the few forms that both processors have.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{Opcode, Value};

use super::Translator;
use super::words::{Pair, Word, ZERO, constant, known};
use crate::codegen::micro::code::{Condition, Instruction, Operator, Test};

// What the runtime's `fcmp` answers.
const LESS: u32 = 1;
const EQUAL: u32 = 2;
const GREATER: u32 = 4;
const UNORDERED: u32 = 8;

#[derive(Clone, Copy)]
pub struct Comparison(pub IntCC, pub Pair, pub Pair);

impl Comparison {
    /// Keeps a constant on the right, where an instruction can hold it.
    fn canonical(self) -> (Condition, Pair, Pair) {
        let Comparison(relation, a, b) = match self {
            Comparison(relation, a, b) if known(a).is_some() => {
                Comparison(relation.swap_args(), b, a)
            }
            _ => self,
        };
        let (condition, last) = match relation {
            IntCC::Equal => return (Condition::Equal, a, b),
            IntCC::NotEqual => return (Condition::NotEqual, a, b),
            IntCC::SignedLessThan => return (Condition::Less, a, b),
            IntCC::SignedGreaterThanOrEqual => return (Condition::NotLess, a, b),
            IntCC::UnsignedLessThan => return (Condition::Below, a, b),
            IntCC::UnsignedGreaterThanOrEqual => return (Condition::NotBelow, a, b),
            IntCC::SignedGreaterThan => (Condition::Less, i64::MAX),
            IntCC::SignedLessThanOrEqual => (Condition::NotLess, i64::MAX),
            IntCC::UnsignedGreaterThan => (Condition::Below, -1),
            IntCC::UnsignedLessThanOrEqual => (Condition::NotBelow, -1),
        };
        match known(b) {
            Some(b) if b != last => (condition.opposite(), a, constant(b.wrapping_add(1))),
            _ => (condition, b, a),
        }
    }
}

impl Translator<'_> {
    pub fn test(&mut self, comparison: Comparison) -> Test {
        let (condition, a, b) = comparison.canonical();
        if a[1] != b[1] {
            let (low, high) = (self.operands(a[0], b[0]), Some(self.operands(a[1], b[1])));
            return Test {
                condition,
                low,
                high,
            };
        }
        let condition = match condition {
            Condition::Less => Condition::Below,
            Condition::NotLess => Condition::NotBelow,
            other => other,
        };
        Test {
            condition,
            low: self.operands(a[0], b[0]),
            high: None,
        }
    }

    /// 1 or 0.
    pub fn truth(&mut self, comparison: Comparison) -> Word {
        let test = self.test(comparison);
        Word::Register(self.compute(|to| Instruction::Set(to, test)))
    }

    pub fn is_not_zero(&self, value: Value) -> Comparison {
        let made = self
            .comparisons
            .get(&self.source.dfg.resolve_aliases(value));
        made.copied()
            .unwrap_or(Comparison(IntCC::NotEqual, self.pair(value), constant(0)))
    }

    pub fn compare_integers(&mut self, relation: IntCC, a: Value, b: Value) -> Comparison {
        if relation == IntCC::Equal && self.pair(b) == constant(0) {
            let Comparison(relation, a, b) = self.is_not_zero(a);
            return Comparison(relation.complement(), a, b);
        }
        match relation == relation.unsigned() {
            true => Comparison(relation, self.pair(a), self.pair(b)),
            false => Comparison(relation, self.signed(a), self.signed(b)),
        }
    }

    pub fn compare_floats(&mut self, relation: FloatCC, a: Value, b: Value) -> Comparison {
        let wanted = match relation {
            FloatCC::Ordered => LESS | EQUAL | GREATER,
            FloatCC::Unordered => UNORDERED,
            FloatCC::Equal => EQUAL,
            FloatCC::NotEqual => UNORDERED | LESS | GREATER,
            FloatCC::OrderedNotEqual => LESS | GREATER,
            FloatCC::UnorderedOrEqual => UNORDERED | EQUAL,
            FloatCC::LessThan => LESS,
            FloatCC::LessThanOrEqual => LESS | EQUAL,
            FloatCC::GreaterThan => GREATER,
            FloatCC::GreaterThanOrEqual => GREATER | EQUAL,
            FloatCC::UnorderedOrLessThan => UNORDERED | LESS,
            FloatCC::UnorderedOrLessThanOrEqual => UNORDERED | LESS | EQUAL,
            FloatCC::UnorderedOrGreaterThan => UNORDERED | GREATER,
            FloatCC::UnorderedOrGreaterThanOrEqual => UNORDERED | GREATER | EQUAL,
        };
        let [order, _] = self.soft(Opcode::Fcmp, &[self.pair(a), self.pair(b)]);
        let found = self.with_constant(Operator::And, order, wanted);
        Comparison(IntCC::NotEqual, [found, ZERO], constant(0))
    }

    pub fn select(&mut self, comparison: Comparison, then: Pair, otherwise: Pair) -> Pair {
        let holds = self.truth(comparison);
        let mask = self.with_constant(Operator::Subtract, holds, 1);
        self.blend([mask; 2], otherwise, then)
    }
}
