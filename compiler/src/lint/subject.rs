//! One program, with the analyses that the lints share.

use std::collections::HashMap;

use cranelift_entity::SecondaryMap;

use super::Levels;
use crate::analysis::{Dominators, Flow, Loops, Ranges};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{self, BlockId, Expr, Origin, Statement, StatementKind, Terminator};
use crate::parser;
use crate::source::{FileId, Sources, Span};
use crate::syntax::{Action, Hint, Line};

pub struct Subject<'a> {
    pub syntax: &'a parser::Program,
    pub program: &'a ir::Program,
    pub sources: &'a Sources,
    pub levels: &'a Levels,
    pub flow: Flow,
    pub ranges: Ranges<'a>,
    pub dominators: Dominators,
    pub loops: Loops,
    /// The edges that control can take when nothing faults. A GOSUB has its target, and its
    /// resumption if it can return.
    pub successors: SecondaryMap<BlockId, Vec<BlockId>>,
    /// Every action, with the statement that it belongs to, in the order of the text.
    pub actions: Vec<(Origin, &'a Action)>,
    /// A trap can take control anywhere, and RESUME bring it back.
    pub has_traps: bool,
    /// Some statement did not parse, so what it would have read and set is unknown.
    pub is_broken: bool,
    hints: HashMap<(FileId, u32), Vec<&'a Hint>>,
    /// The first block that has a part of each statement.
    blocks: HashMap<Span, BlockId>,
}

fn gather<'a>(action: &'a Action, mut origin: Origin, actions: &mut Vec<(Origin, &'a Action)>) {
    if let Action::Statement(span, _) = action {
        origin.span = *span;
    }
    actions.push((origin, action));
    for child in action.children().into_iter().flatten() {
        gather(child, origin, actions);
    }
}

impl<'a> Subject<'a> {
    pub fn new(
        syntax: &'a parser::Program,
        program: &'a ir::Program,
        sources: &'a Sources,
        levels: &'a Levels,
    ) -> Subject<'a> {
        let flow = Flow::of(program);
        let mut actions = Vec::new();
        for line in &syntax.lines {
            let origin = Origin {
                span: line.span,
                line: line.number,
            };
            line.actions
                .iter()
                .for_each(|action| gather(action, origin, &mut actions));
        }
        let mut subject = Subject {
            syntax,
            program,
            sources,
            levels,
            ranges: Ranges::of(program, &flow),
            dominators: Dominators::of(&flow),
            loops: Loops::of(program, &flow),
            flow,
            successors: SecondaryMap::new(),
            has_traps: actions.iter().any(|it| matches!(it.1, Action::Trap(_))),
            is_broken: actions.iter().any(|it| matches!(it.1, Action::Broken(..))),
            actions,
            hints: HashMap::new(),
            blocks: HashMap::new(),
        };
        for (start, hint) in &syntax.hints {
            subject
                .hints
                .entry((start.file, start.start))
                .or_default()
                .push(hint);
        }
        for &id in &subject.flow.order {
            subject.successors[id] = subject.possible_successors(id);
            let block = &program.blocks[id];
            let statements = block
                .statements
                .iter()
                .filter(|it| !matches!(it.kind, StatementKind::Line));
            for origin in statements.map(|it| it.origin).chain([block.origin]) {
                subject.blocks.entry(origin.span).or_insert(id);
            }
        }
        subject
    }

    fn possible_successors(&self, id: BlockId) -> Vec<BlockId> {
        let block = &self.program.blocks[id];
        if !self.finishes(id) {
            return Vec::new();
        }
        let known = |value: &Expr| self.ranges.of_expression(value);
        let targets = match &block.terminator {
            Terminator::Branch { then, .. } if self.awaits_reply(block) => vec![*then],
            Terminator::Branch {
                condition,
                then,
                otherwise,
            } => match known(condition).truth() {
                Some(truth) => vec![*if truth { then } else { otherwise }],
                None => vec![*then, *otherwise],
            },
            other => other.targets().into_iter().copied().collect(),
        };
        targets
            .into_iter()
            .filter(|&target| self.ranges.reaches(target))
            .collect()
    }

    /// Whether the block's test only asks if INPUT got a value. The lints suppose that it did.
    pub fn awaits_reply(&self, block: &ir::Block) -> bool {
        let is_reply = |call: &Statement| match (&call.kind, block.terminator.expressions()) {
            (
                StatementKind::Call {
                    result: Some(result),
                    ..
                },
                Some(test),
            ) => {
                test.kind == ir::ExprKind::Variable(*result)
                    && call.origin == block.origin
                    && self
                        .hints(call)
                        .iter()
                        .any(|hint| matches!(hint, Hint::Input))
            }
            _ => false,
        };
        block.statements.last().is_some_and(is_reply)
    }

    /// Whether control can get as far as the block's terminator.
    pub fn finishes(&self, block: BlockId) -> bool {
        self.ranges.steps_reached(block) > self.program.blocks[block].statements.len()
    }

    /// The blocks that can run, in the order of flow.
    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = (BlockId, &'a ir::Block)> {
        let order = self
            .flow
            .order
            .iter()
            .filter(|&&id| self.ranges.reaches(id));
        order.map(|&id| (id, &self.program.blocks[id]))
    }

    pub fn statements_of(&self, block: BlockId) -> impl Iterator<Item = &'a Statement> + use<'a> {
        self.program.blocks[block]
            .statements
            .iter()
            .take(self.ranges.steps_reached(block))
    }

    /// The statements that can run.
    pub fn statements(&self) -> impl Iterator<Item = (BlockId, &'a Statement)> {
        self.blocks()
            .flat_map(|(id, _)| self.statements_of(id).map(move |it| (id, it)))
    }

    /// Visits every node of the expressions that can be evaluated.
    pub fn each_expression(&self, mut visit: impl FnMut(BlockId, Origin, &'a Expr)) {
        for (id, block) in self.blocks() {
            for statement in self.statements_of(id) {
                for expression in statement.kind.expressions() {
                    expression.walk(&mut |node| visit(id, statement.origin, node));
                }
            }
            if let Some(expression) = block.terminator.expressions().filter(|_| self.finishes(id)) {
                expression.walk(&mut |node| visit(id, block.origin, node));
            }
        }
    }

    /// Where a statement of the source starts to run, if it can.
    pub fn block_of(&self, statement: Origin) -> Option<BlockId> {
        self.blocks
            .get(&statement.span)
            .copied()
            .filter(|&block| self.ranges.reaches(block))
    }

    /// The hints of the statement that a call belongs to.
    pub fn hints(&self, statement: &Statement) -> &[&'a Hint] {
        let (span, is_call) = (
            statement.origin.span,
            matches!(statement.kind, StatementKind::Call { .. }),
        );
        self.hints
            .get(&(span.file, span.start))
            .filter(|_| is_call)
            .map_or(&[], Vec::as_slice)
    }

    pub fn line(&self, number: u32) -> Option<&'a Line> {
        let lines = &self.syntax.lines;
        lines
            .binary_search_by_key(&number, |line| line.number)
            .ok()
            .map(|index| &lines[index])
    }

    /// Where a block's first statement, or else its terminator, comes from.
    pub fn start_of(&self, block: BlockId) -> Origin {
        let block = &self.program.blocks[block];
        block
            .statements
            .first()
            .map_or(block.origin, |first| first.origin)
    }

    pub fn text(&self, span: Span) -> &'a str {
        self.sources[span.file]
            .text
            .get(span.range())
            .unwrap_or_default()
    }
}

/// A finding in a line, with its first label.
pub fn finding(
    code: &'static Code,
    message: impl Into<String>,
    place: Origin,
    label: impl Into<String>,
) -> Diagnostic {
    Diagnostic::new(code, message)
        .label(place.span, label)
        .in_line(place.line)
}

/// A part of a statement.
pub fn part(span: Span, statement: Origin) -> Origin {
    Origin { span, ..statement }
}
