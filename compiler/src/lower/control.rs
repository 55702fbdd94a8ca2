//! Actions, and the jumps among them.

use std::collections::BTreeSet;

use tenprint_runtime::fault::Fault;
use tenprint_runtime::system;

use super::Lowering;
use super::loops::Event;
use crate::ir::{BlockId, Expr, ExprKind, IntOp, Relation, StatementKind, Terminator, Type};
use crate::source::Span;
use crate::syntax::{self, Action, LineReference};

impl<'a> Lowering<'a> {
    pub(super) fn create_line_blocks(&mut self) {
        let lines = &self.syntax.lines;
        let mut targets: BTreeSet<u32> = lines.iter().take(1).map(|line| line.number).collect();
        let mut enters_anywhere = false;
        self.each_action(|_, action| match action {
            Action::Goto(line) | Action::Gosub(line) | Action::Trap(line) => {
                targets.insert(line.number);
            }
            Action::EnterAt(_) => enters_anywhere = self.can_be_entered(),
            _ => {}
        });
        for line in lines
            .iter()
            .filter(|line| enters_anywhere || targets.contains(&line.number))
        {
            let block = self.new_block();
            self.line_blocks.insert(line.number, block);
        }
    }

    fn can_be_entered(&self) -> bool {
        self.options.programs.len() > 1 || !self.syntax.chained.is_empty()
    }

    pub(super) fn line_block(&mut self, reference: LineReference) -> Option<BlockId> {
        self.check_line(reference)
            .then(|| self.line_blocks[&reference.number])
    }

    pub(super) fn actions(&mut self, actions: &'a [Action]) {
        actions.iter().for_each(|action| self.action(action));
    }

    pub(super) fn action(&mut self, action: &'a Action) {
        match action {
            Action::Statement(span, actions) => self.statement(*span, actions),
            Action::Let(targets, value) => self.assignment(targets, value),
            Action::Evaluate(expression) => {
                let value = self.value(expression);
                if matches!(value.kind, ExprKind::Apply(..)) {
                    self.emit(StatementKind::Evaluate(value));
                }
            }
            Action::Dimension {
                array,
                bounds,
                repeat,
            } => {
                let bounds = self.values(bounds, false).into_iter();
                let bounds = bounds.map(|bound| self.convert(bound, Type::Int)).collect();
                let (array, repeat) = (self.array(array), *repeat);
                self.emit(StatementKind::Dimension {
                    array,
                    bounds,
                    repeat,
                });
            }
            Action::Erase(array) => {
                let array = self.array(array);
                self.emit(StatementKind::Erase(array));
            }
            Action::Clear => self.emit(StatementKind::Clear),
            Action::Unwind => self.unwind(),
            Action::If {
                condition,
                then,
                otherwise,
            } => {
                let condition = self.value_as(condition, Type::Bool);
                let blocks = [self.new_block(), self.new_block()];
                self.branch(condition, blocks[0], blocks[1]);
                self.alternatives(blocks.into_iter().zip([then, otherwise]));
            }
            Action::On {
                index,
                arms,
                otherwise,
            } => {
                let index = self
                    .value_as(index, Type::Int)
                    .int_op(IntOp::Subtract, self.int(1));
                let (blocks, fallback) = self.switch(index, arms.len());
                self.alternatives(blocks.into_iter().zip(arms).chain([(fallback, otherwise)]));
            }
            Action::Goto(line) => {
                let target = self.line_block(*line);
                self.terminate(target.map_or(Terminator::End, Terminator::Jump));
            }
            Action::Restart => {
                let first = self.line_blocks.values().next();
                self.terminate(first.map_or(Terminator::End, |&first| Terminator::Jump(first)));
            }
            Action::Gosub(line) => {
                if let Some(target) = self.line_block(*line) {
                    self.gosub(target);
                }
            }
            Action::Return => self.leave_subroutine(),
            Action::For(head) => self.for_statement(head),
            Action::Next(counter) => self.next_statement(counter.as_ref()),
            Action::CloseLoop => self.loop_event(Event::Close),
            Action::While(condition) => self.while_statement(condition),
            Action::Wend => self.wend_statement(),
            Action::Define(definition) => self.definition(definition),
            Action::FunctionReturn(value) => self.function_return(value),
            Action::FunctionEnd => self.function_end(),
            Action::Trap(line) => self.choose_handler(*line),
            Action::Resume(resume) => self.resume(*resume),
            Action::Attempt { actions, retry } => self.attempt(actions, *retry),
            Action::Chain {
                name,
                missing,
                leaving,
            } => self.chain(name, *missing, leaving),
            Action::WhenChained(actions) if self.can_be_entered() => self.actions(actions),
            Action::WhenChained(_) => {}
            Action::EnterAt(number) => self.enter_at(number),
            Action::Fail(fault) => self.fail(*fault, fault.text),
            Action::Broken(fault, text) => self.fail(*fault, text),
            Action::End => self.terminate(Terminator::End),
        }
    }

    fn statement(&mut self, span: Span, actions: &'a [Action]) {
        let outer = std::mem::replace(&mut self.origin.span, span);
        let temporaries = self.storage.in_use.len();
        self.functions.start_statement();
        let resumption = self.begin_resumable();
        self.actions(actions);
        self.end_resumable(resumption);
        self.release_temporaries(temporaries);
        self.origin.span = outer;
    }

    /// Fills each block with its actions, and goes on where they meet again.
    fn alternatives(&mut self, arms: impl Iterator<Item = (BlockId, &'a Vec<Action>)>) {
        let mut arms = arms.peekable();
        let mut meeting = None;
        while let Some((block, actions)) = arms.next() {
            self.enter(block);
            self.actions(actions);
            if self.current.is_some() && arms.peek().is_some() {
                let meeting = *meeting.get_or_insert_with(|| self.new_block());
                self.jump(meeting);
            }
        }
        if let Some(meeting) = meeting {
            self.enter(meeting);
        }
    }

    pub(super) fn gosub(&mut self, target: BlockId) {
        let resume = self.new_block();
        self.terminate(Terminator::Gosub { target, resume });
        self.enter(resume);
    }

    pub(super) fn leave_subroutine(&mut self) {
        self.loop_event(Event::Leave);
        let block = self.block();
        self.note_failure(block);
        self.terminate(Terminator::Return);
    }

    fn unwind(&mut self) {
        self.emit(StatementKind::ForgetGosubs);
        self.loop_event(Event::Unwind);
    }

    fn chain(&mut self, name: &'a syntax::Expr, missing: Fault, leaving: &'a [Action]) {
        let name = self.value_as(name, Type::Text);
        let names = ExprKind::Text(self.options.programs.join("\0").as_bytes().into());
        let names = Expr::new(names, Type::Text, name.span);
        let index = self.call(&system::CHAIN_FIND, vec![name, names]);
        let last = self.options.programs.len().max(1) as i64 - 1;
        let index = self.within(index, 0, last, missing);
        let index = self.keep(index);
        self.actions(leaving);
        self.emit(StatementKind::Clear);
        self.unwind();
        self.terminate(Terminator::Chain(index));
    }

    fn enter_at(&mut self, number: &'a syntax::Expr) {
        if !self.can_be_entered() {
            return;
        }
        let number = self.value_as(number, Type::Int);
        let number = self.keep(number);
        let lines: Vec<(u32, BlockId)> = self.line_blocks.clone().into_iter().collect();
        let absent = self.new_block();
        self.search_lines(&number, &lines, absent);
        self.enter(absent);
    }

    fn search_lines(&mut self, number: &Expr, lines: &[(u32, BlockId)], absent: BlockId) {
        let test = |relation, line: u32| {
            number
                .clone()
                .compare(relation, Expr::int(line.into(), number.span))
        };
        match *lines {
            [] => self.jump(absent),
            [(line, block)] => self.branch(test(Relation::Equal, line), block, absent),
            _ => {
                let (lower, upper) = lines.split_at(lines.len() / 2);
                let in_upper = self.new_block();
                self.go_on_if(test(Relation::Less, upper[0].0), in_upper);
                self.search_lines(number, lower, absent);
                self.enter(in_upper);
                self.search_lines(number, upper, absent);
            }
        }
    }
}
