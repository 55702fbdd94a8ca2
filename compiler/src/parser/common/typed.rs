//! What follows from programs having been typed into an interpreter that read them as it went.

use tenprint_runtime::evaluator::{Constant, Cursor};
use tenprint_runtime::fault::Fallible;

use crate::diagnostic::{Code, Diagnostic};
use crate::parser::{Mistake, Parsed, Parser, codes};
use crate::source::Span;
use crate::syntax::{Action, Expr, ExprKind, TokenKind, Type};

pub static IGNORED_STATEMENT: Code = Code {
    id: "W141",
    name: "ignored-statement",
};

/// The constant that stands here, read by the routine that also reads those typed at run time.
pub fn scanned_constant(
    parser: &mut Parser,
    scan: fn(&mut Cursor) -> Fallible<Option<Constant>>,
    help: &str,
) -> Parsed<Option<Expr>> {
    let mut cursor = Cursor::new(parser.rest());
    let Some(scanned) = scan(&mut cursor).transpose() else {
        return Ok(None);
    };
    let written = &parser.rest()[..parser.rest().len() - cursor.rest().len()];
    let span = parser.take(written.trim_ascii_end().len(), TokenKind::Number);
    let constant = scanned.map_err(|fault| {
        Mistake::new(&codes::SYNTAX, span, fault.text)
            .label("in this number")
            .help(help)
            .raising(fault)
    })?;
    let text = String::from_utf8_lossy(&constant.0).into_owned();
    Ok(Some(Expr::new(ExprKind::Number(text, Type::Number), span)))
}

/// What a true IF runs: whatever `first` emits, and the statements after it on the line.
pub fn rest_of_line(parser: &mut Parser, first: fn(&mut Parser) -> Parsed<()>) -> Vec<Action> {
    let mut actions = parser.branch(first);
    if parser.accept_separator() {
        actions.append(&mut parser.statements());
    }
    actions
}

/// Warns of a declaration, read from `start` on, that stands where the original did not look.
pub fn warn_ignored(parser: &mut Parser, start: Span, message: String) {
    let warning =
        Diagnostic::new(&IGNORED_STATEMENT, message).label(parser.since(start), "ignored");
    parser.warn(warning.help("move it to a line of its own"));
}

/// Refuses a statement that starts with one of the original's editing commands.
pub fn refuse_editing(parser: &mut Parser, commands: &[&'static str]) -> Parsed<()> {
    let start = parser.here();
    let Some(&command) = commands.iter().find(|command| parser.accept(command)) else {
        return Ok(());
    };
    let help = match command {
        "LIST" | "LLIST" => "list the program with `tenprint list`",
        "REN" | "RENUM" => "renumber the program with `tenprint renumber`",
        "CAT" => "list the folder with your shell",
        "RUN" => "start the program with `tenprint run`, or go back to its first line with GOTO",
        "QUIT" | "CONT" | "CONTINUE" => "end the program with END or STOP; it cannot be resumed",
        "CLEAR" => "set the variables to 0 with LET",
        _ => "keep the program in a text file, and change it with your editor",
    };
    let message = format!("{command} is a command of the original's editor, not a statement");
    let mistake = Mistake::new(&codes::UNSUPPORTED, parser.since(start), message);
    Err(mistake
        .label("only typed at the original's prompt")
        .help(help))
}
