//! Checks that a program is well formed and well typed. A failure is a bug in the compiler.

use tenprint_runtime::abi::{Entry, Kind, MAX_RANK};
use tenprint_runtime::number::Format;

use super::{
    Argument, ArrayId, Block, Expr, ExprKind, FaultId, IntOp, Op, Place, Program, StatementKind,
    Terminator, Type,
};

type Checked<T = ()> = Result<T, String>;

pub fn verify(program: &Program) -> Checked {
    ensure(program.blocks.is_valid(program.entry), || {
        "the entry is no block".into()
    })?;
    for (id, block) in &program.blocks {
        Verifier(program)
            .block(block)
            .map_err(|error| format!("{id}: {error}"))?;
    }
    Ok(())
}

/// The type of a call's result, given the types of those arguments that are values.
pub fn result_type(
    entry: &Entry,
    mut arguments: impl Iterator<Item = Option<Type>>,
    format: Format,
) -> Option<Type> {
    let mut number = None;
    for kind in entry.parameters {
        let argument = if kind.is_implicit() {
            None
        } else {
            arguments.next().flatten()
        };
        match kind {
            Kind::Answer => return Some(Type::Text),
            Kind::Numbers => number = number.or(Some(Type::Real(format))),
            Kind::Number => number = number.or(argument),
            _ => {}
        }
    }
    match entry.result? {
        Kind::Bool => Some(Type::Bool),
        Kind::Real(format) => Some(Type::Real(format())),
        Kind::Number => number.or(Some(Type::Real(format))),
        _ => Some(Type::Int),
    }
}

fn ensure(holds: bool, complaint: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(complaint()) }
}

fn accepts(kind: Kind, ty: Type) -> bool {
    match (kind, ty) {
        (Kind::Real(wanted), Type::Real(format)) => wanted() == format,
        (Kind::Int, Type::Int)
        | (Kind::Bool, Type::Bool)
        | (Kind::Number, Type::Real(_))
        | (Kind::Text, Type::Text) => true,
        _ => false,
    }
}

fn explicit(entry: &Entry) -> Vec<Kind> {
    entry
        .parameters
        .iter()
        .copied()
        .filter(|kind| !kind.is_implicit())
        .collect()
}

struct Verifier<'a>(&'a Program);

impl Verifier<'_> {
    fn block(&self, block: &Block) -> Checked {
        for statement in &block.statements {
            let line = statement.origin.line;
            self.statement(&statement.kind)
                .map_err(|error| format!("line {line}: {error}"))?;
        }
        for target in block.successors() {
            ensure(self.0.blocks.is_valid(target), || {
                format!("there is no {target}")
            })?;
        }
        match &block.terminator {
            Terminator::Branch { condition, .. } => self.typed(condition, Type::Bool),
            Terminator::Switch { index, .. } | Terminator::Chain(index) => {
                self.typed(index, Type::Int)
            }
            Terminator::Fail(fault) => {
                ensure(self.is_fault(*fault), || format!("there is no {fault}"))
            }
            _ => Ok(()),
        }
    }

    fn statement(&self, kind: &StatementKind) -> Checked {
        match kind {
            StatementKind::Assign(place, value) => self.typed(value, self.place(place)?),
            StatementKind::Evaluate(value) => self.expression(value),
            StatementKind::Call {
                result,
                entry,
                arguments,
                format,
            } => {
                let returned = self.arguments(entry, arguments, format)?;
                let target = result
                    .map(|it| self.place(&Place::Variable(it)))
                    .transpose()?;
                ensure(target.is_none() || target == returned, || {
                    format!("{}: wrong result", entry.symbol)
                })
            }
            StatementKind::Dimension { array, bounds, .. } => {
                self.array(*array)?;
                ensure((1..=MAX_RANK).contains(&bounds.len()), || {
                    "wrong number of bounds".into()
                })?;
                bounds
                    .iter()
                    .try_for_each(|bound| self.typed(bound, Type::Int))
            }
            StatementKind::Erase(array) => self.array(*array).map(drop),
            StatementKind::Clear | StatementKind::ForgetGosubs | StatementKind::Line => Ok(()),
        }
    }

    fn arguments(
        &self,
        entry: &Entry,
        arguments: &[Argument],
        format: Format,
    ) -> Checked<Option<Type>> {
        let kinds = explicit(entry);
        let complaint = || format!("{}: wrong arguments", entry.symbol);
        ensure(kinds.len() == arguments.len(), complaint)?;
        let mut types = Vec::new();
        for (kind, argument) in kinds.into_iter().zip(arguments) {
            let fits = match (kind, argument) {
                (_, Argument::Value(value)) => {
                    self.expression(value).map(|()| accepts(kind, value.ty))?
                }
                (Kind::TextPlace, Argument::Text(place)) => self.place(place)? == Type::Text,
                (Kind::Array, Argument::Array(array)) => self.array(*array).is_ok(),
                (Kind::ArrayMut, Argument::Array(array)) => {
                    let uses = arguments
                        .iter()
                        .filter(|it| matches!(it, Argument::Array(it) if it == array));
                    self.array(*array).is_ok() && uses.count() == 1
                }
                _ => false,
            };
            ensure(fits, complaint)?;
            types.push(if let Argument::Value(value) = argument {
                Some(value.ty)
            } else {
                None
            });
        }
        Ok(result_type(entry, types.into_iter(), format))
    }

    fn is_fault(&self, fault: FaultId) -> bool {
        self.0.faults.is_valid(fault)
    }

    /// The type of the elements.
    fn array(&self, array: ArrayId) -> Checked<Type> {
        self.0
            .arrays
            .get(array)
            .map(|it| it.element)
            .ok_or_else(|| format!("there is no {array}"))
    }

    fn place(&self, place: &Place) -> Checked<Type> {
        match place {
            Place::Variable(variable) => {
                let ty = self.0.variables.get(*variable).map(|it| it.ty);
                ty.ok_or_else(|| format!("there is no {variable}"))
            }
            Place::Element(array, offset) => self
                .typed(offset, Type::Int)
                .and_then(|()| self.array(*array)),
        }
    }

    fn typed(&self, value: &Expr, ty: Type) -> Checked {
        self.expression(value)?;
        ensure(value.ty == ty, || {
            format!("{} is not of type {ty}", self.0.show(value))
        })
    }

    fn expression(&self, value: &Expr) -> Checked {
        self.with_inputs(value, &[])
    }

    fn with_inputs(&self, value: &Expr, inputs: &[Type]) -> Checked {
        let types: Vec<Type> = value.operands().iter().map(|operand| operand.ty).collect();
        let own_inputs = match value.kind {
            ExprKind::Apply(Op::Guarded { inputs }, _) => types.get(..inputs.into()),
            _ => None,
        };
        for (index, operand) in value.operands().iter().enumerate() {
            self.with_inputs(
                operand,
                own_inputs
                    .filter(|own| index >= own.len())
                    .unwrap_or(inputs),
            )?;
        }
        let is_right = match &value.kind {
            ExprKind::Real(_) => matches!(value.ty, Type::Real(_)),
            ExprKind::Int(_) => value.ty == Type::Int,
            ExprKind::Bool(_) => value.ty == Type::Bool,
            ExprKind::Text(_) => value.ty == Type::Text,
            ExprKind::Variable(variable) => self.place(&Place::Variable(*variable))? == value.ty,
            ExprKind::Apply(Op::Input(index), _) => {
                inputs.get(usize::from(*index)) == Some(&value.ty)
            }
            ExprKind::Apply(op, _) => self.operation(*op, &types, value.ty)?,
        };
        ensure(is_right, || {
            format!("{} cannot have type {}", self.0.show(value), value.ty)
        })
    }

    fn operation(&self, op: Op, operands: &[Type], ty: Type) -> Checked<bool> {
        use Type::{Bool, Int, Real, Text};
        Ok(match (op, operands, ty) {
            (Op::Arithmetic(_) | Op::SafeArithmetic(_), &[a, b], Real(_)) => a == ty && b == ty,
            (Op::Function(_) | Op::SafeFunction(_), &[a], Real(_)) => a == ty,
            (Op::Compare(_), &[a, b], Bool) => a == b,
            (Op::Select, &[Bool, a, b], _) => a == ty && b == ty && ty != Text,
            (Op::Defined(fault), &[a], Real(_)) => a == ty && self.is_fault(fault),
            (Op::Within { fault, .. }, [Int], Int) => self.is_fault(fault),
            (Op::Subscript { array, axis, rank }, [Int], Int) => {
                self.array(array).map(|_| axis < rank)?
            }
            (Op::Extent { array, axis }, [], Int) => {
                self.array(array).map(|_| usize::from(axis) < MAX_RANK)?
            }
            (Op::Element(array), [Int], _) => self.array(array)? == ty,
            (Op::Concatenate { fault, .. }, [_, ..], Text) => {
                operands.iter().all(|&it| it == Text) && self.is_fault(fault)
            }
            (Op::Guarded { inputs }, [before @ .., fast, slow], _) => {
                let checks = before.get(inputs.into()..);
                checks.is_some_and(|it| it.iter().all(|&check| check == Bool))
                    && [*fast, *slow] == [ty; 2]
            }
            (Op::Call(entry, format), _, _) => {
                let kinds = explicit(entry);
                entry.pure
                    && kinds.len() == operands.len()
                    && kinds
                        .into_iter()
                        .zip(operands)
                        .all(|(kind, &operand)| accepts(kind, operand))
                    && result_type(entry, operands.iter().copied().map(Some), format) == Some(ty)
            }
            (Op::Convert, [Int | Real(_)], Real(_))
            | (Op::Bits, [Int], Real(_))
            | (Op::Whole(_) | Op::Bits, [Real(_)], Int)
            | (Op::Between { .. }, [Int], Bool)
            | (Op::Int(_), [Int, Int], Int)
            | (Op::Int(IntOp::And | IntOp::Or | IntOp::Xor), [Bool, Bool], Bool)
            | (Op::Slice, [Text, Int, Int], Text)
            | (Op::Tail, [Text, Int], Text)
            | (Op::Length, [Text], Int)
            | (Op::Byte, [Text, Int], Int)
            | (Op::GosubDepth | Op::Linked(_), [], Int) => true,
            _ => false,
        })
    }
}
