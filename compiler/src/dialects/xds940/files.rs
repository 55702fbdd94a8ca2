//! File names, OPEN, CLOSE and CHAIN.

use tenprint_runtime::dialects::xds940::{
    self as runtime, DEFAULT_INPUT, DEFAULT_OUTPUT, Message, TERMINAL_NAME,
};

use super::operands;
use crate::dialects::Command;
use crate::parser::{Expected, Parsed, Parser, common};
use crate::source::Span;
use crate::syntax::{Action, Expr, ExprKind, Hint, TokenKind};

/// The shortest abbreviation of the terminal's name.
const TERMINAL_PREFIX: &str = "TEL";

pub const OPEN: Command = Command {
    keyword: "OPEN",
    syntax: "OPEN [#file,] /name/, [SYMBOLIC | BINARY] INPUT | OUTPUT",
    help: "Opens a file as a number from 2 to 9: by default 9 for input and 8 for output.",
    parse: open,
};

pub const CLOSE: Command = Command {
    keyword: "CLOSE",
    syntax: "CLOSE [file]",
    help: "Closes a file, or with no number or a negative one all files.",
    parse: |parser| {
        parser.accept("#");
        let file = if parser.at_end() {
            Expr::int(-1, parser.span())
        } else {
            parser.expression()?
        };
        parser.hint(Hint::Close(file.whole_constant().filter(|&file| file >= 0)));
        common::finish_call(parser, &runtime::XDS_CLOSE, [file])
    },
};

pub const CHAIN: Command = Command {
    keyword: "CHAIN",
    syntax: "CHAIN [/name/]",
    help: "Closes all files and runs another program, which keeps the numbers but not the strings.",
    parse: chain,
};

pub fn default_number(is_output: bool, span: Span) -> Expr {
    Expr::int(
        if is_output {
            DEFAULT_OUTPUT
        } else {
            DEFAULT_INPUT
        },
        span,
    )
}

/// `/NAME/`, a string, or a bare word.
fn file_name(parser: &mut Parser) -> Parsed<Expr> {
    if parser.at("\"") || parser.rest().iter().take(3).any(|&byte| byte == b'$') && !parser.at("/")
    {
        return operands::text(parser);
    }
    let written = parser
        .verbatim()
        .split([',', '!'])
        .next()
        .unwrap_or_default();
    let name = written.trim();
    if name.is_empty() || name.starts_with('/') != (name.len() > 2 && name.ends_with('/')) {
        let mistake = parser.expected(Expected::Other("a file's name, such as `/DATA/`"));
        return Err(mistake.raising(Message::BadFileName.fault("")));
    }
    let span = parser.take_verbatim(written.trim_end().len(), TokenKind::Verbatim);
    let upper = name.to_ascii_uppercase();
    let is_terminal = upper.starts_with(TERMINAL_PREFIX) && TERMINAL_NAME.starts_with(&upper);
    Ok(Expr::text(
        if is_terminal { TERMINAL_NAME } else { name },
        span,
    ))
}

fn open(parser: &mut Parser) -> Parsed<()> {
    let mut number = None;
    if parser.accept("#") {
        number = Some(parser.expression()?);
        parser.expect(",")?;
    }
    let name = file_name(parser)?;
    parser.expect(",")?;
    let is_binary = !parser.accept("SYMBOLIC") && parser.accept("BINARY");
    let is_output = parser.accept("OUTPUT");
    if !is_output && !parser.accept("INPUT") {
        return Err(parser.expected(Expected::Other("`INPUT` or `OUTPUT`")));
    }
    let span = parser.span();
    let number = number.unwrap_or_else(|| default_number(is_output, span));
    parser.hint(Hint::Open {
        file: number.whole_constant(),
        reads: !is_output,
        writes: is_output,
    });
    let arguments = [
        number,
        name,
        Expr::int(is_output.into(), span),
        Expr::int(is_binary.into(), span),
    ];
    common::finish(parser, Action::call(&runtime::XDS_OPEN, arguments, span))
}

fn chain(parser: &mut Parser) -> Parsed<()> {
    let name = match parser.at_end() {
        true => Expr::call(&runtime::XDS_ASK_PROGRAM, [], parser.span()),
        false => file_name(parser)?,
    };
    if let ExprKind::Text(text) = &name.kind {
        let bare = String::from_utf8_lossy(text);
        parser.add_chained(&Expr::text(bare.trim_matches('/'), name.span));
    }
    let missing =
        Message::BadFileName.fault("the executable has no such program; add it with --chain");
    let leaving = vec![Action::call(&runtime::XDS_LEAVE, [], parser.span())];
    common::finish(
        parser,
        Action::Chain {
            name,
            missing,
            leaving,
        },
    )
}
