//! Keeps the lines of inlined GOSUBs, which a fault reports as if they were open.
//!
//! The bits of a line above `LINE_BITS` index a table of lists of calling lines, newest first.

use std::collections::HashMap;

use tenprint_runtime::number::double::DOUBLE;
use tenprint_runtime::system::{INLINED_CALLERS, LINE_BITS};

use super::build;
use crate::ir::{
    Argument, Expr, ExprKind, Origin, Program, Statement, StatementKind, Terminator, Type,
};
use crate::source::Span;

const END: u32 = u32::MAX;
/// Inlining takes at most this many rounds, so that a list has at most this many lines.
pub const DEEPEST: usize = 6;

pub struct Callers {
    table: Vec<u32>,
    /// The list that is an older one with one more line.
    extended: HashMap<(u32, u32), u32>,
}

impl Default for Callers {
    fn default() -> Callers {
        Callers {
            table: vec![END],
            extended: HashMap::new(),
        }
    }
}

impl Callers {
    /// Whether this many more lists can be indexed.
    pub fn has_room_for(&self, lists: usize) -> bool {
        self.table.len() + lists * (DEEPEST + 1) < 1 << (u32::BITS - LINE_BITS)
    }

    /// `line`, as it is in a copy of its subroutine that stands in line `caller`.
    pub fn called_from(&mut self, line: u32, caller: u32) -> u32 {
        let (list, line) = (line >> LINE_BITS, line % (1 << LINE_BITS));
        let extended = self.extended.entry((list, caller)).or_insert_with(|| {
            let start = self.table.len();
            let newer = self.table[list as usize..]
                .iter()
                .take_while(|&&it| it != END);
            self.table
                .extend_from_within(list as usize..list as usize + newer.count());
            self.table.extend([caller, END]);
            start as u32
        });
        *extended << LINE_BITS | line
    }

    /// Makes the program begin by giving the table to the runtime.
    pub fn announce(self, program: &mut Program) {
        if !self.extended.is_empty() {
            let bytes: Vec<_> = self.table.iter().flat_map(|it| it.to_le_bytes()).collect();
            let table = Expr::new(ExprKind::Text(bytes.into()), Type::Text, Span::default());
            let kind = StatementKind::Call {
                result: None,
                entry: &INLINED_CALLERS,
                arguments: vec![Argument::Value(table)],
                format: &DOUBLE,
            };
            let origin = Origin::default();
            let mut start = build::empty_block(Terminator::Jump(program.entry), origin);
            start.statements.push(Statement { kind, origin });
            program.entry = program.blocks.push(start);
        }
    }
}
