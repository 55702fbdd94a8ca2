//! Building blocks, statements and faults.

use tenprint_runtime::fault::Fault;

use super::Lowering;
use crate::ir::{
    Block, BlockId, Expr, FaultId, Op, Place, Raise, Statement, StatementKind, Terminator, Type,
    VariableId,
};

impl Lowering<'_> {
    pub(super) fn new_block(&mut self) -> BlockId {
        self.program.blocks.push(Block {
            statements: Vec::new(),
            terminator: Terminator::End,
            origin: self.origin,
            on_fault: None,
        })
    }

    /// Goes on in `block`, into which control falls from here.
    pub(super) fn enter(&mut self, block: BlockId) {
        self.jump(block);
        self.program.blocks[block].on_fault = self.on_fault;
        self.current = Some(block);
    }

    pub(super) fn enter_new(&mut self) -> BlockId {
        let block = self.new_block();
        self.enter(block);
        block
    }

    /// The block being filled. After a terminator, that is a new one which nothing reaches.
    pub(super) fn block(&mut self) -> BlockId {
        self.current.unwrap_or_else(|| self.enter_new())
    }

    pub(super) fn emit(&mut self, kind: StatementKind) {
        let (block, origin) = (self.block(), self.origin);
        self.program.blocks[block]
            .statements
            .push(Statement { kind, origin });
    }

    pub(super) fn assign(&mut self, variable: VariableId, value: Expr) {
        self.emit(StatementKind::Assign(Place::Variable(variable), value));
    }

    pub(super) fn terminate(&mut self, terminator: Terminator) {
        let block = self.block();
        self.program.blocks[block].terminator = terminator;
        self.program.blocks[block].origin = self.origin;
        self.current = None;
    }

    pub(super) fn jump(&mut self, target: BlockId) {
        if self.current.is_some() {
            self.terminate(Terminator::Jump(target));
        }
    }

    pub(super) fn branch(&mut self, condition: Expr, then: BlockId, otherwise: BlockId) {
        self.terminate(Terminator::Branch {
            condition,
            then,
            otherwise,
        });
    }

    /// Goes on here if the condition holds, and otherwise at `otherwise`.
    pub(super) fn go_on_if(&mut self, condition: Expr, otherwise: BlockId) {
        let then = self.new_block();
        self.branch(condition, then, otherwise);
        self.enter(then);
    }

    /// Ends the block with a switch to `count` new blocks, and one more for any other index.
    pub(super) fn switch(&mut self, index: Expr, count: usize) -> (Vec<BlockId>, BlockId) {
        let targets: Vec<BlockId> = (0..count).map(|_| self.new_block()).collect();
        let otherwise = self.new_block();
        self.terminate(Terminator::Switch {
            index,
            targets: targets.clone(),
            otherwise,
        });
        (targets, otherwise)
    }

    pub(super) fn fault(&mut self, fault: Fault, text: impl Into<String>) -> FaultId {
        let raise = Raise {
            fault,
            text: text.into(),
        };
        let faults = &mut self.program.faults;
        *self
            .faults
            .entry(raise)
            .or_insert_with_key(|raise| faults.push(raise.clone()))
    }

    pub(super) fn fail(&mut self, fault: Fault, text: impl Into<String>) {
        let fault = self.fault(fault, text);
        let block = self.block();
        self.note_failure(block);
        self.terminate(Terminator::Fail(fault));
    }

    /// Raises the fault unless the whole number is above zero.
    pub(super) fn require(&mut self, flag: Expr, fault: Fault, text: impl Into<String>) {
        let (fault, span) = (self.fault(fault, text), flag.span);
        let check = Op::Within {
            low: 1,
            high: i64::MAX,
            fault,
        };
        self.emit(StatementKind::Evaluate(Expr::apply(
            check,
            [flag],
            Type::Int,
            span,
        )));
    }

    pub(super) fn int(&self, value: i64) -> Expr {
        Expr::int(value, self.origin.span)
    }
}
