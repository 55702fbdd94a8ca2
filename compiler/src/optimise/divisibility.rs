//! Sees remainders and tests of divisibility that are spread over several statements, and marks the
//! quotients that such a test has shown to be whole.
//!
//! After `IF N/2=INT(N/2)`, writing `N=N/2` as `N=INT(N/2)` changes nothing, and keeps `N` whole as
//! far as ranges can tell. Knowledge passes only into blocks that have one way in.

use cranelift_entity::SecondaryMap;
use tenprint_runtime::number::{Arithmetic, Encoding, Function};

use super::build;
use crate::analysis::{Access, Effects, Flow, Range, idiom, operation_may_fault};
use crate::ir::{
    BlockId, Expr, ExprKind, Op, Place, Program, Relation, StatementKind, Terminator, Type,
    VariableId,
};

/// How many facts of each kind are kept.
const MOST_FACTS: usize = 8;

#[derive(Clone, Default)]
struct Knowledge {
    /// Variables that still equal a cheap expression with a division in it, which cannot fault.
    definitions: Vec<(VariableId, Expr)>,
    whole: Vec<Expr>,
}

pub fn run(program: &mut Program) {
    let (flow, effects) = (Flow::of(program), Effects::of(program));
    let mut at_start = SecondaryMap::<BlockId, Knowledge>::new();
    for &id in &flow.order {
        let mut known = std::mem::take(&mut at_start[id]);
        let block = &mut program.blocks[id];
        for statement in &mut block.statements {
            for expression in statement.kind.expressions_mut() {
                known.rewrite(expression);
            }
            known.pass(&effects, &statement.kind);
        }
        if let Some(expression) = block.terminator.expressions_mut() {
            known.rewrite(expression);
        }
        if let Terminator::Branch {
            condition,
            then,
            otherwise,
        } = &block.terminator
        {
            let tested = shown_whole(&known.expanded(condition));
            for (truth, target) in [(true, *then), (false, *otherwise)] {
                if flow.predecessors(target).len() == 1 && target != program.entry {
                    at_start[target] = known.clone();
                    let shown = tested.iter().filter(|(_, when)| *when == truth);
                    at_start[target]
                        .whole
                        .extend(shown.map(|(it, _)| it.clone()));
                    at_start[target].whole.truncate(MOST_FACTS);
                }
            }
        }
    }
}

impl Knowledge {
    fn expanded(&self, expression: &Expr) -> Expr {
        let mut expanded = expression.clone();
        expanded.walk_mut(&mut |node| {
            let defines = |it: &&(VariableId, Expr)| node.kind == ExprKind::Variable(it.0);
            if let Some((_, definition)) = self.definitions.iter().find(defines) {
                *node = definition.clone();
            }
        });
        expanded
    }

    fn rewrite(&self, expression: &mut Expr) {
        if self.definitions.is_empty() && self.whole.is_empty() {
            return;
        }
        let expanded = self.expanded(expression);
        if is_idiom(&expanded) {
            *expression = expanded;
        } else if self.whole.iter().any(|it| idiom::same_value(it, &expanded)) {
            *expression = build::apply(Op::Function(Function::Floor), [expanded], expression.ty);
        } else if idiom::whole_part(expression).is_none() {
            expression
                .operands_mut()
                .iter_mut()
                .for_each(|it| self.rewrite(it));
        }
    }

    fn pass(&mut self, effects: &Effects, statement: &StatementKind) {
        let definition = match statement {
            StatementKind::Assign(Place::Variable(target), value) if is_cheap_quotient(value) => {
                Some((*target, self.expanded(value)))
            }
            _ => None,
        };
        effects.statement(statement, &mut |variable, access| {
            if access != Access::Read {
                self.definitions
                    .retain(|(it, value)| *it != variable && !build::reads(value, variable));
                self.whole.retain(|value| !build::reads(value, variable));
            }
        });
        if let Some((target, value)) = definition
            && !build::reads(&value, target)
            && is_cheap_quotient(&value)
        {
            self.definitions.insert(0, (target, value));
            self.definitions.truncate(MOST_FACTS);
        }
    }
}

fn constant(expression: &Expr) -> Option<f64> {
    match (&expression.kind, expression.ty) {
        (ExprKind::Real(bits), Type::Real(format)) => Range::of_bits(format, *bits).constant(),
        _ => None,
    }
}

/// `X/C`, `INT(X/C)` or the remainder, for a variable `X` and a constant `C` of at least 1, in a
/// format where none of them can fault.
fn is_cheap_quotient(expression: &Expr) -> bool {
    let quotient = idiom::remainder(expression).or_else(|| idiom::quotient(expression));
    let division = quotient.map_or(expression, |it| it.division);
    let (Some((dividend, divisor)), Type::Real(format)) =
        (idiom::arithmetic(division, Arithmetic::Divide), division.ty)
    else {
        return false;
    };
    let Some(divisor) = constant(divisor).filter(|&it| it >= 1.0) else {
        return false;
    };
    // Multiplying back can overflow, unless the division was exact.
    let multiplies_back = idiom::remainder(expression).is_some();
    build::is_atom(dividend)
        && (format.numbers.from_f64)(1e-290).is_ok()
        && (!multiplies_back || is_exact_divisor(expression.ty, divisor))
}

fn is_exact_divisor(ty: Type, divisor: f64) -> bool {
    use Encoding::{Double, Honeywell23, Microsoft24};
    matches!(ty, Type::Real(it) if matches!(it.encoding(), Double | Microsoft24 | Honeywell23))
        && divisor >= 1.0
        && divisor.fract() == 0.0
        && (divisor as u64).is_power_of_two()
}

fn is_idiom(expression: &Expr) -> bool {
    let is_test = match (&expression.kind, expression.operands()) {
        (ExprKind::Apply(Op::Compare(_), _), [a, b]) => idiom::tested_for_wholeness(a, b).is_some(),
        _ => false,
    };
    is_test || idiom::remainder(expression).is_some()
}

/// The value that a condition shows to be whole, and by which outcome.
fn shown_whole(condition: &Expr) -> Option<(Expr, bool)> {
    let (ExprKind::Apply(Op::Compare(relation), _), [a, b]) =
        (&condition.kind, condition.operands())
    else {
        return None;
    };
    let when = match relation {
        Relation::Equal => true,
        Relation::NotEqual => false,
        _ => return None,
    };
    let multiple = |a: &Expr, b: &Expr| {
        let equals = idiom::multiple(a).filter(|it| idiom::same_value(it.dividend, b));
        let quotient = equals.or(idiom::remainder(a).filter(|_| constant(b) == Some(0.0)))?;
        let exact = is_exact_divisor(a.ty, constant(quotient.divisor)?);
        exact.then(|| quotient.division.clone())
    };
    let value = idiom::tested_for_wholeness(a, b).cloned();
    let value = value
        .or_else(|| multiple(a, b))
        .or_else(|| multiple(b, a))?;
    let depends_on_more = |it: &Expr| match it.kind {
        ExprKind::Apply(Op::Arithmetic(_), _) => false,
        ExprKind::Apply(Op::Element(_) | Op::Extent { .. } | Op::GosubDepth, _) => true,
        _ => operation_may_fault(it),
    };
    (!value.contains(&depends_on_more)).then_some((value, when))
}
