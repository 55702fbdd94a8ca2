//! Removes assignments whose values reach nothing that shows. Their faults stay.
//!
//! It judges whole variables, which is as good as judging assignments once webs are apart.

use cranelift_entity::{EntitySet, SecondaryMap};

use super::{build, tidy};
use crate::analysis::{Effects, may_fault, operation_may_fault};
use crate::ir::{Argument, Expr, ExprKind, Op, Place, Program, StatementKind, VariableId};

pub fn run(program: &mut Program) {
    let needed = needed_variables(program);
    for block in program.blocks.values_mut() {
        for statement in std::mem::take(&mut block.statements) {
            let unused = match &statement.kind {
                StatementKind::Assign(Place::Variable(it), value) if !needed.contains(*it) => value,
                StatementKind::Evaluate(value) => value,
                _ => {
                    block.statements.push(statement);
                    continue;
                }
            };
            faulting_parts(unused, &mut |part| {
                let evaluation = build::evaluate(part.clone(), statement.origin);
                block.statements.push(evaluation);
            });
        }
    }
    tidy::run(program);
}

/// Visits, in order, the largest parts of an expression whose outermost operations may fault.
fn faulting_parts<'a>(expression: &'a Expr, visit: &mut impl FnMut(&'a Expr)) {
    let is_guarded = matches!(expression.kind, ExprKind::Apply(Op::Guarded { .. }, _));
    if operation_may_fault(expression) || (is_guarded && may_fault(expression)) {
        return visit(expression);
    }
    for operand in expression.operands() {
        faulting_parts(operand, visit);
    }
}

fn needed_variables(program: &Program) -> EntitySet<VariableId> {
    let mut pending = Effects::of(program).exposed;
    let mut sources = SecondaryMap::<VariableId, Vec<VariableId>>::new();
    let mut need = |variable| pending.push(variable);
    for block in program.blocks.values() {
        for statement in &block.statements {
            match &statement.kind {
                StatementKind::Assign(Place::Variable(target), value) => {
                    Effects::reads(value, &mut |source| sources[*target].push(source));
                    faulting_parts(value, &mut |part| Effects::reads(part, &mut need));
                }
                StatementKind::Evaluate(value) => {
                    faulting_parts(value, &mut |part| Effects::reads(part, &mut need));
                }
                other => {
                    let expressions = other.expressions().into_iter();
                    expressions.for_each(|it| Effects::reads(it, &mut need));
                }
            }
            if let StatementKind::Call { arguments, .. } = &statement.kind {
                for argument in arguments {
                    if let Argument::Text(Place::Variable(variable)) = argument {
                        need(*variable);
                    }
                }
            }
        }
        Effects::terminator(&block.terminator, &mut need);
    }
    let mut needed = EntitySet::new();
    while let Some(variable) = pending.pop() {
        if needed.insert(variable) {
            pending.append(&mut sources[variable]);
        }
    }
    needed
}
