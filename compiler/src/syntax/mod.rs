//! The syntax tree. A dialect's parsers spell each statement out as general [`Action`]s, so the
//! tree has no node for PRINT or MAT: those are calls of runtime entries.

mod action;
mod expr;
mod hint;

pub use action::{Action, Definition, For, Resume};
pub use expr::{Expr, ExprKind, Name, Operation, Place, Type};
pub use hint::{Hint, Hints};

use crate::source::Span;

pub struct Line {
    pub number: u32,
    /// The whole row, from its number on.
    pub span: Span,
    pub actions: Vec<Action>,
    /// All but the blanks, starting with the line's number.
    pub tokens: Vec<Token>,
}

impl Line {
    /// Whether the line holds nothing but a comment.
    pub fn is_remark(&self) -> bool {
        let is_comment =
            |token: &Token| matches!(token.kind, TokenKind::Comment | TokenKind::Keyword("REM"));
        self.tokens.iter().skip(1).all(is_comment)
    }

    /// Whether the line is just this keyword.
    pub fn is_lone(&self, keyword: &'static str) -> bool {
        matches!(&self.tokens[..], [_, only] if only.kind == TokenKind::Keyword(keyword))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    LineNumber,
    LineReference(u32),
    /// As the dialect spells it in full.
    Keyword(&'static str),
    Symbol(&'static str),
    /// Names carry the text by which the dialect tells them apart.
    Variable(String),
    Array(String),
    Function(String),
    Number,
    Quoted,
    Comment,
    /// Text whose blanks and case matter, such as DATA items.
    Verbatim,
    /// What a syntax error left unread.
    Unparsed,
}

/// A line number that a statement names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineReference {
    pub number: u32,
    pub span: Span,
}
