//! An ahead-of-time compiler from line-numbered BASIC to static executables.

pub mod analysis;
pub mod catalogue;
pub mod cli;
pub mod codegen;
pub mod decode;
pub mod diagnostic;
pub mod dialects;
pub mod driver;
pub mod error;
pub mod include;
pub mod ir;
mod lexer;
pub mod link;
pub mod lint;
pub mod listing;
pub mod lower;
pub mod lsp;
pub mod optimise;
pub mod parser;
pub mod source;
pub mod syntax;
pub mod target;
