//! The symbols that programs expect from `--link`.

use std::collections::{BTreeMap, BTreeSet};

use super::codes;
use crate::diagnostic::Diagnostic;
use crate::ir::{self, ExprKind, Op};
use crate::link::Foreign;
use crate::source::Span;

/// For each call in the text, its BASIC line and the symbols among which it chooses.
pub type Uses = BTreeMap<Span, (u32, BTreeSet<&'static str>)>;

pub fn uses(programs: &[ir::Program]) -> Uses {
    let mut uses = Uses::new();
    let mut search = |expression: &ir::Expr, line: u32| {
        expression.walk(&mut |part| {
            if let ExprKind::Apply(Op::Linked(symbol), _) = part.kind {
                let (_, symbols) = uses.entry(part.span).or_insert((line, BTreeSet::new()));
                symbols.insert(symbol);
            }
        });
    };
    for block in programs.iter().flat_map(|program| program.blocks.values()) {
        for statement in &block.statements {
            for expression in statement.kind.expressions() {
                search(expression, statement.origin.line);
            }
        }
        if let Some(expression) = block.terminator.expressions() {
            search(expression, block.origin.line);
        }
    }
    uses
}

pub fn defined(uses: &Uses, foreign: &Foreign) -> Vec<&'static str> {
    let symbols = uses.values().flat_map(|(_, symbols)| symbols).copied();
    let symbols: BTreeSet<_> = symbols.filter(|symbol| foreign.defines(symbol)).collect();
    symbols.into_iter().collect()
}

/// One for the first of the calls that lack the same symbols.
pub fn warnings(uses: &Uses, foreign: &Foreign) -> Vec<Diagnostic> {
    let mut seen = BTreeSet::new();
    let mut warnings = Vec::new();
    for (span, (line, symbols)) in uses {
        if symbols.iter().any(|symbol| foreign.defines(symbol)) || !seen.insert(symbols) {
            continue;
        }
        let names: Vec<_> = symbols.iter().map(|symbol| format!("`{symbol}`")).collect();
        let message = format!("no linked object defines {}", names.join(" or "));
        let warning = Diagnostic::new(&codes::UNLINKED_SYMBOL, message)
            .label(*span, "this fails if it is reached")
            .in_line(*line)
            .help("write the function in C, and pass its object with --link FILE.o");
        warnings.push(warning);
    }
    warnings
}
