//! The arrays that can have only one number of axes.

use cranelift_entity::{EntitySet, SecondaryMap};
use tenprint_runtime::abi::Kind;

use crate::ir::{Argument, ArrayId, Program, StatementKind};

pub fn sole_ranks(program: &Program) -> SecondaryMap<ArrayId, Option<usize>> {
    let mut ranks = SecondaryMap::<ArrayId, Option<usize>>::new();
    let mut varying = EntitySet::new();
    let mut all_vary = false;
    for statement in program.blocks.values().flat_map(|it| &it.statements) {
        match &statement.kind {
            StatementKind::Dimension { array, bounds, .. }
                if *ranks[*array].get_or_insert(bounds.len()) != bounds.len() =>
            {
                varying.insert(*array);
            }
            StatementKind::Call {
                entry, arguments, ..
            } => {
                let kinds = || entry.parameters.iter();
                all_vary |= kinds().any(|kind| matches!(kind, Kind::SymbolsMut));
                for pair in kinds().filter(|kind| !kind.is_implicit()).zip(arguments) {
                    if let (Kind::ArrayMut, Argument::Array(array)) = pair {
                        varying.insert(*array);
                    }
                }
            }
            _ => {}
        }
    }
    for (id, array) in &program.arrays {
        if let Some(extents) = &array.fixed {
            ranks[id] = Some(extents.len());
        } else if all_vary || varying.contains(id) {
            ranks[id] = None;
        }
    }
    ranks
}
