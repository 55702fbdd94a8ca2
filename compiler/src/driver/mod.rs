//! The steps of a build, in order: [`analyse`] reads a program and those that it chains to,
//! [`build`] makes the product, and [`write_output`] puts it in place.

mod analyse;
mod build;
mod chain;
pub mod codes;
mod dialect;
mod firmware;
mod instrument;
mod linked;
mod microcontroller;
mod output;
mod prologue;

pub use analyse::{Analysis, Reading, Unit, analyse, analyse_bytes};
pub use build::{Building, Emit, build};
pub use chain::program_name;
pub use dialect::{DEFAULT_DIALECT, find_dialect, take_remark};
pub use output::{refuse_overwriting, write_output};
