//! Gives each offset that grows in step with a loop's counter a variable that is stepped with it,
//! in place of multiplications on every pass.
//!
//! A loop of one block is left as it is, for the code generator to run several passes at once.

use super::counted::Counted;
use crate::analysis::{Effects, Flow, Loops};
use crate::ir::{Expr, ExprKind, IntOp, Op, Place, Program, StatementKind, Type, VariableId};
use crate::optimise::{algebra, build};

/// Each takes a register for the whole loop.
const MOST_OFFSETS: usize = 5;

struct Offsets<'a> {
    counted: &'a Counted,
    /// Each with its stride.
    found: Vec<(VariableId, Expr, i64)>,
}

pub fn run(program: &mut Program) {
    let (flow, effects) = (Flow::of(program), Effects::of(program));
    let loops = Loops::of(program, &flow);
    for it in loops.all.values().filter(|it| it.own_blocks.len() > 1) {
        let counted = Counted::of(program, &effects, it);
        let Some(counted) = counted.filter(|it| !it.changes.has_calls && !it.may_round) else {
            continue;
        };
        let mut offsets = Offsets {
            counted: &counted,
            found: Vec::new(),
        };
        for &id in &it.own_blocks {
            let mut block = build::take_block(program, id);
            for statement in &mut block.statements {
                if let StatementKind::Assign(Place::Element(_, offset), _) = &mut statement.kind {
                    offsets.replace(program, offset);
                }
                statement
                    .kind
                    .expressions_mut()
                    .into_iter()
                    .for_each(|it| offsets.search(program, it));
            }
            if let Some(condition) = block
                .terminator
                .expressions_mut()
                .filter(|_| id != counted.latch)
            {
                offsets.search(program, condition);
            }
            program.blocks[id] = block;
        }
        let latch = &mut program.blocks[counted.latch];
        let mut starts = Vec::new();
        for (variable, offset, stride) in offsets.found {
            starts.push(build::assign(variable, offset, latch.origin));
            if stride != 0 {
                let next = build::read(variable, Type::Int)
                    .int_op(IntOp::Add, build::int(stride * counted.step));
                let before_step = latch.statements.len() - 1;
                latch
                    .statements
                    .insert(before_step, build::assign(variable, next, latch.origin));
            }
        }
        super::add_preheader(program, &flow, it, starts);
    }
}

impl Offsets<'_> {
    fn search(&mut self, program: &mut Program, expression: &mut Expr) {
        expression.walk_mut(&mut |node| {
            if let ExprKind::Apply(Op::Element(_), offset) = &mut node.kind {
                self.replace(program, &mut offset[0]);
            }
        });
    }

    fn replace(&mut self, program: &mut Program, mut offset: &mut Expr) {
        if algebra::offset(offset).is_some() {
            offset = &mut offset.operands_mut()[0];
        }
        let multiplies =
            |it: &Expr| matches!(it.kind, ExprKind::Apply(Op::Int(IntOp::Multiply), _));
        let stride = self
            .counted
            .stride(offset)
            .filter(|_| offset.contains(&multiplies));
        let known = self.found.iter().find(|it| it.1 == *offset).map(|it| it.0);
        match (known, stride) {
            (Some(variable), _) => *offset = build::read(variable, Type::Int),
            (None, Some(stride)) if self.found.len() < MOST_OFFSETS => {
                let variable = program.temporary(Type::Int);
                let value = std::mem::replace(offset, build::read(variable, Type::Int));
                self.found.push((variable, value, stride));
            }
            _ => {}
        }
    }
}
