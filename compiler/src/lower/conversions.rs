//! Converting values between types, and reading constants.

use tenprint_runtime::fault::{Cause, Fault};
use tenprint_runtime::number::{Arithmetic, Format, Numeral, Rounding};

use super::{Lowering, codes};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, ExprKind, Op, Relation, Type};
use crate::source::Span;
use crate::syntax;

const INTEGER_OVERFLOW: Fault = Fault::new(
    Cause::Overflow,
    "{} is outside an integer's range, -32768 to 32767",
);

pub fn zero(ty: Type, span: Span) -> Expr {
    let kind = match ty {
        Type::Real(_) => ExprKind::Real(0),
        Type::Int => ExprKind::Int(0),
        Type::Bool => ExprKind::Bool(false),
        Type::Text => ExprKind::Text([].into()),
    };
    Expr::new(kind, ty, span)
}

pub fn select(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
    let (ty, span) = (then.ty, condition.span);
    match condition.kind {
        ExprKind::Bool(true) => then,
        ExprKind::Bool(false) => otherwise,
        _ => Expr::apply(Op::Select, [condition, then, otherwise], ty, span),
    }
}

/// A comparison, decided now if both sides are constant numbers.
pub fn compare(left: Expr, relation: Relation, right: Expr) -> Expr {
    let order = match (&left.kind, &right.kind, left.ty) {
        (ExprKind::Int(a), ExprKind::Int(b), _) => Some(a.cmp(b)),
        (ExprKind::Real(a), ExprKind::Real(b), Type::Real(format)) => {
            (format.numbers.compare)(*a, *b).ok()
        }
        _ => None,
    };
    match order {
        Some(order) => Expr::new(ExprKind::Bool(relation.holds(order)), Type::Bool, left.span),
        None => left.compare(relation, right),
    }
}

impl Lowering<'_> {
    pub(super) fn ir_type(&self, ty: syntax::Type) -> Type {
        match ty {
            syntax::Type::Wide(format) if !self.options.double => Type::Real(format),
            syntax::Type::Number | syntax::Type::Wide(_) => Type::Real(self.format),
            syntax::Type::Integer | syntax::Type::Int => Type::Int,
            syntax::Type::Text => Type::Text,
        }
    }

    /// The format in which these values meet.
    pub(super) fn common_format(&self, values: &[Expr]) -> Format {
        let wide = values.iter().find_map(|value| match value.ty {
            Type::Real(format) if format != self.format => Some(format),
            _ => None,
        });
        wide.unwrap_or(self.format)
    }

    /// The value as a variable of this type holds it.
    pub(super) fn fit(&mut self, value: Expr, ty: syntax::Type) -> Expr {
        let value = self.convert(value, self.ir_type(ty));
        match ty {
            syntax::Type::Integer => {
                self.within(value, i16::MIN.into(), i16::MAX.into(), INTEGER_OVERFLOW)
            }
            _ => value,
        }
    }

    pub(super) fn convert(&mut self, value: Expr, ty: Type) -> Expr {
        let span = value.span;
        match (value.ty, ty) {
            (from, to) if from == to => value,
            (Type::Text, _) | (_, Type::Text) => {
                self.reject_type(&value);
                zero(ty, span)
            }
            (Type::Bool, _) => {
                let truth = self.convert(Expr::int(self.dialect.values.truth, span), ty);
                select(value, truth, zero(ty, span))
            }
            (from, Type::Bool) => compare(value, Relation::NotEqual, zero(from, span)),
            (_, Type::Int) => self.whole(value, self.dialect.values.rounding),
            (_, Type::Real(format)) => match value.kind {
                ExprKind::Int(whole) => {
                    Expr::new(ExprKind::Real((format.numbers.from_int)(whole)), ty, span)
                }
                _ => Expr::apply(Op::Convert, [value], ty, span),
            },
        }
    }

    /// The value as a number, in its own format if it has one.
    pub(super) fn real(&mut self, value: Expr) -> Expr {
        let format = self.common_format(std::slice::from_ref(&value));
        self.convert(value, Type::Real(format))
    }

    pub(super) fn whole(&mut self, value: Expr, rounding: Rounding) -> Expr {
        let span = value.span;
        match (value.ty, &value.kind) {
            (Type::Real(format), ExprKind::Real(bits)) => {
                Expr::int((format.numbers.to_int)(*bits, rounding), span)
            }
            (Type::Real(_), _) => Expr::apply(Op::Whole(rounding), [value], Type::Int, span),
            _ => self.convert(value, Type::Int),
        }
    }

    pub(super) fn within(&mut self, value: Expr, low: i64, high: i64, fault: Fault) -> Expr {
        if matches!(value.kind, ExprKind::Int(whole) if (low..=high).contains(&whole)) {
            return value;
        }
        let (fault, span) = (self.fault(fault, fault.text), value.span);
        Expr::apply(Op::Within { low, high, fault }, [value], Type::Int, span)
    }

    pub(super) fn constant(&mut self, text: &str, ty: syntax::Type, span: Span) -> Expr {
        let format = match self.ir_type(ty) {
            Type::Real(format) => format,
            _ => self.format,
        };
        let numeral = Numeral::scan(text.as_bytes(), b"ED").map(|(numeral, _)| numeral);
        let real = |bits| Expr::new(ExprKind::Real(bits), Type::Real(format), span);
        let fault = match (format.numbers.parse)(&numeral.unwrap_or_default()) {
            Ok(bits) => return self.fit(real(bits), ty),
            Err(fault) => fault,
        };
        let is_overflow = fault.cause == Cause::Overflow && fault.substitute != 0;
        let code = if is_overflow {
            &codes::CONSTANT_OVERFLOW
        } else {
            &codes::CONSTANT_RANGE
        };
        let diagnostic = Diagnostic::new(code, format!("{text} is beyond the range of numbers"))
            .label(span, format!("{} cannot hold this", self.dialect.title))
            .help("scale the calculation, or try `--numbers double`");
        if !is_overflow {
            self.reject(diagnostic, fault.cause);
            return real(0);
        }
        self.report(diagnostic);
        // Squaring the largest number overflows when reached, which some dialects survive.
        let operands = [real(fault.substitute), real(fault.substitute)];
        Expr::apply(
            Op::Arithmetic(Arithmetic::Multiply),
            operands,
            Type::Real(format),
            span,
        )
    }
}
