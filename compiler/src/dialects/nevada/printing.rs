//! PRINT with its format elements, and the screen statements.

use tenprint_runtime::abi::{Entry, Kind};
use tenprint_runtime::dialects::nevada::{self as runtime, FORMAT_OPTIONS, coded};
use tenprint_runtime::number::{Function, Numeral};

use super::files;
use super::operands::{byte, is_omitted, optional_argument};
use crate::diagnostic::{Diagnostic, lints};
use crate::dialects::Command;
use crate::parser::common::{self, Adjacent, PrintList, finish};
use crate::parser::{Expected, Mistake, Parsed, Parser, codes};
use crate::source::Span;
use crate::syntax::{Action, Expr, ExprKind, Operation, TokenKind};

const WIDEST_FIELD: i64 = 25;

pub const PRINT: Command = Command {
    keyword: "PRINT",
    syntax: "PRINT [#file[, [record][, spacing]];] [value | %format | TAB(n)] [, | ;] ...",
    help: "Prints on the console or in a file. A comma moves to the next multiple of 14.",
    parse: |parser| {
        if parser.at("#") {
            return with_formats(parser, files::print);
        }
        with_formats(parser, |parser| LIST.parse(parser))
    },
};

pub const LPRINT: Command = Command {
    keyword: "LPRINT",
    syntax: "LPRINT [value | %format | TAB(n)] [, | ;] ...",
    help: "Prints on the printer.",
    parse: |parser| {
        parser.emit_call(&runtime::NEVADA_USE_PRINTER, [Expr::int(1, parser.span())]);
        with_formats(parser, |parser| LIST.parse(parser))?;
        parser.emit_call(&runtime::NEVADA_USE_PRINTER, [Expr::int(0, parser.span())]);
        Ok(())
    },
};

static LIST: PrintList = PrintList {
    number: &runtime::NEVADA_PRINT_NUMBER,
    text: &runtime::NEVADA_PRINT_TEXT,
    comma: &runtime::NEVADA_PRINT_COMMA,
    semicolon: None,
    newline: &runtime::NEVADA_PRINT_NEWLINE,
    special: |parser| {
        if !parser.accept("TAB") {
            return format_element(parser);
        }
        let column = byte(parser.bracketed(Parser::expression)?);
        parser.emit_call(&runtime::NEVADA_PRINT_TAB, [column]);
        Ok(true)
    },
    adjacent: Adjacent::None,
    allows_empty_items: true,
};

/// Reads a list, checks its constants against its formats, and ends the last format with it.
fn with_formats(parser: &mut Parser, list: fn(&mut Parser) -> Parsed<()>) -> Parsed<()> {
    // What comes before a syntax error is still printed.
    let mut parsed = Ok(());
    let actions = parser.capture(|parser| {
        parsed = list(parser);
        Ok(())
    })?;
    let mut in_force = None;
    for action in actions {
        if let Action::Evaluate(call) = &action
            && let ExprKind::Call(entry, arguments) = &call.kind
        {
            if **entry == runtime::NEVADA_FORMAT {
                let field = std::array::from_fn(|at| arguments[at].whole_constant().unwrap_or(0));
                in_force = Some((field, arguments[0].span));
            } else if **entry == runtime::NEVADA_DEFAULT_FORMAT {
                in_force = None;
            } else if let (Some(format), Some(Kind::Number)) = (in_force, entry.parameters.last()) {
                check_constant(parser, format, &arguments[arguments.len() - 1]);
            }
        }
        parser.emit(action);
    }
    if in_force.is_some() {
        parser.emit_call(&runtime::NEVADA_DEFAULT_FORMAT, []);
    }
    parsed
}

fn check_constant(parser: &mut Parser, (field, format): ([i64; 4], Span), item: &Expr) {
    let (negative, size) = match &item.kind {
        ExprKind::Apply(Operation::Function(Function::Negate), operands) => (true, &operands[0]),
        _ => (false, item),
    };
    if let ExprKind::Number(text, _) = &size.kind
        && let Some((numeral, _)) = Numeral::scan(text.as_bytes(), b"E")
        && let Ok(value) = parser.dialect.values.format.numbers.numeral(&Numeral {
            negative,
            ..numeral
        })
        && !runtime::format_holds(field, value)
    {
        let warning = Diagnostic::new(&lints::FORMAT_MISFIT, "this number does not fit its format")
            .label(item.span, "printing it is the error FO")
            .label(format, "the format")
            .help("widen the field, and use `F` for a number with a fraction");
        parser.lint(warning);
    }
}

/// Reads and emits `%[options][specifier]` or `%D`, if one stands here.
pub fn format_element(parser: &mut Parser) -> Parsed<bool> {
    let Some(text) = parser.rest().strip_prefix(b"%") else {
        return Ok(false);
    };
    if text.starts_with(b"D") {
        parser.take(2, TokenKind::Verbatim);
        parser.emit_call(&runtime::NEVADA_DEFAULT_FORMAT, []);
        return Ok(true);
    }
    let bit = |letter: &u8| FORMAT_OPTIONS.iter().position(|option| option == letter);
    let bits: Vec<usize> = text.iter().map_while(bit).collect();
    let options = bits.iter().fold(0, |options, bit| options | 1 << bit);
    let (width, rest) = leading_number(&text[bits.len()..]);
    let (letter, places, rest) = match (width, rest) {
        (None, _) => (0, Some(0), rest),
        (_, [b'I', rest @ ..]) => (b'I', Some(0), rest),
        (_, [letter @ (b'F' | b'E'), rest @ ..]) => {
            let (places, rest) = leading_number(rest);
            (*letter, places, rest)
        }
        _ => (0, None, rest),
    };
    let span = parser.take(parser.rest().len() - rest.len(), TokenKind::Verbatim);
    let bad =
        |code, message| Mistake::new(&codes::SYNTAX, span, message).raising(coded(code, message));
    let Some(places) = places else {
        return Err(bad("FD", "this format is incomplete")
            .label("the width needs `I`, or `F` or `E` and a number of decimals")
            .help("write a format such as `%6I`, `%$C10F2` or `%12E3`"));
    };
    if width.is_some_and(|width| width > WIDEST_FIELD || places >= width) {
        return Err(bad("FM", "this field is too narrow or too wide")
            .label("not a possible field")
            .help(format!(
                "use a width from 1 to {WIDEST_FIELD}, above the number of decimals"
            )));
    }
    let arguments = [options, letter.into(), width.unwrap_or(0), places];
    parser.emit_call(
        &runtime::NEVADA_FORMAT,
        arguments.map(|value| Expr::int(value, span)),
    );
    Ok(true)
}

fn leading_number(text: &[u8]) -> (Option<i64>, &[u8]) {
    let (digits, rest) = text.split_at(text.iter().take_while(|it| it.is_ascii_digit()).count());
    let value = digits.iter().fold(0, |value, digit| {
        i64::min(value * 10 + i64::from(digit - b'0'), 999)
    });
    ((!digits.is_empty()).then_some(value), rest)
}

pub const CURSOR: Command = Command {
    keyword: "CURSOR",
    syntax: "CURSOR [line][, column]",
    help: "Moves the cursor, counting from 0. What is left out is as in the last CURSOR.",
    parse: |parser| {
        let line = (!is_omitted(parser))
            .then(|| parser.expression())
            .transpose()?;
        let column = optional_argument(parser)?;
        let span = parser.span();
        let place = [line, column].map(|value| value.map_or(Expr::int(-1, span), byte));
        finish(parser, Action::call(&runtime::NEVADA_CURSOR, place, span))
    },
};

pub const ERASE: Command = Command {
    keyword: "ERASE",
    syntax: "ERASE",
    help: "Clears the screen and homes the cursor.",
    parse: |parser| common::finish_call(parser, &runtime::NEVADA_ERASE, []),
};

pub const SET: Command = Command {
    keyword: "SET",
    syntax: "SET LL | CP | CM = value",
    help: "Sets the line length, reverse video, or whether the cursor shows.",
    parse: set,
};

fn set(parser: &mut Parser) -> Parsed<()> {
    type Setting = (&'static str, &'static Entry, fn(Expr) -> Expr);
    static SETTINGS: [Setting; 3] = [
        ("LL", &runtime::NEVADA_LINE_LENGTH, |length| {
            length.within(
                1,
                235,
                coded("OB", "a line length of {} is outside 1 to 235"),
            )
        }),
        ("CP", &runtime::NEVADA_POLARITY, |reversed| reversed),
        ("CM", &runtime::NEVADA_CURSOR_MODE, |visible| visible),
    ];
    if parser.accept("ML") {
        let message =
            "SET ML limited the original's memory, and a compiled program has no such limit";
        let mistake = Mistake::new(&codes::UNSUPPORTED, parser.span(), message);
        return Err(mistake
            .label("has nothing to set")
            .help("remove the statement"));
    }
    let Some(&(_, entry, check)) = parser.accept_longest(&SETTINGS, |setting| setting.0) else {
        return Err(parser.expected(Expected::Other("`LL`, `CP` or `CM`")));
    };
    parser.expect("=")?;
    let value = check(parser.expression()?);
    common::finish_call(parser, entry, [value])
}
