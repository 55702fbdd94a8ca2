//! Expressions, names and places.
//!
//! Lowering converts each operand to what its operation or entry wants: between number formats, to
//! a whole number by the dialect's rounding, and between numbers and truth. A string where a number
//! belongs, or the reverse, is the type error.

use tenprint_runtime::abi::{Entry, Kind};
use tenprint_runtime::fault::Fault;
use tenprint_runtime::number::{Arithmetic, Format, Function, Rounding};

use super::{Action, LineReference};
use crate::ir::{IntOp, Relation};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// The dialect's usual format.
    Number,
    /// A second, wider format. Where the two meet, this one wins.
    Wide(Format),
    /// 16 bits. A value is rounded to it, and overflows if it does not fit.
    Integer,
    /// 64 bits, for a dialect's own bookkeeping.
    Int,
    Text,
}

#[derive(Clone, Debug)]
pub struct Name {
    /// What tells variables apart: upper case, cut to its significant length, with any type suffix.
    pub text: String,
    pub ty: Type,
    pub span: Span,
}

impl Name {
    /// A variable that a dialect keeps for itself. `CLEAR` resets it, and it never counts as unset.
    pub fn hidden(text: &str, ty: Type, span: Span) -> Name {
        let text = format!("_{text}");
        Name { text, ty, span }
    }

    pub fn is_hidden(&self) -> bool {
        self.text.starts_with('_')
    }
}

/// A variable, or with subscripts an element of the array of that name.
#[derive(Clone, Debug)]
pub struct Place {
    pub name: Name,
    pub subscripts: Vec<Expr>,
    pub span: Span,
}

impl Place {
    pub fn is_text(&self) -> bool {
        self.name.ty == Type::Text
    }
}

impl From<Name> for Place {
    fn from(name: Name) -> Place {
        Place {
            span: name.span,
            name,
            subscripts: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Text that `Numeral::scan` reads, with `E` or `D` before any exponent.
    Number(String, Type),
    Int(i64),
    Text(Vec<u8>),
    /// As the argument for a `&mut Text` parameter, it is passed by reference.
    Place(Place),
    /// A whole array, as an argument.
    Array(Name),
    Apply(Operation, Vec<Expr>),
    /// One argument for each parameter that is not implicit. A `Numbers` parameter receives the
    /// format that the result is directly assigned or converted to, and otherwise the usual one.
    Call(&'static Entry, Vec<Expr>),
    /// A call of one of the program's own functions.
    Function(Name, Vec<Expr>),
    /// The number of a line that must exist.
    Line(LineReference),
    /// The value, after actions that stay within the expression: no jumps, loops or definitions.
    After(Vec<Action>, Box<Expr>),
}

/// These are the IR's operations, which `ir::Op` defines, but for the differences named here.
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Arithmetic(Arithmetic),
    Function(Function),
    Compare(Relation),
    Convert(Type),
    Whole(Rounding),
    /// On whole numbers. A zero divisor is the division fault.
    Int(IntOp),
    /// `And`, `Or` or `Xor` on truth values.
    Logic(IntOp),
    /// Among numbers only.
    Select,
    Within {
        low: i64,
        high: i64,
        fault: Fault,
    },
    Concatenate {
        limit: u32,
        fault: Fault,
    },
    Slice,
    Tail,
    Length,
    Byte,
    Linked(&'static str),
}

impl From<Place> for Expr {
    fn from(place: Place) -> Expr {
        Expr {
            span: place.span,
            kind: ExprKind::Place(place),
        }
    }
}

impl From<Name> for Expr {
    fn from(name: Name) -> Expr {
        Place::from(name).into()
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        Expr { kind, span }
    }

    pub fn int(value: i64, span: Span) -> Expr {
        Expr::new(ExprKind::Int(value), span)
    }

    pub fn text(bytes: impl Into<Vec<u8>>, span: Span) -> Expr {
        Expr::new(ExprKind::Text(bytes.into()), span)
    }

    pub fn array(name: Name) -> Expr {
        let span = name.span;
        Expr::new(ExprKind::Array(name), span)
    }

    pub fn line(reference: LineReference) -> Expr {
        Expr::new(ExprKind::Line(reference), reference.span)
    }

    pub fn call(entry: &'static Entry, arguments: impl Into<Vec<Expr>>, span: Span) -> Expr {
        Expr::new(ExprKind::Call(entry, arguments.into()), span)
    }

    pub fn apply(operation: Operation, operands: impl Into<Vec<Expr>>, span: Span) -> Expr {
        Expr::new(ExprKind::Apply(operation, operands.into()), span)
    }

    pub fn unary(self, operation: Operation) -> Expr {
        let span = self.span;
        Expr::apply(operation, [self], span)
    }

    pub fn binary(self, operation: Operation, other: Expr) -> Expr {
        let span = self.span.to(other.span);
        Expr::apply(operation, [self, other], span)
    }

    pub fn arithmetic(self, operator: Arithmetic, other: Expr) -> Expr {
        self.binary(Operation::Arithmetic(operator), other)
    }

    pub fn compare(self, relation: Relation, other: Expr) -> Expr {
        self.binary(Operation::Compare(relation), other)
    }

    pub fn function(self, function: Function) -> Expr {
        self.unary(Operation::Function(function))
    }

    pub fn convert(self, ty: Type) -> Expr {
        self.unary(Operation::Convert(ty))
    }

    /// The whole number, which must lie in `low..=high`. A `{}` in the fault's text is the value.
    pub fn within(self, low: i64, high: i64, fault: Fault) -> Expr {
        self.unary(Operation::Within { low, high, fault })
    }

    pub fn after(self, actions: Vec<Action>) -> Expr {
        let span = self.span;
        Expr::new(ExprKind::After(actions, Box::new(self)), span)
    }

    pub fn spanning(self, span: Span) -> Expr {
        Expr { span, ..self }
    }

    pub fn is_text(&self) -> bool {
        match &self.kind {
            ExprKind::Text(_) => true,
            ExprKind::Place(Place { name, .. })
            | ExprKind::Array(name)
            | ExprKind::Function(name, _) => name.ty == Type::Text,
            ExprKind::Apply(operation, _) => matches!(
                operation,
                Operation::Concatenate { .. }
                    | Operation::Slice
                    | Operation::Tail
                    | Operation::Convert(Type::Text)
            ),
            ExprKind::Call(entry, _) => entry
                .parameters
                .iter()
                .any(|kind| matches!(kind, Kind::Answer)),
            ExprKind::After(_, value) => value.is_text(),
            ExprKind::Number(..) | ExprKind::Int(_) | ExprKind::Line(_) => false,
        }
    }

    /// The value, if this is a whole number written out.
    pub fn whole_constant(&self) -> Option<i64> {
        match &self.kind {
            ExprKind::Int(value) => Some(*value),
            ExprKind::Number(text, _) => text.parse().ok(),
            ExprKind::Apply(
                Operation::Whole(_) | Operation::Within { .. } | Operation::Convert(_),
                operands,
            ) => operands[0].whole_constant(),
            _ => None,
        }
    }

    pub fn operands(&self) -> &[Expr] {
        match &self.kind {
            ExprKind::Place(place) => &place.subscripts,
            ExprKind::Apply(_, operands)
            | ExprKind::Call(_, operands)
            | ExprKind::Function(_, operands) => operands,
            ExprKind::After(_, value) => std::slice::from_ref(value),
            _ => &[],
        }
    }

    /// Visits every node, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.operands()
            .iter()
            .for_each(|operand| operand.walk(visit));
    }
}
