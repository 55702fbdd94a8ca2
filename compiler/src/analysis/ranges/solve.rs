//! Carries states along the flow graph until they cover every run, then makes them tight again.
//!
//! Ranges are widened only where they arrive from later in the order or at a `Return`, which breaks
//! every cycle and spares the variables that a loop leaves alone.

use std::collections::{BTreeSet, HashMap};

use cranelift_entity::SecondaryMap;

use super::machine::Machine;
use super::state::State;
use super::{Facts, Range, Risk};
use crate::analysis::{Effects, Flow, RoutineId};
use crate::ir::{BlockId, Expr, Terminator};

/// How often a slot grows at one point by plain joins, and then by thresholds, before it goes to
/// infinity.
const JOINS: u8 = 2;
const JOINS_AT_RETURN: u8 = 6;
const THRESHOLD_STEPS: u8 = 12;
/// Past this many visits to blocks, all growth goes to infinity at once.
const PATIENT_VISITS: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Point {
    Start(BlockId),
    Return(RoutineId),
}

/// The states that arrive, from earlier in the order or from later.
#[derive(Clone, Default)]
struct Arrivals {
    forward: SecondaryMap<BlockId, Option<State>>,
    backward: SecondaryMap<BlockId, Option<State>>,
    returning: SecondaryMap<RoutineId, Option<State>>,
}

struct Solver<'a, 'm> {
    machine: &'m mut Machine<'a>,
    flow: &'a Flow,
    arrivals: Arrivals,
    /// What the pass before found. There is none while the states are still growing, and then
    /// `arrivals.forward` holds all that arrives at a block.
    earlier: Option<Arrivals>,
    /// The positions in the order of the blocks that need another visit.
    stale: BTreeSet<usize>,
    growths: HashMap<(Point, usize), u8>,
    visits: usize,
}

pub fn solve<'a>(machine: &mut Machine<'a>, flow: &'a Flow) -> Facts {
    let start = machine.state.clone();
    let mut solver = Solver {
        machine,
        flow,
        arrivals: Arrivals::default(),
        earlier: None,
        stale: BTreeSet::new(),
        growths: HashMap::new(),
        visits: 0,
    };
    solver.grow(&start);
    solver.machine.summaries.settled = true;
    if solver.visits < PATIENT_VISITS {
        solver.tighten(&start);
    }
    solver.machine.facts = Some(Facts::default());
    solver.tighten(&start);
    solver.machine.facts.take().unwrap_or_default()
}

/// `new`, with each end that has moved from `old` taken on to a threshold or to infinity.
pub fn widened(old: Range, new: Range, thresholds: &[f64]) -> Range {
    let beyond = |wanted: &dyn Fn(f64) -> bool, nearest: fn(f64, f64) -> f64, infinity| {
        let usable = |&it: &f64| wanted(it) && (!new.whole || it.fract() == 0.0);
        thresholds
            .iter()
            .copied()
            .filter(usable)
            .fold(infinity, nearest)
    };
    let mut range = new;
    if new.low < old.low {
        range.low = beyond(&|it| it <= new.low, f64::max, f64::MIN);
    }
    if new.high > old.high {
        range.high = beyond(&|it| it >= new.high, f64::min, f64::MAX);
    }
    range
}

impl Solver<'_, '_> {
    fn grow(&mut self, start: &State) {
        let flow = self.flow;
        self.arrivals.forward[flow.order[0]] = Some(start.clone());
        self.stale.insert(0);
        // Sweeps through the order, again and again.
        let mut from = 0;
        while let Some(&position) = self.stale.range(from..).next().or(self.stale.first()) {
            self.stale.remove(&position);
            from = position + 1;
            if let Some(&block) = flow.order.get(position)
                && let Some(state) = self.arrivals.forward[block].clone()
            {
                self.visits += 1;
                self.visit(block, state);
                let outdated = self.machine.summaries.outdated.drain(..);
                self.stale.extend(outdated.map(|it| flow.position(it)));
            }
        }
        for &block in &flow.order {
            let is_later = |&source: &BlockId| flow.position(source) >= flow.position(block);
            let state = self.arrivals.forward[block].take();
            if flow.predecessors(block).last().is_some_and(is_later) {
                self.arrivals.backward[block] = state;
            }
        }
    }

    /// Computes every state afresh, taking what arrives from later on trust from the pass before.
    fn tighten(&mut self, start: &State) {
        let flow = self.flow;
        self.earlier = Some(std::mem::take(&mut self.arrivals));
        self.arrivals.forward[flow.order[0]] = Some(start.clone());
        for &block in &flow.order {
            let mut state = self.arrivals.forward[block].take();
            if let Some(later) = self
                .earlier
                .as_mut()
                .and_then(|it| it.backward[block].take())
            {
                State::absorb(&mut state, &later, |_, _, joined| joined);
            }
            if let Some(state) = state {
                self.visit(block, state);
            }
        }
    }

    fn visit(&mut self, id: BlockId, state: State) {
        let block = &self.machine.program.blocks[id];
        (self.machine.block, self.machine.state) = (id, state);
        self.machine.running = true;
        for index in 0..=block.statements.len() {
            if let Some(handler) = block.on_fault {
                self.send(Point::Start(handler));
            }
            if let Some(facts) = &mut self.machine.facts {
                facts.steps[id] = index + 1;
            }
            if let Some(statement) = block.statements.get(index) {
                self.machine.statement(statement);
            }
            if !self.machine.running {
                return;
            }
        }
        self.leave(id, &block.terminator);
    }

    fn leave(&mut self, block: BlockId, terminator: &Terminator) {
        let value = terminator.expressions().map(|it| self.machine.evaluate(it));
        let value = value.unwrap_or(Range::ANY);
        if !self.machine.running {
            return;
        }
        match terminator {
            Terminator::Jump(target) => self.send(Point::Start(*target)),
            Terminator::Branch {
                condition,
                then,
                otherwise,
            } => self.branch(condition, value, [*then, *otherwise]),
            Terminator::Switch {
                targets, otherwise, ..
            } => {
                for (index, &target) in targets.iter().enumerate() {
                    if value.contains(index as f64) {
                        self.send(Point::Start(target));
                    }
                }
                if !value.is_within(Range::wholes(0.0, targets.len() as f64 - 1.0)) {
                    self.send(Point::Start(*otherwise));
                }
            }
            Terminator::Gosub { target, resume } => self.gosub(*target, *resume),
            Terminator::Return => {
                if let Some(routine) = self.flow.routine_of(block) {
                    self.send(Point::Return(routine));
                }
            }
            Terminator::Fail(_) | Terminator::Chain(_) | Terminator::End => {}
        }
    }

    fn branch(&mut self, condition: &Expr, value: Range, targets: [BlockId; 2]) {
        let before = self.machine.state.clone();
        let mut locals = Vec::new();
        Effects::reads(condition, &mut |variable| {
            locals.push((variable, self.machine.locals[variable]));
        });
        for (truth, target) in [true, false].into_iter().zip(targets) {
            self.machine.running = value.truth() != Some(!truth);
            self.machine.assume(condition, truth);
            if self.machine.running {
                self.send(Point::Start(target));
            } else if let Some(facts) = &mut self.machine.facts {
                let unknown = (value, Risk::Possible);
                let fact = facts.expressions.entry(condition).or_insert(unknown);
                fact.0 = Range::of_bool(Some(!truth));
            }
            self.machine.state = before.clone();
            for &(variable, range) in &locals {
                self.machine.locals[variable] = range;
            }
        }
    }

    fn gosub(&mut self, target: BlockId, resume: BlockId) {
        self.send(Point::Start(target));
        let known = self.earlier.as_ref().unwrap_or(&self.arrivals);
        if let Some(routine) = self.flow.routine_of(target)
            && let Some(returning) = &known.returning[routine]
        {
            for slot in self.machine.slots.changed_by(routine).ones() {
                self.machine.state.set(slot, returning.get(slot));
            }
            self.send(Point::Start(resume));
        }
    }

    /// Lets the machine's state arrive at a point.
    fn send(&mut self, point: Point) {
        let (flow, machine) = (self.flow, &*self.machine);
        let growing = self.earlier.is_none();
        let (arrived, joins) = match point {
            Point::Return(it) => (&mut self.arrivals.returning[it], Some(JOINS_AT_RETURN)),
            Point::Start(it) if flow.position(it) > flow.position(machine.block) => {
                (&mut self.arrivals.forward[it], None)
            }
            Point::Start(it) if growing => (&mut self.arrivals.forward[it], Some(JOINS)),
            Point::Start(it) => (&mut self.arrivals.backward[it], None),
        };
        let grew = State::absorb(arrived, &machine.state, |slot, old, joined| {
            let Some(joins) = joins.filter(|_| growing) else {
                return joined;
            };
            if self.visits > PATIENT_VISITS {
                return widened(old, joined, &[]);
            }
            let growths = self.growths.entry((point, slot)).or_default();
            *growths += 1;
            match *growths {
                count if count <= joins => joined,
                count if count <= joins + THRESHOLD_STEPS => {
                    widened(old, joined, &machine.thresholds[slot])
                }
                _ => widened(old, joined, &[0.0]),
            }
        });
        match point {
            Point::Start(block) if grew => _ = self.stale.insert(flow.position(block)),
            Point::Return(it) if grew => self.stale.extend(
                flow.routines[it]
                    .calls
                    .iter()
                    .map(|&call| flow.position(call)),
            ),
            _ => {}
        }
    }
}
