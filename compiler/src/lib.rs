//! An ahead-of-time compiler from line-numbered BASIC to static executables.

pub mod codegen;
pub mod diagnostic;
pub mod driver;
pub mod error;
pub mod frontend;
pub mod ir;
pub mod optimise;
pub mod source;
