//! Input and output, of single values and of whole arrays.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::xds940::{self as runtime, Message};
use tenprint_runtime::number::Numeral;

use super::pictures::{self, Fields};
use super::{files, forbidden, operands};
use crate::dialects::{Command, mat};
use crate::parser::common::{self, Adjacent, PrintList};
use crate::parser::{Expected, Mistake, Parsed, Parser};
use crate::syntax::{Action, Expr, Hint, Name, Type};

pub const PRINT: Command = Command {
    keyword: "PRINT",
    syntax: "PRINT [FILE [#file,]] [USING picture,] [item] [, | ;] ...",
    help: "Prints values: in zones after `,`, packed after `;`, and beside a string with no gap.",
    parse: |parser| {
        through(parser, Way::Print, |parser| {
            match pictures::using(parser)? {
                Some(fields) => format_list(parser, fields),
                None => PRINT_LIST.parse(parser),
            }
        })
    },
};

pub const INPUT: Command = Command {
    keyword: "INPUT",
    syntax: "INPUT [FILE [#file,]] [USING picture,] variable, ...",
    help: "Reads values from the terminal or a symbolic file.",
    parse: |parser| {
        through(parser, Way::Input, |parser| {
            match pictures::using(parser)? {
                Some(fields) => scanning(parser, |parser| {
                    fill(
                        parser,
                        Some(fields),
                        &runtime::XDS_SCAN_NUMBER,
                        &runtime::XDS_SCAN_TEXT,
                    )
                }),
                None => fill(
                    parser,
                    None,
                    &runtime::XDS_INPUT_NUMBER,
                    &runtime::XDS_INPUT_TEXT,
                ),
            }
        })
    },
};

pub const READ: Command = Command {
    keyword: "READ",
    syntax: "READ [FILE [#file,]] variable, ...",
    help: "Takes the next items of DATA, or the next values of a binary file.",
    parse: |parser| {
        if !parser.at("FILE") {
            return fill(
                parser,
                None,
                &runtime::XDS_READ_NUMBER,
                &runtime::XDS_READ_TEXT,
            );
        }
        through(parser, Way::Read, |parser| {
            fill(
                parser,
                None,
                &runtime::XDS_FETCH_NUMBER,
                &runtime::XDS_FETCH_TEXT,
            )
        })
    },
};

pub const WRITE: Command = Command {
    keyword: "WRITE",
    syntax: "WRITE [FILE [#file,]] value, ...",
    help: "Writes values to a binary file, by default number 8.",
    parse: |parser| {
        let item = |parser: &mut Parser| {
            let value = parser.expression()?;
            let entry = if value.is_text() {
                &runtime::XDS_WRITE_TEXT
            } else {
                &runtime::XDS_WRITE_NUMBER
            };
            parser.emit_call(entry, [value]);
            Ok(())
        };
        through(parser, Way::Write, |parser| parser.list(item).map(drop))
    },
};

pub const MAT_PRINT: Command = Command {
    keyword: "MAT PRINT",
    syntax: "MAT PRINT [FILE [#file,]] [USING picture,] array [, | ;] ...",
    help: "Prints arrays a row to a line, packed if `;` follows. Strings may stand between them.",
    parse: |parser| {
        let list = |parser: &mut Parser| match pictures::using(parser)? {
            Some(_) => arrays(parser, false, &runtime::XDS_MAT_FORMAT),
            None => print_arrays(parser),
        };
        through(parser, Way::Print, list).map_err(in_mat)
    },
};

pub const MAT_INPUT: Command = Command {
    keyword: "MAT INPUT",
    syntax: "MAT INPUT [FILE [#file,]] [USING picture,] array[(size[, size])], ...",
    help: "Fills arrays row by row from the terminal or a symbolic file.",
    parse: |parser| {
        let list = |parser: &mut Parser| match pictures::using(parser)? {
            Some(_) => scanning(parser, |parser| {
                arrays(parser, true, &runtime::XDS_MAT_SCAN)
            }),
            None => arrays(parser, true, &runtime::XDS_MAT_INPUT),
        };
        through(parser, Way::Input, list).map_err(in_mat)
    },
};

pub const MAT_READ: Command = Command {
    keyword: "MAT READ",
    syntax: "MAT READ [FILE [#file,]] array[(size[, size])], ...",
    help: "Fills arrays row by row from DATA or a binary file.",
    parse: |parser| {
        if !parser.at("FILE") {
            return arrays(parser, true, &runtime::XDS_MAT_READ).map_err(in_mat);
        }
        through(parser, Way::Read, |parser| {
            arrays(parser, true, &runtime::XDS_MAT_FETCH)
        })
        .map_err(in_mat)
    },
};

pub const MAT_WRITE: Command = Command {
    keyword: "MAT WRITE",
    syntax: "MAT WRITE [FILE [#file,]] array, ...",
    help: "Writes arrays row by row to a binary file.",
    parse: |parser| {
        through(parser, Way::Write, |parser| {
            arrays(parser, false, &runtime::XDS_MAT_WRITE)
        })
        .map_err(in_mat)
    },
};

pub const DATA: Command = Command {
    keyword: "DATA",
    syntax: "DATA number | \"string\", ...",
    help: "Holds constants for READ.",
    parse: data,
};

static PRINT_LIST: PrintList = PrintList {
    number: &runtime::XDS_PRINT_NUMBER,
    text: &runtime::XDS_PRINT_TEXT,
    comma: &runtime::XDS_PRINT_COMMA,
    semicolon: Some(&runtime::XDS_PRINT_SEMICOLON),
    newline: &runtime::XDS_PRINT_NEWLINE,
    special: |parser| print_item(parser).map(|()| true),
    adjacent: Adjacent::All,
    allows_empty_items: true,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Input,
    Print,
    Read,
    Write,
}

pub fn in_mat(mistake: Mistake) -> Mistake {
    mistake.raising(Message::MatrixStatementIllegal.fault(""))
}

/// A list, with the file that `FILE [#file,]` may name selected meanwhile.
fn through(
    parser: &mut Parser,
    way: Way,
    list: impl FnOnce(&mut Parser) -> Parsed<()>,
) -> Parsed<()> {
    let (is_output, is_binary) = (
        matches!(way, Way::Print | Way::Write),
        matches!(way, Way::Read | Way::Write),
    );
    if !is_output {
        parser.hint(Hint::Input);
    }
    if !parser.accept("FILE") && way != Way::Write {
        return list(parser);
    }
    let span = parser.span();
    let mut file = files::default_number(is_output, span);
    if parser.accept("#") {
        file = parser.expression()?;
        if !parser.at_end() {
            parser.expect(",")?;
        }
    }
    if let Some(file) = file.whole_constant().filter(|&file| file > 1) {
        parser.hint(Hint::Use {
            file,
            reads: !is_output,
            writes: is_output,
        });
    }
    let arguments = [
        file,
        Expr::int(is_output.into(), span),
        Expr::int(is_binary.into(), span),
    ];
    parser.emit_call(&runtime::XDS_SELECT, arguments);
    list(parser)?;
    common::finish(parser, Action::call(&runtime::XDS_DESELECT, [], span))
}

fn scanning(parser: &mut Parser, list: impl FnOnce(&mut Parser) -> Parsed<()>) -> Parsed<()> {
    parser.emit_call(&runtime::XDS_SCAN_BEGIN, []);
    list(parser)?;
    common::finish_call(parser, &runtime::XDS_SCAN_END, [])
}

fn fill(
    parser: &mut Parser,
    mut fields: Option<Fields>,
    number: &'static Entry,
    text: &'static Entry,
) -> Parsed<()> {
    let item = |parser: &mut Parser| {
        let place = operands::target(parser)?;
        if let Some(fields) = &mut fields {
            fields.take(parser, &place.clone().into());
        }
        parser.emit(common::fill(place, number, text));
        Ok(())
    };
    parser.list(item).map(drop)
}

/// Only two numbers need a mark between them.
fn print_item(parser: &mut Parser) -> Parsed<()> {
    let (entry, value) = if parser.accept("TAB") {
        (&runtime::XDS_PRINT_TAB, operands::argument(parser)?)
    } else if operands::at_text(parser) {
        (&runtime::XDS_PRINT_TEXT, operands::text(parser)?)
    } else {
        let value = parser.expression()?;
        let is_marked = [",", ";", "TAB"].iter().any(|mark| parser.at(mark));
        if !(is_marked || parser.at_end() || operands::at_text(parser)) {
            return Err(parser.expected(Expected::Other("`,` or `;`")));
        }
        (
            if value.is_text() {
                PRINT_LIST.text
            } else {
                PRINT_LIST.number
            },
            value,
        )
    };
    parser.emit_call(entry, [value]);
    Ok(())
}

/// A final comma leaves the line open.
fn format_list(parser: &mut Parser, mut fields: Fields) -> Parsed<()> {
    let mut is_open = false;
    while !parser.at_end() {
        let value = parser.expression()?;
        fields.take(parser, &value);
        let entry = if value.is_text() {
            &runtime::XDS_FORMAT_TEXT
        } else {
            &runtime::XDS_FORMAT_NUMBER
        };
        parser.emit_call(entry, [value]);
        is_open = parser.accept(",") || parser.accept(";");
        if !is_open {
            parser.expect_end()?;
        }
    }
    parser.emit_call(&runtime::XDS_FORMAT_END, []);
    if !is_open {
        parser.emit_call(PRINT_LIST.newline, []);
    }
    Ok(())
}

fn numeric_array(parser: &mut Parser) -> Parsed<Name> {
    let array = parser.array_name()?;
    mat::require_type(&array, Type::Number)?;
    Ok(array)
}

fn arrays(parser: &mut Parser, may_resize: bool, entry: &'static Entry) -> Parsed<()> {
    parser.list(|parser| {
        let array = numeric_array(parser)?;
        if may_resize {
            mat::resize(parser, &array)?;
        }
        parser.emit_call(entry, [Expr::array(array)]);
        Ok(())
    })?;
    parser.expect_end()
}

/// The mark after an array says how to space it; after a string it acts as in PRINT.
fn print_arrays(parser: &mut Parser) -> Parsed<()> {
    loop {
        let is_text = parser.at("\"");
        let item = if is_text {
            operands::text(parser)?
        } else {
            Expr::array(numeric_array(parser)?)
        };
        let mark = [",", ";"]
            .into_iter()
            .find(|mark| parser.accept(mark))
            .unwrap_or_default();
        if is_text {
            parser.emit_call(PRINT_LIST.text, [item]);
            match (mark, parser.at_end()) {
                (",", _) => parser.emit_call(PRINT_LIST.comma, []),
                (";", false) => parser.emit_call(&runtime::XDS_PRINT_SEMICOLON, []),
                ("", true) => parser.emit_call(PRINT_LIST.newline, []),
                _ => {}
            }
        } else {
            parser.emit_call(
                &runtime::XDS_MAT_PRINT,
                [item, Expr::text(mark, parser.span())],
            );
        }
        if parser.at_end() || (mark.is_empty() && !is_text && !parser.at("\"")) {
            return parser.expect_end();
        }
    }
}

/// A string that starts with a letter needs no quotes.
fn data(parser: &mut Parser) -> Parsed<()> {
    for field in common::data_fields(parser, &['!']) {
        let (written, span) = (field.text.trim_end(), field.span);
        let is_word = written.starts_with(|it: char| it.is_ascii_alphabetic());
        let number = written.replace([' ', '\t'], "").to_ascii_uppercase();
        if let Some(text) = field.unquoted().or(is_word.then_some(written)) {
            parser.add_data(operands::literal(text.as_bytes(), span)?, true, span);
        } else if let Some((_, [])) = Numeral::scan(number.as_bytes(), b"E") {
            parser.add_data(number, false, span);
        } else {
            let message = if written.contains('"') {
                Message::StngBad
            } else {
                Message::NumberIllegal
            };
            let mistake = forbidden(
                message,
                span,
                "this DATA item is neither a number nor a string",
            );
            return Err(mistake
                .label("not a constant")
                .help("write a number, or put a string in quotes"));
        }
    }
    Ok(())
}
