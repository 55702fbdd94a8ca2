//! The boundary between generated code and the runtime: entry points and shared memory layouts.

#[macro_use]
mod entry;
mod array;
mod global;
mod tables;
mod text;

pub use array::{Array, ArrayDescription, MAX_RANK, UNSET};
pub use entry::{Entry, Kind, Outcome, Parameter, Value};
pub use global::Global;
pub use macro_rules_attribute::apply;
pub use tables::{Data, DataItem, Symbol, SymbolKind, Symbols};
pub use text::{Answer, Slice, Text};
