//! Error traps, RESUME, and statements that the runtime may abandon.
//!
//! In a program with a trap, every block's `on_fault` leads to one hub, which switches to the chosen
//! handler. With RESUME, each statement also records its index, by which control switches back.

use tenprint_runtime::system;

use super::Lowering;
use crate::ir::{BlockId, Expr, ExprKind, Relation, Role, Terminator, Type, VariableId};
use crate::syntax::{Action, LineReference, Resume};

/// From `system::take_interruption`.
const TRAPPED: i64 = 1;

pub struct Traps {
    pub hub: BlockId,
    /// An index into `handlers`, or -1.
    handler: VariableId,
    handlers: Vec<BlockId>,
    pub resumption: Option<Resumption>,
}

pub struct Resumption {
    /// Indices into `statements`: of the one that runs, and of the one that was trapped.
    running: VariableId,
    trapped: VariableId,
    /// Where each statement starts, and where the next one does.
    statements: Vec<(BlockId, BlockId)>,
    /// The statements being lowered, outermost first.
    open: Vec<usize>,
    /// The blocks that end in a RESUME.
    pub resumes: Vec<(BlockId, Resume)>,
    /// From blocks that control leaves by a fault alone, to where RESUME NEXT would go on.
    pub skips: Vec<(BlockId, BlockId)>,
}

impl<'a> Lowering<'a> {
    pub(super) fn prepare_traps(&mut self) {
        let (mut has_trap, mut has_resume) = (false, false);
        self.each_action(|_, action| {
            has_trap |= matches!(action, Action::Trap(_));
            has_resume |= matches!(action, Action::Resume(_));
        });
        if !has_trap {
            return;
        }
        let mut index = |name: &str| {
            let variable = self.new_variable(name, Type::Int, Role::Temporary);
            self.assign(variable, self.int(-1));
            variable
        };
        let handler = index("_handler");
        let resumption = has_resume.then(|| Resumption {
            running: index("_statement"),
            trapped: index("_trapped"),
            statements: Vec::new(),
            open: Vec::new(),
            resumes: Vec::new(),
            skips: Vec::new(),
        });
        let (hub, handlers) = (self.new_block(), Vec::new());
        self.traps = Some(Traps {
            hub,
            handler,
            handlers,
            resumption,
        });
        self.on_fault = Some(hub);
        self.enter_new();
    }

    pub(super) fn finish_traps(&mut self) {
        let Some(traps) = self.traps.take() else {
            return;
        };
        let span = self.origin.span;
        self.on_fault = None;
        self.enter(traps.hub);
        self.call(&system::TAKE_INTERRUPTION, Vec::new());
        self.call(
            &system::TRAP_ARM,
            vec![Expr::new(ExprKind::Bool(false), Type::Bool, span)],
        );
        if let Some(entry) = self.dialect.on_trap {
            self.call(entry, Vec::new());
        }
        if let Some(resumption) = &traps.resumption {
            self.assign(
                resumption.trapped,
                self.variable_value(resumption.running, span),
            );
        }
        let (index, otherwise) = (self.variable_value(traps.handler, span), self.new_block());
        self.terminate(Terminator::Switch {
            index,
            targets: traps.handlers.clone(),
            otherwise,
        });
        self.enter(otherwise);
        self.call(&system::TRAP_RERAISE, Vec::new());
        self.terminate(Terminator::End);
        if let Some(resumption) = &traps.resumption {
            self.connect_resumes(resumption, otherwise);
        }
        self.traps = Some(traps);
    }

    /// All RESUMEs of a kind share one switch.
    fn connect_resumes(&mut self, resumption: &Resumption, otherwise: BlockId) {
        for kind in [Resume::Same, Resume::Next] {
            let mut blocks = resumption
                .resumes
                .iter()
                .filter(|it| it.1 == kind)
                .map(|it| it.0);
            let Some(first) = blocks.next() else {
                continue;
            };
            let statements = resumption.statements.iter();
            let targets = statements
                .map(|it| if kind == Resume::Same { it.0 } else { it.1 })
                .collect();
            let index = self.variable_value(resumption.trapped, self.origin.span);
            self.program.blocks[first].terminator = Terminator::Switch {
                index,
                targets,
                otherwise,
            };
            for block in blocks {
                self.program.blocks[block].terminator = Terminator::Jump(first);
            }
        }
    }

    pub(super) fn choose_handler(&mut self, line: LineReference) {
        let (Some(block), Some(traps)) = (self.line_block(line), &mut self.traps) else {
            return;
        };
        let known = traps.handlers.iter().position(|&handler| handler == block);
        let index = known.unwrap_or_else(|| {
            traps.handlers.push(block);
            traps.handlers.len() - 1
        });
        let handler = traps.handler;
        self.assign(handler, self.int(index as i64));
    }

    fn resumption(&mut self) -> Option<&mut Resumption> {
        self.traps.as_mut()?.resumption.as_mut()
    }

    /// Starts a statement, and returns the block of the next one if RESUME needs it.
    pub(super) fn begin_resumable(&mut self) -> Option<BlockId> {
        self.resumption()?;
        let (start, next) = (self.enter_new(), self.new_block());
        let resumption = self.resumption()?;
        let (index, running) = (resumption.statements.len(), resumption.running);
        resumption.statements.push((start, next));
        resumption.open.push(index);
        self.assign(running, self.int(index as i64));
        Some(next)
    }

    pub(super) fn end_resumable(&mut self, next: Option<BlockId>) {
        if let (Some(next), Some(resumption)) = (next, self.resumption()) {
            resumption.open.pop();
            self.enter(next);
        }
    }

    pub(super) fn note_failure(&mut self, block: BlockId) {
        if let Some(resumption) = self.resumption()
            && let Some(&statement) = resumption.open.last()
        {
            resumption
                .skips
                .push((block, resumption.statements[statement].1));
        }
    }

    /// The dialect has checked that there is a fault to resume from, so without traps this is dead.
    pub(super) fn resume(&mut self, kind: Resume) {
        let before = self.block();
        self.note_failure(before);
        let block = self.enter_new();
        self.terminate(Terminator::End);
        if let Some(resumption) = self.resumption() {
            resumption.resumes.push((block, kind));
        }
    }

    pub(super) fn attempt(&mut self, actions: &'a [Action], retry: bool) {
        let (recovery, after) = (self.new_block(), self.new_block());
        let outer = self.on_fault.replace(recovery);
        let start = self.enter_new();
        self.call(&system::ATTEMPT_BEGIN, Vec::new());
        self.actions(actions);
        self.call(&system::ATTEMPT_END, Vec::new());
        self.jump(after);
        self.on_fault = outer;

        self.enter(recovery);
        let interruption = self.call(&system::TAKE_INTERRUPTION, Vec::new());
        let next = if retry { start } else { after };
        match self.traps.as_ref().map(|traps| traps.hub) {
            Some(hub) => self.branch(
                interruption.compare(Relation::Equal, self.int(TRAPPED)),
                hub,
                next,
            ),
            None => self.jump(next),
        }
        self.enter(after);
    }
}
