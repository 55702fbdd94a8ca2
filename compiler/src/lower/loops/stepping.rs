//! Fills in the block of each event, by what the analysis proved there.

use fixedbitset::FixedBitSet;
use tenprint_runtime::fault::Cause;
use tenprint_runtime::loops::{self, Reopening};
use tenprint_runtime::number::{Arithmetic, double};

use super::pairing::Analysis;
use super::stack::Found;
use super::{Event, Key, Site};
use crate::dialects::{FinalValue, Pairing};
use crate::ir::{BlockId, Expr, ExprKind, IntOp, Op, Relation, Terminator, Type};
use crate::lower::Lowering;

/// What the analysis knows at one event.
struct Knowledge {
    /// For a NEXT, its search.
    found: Option<Found>,
    may_be_open: FixedBitSet,
}

impl Lowering<'_> {
    pub(in crate::lower) fn pair_loops(&mut self) {
        let events = std::mem::take(&mut self.loops.events);
        if events.is_empty() {
            return;
        }
        let (rules, traps) = (self.dialect.loops, self.traps.as_ref());
        let analysis = Analysis::run(&self.program, rules, &self.loops.sites, &events, traps);
        let tracked = analysis.tracked();
        let know = |&(block, event): &(BlockId, Event)| {
            let stack = analysis.stack(block);
            let found = match event {
                Event::Next(key) => stack.map(|stack| analysis.find(stack, key)),
                _ => None,
            };
            let may_be_open = stack.map(|stack| stack.sites()).unwrap_or_default();
            Knowledge { found, may_be_open }
        };
        let knowledge: Vec<Knowledge> = events.iter().map(know).collect();

        for ((block, event), known) in events.into_iter().zip(knowledge) {
            let filled = &self.program.blocks[block];
            let Terminator::Jump(after) = filled.terminator else {
                continue;
            };
            (self.current, self.origin, self.on_fault) =
                (Some(block), filled.origin, filled.on_fault);
            let has_tracked = !known.may_be_open.is_disjoint(&tracked);
            match event {
                Event::Open(site) if tracked[site] => self.open(site),
                Event::Next(key) => self.next(key, known, &tracked, after),
                Event::Close if has_tracked => {
                    drop(self.call(&loops::LOOP_CLOSE, vec![self.frame()]))
                }
                Event::Leave if has_tracked && rules.within_subroutine => {
                    self.call(&loops::LOOP_CLOSE_FRAME, vec![self.frame()]);
                }
                Event::Unwind if !tracked.is_clear() => {
                    self.call(&loops::LOOP_CLOSE_FRAME, vec![self.int(0)]);
                }
                _ => {}
            }
            self.jump(after);
            self.release_temporaries(0);
        }
    }

    fn frame(&self) -> Expr {
        if self.dialect.loops.within_subroutine {
            Expr::apply(Op::GosubDepth, [], Type::Int, self.origin.span)
        } else {
            self.int(0)
        }
    }

    fn open(&mut self, index: usize) {
        let site = self.loops.sites[index].clone();
        let reopening = match self.dialect.loops.pairing {
            Pairing::Text => Reopening::ClosesIt,
            Pairing::Variable { replaces: true } => Reopening::ClosesItAndInner,
            _ => Reopening::KeepsIt,
        };
        let [index, key, reopening] =
            [index, site.key, reopening as usize].map(|it| self.int(it as i64));
        self.call(&loops::LOOP_OPEN, vec![index, key, self.frame(), reopening]);
        for (slot, &variable) in (0..).zip(&site.saved) {
            let mut value = self.variable_value(variable, self.origin.span);
            if value.ty == Type::Int {
                value = self.convert(value, Type::Real(&double::DOUBLE));
            }
            self.call(&loops::LOOP_SAVE, vec![self.int(slot), value]);
        }
    }

    fn reload(&mut self, site: &Site) {
        for (slot, &variable) in (0..).zip(&site.saved) {
            let ty = self.program.variables[variable].ty;
            let format = if let Type::Real(format) = ty {
                format
            } else {
                &double::DOUBLE
            };
            let value = self.call_in(format, &loops::LOOP_SAVED, vec![self.int(slot)]);
            let value = self.convert(value, ty);
            self.assign(variable, value);
        }
    }

    fn search(&mut self, key: Option<Key>) -> Expr {
        let is_innermost = ExprKind::Bool(self.dialect.loops.pairing == Pairing::Innermost);
        let is_innermost = Expr::new(is_innermost, Type::Bool, self.origin.span);
        let key = self.int(key.map_or(loops::ANY, |key| key as i64));
        self.call(&loops::LOOP_FIND, vec![key, self.frame(), is_innermost])
    }

    fn next(&mut self, key: Option<Key>, known: Knowledge, tracked: &FixedBitSet, after: BlockId) {
        let Some(found) = known.found.filter(|found| !found.sites.is_empty()) else {
            let is_alone = known.may_be_open.is_clear();
            return self.fail_next(if is_alone {
                Cause::NextWithoutFor
            } else {
                Cause::NextMismatch
            });
        };
        if found.is_proved {
            let (site, is_tracked) = (
                self.loops.sites[found.sites[0]].clone(),
                tracked[found.sites[0]],
            );
            if is_tracked && !found.is_on_top {
                self.search(key);
            }
            return self.step(&site, is_tracked);
        }
        let open = self.search(key);
        for index in found.sites {
            let (site, another) = (self.loops.sites[index].clone(), self.new_block());
            self.go_on_if(
                open.clone()
                    .compare(Relation::Equal, self.int(index as i64)),
                another,
            );
            self.reload(&site);
            self.step(&site, true);
            self.jump(after);
            self.enter(another);
        }
        let mismatch = self.new_block();
        self.go_on_if(
            open.compare(Relation::Equal, self.int(loops::NONE_OPEN)),
            mismatch,
        );
        self.fail_next(Cause::NextWithoutFor);
        self.enter(mismatch);
        self.fail_next(Cause::NextMismatch);
    }

    /// Goes round the loop again, or on from here when it has ended.
    fn step(&mut self, site: &Site, is_tracked: bool) {
        let value = self.counter_value(site);
        let (ty, span) = (value.ty, self.origin.span);
        let add = if ty == Type::Int {
            Op::Int(IntOp::Add)
        } else {
            Op::Arithmetic(Arithmetic::Add)
        };
        let sum = Expr::apply(add, [value, site.step.clone()], ty, span);
        let sum = self.fit(sum, site.counter.ty);
        let finished = self.new_block();
        if self.dialect.loops.final_value == FinalValue::PastLimit {
            self.store(&site.counter, site.subscripts.clone(), sum);
            let value = self.counter_value(site);
            self.branch(self.goes_on(site, value), site.body, finished);
        } else {
            let sum = self.keep(sum);
            self.go_on_if(self.goes_on(site, sum.clone()), finished);
            self.store(&site.counter, site.subscripts.clone(), sum);
            self.jump(site.body);
        }
        self.enter(finished);
        self.finish_loop(site);
        if is_tracked {
            self.call(&loops::LOOP_CLOSE, vec![self.frame()]);
        }
    }
}
