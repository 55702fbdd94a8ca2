//! Options that configure the runtime become calls before the program's first statement, so that
//! only what they use is linked.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::number::double::DOUBLE;

use crate::ir::{self, Argument, Expr, ExprKind, Origin, Statement, StatementKind, Type};
use crate::source::Span;

pub fn call(entry: &'static Entry, text: &[u8]) -> StatementKind {
    let text = Expr::new(ExprKind::Text(text.into()), Type::Text, Span::default());
    StatementKind::Call {
        result: None,
        entry,
        arguments: vec![Argument::Value(text)],
        format: &DOUBLE,
    }
}

pub fn prepend(program: &mut ir::Program, kinds: Vec<StatementKind>) {
    if kinds.is_empty() {
        return;
    }
    let origin = Origin::default();
    let statements = kinds.into_iter().map(|kind| Statement { kind, origin });
    program.entry = program.blocks.push(ir::Block {
        statements: statements.collect(),
        terminator: ir::Terminator::Jump(program.entry),
        origin,
        on_fault: None,
    });
}
