//! PRINT and INPUT in their forms.

use tenprint_runtime::dialects::microsoft as runtime;
use tenprint_runtime::output;

use super::operands::{is_double, with_precision};
use super::{byte, command, files, flag, gw, lints};
use crate::dialects::Command;
use crate::parser::{Expected, Parsed, Parser, common};
use crate::syntax::{Action, Expr, Hint, Place, Type};

pub const PRINT: Command = command(
    "PRINT",
    "PRINT [#file,] [USING format;] [item] [, | ;] ...",
    "Prints values. A comma moves to the next zone, TAB(n) to column n, and SPC(n) by n columns.",
    |parser| to_console_or_file(parser, |parser| print_list(parser, mbasic_item)),
);
pub const QUESTION_MARK: Command = Command {
    keyword: "?",
    ..PRINT
};
pub const LPRINT: Command = command(
    "LPRINT",
    "LPRINT [USING format;] [item] [, | ;] ...",
    "Prints values on the printer.",
    |parser| to_printer(parser, |parser| print_list(parser, mbasic_item)),
);
pub const ALTAIR_PRINT: Command = Command {
    syntax: "PRINT [item] [, | ;] ...",
    parse: |parser| print_list(parser, altair_item),
    ..PRINT
};
pub const ALTAIR_QUESTION_MARK: Command = Command {
    keyword: "?",
    ..ALTAIR_PRINT
};
pub const WRITE: Command = command(
    "WRITE",
    "WRITE [#file,] [value, ...]",
    "Prints values with commas between them and quotes around strings.",
    |parser| to_console_or_file(parser, write_list),
);
pub const WIDTH: Command = command(
    "WIDTH",
    "WIDTH [LPRINT] columns",
    "Sets the length of a printed line; 255 means no limit.",
    |parser| {
        if parser.accept("LPRINT") {
            to_printer(parser, width)
        } else {
            width(parser)
        }
    },
);
pub const INPUT: Command = command(
    "INPUT",
    "INPUT[;] [\"prompt\"; | \"prompt\", | #file,] variable, ...",
    "Asks for values until the whole reply is valid, or reads them from a file.",
    input,
);
pub const LINE: Command = command(
    "LINE",
    "LINE INPUT[;] [\"prompt\"; | #file,] variable$",
    "Reads a whole line into a string.",
    line_input,
);
pub const ALTAIR_INPUT: Command = command(
    "INPUT",
    "INPUT [\"prompt\";] variable, ...",
    "Asks for values. An empty line leaves the variables as they are.",
    altair_input,
);

fn to_printer(parser: &mut Parser, list: fn(&mut Parser) -> Parsed<()>) -> Parsed<()> {
    parser.emit_call(&runtime::MBASIC_SELECT_PRINTER, []);
    list(parser)?;
    common::finish_call(parser, &output::SELECT_CONSOLE, [])
}

fn to_console_or_file(parser: &mut Parser, list: fn(&mut Parser) -> Parsed<()>) -> Parsed<()> {
    if !parser.at("#") {
        return list(parser);
    }
    let number = files::used_file(parser, files::WRITES)?;
    parser.emit_call(&runtime::MBASIC_SELECT_FILE, [number]);
    if !parser.at_end() {
        parser.expect(",")?;
    }
    list(parser)?;
    common::finish_call(parser, &output::SELECT_CONSOLE, [])
}

/// `item` reads one item, and says whether the line ends if nothing follows it.
fn print_list(parser: &mut Parser, item: fn(&mut Parser) -> Parsed<bool>) -> Parsed<()> {
    let mut ends_line = true;
    while !parser.at_end() {
        ends_line = if parser.accept(",") {
            parser.emit_call(&runtime::MS_PRINT_COMMA, []);
            false
        } else {
            !parser.accept(";") && item(parser)?
        };
    }
    if ends_line {
        parser.emit_call(&runtime::MS_PRINT_NEWLINE, []);
    }
    Ok(())
}

/// The argument of TAB or SPC, which are names unless a bracket follows.
fn spacing(parser: &mut Parser, keyword: &'static str) -> Parsed<Option<Expr>> {
    let mark = parser.mark();
    if parser.accept(keyword) && parser.at("(") {
        return parser.bracketed(Parser::expression).map(Some);
    }
    parser.go_back(mark);
    Ok(None)
}

fn mbasic_item(parser: &mut Parser) -> Parsed<bool> {
    for (keyword, entry) in [("TAB", &runtime::MBASIC_TAB), ("SPC", &runtime::MBASIC_SPC)] {
        if let Some(count) = spacing(parser, keyword)? {
            parser.emit_call(entry, [count.convert(Type::Integer)]);
            return Ok(false);
        }
    }
    if parser.accept("USING") {
        return using_list(parser);
    }
    let value = parser.expression()?;
    let entry = if value.is_text() {
        &runtime::MBASIC_PRINT_TEXT
    } else if is_double(&value) {
        &runtime::MBASIC_PRINT_DOUBLE
    } else {
        &runtime::MBASIC_PRINT_SINGLE
    };
    parser.emit_call(entry, [value]);
    Ok(true)
}

fn altair_item(parser: &mut Parser) -> Parsed<bool> {
    for (keyword, entry) in [("TAB", &runtime::ALTAIR_TAB), ("SPC", &runtime::ALTAIR_SPC)] {
        if let Some(count) = spacing(parser, keyword)? {
            parser.emit_call(entry, [byte(count)]);
            return Ok(false);
        }
    }
    let value = parser.expression()?;
    let is_text = value.is_text();
    let entry = if is_text {
        &runtime::ALTAIR_PRINT_TEXT
    } else {
        &runtime::ALTAIR_PRINT_NUMBER
    };
    parser.emit_call(entry, [value]);
    Ok(true)
}

fn accept_separator(parser: &mut Parser) -> bool {
    parser.accept(";") || parser.accept(",")
}

fn using_list(parser: &mut Parser) -> Parsed<bool> {
    let format = parser.expression()?;
    parser.emit_call(&runtime::MBASIC_USING, [format.clone()]);
    parser.expect(";")?;
    let mut values = Vec::new();
    loop {
        let value = parser.expression()?;
        values.push(value.clone());
        match value {
            text if text.is_text() => parser.emit_call(&runtime::MBASIC_USING_TEXT, [text]),
            number => parser.emit_call(&runtime::MBASIC_USING_NUMBER, with_precision(number)),
        }
        let is_separated = accept_separator(parser);
        if parser.at_end() {
            lints::check_format(parser, &format, &values);
            parser.emit_call(&runtime::MBASIC_USING_END, []);
            return Ok(!is_separated);
        }
        if !is_separated {
            return Err(parser.expected(Expected::Other("`,` or `;`")));
        }
    }
}

fn write_list(parser: &mut Parser) -> Parsed<()> {
    let mut has_more = !parser.at_end();
    while has_more {
        match parser.expression()? {
            text if text.is_text() => parser.emit_call(&runtime::MBASIC_WRITE_TEXT, [text]),
            number => parser.emit_call(&runtime::MBASIC_WRITE_NUMBER, with_precision(number)),
        }
        has_more = accept_separator(parser);
        if has_more {
            parser.emit_call(&runtime::MBASIC_WRITE_COMMA, []);
        }
    }
    common::finish_call(parser, &runtime::MS_PRINT_NEWLINE, [])
}

fn width(parser: &mut Parser) -> Parsed<()> {
    let fault = runtime::illegal("a width is from 15 to 255, not {}");
    let columns = parser.expression()?.within(15, 255, fault);
    common::finish_call(parser, &runtime::MBASIC_WIDTH, [columns])
}

/// Any prompt, with `question` after it unless a comma follows it.
fn prompt(parser: &mut Parser, question: &[u8], allows_comma: bool) -> Parsed<Expr> {
    parser.hint(Hint::Input);
    let Some((mut text, span)) = parser.quoted()? else {
        return Ok(Expr::text(question, parser.span()));
    };
    if !(allows_comma && parser.accept(",")) {
        parser.expect(";")?;
        text.extend(question);
    }
    Ok(Expr::text(text, span))
}

/// The variables that end the statement, and a letter for the type of each.
fn targets(parser: &mut Parser) -> Parsed<(Vec<Place>, Expr)> {
    let places = parser.list(Parser::place)?;
    parser.expect_end()?;
    let types = places
        .iter()
        .map(|place| if place.is_text() { b'S' } else { b'N' });
    let types = Expr::text(types.collect::<Vec<u8>>(), parser.span());
    Ok((places, types))
}

fn take_item(place: Place) -> Action {
    common::fill(place, &runtime::MS_INPUT_NUMBER, &runtime::MS_INPUT_TEXT)
}

fn input(parser: &mut Parser) -> Parsed<()> {
    if parser.at("#") {
        return files::input(parser);
    }
    let newline = flag(!parser.accept(";"), parser.span());
    let prompt = prompt(parser, b"? ", true)?;
    let (places, types) = targets(parser)?;
    parser.emit_call(&runtime::MBASIC_INPUT, [prompt, types, newline]);
    places
        .into_iter()
        .for_each(|place| parser.emit(take_item(place)));
    Ok(())
}

fn line_input(parser: &mut Parser) -> Parsed<()> {
    if parser.at("(") || parser.at("-") || parser.at("STEP") {
        return gw::graphics(parser);
    }
    parser.expect("INPUT")?;
    let (entry, arguments) = if parser.at("#") {
        let number = files::used_file(parser, files::READS)?;
        parser.expect(",")?;
        (&runtime::MBASIC_FILE_LINE, vec![number])
    } else {
        let newline = flag(!parser.accept(";"), parser.span());
        (
            &runtime::MBASIC_LINE_INPUT,
            vec![prompt(parser, b"", true)?, newline],
        )
    };
    let place = parser.place()?;
    let line = Expr::call(entry, arguments, parser.span());
    common::finish(parser, Action::assign(place, line))
}

fn altair_input(parser: &mut Parser) -> Parsed<()> {
    let prompt = prompt(parser, b"? ", false)?;
    let (places, types) = targets(parser)?;
    parser.emit_call(&runtime::ALTAIR_INPUT, [prompt, types]);
    for place in places {
        let has_item = Expr::call(&runtime::ALTAIR_HAS_ITEM, [], place.span);
        parser.emit(Action::when(has_item, vec![take_item(place)]));
    }
    Ok(())
}
