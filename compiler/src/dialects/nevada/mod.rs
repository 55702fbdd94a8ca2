//! Nevada BASIC (Ellis Computing, 1983), in its 8-digit and 12-digit editions.

mod builtins;
mod control;
mod data;
mod files;
mod machine;
mod operands;
mod printing;
mod strings;

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::nevada as runtime;
use tenprint_runtime::number::{Format, Rounding};

use super::*;
use crate::ir::Repeat;
use crate::parser::{Parsed, Parser, common};

pub static NEVADA: Dialect = edition(
    "nevada",
    "Nevada BASIC",
    &runtime::NEVADA8,
    &runtime::NEVADA_START,
);

pub static NEVADA12: Dialect = edition(
    "nevada12",
    "12-digit Nevada BASIC",
    &runtime::NEVADA12,
    &runtime::NEVADA12_START,
);

const fn edition(
    name: &'static str,
    title: &'static str,
    format: Format,
    start: &'static Entry,
) -> Dialect {
    Dialect {
        name,
        title,
        spelling: Spelling {
            line_numbers: 1..=65534,
            ignores_blanks: true,
            keywords: &[Keywords::WhereExpected],
            abbreviations: ABBREVIATIONS,
            separator: Some(":"),
            comment: None,
            allows_empty_statements: false,
            allows_open_strings: false,
            allows_retyped_lines: true,
        },
        grammar: Grammar {
            commands: COMMANDS,
            builtins: builtins::BUILTINS,
            words: &[
                "CON", "ELSE", "FN", "IDN", "INV", "STEP", "TAB", "THEN", "TO", "TRN", "ZER",
            ],
            implied: Some(|parser| {
                refuse_editing(parser)?;
                data::assignments(parser)
            }),
            infixes: operands::INFIXES,
            prefixes: operands::PREFIXES,
            relation_level: Some(common::RELATION_LEVEL),
            operand: operands::operand,
            review: |program, _| {
                files::link_next_lines(program);
                operands::define_functions(program);
            },
            ..common::GRAMMAR
        },
        values: Values {
            format,
            rounding: Rounding::Truncate,
            truth: 1,
            numbers_start_unset: false,
            strings_start_unset: false,
            targets_exist_first: false,
        },
        arrays: Arrays {
            lowest_subscript: 1,
            creation: Creation::AnyUse,
            most_implied_axes: 1,
            repeat: Repeat::Fault,
            by_columns: false,
            start_unset: false,
        },
        loops: Loops {
            pairing: Pairing::Innermost,
            look_ahead: Some(LookAhead {
                checks_names: false,
                enters_conditions: false,
                fails_at_end: true,
            }),
            counter_first: true,
            test: LoopTest::ZeroIsUpward,
            final_value: FinalValue::Limit,
            within_subroutine: true,
        },
        functions: Functions {
            defined_when_run: false,
            global_parameters: true,
        },
        gosub_limit: None,
        start,
        on_trap: Some(&runtime::NEVADA_TRAPPED),
    }
}

const COMMANDS: &[Command] = &[
    common::END,
    common::GOSUB,
    common::GOTO,
    common::REM,
    control::BYE,
    control::CLEAR,
    control::DEF,
    control::ERRCLR,
    control::ERRSET,
    control::EXIT,
    control::FNEND,
    control::FOR,
    control::IF,
    control::NEXT,
    control::ON,
    control::RETURN,
    control::SCR,
    control::SCRATCH,
    control::STOP,
    control::XEQ,
    data::COM,
    data::DATA,
    data::DIM,
    data::INPUT,
    data::LET,
    data::MAT,
    data::READ,
    data::RESTORE,
    files::CLOSE,
    files::FILE,
    files::PURGE,
    files::REWIND,
    machine::LOAD,
    machine::OUT,
    machine::PAUSE,
    machine::POKE,
    machine::SYSTEM,
    machine::WAIT,
    printing::CURSOR,
    printing::ERASE,
    printing::LPRINT,
    printing::PRINT,
    printing::SET,
    strings::FILL,
    strings::SEARCH,
];

fn refuse_editing(parser: &mut Parser) -> Parsed<()> {
    common::refuse_editing(parser, &["KILL"]).map_err(|it| it.help("use `PURGE \"NAME\"`"))?;
    common::refuse_editing(parser, &["GET"]).map_err(|it| it.help("use `XEQ \"NAME\"`"))?;
    common::refuse_editing(
        parser,
        &[
            "APPEND", "CAT", "CONT", "DEL", "EDIT", "LIST", "LLIST", "REN", "RUN", "SAVE",
        ],
    )
}

#[rustfmt::skip]
const ABBREVIATIONS: &[&str] = &[
    "LET", "FOR", "FILE", "PRINT", "NEXT", "IF", "READ", "REWIND", "CLOSE", "INPUT", "DATA", "GOTO",
    "GOSUB", "RETURN", "DIM", "STOP", "END", "RESTORE", "FNEND", "DEF", "ON", "OUT", "POKE", "EXIT",
    "CURSOR", "WAIT", "SEARCH", "LLIST", "ERASE", "ERRSET", "ERRCLR", "MAT", "PAUSE", "PURGE", "ZER",
    "IDN", "TRN", "STEP", "THEN", "TAB", "ELSE", "SYSTEM", "CHR", "ASC", "VAL", "RUN", "XEQ", "GET",
    "SAVE", "APPEND", "LIST", "SCR", "SCRATCH", "CLEAR", "CONT", "KILL", "CAT", "LPRINT", "BYE",
    "EDIT", "ABS", "CALL", "RND", "SGN", "EOF", "TYP", "SIN", "SQR", "FREE", "PEEK", "ATN", "LOG10",
    "LOAD",
];
