//! Expression trees, and the operations in them.

use std::cmp::Ordering;
use std::sync::Arc;

use tenprint_runtime::abi::Entry;
use tenprint_runtime::number::{Arithmetic, Format, Function, Rounding};

use super::{ArrayId, FaultId, Type, VariableId};
use crate::source::Span;

/// Equality and hashing ignore the span.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ExprKind {
    /// The bits of a number in the expression's format.
    Real(u64),
    Int(i64),
    Bool(bool),
    Text(Arc<[u8]>),
    Variable(VariableId),
    Apply(Op, Vec<Expr>),
}

/// Each is given as its operands and its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Real, Real → Real, all of one format, exactly as the format's routine computes and faults.
    Arithmetic(Arithmetic),
    /// Real → Real, likewise.
    Function(Function),
    /// As `Arithmetic`, where it is proved not to fault. It still rounds, and flushes to zero.
    SafeArithmetic(Arithmetic),
    /// As `Function`, where it is proved not to fault.
    SafeFunction(Function),
    /// Int → Bool: whether it is within `low..=high`.
    Between { low: i64, high: i64 },
    /// Double → Int or Int → Double, keeping the bits.
    Bits,
    /// Inputs…, Bool checks…, T fast, T slow → T, none of them text. The inputs are evaluated once.
    /// The rest see them as `Input` and are evaluated lazily: the checks in order until one is
    /// false, then `fast` if none was and otherwise `slow`, which is rare.
    Guarded { inputs: u8 },
    /// Nothing → an input of the nearest `Guarded` of which this is in a check, `fast` or `slow`.
    Input(u8),
    /// Two of one type → Bool. Strings compare by their bytes, and a prefix comes first.
    Compare(Relation),
    /// Int or Real → Real of the expression's format. Between formats it may fault.
    Convert,
    /// Real → Int, saturating.
    Whole(Rounding),
    /// Int, Int → Int, wrapping. `And`, `Or` and `Xor` also take and give Bool.
    Int(IntOp),
    /// Bool, T, T → T, for any type but text.
    Select,
    /// Int → the same Int, or the fault if it is not within `low..=high`.
    Within { low: i64, high: i64, fault: FaultId },
    /// Real → the same Real, or the fault if it is `abi::UNSET`.
    Defined(FaultId),

    /// Int → the same Int, or a fault unless the array has `rank` axes and it is valid on `axis`.
    Subscript { array: ArrayId, axis: u8, rank: u8 },
    /// Nothing → Int: the number of valid subscripts on an axis.
    Extent { array: ArrayId, axis: u8 },
    /// Int → the element at that offset, which is within the array.
    Element(ArrayId),

    /// Text, Text, … → Text, or the fault if that is longer than `limit`.
    Concatenate { limit: u32, fault: FaultId },
    /// Text, Int skipped, Int count → as much of that part as exists. Negative counts as 0.
    Slice,
    /// Text, Int count → as much of that ending as exists. Negative counts as 0.
    Tail,
    /// Text → Int.
    Length,
    /// Text, Int index → that byte as an Int, or -1 if there is none.
    Byte,

    /// The arguments of a pure entry, all values → its result. A `Numbers` parameter receives the format.
    Call(&'static Entry, Format),
    /// Nothing → Int: how many GOSUBs are open.
    GosubDepth,
    /// Nothing → Int: the address of a symbol from `--link`, or 0 if no object defines it.
    Linked(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntOp {
    Add,
    Subtract,
    Multiply,
    /// Toward zero. The divisor is never 0, and the quotient never overflows.
    Quotient,
    /// With the sign of the dividend, and the same promises.
    Remainder,
    And,
    Or,
    Xor,
    /// Keeps the sign. The count is within 0..=63.
    ShiftRight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Relation {
    /// The relation that holds when this one does not.
    pub fn negated(self) -> Relation {
        match self {
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
            Relation::Less => Relation::GreaterOrEqual,
            Relation::LessOrEqual => Relation::Greater,
            Relation::Greater => Relation::LessOrEqual,
            Relation::GreaterOrEqual => Relation::Less,
        }
    }

    /// The same relation, with its operands exchanged.
    pub fn reversed(self) -> Relation {
        match self {
            Relation::Equal | Relation::NotEqual => self,
            Relation::Less => Relation::Greater,
            Relation::LessOrEqual => Relation::GreaterOrEqual,
            Relation::Greater => Relation::Less,
            Relation::GreaterOrEqual => Relation::LessOrEqual,
        }
    }

    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Relation::Equal => order.is_eq(),
            Relation::NotEqual => order.is_ne(),
            Relation::Less => order.is_lt(),
            Relation::LessOrEqual => order.is_le(),
            Relation::Greater => order.is_gt(),
            Relation::GreaterOrEqual => order.is_ge(),
        }
    }
}

impl IntOp {
    /// `None` for a division that the operation does not allow.
    pub fn apply(self, a: i64, b: i64) -> Option<i64> {
        Some(match self {
            IntOp::Add => a.wrapping_add(b),
            IntOp::Subtract => a.wrapping_sub(b),
            IntOp::Multiply => a.wrapping_mul(b),
            IntOp::Quotient => a.checked_div(b)?,
            IntOp::Remainder => a.checked_rem(b)?,
            IntOp::And => a & b,
            IntOp::Or => a | b,
            IntOp::Xor => a ^ b,
            IntOp::ShiftRight => a >> (b & 63),
        })
    }
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Expr {
        Expr { kind, ty, span }
    }

    pub fn int(value: i64, span: Span) -> Expr {
        Expr::new(ExprKind::Int(value), Type::Int, span)
    }

    pub fn apply(op: Op, operands: impl Into<Vec<Expr>>, ty: Type, span: Span) -> Expr {
        Expr::new(ExprKind::Apply(op, operands.into()), ty, span)
    }

    pub fn int_op(self, op: IntOp, other: Expr) -> Expr {
        let (ty, span) = (self.ty, self.span.to(other.span));
        Expr::apply(Op::Int(op), [self, other], ty, span)
    }

    pub fn compare(self, relation: Relation, other: Expr) -> Expr {
        let span = self.span.to(other.span);
        Expr::apply(Op::Compare(relation), [self, other], Type::Bool, span)
    }

    pub fn operands(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Apply(_, operands) => operands,
            _ => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Expr] {
        match &mut self.kind {
            ExprKind::Apply(_, operands) => operands,
            _ => &mut [],
        }
    }

    /// Whether it, or any node below it, is `wanted`.
    pub fn contains(&self, wanted: &impl Fn(&Expr) -> bool) -> bool {
        wanted(self) || self.operands().iter().any(|it| it.contains(wanted))
    }

    pub fn is_constant(&self) -> bool {
        !matches!(self.kind, ExprKind::Variable(_) | ExprKind::Apply(..))
    }

    /// Visits every node, operands first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.operands()
            .iter()
            .for_each(|operand| operand.walk(visit));
        visit(self);
    }

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        for operand in self.operands_mut() {
            operand.walk_mut(visit);
        }
        visit(self);
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        self.ty == other.ty && self.kind == other.kind
    }
}

impl Eq for Expr {}

impl std::hash::Hash for Expr {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.kind.hash(state);
    }
}
