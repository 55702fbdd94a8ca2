//! Expressions. Whatever has effects becomes statements, ahead of the tree that is returned.

use tenprint_runtime::fault;
use tenprint_runtime::number::Function;

use super::Lowering;
use super::conversions::{compare, zero};
use crate::ir::{Expr, ExprKind, IntOp, Op, Relation, Type};
use crate::source::Span;
use crate::syntax::{self, Operation};

/// Whether evaluating the expression can change what another one reads.
pub fn has_effects(expression: &syntax::Expr) -> bool {
    match &expression.kind {
        syntax::ExprKind::Function(..) | syntax::ExprKind::After(..) => true,
        syntax::ExprKind::Call(entry, _) if !entry.pure => true,
        _ => expression.operands().iter().any(has_effects),
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn value(&mut self, expression: &'a syntax::Expr) -> Expr {
        let span = expression.span;
        self.functions.count_node();
        match &expression.kind {
            syntax::ExprKind::Number(text, ty) => self.constant(text, *ty, span),
            syntax::ExprKind::Int(whole) => Expr::int(*whole, span),
            syntax::ExprKind::Text(bytes) => {
                Expr::new(ExprKind::Text(bytes.as_slice().into()), Type::Text, span)
            }
            syntax::ExprKind::Place(place) => self.read(place),
            syntax::ExprKind::Array(name) => unreachable!("{} is not an entry's array", name.text),
            syntax::ExprKind::Apply(Operation::Convert(ty), operands) => {
                self.value_for(&operands[0], *ty)
            }
            syntax::ExprKind::Apply(operation, operands) => {
                let operands = self.values(operands, false);
                self.operation(*operation, operands, span)
            }
            syntax::ExprKind::Call(entry, arguments) => {
                self.entry_value(entry, arguments, self.format, span)
            }
            syntax::ExprKind::Function(name, arguments) => {
                self.function_call(name, arguments, span)
            }
            syntax::ExprKind::Line(reference) => {
                self.check_line(*reference);
                Expr::int(reference.number.into(), span)
            }
            syntax::ExprKind::After(actions, value) => {
                self.actions(actions);
                self.value(value)
            }
        }
    }

    pub(super) fn value_as(&mut self, expression: &'a syntax::Expr, ty: Type) -> Expr {
        let value = self.value(expression);
        self.convert(value, ty)
    }

    /// The value for a variable of this type.
    pub(super) fn value_for(&mut self, expression: &'a syntax::Expr, ty: syntax::Type) -> Expr {
        let value = match (&expression.kind, self.ir_type(ty)) {
            (syntax::ExprKind::Call(entry, arguments), Type::Real(format)) => {
                self.entry_value(entry, arguments, format, expression.span)
            }
            _ => self.value(expression),
        };
        self.fit(value, ty)
    }

    /// The values, each as it was before any later one had its effects. With `are_kept`, they also
    /// outlast whatever is emitted next.
    pub(super) fn values(&mut self, expressions: &'a [syntax::Expr], are_kept: bool) -> Vec<Expr> {
        let last_with_effects = (1..expressions.len()).rfind(|&it| has_effects(&expressions[it]));
        let lower = |(index, expression)| {
            let value = self.value(expression);
            if are_kept || Some(index) < last_with_effects {
                self.keep(value)
            } else {
                value
            }
        };
        expressions.iter().enumerate().map(lower).collect()
    }

    fn operation(&mut self, operation: Operation, mut operands: Vec<Expr>, span: Span) -> Expr {
        let real = Type::Real(self.common_format(&operands));
        let (op, types, result): (Op, &[Type], Type) = match operation {
            Operation::Arithmetic(operator) => (Op::Arithmetic(operator), &[real], real),
            Operation::Function(function) => {
                let operand = self.real(operands.remove(0));
                return apply_function(function, operand, span);
            }
            Operation::Compare(relation) => {
                let ty = shared_type(&operands, real);
                (Op::Compare(relation), &[ty], Type::Bool)
            }
            Operation::Convert(ty) => return self.fit(operands.remove(0), ty),
            Operation::Whole(rounding) => return self.whole(operands.remove(0), rounding),
            Operation::Int(operator @ (IntOp::Quotient | IntOp::Remainder)) => {
                let divisor = self.divisor(operands.remove(1));
                operands.push(divisor);
                (Op::Int(operator), &[Type::Int], Type::Int)
            }
            Operation::Int(operator) => (Op::Int(operator), &[Type::Int], Type::Int),
            Operation::Logic(operator) => (Op::Int(operator), &[Type::Bool], Type::Bool),
            Operation::Select => {
                let is_whole = shared_type(&operands[1..], real) == Type::Int;
                let ty = if is_whole { Type::Int } else { real };
                (Op::Select, &[Type::Bool, ty], ty)
            }
            Operation::Within { low, high, fault } => {
                let whole = self.convert(operands.remove(0), Type::Int);
                return self.within(whole, low, high, fault);
            }
            Operation::Concatenate { limit, fault } => {
                let fault = self.fault(fault, fault.text);
                let op = Op::Concatenate { limit, fault };
                if let ExprKind::Apply(first, parts) = &mut operands[0].kind
                    && *first == op
                {
                    let parts = std::mem::take(parts);
                    operands.splice(..1, parts);
                }
                (op, &[Type::Text], Type::Text)
            }
            Operation::Slice => (Op::Slice, &[Type::Text, Type::Int], Type::Text),
            Operation::Tail => (Op::Tail, &[Type::Text, Type::Int], Type::Text),
            Operation::Length => (Op::Length, &[Type::Text], Type::Int),
            Operation::Byte => (Op::Byte, &[Type::Text, Type::Int], Type::Int),
            Operation::Linked(symbol) => (Op::Linked(symbol), &[Type::Int], Type::Int),
        };
        // The last type stands for all further operands.
        let convert =
            |(index, operand)| self.convert(operand, types[usize::min(index, types.len() - 1)]);
        let operands: Vec<Expr> = operands.into_iter().enumerate().map(convert).collect();
        Expr::apply(op, operands, result, span)
    }

    fn divisor(&mut self, value: Expr) -> Expr {
        let divisor = self.convert(value, Type::Int);
        if matches!(divisor.kind, ExprKind::Int(whole) if whole != 0) {
            return divisor;
        }
        let divisor = self.keep(divisor);
        let is_usable = compare(
            divisor.clone(),
            Relation::NotEqual,
            zero(Type::Int, divisor.span),
        );
        let flag = self.flag_value(is_usable);
        self.require(flag, fault::DIVISION_BY_ZERO, fault::DIVISION_BY_ZERO.text);
        divisor
    }
}

/// The type in which values are compared: the first decides between text and numbers.
fn shared_type(values: &[Expr], real: Type) -> Type {
    if values[0].ty == Type::Text {
        Type::Text
    } else if values
        .iter()
        .all(|value| matches!(value.ty, Type::Int | Type::Bool))
    {
        Type::Int
    } else {
        real
    }
}

/// A negative constant is written as a negation, and FOR needs to see the sign of its step.
fn apply_function(function: Function, operand: Expr, span: Span) -> Expr {
    let ty = operand.ty;
    if let (Function::Negate, ExprKind::Real(bits), Type::Real(format)) =
        (function, &operand.kind, ty)
    {
        return Expr::new(ExprKind::Real((format.numbers.negate)(*bits)), ty, span);
    }
    Expr::apply(Op::Function(function), [operand], ty, span)
}
