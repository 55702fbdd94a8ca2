//! Searching the flow graph, and telling the way that was found.

use std::collections::{HashMap, VecDeque};

use super::subject::Subject;
use crate::ir::{BlockId, Terminator};

/// How many lines of a long way are shown, from its end.
const MOST_LINES: usize = 8;

/// The blocks that a search reached, each with the one before it on a shortest way there.
pub struct Ways(HashMap<BlockId, Option<BlockId>>);

impl Ways {
    pub fn from(
        subject: &Subject,
        starts: impl IntoIterator<Item = BlockId>,
        mut follows: impl FnMut(BlockId, BlockId) -> bool,
    ) -> Ways {
        let mut queue: VecDeque<BlockId> = starts.into_iter().collect();
        let mut before: HashMap<_, _> = queue.iter().map(|&start| (start, None)).collect();
        while let Some(block) = queue.pop_front() {
            for &next in &subject.successors[block] {
                if !before.contains_key(&next) && follows(block, next) {
                    before.insert(next, Some(block));
                    queue.push_back(next);
                }
            }
        }
        Ways(before)
    }

    pub fn reach(&self, block: BlockId) -> bool {
        self.0.contains_key(&block)
    }

    /// The way to a block, from its start.
    pub fn to(&self, block: BlockId) -> Vec<BlockId> {
        let before = |block: &BlockId| self.0.get(block).copied().flatten();
        let mut way: Vec<BlockId> = std::iter::successors(Some(block), before).collect();
        way.reverse();
        way
    }
}

/// Whether an edge stays at one depth of GOSUB.
pub fn is_level(subject: &Subject, from: BlockId, to: BlockId) -> bool {
    !matches!(subject.program.blocks[from].terminator, Terminator::Gosub { resume, .. } if resume != to)
}

/// A note that names the lines at which a way starts, jumps and ends.
pub fn describe(subject: &Subject, way: &[BlockId], last_line: u32) -> String {
    let blocks = way.iter().map(|&block| &subject.program.blocks[block]);
    let origins = blocks.flat_map(|block| {
        block
            .statements
            .iter()
            .map(|it| it.origin)
            .chain([block.origin])
    });
    let mut lines: Vec<u32> = origins
        .map(|it| it.line)
        .filter(|&it| subject.line(it).is_some())
        .collect();
    lines.dedup();
    if let Some(end) = lines.iter().rposition(|&line| line == last_line) {
        lines.truncate(end + 1);
    }
    let rank = |line: u32| subject.syntax.lines.partition_point(|it| it.number < line);
    let stretches = lines
        .chunk_by(|&a, &b| rank(a) + 1 == rank(b))
        .map(|stretch| match stretch {
            [first, .., last] => format!("{first}-{last}"),
            _ => stretch[0].to_string(),
        });
    let mut stretches: Vec<String> = stretches.collect();
    if stretches.len() > MOST_LINES {
        stretches.splice(1..stretches.len() - MOST_LINES + 1, ["...".to_string()]);
    }
    format!("one way there, by lines: {}", stretches.join(", "))
}

/// For each block on a cycle of the edges that `follows` accepts, a number that it shares with the
/// other blocks of its cycles.
pub fn cycles(
    subject: &Subject,
    follows: impl Fn(BlockId, BlockId) -> bool,
) -> HashMap<BlockId, usize> {
    let mut graph = petgraph::graphmap::DiGraphMap::<BlockId, ()>::new();
    for (block, _) in subject.blocks() {
        for &next in subject.successors[block]
            .iter()
            .filter(|&&next| follows(block, next))
        {
            graph.add_edge(block, next, ());
        }
    }
    let components = petgraph::algo::kosaraju_scc(&graph).into_iter();
    let cyclic =
        components.filter(|blocks| blocks.len() > 1 || graph.contains_edge(blocks[0], blocks[0]));
    cyclic
        .enumerate()
        .flat_map(|(index, blocks)| blocks.into_iter().map(move |it| (it, index)))
        .collect()
}
