//! The statements, functions and operators that several dialects have, for their descriptions.

mod builtins;
mod commands;
mod lists;
mod operators;
mod typed;

pub use builtins::*;
pub use commands::*;
pub use lists::*;
pub use operators::*;
pub use typed::*;

use super::{Mistake, Parser};
use crate::parser::Grammar;
use crate::syntax::{Name, Type};

/// The usual arithmetic and no statements: a base for a dialect's own grammar.
pub const GRAMMAR: Grammar = Grammar {
    commands: &[],
    builtins: &[],
    words: &["FN", "STEP", "THEN", "TO"],
    implied: None,
    infixes: &[ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER],
    prefixes: &[LEADING_PLUS, LEADING_MINUS],
    relations: RELATIONS,
    relation_level: None,
    name: short_name,
    operand: |_| Ok(None),
    subscript: |subscript| subscript,
    syntax_fault: |_| Mistake::FAULT,
    review: |_, _| {},
};

/// A letter, perhaps a digit, and `$` for a string.
pub fn short_name(parser: &mut Parser) -> Option<Name> {
    let length = parser.name_length(|index, byte| match index {
        0 => byte.is_ascii_alphabetic(),
        1 => byte.is_ascii_digit(),
        _ => false,
    });
    let is_text = parser.rest().get(length) == Some(&b'$');
    let ty = if is_text { Type::Text } else { Type::Number };
    let whole = length + usize::from(is_text);
    let text = String::from_utf8_lossy(&parser.rest()[..whole]).into_owned();
    (length > 0).then(|| parser.take_name(whole, text, ty))
}
