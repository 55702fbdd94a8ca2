//! Jumps, conditions, loops and error traps.

use tenprint_runtime::dialects::microsoft as runtime;
use tenprint_runtime::system;

use super::{DOUBLE, byte, command, flag, gw, mismatch, names, position};
use crate::dialects::Command;
use crate::parser::{Expected, Parsed, Parser, common};
use crate::syntax::{Action, LineReference, Resume};

pub const GOTO: Command = Command {
    parse: |parser| jump(parser, Action::Goto),
    ..common::GOTO
};
pub const GOSUB: Command = Command {
    parse: |parser| jump(parser, Action::Gosub),
    ..common::GOSUB
};
pub const IF: Command = command(
    "IF",
    "IF condition THEN line | statements [ELSE line | statements]",
    "Runs the THEN part if the condition is not zero, and otherwise the ELSE part.",
    |parser| {
        let condition = parser.expression()?;
        parser.accept(",");
        let then = consequence(parser)?;
        let has_else = parser.accept("ELSE");
        let otherwise = if has_else {
            common::line_or_statements(parser)
        } else {
            Vec::new()
        };
        parser.emit(Action::If {
            condition,
            then,
            otherwise,
        });
        Ok(())
    },
);
pub const ALTAIR_IF: Command = command(
    "IF",
    "IF condition THEN line | statements",
    "Runs the rest of the line if the condition is not zero.",
    |parser| {
        let condition = parser.expression()?;
        let then = consequence(parser)?;
        parser.emit(Action::when(condition, then));
        Ok(())
    },
);
pub const ON: Command = command(
    "ON",
    "ON index GOTO | GOSUB line, ...  or  ON ERROR GOTO line",
    "Goes to the first, second, ... line of the list; or names the line that handles errors.",
    |parser| {
        if parser.accept("ERROR") {
            return on_error(parser);
        }
        gw::refuse_event(parser)?;
        on_index(parser)
    },
);
pub const ALTAIR_ON: Command = command(
    "ON",
    "ON index GOTO | GOSUB line, ...",
    "Goes to the first, second, ... line of the list, if it has one.",
    on_index,
);
pub const FOR: Command = Command {
    parse: |parser| {
        let counter = parser.variable()?;
        if counter.ty == DOUBLE {
            let message = "the counter of a loop cannot be double precision";
            return Err(mismatch(
                counter.span,
                message,
                "count with a `!` or `%` variable",
            ));
        }
        common::for_range(parser, counter.into())
    },
    ..common::FOR
};
pub const NEXT: Command = Command {
    syntax: "NEXT [variable, ...]",
    parse: |parser| {
        if parser.at_end() {
            return common::finish(parser, Action::Next(None));
        }
        let next = |parser: &mut Parser| {
            let counter = parser.variable()?;
            parser.emit(Action::Next(Some(counter.into())));
            Ok(())
        };
        parser.list(next).map(drop)
    },
    ..common::NEXT
};
pub const WHILE: Command = command(
    "WHILE",
    "WHILE condition",
    "Repeats the statements up to WEND as long as the condition is not zero.",
    |parser| {
        let condition = parser.expression()?;
        common::finish(parser, Action::While(condition))
    },
);
pub const WEND: Command = command("WEND", "WEND", "Ends the body of a WHILE loop.", |parser| {
    common::finish(parser, Action::Wend)
});
pub const STOP: Command = command(
    "STOP",
    "STOP",
    "Ends the program, and says in which line.",
    |parser| {
        common::finish_call(parser, &system::STOP_RUN, [])?;
        common::finish(parser, Action::End)
    },
);
pub const ERROR: Command = command(
    "ERROR",
    "ERROR number",
    "Raises the error that has this number.",
    |parser| {
        let number = position(parser.expression()?);
        common::finish_call(parser, &runtime::MBASIC_ERROR, [number])
    },
);
pub const RESUME: Command = command(
    "RESUME",
    "RESUME [NEXT | line]",
    "Ends an error's handler: repeats the statement that failed, skips it, or goes to a line.",
    resume,
);
pub const TRON: Command = command(
    "TRON",
    "TRON",
    "Prints the number of each line as it starts.",
    |parser| {
        common::finish_call(
            parser,
            &runtime::MBASIC_SET_TRACING,
            [flag(true, parser.span())],
        )
    },
);
pub const TROFF: Command = command("TROFF", "TROFF", "Undoes TRON.", |parser| {
    common::finish_call(
        parser,
        &runtime::MBASIC_SET_TRACING,
        [flag(false, parser.span())],
    )
});

fn jump(parser: &mut Parser, action: fn(LineReference) -> Action) -> Parsed<()> {
    let target = parser.line_reference()?;
    names::note_jump(parser, target);
    common::finish(parser, action(target))
}

fn consequence(parser: &mut Parser) -> Parsed<Vec<Action>> {
    if !parser.accept("GO TO") {
        parser.expect("THEN")?;
    } else if !parser.at_digit() {
        return Err(parser.expected(Expected::LineNumber));
    }
    Ok(common::line_or_statements(parser))
}

fn on_index(parser: &mut Parser) -> Parsed<()> {
    let index = byte(parser.expression()?);
    if parser.accept("GO SUB") {
        return common::on_lines(parser, index, Action::Gosub, None);
    }
    if parser.accept("GO TO") {
        return common::on_lines(parser, index, Action::Goto, None);
    }
    Err(parser.expected(Expected::Other("`GOTO` or `GOSUB`")))
}

/// A line, unless it is the 0 that stands for none.
fn line_or_zero(parser: &mut Parser) -> Parsed<Option<LineReference>> {
    let mark = parser.mark();
    if let Some((0, _)) = parser.digits() {
        return Ok(None);
    }
    parser.go_back(mark);
    parser.line_reference().map(Some)
}

fn on_error(parser: &mut Parser) -> Parsed<()> {
    parser.expect("GO TO")?;
    let handler = line_or_zero(parser)?;
    if let Some(line) = handler {
        common::finish(parser, Action::Trap(line))?;
    }
    common::finish_call(
        parser,
        &runtime::MBASIC_SET_TRAP,
        [flag(handler.is_some(), parser.span())],
    )
}

fn resume(parser: &mut Parser) -> Parsed<()> {
    let onward = if parser.accept("NEXT") {
        Action::Resume(Resume::Next)
    } else if parser.at_end() {
        Action::Resume(Resume::Same)
    } else {
        line_or_zero(parser)?.map_or(Action::Resume(Resume::Same), Action::Goto)
    };
    common::finish_call(parser, &runtime::MBASIC_RESUME, [])?;
    common::finish(parser, onward)
}
