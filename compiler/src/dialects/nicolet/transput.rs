//! Input, output and files.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::nicolet::{self as runtime, Datum};

use super::mistakes::{coded, survivable};
use super::statements::number;
use super::{arrays, forbidden, operands};
use crate::dialects::Command;
use crate::parser::common::{self, Adjacent, PrintList};
use crate::parser::{Parsed, Parser};
use crate::source::Span;
use crate::syntax::{Expr, Hint, TokenKind};

pub const PRINT: Command = Command {
    keyword: "PRINT",
    syntax: "PRINT [#file:] [item] [, | ;] ...",
    help: "Prints values. A comma moves to the next zone, and TAB(n) leaves n characters behind it.",
    parse: |parser| {
        through(parser, &runtime::NICOLET_SELECT_FOR_PRINT, |parser| {
            PRINT_LIST.parse(parser)
        })
    },
};

pub const INPUT: Command = Command {
    keyword: "INPUT",
    syntax: "INPUT [#file:] variable, ... [,]",
    help: "Reads values from a new line. After a final comma, the next INPUT goes on in the same line.",
    parse: |parser| {
        input(parser, |parser| {
            parser.emit_call(&runtime::NICOLET_INPUT_BEGIN, []);
            open_list(parser, |parser| {
                fill(
                    parser,
                    &runtime::NICOLET_INPUT_NUMBER,
                    &runtime::NICOLET_INPUT_TEXT,
                )
            })
        })
    },
};

pub const LINPUT: Command = Command {
    keyword: "LINPUT",
    syntax: "LINPUT [#file:] variable, ...",
    help: "Reads each value from a line of its own. A string is the line's first 15 characters.",
    parse: |parser| {
        input(parser, |parser| {
            each(parser, |parser| {
                fill(
                    parser,
                    &runtime::NICOLET_LINPUT_NUMBER,
                    &runtime::NICOLET_LINPUT_TEXT,
                )
            })
        })
    },
};

pub const READ: Command = Command {
    keyword: "READ",
    syntax: "READ [#file:] variable, ...",
    help: "Takes the next numbers and strings of DATA, or the next records of a random file.",
    parse: |parser| {
        read(
            parser,
            |parser| {
                fill(
                    parser,
                    &runtime::NICOLET_READ_NUMBER,
                    &runtime::NICOLET_READ_TEXT,
                )
            },
            |parser| {
                fill(
                    parser,
                    &runtime::NICOLET_FETCH_NUMBER,
                    &runtime::NICOLET_FETCH_TEXT,
                )
            },
        )
    },
};

pub const WRITE: Command = Command {
    keyword: "WRITE",
    syntax: "WRITE #file: value, ...",
    help: "Writes each value as the next record of a random file.",
    parse: |parser| {
        write(parser, |parser| {
            let value = parser.expression()?;
            let entry = if value.is_text() {
                &runtime::NICOLET_WRITE_TEXT
            } else {
                &runtime::NICOLET_WRITE_NUMBER
            };
            parser.emit_call(entry, [value]);
            Ok(())
        })
    },
};

pub const MAT_PRINT: Command = Command {
    keyword: "MAT PRINT",
    syntax: "MAT PRINT [#file:] array [, | ;] ...",
    help: "Prints arrays a row to a line, packed if `;` follows. A vector with no mark after it is a column.",
    parse: |parser| through(parser, &runtime::NICOLET_SELECT_FOR_PRINT, print_arrays),
};

pub const MAT_INPUT: Command = Command {
    keyword: "MAT INPUT",
    syntax: "MAT INPUT [#file:] array, ...",
    help: "Reads arrays row by row, each starting on a new line.",
    parse: |parser| {
        input(parser, |parser| {
            open_list(parser, |parser| whole(parser, &runtime::NICOLET_MAT_INPUT))
        })
    },
};

pub const MAT_LINPUT: Command = Command {
    keyword: "MAT LINPUT",
    syntax: "MAT LINPUT [#file:] array, ...",
    help: "Reads arrays row by row, an element to a line.",
    parse: |parser| {
        input(parser, |parser| {
            each(parser, |parser| whole(parser, &runtime::NICOLET_MAT_LINPUT))
        })
    },
};

pub const MAT_READ: Command = Command {
    keyword: "MAT READ",
    syntax: "MAT READ [#file:] array, ...",
    help: "Fills arrays row by row from DATA, or from a random file.",
    parse: |parser| {
        read(
            parser,
            |parser| whole(parser, &runtime::NICOLET_MAT_READ),
            |parser| whole(parser, &runtime::NICOLET_MAT_FETCH),
        )
    },
};

pub const MAT_WRITE: Command = Command {
    keyword: "MAT WRITE",
    syntax: "MAT WRITE #file: array, ...",
    help: "Writes arrays row by row to a random file.",
    parse: |parser| write(parser, |parser| whole(parser, &runtime::NICOLET_MAT_WRITE)),
};

pub const DATA: Command = Command {
    keyword: "DATA",
    syntax: "DATA item, ...",
    help: "Holds numbers and strings for READ, which keeps a place among each.",
    parse: data,
};

pub const FILE: Command = Command {
    keyword: "FILE",
    syntax: "FILE #number: name",
    help: "Gives a file a number from 1 to 1023, and puts its pointer at the start.",
    parse: |parser| {
        let number = hash_number(parser)?;
        coded("FLN", parser.expect(":"))?;
        parser.hint(Hint::Open {
            file: number.whole_constant(),
            reads: true,
            writes: true,
        });
        survivable(parser, "FNM", |parser| {
            let name = parser.expression()?;
            if !name.is_text() {
                let mistake = forbidden("FNM", name.span, "a file's name is a string");
                return Err(mistake
                    .label("this is a number")
                    .help("put the name in quotes"));
            }
            common::finish_call(parser, &runtime::NICOLET_FILE, [number, name])
        })
    },
};

pub const MARGIN: Command = Command {
    keyword: "MARGIN",
    syntax: "MARGIN [#file:] width",
    help: "Sets the longest line of the terminal or a text file, or the size of a random file's strings.",
    parse: |parser| {
        let file = optional_file(parser)?;
        let width = coded("MGN", number(parser, "MGN"))?;
        match file {
            Some(file) => common::finish_call(parser, &runtime::NICOLET_MARGIN, [file, width]),
            None => common::finish_call(parser, &runtime::NICOLET_TERMINAL_MARGIN, [width]),
        }
    },
};

pub const RESET: Command = Command {
    keyword: "RESET",
    syntax: "RESET [#file[: record]]",
    help: "Goes back to the start of DATA or of a file, or to a record, counted from 0.",
    parse: |parser| {
        if parser.at_end() {
            return (common::RESTORE.parse)(parser);
        }
        let file = file_number(parser)?;
        if !parser.accept(":") {
            return common::finish_call(parser, &runtime::NICOLET_REWIND, [file]);
        }
        let record = coded("RST", number(parser, "RST"))?;
        common::finish_call(parser, &runtime::NICOLET_MOVE_TO, [file, record])
    },
};

pub const SCRATCH: Command = Command {
    keyword: "SCRATCH",
    syntax: "SCRATCH #file",
    help: "Empties a file, which then has no type or margin.",
    parse: |parser| {
        if !parser.at("#") {
            return coded("SCR", parser.expect("#"));
        }
        let file = file_number(parser)?;
        coded(
            "SCR",
            common::finish_call(parser, &runtime::NICOLET_SCRATCH, [file]),
        )
    },
};

static PRINT_LIST: PrintList = PrintList {
    number: &runtime::NICOLET_PRINT_NUMBER,
    text: &runtime::NICOLET_PRINT_TEXT,
    comma: &runtime::NICOLET_PRINT_COMMA,
    semicolon: None,
    newline: &runtime::NICOLET_PRINT_NEWLINE,
    special: |parser| common::print_function(parser, "TAB", &runtime::NICOLET_PRINT_TAB),
    adjacent: Adjacent::None,
    allows_empty_items: true,
};

type Part = fn(&mut Parser) -> Parsed<()>;

fn hash_number(parser: &mut Parser) -> Parsed<Expr> {
    coded(
        "FLN",
        parser.expect("#").and_then(|()| number(parser, "FLN")),
    )
}

/// `#file`, for a file that must have been named.
pub fn file_number(parser: &mut Parser) -> Parsed<Expr> {
    let file = hash_number(parser)?;
    if let Some(file) = file.whole_constant().filter(|&file| file > 0) {
        parser.hint(Hint::Use {
            file,
            reads: true,
            writes: true,
        });
    }
    Ok(file)
}

/// `#file:`, whose colon may be left out where nothing follows.
fn optional_file(parser: &mut Parser) -> Parsed<Option<Expr>> {
    let file = parser.at("#").then(|| file_number(parser)).transpose()?;
    if file.is_some() && !parser.at_end() {
        coded("FLN", parser.expect(":"))?;
    }
    Ok(file)
}

/// A list, with the file that may stand before it selected meanwhile.
fn through(
    parser: &mut Parser,
    select: &'static Entry,
    list: impl FnOnce(&mut Parser) -> Parsed<()>,
) -> Parsed<()> {
    let Some(file) = optional_file(parser)? else {
        return list(parser);
    };
    parser.emit_call(select, [file]);
    list(parser)?;
    common::finish_call(parser, &runtime::NICOLET_DESELECT, [])
}

fn each(parser: &mut Parser, item: Part) -> Parsed<()> {
    parser.list(item).map(drop)
}

/// A list that may end in a comma, to keep the rest of the line.
fn open_list(parser: &mut Parser, item: Part) -> Parsed<()> {
    loop {
        item(parser)?;
        if !parser.accept(",") {
            return Ok(());
        }
        if parser.at_end() {
            return common::finish_call(parser, &runtime::NICOLET_INPUT_KEEP, []);
        }
    }
}

fn fill(parser: &mut Parser, number: &'static Entry, text: &'static Entry) -> Parsed<()> {
    let place = coded("LFT", operands::place(parser))?;
    parser.emit(common::fill(place, number, text));
    Ok(())
}

fn whole(parser: &mut Parser, entry: &'static Entry) -> Parsed<()> {
    let array = arrays::whole(parser)?;
    parser.emit_call(entry, [Expr::array(array)]);
    Ok(())
}

fn input(parser: &mut Parser, list: Part) -> Parsed<()> {
    parser.hint(Hint::Input);
    through(parser, &runtime::NICOLET_SELECT_FOR_INPUT, list)
}

fn read(parser: &mut Parser, from_data: Part, from_file: Part) -> Parsed<()> {
    let (hint, item) = if parser.at("#") {
        (Hint::Input, from_file)
    } else {
        (Hint::ReadsByType, from_data)
    };
    parser.hint(hint);
    through(parser, &runtime::NICOLET_SELECT_RANDOM, |parser| {
        each(parser, item)
    })
}

fn write(parser: &mut Parser, item: Part) -> Parsed<()> {
    if !parser.at("#") {
        return coded("FLN", parser.expect("#"));
    }
    coded(
        "WRS",
        through(parser, &runtime::NICOLET_SELECT_RANDOM, |parser| {
            each(parser, item)
        }),
    )
}

fn print_arrays(parser: &mut Parser) -> Parsed<()> {
    loop {
        let array = coded("MTS", parser.array_name())?;
        let mark = [",", ";"]
            .into_iter()
            .find(|mark| parser.accept(mark))
            .unwrap_or_default();
        let mark_text = Expr::text(mark, array.span);
        parser.emit_call(&runtime::NICOLET_MAT_PRINT, [Expr::array(array), mark_text]);
        if mark.is_empty() || parser.at_end() {
            return coded("MTS", parser.expect_end());
        }
    }
}

/// The items follow the rules of typed input.
fn data(parser: &mut Parser) -> Parsed<()> {
    let mut is_quoted = false;
    let comment = parser.verbatim().find(|it| {
        is_quoted ^= it == '"';
        it == '[' && !is_quoted
    });
    let whole = &parser.verbatim()[..comment.unwrap_or(parser.verbatim().len())];
    let span = parser.take_verbatim(whole.len(), TokenKind::Verbatim);
    let mut rest = whole.trim_end().as_bytes();
    let end = span.start + rest.len() as u32;
    while let Some((datum, after)) = Datum::split(rest) {
        let start = end - rest.trim_ascii_start().len() as u32;
        let span = Span {
            start,
            end: end - after.len() as u32,
            ..span
        };
        match datum {
            Datum::Number(text) => parser.add_data(text, false, span),
            Datum::Quoted(text) | Datum::Bare(text) => {
                operands::is_cut(parser, text, span);
                parser.add_data(text, true, span);
            }
            Datum::Unclosed => {
                let mistake = forbidden("QUO", span, "this string has no closing quote");
                return Err(mistake
                    .label("the line ends inside it")
                    .help("add `\"` where the string ends"));
            }
            Datum::Malformed => {
                let mistake = forbidden("DCP", span, "this item starts like a number, and is none");
                return Err(mistake
                    .label("no digits here")
                    .help("put it in quotes if it is a string"));
            }
        }
        rest = after;
    }
    Ok(())
}
