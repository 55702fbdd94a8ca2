//! Operators and their levels, which leave room for a dialect's own between them.

use tenprint_runtime::number::{Arithmetic, Function};

use crate::ir::Relation;
use crate::parser::{Infix, Prefix};

pub const RELATION_LEVEL: u8 = 40;
pub const SUM_LEVEL: u8 = 50;
pub const PRODUCT_LEVEL: u8 = 60;
pub const POWER_LEVEL: u8 = 70;

pub const ADD: Infix = Infix {
    text: "+",
    level: SUM_LEVEL,
    build: |a, b| a.arithmetic(Arithmetic::Add, b),
};
pub const SUBTRACT: Infix = Infix {
    text: "-",
    level: SUM_LEVEL,
    build: |a, b| a.arithmetic(Arithmetic::Subtract, b),
};
pub const MULTIPLY: Infix = Infix {
    text: "*",
    level: PRODUCT_LEVEL,
    build: |a, b| a.arithmetic(Arithmetic::Multiply, b),
};
pub const DIVIDE: Infix = Infix {
    text: "/",
    level: PRODUCT_LEVEL,
    build: |a, b| a.arithmetic(Arithmetic::Divide, b),
};
pub const POWER: Infix = Infix {
    text: "^",
    level: POWER_LEVEL,
    build: |a, b| a.arithmetic(Arithmetic::Power, b),
};

/// A sign that may only start an expression, and applies to its first term.
pub const LEADING_MINUS: Prefix = Prefix {
    text: "-",
    level: SUM_LEVEL,
    anywhere: false,
    build: |a| a.function(Function::Negate),
};
pub const LEADING_PLUS: Prefix = Prefix {
    text: "+",
    build: |a| a,
    ..LEADING_MINUS
};

pub const RELATIONS: &[(&str, Relation)] = &[
    ("=", Relation::Equal),
    ("<>", Relation::NotEqual),
    ("<", Relation::Less),
    ("<=", Relation::LessOrEqual),
    (">", Relation::Greater),
    (">=", Relation::GreaterOrEqual),
];

/// The two signs of a relation in either order, with or without blanks between them.
pub const LOOSE_RELATIONS: &[(&str, Relation)] = &[
    ("=", Relation::Equal),
    ("< >", Relation::NotEqual),
    ("> <", Relation::NotEqual),
    ("<", Relation::Less),
    ("< =", Relation::LessOrEqual),
    ("= <", Relation::LessOrEqual),
    (">", Relation::Greater),
    ("> =", Relation::GreaterOrEqual),
    ("= >", Relation::GreaterOrEqual),
];
