//! The statements on data files.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::nevada::{self as runtime, coded};

use super::operands::{is_omitted, optional_argument, word};
use super::printing;
use super::strings::{self, Target};
use crate::dialects::Command;
use crate::parser::common::{finish, finish_call};
use crate::parser::{Parsed, Parser, Program};
use crate::syntax::{Action, Expr, ExprKind, Hint, LineReference, Name, Type};

/// Stands for the following line, until [`link_next_lines`] knows it. No line has this number.
const NEXT_LINE: u32 = 0;

pub const FILE: Command = Command {
    keyword: "FILE",
    syntax: "FILE #file; name[, [access][, [granted][, record size]]]",
    help: "Opens or creates a file. Access 1 is for READ, 2 for PRINT and 3 for both.",
    parse: open,
};

pub const CLOSE: Command = Command {
    keyword: "CLOSE",
    syntax: "CLOSE #file, ...",
    help: "Closes files. One that was last printed on ends there.",
    parse: |parser| {
        each_file(parser, &runtime::NEVADA_CLOSE, |file| {
            Some(Hint::Close(file))
        })
    },
};

pub const REWIND: Command = Command {
    keyword: "REWIND",
    syntax: "REWIND #file, ...",
    help: "Goes back to the start of files. One that was last printed on ends there.",
    parse: |parser| {
        each_file(parser, &runtime::NEVADA_REWIND, |file| {
            usage(file, false, false)
        })
    },
};

pub const PURGE: Command = Command {
    keyword: "PURGE",
    syntax: "PURGE name",
    help: "Deletes a file that is not open.",
    parse: |parser| {
        let name = strings::string(parser)?;
        finish_call(parser, &runtime::NEVADA_PURGE, [name])
    },
};

fn file_number(parser: &mut Parser) -> Parsed<Expr> {
    parser.expect("#")?;
    parser.expression()
}

fn usage(file: Option<i64>, reads: bool, writes: bool) -> Option<Hint> {
    file.map(|file| Hint::Use {
        file,
        reads,
        writes,
    })
}

fn each_file(
    parser: &mut Parser,
    entry: &'static Entry,
    hint: fn(Option<i64>) -> Option<Hint>,
) -> Parsed<()> {
    let one = |parser: &mut Parser| {
        let file = file_number(parser)?;
        if let Some(hint) = hint(file.whole_constant()) {
            parser.hint(hint);
        }
        parser.emit_call(entry, [file]);
        Ok(())
    };
    parser.list(one).map(drop)
}

fn open(parser: &mut Parser) -> Parsed<()> {
    let file = file_number(parser)?;
    parser.expect(";")?;
    let name = strings::string(parser)?;
    let access = optional_argument(parser)?;
    let has_granted = parser.accept(",") && !is_omitted(parser);
    let granted = has_granted
        .then(|| strings::numeric_place(parser))
        .transpose()?;
    let record_size = optional_argument(parser)?;
    // The size of a disk block, which CP/M decides itself.
    if let Some(block_size) = optional_argument(parser)? {
        parser.emit(Action::Evaluate(word(block_size)));
    }
    let known_access = access.as_ref().and_then(Expr::whole_constant);
    parser.hint(Hint::Open {
        file: file.whole_constant(),
        reads: known_access != Some(2),
        writes: known_access != Some(1),
    });
    let span = parser.span();
    let access = access.map_or(Expr::int(3, span), |access| {
        access.within(1, 3, coded("FD", "the access is 1, 2 or 3, not {}"))
    });
    let record_size = record_size.map_or(Expr::int(0, span), word);
    let opening = Expr::call(
        &runtime::NEVADA_OPEN,
        [file, name, access, record_size],
        span,
    );
    let action = match granted {
        Some(place) => Action::assign(place, opening),
        None => Action::Evaluate(opening),
    };
    finish(parser, action)
}

/// Reads up to the `;` of a READ or PRINT and calls `begin`. Returns the file's number, for the items.
fn heading(parser: &mut Parser, begin: &'static Entry) -> Parsed<Expr> {
    let mut file = file_number(parser)?;
    let reads = *begin == runtime::NEVADA_FILE_READ;
    if let Some(hint) = usage(file.whole_constant(), reads, !reads) {
        parser.hint(hint);
    }
    if !matches!(file.kind, ExprKind::Number(..)) {
        // Each statement has its own, since an item may call a function that uses another file.
        let name = format!("file{}.{}", parser.line(), file.span.start);
        let kept = Name::hidden(&name, Type::Int, file.span);
        parser.emit(Action::assign(kept.clone(), file));
        file = kept.into();
    }
    let none = Expr::int(0, file.span);
    let record = optional_argument(parser)?.map_or(none.clone(), word);
    let spacing = optional_argument(parser)?.map_or(none, |spacing| {
        spacing.within(
            -65535,
            65535,
            coded("OB", "a spacing of {} is beyond 65535"),
        )
    });
    parser.expect(";")?;
    parser.emit_call(begin, [file.clone(), record, spacing]);
    Ok(file)
}

pub fn print(parser: &mut Parser) -> Parsed<()> {
    let file = heading(parser, &runtime::NEVADA_FILE_PRINT)?;
    parser.list(|parser| {
        if !printing::format_element(parser)? {
            let value = parser.expression()?;
            let entry = if value.is_text() {
                &runtime::NEVADA_FILE_PRINT_TEXT
            } else {
                &runtime::NEVADA_FILE_PRINT_NUMBER
            };
            parser.emit_call(entry, [file.clone(), value]);
        }
        Ok(())
    })?;
    finish_call(parser, &runtime::NEVADA_FILE_PRINT_END, [file])
}

pub fn read(parser: &mut Parser) -> Parsed<()> {
    let file = heading(parser, &runtime::NEVADA_FILE_READ)?;
    parser.hint(Hint::Input);
    let call = |entry| Expr::call(entry, [file.clone()], file.span);
    parser.list(|parser| {
        let target = Target::parse(parser)?;
        let value = call(match target {
            Target::Text(_) => &runtime::NEVADA_FILE_TEXT,
            Target::Number(_) => &runtime::NEVADA_FILE_NUMBER,
        });
        let store = target.store(parser, value);
        parser.emit(Action::when(call(&runtime::NEVADA_FILE_NEXT), store));
        Ok(())
    })?;
    // The rest of the line is jumped over rather than made a branch: FOR and READ still see the
    // NEXT and DATA in it.
    if parser.at(":") {
        let span = parser.span();
        let skip = Action::Goto(LineReference {
            number: NEXT_LINE,
            span,
        });
        parser.emit(Action::when(
            call(&runtime::NEVADA_FILE_WAS_READ),
            vec![skip],
        ));
    }
    Ok(())
}

pub fn link_next_lines(program: &mut Program) {
    fn link(actions: &mut [Action], next: Option<u32>) {
        for action in actions {
            match action {
                Action::Goto(target) if target.number == NEXT_LINE => match next {
                    Some(number) => target.number = number,
                    None => *action = Action::End,
                },
                Action::Statement(_, actions) => link(actions, next),
                Action::If {
                    then, otherwise, ..
                } => {
                    link(then, next);
                    link(otherwise, next);
                }
                _ => {}
            }
        }
    }
    let mut next = None;
    for line in program.lines.iter_mut().rev() {
        link(&mut line.actions, next.replace(line.number));
    }
}
