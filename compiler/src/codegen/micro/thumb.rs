//! Thumb-2, as Armv7-M has it. No flag outlives one [`Instruction`].

use cranelift_object::object::{Architecture, elf};

use super::code::{
    Access, Callee, Condition, Instruction, Operands, Operator, Register, Source, Test,
};
use super::processor::{Assembly, Conventions, Guard, Processor, fits};

pub struct Thumb;

/// Holds a constant that does not fit its instruction.
const IP: Register = 12;
const SP: Register = 13;
/// Takes results that are not wanted.
const LR: Register = 14;
/// As an operand or a result it selects the form of the instruction that has none.
const NONE: Register = 15;
/// r4 to r11, and r3 to keep the stack aligned.
const SAVED: u32 = 0x0FF8;

static CONVENTIONS: Conventions = Conventions {
    architecture: Architecture::Arm,
    elf_flags: elf::EF_ARM_EABI_VER5,
    pointer_relocation: elf::R_ARM_ABS32,
    code_mark: (1, "$t"),
    arguments: 0..4,
    aligns_pairs: true,
    temporaries: &[],
    kept: &[4, 5, 6, 8, 9, 10],
    stack: SP,
    state: 7,
    constants: 11,
};

// Data-processing operations, in place in the first halfword.
const AND: u32 = 0;
const BIC: u32 = 1 << 5;
const ORR: u32 = 2 << 5;
const ORN: u32 = 3 << 5;
const EOR: u32 = 4 << 5;
const ADD: u32 = 8 << 5;
const ADC: u32 = 10 << 5;
const SBC: u32 = 11 << 5;
const SUB: u32 = 13 << 5;
const SETS_FLAGS: u32 = 1 << 4;
// Instructions with a plain immediate.
const ADDW: u32 = 0xF200;
const SUBW: u32 = 0xF2A0;
const MOVW: u32 = 0xF240;
const MOVT: u32 = 0xF2C0;
const IF_THEN: u32 = 0xBF00;

fn wide(out: &mut Assembly, first: u32, second: u32) {
    out.half(first);
    out.half(second);
}

fn with_immediate(out: &mut Assembly, first: u32, to: Register, field: u32) {
    wide(
        out,
        first | (field >> 11 & 1) << 10,
        (field >> 8 & 7) << 12 | to << 8 | field & 0xFF,
    );
}

/// The 12-bit field for a byte that is shifted left, or for all ones.
fn modified_immediate(value: i32) -> Option<u32> {
    let rotation = 8 + value.leading_zeros();
    match (value, (value as u32).rotate_left(rotation)) {
        (0..256, _) => Some(value as u32),
        (-1, _) => Some(0x3FF),
        (_, byte @ 0..256) => Some(rotation << 7 | byte & 0x7F),
        _ => None,
    }
}

/// Leaves the flags alone.
fn constant(out: &mut Assembly, to: Register, value: i32) {
    if let Some(field) = modified_immediate(value) {
        return with_immediate(out, 0xF000 | ORR | NONE, to, field);
    }
    if let Some(field) = modified_immediate(!value) {
        return with_immediate(out, 0xF000 | ORN | NONE, to, field);
    }
    let (low, high) = (value as u32 & 0xFFFF, value as u32 >> 16);
    with_immediate(out, MOVW | low >> 12, to, low);
    if high != 0 {
        with_immediate(out, MOVT | high >> 12, to, high);
    }
}

fn copy(out: &mut Assembly, to: Register, from: Source) {
    match from {
        Source::Register(from) if from == to => {}
        Source::Register(from) => out.half(0x4600 | (to & 8) << 4 | from << 3 | to & 7),
        Source::Constant(value @ 0..256) if to < 8 => out.half(0x2000 | to << 8 | value as u32),
        Source::Constant(value) => constant(out, to, value),
    }
}

fn in_register(out: &mut Assembly, source: Source) -> Register {
    match source {
        Source::Register(register) => register,
        Source::Constant(value) => {
            constant(out, IP, value);
            IP
        }
    }
}

fn immediate(source: Source) -> Option<u32> {
    match source {
        Source::Constant(value) => modified_immediate(value),
        Source::Register(_) => None,
    }
}

fn process(out: &mut Assembly, operation: u32, to: Register, (left, right): Operands) {
    if let Some(field) = immediate(right) {
        return with_immediate(out, 0xF000 | operation | left, to, field);
    }
    let right = in_register(out, right);
    wide(out, 0xEA00 | operation | left, to << 8 | right);
}

fn compare_words(out: &mut Assembly, (left, right): Operands) {
    match right {
        Source::Constant(value @ 0..256) if left < 8 => out.half(0x2800 | left << 8 | value as u32),
        Source::Register(right) if left | right < 8 => out.half(0x4280 | right << 3 | left),
        Source::Register(right) => out.half(0x4500 | (left & 8) << 4 | right << 3 | left & 7),
        Source::Constant(_) => process(out, SUB | SETS_FLAGS, NONE, (left, right)),
    }
}

fn binary(out: &mut Assembly, to: Register, operator: Operator, operands: Operands) {
    use Operator::*;
    let (left, right) = operands;
    let is_low = |third: Register| to | left | third < 8;
    match (operator, right) {
        (Add, Source::Constant(0)) => copy(out, to, Source::Register(left)),
        (Add, Source::Constant(value @ 1..8)) if is_low(0) => {
            out.half(0x1C00 | (value as u32) << 6 | left << 3 | to)
        }
        (Add, Source::Constant(value @ 1..4096)) => {
            with_immediate(out, ADDW | left, to, value as u32)
        }
        (Add, Source::Constant(value @ -4095..0)) => {
            with_immediate(out, SUBW | left, to, -value as u32)
        }
        (Add, Source::Register(right)) if is_low(right) => {
            out.half(0x1800 | right << 6 | left << 3 | to)
        }
        (Subtract, Source::Register(right)) if is_low(right) => {
            out.half(0x1A00 | right << 6 | left << 3 | to)
        }
        (And, Source::Constant(value)) if modified_immediate(!value).is_some() => {
            process(out, BIC, to, (left, Source::Constant(!value)));
        }
        (Add, _) => process(out, ADD, to, operands),
        (Subtract, _) => process(out, SUB, to, operands),
        (And, _) => process(out, AND, to, operands),
        (Or, _) => process(out, ORR, to, operands),
        (Xor, _) => process(out, EOR, to, operands),
        (Multiply, _) => {
            let right = in_register(out, right);
            wide(out, 0xFB00 | left, NONE << 12 | to << 8 | right);
        }
        (MultiplyHigh, _) => {
            let right = in_register(out, right);
            wide(out, 0xFBA0 | left, LR << 12 | to << 8 | right);
        }
        (ShiftLeft | ShiftRight | ShiftRightSigned, Source::Constant(places)) => {
            let (kind, places) = (operator as u32 - ShiftLeft as u32, places as u32);
            if is_low(0) {
                return out.half(kind << 11 | places << 6 | left << 3 | to);
            }
            let shift = (places >> 2) << 12 | (places & 3) << 6 | kind << 4;
            wide(out, 0xEA00 | ORR | NONE, shift | to << 8 | left);
        }
        (_, Source::Register(_)) => unreachable!("shifts are by constants"),
    }
}

fn transfer(out: &mut Assembly, loads: bool, value: Register, access: Access) {
    let Access {
        bytes,
        base,
        offset,
    } = access;
    let (loads, words) = (u32::from(loads), offset as u32 / 4);
    let has_short_form = bytes == 4 && offset % 4 == 0 && value < 8;
    let first = 0xF800 | bytes.ilog2() << 5 | loads << 4 | base;
    match offset {
        0..128 if has_short_form && base < 8 => {
            out.half(0x6000 | loads << 11 | words << 6 | base << 3 | value)
        }
        0..1024 if has_short_form && base == SP => {
            out.half(0x9000 | loads << 11 | value << 8 | words)
        }
        0..4096 => wide(out, first | 0x80, value << 12 | offset as u32),
        _ => {
            constant(out, IP, offset);
            wide(out, first, value << 12 | IP);
        }
    }
}

fn condition_code(condition: Condition) -> u32 {
    match condition {
        Condition::Equal => 0,
        Condition::NotEqual => 1,
        Condition::NotBelow => 2,
        Condition::Below => 3,
        Condition::NotLess => 10,
        Condition::Less => 11,
    }
}

impl Processor for Thumb {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn save(&self, out: &mut Assembly) {
        wide(out, 0xE92D, SAVED | 1 << LR);
    }

    fn restore_and_return(&self, out: &mut Assembly) {
        wide(out, 0xE8BD, SAVED | 1 << 15);
    }

    fn instruction(&self, out: &mut Assembly, instruction: &Instruction) {
        match *instruction {
            Instruction::Move(to, from) => copy(out, to, from),
            Instruction::Address(to, ref symbol) => {
                out.refer(elf::R_ARM_THM_MOVW_ABS_NC, symbol);
                with_immediate(out, MOVW, to, 0);
                out.refer(elf::R_ARM_THM_MOVT_ABS, symbol);
                with_immediate(out, MOVT, to, 0);
            }
            Instruction::Binary(to, operator, operands) => binary(out, to, operator, operands),
            Instruction::Upper(to, Operator::Add, [low, high]) => {
                process(out, ADD | SETS_FLAGS, NONE, low);
                process(out, ADC, to, high);
            }
            Instruction::Upper(to, _, [low, high]) => {
                compare_words(out, low);
                process(out, SBC, to, high);
            }
            Instruction::Set(to, ref test) => {
                let code = condition_code(self.compare(out, test).condition);
                let then_else = (!code & 1) << 3 | 4;
                out.half(IF_THEN | code << 4 | then_else);
                copy(out, to, Source::Constant(1));
                copy(out, to, Source::Constant(0));
            }
            Instruction::Load(to, access) => transfer(out, true, to, access),
            Instruction::Store(from, access) => transfer(out, false, from, access),
            Instruction::Call { ref callee, .. } => match callee {
                Callee::Indirect(address) => out.half(0x4780 | address << 3),
                Callee::Named(symbol) | Callee::Pure(symbol) => {
                    out.refer(elf::R_ARM_THM_PC22, symbol);
                    wide(out, 0xF7FF, 0xFFFE);
                }
            },
            Instruction::Trap => out.half(0xDE00),
            Instruction::Enter(_)
            | Instruction::Jump(_)
            | Instruction::Branch(_)
            | Instruction::Return(_) => {}
        }
    }

    fn compare(&self, out: &mut Assembly, test: &Test) -> Guard {
        compare_words(out, test.low);
        match (test.condition, test.high) {
            (_, None) => {}
            (Condition::Equal | Condition::NotEqual, Some((left, mut right))) => {
                if immediate(right).is_none() {
                    right = Source::Register(in_register(out, right));
                }
                out.half(IF_THEN | condition_code(Condition::Equal) << 4 | 8);
                compare_words(out, (left, right));
            }
            (_, Some(high)) => process(out, SBC | SETS_FLAGS, LR, high),
        }
        Guard {
            condition: test.condition,
            left: NONE,
            right: NONE,
        }
    }

    fn jump(&self, out: &mut Assembly, guard: Option<Guard>, distance: i32) {
        let halves = (distance - 4) >> 1;
        let field = |from: u32, count: u32| (halves >> from) as u32 & ((1 << count) - 1);
        let sign = field(31, 1) << 10;
        match guard.map(|it| condition_code(it.condition)) {
            None if fits(halves, 11) => out.half(0xE000 | field(0, 11)),
            None => wide(out, 0xF000 | sign | field(11, 10), 0xB800 | field(0, 11)),
            Some(code) if fits(halves, 8) => out.half(0xD000 | code << 8 | field(0, 8)),
            Some(code) => {
                let second = 0x8000 | field(17, 1) << 13 | field(18, 1) << 11 | field(0, 11);
                wide(out, 0xF000 | sign | code << 6 | field(11, 6), second);
            }
        }
    }
}
