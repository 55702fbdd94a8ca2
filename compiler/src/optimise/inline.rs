//! Replaces a GOSUB with a copy of its subroutine, innermost subroutines first.
//!
//! The copy runs with one GOSUB fewer open. Wherever that could show, it is made good: the depth
//! limit is still tested, the depth reads one more, a GOTO out of the copy opens the GOSUB, and the
//! copy's line numbers tell the runtime where it was called from.

use std::collections::{HashMap, HashSet};

use cranelift_entity::SecondaryMap;

use super::callers::{self, Callers};
use super::{build, tidy};
use crate::analysis::{Flow, Loops, may_fault};
use crate::ir::{
    BlockId, Expr, ExprKind, IntOp, Op, Program, Relation, StatementKind, Terminator, Type,
};

/// The largest subroutines to copy, in nodes: for a call that runs once, in a loop, and alone.
const LARGEST_COLD: usize = 20;
const LARGEST_HOT: usize = 400;
const LARGEST_MOVED: usize = 3000;
const LARGEST_BASE_CASE: usize = 100;
/// A program may grow by this many nodes, and a fraction of its size.
const GROWTH: usize = 3000;
/// Nesting beyond this is taken to be without bound.
const DEEPEST_FOLLOWED: u32 = 16;

struct Body {
    blocks: Vec<BlockId>,
    size: usize,
}

pub fn run(program: &mut Program) {
    let size: usize = program.blocks.values().map(build::block_size).sum();
    let mut allowance = GROWTH + size / 8;
    let mut callers = Callers::default();
    let mut has_split = false;
    for _ in 0..callers::DEEPEST {
        let mut inlined = inline_leaves(program, &mut allowance, &mut callers);
        if !inlined && !std::mem::replace(&mut has_split, true) && split_base_cases(program) {
            inlined = inline_leaves(program, &mut allowance, &mut callers);
        }
        if !inlined {
            break;
        }
        tidy::run(program);
    }
    callers.announce(program);
}

fn inline_leaves(program: &mut Program, allowance: &mut usize, callers: &mut Callers) -> bool {
    let flow = Flow::of(program);
    let mut calls: Vec<_> = flow
        .routines
        .values()
        .flat_map(|it| it.calls.clone())
        .collect();
    if calls.is_empty() {
        return false;
    }
    let loops = Loops::of(program, &flow);
    calls.sort_by_key(|&call| std::cmp::Reverse(loops.heat(call)));
    let deepest = deepest_nesting(program, &flow);
    let mut bodies = HashMap::new();
    let mut chosen = Vec::new();
    for call in calls {
        if let Terminator::Gosub { target, resume } = program.blocks[call].terminator
            && program.blocks[call].on_fault.is_none()
            && let Some(routine) = flow.routine_of(target)
            && let Some(body) = bodies
                .entry(target)
                .or_insert_with(|| leaf(program, &flow, target))
        {
            let largest = if loops.heat(call) > 0 {
                LARGEST_HOT
            } else {
                LARGEST_COLD
            };
            let is_move =
                flow.routines[routine].calls.len() == 1 && flow.predecessors(target).len() == 1;
            if is_move || body.size <= largest.min(*allowance) {
                *allowance -= if is_move { 0 } else { body.size };
                chosen.push((call, target, resume));
            }
        }
    }
    for &(call, target, resume) in &chosen {
        if let Some(body) = &bodies[&target]
            && callers.has_room_for(body.size)
        {
            let start = copy_body(program, body, call, resume, callers);
            let limit = program.gosub_limit.unwrap_or(u32::MAX);
            let may_be_too_deep = deepest[call] >= limit.min(DEEPEST_FOLLOWED);
            enter(program, call, start, may_be_too_deep.then_some(limit));
        }
    }
    !chosen.is_empty()
}

/// Where a recursive subroutine starts by testing for a simple case, moves that test before its own
/// calls. Most calls are of that case, which then is a leaf. Tells whether there were any.
fn split_base_cases(program: &mut Program) -> bool {
    let flow = Flow::of(program);
    let mut found = false;
    for (id, routine) in &flow.routines {
        for &call in &routine.calls {
            if flow.routine_of(call) == Some(id)
                && program.blocks[call].on_fault.is_none()
                && let Terminator::Gosub { target, resume } = program.blocks[call].terminator
                && let Some(mut test) = base_case_test(program, &flow, target)
            {
                let origin = program.blocks[call].origin;
                for arm in test.targets_mut() {
                    let gosub = Terminator::Gosub {
                        target: *arm,
                        resume,
                    };
                    *arm = program.blocks.push(build::empty_block(gosub, origin));
                }
                program.blocks[call].terminator = test;
                found = true;
            }
        }
    }
    found
}

/// The branch with which a subroutine starts, if it can as well come before the GOSUB and just one
/// of its arms is a small leaf.
fn base_case_test(program: &Program, flow: &Flow, start: BlockId) -> Option<Terminator> {
    let block = &program.blocks[start];
    let Terminator::Branch {
        condition,
        then,
        otherwise,
    } = &block.terminator
    else {
        return None;
    };
    let is_bound =
        |node: &Expr| matches!(node.kind, ExprKind::Apply(Op::Call(..) | Op::GosubDepth, _));
    let is_base = |arm: BlockId| {
        flow.routine_of(arm).is_some()
            && leaf(program, flow, arm).is_some_and(|it| it.size <= LARGEST_BASE_CASE)
    };
    let moves = block.statements.is_empty()
        && block.on_fault.is_none()
        && !may_fault(condition)
        && !condition.contains(&is_bound);
    (moves && is_base(*then) != is_base(*otherwise)).then(|| block.terminator.clone())
}

/// The blocks between `start` and its returns, if they are few and open no GOSUB.
fn leaf(program: &Program, flow: &Flow, start: BlockId) -> Option<Body> {
    let mut body = Body {
        blocks: vec![start],
        size: 0,
    };
    let mut seen = HashSet::from([start]);
    let mut next = 0;
    while let Some(&id) = body.blocks.get(next) {
        let block = &program.blocks[id];
        let mut statements = block.statements.iter();
        body.size += build::block_size(block);
        if body.size > LARGEST_MOVED
            || block.on_fault.is_some()
            || matches!(block.terminator, Terminator::Gosub { .. })
            || statements.any(|it| matches!(it.kind, StatementKind::ForgetGosubs))
        {
            return None;
        }
        let returning = block
            .successors()
            .filter(|&it| flow.routine_of(it).is_some());
        body.blocks.extend(returning.filter(|&it| seen.insert(it)));
        next += 1;
    }
    Some(body)
}

/// The most GOSUBs that can be open at each block, up to `DEEPEST_FOLLOWED`.
fn deepest_nesting(program: &Program, flow: &Flow) -> SecondaryMap<BlockId, u32> {
    let mut deepest = SecondaryMap::<_, u32>::new();
    let mut pending: Vec<_> = flow.order.iter().rev().copied().collect();
    while let Some(id) = pending.pop() {
        let block = &program.blocks[id];
        for next in block.successors() {
            let opens =
                matches!(block.terminator, Terminator::Gosub { target, .. } if target == next);
            let depth = (deepest[id] + u32::from(opens)).min(DEEPEST_FOLLOWED);
            if depth > deepest[next] {
                deepest[next] = depth;
                pending.push(next);
            }
        }
    }
    deepest
}

fn copy_body(
    program: &mut Program,
    body: &Body,
    call: BlockId,
    resume: BlockId,
    callers: &mut Callers,
) -> BlockId {
    let caller = program.blocks[call].origin.line;
    let copies = build::copy_blocks(program, &body.blocks);
    for original in &body.blocks {
        let mut block = build::take_block(program, copies[original]);
        let old_targets = program.blocks[*original].successors().collect::<Vec<_>>();
        for (target, old) in block.terminator.targets_mut().into_iter().zip(old_targets) {
            if !copies.contains_key(&old) {
                *target = lasting_gosub(program, call, Some(old));
            }
        }
        if let Terminator::Return = block.terminator {
            block.terminator = Terminator::Jump(resume);
        }
        for expression in build::expressions_mut(&mut block) {
            expression.walk_mut(&mut |node| {
                if let ExprKind::Apply(Op::GosubDepth, _) = node.kind {
                    *node = node.clone().int_op(IntOp::Add, build::int(1));
                }
            });
        }
        let origins = block.statements.iter_mut().map(|it| &mut it.origin);
        for origin in origins.chain([&mut block.origin]) {
            origin.line = callers.called_from(origin.line, caller);
        }
        program.blocks[copies[original]] = block;
    }
    copies[&body.blocks[0]]
}

/// A block that opens a GOSUB which nothing closes, with the origin of `like`.
fn lasting_gosub(program: &mut Program, like: BlockId, target: Option<BlockId>) -> BlockId {
    let origin = program.blocks[like].origin;
    let resume = program
        .blocks
        .push(build::empty_block(Terminator::End, origin));
    let target = target.unwrap_or(resume);
    let gosub = Terminator::Gosub { target, resume };
    program.blocks.push(build::empty_block(gosub, origin))
}

fn enter(program: &mut Program, call: BlockId, start: BlockId, limit: Option<u32>) {
    program.blocks[call].terminator = match limit {
        None => Terminator::Jump(start),
        Some(limit) => Terminator::Branch {
            condition: build::apply(Op::GosubDepth, [], Type::Int)
                .compare(Relation::Less, build::int(limit.into())),
            then: start,
            // This one is certain to fault.
            otherwise: lasting_gosub(program, call, None),
        },
    };
}
