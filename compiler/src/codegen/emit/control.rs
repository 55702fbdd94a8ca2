//! Terminators, and the edges between zones and regions.

use std::collections::HashMap;

use cranelift_codegen::ir::types::{F64, I32};
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, SourceLoc, Value};

use super::Emitter;
use super::expressions::Guarded;
use super::memory::Area;
use crate::analysis::may_fault;
use crate::codegen::plan::{DOOR_BITS, Door, MOST_DIRECT_TARGETS};
use crate::codegen::routines;
use crate::ir::{BlockId, Expr, ExprKind, IntOp, Op, Terminator};

/// An edge from inside a zone, or from none, to a block.
type Edge = (Option<usize>, BlockId);

/// The blocks that do the work of edges. They are written last, when all that a zone holds is known.
#[derive(Default)]
pub struct Edges {
    blocks: HashMap<Edge, Block>,
    unwritten: Vec<Edge>,
}

impl Emitter<'_, '_> {
    /// The block to branch to in order to reach `target` from here.
    pub fn edge(&mut self, target: BlockId) -> Block {
        let placement = self.part.plan.blocks[target];
        if placement.region == self.region.number && placement.zone == self.zone {
            return self.labels[&target];
        }
        let edge = (self.zone, target);
        *self.edges.blocks.entry(edge).or_insert_with(|| {
            self.edges.unwritten.push(edge);
            self.builder.create_block()
        })
    }

    fn jump(&mut self, target: BlockId) {
        let edge = self.edge(target);
        self.builder.ins().jump(edge, &[]);
    }

    pub fn door(&self, block: BlockId) -> Door {
        self.part.plan.blocks[block].door.unwrap_or_default()
    }

    pub fn write_edges(&mut self) {
        self.zone = None;
        self.repeats = false;
        self.loaded.clear();
        self.builder.set_srcloc(SourceLoc::default());
        while let Some((zone, target)) = self.edges.unwritten.pop() {
            let block = self.edges.blocks[&(zone, target)];
            self.builder.switch_to_block(block);
            let placement = self.part.plan.blocks[target];
            if let Some(zone) = zone {
                self.leave_zone(zone, Some(target));
                self.jump(target);
            } else if placement.region != self.region.number {
                let door = i64::from(self.door(target));
                let door = self.builder.ins().iconst(I32, door);
                self.builder.ins().return_(&[door]);
            } else if let Some(zone) = placement.zone {
                self.enter_zone(zone, target);
                self.builder.ins().jump(self.labels[&target], &[]);
            }
        }
    }

    /// With no target: for wherever a RETURN may go.
    pub fn leave_zone(&mut self, zone: usize, target: Option<BlockId>) {
        let plan = &self.part.plan;
        for &(variable, assigned) in &plan.zones[zone].variables {
            if assigned
                && plan.liveness.is_live_in(target, variable)
                && let Some(register) = self.register(zone, variable)
            {
                let value = self.builder.use_var(register);
                self.store_variable(variable, value);
            }
        }
    }

    fn enter_zone(&mut self, zone: usize, target: BlockId) {
        let plan = &self.part.plan;
        for &(variable, _) in &plan.zones[zone].variables {
            if plan.liveness.is_live_in(Some(target), variable)
                && let Some(register) = self.register(zone, variable)
            {
                let value = self.load_variable(variable);
                self.builder.def_var(register, value);
            }
        }
        if let Some(register) = self.depth_register(zone) {
            let depth = self.gosub_depth();
            self.builder.def_var(register, depth);
        }
        for (bits, register) in self.registers.entry(zone).or_default().constants.clone() {
            let offset = self.object.constants.word(bits);
            let address = self.constant_address(offset);
            let value = self.load(Area::Constants, F64, address, 0);
            self.builder.def_var(register, value);
        }
    }

    /// Ends the entry block, and writes the dispatcher, which hands other regions' doors back.
    pub fn dispatch(&mut self, entrance: Value) {
        match self.region.doors[..] {
            [only] => self.jump(only),
            _ => self.jump_with(self.dispatcher, &[entrance]),
        }
        let door = self.builder.append_block_param(self.dispatcher, I32);
        self.builder.switch_to_block(self.dispatcher);
        let first = (self.region.number << DOOR_BITS) as i64;
        let index = self.builder.ins().iadd_imm_s(door, -first);
        let elsewhere = self.builder.create_block();
        self.table(index, &self.region.doors, elsewhere);
        self.builder.switch_to_block(elsewhere);
        self.builder.ins().return_(&[door]);
    }

    fn table(&mut self, index: Value, targets: &[BlockId], otherwise: Block) {
        let edges: Vec<_> = targets.iter().map(|&target| self.edge(target)).collect();
        let graph = &mut self.builder.func.dfg;
        let edges: Vec<_> = edges.iter().map(|&it| graph.block_call(it, &[])).collect();
        let table = JumpTableData::new(graph.block_call(otherwise, &[]), &edges);
        let table = self.builder.create_jump_table(table);
        self.builder.ins().br_table(index, table);
    }

    pub fn terminator(&mut self, block: BlockId, terminator: &Terminator) {
        match *terminator {
            Terminator::Jump(target) => self.jump(target),
            Terminator::Branch {
                ref condition,
                then,
                otherwise,
            } => {
                // What stays in the loop should follow directly; failing that, the `then` part.
                let depth = |id: BlockId| self.part.plan.blocks[id].depth;
                let then_follows = depth(then) >= depth(block).min(depth(otherwise));
                let edges = [self.edge(then), self.edge(otherwise)];
                self.branch(condition, edges, then_follows);
            }
            Terminator::Switch {
                ref index,
                ref targets,
                otherwise,
            } => self.switch(index, targets, otherwise),
            Terminator::Gosub { target, resume } => {
                self.open_gosub(resume);
                self.jump(target);
            }
            Terminator::Return => self.close_gosub(),
            Terminator::Fail(fault) => {
                self.raise(&self.program.faults[fault], None);
                self.abandon();
            }
            Terminator::Chain(ref index) => {
                let index = self.scalar(index);
                self.clear();
                self.forget_gosubs();
                self.go_through_one_of(self.starts, index);
            }
            Terminator::End => {
                self.store_line();
                self.call(&routines::end(), &[]);
                self.unreachable();
            }
        }
    }

    /// Goes to the first block if the condition holds, and otherwise to the second.
    pub fn branch(&mut self, condition: &Expr, [then, otherwise]: [Block; 2], then_follows: bool) {
        if let ExprKind::Apply(Op::Int(op @ (IntOp::And | IntOp::Or)), operands) = &condition.kind
            && let [left, right] = &operands[..]
            && !may_fault(right)
        {
            let undecided = self.new_block();
            match op {
                IntOp::And => self.branch(left, [undecided, otherwise], true),
                _ => self.branch(left, [then, undecided], false),
            }
            self.builder.seal_block(undecided);
            self.builder.switch_to_block(undecided);
            let loaded = self.loaded.clone();
            self.branch(right, [then, otherwise], then_follows);
            self.loaded = loaded;
            return;
        }
        if let Some(guarded) = Guarded::of(condition) {
            let rare = self.enter_guarded(&guarded);
            self.branch(guarded.fast, [then, otherwise], then_follows);
            if let Some(rare) = rare {
                self.stored_line = None;
                let edges = [then, otherwise];
                self.write_cold(rare, |this| this.branch(guarded.slow, edges, then_follows));
            }
            self.inputs.pop();
            return;
        }
        // Cranelift lays the second target of a branch out before the first.
        if then_follows {
            let fails = self.negation(condition);
            self.builder.ins().brif(fails, otherwise, &[], then, &[]);
        } else {
            let holds = self.scalar(condition);
            self.builder.ins().brif(holds, then, &[], otherwise, &[]);
        }
    }

    fn switch(&mut self, index: &Expr, targets: &[BlockId], otherwise: BlockId) {
        let index = self.scalar(index);
        let otherwise = self.edge(otherwise);
        let outside = self.outside(index, 0, targets.len() as i64 - 1);
        self.branch_if(outside, otherwise);
        // Only an edge can leave a zone, and a table of doors has none.
        if targets.len() > MOST_DIRECT_TARGETS && self.zone.is_none() {
            let doors: Vec<_> = targets.iter().map(|&target| self.door(target)).collect();
            self.go_through_one_of(&doors, index);
        } else {
            let index = self.builder.ins().ireduce(I32, index);
            self.table(index, targets, otherwise);
        }
    }

    fn go_through_one_of(&mut self, doors: &[Door], index: Value) {
        let table = self.object.constants.doors(doors);
        let table = self.constant_address(table);
        let size = size_of::<Door>() as i64;
        let offset = self.builder.ins().imul_imm_s(index, size);
        let row = self.builder.ins().iadd(table, offset);
        let door = self.load(Area::Constants, I32, row, 0);
        self.jump_with(self.dispatcher, &[door]);
    }
}
