//! Runs: numeric assignments that share one speculation, and so their tests for overflow.
//!
//! Nothing is assigned until the run's end, so that its cold copy can start from the same state.

use cranelift_codegen::ir::Value;

use super::Emitter;
use super::memory::Area;
use super::numbers::Inline;
use super::speculation::prospects;
use crate::analysis::may_fault;
use crate::codegen::plan::Fate;
use crate::ir::{
    ArrayId, Block, Expr, ExprKind, Op, Place, Statement, StatementKind, Terminator, Type,
    VariableId,
};

/// The old values of a run's variables stay in registers until its end, so it must not be long.
const LONGEST_RUN: usize = 10;

pub struct Run<'a> {
    pub statements: &'a [Statement],
    fates: &'a [Fate],
    /// The index in the block of the first reader outside the run.
    end: usize,
    /// The operands of the comparison that ends the block, where they are part of the run.
    compared: &'a [Expr],
}

pub fn reads_any(expression: &Expr, arrays: &[ArrayId]) -> bool {
    expression.contains(&|node| matches!(&node.kind, ExprKind::Apply(Op::Element(array), _) if arrays.contains(array)),
    )
}

fn compared_reals(terminator: &Terminator) -> Option<&[Expr]> {
    match &terminator.expressions()?.kind {
        ExprKind::Apply(Op::Compare(_), pair) if matches!(pair[0].ty, Type::Real(_)) => Some(pair),
        _ => None,
    }
}

/// Whether an offset can be left out of the run, and worked out once after it.
fn stands_apart(offset: &Expr, assigned: &[VariableId]) -> bool {
    let changes =
        |node: &Expr| matches!(&node.kind, ExprKind::Variable(it) if assigned.contains(it));
    !may_fault(offset) && prospects([offset]) == Inline::Always && !offset.contains(&changes)
}

impl Emitter<'_, '_> {
    /// The run that starts with statement `first`, if one does.
    pub fn find_run<'a>(
        &self,
        block: &'a Block,
        fates: &'a [Fate],
        first: usize,
    ) -> Option<Run<'a>> {
        let mut stored = Vec::new();
        // A store that waits would be missed by a later load, and by a trap.
        let joins = |expressions: &[&Expr], stored: &[ArrayId]| {
            let waits = expressions.iter().any(|it| reads_any(it, stored))
                || (self.on_fault.is_some() && !stored.is_empty());
            match waits || !self.may_speculate() {
                true => Inline::Never,
                false => prospects(expressions.iter().copied()),
            }
        };
        let (mut end, mut next) = (first, first);
        while let Some(statement) = block.statements.get(next) {
            let array = match &statement.kind {
                StatementKind::Assign(_, value) if value.ty == Type::Text => break,
                StatementKind::Assign(Place::Element(array, _), _) => Some(*array),
                StatementKind::Assign(..) | StatementKind::Line => None,
                _ => break,
            };
            match joins(&statement.kind.expressions(), &stored) {
                _ if next - first == LONGEST_RUN => break,
                Inline::Speculatively => end = next + 1,
                Inline::Always if end > first => {}
                _ => break,
            }
            stored.extend(array);
            next += 1;
        }
        let compared = compared_reals(&block.terminator).filter(|pair| {
            next == block.statements.len()
                && joins(&[&pair[0], &pair[1]], &stored) == Inline::Speculatively
        });
        if compared.is_some() {
            end = next;
        }
        (end > first).then(|| Run {
            statements: &block.statements[first..end],
            fates: &fates[first..end],
            end: end + usize::from(compared.is_some()),
            compared: compared.unwrap_or_default(),
        })
    }

    /// Gives the values of `run.compared`.
    pub fn run(&mut self, block: &Block, run: &Run) -> Vec<Value> {
        let mut assigned = Vec::new();
        let mut outputs: Vec<(VariableId, Fate)> = Vec::new();
        for (statement, &fate) in run.statements.iter().zip(run.fates) {
            if let StatementKind::Assign(Place::Variable(variable), _) = statement.kind {
                assigned.push(variable);
                outputs.retain(|&(earlier, _)| earlier != variable);
                outputs.extend((fate >= Fate::LastReadBy(run.end)).then_some((variable, fate)));
            }
        }
        // Each store's array, offset, and the displacement from its base if the run finds that.
        let mut stores = Vec::new();
        let values = self.speculate(|this| {
            let mut values = Vec::new();
            stores.clear();
            for (statement, &fate) in run.statements.iter().zip(run.fates) {
                this.begin(statement.origin);
                match &statement.kind {
                    StatementKind::Assign(Place::Variable(variable), value) => {
                        let value = this.scalar(value);
                        // A later statement of the run may be interrupted.
                        if !this.is_speculating() && this.on_fault.is_some() {
                            this.write(*variable, value, fate);
                        }
                        this.pending.insert(*variable, value);
                    }
                    StatementKind::Assign(Place::Element(array, offset), value) => {
                        let within = !stands_apart(offset, &assigned);
                        let address = within.then(|| this.locate_element(*array, offset));
                        values.extend(address.map(|(base, _)| base));
                        values.push(this.scalar(value));
                        stores.push((*array, offset, address.map(|(_, it)| it)));
                    }
                    _ => {}
                }
            }
            values.extend(outputs.iter().map(|(variable, _)| this.pending[variable]));
            this.begin(block.origin);
            values.extend(this.scalars(run.compared));
            values
        });

        let mut values = values.into_iter();
        let mut next = || values.next().expect("the run gave a value for each use");
        for (array, offset, displacement) in stores {
            let (base, displacement) = match displacement {
                Some(displacement) => (next(), displacement),
                None => self.locate_element(array, offset),
            };
            let value = self.narrowed(array, next());
            self.store(Area::Elements(array), value, base, displacement);
        }
        for (variable, fate) in outputs {
            self.write(variable, next(), fate);
        }
        values.collect()
    }
}
