//! Zones: the loops in which variables live in registers.
//!
//! Edges into a zone load its variables and edges out of it store them; everywhere else a variable
//! is in memory. The register allocator treats a value that meets one call badly in all the rest of
//! its life, so a nest of loops is one zone only if it makes no calls. The same goes for a loop
//! together with the small subroutines that it calls.

use std::collections::{BTreeMap, HashMap};

use cranelift_entity::SecondaryMap;

use super::Placement;
use super::graph::{Graph, subroutine};
use super::liveness::{Liveness, assigned, sees_symbols};
use crate::codegen::emit::calls_runtime;
use crate::ir::{BlockId, ExprKind, Program, StatementKind, Terminator, Type, VariableId};

const MOST_VARIABLES: usize = 40;
/// With more, the outer loops' variables would crowd out those of the inner.
const MOST_VARIABLES_IN_NEST: usize = 24;
const MOST_VARIABLES_WITH_GOSUB: usize = 12;
const MOST_SUBROUTINE_BLOCKS: usize = 48;
/// The loads and stores on a zone's edges may be this many, beyond its own weight.
const FREE_TRANSFERS: usize = 200;

pub struct Zone {
    /// Each with whether the zone assigns it.
    pub variables: Vec<(VariableId, bool)>,
    /// That of its innermost blocks.
    pub depth: u32,
    pub has_gosub: bool,
}

#[derive(Default)]
struct Survey {
    /// How busy each variable is, and whether it is assigned.
    variables: BTreeMap<VariableId, (u64, bool)>,
    calls: bool,
    /// Something in the loop looks for variables in memory.
    needs_memory: bool,
}

struct Chooser<'a> {
    program: &'a Program,
    graph: &'a Graph,
    liveness: &'a Liveness,
    placements: &'a mut SecondaryMap<BlockId, Placement>,
    zones: Vec<Zone>,
}

pub(super) fn choose(
    program: &Program,
    graph: &Graph,
    loops: &[Vec<BlockId>],
    returns: &HashMap<BlockId, Vec<BlockId>>,
    liveness: &Liveness,
    placements: &mut SecondaryMap<BlockId, Placement>,
) -> Vec<Zone> {
    let mut chooser = Chooser {
        program,
        graph,
        liveness,
        placements,
        zones: Vec::new(),
    };
    let called = |id: &BlockId| subroutine(&program.blocks[*id]);
    let (calling, plain): (Vec<_>, Vec<_>) = loops
        .iter()
        .partition(|it| it.iter().any(|id| called(id).is_some()));
    let is_forecast = |id: &BlockId| {
        returns.contains_key(id) || !matches!(program.blocks[*id].terminator, Terminator::Return)
    };
    // A GOSUB that its own subroutine reaches is a loop of a kind.
    let recursive = graph.order.iter().filter_map(|id| {
        reached(program, called(id).into_iter().collect()).filter(|blocks| blocks.contains(id))
    });
    let calling = calling.into_iter().filter_map(|blocks| {
        let mut all = reached(program, blocks.iter().filter_map(called).collect())?;
        let callers: Vec<_> = blocks.iter().filter(|it| !all.contains(it)).collect();
        all.extend(callers);
        Some(all)
    });
    for blocks in calling.chain(recursive) {
        if blocks.iter().all(is_forecast) {
            chooser.consider(&blocks, Some(MOST_VARIABLES_WITH_GOSUB));
        }
    }
    for blocks in plain {
        let depth = |id: BlockId| chooser.placements[id].depth;
        let is_nest = blocks.iter().any(|&it| depth(it) > depth(blocks[0]));
        chooser.consider(blocks, is_nest.then_some(MOST_VARIABLES_IN_NEST));
    }
    chooser.zones
}

/// The blocks of some subroutines and of all that they call, if those are few.
fn reached(program: &Program, mut pending: Vec<BlockId>) -> Option<Vec<BlockId>> {
    let mut blocks = Vec::new();
    while let Some(id) = pending.pop() {
        if !blocks.contains(&id) {
            blocks.push(id);
            pending.extend(program.blocks[id].terminator.targets());
        }
        if blocks.len() + pending.len() > MOST_SUBROUTINE_BLOCKS {
            return None;
        }
    }
    Some(blocks)
}

impl Chooser<'_> {
    /// Where there is a `most`, the blocks must have no more variables, and make no calls.
    fn consider(&mut self, blocks: &[BlockId], most: Option<usize>) {
        let (program, placements) = (self.program, &mut *self.placements);
        let region = placements[blocks[0]].region;
        let is_free =
            |&id: &BlockId| placements[id].zone.is_none() && placements[id].region == region;
        if !blocks.iter().all(is_free) {
            return;
        }
        let survey = survey(program, blocks, self.liveness, placements);
        if survey.needs_memory
            || most.is_some_and(|most| survey.calls || survey.variables.len() > most)
        {
            return;
        }
        let zone = Some(self.zones.len());
        for &block in blocks {
            placements[block].zone = zone;
        }
        let (mut weight, mut crossings, mut depth, mut has_gosub) = (0, 0, 0, false);
        for &id in blocks {
            let outside = |other: &BlockId| placements[*other].zone != zone;
            let (node, block) = (&self.graph.nodes[id], &program.blocks[id]);
            weight += node.weight;
            crossings += usize::from(node.predecessors.iter().any(outside));
            crossings += block
                .terminator
                .targets()
                .into_iter()
                .filter(|it| outside(it))
                .count();
            depth = placements[id].depth.max(depth);
            has_gosub |= subroutine(block).is_some();
        }
        let affordable = (FREE_TRANSFERS + 2 * weight) / crossings.max(1);
        let mut busiest: Vec<_> = survey.variables.into_iter().collect();
        busiest.sort_by_key(|&(_, (busyness, _))| std::cmp::Reverse(busyness));
        let busiest = busiest.into_iter().take(affordable.min(MOST_VARIABLES));
        self.zones.push(Zone {
            variables: busiest.map(|(id, (_, set))| (id, set)).collect(),
            depth,
            has_gosub,
        });
    }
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
