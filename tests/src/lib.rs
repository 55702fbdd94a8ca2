//! The harness of the end-to-end tests. README.md beside this crate says how to write one.

pub mod case;
mod compare;
pub mod page;
mod process;
mod project;
mod terminal;
mod tools;

pub use process::{Outcome, run, with_memory_limit};
pub use project::Project;
pub use terminal::Terminal;
pub use tools::{compiler, has_target, has_tool, repository};
