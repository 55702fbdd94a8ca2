//! Zones: the loops in which variables live in registers.
//!
//! Edges into a zone load its variables and edges out of it store them; everywhere else a variable
//! is in memory. The register allocator treats a value that meets one call badly in all the rest of
//! its life, so a nest of loops is one zone only if it makes no calls.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;

use super::Placement;
use super::graph::Graph;
use super::liveness::{Liveness, assigned, sees_symbols};
use crate::codegen::emit::calls_runtime;
use crate::ir::{BlockId, ExprKind, Program, StatementKind, Terminator, Type, VariableId};

const MOST_VARIABLES: usize = 40;
/// With more, the outer loops' variables would crowd out those of the inner.
const MOST_VARIABLES_IN_NEST: usize = 24;
/// The loads and stores on a zone's edges may be this many, beyond its own weight.
const FREE_TRANSFERS: usize = 200;

pub struct Zone {
    /// Each with whether the zone assigns it.
    pub variables: Vec<(VariableId, bool)>,
    /// That of its innermost blocks.
    pub depth: u32,
}

#[derive(Default)]
struct Survey {
    /// How busy each variable is, and whether it is assigned.
    variables: BTreeMap<VariableId, (u64, bool)>,
    calls: bool,
    /// Something in the loop looks for variables in memory.
    needs_memory: bool,
}

pub(super) fn choose(
    program: &Program,
    graph: &Graph,
    loops: &[Vec<BlockId>],
    liveness: &Liveness,
    placements: &mut SecondaryMap<BlockId, Placement>,
) -> Vec<Zone> {
    let mut zones = Vec::new();
    for blocks in loops {
        let header = placements[blocks[0]];
        let is_nest = blocks.iter().any(|&it| placements[it].depth > header.depth);
        let calls_subroutine =
            |&id: &BlockId| matches!(program.blocks[id].terminator, Terminator::Gosub { .. });
        if header.zone.is_some() || blocks.iter().any(calls_subroutine) {
            continue;
        }
        let survey = survey(program, blocks, liveness, placements);
        let crowded = survey.variables.len() > MOST_VARIABLES_IN_NEST;
        if survey.needs_memory || (is_nest && (survey.calls || crowded)) {
            continue;
        }
        let zone = Some(zones.len());
        for &block in blocks {
            placements[block].zone = zone;
        }
        let (mut weight, mut crossings) = (0, 0);
        for &block in blocks {
            let outside = |other: &BlockId| placements[*other].zone != zone;
            let node = &graph.nodes[block];
            let exits = program.blocks[block].terminator.targets();
            weight += node.weight;
            crossings += usize::from(node.predecessors.iter().any(outside));
            crossings += exits.into_iter().filter(|it| outside(it)).count();
        }
        let affordable = (FREE_TRANSFERS + 2 * weight) / crossings.max(1);
        let mut busiest: Vec<_> = survey.variables.into_iter().collect();
        busiest.sort_by_key(|&(_, (busyness, _))| std::cmp::Reverse(busyness));
        let busiest = busiest.into_iter().take(affordable.min(MOST_VARIABLES));
        let variables = busiest.map(|(id, (_, set))| (id, set)).collect();
        let depth = blocks
            .iter()
            .fold(0, |depth, &it| placements[it].depth.max(depth));
        zones.push(Zone { variables, depth });
    }
    zones
}

fn survey(
    program: &Program,
    blocks: &[BlockId],
    liveness: &Liveness,
    placements: &SecondaryMap<BlockId, Placement>,
) -> Survey {
    let mut survey = Survey::default();
    for &id in blocks {
        let block = &program.blocks[id];
        let mut note = |variable: VariableId, set: bool| {
            if program.variables[variable].ty != Type::Text && !liveness.is_local(variable) {
                let usage = survey.variables.entry(variable).or_default();
                usage.0 += 1 << (2 * placements[id].depth.min(12));
                usage.1 |= set;
            }
        };
        super::walk(block, &mut |node| {
            if let ExprKind::Variable(variable) = node.kind {
                note(variable, false);
            }
        });
        for statement in block.statements.iter().map(|it| &it.kind) {
            if let Some(variable) = assigned(statement) {
                note(variable, true);
            }
            survey.needs_memory |=
                sees_symbols(statement) || matches!(statement, StatementKind::Clear);
            survey.calls |= match statement {
                StatementKind::Call { .. } => true,
                StatementKind::Assign(_, value) if value.ty == Type::Text => true,
                _ => statement.expressions().into_iter().any(calls_runtime),
            };
        }
        survey.calls |= block.terminator.expressions().is_some_and(calls_runtime);
    }
    survey
}
