//! READ and INPUT, whose items are expressions.

use alloc::vec::Vec;

use super::expressions::Scope;
use super::{constant, errors};
use crate::abi::{Data, Symbols, apply};
use crate::evaluator::{Cursor, Language, reply};
use crate::fault::{self, Fallible};
use crate::number::{Number, Numbers, Numeral};
use crate::{buffer, input, output};

/// For programs in which every DATA item is one that [`plain_item`] accepts.
#[apply(entry)]
pub fn honeywell_read_constant(numbers: &'static Numbers, data: &Data) -> Fallible<Number> {
    let text = data.next(0).ok_or(fault::OUT_OF_DATA)?.text();
    numbers.numeral(&plain_item(text).ok_or(errors::GENERAL)?)
}

/// The item as a number, if it is no more than a sign and a constant.
pub fn plain_item(text: &[u8]) -> Option<Numeral<'_>> {
    let (numeral, rest) = Numeral::scan(text, b"E")?;
    let lacks_point = numeral.exponent.is_some() && numeral.fraction.is_none();
    (rest.is_empty() && !lacks_point).then_some(numeral)
}

#[apply(entry)]
pub fn honeywell_read(
    numbers: &'static Numbers,
    data: &Data,
    symbols: &Symbols,
) -> Fallible<Number> {
    let text = data.next(0).ok_or(fault::OUT_OF_DATA)?.text();
    item(&mut Cursor::new(text), numbers, symbols)
}

fn item(text: &mut Cursor, numbers: &'static Numbers, symbols: &Symbols) -> Fallible<Number> {
    let value = Scope {
        numbers,
        symbols,
        parameter: None,
    }
    .expression(text)?;
    match text.peek() {
        None | Some(b',' | b':') => Ok(value),
        Some(_) => Err(errors::AFTER_ITEM.about(text.rest())),
    }
}

/// Asks for a line. Its quotes and constants are checked before any item is used.
#[apply(entry)]
pub fn honeywell_input(numbers: &'static Numbers) -> Fallible<()> {
    output::write(b"!")?;
    let mut line = reply::edited(&as_teletype(&input::line()?)?, b'_', b'@')?;
    line.retain(|byte| !byte.is_ascii_whitespace());
    if line.iter().filter(|&&byte| byte == b'"').count() % 2 == 1 {
        return Err(errors::OPEN_QUOTE);
    }
    let mut text = Cursor::new(&line);
    while text.peek().is_some() {
        if let Some(constant) = constant(&mut text)? {
            constant.value(numbers)?;
        } else if text.quoted().is_none() && text.name(b'0'..=b'9').is_none() {
            text.take(1);
        }
    }
    reply::set(&line)
}

#[apply(entry)]
pub fn honeywell_input_item(numbers: &'static Numbers, symbols: &Symbols) -> Fallible<Number> {
    while !reply::read(|text| text.accept(b",")) {
        honeywell_input(numbers)?;
    }
    reply::read(|text| item(text, numbers, symbols))
}

/// The teletype had only capitals, and arrows where ASCII now has `^` and `_`.
fn as_teletype(mut typed: &[u8]) -> Fallible<Vec<u8>> {
    let mut keys = Vec::new();
    while let [first, after @ ..] = typed {
        let arrow = |arrow: &str, key| Some((key, typed.strip_prefix(arrow.as_bytes())?));
        let key;
        (key, typed) =
            (arrow("↑", b'^').or(arrow("←", b'_'))).unwrap_or((first.to_ascii_uppercase(), after));
        buffer::push(&mut keys, key)?;
    }
    Ok(keys)
}
