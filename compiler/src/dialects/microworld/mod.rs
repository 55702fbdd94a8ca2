//! MicroWorld BASIC for the Signetics 2650: six decimal digits, strings and four channels.

mod layout;
mod operands;
mod skipped;
mod statements;

use tenprint_runtime::dialects::microworld as runtime;
use tenprint_runtime::number::Rounding;

use super::*;
use crate::ir::Repeat;
use crate::parser::common;

pub static MICROWORLD: Dialect = Dialect {
    name: "microworld",
    title: "MicroWorld BASIC",
    spelling: Spelling {
        line_numbers: 1..=9999,
        ignores_blanks: false,
        keywords: &[Keywords::WhereExpected],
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
        words: &["STEP", "THEN", "TO"],
        implied: Some(statements::implied),
        infixes: &[
            operands::PLUS,
            common::SUBTRACT,
            common::MULTIPLY,
            common::DIVIDE,
        ],
        prefixes: &[common::LEADING_MINUS],
        relations: common::LOOSE_RELATIONS,
        name: operands::name,
        operand: operands::operand,
        review: layout::review,
        ..common::GRAMMAR
    },
    values: Values {
        format: &runtime::MICROWORLD,
        // The original truncates but refuses even -.5, which is what flooring and a check come to.
        rounding: Rounding::Floor,
        truth: 1,
        numbers_start_unset: false,
        strings_start_unset: false,
        targets_exist_first: false,
    },
    arrays: Arrays {
        lowest_subscript: 0,
        creation: Creation::Nothing,
        most_implied_axes: 0,
        repeat: Repeat::Fault,
        by_columns: false,
        start_unset: false,
    },
    loops: Loops {
        pairing: Pairing::Innermost,
        look_ahead: None,
        counter_first: true,
        test: LoopTest::ZeroIsUpward,
        final_value: FinalValue::LastUsed,
        within_subroutine: true,
    },
    functions: Functions {
        defined_when_run: false,
        global_parameters: false,
    },
    gosub_limit: None,
    start: &runtime::MICROWORLD_START,
    on_trap: None,
};
