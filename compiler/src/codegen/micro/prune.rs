//! Drops the instructions and block parameters whose values nothing needs.

use super::code::{Function, Instruction, Register, Role};

pub fn prune(function: &mut Function) {
    let is_needed = needed(function);
    let is_needed = |register: Register| is_needed[register as usize];
    for index in 0..function.blocks.len() {
        let block = &function.blocks[index];
        let next = block.successors.first();
        let parameters = next.map(|&next| function.blocks[next].parameters.clone());
        let mut parameters = parameters.into_iter().flatten();
        function.blocks[index]
            .instructions
            .retain_mut(|instruction| {
                if let Instruction::Jump(arguments) = instruction {
                    arguments.retain(|_| parameters.next().is_some_and(is_needed));
                }
                instruction.has_effect()
                    || reads_and_writes(instruction).1.into_iter().any(is_needed)
            });
    }
    for block in &mut function.blocks {
        block.parameters.retain(|&it| is_needed(it));
    }
}

fn reads_and_writes(instruction: &mut Instruction) -> (Vec<Register>, Vec<Register>) {
    let (mut reads, mut writes) = (Vec::new(), Vec::new());
    for (&mut register, role) in instruction.registers() {
        match role {
            Role::Read(_) => reads.push(register),
            Role::Written(_) => writes.push(register),
        }
    }
    (reads, writes)
}

fn needed(function: &mut Function) -> Vec<bool> {
    let mut inputs = vec![Vec::new(); function.register_count as usize];
    let mut pending = Vec::new();
    for instruction in function
        .blocks
        .iter_mut()
        .flat_map(|it| &mut it.instructions)
    {
        let (reads, writes) = reads_and_writes(instruction);
        for written in writes {
            inputs[written as usize].clone_from(&reads);
        }
        if instruction.has_effect() {
            pending.extend(reads);
        }
    }
    for block in &function.blocks {
        if let Some(Instruction::Jump(arguments)) = block.instructions.last() {
            let parameters = &function.blocks[block.successors[0]].parameters;
            for (&parameter, &argument) in parameters.iter().zip(arguments) {
                inputs[parameter as usize].push(argument);
            }
        }
    }
    let mut is_needed = vec![false; inputs.len()];
    while let Some(register) = pending.pop() {
        is_needed[register as usize] = true;
        pending.append(&mut inputs[register as usize]);
    }
    is_needed
}
