//! What a loop changes.

use std::collections::{HashMap, HashSet};

use crate::analysis::{Access, Effects, SymbolAccess, symbol_access};
use crate::ir::{
    Argument, ArrayId, BlockId, Expr, ExprKind, Op, Place, Program, Repeat, StatementKind,
    Terminator, VariableId,
};

#[derive(Default)]
pub struct Changes {
    /// How many statements assign each variable.
    pub writes: HashMap<VariableId, usize>,
    pub stored: HashSet<ArrayId>,
    /// Arrays that may lose the shape they have.
    pub reshaped: HashSet<ArrayId>,
    /// Arrays that may get their first shape.
    created: HashSet<ArrayId>,
    pub has_calls: bool,
}

impl Changes {
    /// `None` for a loop that may change anything, or be entered by a fault.
    pub fn of(program: &Program, effects: &Effects, blocks: &[BlockId]) -> Option<Changes> {
        let mut changes = Changes::default();
        for block in blocks.iter().map(|&it| &program.blocks[it]) {
            if block.on_fault.is_some() || matches!(block.terminator, Terminator::Gosub { .. }) {
                return None;
            }
            for statement in block.statements.iter().map(|it| &it.kind) {
                changes.note_arrays(statement)?;
                effects.statement(statement, &mut |variable, access| {
                    if access != Access::Read {
                        *changes.writes.entry(variable).or_default() += 1;
                    }
                });
            }
        }
        Some(changes)
    }

    fn note_arrays(&mut self, statement: &StatementKind) -> Option<()> {
        match statement {
            StatementKind::Clear => return None,
            _ if symbol_access(statement) == SymbolAccess::Writes => return None,
            StatementKind::Assign(Place::Element(array, _), _) => _ = self.stored.insert(*array),
            StatementKind::Dimension {
                array,
                repeat: Repeat::Ignore,
                ..
            } => _ = self.created.insert(*array),
            StatementKind::Dimension { array, .. } | StatementKind::Erase(array) => {
                self.reshaped.insert(*array);
            }
            StatementKind::Call { arguments, .. } => {
                self.has_calls = true;
                self.reshaped
                    .extend(arguments.iter().filter_map(|it| match it {
                        Argument::Array(array) => Some(*array),
                        _ => None,
                    }));
            }
            _ => {}
        }
        Some(())
    }

    pub fn affect_shape(&self, array: ArrayId) -> bool {
        self.reshaped.contains(&array) || self.created.contains(&array)
    }

    /// Whether a numeric expression may have another value on another pass.
    pub fn affect(&self, expression: &Expr) -> bool {
        expression.contains(&|it| match it.kind {
            ExprKind::Variable(variable) => self.writes.contains_key(&variable),
            ExprKind::Apply(Op::Element(it), _) => {
                self.stored.contains(&it) || self.affect_shape(it)
            }
            ExprKind::Apply(Op::Extent { array, .. }, _) => self.affect_shape(array),
            _ => false,
        })
    }
}
