//! Keeps up readable copies of the arrays that gdb cannot print as they are: those of strings or of
//! packed numbers, and those of several axes that are stored by rows.

use cranelift_entity::SecondaryMap;
use tenprint_runtime::abi::{Entry, Kind};
use tenprint_runtime::mirror::{MIRROR_ARRAY, MIRROR_ELEMENT};
use tenprint_runtime::number::double::DOUBLE;

use super::values::Packed;
use crate::analysis::{SymbolAccess, symbol_access};
use crate::codegen::plan::walk;
use crate::ir::{
    Argument, ArrayId, Expr, ExprKind, Op, Place, Program, Repeat, Statement, StatementKind, Type,
    VariableId,
};
use crate::source::Span;

/// How a debugger is to see an array.
#[derive(Clone, Copy, Default)]
pub struct Appearance {
    /// 0 if the program's text does not say.
    pub rank: usize,
    /// The string variable whose bytes are the copy.
    pub mirror: Option<VariableId>,
}

pub type Appearances = SecondaryMap<ArrayId, Appearance>;

fn call(entry: &'static Entry, mirror: VariableId, array: ArrayId, last: Expr) -> StatementKind {
    let mirror = Argument::Text(Place::Variable(mirror));
    StatementKind::Call {
        result: None,
        entry,
        arguments: vec![mirror, Argument::Array(array), Argument::Value(last)],
        format: &DOUBLE,
    }
}

/// The arrays that a statement may change otherwise than by assigning an element.
fn changed(statement: &StatementKind, appearances: &Appearances) -> Vec<ArrayId> {
    match statement {
        StatementKind::Dimension { array, .. } | StatementKind::Erase(array) => vec![*array],
        StatementKind::Clear => appearances.keys().collect(),
        _ if symbol_access(statement) == SymbolAccess::Writes => appearances.keys().collect(),
        StatementKind::Call {
            entry, arguments, ..
        } => {
            let kinds = entry.parameters.iter().filter(|kind| !kind.is_implicit());
            let arrays = kinds.zip(arguments).filter_map(|pair| match pair {
                (Kind::ArrayMut, Argument::Array(array)) => Some(*array),
                (_, Argument::Text(Place::Element(array, _))) => Some(*array),
                _ => None,
            });
            arrays.collect()
        }
        _ => Vec::new(),
    }
}

fn ranks(program: &Program) -> Appearances {
    let mut appearances = Appearances::new();
    for block in program.blocks.values() {
        for statement in &block.statements {
            if let StatementKind::Dimension { array, bounds, .. } = &statement.kind {
                appearances[*array].rank = bounds.len();
            }
        }
        walk(block, &mut |node| {
            if let ExprKind::Apply(Op::Subscript { array, rank, .. }, _) = node.kind {
                appearances[array].rank = rank.into();
            }
        });
    }
    appearances
}

pub fn add_mirrors(program: &mut Program) -> Appearances {
    let mut appearances = ranks(program);
    for (id, appearance) in appearances.iter_mut() {
        let array = &program.arrays[id];
        let by_rows = appearance.rank > 1 && !array.by_columns;
        if by_rows || array.element == Type::Text || Packed::of(array.element).is_some() {
            appearance.mirror = Some(program.temporary(Type::Text));
        }
    }
    let offset = program.temporary(Type::Int);
    let saved = || Expr::new(ExprKind::Variable(offset), Type::Int, Span::default());
    for block in program.blocks.values_mut() {
        for Statement { mut kind, origin } in std::mem::take(&mut block.statements) {
            let (mut before, mut after) = (None, Vec::new());
            if let StatementKind::Assign(Place::Element(array, place), _) = &mut kind
                && let Some(mirror) = appearances[*array].mirror
            {
                let place = std::mem::replace(place, saved());
                before = Some(StatementKind::Assign(Place::Variable(offset), place));
                after.push(call(&MIRROR_ELEMENT, mirror, *array, saved()));
            }
            let first_use = matches!(
                kind,
                StatementKind::Dimension {
                    repeat: Repeat::Ignore,
                    ..
                }
            );
            for array in changed(&kind, &appearances) {
                let only_if_new = Expr::new(ExprKind::Bool(first_use), Type::Bool, origin.span);
                let mirror = appearances[array].mirror;
                after.extend(mirror.map(|it| call(&MIRROR_ARRAY, it, array, only_if_new)));
            }
            let kinds = before.into_iter().chain([kind]).chain(after);
            block
                .statements
                .extend(kinds.map(|kind| Statement { kind, origin }));
        }
    }
    appearances
}
