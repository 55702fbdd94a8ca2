//! Writing one region as a Cranelift function.

mod arrays;
mod calls;
mod control;
mod expressions;
mod faults;
mod gosub;
mod memory;
mod numbers;
mod runs;
mod speculation;
mod statements;
mod string_stores;
mod strings;
mod vectors;

use std::collections::HashMap;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, FuncRef, InstBuilder, Signature, Value};
use cranelift_frontend::{FunctionBuilder, Variable};
use cranelift_module::{FuncId, Linkage};

use super::object::{Object, signature};
use super::plan::{Door, Region};
use super::{Error, Options, Part};
use crate::ir::{BlockId, Origin, Program, VariableId};
use speculation::Mode;
pub use speculation::calls_runtime;

/// Offsets of the tables that a program's regions share. Each is made when first wanted.
#[derive(Default)]
struct Tables {
    data: Option<i64>,
    symbols: Option<i64>,
}

/// A zone's registers.
#[derive(Default)]
struct Registers {
    variables: HashMap<VariableId, Variable>,
    /// Floating-point constants by their bits: see [`Emitter::float`].
    constants: Vec<(u64, Variable)>,
    gosub_depth: Option<Variable>,
}

struct Emitter<'a, 'f> {
    builder: &'a mut FunctionBuilder<'f>,
    object: &'a mut Object,
    part: &'a Part<'a>,
    program: &'a Program,
    region: &'a Region,
    options: &'a Options<'a>,
    /// The first door of each program of the executable.
    starts: &'a [Door],
    tables: &'a mut Tables,
    /// The address of `tp_state`.
    state: Value,
    callees: HashMap<FuncId, FuncRef>,
    labels: HashMap<BlockId, Block>,
    /// Takes a door, and goes through it.
    dispatcher: Block,
    edges: control::Edges,
    registers: HashMap<usize, Registers>,

    // The IR block being written.
    current: BlockId,
    /// Whether it is worth making fast.
    repeats: bool,
    zone: Option<usize>,
    on_fault: Option<BlockId>,
    /// Values of variables that are neither in memory nor in the zone's registers.
    pending: HashMap<VariableId, Value>,
    loaded: memory::Loaded,
    /// What was `loaded` when each cold block was made, and so on every path through it.
    loaded_before: HashMap<Block, memory::Loaded>,
    facts: HashMap<Value, numbers::Facts>,
    /// The operands of the terminator's comparison, if the last run has computed them.
    compared: Vec<Value>,
    /// What the runtime's line number is known to be.
    stored_line: Option<u32>,

    // The statement being written.
    line: u32,
    mode: Mode,
    /// Whether operations are on vectors, each lane of which is a value of its own.
    vectors: bool,
    /// Whether this code almost never runs.
    cold: bool,
    /// The inputs of the `Guarded` expressions around this one.
    inputs: Vec<Vec<Value>>,
    scratch_bytes: i64,
    scratch_texts: usize,
}

pub fn region_signature() -> Signature {
    signature(&[I32], Some(I32))
}

pub fn define_regions(
    object: &mut Object,
    part: &Part,
    starts: &[Door],
    options: &Options,
) -> Result<Vec<FuncId>, Error> {
    let mut tables = Tables::default();
    let mut functions = Vec::new();
    for region in &part.plan.regions {
        let name = format!("program.{}", region.number);
        let id = object.declare(&name, Linkage::Local, &region_signature());
        object.define(id, |object, builder, parameters| {
            let labels = region.blocks.iter().map(|&it| (it, builder.create_block()));
            let emitter = Emitter {
                labels: labels.collect(),
                state: object.address(object.state_symbol, builder),
                dispatcher: builder.create_block(),
                builder,
                object,
                part,
                program: part.program,
                region,
                options,
                starts,
                tables: &mut tables,
                callees: HashMap::new(),
                edges: control::Edges::default(),
                registers: HashMap::new(),
                current: part.program.entry,
                repeats: false,
                compared: Vec::new(),
                vectors: false,
                zone: None,
                on_fault: None,
                pending: HashMap::new(),
                loaded: HashMap::new(),
                loaded_before: HashMap::new(),
                facts: HashMap::new(),
                stored_line: None,
                line: 0,
                mode: Mode::Compact,
                cold: false,
                inputs: Vec::new(),
                scratch_bytes: 0,
                scratch_texts: 0,
            };
            emitter.region(parameters[0]);
        })?;
        functions.push(id);
    }
    Ok(functions)
}

impl Emitter<'_, '_> {
    fn region(mut self, door: Value) {
        self.begin(Origin::default());
        self.dispatch(door);
        for &id in &self.region.blocks {
            let block = &self.program.blocks[id];
            let placement = self.part.plan.blocks[id];
            self.builder.switch_to_block(self.labels[&id]);
            self.current = id;
            self.zone = placement.zone;
            self.on_fault = block.on_fault;
            self.stored_line = None;
            self.pending.clear();
            self.loaded.clear();
            self.facts.clear();
            // A microcontroller has no floating point to speculate with, and little room.
            self.repeats = placement.repeats
                && self.options.optimise
                && !self.options.architecture.is_32_bit();
            self.mode = match self.repeats {
                true => Mode::Quick,
                false => Mode::Compact,
            };
            self.block(id);
        }
        self.write_edges();
    }

    fn int(&mut self, value: i64) -> Value {
        self.builder.ins().iconst(I64, value)
    }

    fn is_vector(&self, value: Value) -> bool {
        self.builder.func.dfg.value_type(value).is_vector()
    }

    fn in_any_lane(&mut self, condition: Value) -> Value {
        match self.is_vector(condition) {
            true => self.builder.ins().vany_true(condition),
            false => condition,
        }
    }

    fn is_false(&mut self, condition: Value) -> Value {
        self.builder.ins().icmp_imm_u(IntCC::Equal, condition, 0)
    }

    /// A block that is as cold as the current one.
    fn new_block(&mut self) -> Block {
        let block = self.builder.create_block();
        if self.cold {
            self.builder.set_cold_block(block);
        }
        block
    }

    fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        self.loaded_before.insert(block, self.loaded.clone());
        block
    }

    /// Goes to `target` if `condition` holds, and otherwise on with what is written next.
    fn branch_if(&mut self, condition: Value, target: Block) {
        let (condition, next) = (self.in_any_lane(condition), self.new_block());
        self.builder.ins().brif(condition, target, &[], next, &[]);
        self.builder.seal_block(next);
        self.builder.switch_to_block(next);
    }

    /// Fills a cold block, all of whose predecessors exist, once the current block has ended.
    fn write_cold<T>(&mut self, block: Block, body: impl FnOnce(&mut Self) -> T) -> T {
        self.builder.seal_block(block);
        self.builder.switch_to_block(block);
        let loaded = self.loaded_before.remove(&block).unwrap_or_default();
        self.loaded.clone_from(&loaded);
        let cold = std::mem::replace(&mut self.cold, true);
        let result = body(self);
        self.loaded = loaded;
        self.cold = cold;
        result
    }

    /// Runs `body`, out of the way, if `condition` holds. It is given the block that follows, and
    /// must end its own.
    fn rarely(&mut self, condition: Value, body: impl FnOnce(&mut Self, Block)) {
        let (rare, next) = (self.cold_block(), self.new_block());
        let condition = self.in_any_lane(condition);
        self.builder.ins().brif(condition, rare, &[], next, &[]);
        self.write_cold(rare, |this| body(this, next));
        self.builder.seal_block(next);
        self.builder.switch_to_block(next);
    }

    /// `usual`, or what `correct` gives on the path through the cold block `rare`.
    fn unless_corrected(
        &mut self,
        usual: Value,
        rare: Block,
        correct: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        self.all_unless_corrected(&[usual], rare, |this| vec![correct(this)])[0]
    }

    fn all_unless_corrected(
        &mut self,
        usual: &[Value],
        rare: Block,
        correct: impl FnOnce(&mut Self) -> Vec<Value>,
    ) -> Vec<Value> {
        let join = self.jump_to_join(usual);
        self.write_cold(rare, |this| {
            let values = correct(this);
            this.jump_with(join, &values);
        });
        self.continue_at_join(join)
    }

    fn jump_with(&mut self, target: Block, values: &[Value]) {
        let arguments: Vec<_> = values.iter().map(|&value| value.into()).collect();
        self.builder.ins().jump(target, &arguments);
    }

    /// Ends the current block with a jump to a new one, which takes `values` as its parameters.
    fn jump_to_join(&mut self, values: &[Value]) -> Block {
        let join = self.new_block();
        for &value in values {
            let ty = self.builder.func.dfg.value_type(value);
            self.builder.append_block_param(join, ty);
        }
        self.jump_with(join, values);
        join
    }

    fn continue_at_join(&mut self, join: Block) -> Vec<Value> {
        let values = self.builder.block_params(join).to_vec();
        self.builder.seal_block(join);
        self.builder.switch_to_block(join);
        values
    }
}
