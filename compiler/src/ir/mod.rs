//! The typed control-flow graph. Nothing in it, or after it, knows a dialect.
//!
//! Invariants, which `verify` checks where it can:
//! - Variables are mutable and start as zero, false or empty. Arrays start without a shape.
//! - An expression changes nothing, though it may fault. Operands are evaluated left to right, all
//!   of them.
//! - A fault is reported to the runtime, which ends the program, lets it go on with a substitute
//!   value (only from arithmetic and calls), or asks for an interruption. An interruption abandons
//!   the statement, leaves its target unchanged, and jumps to the block's `on_fault`. In a block
//!   without one the runtime never asks.
//! - A string value is a view of bytes, good until the end of its statement.

mod dump;
mod expr;
mod verify;

use cranelift_entity::{PrimaryMap, entity_impl};
use tenprint_runtime::abi::Entry;
use tenprint_runtime::fault::Fault;
use tenprint_runtime::number::Format;

pub use expr::{Expr, ExprKind, IntOp, Op, Relation};
pub use tenprint_runtime::abi::Repeat;
pub use verify::{result_type, verify};

use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(u32);
entity_impl!(BlockId, "block");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VariableId(u32);
entity_impl!(VariableId, "v");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ArrayId(u32);
entity_impl!(ArrayId, "array");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FaultId(u32);
entity_impl!(FaultId, "fault");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Real(Format),
    /// 64 bits, signed.
    Int,
    Bool,
    Text,
}

/// One BASIC program. An executable holds one, and those that it chains to.
#[derive(Clone, Debug)]
pub struct Program {
    pub entry: BlockId,
    pub blocks: PrimaryMap<BlockId, Block>,
    pub variables: PrimaryMap<VariableId, Variable>,
    pub arrays: PrimaryMap<ArrayId, Array>,
    pub faults: PrimaryMap<FaultId, Raise>,
    pub data: Vec<DataItem>,
    /// How many GOSUBs may be open; `None` where only memory limits them.
    pub gosub_limit: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub role: Role,
    /// The `Int` variable that is non-zero once this one is set, where reading it unset is a fault.
    pub set_flag: Option<VariableId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The program's own: it is in the symbol table, and `Clear` resets it.
    Named,
    /// State that the compiler keeps on the program's behalf. `Clear` resets it too.
    Hidden,
    /// Always assigned before it is read. `Clear` need not touch it.
    Temporary,
}

#[derive(Clone, Debug)]
pub struct Array {
    pub name: String,
    pub element: Type,
    pub lowest_subscript: u8,
    pub by_columns: bool,
    /// Numeric elements start as `abi::UNSET`, which [`Op::Defined`] looks for.
    pub starts_unset: bool,
    /// The extents, where the array has this one shape from the start and no statement changes it.
    pub fixed: Option<Vec<i64>>,
    /// Bytes in an element: 8, or 1, 2 or 4 (signed) for a fixed `Int` array that the runtime never sees.
    pub width: u8,
}

/// A fault that generated code raises, with the text that this place gives it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Raise {
    pub fault: Fault,
    /// Stands in for `fault.text`. A `{}` is the offending value of an [`Op::Within`].
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct DataItem {
    pub text: Vec<u8>,
    pub quoted: bool,
    pub origin: Origin,
}

/// Where something comes from: `line` is the BASIC line that a fault there reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    pub span: Span,
    pub line: u32,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub terminator: Terminator,
    /// The terminator's.
    pub origin: Origin,
    /// Where an interruption of any statement, or of the terminator, continues.
    pub on_fault: Option<BlockId>,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    /// A string is copied, and may overlap its target.
    Assign(Place, Expr),
    /// Evaluated for its faults.
    Evaluate(Expr),
    /// `result` receives the returned value or the `Answer`, and no argument reads it if it is text.
    Call {
        result: Option<VariableId>,
        entry: &'static Entry,
        /// One for each parameter that is not implicit.
        arguments: Vec<Argument>,
        /// What a `Numbers` parameter receives.
        format: Format,
    },
    /// Gives an array the `Int` upper bounds, and fresh elements.
    Dimension {
        array: ArrayId,
        bounds: Vec<Expr>,
        repeat: Repeat,
    },
    /// Takes an array's shape and elements away.
    Erase(ArrayId),
    /// Resets every variable that is not temporary, and erases every array.
    Clear,
    /// Closes every open GOSUB.
    ForgetGosubs,
    /// Marks the start of a BASIC line, for lints and debuggers. It does nothing.
    Line,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Variable(VariableId),
    /// The `Int` offset counts elements. It is evaluated before the value, and is within the array.
    Element(ArrayId, Expr),
}

#[derive(Clone, Debug)]
pub enum Argument {
    Value(Expr),
    Text(Place),
    Array(ArrayId),
}

#[derive(Clone, Debug)]
pub enum Terminator {
    Jump(BlockId),
    Branch {
        condition: Expr,
        then: BlockId,
        otherwise: BlockId,
    },
    /// Goes to `targets[index]`, or to `otherwise` if there is no such target.
    Switch {
        index: Expr,
        targets: Vec<BlockId>,
        otherwise: BlockId,
    },
    /// Opens a GOSUB, or raises `Cause::GosubTooDeep`. The `Return` that closes it goes to `resume`.
    Gosub {
        target: BlockId,
        resume: BlockId,
    },
    /// Closes the newest GOSUB, or raises `Cause::ReturnWithoutGosub`.
    Return,
    /// Raises a fault that cannot go on.
    Fail(FaultId),
    /// Leaves for the program of the executable that has this `Int` index.
    Chain(Expr),
    /// Ends the run with status 0, through the runtime.
    End,
}

impl Program {
    /// A variable with no name, for the passes that follow lowering.
    pub fn temporary(&mut self, ty: Type) -> VariableId {
        self.variables.push(Variable {
            name: String::new(),
            ty,
            role: Role::Temporary,
            set_flag: None,
        })
    }
}

// The same walk serves `&` and `&mut`.
macro_rules! walks {
    ($expressions:ident, $targets:ident $(, $mutable:tt)?) => {
        impl StatementKind {
            /// The outermost expressions, in the order of evaluation.
            pub fn $expressions(&$($mutable)? self) -> Vec<&$($mutable)? Expr> {
                match self {
                    Self::Assign(Place::Element(_, offset), value) => vec![offset, value],
                    Self::Assign(_, value) | Self::Evaluate(value) => vec![value],
                    Self::Call { arguments, .. } => {
                        let arguments = IntoIterator::into_iter(arguments);
                        let values = arguments.filter_map(|argument| match argument {
                            Argument::Value(value) => Some(value),
                            Argument::Text(Place::Element(_, offset)) => Some(offset),
                            Argument::Text(_) | Argument::Array(_) => None,
                        });
                        values.collect()
                    }
                    Self::Dimension { bounds, .. } => IntoIterator::into_iter(bounds).collect(),
                    Self::Erase(_) | Self::Clear | Self::ForgetGosubs | Self::Line => Vec::new(),
                }
            }
        }

        impl Terminator {
            pub fn $expressions(&$($mutable)? self) -> Option<&$($mutable)? Expr> {
                match self {
                    Self::Branch { condition: value, .. }
                    | Self::Switch { index: value, .. }
                    | Self::Chain(value) => Some(value),
                    _ => None,
                }
            }

            /// The blocks that the terminator names, a `Gosub`'s `resume` included.
            pub fn $targets(&$($mutable)? self) -> Vec<&$($mutable)? BlockId> {
                match self {
                    Self::Jump(target) => vec![target],
                    Self::Branch { then, otherwise, .. } => vec![then, otherwise],
                    Self::Switch { targets, otherwise, .. } => {
                        IntoIterator::into_iter(targets).chain([otherwise]).collect()
                    }
                    Self::Gosub { target, resume } => vec![target, resume],
                    Self::Return | Self::Fail(_) | Self::Chain(_) | Self::End => Vec::new(),
                }
            }
        }
    };
}

walks!(expressions, targets);
walks!(expressions_mut, targets_mut, mut);

impl Block {
    /// The terminator's targets, and `on_fault`.
    pub fn successors(&self) -> impl Iterator<Item = BlockId> {
        let targets = self.terminator.targets().into_iter().copied();
        targets.chain(self.on_fault)
    }
}
