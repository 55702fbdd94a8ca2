//! RV32IMC.

use cranelift_object::object::{Architecture, elf};

use super::code::{
    Access, Callee, Condition, Instruction, Operands, Operator, Register, Source, Test,
};
use super::processor::{Assembly, Conventions, Guard, Processor, fits};

pub struct Riscv;

const ZERO: Register = 0;
const RA: Register = 1;
const SP: Register = 2;
// For the steps within one instruction. The last holds a constant that does not fit.
const T0: Register = 5;
const T1: Register = 6;
const T2: Register = 7;
const SAVED: [Register; 13] = [RA, 8, 9, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27];
const SAVED_SIZE: i32 = 64;

static CONVENTIONS: Conventions = Conventions {
    architecture: Architecture::Riscv32,
    elf_flags: elf::EF_RISCV_RVC,
    pointer_relocation: elf::R_RISCV_32,
    code_mark: (0, "$x"),
    arguments: 10..18,
    aligns_pairs: false,
    temporaries: &[28, 29, 30, 31],
    kept: &[18, 19, 20, 21, 22, 23, 24, 25, 26, 27],
    stack: SP,
    state: 8,
    constants: 9,
};

// Operations, as funct7 and funct3 in place.
const ADD: u32 = 0;
const SLL: u32 = 1 << 12;
const SLT: u32 = 2 << 12;
const SLTU: u32 = 3 << 12;
const XOR: u32 = 4 << 12;
const SRL: u32 = 5 << 12;
const OR: u32 = 6 << 12;
const AND: u32 = 7 << 12;
const SUB: u32 = 1 << 30;
const SRA: u32 = SUB | SRL;
const MUL: u32 = 1 << 25;
const MULHU: u32 = MUL | 3 << 12;
// Major opcodes.
const LOAD: u32 = 0x03;
const WITH_IMMEDIATE: u32 = 0x13;
const STORE: u32 = 0x23;
const WITH_REGISTER: u32 = 0x33;
const LUI: u32 = 0x37;
const BRANCH: u32 = 0x63;
const JAL: u32 = 0x6F;

fn word(out: &mut Assembly, bits: u32) {
    out.bytes.extend(bits.to_le_bytes());
}

/// The named bits of a value, side by side.
fn gather(value: i32, bits: &[u32]) -> u32 {
    bits.iter()
        .fold(0, |field, bit| field << 1 | (value >> bit) as u32 & 1)
}

/// A register's number in the compressed instructions that reach only eight.
fn popular(register: Register) -> Option<u32> {
    (8..16).contains(&register).then(|| register - 8)
}

/// A compressed instruction with a register and six bits.
fn short(out: &mut Assembly, opcode: u32, register: Register, value: i32) {
    out.half(opcode | gather(value, &[5]) << 12 | register << 7 | (value as u32 & 31) << 2);
}

/// Loads all of a value but twelve signed bits, and returns those.
fn upper_part(out: &mut Assembly, to: Register, value: i32) -> i32 {
    let rest = value << 20 >> 20;
    match value.wrapping_sub(rest) {
        upper if fits(upper, 18) => short(out, 0x6001, to, upper >> 12),
        upper => word(out, upper as u32 | to << 7 | LUI),
    }
    rest
}

fn copy(out: &mut Assembly, to: Register, from: Source) {
    match from {
        Source::Register(from) if from == to => {}
        Source::Register(from) => out.half(0x8002 | to << 7 | from << 2),
        Source::Constant(value) if fits(value, 6) => short(out, 0x4001, to, value),
        Source::Constant(value) if fits(value, 12) => operate(out, ADD, to, (ZERO, from)),
        Source::Constant(value) => {
            let rest = upper_part(out, to, value);
            operate(out, ADD, to, (to, Source::Constant(rest)));
        }
    }
}

fn in_register(out: &mut Assembly, source: Source) -> Register {
    match source {
        Source::Register(register) => register,
        Source::Constant(0) => ZERO,
        Source::Constant(_) => {
            copy(out, T2, source);
            T2
        }
    }
}

fn operate(out: &mut Assembly, operation: u32, to: Register, (left, right): Operands) {
    let has_immediate_form = !matches!(operation, SUB | MUL | MULHU);
    let fields = operation | left << 15 | to << 7;
    match (operation, right) {
        (ADD | XOR, Source::Constant(0)) => copy(out, to, Source::Register(left)),
        (ADD, Source::Constant(value)) if to == left && fits(value, 6) => {
            short(out, 0x0001, to, value)
        }
        (SLL, Source::Constant(places)) if to == left => short(out, 0x0002, to, places),
        (_, Source::Constant(value)) if has_immediate_form && fits(value, 12) => {
            word(out, (value as u32) << 20 | fields | WITH_IMMEDIATE);
        }
        _ => match in_register(out, right) {
            right if operation == ADD && to == left => out.half(0x9002 | to << 7 | right << 2),
            right => word(out, right << 20 | fields | WITH_REGISTER),
        },
    }
}

fn operation(operator: Operator) -> u32 {
    match operator {
        Operator::Add => ADD,
        Operator::Subtract => SUB,
        Operator::And => AND,
        Operator::Or => OR,
        Operator::Xor => XOR,
        Operator::ShiftLeft => SLL,
        Operator::ShiftRight => SRL,
        Operator::ShiftRightSigned => SRA,
        Operator::Multiply => MUL,
        Operator::MultiplyHigh => MULHU,
    }
}

fn transfer(out: &mut Assembly, loads: bool, value: Register, access: Access) {
    let Access {
        bytes,
        mut base,
        mut offset,
    } = access;
    if !fits(offset, 12) {
        offset = upper_part(out, T2, offset);
        operate(out, ADD, T2, (T2, Source::Register(base)));
        base = T2;
    }
    let is_word = bytes == 4 && offset % 4 == 0;
    let size = bytes.ilog2() << 12;
    match (offset, popular(base).zip(popular(value))) {
        (0..256, _) if is_word && base == SP => out.half(match loads {
            true => {
                0x4002
                    | gather(offset, &[5]) << 12
                    | value << 7
                    | gather(offset, &[4, 3, 2, 7, 6]) << 2
            }
            false => 0xC002 | gather(offset, &[5, 4, 3, 2, 7, 6]) << 7 | value << 2,
        }),
        (0..128, Some((base, value))) if is_word => {
            let offset = gather(offset, &[5, 4, 3]) << 10 | gather(offset, &[2, 6]) << 5;
            out.half(if loads { 0x4000 } else { 0xC000 } | offset | base << 7 | value << 2);
        }
        _ if loads => {
            let unsigned = u32::from(bytes < 4) << 14;
            word(
                out,
                (offset as u32) << 20 | base << 15 | unsigned | size | value << 7 | LOAD,
            );
        }
        _ => {
            let offset = (offset as u32 >> 5) << 25 | (offset as u32 & 31) << 7;
            word(out, offset | value << 20 | base << 15 | size | STORE);
        }
    }
}

fn transfer_saved(out: &mut Assembly, loads: bool) {
    for (register, offset) in SAVED.into_iter().zip((0..).step_by(4)) {
        transfer(
            out,
            loads,
            register,
            Access {
                bytes: 4,
                base: SP,
                offset,
            },
        );
    }
}

fn branch(
    out: &mut Assembly,
    Guard {
        condition,
        left,
        right,
    }: Guard,
    distance: i32,
) {
    let code = match condition {
        Condition::Equal => 0,
        Condition::NotEqual => 1,
        Condition::Less => 4,
        Condition::NotLess => 5,
        Condition::Below => 6,
        Condition::NotBelow => 7,
    };
    match popular(left) {
        Some(left) if code < 2 && right == ZERO && fits(distance, 9) => {
            let distance =
                gather(distance, &[8, 4, 3]) << 10 | gather(distance, &[7, 6, 2, 1, 5]) << 2;
            out.half(0xC001 | code << 13 | distance | left << 7);
        }
        _ => {
            let high = gather(distance, &[12, 10, 9, 8, 7, 6, 5]) << 25;
            let low = gather(distance, &[4, 3, 2, 1, 11]) << 7;
            word(
                out,
                high | right << 20 | left << 15 | code << 12 | low | BRANCH,
            );
        }
    }
}

fn far_jump(out: &mut Assembly, distance: i32) {
    let bits = distance as u32;
    let scattered = (bits >> 20 & 1) << 31 | (bits & 0x7FE) << 20 | (bits >> 11 & 1) << 20;
    word(out, scattered | bits & 0xF_F000 | JAL);
}

/// Leaves a word in `to` that is not zero if the operands differ, and for an order 1 if the left is
/// less. Returns whether the test holds in that case.
fn difference(out: &mut Assembly, to: Register, test: &Test) -> bool {
    let operation = match test.condition {
        Condition::Equal | Condition::NotEqual => XOR,
        Condition::Less | Condition::NotLess => SLT,
        Condition::Below | Condition::NotBelow => SLTU,
    };
    match test.high {
        None => operate(out, operation, to, test.low),
        Some(high) if operation == XOR => {
            operate(out, XOR, T0, test.low);
            operate(out, XOR, T1, high);
            operate(out, OR, to, (T0, Source::Register(T1)));
        }
        Some((left, right)) => {
            operate(out, SLTU, T0, test.low);
            let right = in_register(out, right);
            let over_next = gather(8, &[4, 3, 2, 1, 11]) << 7;
            word(out, right << 20 | left << 15 | over_next | BRANCH);
            operate(out, operation, T0, (left, Source::Register(right)));
            copy(out, to, Source::Register(T0));
        }
    }
    matches!(
        test.condition,
        Condition::NotEqual | Condition::Less | Condition::Below
    )
}

impl Processor for Riscv {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn save(&self, out: &mut Assembly) {
        operate(out, ADD, SP, (SP, Source::Constant(-SAVED_SIZE)));
        transfer_saved(out, false);
    }

    fn restore_and_return(&self, out: &mut Assembly) {
        transfer_saved(out, true);
        operate(out, ADD, SP, (SP, Source::Constant(SAVED_SIZE)));
        out.half(0x8002 | RA << 7);
    }

    fn instruction(&self, out: &mut Assembly, instruction: &Instruction) {
        match *instruction {
            Instruction::Move(to, from) => copy(out, to, from),
            Instruction::Address(to, ref symbol) => {
                out.refer(elf::R_RISCV_HI20, symbol);
                word(out, to << 7 | LUI);
                out.refer(elf::R_RISCV_LO12_I, symbol);
                word(out, to << 15 | to << 7 | WITH_IMMEDIATE);
            }
            Instruction::Binary(to, operator, operands) => {
                operate(out, operation(operator), to, operands)
            }
            Instruction::Upper(to, operator, [low, high]) => {
                if operator == Operator::Add {
                    operate(out, ADD, T0, low);
                    operate(out, SLTU, T0, (T0, Source::Register(low.0)));
                } else {
                    operate(out, SLTU, T0, low);
                }
                let mut sum = high.0;
                if high.1 != Source::Constant(0) {
                    operate(out, operation(operator), to, high);
                    sum = to;
                }
                operate(out, operation(operator), to, (sum, Source::Register(T0)));
            }
            Instruction::Set(to, ref test) => {
                let holds = difference(out, to, test);
                match test.condition {
                    Condition::Equal => operate(out, SLTU, to, (to, Source::Constant(1))),
                    Condition::NotEqual => operate(out, SLTU, to, (ZERO, Source::Register(to))),
                    _ => operate(out, XOR, to, (to, Source::Constant((!holds).into()))),
                }
            }
            Instruction::Load(to, access) => transfer(out, true, to, access),
            Instruction::Store(from, access) => transfer(out, false, from, access),
            Instruction::Call { ref callee, .. } => match callee {
                Callee::Indirect(address) => out.half(0x9002 | address << 7),
                Callee::Named(symbol) | Callee::Pure(symbol) => {
                    out.refer(elf::R_RISCV_JAL, symbol);
                    word(out, RA << 7 | JAL);
                }
            },
            Instruction::Trap => out.half(0),
            Instruction::Enter(_)
            | Instruction::Jump(_)
            | Instruction::Branch(_)
            | Instruction::Return(_) => {}
        }
    }

    fn compare(&self, out: &mut Assembly, test: &Test) -> Guard {
        if test.high.is_none() {
            let right = in_register(out, test.low.1);
            return Guard {
                condition: test.condition,
                left: test.low.0,
                right,
            };
        }
        let condition = match difference(out, T0, test) {
            true => Condition::NotEqual,
            false => Condition::Equal,
        };
        Guard {
            condition,
            left: T0,
            right: ZERO,
        }
    }

    fn jump(&self, out: &mut Assembly, guard: Option<Guard>, distance: i32) {
        match guard {
            None if fits(distance, 12) => {
                out.half(0xA001 | gather(distance, &[11, 4, 9, 8, 10, 6, 7, 3, 2, 1, 5]) << 2);
            }
            None => far_jump(out, distance),
            Some(guard) if fits(distance, 13) => branch(out, guard, distance),
            Some(mut guard) => {
                guard.condition = guard.condition.opposite();
                let mut trial = Assembly::default();
                branch(&mut trial, guard, 0);
                let size = trial.bytes.len() as i32;
                branch(out, guard, size + 4);
                far_jump(out, distance - size);
            }
        }
    }
}
