//! Branches, loops, functions, traps and endings.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::nevada::{self as runtime, coded};
use tenprint_runtime::system;

use super::{data, operands, strings};
use crate::dialects::Command;
use crate::parser::common::{self, finish};
use crate::parser::{Expected, Parsed, Parser};
use crate::syntax::{Action, Expr, Hint, LineReference, Type};

pub const IF: Command = Command {
    keyword: "IF",
    syntax: "IF condition THEN line | statements [ELSE line | statements]",
    help: "Chooses by a number, which is true unless it is 0, or by a comparison of two strings.",
    parse: |parser| {
        let condition = condition(parser)?;
        parser.expect("THEN")?;
        let then = common::line_or_statements(parser);
        let has_else = parser.accept("ELSE");
        let otherwise = has_else.then(|| common::line_or_statements(parser));
        parser.emit(Action::If {
            condition,
            then,
            otherwise: otherwise.unwrap_or_default(),
        });
        Ok(())
    },
};

fn condition(parser: &mut Parser) -> Parsed<Expr> {
    if !strings::at_string(parser) {
        return parser.expression();
    }
    let left = strings::string(parser)?;
    let relation = parser.relation()?;
    let comparison = left.compare(relation, strings::string(parser)?);
    if parser.at("AND") || parser.at("OR") {
        return Err(strings::misplaced_comparison(comparison.span));
    }
    Ok(comparison)
}

pub const FOR: Command = Command {
    parse: |parser| {
        let counter = strings::numeric_place(parser)?;
        common::for_range(parser, counter)
    },
    ..common::FOR
};

pub const NEXT: Command = Command {
    syntax: "NEXT [variable]",
    parse: |parser| {
        let counter = (!parser.at_end())
            .then(|| strings::numeric_place(parser))
            .transpose()?;
        finish(parser, Action::Next(counter))
    },
    ..common::NEXT
};

pub const EXIT: Command = Command {
    keyword: "EXIT",
    syntax: "EXIT line",
    help: "Closes the innermost FOR loop and goes to a line.",
    parse: |parser| with_line(parser, exit),
};

pub const ERRSET: Command = Command {
    keyword: "ERRSET",
    syntax: "ERRSET line",
    help: "Sends the next error to a line.",
    parse: |parser| with_line(parser, trap),
};

pub const ERRCLR: Command = Command {
    keyword: "ERRCLR",
    syntax: "ERRCLR",
    help: "Cancels ERRSET.",
    parse: |parser| {
        let span = parser.span();
        finish(
            parser,
            Action::call(&system::TRAP_ARM, [Expr::int(0, span)], span),
        )
    },
};

pub const ON: Command = Command {
    keyword: "ON",
    syntax: "ON index GOTO | GOSUB | EXIT | RESTORE | ERRSET line, ...",
    help: "Acts on the first, second, ... line of the list. Any other index does nothing.",
    parse: on,
};

type WithLine = fn(&mut Parser, LineReference) -> Vec<Action>;

fn exit(_: &mut Parser, line: LineReference) -> Vec<Action> {
    vec![Action::CloseLoop, Action::Goto(line)]
}

fn trap(_: &mut Parser, line: LineReference) -> Vec<Action> {
    let arm = Action::call(&system::TRAP_ARM, [Expr::int(1, line.span)], line.span);
    vec![Action::Trap(line), arm]
}

pub fn with_line(parser: &mut Parser, actions: WithLine) -> Parsed<()> {
    let line = parser.line_reference()?;
    parser.expect_end()?;
    actions(parser, line)
        .into_iter()
        .for_each(|action| parser.emit(action));
    Ok(())
}

fn on(parser: &mut Parser) -> Parsed<()> {
    const VERBS: &[(&str, WithLine)] = &[
        ("GO TO", |_, line| vec![Action::Goto(line)]),
        ("GO SUB", |_, line| vec![Action::Gosub(line)]),
        ("EXIT", exit),
        ("RESTORE", data::restore),
        ("ERRSET", trap),
    ];
    let index = parser.expression()?;
    let Some((_, actions)) = parser.accept_longest(VERBS, |verb| verb.0) else {
        return Err(parser.expected(Expected::Other("GOTO, GOSUB, EXIT, RESTORE or ERRSET")));
    };
    let arms = parser.list(|parser| parser.line_reference().map(|line| actions(parser, line)))?;
    finish(
        parser,
        Action::On {
            index,
            arms,
            otherwise: Vec::new(),
        },
    )
}

pub const DEF: Command = Command {
    syntax: "DEF FNx(parameter, ...) [= value]",
    help: "Defines a function: by a value, or by the statements up to FNEND.",
    parse: definition,
    ..common::DEF
};

fn definition(parser: &mut Parser) -> Parsed<()> {
    let head = common::definition_head(parser)?;
    if head.parameters.is_empty() {
        return Err(parser.expected(Expected::Token("(")));
    }
    let strings = head.parameters.iter().filter(|name| name.ty == Type::Text);
    let mut opening: Vec<Action> = strings
        .flat_map(|name| strings::cut_to_size(parser, name))
        .collect();
    if parser.at_end() {
        parser.emit(Action::Define(head));
        opening.into_iter().for_each(|action| parser.emit(action));
        return Ok(());
    }
    // What reading the value emits belongs to each call.
    for action in parser.capture(|parser| common::definition_body(parser, head))? {
        match action {
            Action::Define(mut definition) if !opening.is_empty() => {
                let opening = std::mem::take(&mut opening);
                definition.body = definition.body.map(|body| body.after(opening));
                parser.emit(Action::Define(definition));
            }
            Action::Define(_) => parser.emit(action),
            _ => opening.push(action),
        }
    }
    Ok(())
}

pub const FNEND: Command = Command {
    keyword: "FNEND",
    syntax: "FNEND",
    help: "Ends the text of a function of several lines.",
    parse: |parser| finish(parser, Action::FunctionEnd),
};

pub const RETURN: Command = Command {
    syntax: "RETURN [value]",
    help: "Goes back from a subroutine, or with a value from a function.",
    parse: |parser| {
        let value = (!parser.at_end())
            .then(|| parser.expression())
            .transpose()?;
        finish(parser, value.map_or(Action::Return, Action::FunctionReturn))
    },
    ..common::RETURN
};

pub const CLEAR: Command = Command {
    keyword: "CLEAR",
    syntax: "CLEAR",
    help: "Forgets all variables, loops, GOSUBs and functions, and closes the files.",
    parse: |parser| {
        common::finish_call(parser, &runtime::NEVADA_CLEAR, [])?;
        parser.note(operands::CLEARS, 1);
        parser.hint(Hint::Close(None));
        parser.emit(Action::Clear);
        parser.emit(Action::Unwind);
        Ok(())
    },
};

pub const XEQ: Command = Command {
    keyword: "XEQ",
    syntax: "XEQ name",
    help: "Closes the files and runs another program, with fresh variables.",
    parse: |parser| {
        let name = strings::string(parser)?;
        parser.add_chained(&name);
        let text = "this executable has no program of that name; build it with --chain FILE";
        let leaving = vec![Action::call(&runtime::NEVADA_CLOSE_ALL, [], parser.span())];
        finish(
            parser,
            Action::Chain {
                name,
                missing: coded("OP", text),
                leaving,
            },
        )
    },
};

pub const STOP: Command = Command {
    keyword: "STOP",
    syntax: "STOP",
    help: "Ends the program, and says where.",
    parse: |parser| end_by(parser, &system::STOP_RUN),
};

pub const BYE: Command = Command {
    keyword: "BYE",
    syntax: "BYE",
    help: "Ends the program, after two line ends.",
    parse: |parser| end_by(parser, &runtime::NEVADA_BYE),
};

fn end_by(parser: &mut Parser, entry: &'static Entry) -> Parsed<()> {
    common::finish_call(parser, entry, [])?;
    finish(parser, Action::End)
}

pub const SCRATCH: Command = Command {
    keyword: "SCRATCH",
    syntax: "SCRATCH",
    help: "Ends the program. The original also erased it from memory.",
    ..common::END
};

pub const SCR: Command = Command {
    keyword: "SCR",
    syntax: "SCR",
    ..SCRATCH
};
