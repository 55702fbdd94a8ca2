//! The statements.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::microworld::{self as runtime, errors};

use super::operands::{self, whole};
use super::skipped::complete;
use crate::dialects::Command;
use crate::ir::Relation;
use crate::parser::common::{self, Adjacent, PrintList};
use crate::parser::{Expected, Mistake, Parsed, Parser, codes};
use crate::syntax::{Action, Expr, Hint, Operation, TokenKind};

const EDITING_COMMANDS: &[&str] = &["CONT", "LIST", "LOAD", "NEW", "OLD", "RUN", "SAVE", "SIZE"];

const END: Command = Command {
    parse: |parser| complete(parser, common::END.parse),
    ..common::END
};

const PRINT: Command = Command {
    keyword: "PRINT",
    syntax: "PRINT [#channel,] [value] [, | ;] ...",
    help: "Prints values. A comma moves to the next zone of 13 columns.",
    parse: |parser| {
        complete(parser, |parser| {
            on_channel(parser, |parser| PRINT_LIST.parse(parser))
        })
    },
};

pub static COMMANDS: &[Command] = &[
    END,
    PRINT,
    common::REM,
    Command {
        keyword: "CALL",
        syntax: "CALL(address)",
        help: "Runs the machine-language routine at an address.",
        parse: |parser| complete(parser, call),
    },
    Command {
        keyword: "DATA",
        syntax: "DATA item, ...",
        help: "Holds items for READ, to the end of the line. Quotes are optional.",
        parse: data,
    },
    Command {
        syntax: "DIM array(bound), ...",
        parse: |parser| complete(parser, |parser| parser.list(dimension).map(drop)),
        ..common::DIM
    },
    Command {
        help: "Repeats the statements up to NEXT at least once, counting from start to limit.",
        parse: |parser| {
            complete(parser, |parser| {
                let counter = operands::place(parser)?;
                common::for_range(parser, counter)
            })
        },
        ..common::FOR
    },
    Command {
        keyword: "GOSUB",
        parse: |parser| complete(parser, common::GOSUB.parse),
        ..common::GOSUB
    },
    Command {
        keyword: "GOTO",
        parse: goto,
        ..common::GOTO
    },
    Command {
        keyword: "IF",
        syntax: "IF value relation value [THEN] line | statements",
        help: "Runs the rest of the line only if the comparison holds.",
        parse: |parser| complete(parser, condition),
    },
    Command {
        keyword: "INPUT",
        syntax: "INPUT [#channel,] [\"prompt\";] variable, ...",
        help: "Asks for values. A number may be typed as arithmetic on constants.",
        parse: |parser| complete(parser, |parser| on_channel(parser, input)),
    },
    Command {
        syntax: "[LET] variable = value",
        parse: |parser| complete(parser, assignment),
        ..common::LET
    },
    Command {
        parse: |parser| complete(parser, next),
        ..common::NEXT
    },
    Command {
        keyword: "POKE",
        syntax: "POKE(address, byte)",
        help: "Stores a byte in memory. 1901 and 1902 hold the seed of RND.",
        parse: |parser| complete(parser, poke),
    },
    Command {
        keyword: "PR",
        help: "Short for PRINT.",
        ..PRINT
    },
    Command {
        keyword: "READ",
        syntax: "READ variable, ...",
        help: "Takes the next items of the DATA lines.",
        parse: |parser| {
            complete(parser, |parser| {
                fill(
                    parser,
                    &runtime::MICROWORLD_READ_NUMBER,
                    &runtime::MICROWORLD_READ_TEXT,
                )
            })
        },
    },
    Command {
        parse: |parser| complete(parser, common::RESTORE.parse),
        ..common::RESTORE
    },
    Command {
        parse: |parser| complete(parser, common::RETURN.parse),
        ..common::RETURN
    },
    Command {
        keyword: "STOP",
        syntax: "STOP",
        ..END
    },
];

static PRINT_LIST: PrintList = PrintList {
    number: &runtime::MICROWORLD_PRINT_NUMBER,
    text: &runtime::MICROWORLD_PRINT_TEXT,
    comma: &runtime::MICROWORLD_PRINT_COMMA,
    semicolon: None,
    newline: &runtime::MICROWORLD_PRINT_NEWLINE,
    special: |_| Ok(false),
    adjacent: Adjacent::None,
    allows_empty_items: false,
};

pub fn implied(parser: &mut Parser) -> Parsed<()> {
    common::refuse_editing(parser, EDITING_COMMANDS)?;
    let start = parser.here();
    if let Some(keyword) = ["GO TO", "GO SUB"]
        .into_iter()
        .find(|keyword| parser.accept(keyword))
    {
        let mistake = Mistake::new(
            &codes::SYNTAX,
            parser.since(start),
            "a keyword cannot hold a blank",
        );
        return Err(mistake
            .label("two words")
            .help(format!("write `{}`", keyword.replace(' ', ""))));
    }
    complete(parser, assignment)
}

fn assignment(parser: &mut Parser) -> Parsed<()> {
    let target = operands::place(parser)?;
    parser.expect("=")?;
    let value = parser.expression()?;
    common::finish(parser, Action::assign(target, value))
}

fn goto(parser: &mut Parser) -> Parsed<()> {
    complete(parser, common::GOTO.parse)
}

fn condition(parser: &mut Parser) -> Parsed<()> {
    let left = parser.expression()?;
    let relation = parser.relation()?;
    // A comparison holds if either of its two signs does, so a doubled sign means the same as one.
    match relation {
        Relation::Equal => parser.accept("="),
        Relation::Less => parser.accept("<"),
        Relation::Greater => parser.accept(">"),
        _ => false,
    };
    let condition = left.compare(relation, parser.expression()?);
    if parser.at("^") {
        return Err(parser.expected(Expected::Token("THEN")));
    }
    parser.accept("THEN");
    let then = common::rest_of_line(parser, |parser| {
        if parser.at_digit() {
            return goto(parser);
        }
        parser.statement();
        Ok(())
    });
    parser.emit(Action::when(condition, then));
    Ok(())
}

fn next(parser: &mut Parser) -> Parsed<()> {
    let counter = operands::place(parser).map_err(|it| it.raising(errors::NEXT_WITHOUT_NAME))?;
    common::finish(parser, Action::Next(Some(counter)))
}

fn dimension(parser: &mut Parser) -> Parsed<()> {
    if !operands::at_element(parser) {
        let mistake = parser.expected(Expected::Variable);
        return Err(
            mistake.help("an array's name is a letter, perhaps with `$`: `DIM A(10), B$(5)`")
        );
    }
    let place = operands::place(parser)?;
    let bounds = place.subscripts.into_iter().map(whole).collect();
    parser.emit(Action::Dimension {
        array: place.name,
        bounds,
        repeat: parser.dialect.arrays.repeat,
    });
    Ok(())
}

fn call(parser: &mut Parser) -> Parsed<()> {
    let address = whole(parser.bracketed(Parser::expression)?);
    if address
        .whole_constant()
        .is_some_and(|it| runtime::RESTARTS.contains(&it))
    {
        return common::finish(parser, Action::End);
    }
    parser.hint(Hint::Input);
    let routine = Expr::apply(Operation::Linked("tenprint_call"), [], parser.span());
    common::finish_call(parser, &runtime::MICROWORLD_CALL, vec![routine, address])
}

fn poke(parser: &mut Parser) -> Parsed<()> {
    let arguments = parser.bracketed(|parser| {
        let address = whole(parser.expression()?);
        parser.expect(",")?;
        Ok(vec![address, whole(parser.expression()?)])
    })?;
    common::finish_call(parser, &runtime::MICROWORLD_POKE, arguments)
}

/// Channel 0 is selected between statements.
fn on_channel(parser: &mut Parser, parse: fn(&mut Parser) -> Parsed<()>) -> Parsed<()> {
    if !parser.accept("#") {
        return parse(parser);
    }
    let channel = whole(parser.expression()?);
    parser.accept(",");
    parser.emit_call(&runtime::MICROWORLD_SELECT, [channel]);
    parse(parser)?;
    parser.emit_call(&runtime::MICROWORLD_SELECT, [Expr::int(0, parser.span())]);
    Ok(())
}

fn input(parser: &mut Parser) -> Parsed<()> {
    parser.hint(Hint::Input);
    let prompt = parser.quoted()?;
    if prompt.is_some() && !parser.accept(",") {
        parser.expect(";")?;
    }
    let (prompt, span) = prompt.unwrap_or((Vec::new(), parser.span()));
    parser.emit_call(&runtime::MICROWORLD_INPUT, [Expr::text(prompt, span)]);
    fill(
        parser,
        &runtime::MICROWORLD_INPUT_NUMBER,
        &runtime::MICROWORLD_INPUT_TEXT,
    )
}

fn fill(parser: &mut Parser, number: &'static Entry, text: &'static Entry) -> Parsed<()> {
    let item = |parser: &mut Parser| {
        let place = operands::place(parser)?;
        parser.emit(common::fill(place, number, text));
        Ok(())
    };
    parser.list(item).map(drop)
}

fn data(parser: &mut Parser) -> Parsed<()> {
    if !parser.starts_line() {
        common::warn_ignored(
            parser,
            parser.span(),
            "READ sees DATA only at the start of a line".into(),
        );
        parser.take_verbatim(parser.verbatim().len(), TokenKind::Verbatim);
        return Ok(());
    }
    let mut fields = common::data_fields(parser, &[]);
    fields.pop_if(|last| last.text.is_empty());
    for field in fields {
        let Some(inner) = field.text.strip_prefix('"') else {
            parser.add_data(field.text, false, field.span);
            continue;
        };
        let (text, after) = inner.split_once('"').unwrap_or((inner, ""));
        parser.add_data(text, true, field.span);
        if !after.trim().is_empty() {
            let message = format!(
                "`{}` follows the closing quote of a DATA item",
                after.trim()
            );
            let mistake =
                Mistake::new(&codes::FORBIDDEN, field.span, message).label("in this item");
            parser.report(mistake.help("put a comma after the quote"));
        }
    }
    Ok(())
}
