//! FOR and WHILE loops.
//!
//! Most originals paired NEXT with FOR at run time, on a stack. Lowering leaves an empty block at
//! each [`Event`] that would touch that stack. Once the graph is whole, `pairing` works out what the
//! stack can hold there, and `stepping` fills the blocks in: a plain loop where the pairing is
//! proved, and calls to the runtime's stack for the loops where it is not.

mod matching;
mod pairing;
mod stack;
mod stepping;

use std::collections::HashMap;

use tenprint_runtime::fault::{Cause, Fault};
use tenprint_runtime::loops::SLOTS;

use super::conversions::{compare, select, zero};
use super::values::has_effects;
use super::{Lowering, codes};
use crate::diagnostic::Diagnostic;
use crate::dialects::{FinalValue, LoopTest, Pairing};
use crate::ir::{BlockId, Expr, IntOp, Relation, Role, Type, VariableId};
use crate::syntax::{self, For, Name};

#[derive(Default)]
pub struct Loops {
    text: matching::Matches,
    /// One for each FOR, in the order of the text.
    sites: Vec<Site>,
    /// How many NEXT statements have been lowered.
    nexts: usize,
    keys: HashMap<String, Key>,
    events: Vec<(BlockId, Event)>,
    /// For each open WHILE, its test and what follows its WEND.
    whiles: Vec<(BlockId, BlockId)>,
    /// How many WHILE statements have been lowered.
    whiles_seen: usize,
}

/// What a NEXT looks for: a variable, or a FOR statement.
type Key = usize;

#[derive(Clone)]
struct Site {
    key: Key,
    counter: Name,
    subscripts: Vec<Expr>,
    limit: Expr,
    step: Expr,
    /// The other end of the range, for [`LoopTest::Between`]; `limit` is then the upper one.
    floor: Option<Expr>,
    /// The variables that hold those of the above that are not constant.
    saved: Vec<VariableId>,
    body: BlockId,
}

#[derive(Clone, Copy, Debug)]
pub enum Event {
    Open(usize),
    /// With no key, the newest loop is meant.
    Next(Option<Key>),
    Close,
    Leave,
    Unwind,
}

impl<'a> Lowering<'a> {
    pub(super) fn loop_event(&mut self, event: Event) {
        if self.loops.text.is_empty() {
            return;
        }
        let block = self.enter_new();
        self.loops.events.push((block, event));
        self.enter_new();
    }

    fn key(&mut self, counter: &syntax::Place) -> Key {
        let mark = if counter.subscripts.is_empty() {
            ""
        } else {
            "("
        };
        let fresh = self.loops.keys.len();
        *self
            .loops
            .keys
            .entry(format!("{}{mark}", counter.name.text))
            .or_insert(fresh)
    }

    pub(super) fn for_statement(&mut self, head: &'a For) {
        let (rules, index) = (self.dialect.loops, self.loops.sites.len());
        let counter = &head.counter;
        let is_number = counter.name.ty != syntax::Type::Text;
        let name = Name {
            ty: if is_number {
                counter.name.ty
            } else {
                syntax::Type::Number
            },
            ..counter.name.clone()
        };
        if !is_number {
            self.reject_type(&zero(Type::Text, counter.span));
        }
        if counter.subscripts.len() + 2 > SLOTS {
            let message = format!("a loop's counter can have at most {} subscripts", SLOTS - 2);
            let diagnostic = Diagnostic::new(&codes::TOO_COMPLEX, message);
            self.report(
                diagnostic
                    .label(counter.span, "this counter")
                    .help("count with a variable"),
            );
        }
        let mut saved = Vec::new();
        let subscripts = self
            .values(&counter.subscripts, false)
            .into_iter()
            .map(|subscript| {
                let subscript = self.convert(subscript, Type::Int);
                self.hold(subscript, "subscript", &mut saved)
            });
        let subscripts: Vec<Expr> = subscripts.collect();
        if self.dialect.values.targets_exist_first {
            self.mark_set(counter);
        }

        let mut start = self.value_for(&head.start, name.ty);
        let has_effects = has_effects(&head.limit) || head.step.as_ref().is_some_and(has_effects);
        if has_effects || rules.test == LoopTest::Between {
            start = self.keep(start);
        }
        if rules.counter_first {
            self.store(&name, subscripts.clone(), start.clone());
            self.mark_set(counter);
        }
        let mut limit = self.value_for(&head.limit, name.ty);
        let mut floor = None;
        if rules.test == LoopTest::Between {
            let end = self.keep(limit);
            let is_rising = compare(start.clone(), Relation::LessOrEqual, end.clone());
            let lower = select(is_rising.clone(), start.clone(), end.clone());
            floor = Some(self.hold(lower, "floor", &mut saved));
            limit = select(is_rising, end, start.clone());
        } else if has_effects {
            limit = self.keep(limit);
        }
        // A function in the step may run this very FOR, so the limit is held only after it.
        let step = match &head.step {
            Some(step) => self.value_for(step, name.ty),
            None => self.fit(self.int(1), name.ty),
        };
        let limit = self.hold(limit, "limit", &mut saved);
        let step = self.hold(step, "step", &mut saved);
        if !rules.counter_first {
            self.store(&name, subscripts.clone(), start);
            self.mark_set(counter);
        }

        let key = if rules.pairing == Pairing::Text {
            index
        } else {
            self.key(counter)
        };
        let body = self.new_block();
        let site = Site {
            key,
            counter: name,
            subscripts,
            limit,
            step,
            floor,
            saved,
            body,
        };
        if rules.look_ahead.is_some() {
            self.skip_if_finished(&site, index);
        }
        self.loops.sites.push(site);
        self.loop_event(Event::Open(index));
        self.enter(body);
    }

    /// A value that lasts as long as the loop.
    fn hold(&mut self, value: Expr, purpose: &str, saved: &mut Vec<VariableId>) -> Expr {
        if value.is_constant() {
            return value;
        }
        let (name, span) = (format!("_{purpose}_{}", self.origin.line), value.span);
        let variable = self.new_variable(name, value.ty, Role::Hidden);
        self.assign(variable, value);
        saved.push(variable);
        self.variable_value(variable, span)
    }

    fn skip_if_finished(&mut self, site: &Site, index: usize) {
        let Some(after_next) = self.after_next_of(index, &site.counter) else {
            return;
        };
        let value = self.counter_value(site);
        let (finished, runs) = (self.new_block(), self.new_block());
        self.branch(self.goes_on(site, value), runs, finished);
        self.enter(finished);
        self.finish_loop(site);
        self.jump(after_next);
        self.enter(runs);
    }

    fn finish_loop(&mut self, site: &Site) {
        if self.dialect.loops.final_value == FinalValue::Limit {
            self.store(&site.counter, site.subscripts.clone(), site.limit.clone());
        }
    }

    fn counter_value(&mut self, site: &Site) -> Expr {
        if !site.subscripts.is_empty() {
            return self.read_element(&site.counter, site.subscripts.clone(), site.counter.span);
        }
        let variable = self.variable(&site.counter);
        self.variable_value(variable, site.counter.span)
    }

    /// Whether the body runs with this value of the counter.
    fn goes_on(&self, site: &Site, value: Expr) -> Expr {
        let to_limit = |relation| value.clone().compare(relation, site.limit.clone());
        let step_is =
            |relation| compare(site.step.clone(), relation, zero(site.step.ty, value.span));
        let (up, down) = (
            to_limit(Relation::LessOrEqual),
            to_limit(Relation::GreaterOrEqual),
        );
        if let Some(floor) = &site.floor {
            return value
                .compare(Relation::GreaterOrEqual, floor.clone())
                .int_op(IntOp::And, up);
        }
        let without_step = match self.dialect.loops.test {
            LoopTest::ZeroIsEndless => step_is(Relation::Equal),
            LoopTest::ZeroEndsAtLimit => to_limit(Relation::NotEqual),
            _ => return select(step_is(Relation::Less), down, up),
        };
        select(
            step_is(Relation::Greater),
            up,
            select(step_is(Relation::Less), down, without_step),
        )
    }

    pub(super) fn next_statement(&mut self, counter: Option<&syntax::Place>) {
        let index = self.loops.nexts;
        self.loops.nexts += 1;
        let key = match self.dialect.loops.pairing {
            Pairing::Text => self.loops.text.site_of(index).map(Some),
            _ if self.loops.text.is_empty() => None,
            _ => Some(counter.map(|counter| self.key(counter))),
        };
        match key {
            Some(key) => self.loop_event(Event::Next(key)),
            None => self.fail_next(Cause::NextWithoutFor),
        }
        if let Some(after) = self.loops.text.block_after(index) {
            self.enter(after);
        }
    }

    fn fail_next(&mut self, cause: Cause) {
        let text = match cause {
            Cause::NextMismatch => "NEXT does not name the loop that it would have to continue",
            _ => "NEXT has no open FOR loop",
        };
        self.fail(Fault::new(cause, ""), text);
    }

    pub(super) fn while_statement(&mut self, condition: &'a syntax::Expr) {
        let index = self.loops.whiles_seen;
        self.loops.whiles_seen += 1;
        if self.loops.text.unclosed_whiles.contains(&index) {
            let diagnostic = Diagnostic::new(&codes::UNPAIRED_LOOP, "this WHILE has no WEND")
                .label(self.origin.span, "the loop starts here")
                .help("add WEND where the loop's body ends");
            return self.reject(diagnostic, Cause::WhileWithoutWend);
        }
        let (test, after) = (self.enter_new(), self.new_block());
        let condition = self.value_as(condition, Type::Bool);
        self.go_on_if(condition, after);
        self.loops.whiles.push((test, after));
    }

    pub(super) fn wend_statement(&mut self) {
        let Some((test, after)) = self.loops.whiles.pop() else {
            let diagnostic = Diagnostic::new(&codes::UNPAIRED_LOOP, "this WEND has no WHILE")
                .label(self.origin.span, "no loop ends here")
                .help("remove it, or start the loop with WHILE");
            return self.reject(diagnostic, Cause::WendWithoutWhile);
        };
        self.jump(test);
        self.enter(after);
    }
}
