//! The statements, and the parsers of those that hold or move data.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::honeywell::{self as runtime, errors};
use tenprint_runtime::system;

use super::{call, control, operands};
use crate::dialects::Command;
use crate::parser::{Expected, Mistake, Parsed, Parser, codes, common};
use crate::syntax::{Action, Definition, Expr, ExprKind, Hint, TokenKind};

/// Notes of the places whose text the runtime evaluates. It may name any variable or function.
const HAS_INPUT: &str = "input";
const HAS_EXPRESSION_IN_DATA: &str = "expression in data";

const EDITING_COMMANDS: &[&str] = &[
    "CLEAR", "CONTINUE", "JOB", "LIST", "LOAD", "PUNCH", "QUIT", "RUN",
];

const END: Command = Command {
    help: "Ends the program, and reports the line.",
    parse: |parser| {
        common::finish_call(parser, &system::STOP_RUN, [])?;
        parser.emit(Action::End);
        Ok(())
    },
    ..common::END
};

pub static COMMANDS: &[Command] = &[
    END,
    common::GOSUB,
    common::GOTO,
    common::RETURN,
    Command {
        keyword: "CALL",
        syntax: "CALL (number, argument, ...)",
        help: "Runs subroutine 1 to 10 of the objects given with --link.",
        parse: call::parse,
    },
    Command {
        keyword: "DATA",
        syntax: "DATA value, ...",
        help: "Holds expressions for READ, which evaluates them.",
        parse: |parser| parser.list(data_item).map(drop),
    },
    Command {
        syntax: "DEF FNx(parameter) = value",
        help: "Defines a function from here on, in place of any earlier one.",
        parse: definition,
        ..common::DEF
    },
    Command {
        help: "Gives arrays their highest subscripts, before the program starts.",
        parse: dimensions,
        ..common::DIM
    },
    Command {
        syntax: "FOR variable = start TO limit [STEP step]",
        help: "Repeats up to NEXT while the variable lies between start and limit. Commas may replace TO and STEP.",
        parse: control::for_loop,
        ..common::FOR
    },
    Command {
        keyword: "IF",
        syntax: "IF value relation value THEN line | statements, or IF value, line, line, line",
        help: "Acts if a comparison holds, or goes to one of three lines by the sign of a value.",
        parse: control::condition,
    },
    Command {
        keyword: "INPUT",
        syntax: "INPUT variable, ...",
        help: "Asks for values with `!`. Each may be an expression.",
        parse: |parser| {
            parser.note(HAS_INPUT, 0);
            parser.hint(Hint::Input);
            fill(
                parser,
                Some(&runtime::HONEYWELL_INPUT),
                &runtime::HONEYWELL_INPUT_ITEM,
            )
        },
    },
    Command {
        syntax: "[LET] variable, ... = value",
        help: "Gives one value to each of the variables and elements.",
        parse: assignment,
        ..common::LET
    },
    Command {
        parse: control::next,
        ..common::NEXT
    },
    Command {
        keyword: "ON",
        syntax: "ON index GOTO line, ...",
        help: "Goes to the line at that position of the list.",
        parse: control::on,
    },
    Command {
        keyword: "PRINT",
        syntax: "PRINT [value | \"text\" | TAB(column)] [, | ;] ...",
        help: "Prints numbers and text. A comma moves to the next zone of 14 columns.",
        parse: print,
    },
    Command {
        keyword: "READ",
        syntax: "READ variable, ...",
        help: "Takes the next values from DATA.",
        parse: |parser| match parser.noted(HAS_EXPRESSION_IN_DATA) {
            [] => fill(parser, None, &runtime::HONEYWELL_READ_CONSTANT),
            _ => fill(parser, None, &runtime::HONEYWELL_READ),
        },
    },
    Command {
        help: "A comment, up to the next colon.",
        parse: |parser| {
            let text = parser.verbatim();
            parser.take_verbatim(text.find(':').unwrap_or(text.len()), TokenKind::Comment);
            Ok(())
        },
        ..common::REM
    },
    common::RESTORE,
    Command {
        keyword: "STOP",
        syntax: "STOP",
        ..END
    },
];

pub fn implied(parser: &mut Parser) -> Parsed<()> {
    common::refuse_editing(parser, EDITING_COMMANDS)?;
    assignment(parser)
}

fn assignment(parser: &mut Parser) -> Parsed<()> {
    let targets = parser.list(operands::place)?;
    parser.expect("=")?;
    let value = parser.expression()?;
    if parser.at("=") {
        return Err(parser
            .expected(Expected::End)
            .help("to set several variables, write `A, B = 1`"));
    }
    common::finish(parser, Action::Let(targets, value))
}

fn fill(
    parser: &mut Parser,
    mut first: Option<&'static Entry>,
    each: &'static Entry,
) -> Parsed<()> {
    let item = |parser: &mut Parser| {
        let place = operands::place(parser)?;
        if let Some(first) = first.take() {
            parser.emit_call(first, []);
        }
        parser.emit(common::fill(place, each, each));
        Ok(())
    };
    parser.list(item).map(drop)
}

/// What `parse` reads, without blanks and in upper case, as the runtime's evaluator wants it.
fn text_read_by<T>(parser: &mut Parser, parse: impl FnOnce(&mut Parser) -> T) -> (Vec<u8>, T) {
    let mut text = parser.rest().to_vec();
    let parsed = parse(parser);
    text.truncate(text.len().saturating_sub(parser.rest().len()));
    (text, parsed)
}

/// A broken item is kept as it is, and fails when READ comes to it.
fn data_item(parser: &mut Parser) -> Parsed<()> {
    let start = parser.here();
    let (text, _) = text_read_by(parser, |parser| {
        parser.branch(|parser| {
            parser.expression()?;
            if parser.at(",") {
                Ok(())
            } else {
                parser.expect_end()
            }
        })
    });
    if runtime::plain_item(&text).is_none() {
        parser.note(HAS_EXPRESSION_IN_DATA, 0);
    }
    parser.add_data(text, false, parser.since(start));
    Ok(())
}

fn definition(parser: &mut Parser) -> Parsed<()> {
    let name = operands::function_name(parser).map_err(|it| it.raising(errors::FUNCTION_NAME))?;
    let index = Expr::int((name.text.as_bytes()[2] - b'A').into(), name.span);
    parser.expect("(")?;
    let (text, parsed) = text_read_by(parser, |parser| {
        let parameters = vec![parser.variable()?];
        let is_subscripted = parser.at("(");
        parser.expect(")").map_err(|mistake| match is_subscripted {
            true => mistake.raising(errors::SUBSCRIPTED_PARAMETER),
            false => mistake,
        })?;
        common::definition_body(
            parser,
            Definition {
                name,
                parameters,
                body: None,
            },
        )
    });
    if [HAS_INPUT, HAS_EXPRESSION_IN_DATA]
        .iter()
        .any(|key| !parser.noted(key).is_empty())
    {
        parser.emit_call(
            &runtime::HONEYWELL_DEFINE,
            [index, Expr::text(text, parser.span())],
        );
    }
    parsed
}

/// Every DIM happens before the first line, and so do its errors.
fn dimensions(parser: &mut Parser) -> Parsed<()> {
    let actions = parser.branch(|parser| {
        parser.list(dimension)?;
        parser.expect_end()
    });
    parser.emit_at_start(parser.line(), actions);
    Ok(())
}

fn dimension(parser: &mut Parser) -> Parsed<()> {
    if !matches!(parser.rest(), [b'A'..=b'Z', b'(', ..]) {
        let mistake = parser.expected(Expected::Other("a single letter and `(`"));
        return Err(mistake.raising(errors::ARRAY_NAME));
    }
    let array = parser.array_name()?;
    let bounds = parser.subscripts()?;
    let mut variable = None;
    for bound in &bounds {
        bound.walk(&mut |part| {
            if matches!(part.kind, ExprKind::Place(_)) {
                variable.get_or_insert(part.span);
            }
        });
    }
    if let Some(span) = variable {
        let message = "DIM happens before the program starts, when no variable has a value";
        let mistake = Mistake::new(&codes::FORBIDDEN, span, message).label("not set yet");
        return Err(mistake
            .help("give the bound as a constant")
            .raising(errors::UNSET));
    }
    let repeat = parser.dialect.arrays.repeat;
    parser.emit(Action::Dimension {
        array,
        bounds,
        repeat,
    });
    Ok(())
}

fn print(parser: &mut Parser) -> Parsed<()> {
    let mut is_line_open = false;
    while !parser.at_end() {
        is_line_open = print_item(parser)?;
    }
    if !is_line_open {
        parser.emit_call(&runtime::HONEYWELL_PRINT_NEWLINE, []);
    }
    Ok(())
}

/// An item and its separator. Says whether there was one.
fn print_item(parser: &mut Parser) -> Parsed<bool> {
    if parser.accept("TAB") {
        return tab(parser);
    }
    let literal = parser.quoted()?;
    let needs_separator = literal.is_none();
    let (entry, value) = match literal {
        Some((bytes, span)) => (&runtime::HONEYWELL_PRINT_TEXT, Expr::text(bytes, span)),
        None => (&runtime::HONEYWELL_PRINT_NUMBER, parser.expression()?),
    };
    parser.emit_call(entry, [value]);
    if parser.accept(",") {
        parser.emit_call(&runtime::HONEYWELL_PRINT_COMMA, []);
        return Ok(true);
    }
    if needs_separator && !parser.at(";") && !parser.at_end() {
        return Err(lack_of_separator(parser));
    }
    Ok(parser.accept(";"))
}

/// A comma after it counts as a semicolon, and at the end of the statement it pads nothing.
fn tab(parser: &mut Parser) -> Parsed<bool> {
    let column = parser.bracketed(Parser::expression)?;
    if parser.at_end() {
        parser.emit(Action::Evaluate(column));
        return Ok(false);
    }
    parser.emit_call(&runtime::HONEYWELL_PRINT_TAB, [column]);
    if parser.accept(";") || parser.accept(",") {
        return Ok(true);
    }
    let help = "put `;` after TAB: the original swallowed the next character, whatever it was";
    Err(lack_of_separator(parser).help(help))
}

fn lack_of_separator(parser: &Parser) -> Mistake {
    parser
        .expected(Expected::Other("`,` or `;`"))
        .raising(errors::PRINT_DELIMITER)
}
