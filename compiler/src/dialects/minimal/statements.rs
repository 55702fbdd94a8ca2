//! The statements of the standard.

use tenprint_runtime::dialects::minimal as runtime;
use tenprint_runtime::fault::{Cause, Fault};

use super::forbidden;
use crate::dialects::Command;
use crate::ir::Relation;
use crate::parser::common::{self, Adjacent, DataField, PrintList};
use crate::parser::{Expected, Parsed, Parser};
use crate::syntax::{Action, Expr, Hint};

pub static COMMANDS: &[Command] = &[
    common::END,
    common::FOR,
    common::GOSUB,
    common::GOTO,
    common::LET,
    common::NEXT,
    common::REM,
    common::RETURN,
    Command {
        keyword: "DATA",
        syntax: "DATA item, ...",
        help: "Holds numbers and strings for READ.",
        parse: data,
    },
    Command {
        syntax: "DEF FNx[(parameter)] = value",
        parse: definition,
        ..common::DEF
    },
    Command {
        syntax: "DIM array(bound[, bound]), ...",
        parse: |parser| parser.list(dimension).map(drop),
        ..common::DIM
    },
    Command {
        keyword: "IF",
        syntax: "IF value relation value THEN line",
        help: "Goes to a line if the comparison holds.",
        parse: condition,
    },
    Command {
        keyword: "INPUT",
        syntax: "INPUT variable, ...",
        help: "Asks for values, again and again until the whole reply is valid.",
        parse: input,
    },
    Command {
        keyword: "ON",
        syntax: "ON index GOTO line, ...",
        help: "Goes to the first, second, ... line of the list.",
        parse: |parser| {
            let index = parser.expression()?;
            parser.expect("GO TO")?;
            common::on_lines(parser, index, Action::Goto, Some(NO_SUCH_ARM))
        },
    },
    Command {
        keyword: "OPTION",
        syntax: "OPTION BASE 0 | 1",
        help: "Sets the lowest subscript of all arrays.",
        parse: option,
    },
    Command {
        keyword: "PRINT",
        syntax: "PRINT [item] [, | ;] ...",
        help: "Prints values. A comma moves to the next zone, and TAB(n) to column n.",
        parse: |parser| PRINT_LIST.parse(parser),
    },
    Command {
        keyword: "RANDOMIZE",
        syntax: "RANDOMIZE",
        help: "Makes RND give other numbers in each run.",
        parse: |parser| common::finish_call(parser, &runtime::MINIMAL_RANDOMIZE, []),
    },
    Command {
        keyword: "READ",
        syntax: "READ variable, ...",
        help: "Takes the next items from DATA.",
        parse: |parser| {
            common::fill_list(
                parser,
                &runtime::MINIMAL_READ_NUMBER,
                &runtime::MINIMAL_READ_TEXT,
            )
        },
    },
    common::RESTORE,
    Command {
        keyword: "STOP",
        syntax: "STOP",
        help: "Ends the program.",
        ..common::END
    },
];

const NO_SUCH_ARM: Fault = Fault::new(Cause::OnRange, "the list of ON has no line at position {}");

static PRINT_LIST: PrintList = PrintList {
    number: &runtime::MINIMAL_PRINT_NUMBER,
    text: &runtime::MINIMAL_PRINT_TEXT,
    comma: &runtime::MINIMAL_PRINT_COMMA,
    semicolon: None,
    newline: &runtime::MINIMAL_PRINT_NEWLINE,
    special: |parser| common::print_function(parser, "TAB", &runtime::MINIMAL_PRINT_TAB),
    adjacent: Adjacent::None,
    allows_empty_items: true,
};

fn condition(parser: &mut Parser) -> Parsed<()> {
    let left = parser.expression()?;
    let start = parser.here();
    let relation = parser.relation()?;
    if left.is_text() && !matches!(relation, Relation::Equal | Relation::NotEqual) {
        let message = "strings have no order";
        return Err(forbidden(
            parser.since(start),
            message,
            "compare them with `=` or `<>`",
        ));
    }
    let condition = left.compare(relation, parser.expression()?);
    common::if_then_line(parser, condition)
}

fn input(parser: &mut Parser) -> Parsed<()> {
    let places = parser.list(Parser::place)?;
    parser.expect_end()?;
    parser.hint(Hint::Input);
    let types = places
        .iter()
        .map(|place| if place.is_text() { b'S' } else { b'N' });
    let types = Expr::text(types.collect::<Vec<u8>>(), parser.span());
    parser.emit_call(&runtime::MINIMAL_INPUT, [types]);
    for place in places {
        let (number, text) = (&runtime::MINIMAL_INPUT_NUMBER, &runtime::MINIMAL_INPUT_TEXT);
        parser.emit(common::fill(place, number, text));
    }
    Ok(())
}

fn option(parser: &mut Parser) -> Parsed<()> {
    parser.expect("BASE")?;
    let lowest = if parser.accept("1") {
        1
    } else if parser.accept("0") {
        0
    } else {
        return Err(parser.expected(Expected::Other("`0` or `1`")));
    };
    parser.set_lowest_subscript(lowest);
    Ok(())
}

fn dimension(parser: &mut Parser) -> Parsed<()> {
    let array = parser.array_name()?;
    let bound = |parser: &mut Parser| match parser.digits() {
        Some((bound, span)) => Ok(Expr::int(bound.into(), span)),
        None => Err(parser.expected(Expected::Other("a whole number"))),
    };
    let bounds = parser.bracketed(|parser| parser.list(bound))?;
    let repeat = parser.dialect.arrays.repeat;
    parser.emit_at_start(
        parser.line(),
        vec![Action::Dimension {
            array,
            bounds,
            repeat,
        }],
    );
    Ok(())
}

fn definition(parser: &mut Parser) -> Parsed<()> {
    let head = common::definition_head(parser)?;
    if head.name.text.len() > "FNA".len() {
        let message = "a function's name is FN and one letter";
        return Err(forbidden(
            head.name.span,
            message,
            "use a name from FNA to FNZ",
        ));
    }
    if let Some(second) = head.parameters.get(1) {
        let message = "a function has at most one parameter";
        return Err(forbidden(
            second.span,
            message,
            "pass the others in variables",
        ));
    }
    if let Some(text) = head.parameters.iter().find(|name| name.text.ends_with('$')) {
        return Err(forbidden(
            text.span,
            "a parameter cannot be a string",
            "use a number",
        ));
    }
    common::definition_body(parser, head)
}

fn data(parser: &mut Parser) -> Parsed<()> {
    for field in common::data_fields(parser, &[]) {
        match field.unquoted() {
            Some(text) => parser.add_data(text, true, field.span),
            None => parser.add_data(plain_item(field)?, false, field.span),
        }
    }
    Ok(())
}

fn plain_item(field: DataField<'_>) -> Parsed<&str> {
    let text = field.text.trim_end();
    let is_plain = |it: char| it.is_ascii_alphanumeric() || " +-.".contains(it);
    let (message, help) = match text.chars().find(|&it| !is_plain(it)) {
        None if text.is_empty() => ("this DATA item is empty".into(), "write `\"\"` or a value"),
        None => return Ok(text),
        Some('"') => (
            "a DATA item cannot hold a quote".into(),
            "keep just the two around it",
        ),
        Some(other) => (
            format!("`{other}` needs quotes in DATA"),
            "put the item in quotes",
        ),
    };
    Err(forbidden(field.span, message, help))
}
