//! Nicolet 1080 BASIC, of 1975.

mod arrays;
mod mistakes;
mod operands;
mod statements;
mod transput;

use tenprint_runtime::dialects::nicolet::{self as runtime, error};
use tenprint_runtime::number::{Rounding, nicolet};

use super::nesting::Nesting;
use super::*;
use crate::ir::Repeat;
use crate::parser::{Mistake, Program, codes, common};
use crate::source::{Sources, Span};
use crate::syntax::{Expr, TokenKind};

pub static NICOLET: Dialect = Dialect {
    name: "nicolet",
    title: "Nicolet BASIC",
    spelling: Spelling {
        line_numbers: 1..=99_999,
        ignores_blanks: true,
        keywords: &[Keywords::WhereExpected],
        abbreviations: &[],
        separator: None,
        comment: Some("["),
        allows_empty_statements: true,
        allows_open_strings: false,
        allows_retyped_lines: true,
    },
    grammar: Grammar {
        commands: statements::COMMANDS,
        builtins: operands::BUILTINS,
        words: &[
            "CON", "FN", "IDN", "INV", "MORE", "NUL$", "STEP", "TAB", "THEN", "TO", "TRN", "ZER",
        ],
        implied: Some(statements::unknown),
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
            Infix {
                text: "&",
                level: common::SUM_LEVEL,
                build: |left, right| {
                    let span = left.span.to(right.span);
                    Expr::call(&runtime::NICOLET_JOIN, [left, right], span)
                },
            },
        ],
        relations: common::LOOSE_RELATIONS,
        operand: operands::operand,
        syntax_fault: mistakes::fault,
        review,
        ..common::GRAMMAR
    },
    values: Values {
        format: &nicolet::NICOLET,
        rounding: Rounding::Truncate,
        truth: 1,
        numbers_start_unset: true,
        strings_start_unset: true,
        targets_exist_first: false,
    },
    arrays: Arrays {
        lowest_subscript: 1,
        creation: Creation::AnyUse,
        most_implied_axes: 2,
        repeat: Repeat::MustFit,
        by_columns: false,
        start_unset: false,
    },
    loops: Loops {
        pairing: Pairing::Variable { replaces: true },
        look_ahead: Some(LookAhead {
            checks_names: false,
            enters_conditions: true,
            fails_at_end: false,
        }),
        counter_first: false,
        test: LoopTest::ZeroIsUpward,
        final_value: FinalValue::PastLimit,
        within_subroutine: true,
    },
    functions: Functions {
        defined_when_run: false,
        global_parameters: false,
    },
    gosub_limit: Some(24),
    start: &runtime::NICOLET_START,
    on_trap: None,
};

static NESTING: Nesting = Nesting {
    crossed: error("FRN", ""),
    limit: Some((8, error("FSO", ""))),
};

fn review(program: &mut Program, _: &Sources) {
    NESTING.check(program);
    let Some(last) = program.lines.last() else {
        return;
    };
    if last
        .tokens
        .get(1)
        .is_some_and(|token| token.kind == TokenKind::Keyword("END"))
    {
        return;
    }
    let mistake = forbidden("END", last.span, "the program does not finish with END")
        .label("this is the last line")
        .help("make `END` the line with the highest number, such as `99999 END`");
    let (diagnostic, broken) = mistake.conclude(program.dialect, last.number);
    program.prologue.push((0, broken));
    program.diagnostics.push(diagnostic);
}

/// A mistake that is the original's error of this code.
fn forbidden(code: &str, span: Span, message: impl Into<String>) -> Mistake {
    Mistake::new(&codes::FORBIDDEN, span, message).raising(error(code, ""))
}
