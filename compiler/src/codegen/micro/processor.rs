//! What the common steps need to know of a processor.

use std::ops::Range;

use cranelift_object::object::Architecture;

use super::code::{Condition, Instruction, Register, Test};

pub struct Conventions {
    pub architecture: Architecture,
    pub elf_flags: u32,
    /// The relocation that puts an address in a word of data.
    pub pointer_relocation: u32,
    /// What a function's address has added to it, and the symbol that tells tools its encoding.
    pub code_mark: (u64, &'static str),
    /// They also hold results.
    pub arguments: Range<Register>,
    /// Whether a 64-bit argument starts at an even register.
    pub aligns_pairs: bool,
    /// Further registers that a call may change, and those that it keeps.
    pub temporaries: &'static [Register],
    pub kept: &'static [Register],
    pub stack: Register,
    pub state: Register,
    pub constants: Register,
}

/// A place in the code that the linker completes.
pub struct Reference {
    pub offset: usize,
    pub relocation: u32,
    pub symbol: String,
}

#[derive(Default)]
pub struct Assembly {
    pub bytes: Vec<u8>,
    pub references: Vec<Reference>,
}

impl Assembly {
    pub fn half(&mut self, bits: u32) {
        self.bytes.extend((bits as u16).to_le_bytes());
    }

    /// Applies to the instruction that follows.
    pub fn refer(&mut self, relocation: u32, symbol: &str) {
        self.references.push(Reference {
            offset: self.bytes.len(),
            relocation,
            symbol: symbol.into(),
        });
    }
}

/// A test that one branch instruction can make. A processor with flags ignores the registers.
#[derive(Clone, Copy)]
pub struct Guard {
    pub condition: Condition,
    pub left: Register,
    pub right: Register,
}

/// No jump goes further than this.
pub const LONGEST_FUNCTION: usize = 1 << 20;

pub trait Processor {
    fn conventions(&self) -> &'static Conventions;
    /// Saves the return address, and all registers that a function must keep.
    fn save(&self, out: &mut Assembly);
    fn restore_and_return(&self, out: &mut Assembly);
    /// Writes nothing for `Enter`, `Jump`, `Branch` and `Return`, which `assemble` arranges.
    fn instruction(&self, out: &mut Assembly, instruction: &Instruction);
    fn compare(&self, out: &mut Assembly, test: &Test) -> Guard;
    /// The distance counts from the jump's first byte. A longer one never takes fewer bytes.
    fn jump(&self, out: &mut Assembly, guard: Option<Guard>, distance: i32);
}

pub fn fits(value: i32, bits: u32) -> bool {
    (-1 << (bits - 1)..1 << (bits - 1)).contains(&value)
}
