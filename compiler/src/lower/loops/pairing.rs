//! The flow analysis that finds what the stack of open loops holds at each event.

use std::collections::HashMap;

use cranelift_entity::SecondaryMap;
use fixedbitset::FixedBitSet;

use super::stack::{Found, Stack};
use super::{Event, Key, Site};
use crate::dialects::{Loops, Pairing};
use crate::ir::{BlockId, Program, Terminator};
use crate::lower::traps::Traps;

pub struct Analysis<'a> {
    program: &'a Program,
    rules: Loops,
    sites: &'a [Site],
    events: HashMap<BlockId, Event>,
    hub: Option<BlockId>,
    /// Where control goes from each block, a GOSUB's return included.
    successors: SecondaryMap<BlockId, Vec<BlockId>>,
    /// The reachable blocks, in reverse postorder.
    order: Vec<BlockId>,
    /// The FOR statements that control can reach from each block before it returns.
    reach: SecondaryMap<BlockId, FixedBitSet>,
    /// Assume that a subroutine's NEXT may close its caller's loops.
    subroutines_dig: bool,
    stacks: SecondaryMap<BlockId, Option<Stack>>,
    is_stale: SecondaryMap<BlockId, bool>,
}

impl<'a> Analysis<'a> {
    pub fn run(
        program: &'a Program,
        rules: Loops,
        sites: &'a [Site],
        events: &[(BlockId, Event)],
        traps: Option<&Traps>,
    ) -> Analysis<'a> {
        let mut analysis = Analysis {
            program,
            rules,
            sites,
            events: events.iter().copied().collect(),
            hub: traps.map(|traps| traps.hub),
            successors: SecondaryMap::new(),
            order: Vec::new(),
            reach: SecondaryMap::new(),
            subroutines_dig: false,
            stacks: SecondaryMap::new(),
            is_stale: SecondaryMap::new(),
        };
        for (id, block) in &program.blocks {
            analysis.successors[id] = block.successors().collect();
        }
        if let Some(traps) = traps {
            analysis.bypass_handlers(traps);
        }
        analysis.order_blocks();
        analysis.find_reach();
        analysis.solve();
        if !rules.within_subroutine && analysis.has_unproved_next() {
            analysis.subroutines_dig = true;
            analysis.solve();
        }
        analysis
    }

    /// Where handlers leave the loops alone, RESUME finds them as the fault left them. Its edges to
    /// every statement would only hide that.
    fn bypass_handlers(&mut self, traps: &Traps) {
        let Some(resumption) = &traps.resumption else {
            return;
        };
        let mut predecessors: SecondaryMap<BlockId, Vec<BlockId>> = SecondaryMap::new();
        let mut is_before_resume: SecondaryMap<BlockId, bool> = SecondaryMap::new();
        let mut work: Vec<BlockId> = resumption.resumes.iter().map(|it| it.0).collect();
        work.iter()
            .for_each(|&block| is_before_resume[block] = true);
        for block in self
            .program
            .blocks
            .keys()
            .filter(|&block| !is_before_resume[block])
        {
            self.successors[block]
                .iter()
                .for_each(|&next| predecessors[next].push(block));
        }
        while let Some(block) = work.pop() {
            if self.events.contains_key(&block) {
                return;
            }
            for &previous in predecessors[block].iter().filter(|&&it| it != traps.hub) {
                if !std::mem::replace(&mut is_before_resume[previous], true) {
                    work.push(previous);
                }
            }
        }
        resumption
            .resumes
            .iter()
            .for_each(|&(block, _)| self.successors[block].clear());
        resumption
            .skips
            .iter()
            .for_each(|&(from, to)| self.successors[from].push(to));
    }

    fn order_blocks(&mut self) {
        let mut is_seen: SecondaryMap<BlockId, bool> = SecondaryMap::new();
        let mut path = vec![(self.program.entry, 0)];
        is_seen[self.program.entry] = true;
        while let Some((block, visited)) = path.pop() {
            let Some(&next) = self.successors[block].get(visited) else {
                self.order.push(block);
                continue;
            };
            path.push((block, visited + 1));
            if !std::mem::replace(&mut is_seen[next], true) {
                path.push((next, 0));
            }
        }
        self.order.reverse();
    }

    /// The bit after the last site stands for reaching any NEXT.
    fn find_reach(&mut self) {
        let mut blocks = self.program.blocks.values();
        let mut has_changed =
            blocks.any(|block| matches!(block.terminator, Terminator::Gosub { .. }));
        while std::mem::take(&mut has_changed) {
            for &block in self.order.iter().rev() {
                let mut reach = std::mem::take(&mut self.reach[block]);
                let before = reach.count_ones(..);
                match self.events.get(&block) {
                    Some(Event::Open(site)) => reach.grow_and_insert(*site),
                    Some(Event::Next(_) | Event::Close) => reach.grow_and_insert(self.sites.len()),
                    _ => {}
                }
                self.successors[block]
                    .iter()
                    .for_each(|&next| reach.union_with(&self.reach[next]));
                has_changed |= reach.count_ones(..) != before;
                self.reach[block] = reach;
            }
        }
    }

    fn solve(&mut self) {
        self.stacks.clear();
        self.flow(self.program.entry, &Stack::empty());
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for index in 0..self.order.len() {
                let block = self.order[index];
                if std::mem::take(&mut self.is_stale[block]) {
                    self.visit(block);
                    has_changed = true;
                }
            }
        }
    }

    fn flow(&mut self, block: BlockId, stack: &Stack) {
        let has_changed = match &mut self.stacks[block] {
            Some(_) if Some(block) == self.hub => false,
            Some(known) => known.join(stack),
            None => {
                let is_hub = Some(block) == self.hub;
                self.stacks[block] = Some(if is_hub {
                    self.anything()
                } else {
                    stack.clone()
                });
                true
            }
        };
        self.is_stale[block] |= has_changed;
    }

    fn anything(&self) -> Stack {
        Stack::any_of((0..self.sites.len()).collect())
    }

    fn visit(&mut self, block: BlockId) {
        let Some(mut stack) = self.stacks[block].clone() else {
            return;
        };
        match self.events.get(&block).copied() {
            Some(Event::Open(site)) => {
                match self.rules.pairing {
                    Pairing::Text => stack.remove(site),
                    Pairing::Variable { replaces: true } => {
                        stack = self.find(&stack, Some(self.sites[site].key)).rest;
                    }
                    _ => {}
                }
                stack.push(site);
            }
            Some(Event::Next(key)) => {
                let found = self.find(&stack, key);
                if found.sites.is_empty() && self.hub.is_none() {
                    return;
                }
                for site in found.sites {
                    let mut going_on = found.rest.clone();
                    going_on.push(site);
                    self.flow(self.sites[site].body, &going_on);
                }
                stack = found.rest;
            }
            Some(Event::Close) => stack = self.find(&stack, None).rest,
            Some(Event::Unwind) => stack = Stack::empty(),
            Some(Event::Leave) | None => {}
        }
        if let Terminator::Gosub { target, resume } = self.program.blocks[block].terminator {
            return self.call(stack, target, resume);
        }
        for index in 0..self.successors[block].len() {
            self.flow(self.successors[block][index], &stack);
        }
    }

    fn call(&mut self, mut stack: Stack, target: BlockId, resume: BlockId) {
        let mut reach = self.reach[target].clone();
        let reaches_next = reach.contains(self.sites.len());
        if reaches_next {
            reach.remove(self.sites.len());
        }
        if self.rules.within_subroutine {
            self.flow(target, &Stack::empty());
        } else {
            self.flow(target, &Stack::any_of(stack.sites()));
            let may_replace = self.rules.pairing == Pairing::Variable { replaces: true };
            if (self.subroutines_dig && reaches_next) || (may_replace && !reach.is_clear()) {
                stack = self.anything();
            }
            stack.push_any_of(&reach);
        }
        // Running a FOR again overwrites the limit and step of its open loop.
        stack.blur_where(|site| reach.contains(site) && !self.sites[site].saved.is_empty());
        self.flow(resume, &stack);
    }

    pub fn find(&self, stack: &Stack, key: Option<Key>) -> Found {
        let is_wanted = |site: usize| key.is_none_or(|key| self.sites[site].key == key);
        let pairing = self.rules.pairing;
        let mut found = stack.find(is_wanted, key.is_none() || pairing == Pairing::Innermost);
        match (pairing, key) {
            (Pairing::Text, Some(site)) => found.rest.remove(site),
            (Pairing::Variable { replaces: true }, Some(_)) => found.rest.remove_where(is_wanted),
            _ => {}
        }
        found
    }

    /// The stack before a block; none where control cannot reach.
    pub fn stack(&self, block: BlockId) -> Option<&Stack> {
        self.stacks[block].as_ref()
    }

    fn reached_events(&self) -> impl Iterator<Item = (Event, &Stack)> {
        self.events
            .iter()
            .filter_map(|(&block, &event)| Some((event, self.stack(block)?)))
    }

    fn has_unproved_next(&self) -> bool {
        self.reached_events().any(|(event, stack)| {
            let Event::Next(key) = event else {
                return false;
            };
            let found = self.find(stack, key);
            !found.is_proved && !found.sites.is_empty()
        })
    }

    /// The FOR statements whose loops the runtime has to keep on its stack.
    pub fn tracked(&self) -> FixedBitSet {
        let mut tracked = FixedBitSet::with_capacity(self.sites.len());
        if !self.has_unproved_next() {
            return tracked;
        }
        for stack in self.stacks.values().flatten() {
            tracked.union_with(&stack.uncertain());
        }
        for (event, stack) in self.reached_events() {
            let disturbs_others = match event {
                Event::Open(site) => {
                    let replaces = !self
                        .find(stack, Some(self.sites[site].key))
                        .sites
                        .is_empty();
                    tracked.set(site, tracked[site] || replaces);
                    replaces
                }
                Event::Next(key) => !self.find(stack, key).is_on_top,
                Event::Close => true,
                Event::Leave | Event::Unwind => false,
            };
            if disturbs_others {
                tracked.union_with(&stack.sites());
            }
        }
        tracked
    }
}
