//! Honeywell Series 16 BASIC: numbers only, in a 23-bit float.

mod call;
mod control;
mod errors;
mod operands;
mod statements;

use tenprint_runtime::dialects::honeywell as runtime;
use tenprint_runtime::number::{Rounding, honeywell};

use super::*;
use crate::ir::Repeat;
use crate::parser::common;

pub static HONEYWELL: Dialect = Dialect {
    name: "honeywell",
    title: "Honeywell Series 16 BASIC",
    spelling: Spelling {
        line_numbers: 1..=9999,
        ignores_blanks: true,
        keywords: &[Keywords::Anywhere],
        abbreviations: &[],
        separator: Some(":"),
        comment: None,
        allows_empty_statements: false,
        allows_open_strings: false,
        allows_retyped_lines: true,
    },
    grammar: Grammar {
        commands: statements::COMMANDS,
        builtins: operands::BUILTINS,
        words: &["FN", "STEP", "TAB", "THEN", "TO"],
        implied: Some(statements::implied),
        // Any other plus is part of an operand.
        prefixes: &[
            common::LEADING_MINUS,
            Prefix {
                text: "+-",
                ..common::LEADING_MINUS
            },
        ],
        relations: common::LOOSE_RELATIONS,
        name: operands::name,
        operand: operands::operand,
        syntax_fault: errors::syntax_fault,
        review: errors::add_hints,
        ..common::GRAMMAR
    },
    values: Values {
        format: &honeywell::HONEYWELL,
        rounding: Rounding::Floor,
        truth: 1,
        numbers_start_unset: true,
        strings_start_unset: false,
        targets_exist_first: true,
    },
    arrays: Arrays {
        lowest_subscript: 0,
        creation: Creation::Storing,
        most_implied_axes: 6,
        repeat: Repeat::MustFit,
        by_columns: true,
        start_unset: false,
    },
    loops: Loops {
        pairing: Pairing::Variable { replaces: false },
        look_ahead: None,
        counter_first: true,
        test: LoopTest::Between,
        final_value: FinalValue::PastLimit,
        within_subroutine: false,
    },
    functions: Functions {
        defined_when_run: true,
        global_parameters: false,
    },
    gosub_limit: Some(8),
    start: &runtime::HONEYWELL_START,
    on_trap: None,
};
