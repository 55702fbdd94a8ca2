//! What GW-BASIC added. BASIC-80 does not reserve these words, and its programs use them as names,
//! so each is a keyword only where it cannot be a variable.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::microsoft as runtime;

use super::{byte, command, names, next_argument, unsupported};
use crate::dialects::Command;
use crate::parser::{Parsed, Parser, common};
use crate::syntax::{Action, Expr, Hint, TokenKind};

static STATEMENTS: &[Command] = &[
    command("BEEP", "BEEP", "Rings the bell.", |parser| {
        common::finish_call(
            parser,
            &runtime::MBASIC_PRINT_TEXT,
            [Expr::text("\x07", parser.span())],
        )
    }),
    command("CLS", "CLS", "Clears the screen.", |parser| {
        parser.digits();
        common::finish_call(parser, &runtime::MBASIC_CLS, [])
    }),
    command(
        "COLOR",
        "COLOR [foreground][, [background][, border]]",
        "Sets the colours.",
        |parser| {
            let [foreground, background, _] = settings(parser, [(0, 31), (0, 15), (0, 15)])?;
            common::finish_call(parser, &runtime::MBASIC_COLOUR, [foreground, background])
        },
    ),
    command("KEY", "KEY ON | OFF | number, text$", "Has no effect.", key),
    command(
        "LOCATE",
        "LOCATE [row][, [column][, cursor]]",
        "Moves the cursor.",
        |parser| {
            let ranges = [(1, 255), (1, 255), (0, 1), (0, 31), (0, 31)];
            let [row, column, cursor, ..] = settings(parser, ranges)?;
            common::finish_call(parser, &runtime::MBASIC_LOCATE, [row, column, cursor])
        },
    ),
    command("SCREEN", "SCREEN 0", "Has no effect.", screen),
];

const GRAPHICS: &[&str] = &[
    "CIRCLE", "DRAW", "PAINT", "PALETTE", "PCOPY", "PRESET", "PSET", "VIEW", "WINDOW",
];
const SOUND: &[&str] = &["PLAY", "SOUND"];
const DOS: &[&str] = &[
    "BLOAD", "BSAVE", "CHDIR", "ENVIRON", "MKDIR", "RMDIR", "SHELL",
];
const EVENTS: &[&str] = &["COM", "KEY", "PEN", "PLAY", "STRIG", "TIMER"];

static FUNCTIONS: [(&str, &Entry); 4] = [
    ("CSRLIN", &runtime::MBASIC_ROW),
    ("DATE$", &runtime::MBASIC_DATE),
    ("TIME$", &runtime::MBASIC_TIME),
    ("TIMER", &runtime::MBASIC_TIMER),
];

pub fn statement_or_assignment(parser: &mut Parser) -> Parsed<()> {
    let statement = parser.longest(STATEMENTS, |statement| statement.keyword);
    let refused = [GRAPHICS, SOUND, DOS, EVENTS]
        .into_iter()
        .find_map(|words| {
            parser
                .longest(words, |word| word)
                .map(|&word| (word, words))
        });
    if (statement.is_none() && refused.is_none()) || is_assignment(parser) {
        return common::assignment(parser);
    }
    if let Some(statement) = statement {
        parser.accept(statement.keyword);
        return (statement.parse)(parser).map_err(|mut mistake| match mistake.expected.take() {
            Some(_) => mistake.help(format!("the form is `{}`", statement.syntax)),
            None => mistake,
        });
    }
    match refused {
        Some((word, words)) if is_whole_word(parser, word) && parser.accept(word) => match words {
            GRAPHICS => graphics(parser),
            SOUND => refuse(parser, "a sound statement", "remove it, or use BEEP"),
            DOS => refuse(parser, "a statement for DOS", "do this outside the program"),
            _ => event(parser),
        },
        _ => common::assignment(parser),
    }
}

fn is_whole_word(parser: &Parser, word: &str) -> bool {
    !parser
        .rest()
        .get(word.len())
        .is_some_and(u8::is_ascii_alphabetic)
}

fn is_assignment(parser: &mut Parser) -> bool {
    let mark = parser.mark();
    let is_assignment = parser.place().is_ok() && parser.at("=");
    parser.go_back(mark);
    is_assignment
}

fn refuse(parser: &Parser, kind: &str, help: &str) -> Parsed<()> {
    let words = parser.text(parser.span()).to_ascii_uppercase();
    Err(unsupported(
        parser.span(),
        format!("{words} is {kind}, which is unsupported"),
        help,
    ))
}

/// Refuses the statement whose keyword was just read.
pub fn graphics(parser: &mut Parser) -> Parsed<()> {
    refuse(
        parser,
        "a graphics statement",
        "draw with LOCATE, COLOR and PRINT instead",
    )
}

fn event(parser: &Parser) -> Parsed<()> {
    refuse(
        parser,
        "an event trap",
        "look at INKEY$ or TIMER in a loop instead",
    )
}

/// Refuses `ON KEY(1) GOSUB` and its like, unless the program has a variable of that name.
pub fn refuse_event(parser: &mut Parser) -> Parsed<()> {
    let mark = parser.mark();
    let word = parser.accept_longest(EVENTS, |word| word);
    if word.is_some_and(|word| parser.at("(") && parser.noted(word).is_empty()) {
        return event(parser);
    }
    parser.go_back(mark);
    Ok(())
}

/// Notes that the name of this `length` here is a variable, if it could have been a keyword.
pub fn note_variable(parser: &mut Parser, length: usize) {
    let mut words = FUNCTIONS.iter().map(|(word, _)| word).chain(EVENTS);
    if let Some(word) = words.find(|word| word.as_bytes() == &parser.rest()[..length]) {
        parser.note(*word, 0);
    }
}

/// TIMER and its like, unless the program gives a variable of that name a value.
pub fn function(parser: &mut Parser) -> Option<Expr> {
    let length = names::word_length(parser);
    let has_suffix = parser
        .rest()
        .get(length)
        .is_some_and(|byte| b"$%!#(".contains(byte));
    let written = &parser.rest()[..length + usize::from(has_suffix)];
    let &(word, entry) = FUNCTIONS
        .iter()
        .find(|(word, _)| word.as_bytes() == written)?;
    if !parser.noted(word).is_empty() {
        return None;
    }
    parser.hint(Hint::Input);
    Some(Expr::call(
        entry,
        [],
        parser.take(word.len(), TokenKind::Keyword(word)),
    ))
}

/// Arguments of which any may be left out.
fn settings<const N: usize>(parser: &mut Parser, ranges: [(i64, i64); N]) -> Parsed<[Expr; N]> {
    let mut values = ranges.map(|_| Expr::int(runtime::UNCHANGED, parser.span()));
    for (index, (low, high)) in ranges.into_iter().enumerate() {
        if index > 0 && !parser.accept(",") {
            break;
        }
        if !parser.at_end() && !parser.at(",") {
            let fault = runtime::illegal("{} is out of range for this statement");
            values[index] = parser.expression()?.within(low, high, fault);
        }
    }
    Ok(values)
}

fn screen(parser: &mut Parser) -> Parsed<()> {
    let mark = parser.mark();
    if let Some((0, _)) = parser.digits() {
        return settings(parser, [(0, 255); 4]).map(drop);
    }
    parser.go_back(mark);
    graphics(parser)
}

/// There is no row of function keys to show or to label.
fn key(parser: &mut Parser) -> Parsed<()> {
    if parser.at("(") {
        return event(parser);
    }
    if parser
        .accept_longest(&["OFF", "ON", "LIST"], |word| word)
        .is_none()
    {
        for argument in [byte(parser.expression()?), next_argument(parser)?] {
            parser.emit(Action::Evaluate(argument));
        }
    }
    Ok(())
}
