//! Finds the loops whose passes can be made several at a time: one block that counts by one, and
//! whose passes depend on each other only through running totals.

use tenprint_runtime::number::{Arithmetic, Function};

use crate::analysis::may_fault;
use crate::codegen::emit::arrays::Terms;
use crate::codegen::emit::numbers::{Action, Inline, Operation};
use crate::codegen::emit::runs::reads_any;
use crate::codegen::emit::speculation::prospects;
use crate::codegen::plan::walk;
use crate::codegen::storage::{LAYOUT, element_size};
use crate::ir::{
    ArrayId, BlockId, Expr, ExprKind, IntOp, Op, Place, Program, Relation, Statement,
    StatementKind, Terminator, Type, VariableId,
};

/// In expression nodes. A larger loop gains little, and has no registers for several passes.
const LARGEST_BODY: usize = 120;

pub enum Step<'a> {
    Store(ArrayId, &'a Expr, &'a Expr),
    /// A variable that a pass sets before it reads it.
    Temporary(VariableId, &'a Expr),
    /// `total = total + term`, or the like, where nothing else reads the total.
    Total(VariableId, Operation, &'a Expr),
}

pub struct Strip<'a> {
    program: &'a Program,
    pub counter: VariableId,
    /// Each variable that ends a pass by taking a constant step, the counter among them.
    pub counters: Vec<(VariableId, i64)>,
    /// The counter's step: 1 or -1.
    pub direction: i64,
    /// The loop goes on while the counter stands in this relation to the limit.
    pub relation: Relation,
    pub limit: &'a Expr,
    pub steps: Vec<Step<'a>>,
    /// The size of every element that is stored.
    pub width: i64,
    pub stored: Vec<ArrayId>,
    /// Every variable that the loop assigns, the counters first.
    assigned: Vec<VariableId>,
    temporaries: Vec<VariableId>,
}

fn is_variable(expression: &Expr, variable: VariableId) -> bool {
    expression.kind == ExprKind::Variable(variable)
}

fn mentions(expression: &Expr, variables: &[VariableId]) -> bool {
    expression
        .contains(&|node| matches!(&node.kind, ExprKind::Variable(it) if variables.contains(it)))
}

/// The variable and its step, if this is `variable = variable ± constant`.
fn counting(statement: &Statement) -> Option<(VariableId, i64)> {
    let StatementKind::Assign(Place::Variable(counter), value) = &statement.kind else {
        return None;
    };
    let Terms { terms, constant } = Terms::of(value);
    matches!(terms[..], [(before, 1)] if value.ty == Type::Int && is_variable(before, *counter))
        .then_some((*counter, constant))
}

/// The operation and the term, if `value` is `total ± term` or `total * term`.
fn accumulation(total: VariableId, value: &Expr) -> Option<(Operation, &Expr)> {
    use Arithmetic::{Add, Multiply, Subtract};
    let ExprKind::Apply(op, operands) = &value.kind else {
        return None;
    };
    let operation = Operation::of(*op, operands, value.ty)?;
    let accumulates = matches!(
        operation.action,
        Action::Arithmetic(Add | Subtract | Multiply)
    );
    (accumulates && is_variable(&operands[0], total)).then(|| (operation, &operands[1]))
}

/// The operation, if the node is one that works on vectors as it does on scalars.
pub fn in_vectors(node: &Expr) -> Option<Operation> {
    let ExprKind::Apply(op, operands) = &node.kind else {
        return None;
    };
    Operation::of(*op, operands, node.ty).filter(|operation| match operation.action {
        Action::Function(function) => function != Function::Sign,
        action => matches!(action, Action::Arithmetic(_)),
    })
}

impl<'a> Strip<'a> {
    pub fn of(program: &'a Program, id: BlockId) -> Option<Strip<'a>> {
        use Relation::{Greater, GreaterOrEqual, Less, LessOrEqual};
        let block = &program.blocks[id];
        let Terminator::Branch {
            condition,
            then,
            otherwise,
        } = &block.terminator
        else {
            return None;
        };
        let relation = match condition.kind {
            ExprKind::Apply(Op::Compare(it), _) if *then == id => it,
            ExprKind::Apply(Op::Compare(it), _) if *otherwise == id => it.negated(),
            _ => return None,
        };
        let counters: Vec<_> = block.statements.iter().rev().map_while(counting).collect();
        let body = &block.statements[..block.statements.len() - counters.len()];
        let [counted, limit] = condition.operands() else {
            return None;
        };
        let &(counter, direction) = counters.iter().find(|it| is_variable(counted, it.0))?;
        let bounded = matches!(
            (direction, relation),
            (1, Less | LessOrEqual) | (-1, Greater | GreaterOrEqual)
        );
        let mut size = 0;
        walk(block, &mut |_| size += 1);
        if !bounded
            || counters
                .iter()
                .enumerate()
                .any(|(index, it)| counters[..index].iter().any(|other| other.0 == it.0))
            || block.on_fault.is_some()
            || size > LARGEST_BODY
        {
            return None;
        }

        let mut strip = Strip {
            program,
            counter,
            direction,
            relation,
            limit,
            steps: Vec::new(),
            width: 0,
            stored: Vec::new(),
            assigned: counters.iter().map(|it| it.0).collect(),
            counters,
            temporaries: Vec::new(),
        };
        let mut assignments = Vec::new();
        for statement in body.iter().map(|it| &it.kind) {
            match statement {
                StatementKind::Assign(Place::Variable(it), _) if strip.assigned.contains(it) => {
                    return None;
                }
                StatementKind::Assign(_, value) if value.ty == Type::Text => return None,
                _ if prospects(statement.expressions()) == Inline::Never => return None,
                StatementKind::Assign(place, value) => {
                    match *place {
                        Place::Variable(variable) => strip.assigned.push(variable),
                        Place::Element(array, _) => strip.stored.push(array),
                    }
                    assignments.push((place, value));
                }
                _ => return None,
            }
        }
        for &(place, value) in &assignments {
            strip.add_step(place, value, &assignments)?;
        }
        let fixed_limit = strip.stride(limit) == Some(0) && prospects([limit]) != Inline::Never;
        let mut recurs = false;
        walk(block, &mut |node| recurs |= strip.is_beside_store(node));
        (fixed_limit && !recurs && !strip.steps.is_empty()).then_some(strip)
    }

    /// Whether the node plainly loads what a neighbouring pass stores. Where that is not plain, it
    /// is tested as the loop runs.
    fn is_beside_store(&self, node: &Expr) -> bool {
        const NEIGHBOURS: u64 = 4;
        let ExprKind::Apply(Op::Element(loaded), offset) = &node.kind else {
            return false;
        };
        let load = Terms::of(&offset[0]);
        self.steps.iter().any(|step| match step {
            Step::Store(array, offset, _) if array == loaded => {
                let store = Terms::of(offset);
                let gap = store.constant.abs_diff(load.constant);
                store.terms == load.terms && (1..NEIGHBOURS).contains(&gap)
            }
            _ => false,
        })
    }

    fn add_step(
        &mut self,
        place: &'a Place,
        value: &'a Expr,
        all: &[(&Place, &Expr)],
    ) -> Option<()> {
        let (step, computed, width) = match *place {
            Place::Variable(variable) => match accumulation(variable, value) {
                Some((operation, term)) => (Step::Total(variable, operation, term), term, 8),
                None => (Step::Temporary(variable, value), value, 8),
            },
            Place::Element(array, ref offset) => {
                // The last pass is an ordinary one, and repeats a store that no pass reads.
                let is_read = |(place, value): &(&Place, &Expr)| {
                    let in_place =
                        matches!(place, Place::Element(_, it) if reads_any(it, &[array]));
                    in_place || reads_any(value, &[array])
                };
                let is_copy =
                    matches!(value.kind, ExprKind::Variable(it) if !self.is_carried(it, all));
                let is_sole = self.stored.iter().filter(|&&it| it == array).count() == 1;
                match self.stride(offset)? {
                    0 if is_copy && is_sole && !may_fault(offset) && !all.iter().any(is_read) => {
                        return Some(());
                    }
                    1 => {}
                    _ => return None,
                }
                let width = element_size(&self.program.arrays[array], &LAYOUT);
                (Step::Store(array, offset, value), value, width)
            }
        };
        if ![0, width].contains(&std::mem::replace(&mut self.width, width))
            || !self.can_spread(computed)
        {
            return None;
        }
        if let Step::Temporary(variable, _) = step {
            self.temporaries.push(variable);
        }
        self.steps.push(step);
        Some(())
    }

    /// Whether a variable, after the steps so far, still has what the pass before gave it as a
    /// temporary. Groups do not write those back.
    fn is_carried(&self, variable: VariableId, all: &[(&Place, &Expr)]) -> bool {
        let sets_afresh = |&(place, value): &(&Place, &Expr)| {
            matches!(*place, Place::Variable(it) if it == variable)
                && accumulation(variable, value).is_none()
        };
        !self.temporaries.contains(&variable) && all.iter().any(sets_afresh)
    }

    /// By how much the value grows when the counter does by one, if that is constant.
    pub fn stride(&self, value: &Expr) -> Option<i64> {
        if !mentions(value, &self.assigned) && !reads_any(value, &self.stored) {
            return Some(0);
        }
        match (&value.kind, value.operands()) {
            (ExprKind::Variable(variable), _) => {
                let (_, step) = self.counters.iter().find(|it| it.0 == *variable)?;
                Some(step * self.direction)
            }
            (ExprKind::Apply(Op::Subscript { .. } | Op::Within { .. }, _), [it]) => self.stride(it),
            (ExprKind::Apply(Op::Int(op), _), [a, b]) => match (op, &b.kind) {
                (IntOp::Add, _) => self.stride(a)?.checked_add(self.stride(b)?),
                (IntOp::Subtract, _) => self.stride(a)?.checked_sub(self.stride(b)?),
                (IntOp::Multiply, ExprKind::Int(factor)) => self.stride(a)?.checked_mul(*factor),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether the value depends on no pass but through the counter.
    pub fn is_independent(&self, value: &Expr) -> bool {
        !mentions(value, &self.assigned[self.counters.len()..]) && !reads_any(value, &self.stored)
    }

    /// Whether the node is a load of neighbouring elements that fill a vector.
    pub fn is_packed_load(&self, node: &Expr) -> bool {
        matches!(&node.kind, ExprKind::Apply(Op::Element(array), offset)
            if self.stride(&offset[0]) == Some(1)
                && element_size(&self.program.arrays[*array], &LAYOUT) == self.width)
    }

    /// Whether the values of several passes can be had as vectors.
    fn can_spread(&self, value: &Expr) -> bool {
        let operands = || value.operands().iter().all(|it| self.can_spread(it));
        match &value.kind {
            _ if value.ty == Type::Bool => false,
            _ if self.stride(value) == Some(0) || self.is_packed_load(value) => true,
            // Packing narrower lanes one at a time would gain nothing.
            _ if self.is_independent(value) && self.width == 8 => true,
            ExprKind::Variable(variable) => self.temporaries.contains(variable),
            ExprKind::Apply(Op::Element(_), offset) => self.stride(&offset[0]) == Some(0),
            ExprKind::Apply(Op::Int(IntOp::Add | IntOp::Subtract), _) => operands(),
            _ => in_vectors(value).is_some() && operands(),
        }
    }
}
