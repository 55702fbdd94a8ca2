//! From the IR to machine code, by way of Cranelift.
//!
//! `plan` cuts a program into regions, which become functions, and picks the loops that keep
//! variables in registers. `storage` gives everything mutable a place in one block of memory.
//! `emit` writes each region, and `startup` the loop that passes control between them.

mod constants;
mod debug;
mod emit;
mod machine;
mod micro;
mod object;
mod plan;
mod routines;
mod startup;
mod storage;

use std::borrow::Cow;
use std::fmt;

use crate::ir::Program;
use crate::source::Sources;
use object::Object;
use plan::Plan;
use storage::Homes;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Architecture {
    #[default]
    X86_64,
    Aarch64,
    Riscv64,
    CortexM4,
    Riscv32,
}

impl Architecture {
    /// How many GOSUBs may be open where the dialect sets no limit. Untouched pages cost a hosted
    /// program nothing, but a board has to have them.
    pub fn room_for_gosubs(self, bare_metal: bool) -> u32 {
        match bare_metal {
            true if self.is_32_bit() => 512,
            true => 2048,
            false => 1 << 22,
        }
    }

    pub fn is_32_bit(self) -> bool {
        self.microcontroller().is_some()
    }

    fn microcontroller(self) -> Option<&'static dyn micro::Processor> {
        match self {
            Architecture::CortexM4 => Some(&micro::Thumb),
            Architecture::Riscv32 => Some(&micro::Riscv),
            Architecture::X86_64 | Architecture::Aarch64 | Architecture::Riscv64 => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Output {
    #[default]
    Object,
    Assembly,
    Clif,
}

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    pub architecture: Architecture,
    pub bare_metal: bool,
    /// Use every instruction of the processor that the compiler runs on.
    pub native_cpu: bool,
    /// Without it, variables stay in memory and the runtime does all arithmetic.
    pub optimise: bool,
    pub output: Output,
    /// Describe the program to debuggers, in terms of these sources. It overrides `optimise`.
    pub debug: Option<&'a Sources>,
}

#[derive(Debug)]
pub struct Error(String);

impl Error {
    /// For what Cranelift refuses, which is never the program's fault.
    fn internal(cause: impl fmt::Debug) -> Error {
        Error(format!("code generation failed: {cause:?}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// One program of the executable, and all that was decided about it.
struct Part<'a> {
    program: &'a Program,
    plan: Plan,
    homes: Homes,
    /// The function that resets its variables and arrays.
    clear: Option<cranelift_module::FuncId>,
    appearances: debug::Appearances,
}

/// Gives an ELF object whose `tp_main` runs the first program, or that object's code as text.
pub fn compile(programs: &[Program], options: &Options) -> Result<Vec<u8>, Error> {
    let options = &Options {
        optimise: options.optimise && options.debug.is_none(),
        ..*options
    };
    let mut programs: Vec<_> = programs.iter().map(Cow::Borrowed).collect();
    let mut appearances = Vec::new();
    for program in &mut programs {
        appearances.push(options.debug.map(|_| debug::add_mirrors(program.to_mut())));
        plan::split_long_blocks(program);
    }
    let mut object = Object::new(options)?;
    let mut parts = Vec::new();
    let mut region_count = 0;
    for (program, appearances) in programs.iter().zip(appearances) {
        let plan = Plan::new(program, region_count, options);
        region_count += plan.regions.len();
        let homes = Homes::new(program, &mut object.storage);
        parts.push(Part {
            program,
            plan,
            homes,
            clear: None,
            appearances: appearances.unwrap_or_default(),
        });
    }
    let room = options.architecture.room_for_gosubs(options.bare_metal);
    object.storage.reserve_gosubs(&programs, room);
    for (number, part) in parts.iter_mut().enumerate() {
        part.homes.place_elements(part.program, &mut object.storage);
        part.clear = startup::define_clear(&mut object, part.program, &part.homes, number)?;
    }
    let starts: Vec<_> = parts.iter().map(|part| part.plan.start).collect();
    let mut regions = Vec::new();
    for part in &parts {
        regions.extend(emit::define_regions(&mut object, part, &starts, options)?);
    }
    startup::define_main(&mut object, &parts, &regions)?;
    object.finish(&parts, options.debug)
}
