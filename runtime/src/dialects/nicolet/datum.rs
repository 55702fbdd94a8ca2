//! The items of a typed line, of a record in a file, and of a DATA statement.

use super::LONGEST_STRING;
use crate::number::Numeral;

/// An item's first character decides its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Datum<'a> {
    Number(&'a [u8]),
    Quoted(&'a [u8]),
    /// It ends at a comma or with its 15th character, and keeps its trailing blanks.
    Bare(&'a [u8]),
    /// A string without its closing quote.
    Unclosed,
    /// It starts like a number, and is none.
    Malformed,
}

impl<'a> Datum<'a> {
    /// The first item, and the text after it and its comma. A blank text has none.
    pub fn split(text: &'a [u8]) -> Option<(Datum<'a>, &'a [u8])> {
        let text = text.trim_ascii_start();
        let (datum, rest) = match text {
            [] => return None,
            [b'0'..=b'9' | b'.' | b'+' | b'-', ..] => match Numeral::scan(text, b"Ee") {
                Some((_, rest)) => (Datum::Number(&text[..text.len() - rest.len()]), rest),
                None => (Datum::Malformed, &[][..]),
            },
            [b'"', inner @ ..] => match inner.iter().position(|&byte| byte == b'"') {
                Some(end) => (Datum::Quoted(&inner[..end]), &inner[end + 1..]),
                None => (Datum::Unclosed, &[][..]),
            },
            _ => {
                let length = text
                    .iter()
                    .take(LONGEST_STRING)
                    .take_while(|&&byte| byte != b',')
                    .count();
                (Datum::Bare(&text[..length]), &text[length..])
            }
        };
        let rest = rest.trim_ascii_start();
        Some((datum, rest.strip_prefix(b",").unwrap_or(rest)))
    }
}
