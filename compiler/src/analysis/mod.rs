//! What can be known about a program without running it, for the optimiser and for lints.
//!
//! Start with [`Flow`]; the rest build on it. Each result describes the program as it was when the
//! analysis ran. All take time about linear in the program, because [`Slots`] bounds how many
//! variables are followed from block to block.

mod dominators;
mod effects;
mod flow;
pub mod idiom;
mod liveness;
mod loops;
mod ranges;
mod slots;

pub use dominators::Dominators;
pub use effects::{Access, Effects, SymbolAccess, may_fault, operation_may_fault, symbol_access};
pub use flow::{Flow, Routine, RoutineId};
pub use liveness::Liveness;
pub use loops::{Loop, LoopId, Loops};
pub use ranges::{Range, Ranges, Risk, Shape, largest_dividend};
pub use slots::{Slots, Tracking};
