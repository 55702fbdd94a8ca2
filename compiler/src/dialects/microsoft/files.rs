//! Sequential and random files.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::microsoft as runtime;

use super::builtins::builtin;
use super::variables::pinned;
use super::{byte, command, flag, gw, lints, next_argument, optional_argument};
use crate::dialects::{Builtin, Command, Form};
use crate::parser::{Expected, Parsed, Parser, common};
use crate::source::Span;
use crate::syntax::{Action, Expr, ExprKind, Hint, Name, Type};

const USUAL_RECORD: i64 = 128;

/// Whether a statement reads a file, and whether it writes.
type Access = (bool, bool);

pub const READS: Access = (true, false);
pub const WRITES: Access = (false, true);
const RECORDS: Access = (true, true);

pub const OPEN: Command = command(
    "OPEN",
    "OPEN mode$, #file, name$[, length]  or  OPEN name$ [FOR mode] AS #file [LEN = length]",
    "Opens a file for input (\"I\"), output (\"O\"), appending (\"A\") or records (\"R\").",
    open,
);
pub const CLOSE: Command = command(
    "CLOSE",
    "CLOSE [#file, ...]",
    "Closes these files, or all.",
    |parser| {
        if parser.at_end() {
            return close_all(parser);
        }
        for number in parser.list(file_number)? {
            parser.hint(Hint::Close(number.whole_constant()));
            parser.emit_call(&runtime::MBASIC_CLOSE, [number]);
        }
        Ok(())
    },
);
pub const RESET: Command = command("RESET", "RESET", "Closes all files.", close_all);
pub const FIELD: Command = command(
    "FIELD",
    "FIELD #file, width AS variable$, ...",
    "Makes string variables stand for the parts of a random file's record.",
    field,
);
pub const GET: Command = command(
    "GET",
    "GET #file[, record]",
    "Reads a record of a random file, or the next.",
    |parser| transfer(parser, &runtime::MBASIC_GET),
);
pub const PUT: Command = command(
    "PUT",
    "PUT #file[, record]",
    "Writes a record of a random file, or the next.",
    |parser| transfer(parser, &runtime::MBASIC_PUT),
);
pub const KILL: Command = command("KILL", "KILL name$", "Deletes a file.", |parser| {
    let name = parser.expression()?;
    common::finish_call(parser, &runtime::MBASIC_KILL, [name])
});
pub const NAME: Command = command("NAME", "NAME old$ AS new$", "Renames a file.", |parser| {
    let old = parser.expression()?;
    parser.expect("AS")?;
    let new = parser.expression()?;
    common::finish_call(parser, &runtime::MBASIC_RENAME, [old, new])
});
pub const FILES: Command = command(
    "FILES",
    "FILES [pattern$]",
    "Lists the files of the working folder. A pattern may have `?` and `*`.",
    |parser| {
        let pattern = match parser.at_end() {
            true => Expr::text("*.*", parser.span()),
            false => parser.expression()?,
        };
        common::finish_call(parser, &runtime::MBASIC_FILES, [pattern])
    },
);

pub const EOF: Builtin = builtin(
    "EOF",
    "EOF(file)",
    "True once nothing is left to read.",
    Form::Parse(|parser, keyword| of_file(parser, &runtime::MBASIC_EOF, keyword)),
);
pub const LOC: Builtin = builtin(
    "LOC",
    "LOC(file)",
    "The record last read or written; in a sequential file, the count of 128-byte sectors.",
    Form::Parse(|parser, keyword| of_file(parser, &runtime::MBASIC_LOC, keyword)),
);
pub const LOF: Builtin = builtin(
    "LOF",
    "LOF(file)",
    "A file's length in 128-byte sectors, or in bytes if it was opened with AS.",
    Form::Parse(|parser, keyword| of_file(parser, &runtime::MBASIC_LOF, keyword)),
);

fn file_number(parser: &mut Parser) -> Parsed<Expr> {
    parser.accept("#");
    parser.expression()
}

/// The number of a file that must be open.
pub fn used_file(parser: &mut Parser, (reads, writes): Access) -> Parsed<Expr> {
    let number = file_number(parser)?;
    if let Some(file) = number.whole_constant() {
        parser.hint(Hint::Use {
            file,
            reads,
            writes,
        });
    }
    if reads {
        parser.hint(Hint::Input);
    }
    Ok(number)
}

fn close_all(parser: &mut Parser) -> Parsed<()> {
    parser.hint(Hint::Close(None));
    common::finish_call(parser, &runtime::MS_CLOSE_ALL, [])
}

/// A file number that several calls use.
fn pinned_file_number(parser: &mut Parser, access: Access) -> Parsed<Expr> {
    let number = used_file(parser, access)?;
    Ok(pinned(parser, "FILE", number))
}

fn of_file(parser: &mut Parser, entry: &'static Entry, keyword: Span) -> Parsed<Expr> {
    let number = parser.bracketed(|parser| used_file(parser, (false, false)))?;
    parser.hint(Hint::Input);
    Ok(Expr::call(entry, [number], parser.since(keyword)))
}

fn open(parser: &mut Parser) -> Parsed<()> {
    let first = parser.expression()?;
    let is_gw = !parser.accept(",");
    let (mode, number, name, length) = if is_gw {
        let mode = Expr::text(mode_in_words(parser)?, parser.span());
        parser.expect("AS")?;
        let number = file_number(parser)?;
        let length = parser
            .accept("LEN")
            .then(|| parser.expect("=").and_then(|()| parser.expression()));
        (mode, number, first, length.transpose()?)
    } else {
        (
            first,
            file_number(parser)?,
            next_argument(parser)?,
            optional_argument(parser)?,
        )
    };
    let letter = match &mode.kind {
        ExprKind::Text(text) => text.first().map(u8::to_ascii_uppercase),
        _ => None,
    };
    let (reads, writes) = match letter {
        Some(b'I') => READS,
        Some(b'O' | b'A') => WRITES,
        _ => RECORDS,
    };
    parser.hint(Hint::Open {
        file: number.whole_constant(),
        reads,
        writes,
    });
    let span = parser.span();
    let fault = runtime::illegal("a record has 1 to 32767 bytes, not {}");
    let length = length
        .unwrap_or(Expr::int(USUAL_RECORD, span))
        .within(1, i16::MAX.into(), fault);
    common::finish_call(
        parser,
        &runtime::MBASIC_OPEN,
        [mode, number, name, length, flag(is_gw, span)],
    )
}

fn mode_in_words(parser: &mut Parser) -> Parsed<&'static str> {
    if !parser.accept("FOR") {
        return Ok("RANDOM");
    }
    let mode = parser.accept_longest(&["INPUT", "OUTPUT", "APPEND", "RANDOM"], |mode| mode);
    let wanted = Expected::Other("`INPUT`, `OUTPUT`, `APPEND` or `RANDOM`");
    mode.copied().ok_or_else(|| parser.expected(wanted))
}

/// INPUT from its `#` on.
pub fn input(parser: &mut Parser) -> Parsed<()> {
    let number = pinned_file_number(parser, READS)?;
    parser.expect(",")?;
    for place in parser.list(Parser::place)? {
        let is_text = place.is_text();
        let entry = if is_text {
            &runtime::MBASIC_FILE_TEXT
        } else {
            &runtime::MBASIC_FILE_NUMBER
        };
        let item = Expr::call(entry, [number.clone()], place.span);
        parser.emit(Action::assign(place, item));
    }
    Ok(())
}

fn field(parser: &mut Parser) -> Parsed<()> {
    let number = pinned_file_number(parser, RECORDS)?;
    let mut offset = Expr::int(0, number.span);
    while parser.accept(",") {
        let width = byte(parser.expression()?);
        parser.expect("AS")?;
        let variable = parser.place()?;
        lints::note_field(parser, &variable, &width);
        let arguments = [number.clone(), offset, width, variable.into()];
        let end = Name::hidden("OFFSET", Type::Int, parser.span());
        let view = Expr::call(&runtime::MBASIC_FIELD, arguments, parser.span());
        parser.emit(Action::assign(end.clone(), view));
        offset = end.into();
    }
    Ok(())
}

fn transfer(parser: &mut Parser, entry: &'static Entry) -> Parsed<()> {
    let mark = parser.mark();
    let has_point = parser
        .arguments()
        .is_ok_and(|coordinates| coordinates.len() == 2);
    parser.go_back(mark);
    if has_point {
        return gw::graphics(parser);
    }
    let number = pinned_file_number(parser, RECORDS)?;
    let next = || Expr::call(&runtime::MBASIC_NEXT_RECORD, [number.clone()], number.span);
    let record = optional_argument(parser)?.unwrap_or_else(next);
    common::finish_call(parser, entry, [number, record])
}
