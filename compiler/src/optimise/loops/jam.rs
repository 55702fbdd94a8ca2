//! Runs several passes of an outer loop through its inner loop together.
//!
//! A sum must add its terms in order, so a dot product waits for each addition. The sums of
//! neighbouring rows or columns are independent, and can be made side by side.

use std::collections::{HashMap, HashSet};

use super::counted::Counted;
use crate::analysis::{Effects, Flow, Loop, Loops, may_fault};
use crate::ir::{
    ArrayId, Block, BlockId, Expr, ExprKind, IntOp, Op, Place, Program, Relation, Statement,
    StatementKind, Terminator, Type, VariableId,
};
use crate::optimise::{algebra, build};

const LANES: i64 = 4;
/// The most nodes in the two loops together.
const LARGEST: usize = 100;
const MOST_NESTS: usize = 8;

/// An outer loop of three blocks, the second of which is the inner loop.
struct Nest {
    blocks: [BlockId; 3],
    outer: Counted,
    inner: Counted,
    /// The variables that each pass sets before it reads them, up to the end of the inner loop.
    private: Vec<VariableId>,
}

pub fn run(program: &mut Program) {
    let (flow, effects) = (Flow::of(program), Effects::of(program));
    let loops = Loops::of(program, &flow);
    let find = |it| Some((it, Nest::of(program, &effects, &loops, it)?));
    let nests: Vec<_> = loops
        .all
        .values()
        .filter_map(find)
        .take(MOST_NESTS)
        .collect();
    for (it, nest) in nests {
        let preheader = super::add_preheader(program, &flow, it, Vec::new());
        program.blocks[preheader].terminator = nest.jam(program);
    }
}

/// The place and value of each statement, if all are numeric assignments.
fn assignments(block: &Block) -> Option<Vec<(&Place, &Expr)>> {
    let assignments = block.statements.iter().map(|it| match &it.kind {
        StatementKind::Assign(place, value) if value.ty != Type::Text => Some((place, value)),
        _ => None,
    });
    assignments.collect()
}

impl Nest {
    fn of(program: &Program, effects: &Effects, loops: &Loops, it: &Loop) -> Option<Nest> {
        let (&[first, last], &[child]) = (&it.own_blocks[..], &it.children[..]) else {
            return None;
        };
        let child = &loops.all[child];
        let blocks = [first, child.header, last];
        let [before, body, after] = blocks.map(|it| &program.blocks[it]);
        let size: usize = [before, body, after].map(build::block_size).iter().sum();
        let is_comparison = |it: &Expr| matches!(it.kind, ExprKind::Apply(Op::Compare(_), _));
        let is_check = |it: &Expr| {
            matches!(
                it.kind,
                ExprKind::Apply(Op::Subscript { .. } | Op::Within { .. }, _)
            )
        };
        let is_sum = |&(place, value): &(&Place, &Expr)| matches!((place, value.ty), (Place::Variable(it), Type::Real(_)) if build::reads(value, *it));
        let suits = size <= LARGEST
            && it.latches == [last]
            && matches!(before.terminator, Terminator::Jump(_))
            && body.successors().all(|it| it == child.header || it == last)
            && after.terminator.expressions().is_some_and(is_comparison)
            && assignments(body)?.iter().any(is_sum)
            && !build::expressions(before)
                .chain(build::expressions(body))
                .any(may_fault)
            && !build::expressions(after).any(|it| it.contains(&is_check));
        let mut nest = Nest {
            blocks,
            inner: Counted::of(program, effects, child).filter(|it| suits && !it.may_round)?,
            outer: Counted::around(program, effects, it, &blocks)
                .filter(|it| it.step > 0 && !it.may_round)?,
            private: Vec::new(),
        };
        nest.private = nest.private_variables(program)?;
        (nest.has_steady_inner_loop(program) && nest.has_separate_elements(program)).then_some(nest)
    }

    /// `None` if a value passes from one pass to the first two blocks of the next.
    fn private_variables(&self, program: &Program) -> Option<Vec<VariableId>> {
        let mut set = vec![self.outer.counter];
        let mut carried = false;
        assignments(&program.blocks[self.blocks[2]])?;
        for &block in &self.blocks[..2] {
            for (place, value) in assignments(&program.blocks[block])? {
                let mut read = |it| {
                    carried |= self.outer.changes.writes.contains_key(&it) && !set.contains(&it)
                };
                Effects::reads(value, &mut read);
                match place {
                    Place::Element(_, offset) => Effects::reads(offset, &mut read),
                    Place::Variable(it) if !set.contains(it) => set.push(*it),
                    Place::Variable(_) => {}
                }
            }
        }
        set.retain(|it| ![self.outer.counter, self.inner.counter].contains(it));
        (!carried).then_some(set)
    }

    /// Whether the inner counter takes the same values on every outer pass.
    fn has_steady_inner_loop(&self, program: &Program) -> bool {
        let (counter, changes) = (self.inner.counter, &self.outer.changes);
        let [before, body, _] = self.blocks.map(|it| &program.blocks[it]);
        let starts = |&(place, value): &(&Place, &Expr)| {
            *place == Place::Variable(counter) && !changes.affect(value)
        };
        let ends = |condition: &Expr| !changes.affect(&self.inner.at(condition, &build::int(0)));
        changes.writes[&counter] == 2
            && assignments(before).is_some_and(|all| all.iter().any(starts))
            && body.terminator.expressions().is_some_and(ends)
    }

    /// Whether each pass has one element of its own in each array that is stored into.
    fn has_separate_elements(&self, program: &Program) -> bool {
        let mut accesses = HashSet::<(ArrayId, &Expr)>::new();
        for block in self.blocks.map(|it| &program.blocks[it]) {
            for (place, _) in assignments(block).unwrap_or_default() {
                if let Place::Element(array, offset) = place {
                    accesses.insert((*array, offset));
                }
            }
            for expression in build::expressions(block) {
                expression.walk(&mut |node| {
                    if let ExprKind::Apply(Op::Element(array), offset) = &node.kind {
                        accesses.insert((*array, &offset[0]));
                    }
                });
            }
        }
        let stored = &self.outer.changes.stored;
        accesses.retain(|(array, _)| stored.contains(array));
        accesses.len() == stored.len()
            && accesses
                .iter()
                .all(|(_, offset)| self.outer.stride(offset).is_some_and(|it| it != 0))
    }

    /// Adds the jammed loop, which leaves the last passes to the old one, and gives the way in.
    fn jam(&self, program: &mut Program) -> Terminator {
        let old = self.blocks.map(|it| program.blocks[it].clone());
        let mut new = old.clone();
        new.iter_mut().for_each(|block| block.statements.clear());
        for lane in 0..LANES {
            // The last lane keeps the variables, which then end as they did.
            let renamed = self.private.iter().filter(|_| lane < LANES - 1);
            let names = renamed
                .map(|&it| (it, build::double_of(program, it)))
                .collect();
            for (index, (new, old)) in new.iter_mut().zip(&old).enumerate() {
                let unstepped = &old.statements[..old.statements.len() - usize::from(index > 0)];
                new.statements
                    .extend(unstepped.iter().map(|it| self.in_lane(it, lane, &names)));
            }
        }
        new[1].statements.extend(old[1].statements.last().cloned());
        let step = build::assign(self.outer.counter, self.counter_in(LANES), old[2].origin);
        new[2].statements.push(step);

        let [before, body, after] = new.map(|block| program.blocks.push(block));
        let rest = program
            .blocks
            .push(build::empty_block(old[2].terminator.clone(), old[2].origin));
        let while_there_is_room = |otherwise| Terminator::Branch {
            condition: self
                .counter_in(LANES - 1)
                .compare(Relation::LessOrEqual, self.outer.last.clone()),
            then: before,
            otherwise,
        };
        program.blocks[before].terminator = Terminator::Jump(body);
        build::redirect(&mut program.blocks[body], |it| {
            if it == self.blocks[1] { body } else { after }
        });
        program.blocks[after].terminator = while_there_is_room(rest);
        while_there_is_room(self.blocks[0])
    }

    fn counter_in(&self, lane: i64) -> Expr {
        let counter = build::read(self.outer.counter, Type::Int);
        counter.int_op(IntOp::Add, build::int(lane * self.outer.step))
    }

    fn in_lane(
        &self,
        statement: &Statement,
        lane: i64,
        names: &HashMap<VariableId, VariableId>,
    ) -> Statement {
        let mut statement = statement.clone();
        let mut name = |it| names.get(&it).copied().unwrap_or(it);
        for expression in statement.kind.expressions_mut() {
            *expression = self.outer.at(expression, &self.counter_in(lane));
            expression.walk_mut(&mut algebra::improve);
            build::rename_reads(expression, &mut name);
        }
        if let Some(target) = build::target_mut(&mut statement.kind) {
            *target = name(*target);
        }
        statement
    }
}
