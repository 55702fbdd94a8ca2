//! Takes certain faults out of a program, since the analyses see nothing beyond one.

use std::collections::HashSet;

use super::codes;
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, ExprKind, Op, Program, Repeat, StatementKind, Type};
use crate::source::Span;

/// Whether the finding is of a fault that stops the analyses.
pub fn stops_analysis(finding: &Diagnostic) -> bool {
    let stopping = [
        &codes::SUBSCRIPT_RANGE,
        &codes::SUBSCRIPT_COUNT,
        &codes::CERTAIN_FAULT,
        &codes::DIMENSIONED_TWICE,
    ];
    stopping.contains(&finding.code)
}

/// The lint on unset variables does without the tests of their flags.
pub fn drop_set_checks(program: &mut Program) {
    let flags = program.variables.values().filter_map(|it| it.set_flag);
    let flags: HashSet<ExprKind> = flags.map(ExprKind::Variable).collect();
    for block in program.blocks.values_mut() {
        block.statements.retain(|statement| match &statement.kind {
            StatementKind::Evaluate(check) => {
                !check.operands().iter().any(|it| flags.contains(&it.kind))
            }
            _ => true,
        });
    }
}

/// Makes the operations and DIMs at these places succeed.
pub fn repair(program: &mut Program, places: &HashSet<Span>) {
    let mut mend = |node: &mut Expr| {
        let ExprKind::Apply(op, operands) = &mut node.kind else {
            return;
        };
        match op {
            _ if !places.contains(&node.span) => {}
            Op::Subscript { .. } | Op::Within { .. } => *node = operands.remove(0),
            Op::Arithmetic(_) | Op::Function(_) => *node = unknown(node),
            _ => {}
        }
    };
    for block in program.blocks.values_mut() {
        for statement in &mut block.statements {
            if let StatementKind::Dimension { repeat, .. } = &mut statement.kind
                && places.contains(&statement.origin.span)
            {
                *repeat = Repeat::Replace;
            }
            for expression in statement.kind.expressions_mut() {
                expression.walk_mut(&mut mend);
            }
        }
        if let Some(expression) = block.terminator.expressions_mut() {
            expression.walk_mut(&mut mend);
        }
    }
}

/// A number of which nothing can be known.
fn unknown(like: &Expr) -> Expr {
    let address = Expr::apply(Op::Linked(""), [], Type::Int, like.span);
    Expr::apply(Op::Convert, [address], like.ty, like.span)
}
