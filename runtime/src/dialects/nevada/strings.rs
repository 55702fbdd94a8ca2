//! Substrings, FILL, SEARCH and VAL.

use core::ops::Range;

use super::{coded, numerals};
use crate::abi::{Answer, Text, apply};
use crate::fault::{Cause, Fallible, Fault};
use crate::number::{Number, Numbers};

/// The bytes from `first` to `last`, counting from 1, which must all be there.
fn part(length: usize, first: i64, last: i64) -> Fallible<Range<usize>> {
    if 1 <= first && first <= last && last <= length as i64 {
        return Ok(first as usize - 1..last as usize);
    }
    let text = "a string of {} characters has no substring from {} to {}";
    Err(Fault::new(Cause::Subscript, text).with([length as i64, first, last]))
}

#[apply(entry)]
pub fn nevada_substring(first: i64, last: i64, text: &[u8], answer: Answer) -> Fallible<()> {
    answer.give(&text[part(text.len(), first, last)?])
}

/// Assignment to a substring, which neither pads nor lengthens.
#[apply(entry)]
pub fn nevada_overwrite(target: &mut Text, first: i64, last: i64, value: &[u8]) -> Fallible<()> {
    let range = part(target.len(), first, last)?;
    for (place, &byte) in target.bytes_mut()[range].iter_mut().zip(value) {
        *place = byte;
    }
    Ok(())
}

#[apply(entry)]
pub fn nevada_fill_part(target: &mut Text, first: i64, last: i64, code: i64) -> Fallible<()> {
    let range = part(target.len(), first, last)?;
    target.bytes_mut()[range].fill(code as u8);
    Ok(())
}

#[apply(entry)]
pub fn nevada_fill(target: &mut Text, size: i64, code: i64) -> Fallible<()> {
    target.truncate(0);
    target.resize(size as usize, code as u8)
}

#[apply(pure_entry)]
pub fn nevada_search(wanted: &[u8], text: &[u8]) -> i64 {
    let Some(first) = wanted.first() else {
        return 1;
    };
    let mut windows = text.windows(wanted.len());
    let found = windows.position(|window| window.first() == Some(first) && window == wanted);
    found.map_or(0, |index| index as i64 + 1)
}

/// VAL.
#[apply(pure_entry)]
pub fn nevada_value(numbers: &'static Numbers, text: &[u8]) -> Fallible<Number> {
    let no_number = || coded("CC", "\"{s}\" does not start with a number").about(text);
    numerals::scan(text, numbers).ok_or_else(no_number)?.value
}
