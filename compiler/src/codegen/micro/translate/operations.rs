//! The instructions that give a value, and stores.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{GlobalValueData, Inst, InstructionData, Opcode, Value};

use super::Translator;
use super::comparisons::Comparison;
use super::words::{Pair, Word, ZERO, constant, known};
use crate::codegen::micro::code::{Access, Instruction, Operator};
use crate::codegen::micro::{CONSTANTS, STATE};

impl Translator<'_> {
    fn bits(&self, value: Value) -> u32 {
        self.source.dfg.value_type(value).bits()
    }

    pub fn signed(&mut self, value: Value) -> Pair {
        self.extend_sign(self.pair(value), self.bits(value))
    }

    /// `None` for what `emit` never writes for these processors.
    pub fn operation(&mut self, id: Inst, result: Value) -> Option<Pair> {
        let dfg = &self.source.dfg;
        let ty = dfg.value_type(result);
        if ty != F64 && !(ty.is_int() && ty.bits() <= I64.bits()) {
            return None;
        }
        let comparison = match dfg.insts[id] {
            InstructionData::IntCompare {
                cond, args: [a, b], ..
            } => self.compare_integers(cond, a, b),
            InstructionData::FloatCompare {
                cond, args: [a, b], ..
            } => self.compare_floats(cond, a, b),
            InstructionData::Load {
                opcode,
                arg,
                offset,
                ..
            } => {
                let bytes = match opcode {
                    Opcode::Load => ty.bytes(),
                    Opcode::Uload8 => 1,
                    Opcode::Uload16 => 2,
                    Opcode::Uload32 => 4,
                    _ => return None,
                };
                return Some(self.load(bytes, arg, offset.into()));
            }
            data => {
                let whole = self.untruncated(data, dfg.inst_args(id), ty.bits())?;
                return Some(self.truncate(whole, ty.bits()));
            }
        };
        self.comparisons.insert(result, comparison);
        Some([self.truth(comparison), ZERO])
    }

    fn untruncated(&mut self, data: InstructionData, values: &[Value], bits: u32) -> Option<Pair> {
        use Opcode::*;
        match data {
            InstructionData::UnaryImm { imm, .. } => return Some(constant(imm.bits())),
            InstructionData::UnaryIeee64 { imm, .. } => return Some(constant(imm.bits() as i64)),
            InstructionData::UnaryGlobalValue { global_value, .. } => {
                let GlobalValueData::Symbol { name, .. } = &self.source.global_values[global_value]
                else {
                    return None;
                };
                return Some([self.address(self.name(name)), ZERO]);
            }
            _ => {}
        }
        let (opcode, sign) = (data.opcode(), constant(i64::MIN));
        let pairs: Vec<_> = values.iter().map(|&it| self.pair(it)).collect();
        Some(match (opcode, &pairs[..]) {
            (Bitcast | Uextend | Ireduce, &[a]) => a,
            (Sextend, _) => self.signed(values[0]),
            (Iadd, &[a, b]) => self.sum(Operator::Add, a, b),
            (Isub, &[a, b]) => self.sum(Operator::Subtract, a, b),
            (Ineg, &[a]) => self.sum(Operator::Subtract, constant(0), a),
            (Imul, &[a, b]) => self.product(a, b),
            (Band, &[a, b]) => self.bitwise(Operator::And, a, b),
            (Bor, &[a, b]) => self.bitwise(Operator::Or, a, b),
            (Bxor, &[a, b]) => self.bitwise(Operator::Xor, a, b),
            (Bnot, &[a]) => self.bitwise(Operator::Xor, a, constant(-1)),
            (Ishl | Ushr | Sshr, &[a, places]) => {
                let (operator, a) = match opcode {
                    Ishl => (Operator::ShiftLeft, a),
                    Ushr => (Operator::ShiftRight, a),
                    _ => (Operator::ShiftRightSigned, self.signed(values[0])),
                };
                let places = self.truncate(places, bits.ilog2());
                match known(places) {
                    Some(places) => self.shift(operator, a, places as u32),
                    None => self.soft(opcode, &[a, places]),
                }
            }
            (Select, &[_, a, b]) => self.select(self.is_not_zero(values[0]), a, b),
            (Smin | Smax, &[a, b]) => {
                let relation = if opcode == Smin {
                    IntCC::SignedLessThan
                } else {
                    IntCC::SignedGreaterThan
                };
                let comparison =
                    Comparison(relation, self.signed(values[0]), self.signed(values[1]));
                self.select(comparison, a, b)
            }
            (Fneg, &[a]) => self.bitwise(Operator::Xor, a, sign),
            (Fabs, &[a]) => self.truncate(a, 63),
            (Fcopysign, &[size, signed]) => self.blend(sign, signed, size),
            (Sdiv | Srem | FcvtFromSint, _) => {
                let pairs: Vec<_> = values.iter().map(|&it| self.signed(it)).collect();
                self.soft(opcode, &pairs)
            }
            (FcvtToSintSat, _) if bits == I64.bits() => self.soft(opcode, &pairs),
            (
                Udiv | Urem | Fadd | Fsub | Fmul | Fdiv | Sqrt | Floor | Ceil | Trunc | Nearest,
                _,
            ) => self.soft(opcode, &pairs),
            _ => return None,
        })
    }

    fn address(&mut self, symbol: String) -> Word {
        match symbol.as_str() {
            STATE => Word::Within(self.conventions.state, 0),
            CONSTANTS => Word::Within(self.conventions.constants, 0),
            _ => Word::Register(self.compute(|to| Instruction::Address(to, symbol))),
        }
    }

    /// One access for each word.
    fn accesses(&mut self, bytes: u32, address: Value, offset: i32) -> Vec<Access> {
        let (base, start) = match self.pair(address)[0] {
            Word::Within(base, start) => (base, start),
            word => (self.in_register(word), 0),
        };
        let access = |part: u32| Access {
            bytes: bytes.min(4),
            base,
            offset: start.wrapping_add(offset).wrapping_add_unsigned(part),
        };
        (0..bytes).step_by(4).map(access).collect()
    }

    fn load(&mut self, bytes: u32, address: Value, offset: i32) -> Pair {
        let mut pair = constant(0);
        for (word, access) in pair.iter_mut().zip(self.accesses(bytes, address, offset)) {
            *word = Word::Register(self.compute(|to| Instruction::Load(to, access)));
        }
        pair
    }

    pub fn store(&mut self, id: Inst) {
        let InstructionData::Store {
            opcode,
            args: [value, address],
            offset,
            ..
        } = self.source.dfg.insts[id]
        else {
            unreachable!("`emit` changes memory only by plain stores");
        };
        let bytes = match opcode {
            Opcode::Istore8 => 1,
            Opcode::Istore16 => 2,
            Opcode::Istore32 => 4,
            _ => self.bits(value) / 8,
        };
        for (word, access) in
            self.pair(value)
                .into_iter()
                .zip(self.accesses(bytes, address, offset.into()))
        {
            let from = self.in_register(word);
            self.push(Instruction::Store(from, access));
        }
    }
}
