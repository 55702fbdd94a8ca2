//! The internal character code. Strings hold ASCII, and are translated where the code shows.

use alloc::vec::Vec;

use super::{LONGEST_STRING, Message, STRING_TOO_LONG};
use crate::abi::{Answer, Array, UNSET, apply};
use crate::fault::{Cause, Fallible, Fault};
use crate::number::{Numbers, Rounding};

/// What `&M` is.
pub(super) const RETURN: u8 = b'\r';

/// The code starts at the blank, and has the control characters after all others of ASCII.
fn code_of(byte: u8) -> u8 {
    if byte.is_ascii() {
        (byte + 96) % 128
    } else {
        byte
    }
}

fn byte_of(code: u8) -> u8 {
    if code.is_ascii() {
        (code + 32) % 128
    } else {
        code
    }
}

/// The first character, which `&` may spell by its octal code or control letter, and the rest.
pub(super) fn split_character(text: &[u8]) -> Option<(u8, &[u8])> {
    Some(match text {
        [b'&', letter @ b'A'..=b'Z', rest @ ..] => (letter - b'@', rest),
        [b'&', b'0'..=b'7', ..] => {
            let count = text[1..]
                .iter()
                .take(3)
                .take_while(|it| matches!(it, b'0'..=b'7'))
                .count();
            let code = text[1..=count]
                .iter()
                .fold(0, |code, digit| code << 3 | (digit - b'0'));
            (byte_of(code), &text[1 + count..])
        }
        [byte, rest @ ..] => (*byte, rest),
        [] => return None,
    })
}

/// The characters that a literal stands for.
pub fn unescaped(literal: &[u8]) -> Vec<u8> {
    let steps = core::iter::successors(split_character(literal), |(_, rest)| split_character(rest));
    steps.map(|(byte, _)| byte).collect()
}

#[apply(pure_entry)]
pub fn xds_asc(text: &[u8]) -> i64 {
    text.first().map_or(-1, |&byte| code_of(byte).into())
}

#[apply(pure_entry)]
pub fn xds_chr(code: i64, answer: Answer) -> Fallible<()> {
    answer.give(u8::try_from(code).ok().map(byte_of).as_slice())
}

/// -1, 0 or 1, by the internal code.
#[apply(pure_entry)]
pub fn xds_order(left: &[u8], right: &[u8]) -> i64 {
    match left.iter().zip(right).find(|(a, b)| a != b) {
        Some((&a, &b)) => code_of(a).cmp(&code_of(b)) as i64,
        None => left.len().cmp(&right.len()) as i64,
    }
}

/// Fails unless the array is a list with an element for each of `length` characters.
fn require_room(array: &Array, length: i64) -> Fallible<()> {
    if array.extents().len() != 1 {
        let text = "CHANGE needs a DIM that gives {s} one subscript";
        return Err(Message::ChangeStmtIllegal.fault(text).about(array.name()));
    }
    array.offset(&[length]).map(drop)
}

#[apply(entry)]
pub fn xds_change_to_codes(
    text: &[u8],
    array: &mut Array,
    numbers: &'static Numbers,
) -> Fallible<()> {
    let length = text.len() as i64;
    require_room(array, length)?;
    let values = core::iter::once(length).chain(text.iter().map(|&byte| code_of(byte).into()));
    for (element, value) in array.words_mut().iter_mut().zip(values) {
        *element = numbers.int(value).bits;
    }
    Ok(())
}

/// A number that is no code gives no character, as in CHR.
#[apply(entry)]
pub fn xds_change_to_text(
    array: &Array,
    numbers: &'static Numbers,
    answer: Answer,
) -> Fallible<()> {
    let element = |index: i64| match array.words()[index as usize] {
        UNSET => {
            let fault = Fault::new(Cause::UnsetElement, "{s}({}) is read before it has a value");
            Err(fault.with([index]).about(array.name()))
        }
        bits => Ok(numbers.number(bits).to_int(Rounding::Floor)),
    };
    require_room(array, 0)?;
    let length = element(0)?;
    require_room(array, length)?;
    if length > LONGEST_STRING as i64 {
        return Err(STRING_TOO_LONG);
    }
    let text = answer.text();
    for index in 1..=length {
        text.extend(u8::try_from(element(index)?).ok().map(byte_of).as_slice())?;
    }
    Ok(())
}
