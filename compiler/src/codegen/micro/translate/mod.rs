//! From Cranelift's IR to instructions on words.
//!
//! Every value is a pair of words. One of fewer than 64 bits is filled up with zeros, so that each
//! operation is written once, for 64 bits.

mod calls;
mod comparisons;
mod control;
mod operations;
mod words;

use std::collections::HashMap;

use cranelift_codegen::dominator_tree::DominatorTree;
use cranelift_codegen::flowgraph::ControlFlowGraph;
use cranelift_codegen::ir::{self as clif, Value};
use cranelift_module::ModuleDeclarations;

use super::Result;
use super::code::{Block, FIRST_VIRTUAL, Function, Instruction, Register};
use super::processor::Conventions;
use comparisons::Comparison;
use words::{Pair, Word, ZERO};

struct Translator<'a> {
    source: &'a clif::Function,
    declarations: &'a ModuleDeclarations,
    conventions: &'a Conventions,
    function: Function,
    values: HashMap<Value, Pair>,
    /// The truth values that a branch can test for itself.
    comparisons: HashMap<Value, Comparison>,
    /// Blocks that end in a jump, whose target may not have been written yet.
    jumps: Vec<(usize, clif::Block)>,
}

pub fn translate(
    source: &clif::Function,
    declarations: &ModuleDeclarations,
    conventions: &Conventions,
) -> Result<Function> {
    let mut translator = Translator {
        source,
        declarations,
        conventions,
        function: Function {
            blocks: Vec::new(),
            register_count: FIRST_VIRTUAL,
            frame: 0,
        },
        values: HashMap::new(),
        comparisons: HashMap::new(),
        jumps: Vec::new(),
    };
    let positions: HashMap<_, _> = source.layout.blocks().zip(0..).collect();
    let dominators = DominatorTree::with_function(source, &ControlFlowGraph::with_function(source));
    let mut starts = HashMap::new();
    for &block in dominators.cfg_postorder().iter().rev() {
        starts.insert(
            block,
            translator.begin(source.layout.is_cold(block), positions[&block]),
        );
        translator.receive(block);
        for instruction in source.layout.block_insts(block) {
            translator.instruction(instruction)?;
        }
    }
    for (from, to) in translator.jumps {
        translator.function.blocks[from]
            .successors
            .push(starts[&to]);
    }
    Ok(translator.function)
}

fn word_count(ty: clif::Type) -> usize {
    ty.bytes().div_ceil(4) as usize
}

impl Translator<'_> {
    fn begin(&mut self, cold: bool, position: usize) -> usize {
        self.function.blocks.push(Block {
            cold,
            position,
            ..Block::default()
        });
        self.current()
    }

    fn current(&self) -> usize {
        self.function.blocks.len() - 1
    }

    fn block(&mut self) -> &mut Block {
        let current = self.current();
        &mut self.function.blocks[current]
    }

    fn push(&mut self, instruction: Instruction) {
        self.block().instructions.push(instruction);
    }

    fn new_register(&mut self) -> Register {
        self.function.register_count += 1;
        self.function.register_count - 1
    }

    /// Gives a value registers, for the next instruction to write.
    fn define(&mut self, value: Value) -> Vec<Register> {
        let count = word_count(self.source.dfg.value_type(value));
        let registers: Vec<_> = (0..count).map(|_| self.new_register()).collect();
        let word = |index: usize| registers.get(index).map_or(ZERO, |&it| Word::Register(it));
        self.values.insert(value, [word(0), word(1)]);
        registers
    }

    fn receive(&mut self, block: clif::Block) {
        let parameters = self.source.dfg.block_params(block).iter();
        let registers: Vec<_> = parameters.flat_map(|&it| self.define(it)).collect();
        if self.current() == 0 {
            let passed = self.in_order(registers);
            self.push(Instruction::Enter(passed));
        } else {
            self.block().parameters = registers;
        }
    }

    fn pair(&self, value: Value) -> Pair {
        self.values[&self.source.dfg.resolve_aliases(value)]
    }

    /// The words that the values have, each in a virtual register.
    fn flatten(&mut self, values: impl IntoIterator<Item = Value>) -> Vec<Register> {
        let mut registers = Vec::new();
        for value in values {
            let count = word_count(self.source.dfg.value_type(value));
            for &word in &self.pair(value)[..count] {
                registers.push(self.in_virtual(word));
            }
        }
        registers
    }

    fn instruction(&mut self, id: clif::Inst) -> Result<()> {
        let dfg = &self.source.dfg;
        let opcode = dfg.insts[id].opcode();
        if opcode.is_terminator() {
            self.terminator(id);
        } else if opcode.is_call() {
            self.call(id);
        } else if opcode.can_store() {
            self.store(id);
        } else {
            let unknown = || format!("`{}` has no 32-bit form", dfg.display_inst(id));
            let &[result] = dfg.inst_results(id) else {
                return Err(unknown());
            };
            let pair = self.operation(id, result).ok_or_else(unknown)?;
            self.values.insert(result, pair);
        }
        Ok(())
    }
}
