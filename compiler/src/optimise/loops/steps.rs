//! Makes a loop that stores its counter only if it goes on step the counter itself, as others do.
//!
//! `T=I+1: IF T<=N THEN I=T: GOTO top` becomes `I=I+1: IF I<=N THEN top`, and the way out puts the
//! old value back, which is dead code unless the program looks at it.

use crate::analysis::{Flow, Liveness, Slots};
use crate::ir::{BlockId, ExprKind, Place, Program, StatementKind, Terminator, VariableId};
use crate::optimise::{build, tidy};

struct Step {
    test: BlockId,
    counter: VariableId,
    sum: VariableId,
    header: BlockId,
    exit: BlockId,
}

pub fn run(program: &mut Program) {
    let flow = Flow::of(program);
    let mut steps: Vec<_> = flow
        .order
        .iter()
        .filter_map(|&it| find(program, &flow, it))
        .collect();
    if steps.is_empty() {
        return;
    }
    let slots = Slots::of(program, &flow);
    let liveness = Liveness::of(program, &flow, &slots);
    steps.retain(|it| !liveness.is_live(it.header, it.sum) && !liveness.is_live(it.exit, it.sum));
    steps.iter().for_each(|step| rewrite(program, step));
    tidy::run(program);
}

fn find(program: &Program, flow: &Flow, test: BlockId) -> Option<Step> {
    let block = &program.blocks[test];
    let (
        Terminator::Branch {
            condition,
            then,
            otherwise,
        },
        StatementKind::Assign(Place::Variable(sum), _),
    ) = (&block.terminator, &block.statements.last()?.kind)
    else {
        return None;
    };
    let latch = &program.blocks[*then];
    let (&Terminator::Jump(header), [only]) = (&latch.terminator, &latch.statements[..]) else {
        return None;
    };
    let StatementKind::Assign(Place::Variable(counter), value) = &only.kind else {
        return None;
    };
    let suits = value.kind == ExprKind::Variable(*sum)
        && flow.position(header) <= flow.position(test)
        && block.on_fault.is_none()
        && !build::reads(condition, *counter);
    suits.then_some(Step {
        test,
        counter: *counter,
        sum: *sum,
        header,
        exit: *otherwise,
    })
}

fn rewrite(program: &mut Program, step: &Step) {
    let (ty, origin) = (
        program.variables[step.counter].ty,
        program.blocks[step.test].origin,
    );
    let old = program.temporary(ty);
    let mut restore = build::empty_block(Terminator::Jump(step.exit), origin);
    restore
        .statements
        .push(build::assign(step.counter, build::read(old, ty), origin));
    let restore = program.blocks.push(restore);
    let block = &mut program.blocks[step.test];
    let last = block.statements.len() - 1;
    if let Some(target) = build::target_mut(&mut block.statements[last].kind) {
        *target = step.counter;
    }
    block.statements.insert(
        last,
        build::assign(old, build::read(step.counter, ty), origin),
    );
    if let Terminator::Branch {
        condition,
        then,
        otherwise,
    } = &mut block.terminator
    {
        build::rename_reads(condition, &mut |it| {
            if it == step.sum { step.counter } else { it }
        });
        (*then, *otherwise) = (step.header, restore);
    }
}
