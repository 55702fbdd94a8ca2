//! Puts real registers in place of virtual ones, with the allocator that Cranelift uses.

use regalloc2::{
    Allocation, Block, Edit, Inst, InstOrEdit, InstRange, MachineEnv, Operand, PReg, PRegSet,
    RegClass, RegallocOptions, VReg,
};

use super::Result;
use super::code::{Access, Function, Instruction, Register, Role, Source};
use super::processor::Conventions;

const SLOT_SIZE: i32 = 4;

pub fn allocate(function: &mut Function, conventions: &Conventions) -> Result<()> {
    let volatile = conventions
        .arguments
        .clone()
        .chain(conventions.temporaries.iter().copied());
    let volatile: PRegSet = volatile.map(real).collect();
    let (kept, none) = (conventions.kept.iter().copied().map(real), PRegSet::empty());
    let machine = MachineEnv {
        preferred_regs_by_class: [volatile, none, none],
        non_preferred_regs_by_class: [kept.collect(), none, none],
        scratch_by_class: [None; 3],
        fixed_stack_slots: Vec::new(),
    };
    let problem = Problem::new(function, volatile);
    let options = RegallocOptions {
        validate_ssa: cfg!(debug_assertions),
        ..Default::default()
    };
    let solution = regalloc2::run(&problem, &machine, &options).map_err(|it| it.to_string())?;

    let first_slot = function.frame;
    let slot = |place: Allocation| Access {
        bytes: SLOT_SIZE as u32,
        base: conventions.stack,
        offset: first_slot + place.index() as i32 * SLOT_SIZE,
    };
    for (index, block) in function.blocks.iter_mut().enumerate() {
        let mut originals = std::mem::take(&mut block.instructions).into_iter();
        for step in solution.block_insts_and_edits(&problem, Block::new(index)) {
            block.instructions.extend(match step {
                InstOrEdit::Inst(id) => originals.next().map(|mut instruction| {
                    let places = solution.inst_allocs(id);
                    for ((register, _), &place) in instruction.registers().into_iter().zip(places) {
                        *register = number(place);
                    }
                    instruction
                }),
                InstOrEdit::Edit(&Edit::Move { from, to }) => Some(if from.is_stack() {
                    Instruction::Load(number(to), slot(from))
                } else if to.is_stack() {
                    Instruction::Store(number(from), slot(to))
                } else {
                    Instruction::Move(number(to), Source::Register(number(from)))
                }),
            });
        }
    }
    function.frame += solution.num_spillslots as i32 * SLOT_SIZE;
    Ok(())
}

fn real(register: Register) -> PReg {
    PReg::new(register as usize, RegClass::Int)
}

fn value(register: Register) -> VReg {
    VReg::new(register as usize, RegClass::Int)
}

fn number(place: Allocation) -> Register {
    let register = place.as_reg().expect("every operand asks for a register");
    register.hw_enc() as Register
}

/// A function as the allocator sees it.
struct Problem {
    nodes: Vec<Node>,
    steps: Vec<Step>,
    register_count: usize,
}

struct Node {
    steps: InstRange,
    parameters: Vec<VReg>,
    successors: Vec<Block>,
    predecessors: Vec<Block>,
    cold: bool,
}

#[derive(Default)]
struct Step {
    operands: Vec<Operand>,
    clobbers: PRegSet,
    arguments: Vec<VReg>,
    branches: bool,
    returns: bool,
}

impl Step {
    fn new(instruction: &mut Instruction, volatile: PRegSet) -> Step {
        let operand = |(&mut register, role): (&mut Register, Role)| match role {
            Role::Read(None) => Operand::reg_use(value(register)),
            Role::Read(Some(it)) => Operand::reg_fixed_use(value(register), real(it)),
            Role::Written(None) => Operand::reg_def(value(register)),
            Role::Written(Some(it)) => Operand::reg_fixed_def(value(register), real(it)),
        };
        let operands = instruction.registers().into_iter().map(operand).collect();
        let mut step = Step {
            operands,
            ..Step::default()
        };
        match instruction {
            Instruction::Call { results, .. } => {
                step.clobbers = volatile;
                for &(_, register) in &*results {
                    step.clobbers.remove(real(register));
                }
            }
            Instruction::Jump(arguments) => {
                step.branches = true;
                step.arguments = arguments.iter().copied().map(value).collect();
            }
            Instruction::Branch(_) => step.branches = true,
            Instruction::Return(_) | Instruction::Trap => step.returns = true,
            _ => {}
        }
        step
    }
}

impl Problem {
    fn new(function: &mut Function, volatile: PRegSet) -> Problem {
        let (mut nodes, mut steps) = (Vec::new(), Vec::new());
        for block in &mut function.blocks {
            let first = Inst::new(steps.len());
            steps.extend(
                block
                    .instructions
                    .iter_mut()
                    .map(|it| Step::new(it, volatile)),
            );
            nodes.push(Node {
                steps: InstRange::new(first, Inst::new(steps.len())),
                parameters: block.parameters.iter().copied().map(value).collect(),
                successors: block.successors.iter().copied().map(Block::new).collect(),
                predecessors: Vec::new(),
                cold: block.cold,
            });
        }
        for (index, block) in function.blocks.iter().enumerate() {
            for &next in &block.successors {
                nodes[next].predecessors.push(Block::new(index));
            }
        }
        Problem {
            nodes,
            steps,
            register_count: function.register_count as usize,
        }
    }
}

impl regalloc2::Function for Problem {
    fn num_insts(&self) -> usize {
        self.steps.len()
    }

    fn num_blocks(&self) -> usize {
        self.nodes.len()
    }

    fn entry_block(&self) -> Block {
        Block::new(0)
    }

    fn block_insns(&self, block: Block) -> InstRange {
        self.nodes[block.index()].steps
    }

    fn block_succs(&self, block: Block) -> &[Block] {
        &self.nodes[block.index()].successors
    }

    fn block_preds(&self, block: Block) -> &[Block] {
        &self.nodes[block.index()].predecessors
    }

    fn block_params(&self, block: Block) -> &[VReg] {
        &self.nodes[block.index()].parameters
    }

    fn is_block_cold(&self, block: Block) -> bool {
        self.nodes[block.index()].cold
    }

    fn is_ret(&self, step: Inst) -> bool {
        self.steps[step.index()].returns
    }

    fn is_branch(&self, step: Inst) -> bool {
        self.steps[step.index()].branches
    }

    fn branch_blockparams(&self, _: Block, step: Inst, _: usize) -> &[VReg] {
        &self.steps[step.index()].arguments
    }

    fn inst_operands(&self, step: Inst) -> &[Operand] {
        &self.steps[step.index()].operands
    }

    fn inst_clobbers(&self, step: Inst) -> PRegSet {
        self.steps[step.index()].clobbers
    }

    fn num_vregs(&self) -> usize {
        self.register_count
    }

    fn spillslot_size(&self, _: RegClass) -> usize {
        1
    }
}
