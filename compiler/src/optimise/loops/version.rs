//! Tests once, before a counted loop, what its subscript checks and guards would test on each pass.
//!
//! A value that grows in step with the counter is in range throughout if it is at both ends. Where
//! the tests pass, a copy without those checks runs; otherwise the loop runs as it was.

use cranelift_entity::SecondaryMap;

use super::counted::Counted;
use crate::analysis::{Effects, Flow, Loop, Loops, SymbolAccess, symbol_access};
use crate::ir::{
    Argument, ArrayId, Block, BlockId, Expr, ExprKind, IntOp, Op, Program, Relation, Repeat,
    StatementKind, Terminator, Type,
};
use crate::optimise::{algebra, build};

/// A copy must shed one check for every so many nodes.
const NODES_FOR_A_CHECK: usize = 40;
const GROWTH: usize = 3000;
const MOST_PASSES: i64 = i32::MAX as i64;

struct Prover<'a> {
    program: &'a Program,
    counted: &'a Counted,
    ranks: &'a SecondaryMap<ArrayId, Rank>,
    tests: Vec<Expr>,
    /// Arrays that the tests show to have a shape.
    shaped: Vec<ArrayId>,
    removed: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Rank {
    #[default]
    Never,
    Only(usize),
    Varies,
}

/// Tells whether it made any copies.
pub fn run(program: &mut Program) -> bool {
    let (flow, effects) = (Flow::of(program), Effects::of(program));
    let loops = Loops::of(program, &flow);
    let ranks = ranks(program);
    let mut allowance = GROWTH;
    for it in loops.all.values() {
        let counted = Counted::of(program, &effects, it);
        let Some(counted) = counted.filter(|it| !it.changes.has_calls) else {
            continue;
        };
        let mut prover = Prover {
            program,
            counted: &counted,
            ranks: &ranks,
            tests: Vec::new(),
            shaped: Vec::new(),
            removed: 0,
        };
        let blocks = prover.unchecked(it);
        let size: usize = blocks.iter().map(build::block_size).sum();
        if size <= allowance.min(prover.removed * NODES_FOR_A_CHECK) {
            allowance -= size;
            let condition = prover.condition();
            let preheader = super::add_preheader(program, &flow, it, Vec::new());
            program.blocks[preheader].terminator = Terminator::Branch {
                condition,
                then: add_copy(program, it, blocks),
                otherwise: it.header,
            };
        }
    }
    allowance < GROWTH
}

fn add_copy(program: &mut Program, it: &Loop, blocks: Vec<Block>) -> BlockId {
    let copies = build::copy_blocks(program, &it.own_blocks);
    for (original, mut block) in it.own_blocks.iter().zip(blocks) {
        build::redirect(&mut block, |target| {
            copies.get(&target).copied().unwrap_or(target)
        });
        program.blocks[copies[original]] = block;
    }
    copies[&it.header]
}

fn ranks(program: &Program) -> SecondaryMap<ArrayId, Rank> {
    let mut ranks = SecondaryMap::new();
    for statement in program.blocks.values().flat_map(|block| &block.statements) {
        match &statement.kind {
            kind if symbol_access(kind) == SymbolAccess::Writes => {
                return SecondaryMap::with_default(Rank::Varies);
            }
            StatementKind::Dimension { array, bounds, .. } => {
                let rank = Rank::Only(bounds.len());
                let agrees = [Rank::Never, rank].contains(&ranks[*array]);
                ranks[*array] = if agrees { rank } else { Rank::Varies };
            }
            StatementKind::Call { arguments, .. } => {
                for argument in arguments {
                    if let Argument::Array(array) = argument {
                        ranks[*array] = Rank::Varies;
                    }
                }
            }
            _ => {}
        }
    }
    ranks
}

impl Prover<'_> {
    /// The loop's blocks, without the checks that `tests` now cover.
    fn unchecked(&mut self, it: &Loop) -> Vec<Block> {
        let mut blocks = Vec::new();
        for &id in &it.own_blocks {
            let mut block = self.program.blocks[id].clone();
            // The latch's terminator sees the counter of the next pass.
            let last = block
                .terminator
                .expressions_mut()
                .filter(|_| id != self.counted.latch);
            let statements = block.statements.iter_mut();
            for expression in statements
                .flat_map(|it| it.kind.expressions_mut())
                .chain(last)
            {
                self.strip(expression);
            }
            blocks.push(block);
        }
        for block in &mut blocks {
            block.statements.retain(|it| {
                !matches!(&it.kind, StatementKind::Dimension { array, bounds, repeat: Repeat::Ignore }
                    if self.shaped.contains(array) && bounds.iter().all(Expr::is_constant))
            });
        }
        blocks
    }

    fn strip(&mut self, expression: &mut Expr) {
        let ExprKind::Apply(op, operands) = &mut expression.kind else {
            return;
        };
        let eager = match *op {
            Op::Guarded { inputs } => inputs.into(),
            _ => operands.len(),
        };
        operands[..eager].iter_mut().for_each(|it| self.strip(it));
        let is_steady = |it: &Expr| self.counted.stride(it).is_some();
        let is_steady_check = |it: &Expr| {
            matches!(it.kind, ExprKind::Apply(Op::Between { .. }, _))
                && is_steady(&it.operands()[0])
        };
        match *op {
            Op::Guarded { inputs: 0 }
                if operands[..operands.len() - 2].iter().all(is_steady_check) =>
            {
                let (checks, fast) = build::unguarded(expression);
                for check in checks {
                    if let ExprKind::Apply(Op::Between { low, high }, value) = &check.kind {
                        self.require(&value[0], |end| build::between(end, *low, *high));
                    }
                }
                *expression = fast.clone();
            }
            Op::Within { low, high, .. } if is_steady(&operands[0]) => {
                self.require(&operands[0], |end| build::between(end, low, high));
                *expression = operands.swap_remove(0);
            }
            Op::Subscript { array, axis, rank }
                if is_steady(&operands[0]) && self.keeps_rank(array, rank) =>
            {
                self.require_subscript(&operands[0], array, axis);
                *expression = operands.swap_remove(0);
            }
            _ => {}
        }
    }

    fn keeps_rank(&self, array: ArrayId, rank: u8) -> bool {
        match &self.program.arrays[array].fixed {
            Some(extents) => extents.len() == usize::from(rank),
            None => {
                self.ranks[array] == Rank::Only(rank.into())
                    && !self.counted.changes.reshaped.contains(&array)
            }
        }
    }

    /// An array without a shape has extents of zero, so that it fails this.
    fn require_subscript(&mut self, subscript: &Expr, array: ArrayId, axis: u8) {
        let description = &self.program.arrays[array];
        let lowest = i64::from(description.lowest_subscript);
        if let Some(extents) = &description.fixed {
            let highest = lowest + extents[usize::from(axis)] - 1;
            return self.require(subscript, |end| build::between(end, lowest, highest));
        }
        self.shaped.push(array);
        self.require(subscript, |end| {
            let extent = build::apply(Op::Extent { array, axis }, [], Type::Int);
            let above = end
                .clone()
                .compare(Relation::GreaterOrEqual, build::int(lowest));
            let beyond = extent.int_op(IntOp::Add, build::int(lowest));
            above.int_op(IntOp::And, end.compare(Relation::Less, beyond))
        });
    }

    fn require(&mut self, value: &Expr, test: impl Fn(Expr) -> Expr) {
        self.removed += 1;
        for end in [value.clone(), self.counted.at(value, &self.counted.last)] {
            let mut test = test(end);
            test.walk_mut(&mut algebra::improve);
            build::add_test(&mut self.tests, test);
        }
    }

    fn condition(self) -> Expr {
        let (first, last) = (
            build::read(self.counted.counter, Type::Int),
            self.counted.last.clone(),
        );
        let (low, high) = if self.counted.step > 0 {
            (first, last)
        } else {
            (last, first)
        };
        // So few passes cannot carry a value from one end round to the other.
        let distance = build::between(high.int_op(IntOp::Subtract, low), 0, MOST_PASSES);
        self.tests
            .into_iter()
            .fold(distance, |all, test| all.int_op(IntOp::And, test))
    }
}
