//! The program as a whole: RUN, CHAIN and COMMON, and the commands that edited it.

use tenprint_runtime::dialects::microsoft as runtime;
use tenprint_runtime::fault::{Cause, Fault};

use super::{command, flag, unsupported, variables};
use crate::dialects::Command;
use crate::parser::{Parsed, Parser, Program, common};
use crate::syntax::{Action, Expr, ExprKind};

/// The key of the notes that spell the names in COMMON, a byte each.
const COMMON_NAMES: &str = "common";
const NO_SUCH_PROGRAM: Fault = Fault::new(
    Cause::FileNotFound,
    "no program of that name was compiled with this one",
);

pub const RUN: Command = command(
    "RUN",
    "RUN [line]  or  RUN name$[, R]",
    "Clears all variables and starts again, or starts another program. R keeps files open.",
    |parser| {
        if parser.at_end() || parser.at_digit() {
            restart(parser)
        } else {
            run_other(parser)
        }
    },
);
pub const ALTAIR_RUN: Command = command(
    "RUN",
    "RUN [line]",
    "Clears all variables and starts again.",
    restart,
);
pub const LOAD: Command = command(
    "LOAD",
    "LOAD name$, R",
    "Starts another program, and keeps files open.",
    |parser| {
        let mark = parser.mark();
        let runs = parser.expression().is_ok() && parser.at(",");
        parser.go_back(mark);
        if runs {
            run_other(parser)
        } else {
            let message = "LOAD without `,R` only fetched a program for editing";
            Err(unsupported(
                parser.span(),
                message,
                "add `,R` to start that program",
            ))
        }
    },
);
pub const CHAIN: Command = command(
    "CHAIN",
    "CHAIN name$[, [line][, ALL]]",
    "Starts another program, and hands it the variables in COMMON, or all.",
    chain,
);
pub const COMMON: Command = command(
    "COMMON",
    "COMMON variable | array(), ...",
    "Names the variables that CHAIN hands on.",
    |parser| parser.list(common_name).map(drop),
);
pub const SYSTEM: Command = Command {
    keyword: "SYSTEM",
    syntax: "SYSTEM",
    ..common::END
};
pub const NEW: Command = Command {
    keyword: "NEW",
    syntax: "NEW",
    ..common::END
};

/// The commands that are no statements.
pub const EDITING: &[&str] = &[
    "AUTO", "CONT", "DELETE", "EDIT", "LIST", "LLIST", "MERGE", "RENUM", "SAVE",
];
pub const ALTAIR_EDITING: &[&str] = &["CLOAD", "CONT", "CSAVE", "LIST"];

fn restart(parser: &mut Parser) -> Parsed<()> {
    let start = match parser.at_end() {
        true => Action::Restart,
        false => Action::Goto(parser.line_reference()?),
    };
    variables::clear(parser)?;
    common::finish(parser, start)
}

fn leave(parser: &mut Parser, name: Expr, leaving: Vec<Action>) -> Parsed<()> {
    parser.add_chained(&name);
    common::finish(
        parser,
        Action::Chain {
            name,
            missing: NO_SUCH_PROGRAM,
            leaving,
        },
    )
}

fn run_other(parser: &mut Parser) -> Parsed<()> {
    let name = parser.expression()?;
    let mut leaving = vec![Action::call(&runtime::MBASIC_LEAVE_NOTHING, [], name.span)];
    if parser.accept(",") {
        parser.expect("R")?;
    } else {
        leaving.push(Action::call(&runtime::MS_CLOSE_ALL, [], name.span));
    }
    leave(parser, name, leaving)
}

fn chain(parser: &mut Parser) -> Parsed<()> {
    if parser.accept("MERGE") {
        let message = "CHAIN MERGE is unsupported: a compiled program cannot take in new lines";
        let help = "join the files into one program, or CHAIN to a whole one with `,,ALL`";
        return Err(unsupported(parser.span(), message, help));
    }
    let name = parser.expression()?;
    let mut line = Expr::int(runtime::FROM_THE_START, name.span);
    if parser.accept(",") && !parser.at(",") {
        line = parser
            .expression()?
            .within(0, 65529, runtime::illegal("{} is not a line number"));
    }
    let all = parser.accept(",");
    if all {
        parser.expect("ALL")?;
    }
    let span = parser.span();
    let names: Vec<u8> = parser
        .noted(COMMON_NAMES)
        .iter()
        .map(|&(_, byte)| byte as u8)
        .collect();
    let arguments = [line, flag(all, span), Expr::text(names, span)];
    leave(
        parser,
        name,
        vec![Action::call(&runtime::MBASIC_LEAVE, arguments, span)],
    )
}

fn common_name(parser: &mut Parser) -> Parsed<()> {
    let mark = parser.mark();
    let mut name = parser.variable()?.text;
    if parser.at("(") {
        parser.go_back(mark);
        parser.array_name()?;
        parser.bracketed(|parser| Ok(parser.digits()))?;
        name.push('(');
    }
    name.bytes()
        .chain([b','])
        .for_each(|byte| parser.note(COMMON_NAMES, byte.into()));
    Ok(())
}

/// Adds what a program needs for being chained to, for ON ERROR and for TRON, if it has them.
pub fn complete(program: &mut Program) {
    let (mut has_trap, mut has_trace) = (false, false);
    for action in program.lines.iter().flat_map(|line| &line.actions) {
        action.walk(&mut |action| match action {
            Action::Trap(_) => has_trap = true,
            Action::Evaluate(Expr {
                kind: ExprKind::Call(entry, _),
                ..
            }) => {
                has_trace |= **entry == runtime::MBASIC_SET_TRACING;
            }
            _ => {}
        });
    }
    for line in program.lines.iter_mut().filter(|_| has_trace) {
        let number = Expr::int(line.number.into(), line.span);
        line.actions
            .insert(0, Action::call(&runtime::MBASIC_TRACE, [number], line.span));
    }
    if let Some(last) = program.lines.last_mut().filter(|_| has_trap) {
        last.actions
            .push(Action::call(&runtime::MBASIC_LAST_LINE, [], last.span));
    }
    if let Some(first) = program.lines.first() {
        let entering = vec![
            Action::EnterAt(Expr::call(&runtime::MBASIC_ENTER, [], first.span)),
            Action::call(&runtime::MBASIC_ENTER_FIRST_LINE, [], first.span),
        ];
        program
            .prologue
            .push((first.number, Action::WhenChained(entering)));
    }
}
