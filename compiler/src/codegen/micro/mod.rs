//! Machine code for 32-bit microcontrollers, which Cranelift has no back end for.
//!
//! `emit` writes the same Cranelift IR as for any target, in which an address is a 64-bit value.
//! `translate` splits every value into two words, and `prune` drops the words that nothing needs,
//! such as the upper half of an address. `allocate` chooses registers, and `assemble` lays the code
//! out with the encodings of `thumb` or `riscv`.

mod allocate;
mod assemble;
mod code;
mod elf;
mod processor;
mod prune;
mod riscv;
mod thumb;
mod translate;

pub use elf::{Pointer, Writer};
pub use processor::Processor;
pub use riscv::Riscv;
pub use thumb::Thumb;

/// The program's two blocks of data. A register points at each.
pub const STATE: &str = "tp_state";
pub const CONSTANTS: &str = "constants";

type Result<T> = std::result::Result<T, String>;
