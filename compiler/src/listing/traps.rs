//! The line numbers that an error handler compares with ERL.

use crate::dialects::Dialect;
use crate::ir::Relation;
use crate::syntax::{Line, Token, TokenKind};

/// Which lines a number divides.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boundary {
    /// That line from all others.
    Exact,
    /// `ERL < n`, `ERL >= n`.
    Before,
    /// `ERL > n`, `ERL <= n`.
    After,
}

#[derive(Default)]
pub struct ErlUses<'a> {
    /// The constants that ERL is compared with.
    pub compared: Vec<(&'a Token, Boundary)>,
    /// ERL is stored or computed with, so line numbers may hide in other constants.
    pub escapes: bool,
}

pub fn erl_uses<'a>(line: &'a Line, dialect: &Dialect) -> ErlUses<'a> {
    let mut uses = ErlUses::default();
    let tokens = &line.tokens;
    for (index, token) in tokens.iter().enumerate() {
        if token.kind != TokenKind::Keyword("ERL") {
            continue;
        }
        let before: Vec<_> = tokens[..index].iter().rev().collect();
        let after: Vec<_> = tokens[index + 1..].iter().collect();
        let comparison = if is_free(&before) && !after.is_empty() {
            compared(&after, dialect, false)
        } else if is_free(&after) {
            compared(&before, dialect, true)
        } else {
            None
        };
        let is_only_shown = is_free(&before) && is_free(&after) && !is_argument(&before);
        uses.escapes |= comparison.is_none() && !is_only_shown;
        uses.compared.extend(comparison);
    }
    uses
}

/// Whether no arithmetic or relation takes the operand that these tokens lead away from.
fn is_free(outward: &[&Token]) -> bool {
    match outward.first().map(|token| &token.kind) {
        Some(TokenKind::Symbol(symbol)) => ["(", ")", ",", ";", ":", "?"].contains(symbol),
        Some(TokenKind::Keyword(word)) => !["MOD", "ON"].contains(word),
        _ => true,
    }
}

/// Whether the operand stands in brackets, other than those of STR$.
fn is_argument(before: &[&Token]) -> bool {
    matches!(before, [bracket, name, ..]
        if bracket.kind == TokenKind::Symbol("(") && name.kind != TokenKind::Keyword("STR$"))
}

/// The lone constant behind a relation, in tokens that lead away from ERL.
fn compared<'a>(
    outward: &[&'a Token],
    dialect: &Dialect,
    is_mirrored: bool,
) -> Option<(&'a Token, Boundary)> {
    let [sign, constant, rest @ ..] = outward else {
        return None;
    };
    let mut relations = dialect.grammar.relations.iter();
    let (_, relation) = relations.find(|it| sign.kind == TokenKind::Symbol(it.0))?;
    let boundary = match (relation, is_mirrored) {
        (Relation::Equal | Relation::NotEqual, _) => Boundary::Exact,
        (Relation::Less | Relation::GreaterOrEqual, false)
        | (Relation::Greater | Relation::LessOrEqual, true) => Boundary::Before,
        _ => Boundary::After,
    };
    let is_constant = matches!(
        constant.kind,
        TokenKind::Number | TokenKind::LineReference(_)
    );
    (is_constant && is_free(rest)).then_some((*constant, boundary))
}
