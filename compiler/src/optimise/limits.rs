//! Rounds a limit that is only ever compared with whole numbers, so that it is whole too.
//!
//! For whole `I`, `I<=N` is `I<=INT(N)`. That lets a loop up to a typed number count in integers.

use cranelift_entity::SecondaryMap;
use tenprint_runtime::number::Function;

use super::build;
use crate::analysis::{Effects, Ranges};
use crate::ir::{Expr, ExprKind, Op, Place, Program, Relation, StatementKind, Type, VariableId};

/// How a variable may be rounded without any reader telling.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Freedom {
    #[default]
    Unread,
    Down,
    Up,
    None,
}

pub type Freedoms = SecondaryMap<VariableId, Freedom>;

pub fn find(program: &Program, ranges: &Ranges) -> Freedoms {
    let mut freedoms = Freedoms::new();
    for variable in Effects::of(program).exposed {
        freedoms[variable] = Freedom::None;
    }
    for expression in program.blocks.values().flat_map(build::expressions) {
        note(expression, Freedom::None, ranges, &mut freedoms);
    }
    let statements = program.blocks.values().flat_map(|block| &block.statements);
    for statement in statements {
        if let StatementKind::Call {
            result: Some(it), ..
        } = statement.kind
        {
            freedoms[it] = Freedom::None;
        }
    }
    freedoms
}

fn note(expression: &Expr, freedom: Freedom, ranges: &Ranges, freedoms: &mut Freedoms) {
    match (&expression.kind, expression.operands()) {
        (&ExprKind::Variable(it), _) => {
            let agrees = [Freedom::Unread, freedom].contains(&freedoms[it]);
            freedoms[it] = if agrees { freedom } else { Freedom::None };
        }
        (&ExprKind::Apply(Op::Compare(relation), _), [a, b]) => {
            for (other, relation, limit) in [(a, relation, b), (b, relation.reversed(), a)] {
                let is_fraction = !ranges.of_expression(limit).whole;
                let freedom = match relation {
                    _ if !(is_fraction && ranges.of_expression(other).whole) => Freedom::None,
                    _ if other.is_constant() => Freedom::None,
                    Relation::LessOrEqual | Relation::Greater => Freedom::Down,
                    Relation::GreaterOrEqual | Relation::Less => Freedom::Up,
                    Relation::Equal | Relation::NotEqual => Freedom::None,
                };
                note(limit, freedom, ranges, freedoms);
            }
        }
        (_, operands) => operands
            .iter()
            .for_each(|it| note(it, Freedom::None, ranges, freedoms)),
    }
}

pub fn round(program: &mut Program, freedoms: &Freedoms) {
    for statement in program
        .blocks
        .values_mut()
        .flat_map(|block| &mut block.statements)
    {
        if let StatementKind::Assign(Place::Variable(variable), value) = &mut statement.kind
            && matches!(value.ty, Type::Real(format) if !format.has_negative_zero)
        {
            let functions: &[_] = match freedoms[*variable] {
                Freedom::Down => &[Function::Floor],
                Freedom::Up => &[Function::Negate, Function::Floor, Function::Negate],
                Freedom::Unread | Freedom::None => &[],
            };
            for &function in functions {
                *value = build::apply(Op::Function(function), [value.clone()], value.ty);
            }
        }
    }
}
