//! Calls of runtime entries.

use tenprint_runtime::abi::{Entry, Kind};
use tenprint_runtime::number::{Format, double};

use super::Lowering;
use super::values::has_effects;
use crate::ir::{self, Argument, Expr, Op, StatementKind, Type};
use crate::source::Span;
use crate::syntax;

/// An argument whose subscripts are evaluated, but not yet checked.
enum Pending<'a> {
    Ready(Argument),
    Text(&'a syntax::Place, Vec<Expr>),
}

impl<'a> Lowering<'a> {
    /// Calls an entry with values that have its parameters' types. Without a result, gives 0.
    pub(super) fn call(&mut self, entry: &'static Entry, values: Vec<Expr>) -> Expr {
        self.call_in(self.format, entry, values)
    }

    pub(super) fn call_in(
        &mut self,
        format: Format,
        entry: &'static Entry,
        values: Vec<Expr>,
    ) -> Expr {
        let arguments = values.into_iter().map(Argument::Value).collect();
        self.emit_call(entry, arguments, format, self.origin.span)
    }

    fn emit_call(
        &mut self,
        entry: &'static Entry,
        arguments: Vec<Argument>,
        format: Format,
        span: Span,
    ) -> Expr {
        let types = arguments.iter().map(|argument| match argument {
            Argument::Value(value) => Some(value.ty),
            _ => None,
        });
        let ty = ir::result_type(entry, types, format);
        let takes_values_only = entry.parameters.iter().all(|kind| {
            use Kind::*;
            matches!(
                kind,
                Int | Bool | Real(_) | Number | Text | Answer | Numbers
            )
        });
        if let Some(ty) = ty.filter(|_| entry.pure && takes_values_only) {
            let values = arguments.into_iter().filter_map(|argument| match argument {
                Argument::Value(value) => Some(value),
                _ => None,
            });
            return Expr::apply(
                Op::Call(entry, format),
                values.collect::<Vec<_>>(),
                ty,
                span,
            );
        }
        let result = ty.map(|ty| self.temporary(ty));
        self.emit(StatementKind::Call {
            result,
            entry,
            arguments,
            format,
        });
        result.map_or(Expr::int(0, span), |result| {
            self.variable_value(result, span)
        })
    }

    pub(super) fn entry_value(
        &mut self,
        entry: &'static Entry,
        expressions: &'a [syntax::Expr],
        format: Format,
        span: Span,
    ) -> Expr {
        let kinds = entry.parameters.iter().filter(|kind| !kind.is_implicit());
        assert_eq!(
            kinds.clone().count(),
            expressions.len(),
            "arguments of {}",
            entry.symbol
        );
        let changes_text = entry
            .parameters
            .iter()
            .any(|kind| matches!(kind, Kind::TextPlace | Kind::ArrayMut | Kind::SymbolsMut));
        let last_with_effects = expressions.iter().rposition(has_effects);
        let mut pending = Vec::new();
        for (index, (kind, expression)) in kinds.zip(expressions).enumerate() {
            let may_overlap = changes_text && matches!(kind, Kind::Text);
            let is_kept = may_overlap || Some(index) < last_with_effects;
            pending.push(self.argument(*kind, expression, is_kept));
        }
        let arguments = pending.into_iter().map(|argument| match argument {
            Pending::Ready(argument) => argument,
            Pending::Text(place, subscripts) => {
                self.mark_set(place);
                Argument::Text(self.target(&place.name, subscripts))
            }
        });
        let arguments = arguments.collect();
        let result = self.emit_call(entry, arguments, format, span);
        match result.ty {
            Type::Real(own) if self.options.double || *own == double::DOUBLE => {
                self.convert(result, Type::Real(format))
            }
            _ => result,
        }
    }

    fn argument(&mut self, kind: Kind, expression: &'a syntax::Expr, is_kept: bool) -> Pending<'a> {
        let value = match (kind, &expression.kind) {
            (Kind::Array | Kind::ArrayMut, syntax::ExprKind::Array(name)) => {
                return Pending::Ready(Argument::Array(self.array(name)));
            }
            (Kind::TextPlace, syntax::ExprKind::Place(place)) if place.is_text() => {
                return Pending::Text(place, self.values(&place.subscripts, is_kept));
            }
            (Kind::TextPlace, _) => {
                let value = self.value_as(expression, Type::Text);
                let copy = self.temporary(Type::Text);
                self.assign(copy, value);
                return Pending::Ready(Argument::Text(ir::Place::Variable(copy)));
            }
            (Kind::Int, _) => self.value_as(expression, Type::Int),
            (Kind::Bool, _) => self.value_as(expression, Type::Bool),
            (Kind::Real(format), _) => self.value_as(expression, Type::Real(format())),
            (Kind::Text, _) => self.value_as(expression, Type::Text),
            _ => {
                let value = self.value(expression);
                self.real(value)
            }
        };
        Pending::Ready(Argument::Value(if is_kept {
            self.keep(value)
        } else {
            value
        }))
    }
}
