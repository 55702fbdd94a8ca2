//! From text to IR.

pub use crate::lower::{Options, lower};

use crate::dialects::Dialect;
use crate::source::{FileId, Sources};
use crate::{parser, syntax};

pub fn parse(sources: &mut Sources, file: FileId, dialect: &'static Dialect) -> syntax::Program {
    parser::parse(sources, &[file], dialect)
}
