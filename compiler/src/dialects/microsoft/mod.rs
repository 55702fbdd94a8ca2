//! Microsoft's BASIC-80 5.21, with GW-BASIC's text statements, and Altair 8K BASIC 4.0.

mod builtins;
mod console;
mod control;
mod crunched;
mod files;
mod gw;
mod lints;
mod machine;
mod names;
mod operands;
mod operators;
mod programs;
mod variables;

use tenprint_runtime::dialects::microsoft as runtime;
use tenprint_runtime::fault::{Cause, Fault};
use tenprint_runtime::number::{Rounding, microsoft};

use super::*;
use crate::ir::Repeat;
use crate::parser::{Expected, Mistake, Parsed, Parser, codes, common};
use crate::source::Span;
use crate::syntax::{Expr, Type};

const DOUBLE: Type = Type::Wide(&microsoft::MICROSOFT_WIDE);

const SPELLING: Spelling = Spelling {
    line_numbers: 0..=65529,
    ignores_blanks: false,
    keywords: &[Keywords::Anywhere],
    abbreviations: &[],
    separator: Some(":"),
    comment: None,
    allows_empty_statements: true,
    allows_open_strings: true,
    allows_retyped_lines: true,
};

const GRAMMAR: Grammar = Grammar {
    prefixes: operators::PREFIXES,
    relations: common::LOOSE_RELATIONS,
    relation_level: Some(common::RELATION_LEVEL),
    syntax_fault,
    ..common::GRAMMAR
};

const VALUES: Values = Values {
    format: &microsoft::BASIC80,
    rounding: Rounding::HalfAway,
    truth: -1,
    numbers_start_unset: false,
    strings_start_unset: false,
    targets_exist_first: false,
};

const ARRAYS: Arrays = Arrays {
    lowest_subscript: 0,
    creation: Creation::AnyUse,
    most_implied_axes: 4,
    repeat: Repeat::Fault,
    by_columns: false,
    start_unset: false,
};

const LOOPS: Loops = Loops {
    pairing: Pairing::Variable { replaces: true },
    look_ahead: None,
    counter_first: true,
    test: LoopTest::ZeroEndsAtLimit,
    final_value: FinalValue::PastLimit,
    within_subroutine: true,
};

pub static MBASIC: Dialect = Dialect {
    name: "mbasic",
    title: "Microsoft BASIC-80",
    spelling: Spelling {
        keywords: &[Keywords::Delimited, Keywords::Leading, Keywords::Anywhere],
        comment: Some("'"),
        ..SPELLING
    },
    grammar: Grammar {
        commands: MBASIC_COMMANDS,
        builtins: builtins::MBASIC,
        words: &[
            "AUTO", "CONT", "DELETE", "EDIT", "ELSE", "FN", "LIST", "LLIST", "MERGE", "RENUM",
            "SAVE", "SPC(", "STEP", "TAB(", "THEN", "TO", "USING", "[",
        ],
        implied: Some(|parser| {
            common::refuse_editing(parser, programs::EDITING)?;
            gw::statement_or_assignment(parser)
        }),
        infixes: operators::MBASIC,
        name: names::long_name,
        operand: operands::mbasic_operand,
        review: |program, _| programs::complete(program),
        ..GRAMMAR
    },
    values: VALUES,
    arrays: ARRAYS,
    loops: Loops {
        pairing: Pairing::Text,
        look_ahead: Some(LookAhead {
            checks_names: true,
            enters_conditions: true,
            fails_at_end: false,
        }),
        counter_first: false,
        ..LOOPS
    },
    functions: Functions {
        defined_when_run: true,
        global_parameters: false,
    },
    gosub_limit: None,
    start: &runtime::MBASIC_START,
    on_trap: Some(&runtime::MBASIC_ON_TRAP),
};

pub static ALTAIR: Dialect = Dialect {
    name: "altair",
    title: "Altair 8K BASIC",
    spelling: SPELLING,
    grammar: Grammar {
        commands: ALTAIR_COMMANDS,
        builtins: builtins::ALTAIR,
        words: &[
            "CLOAD", "CONT", "CSAVE", "FN", "LIST", "SPC(", "STEP", "TAB(", "THEN", "TO",
        ],
        implied: Some(|parser| {
            common::refuse_editing(parser, programs::ALTAIR_EDITING)?;
            common::assignment(parser)
        }),
        infixes: operators::ALTAIR,
        prefixes: operators::ALTAIR_PREFIXES,
        name: names::short_name,
        operand: operands::altair_operand,
        ..GRAMMAR
    },
    values: Values {
        format: &microsoft::ALTAIR,
        rounding: Rounding::Floor,
        ..VALUES
    },
    arrays: ARRAYS,
    loops: LOOPS,
    functions: Functions {
        defined_when_run: true,
        global_parameters: true,
    },
    gosub_limit: None,
    start: &runtime::ALTAIR_START,
    on_trap: None,
};

#[rustfmt::skip]
static MBASIC_COMMANDS: &[Command] = &[
    common::END, common::LET, common::REM, common::RETURN,
    console::INPUT, console::LINE, console::LPRINT, console::PRINT, console::QUESTION_MARK,
    console::WIDTH, console::WRITE,
    control::ERROR, control::FOR, control::GOSUB, control::GOTO, control::IF, control::NEXT,
    control::ON, control::RESUME, control::STOP, control::TROFF, control::TRON, control::WEND,
    control::WHILE,
    files::CLOSE, files::FIELD, files::FILES, files::GET, files::KILL, files::NAME, files::OPEN,
    files::PUT, files::RESET,
    machine::CALL, machine::DEF, machine::NULL, machine::OUT, machine::POKE, machine::WAIT,
    names::DEFDBL, names::DEFINT, names::DEFSNG, names::DEFSTR,
    programs::CHAIN, programs::COMMON, programs::LOAD, programs::NEW, programs::RUN,
    programs::SYSTEM,
    variables::CLEAR, variables::DATA, variables::DIM, variables::ERASE, variables::LSET,
    variables::MID, variables::OPTION, variables::RANDOMIZE, variables::READ, variables::RESTORE,
    variables::RSET, variables::SWAP,
];

#[rustfmt::skip]
static ALTAIR_COMMANDS: &[Command] = &[
    common::DEF, common::END, common::FOR, common::LET, common::REM, common::RETURN,
    console::ALTAIR_INPUT, console::ALTAIR_PRINT, console::ALTAIR_QUESTION_MARK,
    common::GOSUB, common::GOTO, control::ALTAIR_IF, control::ALTAIR_ON,
    control::NEXT, control::STOP,
    machine::NULL, machine::OUT, machine::POKE, machine::WAIT,
    programs::ALTAIR_RUN, programs::NEW,
    variables::ALTAIR_DATA, variables::ALTAIR_READ, variables::CLEAR, variables::DIM,
    variables::RESTORE,
];

fn syntax_fault(mistake: &Mistake) -> Fault {
    match (mistake.expected, mistake.found) {
        (Some(Expected::Operand), None | Some(b':')) => {
            Mistake::FAULT.coded(runtime::codes::MISSING_OPERAND)
        }
        _ => Mistake::FAULT,
    }
}

const fn command(
    keyword: &'static str,
    syntax: &'static str,
    help: &'static str,
    parse: fn(&mut Parser) -> Parsed<()>,
) -> Command {
    Command {
        keyword,
        syntax,
        help,
        parse,
    }
}

/// Ends a statement with a call.
/// A comma and an expression.
fn next_argument(parser: &mut Parser) -> Parsed<Expr> {
    parser.expect(",")?;
    parser.expression()
}

fn optional_argument(parser: &mut Parser) -> Parsed<Option<Expr>> {
    parser.accept(",").then(|| parser.expression()).transpose()
}

/// The argument for a `bool` parameter.
fn flag(value: bool, span: Span) -> Expr {
    Expr::int(value.into(), span)
}

/// The value as a count from 0 to 255.
fn byte(value: Expr) -> Expr {
    value.within(0, 255, runtime::illegal("{} is not within 0 to 255"))
}

/// The value as a position or count from 1 to 255.
fn position(value: Expr) -> Expr {
    value.within(1, 255, runtime::illegal("{} is not within 1 to 255"))
}

/// The value as 16 bits, with or without a sign.
fn word(value: Expr) -> Expr {
    value.within(
        -32768,
        65535,
        runtime::illegal("{} does not fit in 16 bits"),
    )
}

fn unsupported(span: Span, message: impl Into<String>, help: &str) -> Mistake {
    Mistake::new(&codes::UNSUPPORTED, span, message)
        .label("unsupported")
        .help(help)
        .raising(runtime::illegal("unsupported statement"))
}

fn mismatch(span: Span, message: &str, help: &str) -> Mistake {
    Mistake::new(&codes::FORBIDDEN, span, message)
        .label("type mismatch")
        .help(help)
        .raising(Fault::new(Cause::TypeMismatch, "type mismatch"))
}
