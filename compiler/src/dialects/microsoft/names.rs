//! Names, and the types that their suffixes and DEFINT and its kin give them.

use super::{DOUBLE, command, crunched, gw};
use crate::dialects::Command;
use crate::parser::{Expected, Parsed, Parser};
use crate::syntax::{LineReference, Name, TokenKind, Type};

const SIGNIFICANT_LENGTH: usize = 40;
/// Each type's suffix, and how it ends the name by which variables are told apart.
static TYPES: [(u8, &str, Type); 4] = [
    (b'!', "", Type::Number),
    (b'%', "%", Type::Integer),
    (b'#', "#", DOUBLE),
    (b'$', "$", Type::Text),
];
/// The key of the notes of forward jumps.
const JUMPS: &str = "jump";

pub const DEFSNG: Command = command(
    "DEFSNG",
    "DEFSNG letter[-letter], ...",
    "Makes names that start with these letters single precision, unless they have a suffix.",
    |parser| letter_ranges(parser, 0),
);
pub const DEFINT: Command = command(
    "DEFINT",
    "DEFINT letter[-letter], ...",
    "Makes names that start with these letters integers, unless they have a suffix.",
    |parser| letter_ranges(parser, 1),
);
pub const DEFDBL: Command = command(
    "DEFDBL",
    "DEFDBL letter[-letter], ...",
    "Makes names that start with these letters double precision, unless they have a suffix.",
    |parser| letter_ranges(parser, 2),
);
pub const DEFSTR: Command = command(
    "DEFSTR",
    "DEFSTR letter[-letter], ...",
    "Makes names that start with these letters strings, unless they have a suffix.",
    |parser| letter_ranges(parser, 3),
);

/// Notes, under each letter, the statement's offset in its file together with `index` into [`TYPES`].
fn letter_ranges(parser: &mut Parser, index: usize) -> Parsed<()> {
    let letter = |parser: &mut Parser, least: u8| match parser.rest().first() {
        Some(&letter) if (least..=b'Z').contains(&letter) => {
            parser.take(1, TokenKind::Verbatim);
            Ok(letter)
        }
        _ if least == b'A' => Err(parser.expected(Expected::Other("a letter"))),
        _ => Err(parser.expected(Expected::Other("a later letter"))),
    };
    let range = |parser: &mut Parser| {
        let first = letter(parser, b'A')?;
        let last = if parser.accept("-") {
            letter(parser, first)?
        } else {
            first
        };
        let note = parser.span().start as usize * TYPES.len() + index;
        (first..=last).for_each(|letter| parser.note(char::from(letter), note as i64));
        Ok(())
    };
    parser.list(range).map(drop)
}

/// A jump can make a DEFINT run before the lines that it passes over.
pub fn note_jump(parser: &mut Parser, target: LineReference) {
    if target.number > parser.line() {
        parser.note(JUMPS, target.number.into());
    }
}

/// The index into [`TYPES`] for a name here that starts with `letter`: that of the last declaration
/// above, or else of the first below if a jump from above leads to it past this line.
fn declared_type(parser: &Parser, letter: u8) -> usize {
    let notes = parser.noted(char::from(letter).encode_utf8(&mut [0; 4]));
    let here = (parser.line(), parser.here().start as usize);
    let above = notes.partition_point(|&(line, note)| (line, note as usize / TYPES.len()) < here);
    let runs_first = |&&(declared, _): &&(u32, i64)| {
        let mut jumps = parser
            .noted(JUMPS)
            .iter()
            .take_while(|&&(from, _)| from <= here.0);
        jumps.any(|&(_, to)| (here.0 + 1..=declared).contains(&(to as u32)))
    };
    let note = notes[..above]
        .last()
        .or_else(|| notes.first().filter(runs_first));
    note.map_or(0, |&(_, note)| note as usize % TYPES.len())
}

fn is_part(index: usize, byte: u8) -> bool {
    byte.is_ascii_alphabetic() || (index > 0 && (byte.is_ascii_digit() || byte == b'.'))
}

/// The length of the word that stands here, keyword or not.
pub fn word_length(parser: &Parser) -> usize {
    let bytes = parser.rest().iter().enumerate();
    bytes
        .take_while(|&(index, &byte)| is_part(index, byte))
        .count()
}

/// `NAME$` and its like were errors, but can mean only one thing.
fn keyword_as_string(parser: &Parser) -> Option<usize> {
    let length = word_length(parser);
    let is_keyword = |length: usize| {
        parser
            .dialect
            .keywords()
            .any(|keyword| keyword.as_bytes() == &parser.rest()[..length])
    };
    let is_string = parser.rest().get(length) == Some(&b'$');
    (is_string && is_keyword(length) && !is_keyword(length + 1)).then_some(length)
}

pub fn long_name(parser: &mut Parser) -> Option<Name> {
    let length = match parser.name_length(is_part) {
        0 => keyword_as_string(parser)?,
        _ if parser.rest().starts_with(b"DEFFN") => return None,
        length => length,
    };
    if !crunched::admits_name(parser) {
        return None;
    }
    let rest = parser.rest();
    let written = TYPES
        .iter()
        .position(|(suffix, ..)| rest.get(length) == Some(suffix));
    let (_, ending, ty) = TYPES[written.unwrap_or_else(|| declared_type(parser, rest[0]))];
    let text = format!(
        "{}{ending}",
        String::from_utf8_lossy(&rest[..length.min(SIGNIFICANT_LENGTH)])
    );
    let whole = length + usize::from(written.is_some());
    gw::note_variable(parser, whole);
    Some(parser.take_name(whole, text, ty))
}

/// 8K BASIC passes over blanks within a name, and looks at its first two characters alone.
pub fn short_name(parser: &mut Parser) -> Option<Name> {
    let length = parser.name_length(|index, byte| {
        byte.is_ascii_alphabetic() || (index > 0 && (byte.is_ascii_digit() || byte == b' '))
    });
    let written = &parser.rest()[..length];
    let significant = written.iter().filter(|&&byte| byte != b' ').take(2);
    let text: String = significant.map(|&byte| char::from(byte)).collect();
    match parser.rest().get(length) {
        _ if length == 0 => None,
        Some(b'$') => Some(parser.take_name(length + 1, text + "$", Type::Text)),
        _ => Some(parser.take_name(written.trim_ascii_end().len(), text, Type::Number)),
    }
}
