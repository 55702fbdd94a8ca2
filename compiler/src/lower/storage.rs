//! Variables, temporaries, arrays and assignment.

use std::collections::HashMap;

use tenprint_runtime::fault::{Cause, Fault};

use super::Lowering;
use super::conversions::select;
use super::values::has_effects;
use crate::dialects::Creation;
use crate::ir::{
    Array, ArrayId, Expr, ExprKind, IntOp, Op, Place, Repeat, Role, StatementKind, Type, Variable,
    VariableId,
};
use crate::source::Span;
use crate::syntax::{self, Name};

/// The highest subscript of an array that has no DIM.
const IMPLIED_BOUND: i64 = 10;

#[derive(Default)]
pub struct Storage {
    variables: HashMap<(String, Type), VariableId>,
    arrays: HashMap<(String, Type), ArrayId>,
    /// The temporaries that the statement being lowered has taken.
    pub in_use: Vec<VariableId>,
    spare: HashMap<Type, Vec<VariableId>>,
    /// The values of the parameters of the function being inlined.
    pub parameters: HashMap<String, Expr>,
}

impl<'a> Lowering<'a> {
    pub(super) fn new_variable(
        &mut self,
        name: impl Into<String>,
        ty: Type,
        role: Role,
    ) -> VariableId {
        let name = name.into();
        self.program.variables.push(Variable {
            name,
            ty,
            role,
            set_flag: None,
        })
    }

    pub(super) fn variable(&mut self, name: &Name) -> VariableId {
        let key = (name.text.clone(), self.ir_type(name.ty));
        if let Some(&variable) = self.storage.variables.get(&key) {
            return variable;
        }
        let role = if name.is_hidden() {
            Role::Hidden
        } else {
            Role::Named
        };
        let variable = self.new_variable(&name.text, key.1, role);
        let values = &self.dialect.values;
        let is_text = key.1 == Type::Text;
        let starts_unset = if is_text {
            values.strings_start_unset
        } else {
            values.numbers_start_unset
        };
        if starts_unset && role == Role::Named {
            let flag = self.new_variable(format!("_{}_set", name.text), Type::Int, Role::Hidden);
            self.program.variables[variable].set_flag = Some(flag);
        }
        self.storage.variables.insert(key, variable);
        variable
    }

    pub(super) fn array(&mut self, name: &Name) -> ArrayId {
        let element = self.ir_type(name.ty);
        let rules = &self.dialect.arrays;
        let entry = self.storage.arrays.entry((name.text.clone(), element));
        *entry.or_insert_with(|| {
            self.program.arrays.push(Array {
                name: name.text.clone(),
                element,
                lowest_subscript: self.syntax.lowest_subscript,
                by_columns: rules.by_columns,
                starts_unset: rules.start_unset && matches!(element, Type::Real(_)),
                fixed: None,
                width: 8,
            })
        })
    }

    /// A variable that is free again when the statement ends.
    pub(super) fn temporary(&mut self, ty: Type) -> VariableId {
        let spare = self.storage.spare.entry(ty).or_default().pop();
        let variable = spare.unwrap_or_else(|| {
            self.new_variable(
                format!("_{}", self.program.variables.len()),
                ty,
                Role::Temporary,
            )
        });
        self.storage.in_use.push(variable);
        variable
    }

    /// Frees all temporaries but the first `count`.
    pub(super) fn release_temporaries(&mut self, count: usize) {
        for variable in self.storage.in_use.drain(count..).rev() {
            let ty = self.program.variables[variable].ty;
            self.storage.spare.entry(ty).or_default().push(variable);
        }
    }

    /// The value as it is now, whatever happens to the variables that it reads.
    pub(super) fn keep(&mut self, value: Expr) -> Expr {
        let is_kept =
            matches!(value.kind, ExprKind::Variable(it) if self.storage.in_use.contains(&it));
        if is_kept || value.is_constant() {
            return value;
        }
        let span = value.span;
        let variable = self.temporary(value.ty);
        self.assign(variable, value);
        self.variable_value(variable, span)
    }

    pub(super) fn variable_value(&self, variable: VariableId, span: Span) -> Expr {
        Expr::new(
            ExprKind::Variable(variable),
            self.program.variables[variable].ty,
            span,
        )
    }

    pub(super) fn flag_value(&self, condition: Expr) -> Expr {
        select(condition, self.int(1), self.int(0))
    }

    pub(super) fn read(&mut self, place: &'a syntax::Place) -> Expr {
        let (name, span) = (&place.name, place.span);
        if !place.subscripts.is_empty() {
            let subscripts = self.values(&place.subscripts, false);
            return self.read_element(name, subscripts, span);
        }
        if let Some(value) = self.storage.parameters.get(&name.text) {
            return Expr {
                span,
                ..value.clone()
            };
        }
        let variable = self.variable(name);
        if let Some(flag) = self.program.variables[variable].set_flag {
            let text = format!("{} is read before it has a value", name.text);
            self.require(
                self.variable_value(flag, span),
                Fault::new(Cause::UnsetVariable, ""),
                text,
            );
        }
        self.variable_value(variable, span)
    }

    pub(super) fn read_element(&mut self, name: &Name, subscripts: Vec<Expr>, span: Span) -> Expr {
        let may_create = self.dialect.arrays.creation == Creation::AnyUse;
        let (array, offset) = self.locate(name, subscripts, may_create);
        let Array {
            element,
            starts_unset,
            ..
        } = self.program.arrays[array];
        let value = Expr::apply(Op::Element(array), [offset], element, span);
        if !starts_unset {
            return value;
        }
        let text = format!("an element of {} is read before it has a value", name.text);
        let fault = self.fault(Fault::new(Cause::UnsetElement, ""), text);
        Expr::apply(Op::Defined(fault), [value], element, span)
    }

    /// The variable or element to store in.
    pub(super) fn target(&mut self, name: &Name, subscripts: Vec<Expr>) -> Place {
        if subscripts.is_empty() {
            return Place::Variable(self.variable(name));
        }
        let may_create = self.dialect.arrays.creation != Creation::Nothing;
        let (array, offset) = self.locate(name, subscripts, may_create);
        Place::Element(array, offset)
    }

    /// The array, and the checked offset of an element.
    fn locate(&mut self, name: &Name, subscripts: Vec<Expr>, may_create: bool) -> (ArrayId, Expr) {
        let (array, rank) = (self.array(name), subscripts.len());
        if may_create && rank <= self.dialect.arrays.most_implied_axes {
            let bounds = vec![Expr::int(IMPLIED_BOUND, name.span); rank];
            self.emit(StatementKind::Dimension {
                array,
                bounds,
                repeat: Repeat::Ignore,
            });
        }
        let lowest = i64::from(self.syntax.lowest_subscript);
        let mut steps = Vec::new();
        for (axis, subscript) in (0..).zip(subscripts) {
            let span = subscript.span;
            let check = Op::Subscript {
                array,
                axis,
                rank: rank as u8,
            };
            let mut step =
                Expr::apply(check, [self.convert(subscript, Type::Int)], Type::Int, span);
            if lowest != 0 {
                step = step.int_op(IntOp::Subtract, Expr::int(lowest, span));
            }
            steps.push((
                step,
                Expr::apply(Op::Extent { array, axis }, [], Type::Int, span),
            ));
        }
        let offset = if self.dialect.arrays.by_columns {
            let steps = steps.into_iter().rev();
            steps.reduce(|(later, _), (step, extent)| {
                (
                    step.int_op(IntOp::Add, later.int_op(IntOp::Multiply, extent.clone())),
                    extent,
                )
            })
        } else {
            steps.into_iter().reduce(|(earlier, _), (step, extent)| {
                (
                    earlier
                        .int_op(IntOp::Multiply, extent.clone())
                        .int_op(IntOp::Add, step),
                    extent,
                )
            })
        };
        (array, offset.map_or(self.int(0), |(offset, _)| offset))
    }

    pub(super) fn mark_set(&mut self, place: &syntax::Place) {
        if place.subscripts.is_empty() {
            let variable = self.variable(&place.name);
            if let Some(flag) = self.program.variables[variable].set_flag {
                self.assign(flag, self.int(1));
            }
        }
    }

    /// Stores a value that has the type of the place already.
    pub(super) fn store(&mut self, name: &Name, subscripts: Vec<Expr>, value: Expr) {
        let target = self.target(name, subscripts);
        self.emit(StatementKind::Assign(target, value));
    }

    pub(super) fn assignment(&mut self, targets: &'a [syntax::Place], value: &'a syntax::Expr) {
        let is_multiple = targets.len() > 1;
        let are_kept = is_multiple || has_effects(value);
        let exist_first = self.dialect.values.targets_exist_first;
        let mut located = Vec::new();
        for target in targets {
            let subscripts = self.values(&target.subscripts, are_kept);
            if exist_first {
                self.mark_set(target);
            }
            if exist_first
                && are_kept
                && let Place::Element(_, offset) = self.target(&target.name, subscripts.clone())
            {
                self.emit(StatementKind::Evaluate(offset));
            }
            located.push(subscripts);
        }
        let value = match targets {
            [only] => self.value_for(value, only.name.ty),
            _ => self.values(std::slice::from_ref(value), true).remove(0),
        };
        for (target, subscripts) in targets.iter().zip(located) {
            let value = if is_multiple {
                self.fit(value.clone(), target.name.ty)
            } else {
                value.clone()
            };
            self.store(&target.name, subscripts, value);
            if !exist_first {
                self.mark_set(target);
            }
        }
    }
}
