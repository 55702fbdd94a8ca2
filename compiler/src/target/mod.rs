//! The machines that programs are built for, and their runtimes.

mod embedded;

use crate::codegen::Architecture;
use crate::error::{Error, Result};

pub use embedded::host_runtime;

/// The architecture of the machine that the compiler runs on.
pub fn host_architecture() -> Result<Architecture> {
    match env!("TENPRINT_HOST").split('-').next() {
        Some("x86_64") => Ok(Architecture::X86_64),
        Some("aarch64") => Ok(Architecture::Aarch64),
        Some("riscv64gc") => Ok(Architecture::Riscv64),
        _ => Err(Error::call("there is no back end for this machine", "")),
    }
}
