//! Keeps the runtime's hands off the variables that the program computes with.
//!
//! A variable that a call writes, or can find in the symbol table, must keep its type and its
//! place. So the program works with a double, and values are copied across around those calls.

use cranelift_entity::SecondaryMap;

use super::build;
use crate::analysis::{Effects, SymbolAccess, symbol_access};
use crate::ir::{Program, StatementKind, Type, VariableId};

/// Past this many copies, the variables stay where they are.
const MOST_COPIES: usize = 10_000;

pub fn run(program: &mut Program) {
    separate_results(program);
    let mut exposed = Effects::of(program).exposed;
    exposed.retain(|&variable| program.variables[variable].ty != Type::Text);
    if !exposed.is_empty() && copying_is_feasible(program, exposed.len()) {
        give_doubles(program, &exposed);
    }
}

fn separate_results(program: &mut Program) {
    for block in program.blocks.keys() {
        for mut statement in std::mem::take(&mut program.blocks[block].statements) {
            let mut copy = None;
            if let StatementKind::Call {
                result: Some(result),
                ..
            } = &mut statement.kind
                && let ty @ Type::Real(_) = program.variables[*result].ty
            {
                let temporary = program.temporary(ty);
                let target = std::mem::replace(result, temporary);
                copy = Some(build::assign(
                    target,
                    build::read(temporary, ty),
                    statement.origin,
                ));
            }
            let statements = &mut program.blocks[block].statements;
            statements.push(statement);
            statements.extend(copy);
        }
    }
}

fn copying_is_feasible(program: &Program, variables: usize) -> bool {
    let mut copies = 0;
    for block in program.blocks.values() {
        for statement in &block.statements {
            match (symbol_access(&statement.kind), &statement.kind) {
                (SymbolAccess::None, _) => {}
                // An interruption would skip the copies back.
                (SymbolAccess::Writes, _) if block.on_fault.is_some() => return false,
                _ => copies += variables,
            }
        }
    }
    copies <= MOST_COPIES
}

fn give_doubles(program: &mut Program, exposed: &[VariableId]) {
    let mut doubles = SecondaryMap::<VariableId, Option<VariableId>>::new();
    for &variable in exposed {
        doubles[variable] = Some(build::double_of(program, variable));
    }
    let mut working = |variable| doubles[variable].unwrap_or(variable);
    for block in program.blocks.values_mut() {
        build::expressions_mut(block).for_each(|it| build::rename_reads(it, &mut working));
        for mut statement in std::mem::take(&mut block.statements) {
            let result = build::target_mut(&mut statement.kind).map(|target| {
                let original = *target;
                *target = working(original);
                original
            });
            let (access, origin) = (symbol_access(&statement.kind), statement.origin);
            let copy =
                |to, from| build::assign(to, build::read(from, program.variables[from].ty), origin);
            if access != SymbolAccess::None {
                let copies = exposed.iter().map(|&it| copy(it, working(it)));
                block.statements.extend(copies);
            }
            block.statements.push(statement);
            if access == SymbolAccess::Writes {
                let changed = exposed.iter().filter(|&&it| Some(it) != result);
                let copies = changed.map(|&it| copy(working(it), it));
                block.statements.extend(copies);
            }
        }
    }
}
