//! ECMA-55 Minimal BASIC. Whatever the standard forbids is an error.

mod declarations;
mod layout;
mod statements;

use tenprint_runtime::dialects::minimal as runtime;
use tenprint_runtime::number::{Rounding, double};

use super::*;
use crate::ir::Repeat;
use crate::parser::{Mistake, codes, common};
use crate::source::Span;

pub static MINIMAL: Dialect = Dialect {
    name: "minimal",
    title: "ECMA-55 Minimal BASIC",
    spelling: Spelling {
        line_numbers: 1..=9999,
        ignores_blanks: false,
        keywords: &[Keywords::WhereExpected],
        abbreviations: &[],
        separator: None,
        comment: None,
        allows_empty_statements: false,
        allows_open_strings: false,
        allows_retyped_lines: false,
    },
    grammar: Grammar {
        commands: statements::COMMANDS,
        builtins: BUILTINS,
        words: &["BASE", "FN", "STEP", "TAB", "THEN", "TO"],
        review: |program, sources| {
            layout::check(program, sources);
            declarations::check(program);
        },
        ..common::GRAMMAR
    },
    values: Values {
        format: &double::DOUBLE,
        rounding: Rounding::HalfUp,
        truth: 1,
        numbers_start_unset: false,
        strings_start_unset: false,
        targets_exist_first: false,
    },
    arrays: Arrays {
        lowest_subscript: 0,
        // `declarations` gives every array its bounds before the first line.
        creation: Creation::Nothing,
        most_implied_axes: 2,
        repeat: Repeat::Fault,
        by_columns: false,
        start_unset: false,
    },
    loops: Loops {
        pairing: Pairing::Text,
        look_ahead: Some(LookAhead {
            checks_names: true,
            enters_conditions: true,
            fails_at_end: false,
        }),
        counter_first: false,
        test: LoopTest::ZeroIsEndless,
        final_value: FinalValue::PastLimit,
        within_subroutine: true,
    },
    functions: Functions {
        defined_when_run: false,
        global_parameters: false,
    },
    gosub_limit: None,
    start: &runtime::MINIMAL_START,
    on_trap: None,
};

static BUILTINS: &[Builtin] = &[
    common::ABS,
    common::ATN,
    common::COS,
    common::EXP,
    common::INT,
    common::LOG,
    common::SGN,
    common::SIN,
    common::SQR,
    common::TAN,
    Builtin {
        keyword: "RND",
        syntax: "RND",
        help: "The next random number, from 0 up to 1.",
        form: Form::Call(&runtime::MINIMAL_RND),
    },
];

fn forbidden(span: Span, message: impl Into<String>, help: impl Into<String>) -> Mistake {
    Mistake::new(&codes::FORBIDDEN, span, message)
        .label("ECMA-55 forbids this")
        .help(help)
}
