//! `--trace` and `--profile`: calls of the runtime at the start of each line.

use std::collections::HashMap;

use tenprint_runtime::abi::Entry;
use tenprint_runtime::number::double::DOUBLE;
use tenprint_runtime::tracing::{self, Row};

use super::Unit;
use crate::ir::{self, Argument, Expr, ExprKind, Origin, Statement, StatementKind, Type};
use crate::source::Sources;
use crate::syntax::{Action, Line};

/// Makes each line print its number, and its program's file if there are several programs.
pub fn trace(units: &mut [Unit], sources: &Sources) {
    let has_several = units.len() > 1;
    for unit in units {
        let name = &sources[unit.file].name;
        at_each_line(
            &mut unit.ir,
            &tracing::TRACE_LINE,
            |Origin { line, span }| {
                let mark = match has_several {
                    true => format!("[{name} {line}]"),
                    false => format!("[{line}]"),
                };
                Expr::new(ExprKind::Text(mark.as_bytes().into()), Type::Text, span)
            },
        );
    }
}

/// Makes each line count its starts. Gives the listing that `profile_start` takes.
pub fn profile(units: &mut [Unit], sources: &Sources) -> Vec<u8> {
    let has_several = units.len() > 1;
    let mut rows: Vec<(Row, &str)> = Vec::new();
    for unit in units {
        if has_several {
            rows.push((Row::Inert, &sources[unit.file].name));
        }
        let mut row_of_line = HashMap::new();
        for line in &unit.syntax.lines {
            row_of_line.insert(line.number, rows.len() as i64);
            let text = &sources[line.span.file].text[line.span.range()];
            rows.push((kind_of(line), text.trim_end()));
        }
        at_each_line(&mut unit.ir, &tracing::PROFILE_LINE, |origin| {
            Expr::int(row_of_line[&origin.line], origin.span)
        });
    }
    let encoded = |(kind, text): (Row, &str)| [&[kind as u8], text.as_bytes()].concat();
    let rows: Vec<_> = rows.into_iter().map(encoded).collect();
    rows.join(&b'\n')
}

fn kind_of(line: &Line) -> Row {
    let mut acts = false;
    for action in &line.actions {
        action.walk(&mut |it| acts |= !matches!(it, Action::Statement(..) | Action::Define(_)));
    }
    if acts { Row::Active } else { Row::Inert }
}

fn at_each_line(
    program: &mut ir::Program,
    entry: &'static Entry,
    argument: impl Fn(Origin) -> Expr,
) {
    for block in program.blocks.values_mut() {
        for statement in std::mem::take(&mut block.statements) {
            let (origin, is_line) = (
                statement.origin,
                matches!(statement.kind, StatementKind::Line),
            );
            block.statements.push(statement);
            if is_line {
                let kind = StatementKind::Call {
                    result: None,
                    entry,
                    arguments: vec![Argument::Value(argument(origin))],
                    format: &DOUBLE,
                };
                block.statements.push(Statement { kind, origin });
            }
        }
    }
}
