//! The boundary between generated code and the runtime: entry points and shared memory layouts.

#[macro_use]
mod entry;
mod array;
mod data;
mod global;
mod layout;
mod linked;
mod record;
#[cfg(all(feature = "executable", target_pointer_width = "32"))]
mod soft;
mod state;
mod support;
mod symbols;
mod text;

pub use array::{Array, ArrayDescription, MAX_RANK, Repeat, UNSET};
pub use data::{DATA_RESTORE, Data, DataItem, data_restore};
pub use entry::{Entry, Kind, Outcome, Parameter, Value};
pub use global::Global;
pub use layout::Layout;
pub use linked::Linked;
pub use macro_rules_attribute::apply;
pub use record::Record;
pub(crate) use state::STATE;
pub use state::{OpenGosub, State};
#[cfg(feature = "executable")]
pub(crate) use support::run_program;
pub use symbols::{Symbol, SymbolKind, Symbols, Variable, VariableMut};
pub use text::{Answer, Slice, Text};
