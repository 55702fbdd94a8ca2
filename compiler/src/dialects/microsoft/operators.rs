//! The operators.

use tenprint_runtime::dialects::microsoft as runtime;
use tenprint_runtime::number::{Arithmetic, Function};

use super::operands::single;
use crate::dialects::{Infix, Prefix};
use crate::ir::IntOp;
use crate::parser::common::{self, PRODUCT_LEVEL, RELATION_LEVEL, SUM_LEVEL};
use crate::syntax::{Expr, ExprKind, Operation, Type};

const NOT_LEVEL: u8 = RELATION_LEVEL - 1;
const AND_LEVEL: u8 = RELATION_LEVEL - 2;
const OR_LEVEL: u8 = RELATION_LEVEL - 3;

const fn infix(text: &'static str, level: u8, build: fn(Expr, Expr) -> Expr) -> Infix {
    Infix { text, level, build }
}

const fn prefix(text: &'static str, level: u8, build: fn(Expr) -> Expr) -> Prefix {
    Prefix {
        text,
        level,
        anywhere: true,
        build,
    }
}

const ADD: Infix = infix("+", SUM_LEVEL, |a, b| {
    if !a.is_text() {
        return a.arithmetic(Arithmetic::Add, b);
    }
    let (limit, fault) = (runtime::LONGEST_STRING as u32, runtime::STRING_TOO_LONG);
    a.binary(Operation::Concatenate { limit, fault }, b)
});

pub const MBASIC: &[Infix] = &[
    Infix {
        build: |a, b| single(a).arithmetic(Arithmetic::Power, single(b)),
        ..common::POWER
    },
    common::MULTIPLY,
    common::DIVIDE,
    infix("\\", SUM_LEVEL + 2, |a, b| {
        integer(a).binary(Operation::Int(IntOp::Quotient), integer(b))
    }),
    infix("MOD", SUM_LEVEL + 1, |a, b| {
        integer(a).binary(Operation::Int(IntOp::Remainder), integer(b))
    }),
    ADD,
    common::SUBTRACT,
    infix("AND", AND_LEVEL, |a, b| bitwise(IntOp::And, a, b, integer)),
    infix("OR", OR_LEVEL, |a, b| bitwise(IntOp::Or, a, b, integer)),
    infix("XOR", OR_LEVEL - 1, |a, b| {
        bitwise(IntOp::Xor, a, b, integer)
    }),
    infix("EQV", OR_LEVEL - 2, |a, b| {
        not(bitwise(IntOp::Xor, a, b, integer), integer)
    }),
    infix("IMP", OR_LEVEL - 3, |a, b| {
        bitwise(IntOp::Or, not(a, integer), b, integer)
    }),
];

pub const ALTAIR: &[Infix] = &[
    common::POWER,
    common::MULTIPLY,
    common::DIVIDE,
    ADD,
    common::SUBTRACT,
    infix("AND", AND_LEVEL, |a, b| {
        bitwise(IntOp::And, a, b, altair_integer)
    }),
    infix("OR", OR_LEVEL, |a, b| {
        bitwise(IntOp::Or, a, b, altair_integer)
    }),
];

const MINUS: Prefix = prefix("-", PRODUCT_LEVEL + 1, |a| a.function(Function::Negate));
const PLUS: Prefix = prefix("+", PRODUCT_LEVEL + 1, |a| a);

pub const PREFIXES: &[Prefix] = &[MINUS, PLUS, prefix("NOT", NOT_LEVEL, |a| not(a, integer))];
pub const ALTAIR_PREFIXES: &[Prefix] = &[
    MINUS,
    PLUS,
    prefix("NOT", NOT_LEVEL, |a| not(a, altair_integer)),
];

fn integer(value: Expr) -> Expr {
    value.convert(Type::Integer)
}

fn altair_integer(value: Expr) -> Expr {
    let fault = runtime::illegal("AND, OR and NOT take -32768 to 32767, not {}");
    value.within(i16::MIN.into(), i16::MAX.into(), fault)
}

/// Whether the value is 0 or -1, so that its bits need not be computed.
fn is_truth(value: &Expr) -> bool {
    matches!(
        value.kind,
        ExprKind::Apply(Operation::Compare(_) | Operation::Logic(_), _)
    )
}

fn bitwise(operator: IntOp, a: Expr, b: Expr, bits: fn(Expr) -> Expr) -> Expr {
    if is_truth(&a) && is_truth(&b) {
        return a.binary(Operation::Logic(operator), b);
    }
    bits(a).binary(Operation::Int(operator), bits(b))
}

fn not(value: Expr, bits: fn(Expr) -> Expr) -> Expr {
    let ones = Expr::int(-1, value.span);
    if is_truth(&value) {
        return value.binary(Operation::Logic(IntOp::Xor), ones);
    }
    bits(value).binary(Operation::Int(IntOp::Xor), ones)
}
