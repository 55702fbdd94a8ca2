//! Memory, ports and machine code.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::microsoft as runtime;
use tenprint_runtime::memory;

use super::builtins::{builtin, first, unary};
use super::{byte, command, next_argument, optional_argument, unsupported, word};
use crate::dialects::{Builtin, Command, Form};
use crate::parser::{Parsed, Parser, common};
use crate::source::Span;
use crate::syntax::{Action, Expr, Hint, Operation, TokenKind, Type};

/// The C function that stands in for all machine code.
const LINKED_ROUTINE: &str = "tenprint_call";
/// What FRE reports: memory is not confined to 64 KB, and this still fits an integer variable.
const FREE_BYTES: i64 = 32767;

pub const POKE: Command = command(
    "POKE",
    "POKE address, byte",
    "Stores a byte in memory.",
    |parser| {
        let arguments = [word(parser.expression()?), byte(next_argument(parser)?)];
        common::finish_call(parser, &memory::MEMORY_POKE, arguments)
    },
);
pub const OUT: Command = command(
    "OUT",
    "OUT port, byte",
    "Sends a byte to a port.",
    |parser| {
        let arguments = [byte(parser.expression()?), byte(next_argument(parser)?)];
        common::finish_call(parser, &memory::PORT_OUTPUT, arguments)
    },
);
pub const WAIT: Command = command(
    "WAIT",
    "WAIT port, mask[, inverted]",
    "Waits until a port has one of the mask's bits set, after flipping the inverted ones.",
    |parser| {
        let (port, mask) = (parser.expression()?, next_argument(parser)?);
        let inverted = optional_argument(parser)?.unwrap_or(Expr::int(0, parser.span()));
        common::finish_call(parser, &runtime::MS_WAIT, [port, mask, inverted].map(byte))
    },
);
pub const NULL: Command = command(
    "NULL",
    "NULL count",
    "Set the padding after each line for a teleprinter. It has no effect.",
    |parser| {
        let count = byte(parser.expression()?);
        common::finish(parser, Action::Evaluate(count))
    },
);
pub const DEF: Command = Command {
    syntax: "DEF FNname[(parameter, ...)] = value  or  DEF USR[digit] = address",
    help: "Defines a function, or the address that USR calls.",
    parse: definition,
    ..common::DEF
};
pub const CALL: Command = command(
    "CALL",
    "CALL variable",
    "Calls the C function given with --link, and passes it the variable's value as the address.",
    |parser| {
        let address = parser.variable()?;
        if parser.at("(") {
            let message = "CALL cannot pass the addresses of variables";
            return Err(unsupported(
                parser.span(),
                message,
                "POKE the values, or use USR",
            ));
        }
        let call = linked_call(
            word(address.into()),
            Expr::int(0, parser.span()),
            parser.span(),
        );
        common::finish(parser, Action::Evaluate(call))
    },
);

pub const PEEK: Builtin = builtin(
    "PEEK",
    "PEEK(address)",
    "A byte of memory.",
    Form::Parse(|parser, keyword| look(parser, &memory::MEMORY_PEEK, word, keyword)),
);
pub const INP: Builtin = builtin(
    "INP",
    "INP(port)",
    "The byte at a port.",
    Form::Parse(|parser, keyword| look(parser, &memory::PORT_INPUT, byte, keyword)),
);
pub const FRE: Builtin = unary(
    "FRE",
    "FRE(x)",
    "Free memory, which is always 32767.",
    |x, span| Expr::int(FREE_BYTES, span).after(vec![Action::Evaluate(first(x))]),
);
pub const USR: Builtin = unary(
    "USR",
    "USR(x)",
    "Calls the C function given with --link.",
    |x, span| usr(0, first(x), span),
);
pub const NUMBERED_USR: Builtin = Builtin {
    syntax: "USR[digit](x)",
    form: Form::Parse(numbered_usr),
    ..USR
};
pub const VARPTR: Builtin = builtin(
    "VARPTR",
    "VARPTR(variable)",
    "Unsupported: variables are not in the memory that PEEK reaches.",
    Form::Parse(|_, keyword| {
        let message = "VARPTR is unsupported: variables are not in the memory that PEEK reaches";
        Err(unsupported(
            keyword,
            message,
            "use MKI$, MKS$ or MKD$ for the bytes of a number",
        ))
    }),
);

fn look(
    parser: &mut Parser,
    entry: &'static Entry,
    checked: fn(Expr) -> Expr,
    keyword: Span,
) -> Parsed<Expr> {
    parser.hint(Hint::Input);
    let place = checked(parser.bracketed(Parser::expression)?);
    Ok(Expr::call(entry, [place], parser.since(keyword)))
}

fn linked_call(address: Expr, argument: Expr, span: Span) -> Expr {
    let routine = Expr::apply(Operation::Linked(LINKED_ROUTINE), [], span);
    Expr::call(&runtime::MS_CALL, [routine, address, argument], span)
}

fn usr(routine: i64, argument: Expr, span: Span) -> Expr {
    let address = Expr::call(&runtime::MS_USR_ADDRESS, [Expr::int(routine, span)], span);
    linked_call(address, word(argument), span)
}

fn routine_digit(parser: &mut Parser) -> i64 {
    let Some(&digit @ b'0'..=b'9') = parser.rest().first() else {
        return 0;
    };
    parser.take(1, TokenKind::Number);
    (digit - b'0').into()
}

fn numbered_usr(parser: &mut Parser, keyword: Span) -> Parsed<Expr> {
    let routine = routine_digit(parser);
    let argument = parser.bracketed(Parser::expression)?;
    Ok(usr(routine, argument, parser.since(keyword)))
}

/// Takes `USR` and leaves its digit, which would otherwise make it a name.
fn accept_usr(parser: &mut Parser) -> Option<Span> {
    let is_usr = match parser.rest() {
        [b'U', b'S', b'R', b'0'..=b'9', rest @ ..] | [b'U', b'S', b'R', rest @ ..] => {
            matches!(rest.trim_ascii_start().first(), Some(b'(' | b'='))
        }
        _ => false,
    };
    is_usr.then(|| parser.take("USR".len(), TokenKind::Keyword("USR")))
}

/// A call such as `USR1(X)`, if one stands here.
pub fn usr_operand(parser: &mut Parser) -> Parsed<Option<Expr>> {
    accept_usr(parser)
        .map(|keyword| numbered_usr(parser, keyword))
        .transpose()
}

fn definition(parser: &mut Parser) -> Parsed<()> {
    if accept_usr(parser).is_some() {
        let routine = Expr::int(routine_digit(parser), parser.span());
        parser.expect("=")?;
        let address = word(parser.expression()?);
        return common::finish_call(parser, &runtime::MBASIC_DEFINE_USR, [routine, address]);
    }
    if !parser.accept("SEG") {
        return (common::DEF.parse)(parser);
    }
    // GW-BASIC's segments all lie over the one simulated memory.
    if parser.accept("=") {
        let segment = parser.expression()?;
        parser.emit(Action::Evaluate(segment.convert(Type::Number)));
    }
    Ok(())
}
