//! From text to IR.

pub use crate::include::parse;
pub use crate::lower::{Options, lower};
