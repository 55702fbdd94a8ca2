//! NOAA's BASIC for the XDS 940, of 1973.

mod files;
mod operands;
mod pictures;
mod statements;
mod transput;

use tenprint_runtime::dialects::xds940::{self as runtime, Message};
use tenprint_runtime::fault::Fault;
use tenprint_runtime::number::{Rounding, xds};

use super::nesting::Nesting;
use super::*;
use crate::ir::Repeat;
use crate::parser::{Expected, Mistake, Program, codes, common};
use crate::source::{Sources, Span};
use crate::syntax::{Action, Expr, ExprKind, Name, Operation, TokenKind, Type};

const NEGATION_LEVEL: u8 = (common::PRODUCT_LEVEL + common::POWER_LEVEL) / 2;
const PI: &str = "3.1415926";

pub static XDS940: Dialect = Dialect {
    name: "xds940",
    title: "XDS 940 BASIC",
    spelling: Spelling {
        line_numbers: 1..=99_999,
        ignores_blanks: true,
        keywords: &[Keywords::WhereExpected],
        abbreviations: &[],
        separator: None,
        comment: Some("!"),
        allows_empty_statements: true,
        allows_open_strings: false,
        allows_retyped_lines: true,
    },
    grammar: Grammar {
        commands: statements::COMMANDS,
        builtins: operands::BUILTINS,
        words: &[
            "BINARY", "CON", "FILE", "FN", "IDN", "INV", "ONE", "OUTPUT", "STEP", "SYMBOLIC",
            "TAB", "THEN", "TO", "TRN", "USING", "ZER",
        ],
        implied: Some(statements::implied),
        infixes: &[
            common::ADD,
            common::SUBTRACT,
            common::MULTIPLY,
            common::DIVIDE,
            common::POWER,
            Infix {
                text: "↑",
                ..common::POWER
            },
            JOIN,
        ],
        prefixes: &[
            Prefix {
                level: NEGATION_LEVEL,
                anywhere: true,
                ..common::LEADING_MINUS
            },
            Prefix {
                level: NEGATION_LEVEL,
                anywhere: true,
                ..common::LEADING_PLUS
            },
        ],
        relations: common::LOOSE_RELATIONS,
        name: operands::name,
        operand: operands::operand,
        syntax_fault,
        review,
        ..common::GRAMMAR
    },
    values: Values {
        format: &xds::XDS,
        rounding: Rounding::Floor,
        truth: 1,
        numbers_start_unset: false,
        strings_start_unset: false,
        targets_exist_first: false,
    },
    arrays: Arrays {
        lowest_subscript: 0,
        creation: Creation::AnyUse,
        most_implied_axes: 2,
        repeat: Repeat::Preserve,
        by_columns: false,
        start_unset: true,
    },
    loops: Loops {
        pairing: Pairing::Variable { replaces: true },
        look_ahead: None,
        counter_first: false,
        test: LoopTest::ZeroIsUpward,
        final_value: FinalValue::PastLimit,
        within_subroutine: true,
    },
    functions: Functions {
        defined_when_run: true,
        global_parameters: false,
    },
    gosub_limit: Some(2048),
    start: &runtime::XDS_START,
    on_trap: None,
};

const JOIN: Infix = Infix {
    text: "&",
    level: common::SUM_LEVEL,
    build: |left, right| {
        let (limit, fault) = (runtime::LONGEST_STRING as u32, runtime::STRING_TOO_LONG);
        left.binary(Operation::Concatenate { limit, fault }, right)
    },
};

static NESTING: Nesting = Nesting {
    crossed: Message::ImproperNesting.fault(""),
    limit: None,
};

fn syntax_fault(mistake: &Mistake) -> Fault {
    let message = match (mistake.expected, mistake.found) {
        (_, Some(b'0'..=b'9')) if mistake.code() == &codes::LINE_NUMBER => {
            Message::LineNumberTooBig
        }
        _ if mistake.code() == &codes::ARGUMENT_COUNT => Message::FunctionIllegal,
        _ if mistake.code() == &codes::UNSUPPORTED => Message::DirectOnly,
        _ if mistake.code() == &codes::OPEN_STRING => Message::Incomplete,
        (Some(_), None | Some(b'!')) => Message::Incomplete,
        (Some(Expected::Statement), _) => Message::Illegal,
        (_, Some(b'0'..=b'9' | b'.')) => Message::NumberIllegal,
        (_, Some(b'"')) => Message::StngBad,
        _ => Message::Illegal,
    };
    message.fault("")
}

/// Presets PI, and takes over the numbers of a program that chains to this one.
fn review(program: &mut Program, _: &Sources) {
    NESTING.check(program);
    let Some(first) = program.lines.first() else {
        return;
    };
    let mut tokens = program.lines.iter().flat_map(|line| &line.tokens);
    if let Some(token) =
        tokens.find(|it| matches!(&it.kind, TokenKind::Variable(name) if name == "PI"))
    {
        let name = Name {
            text: "PI".into(),
            ty: Type::Number,
            span: token.span,
        };
        let value = Expr::new(ExprKind::Number(PI.into(), Type::Number), token.span);
        program.prologue.push((0, Action::assign(name, value)));
    }
    let arrival = Action::call(&runtime::XDS_ARRIVE, [], first.span);
    program
        .prologue
        .push((first.number, Action::WhenChained(vec![arrival])));
}

/// A mistake for which the original has this message.
fn forbidden(message: Message, span: Span, words: impl Into<String>) -> Mistake {
    Mistake::new(&codes::FORBIDDEN, span, words).raising(message.fault(""))
}
