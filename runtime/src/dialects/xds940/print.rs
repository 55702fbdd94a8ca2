//! PRINT in its zoned, packed and compressed forms. Only a comma ever ends a full line.

use super::Message;
use super::characters::RETURN;
use crate::abi::apply;
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::number::{Digits, Number};
use crate::output;

const ZONE: usize = 15;
const ZONES: usize = 5;
const SIGNIFICANT: usize = 7;
/// A number that needs more digits than this gets an exponent.
const LONGEST_FIXED: usize = 8;
const FURTHEST_TAB: i64 = (1 << 23) - 1;
/// The column of a line whose zones are used up, and which ends when more is printed.
const FULL: usize = usize::MAX;

/// Internal codes that the system's terminal driver gave a meaning.
const BRACE: u8 = 0o335;
const BARE_LINE_FEED: u8 = 0o352;
const BARE_RETURN: u8 = 0o355;

/// Adds a quarter of the last place, and cuts there.
fn shortened(digits: Digits, count: usize) -> Digits {
    let next = [digits.digit(count as i32), digits.digit(count as i32 + 1)];
    if next >= *b"75" {
        digits.rounded(count)
    } else {
        digits.cut(count)
    }
}

pub(super) fn write_number(value: Number, text: &mut Buffer) {
    let size = value.to_f64().abs();
    text.push(if value.to_f64() < 0.0 { b'-' } else { b' ' });
    if size < 1e8 && size == f64::from(size as u32) {
        return text.int(size as i64);
    }
    let all = value.digits(15);
    let is_longest = all.exponent == LONGEST_FIXED as i32;
    let digits = shortened(
        all,
        if is_longest {
            LONGEST_FIXED
        } else {
            SIGNIFICANT
        },
    );
    if digits.exponent.max(0) as usize + digits.places() <= LONGEST_FIXED {
        return text.fixed(&digits, digits.places());
    }
    text.push(b'.');
    text.extend(digits.significant());
    write_exponent(digits.exponent, text);
}

pub(super) fn write_exponent(exponent: i32, text: &mut Buffer) {
    text.extend(if exponent < 0 { b"E-" } else { b"E+" });
    text.int_padded(exponent.abs().into(), 2, b'0');
}

#[inline]
fn end_full_line() -> Fallible<()> {
    if output::column() == FULL {
        output::newline()
    } else {
        Ok(())
    }
}

#[apply(entry)]
pub fn xds_print_number(value: Number) -> Fallible<()> {
    let mut text = Buffer::new();
    write_number(value, &mut text);
    end_full_line()?;
    output::write(&text)
}

#[apply(entry)]
pub fn xds_print_text(text: &[u8]) -> Fallible<()> {
    end_full_line()?;
    if text.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        return output::write(text);
    }
    let mut characters = text.chunk_by(|&before, &byte| output::continues_character(before, byte));
    characters.try_for_each(|character| match *character {
        [RETURN | b'\n'] => output::newline(),
        [BRACE] => output::write(b"}"),
        [BARE_LINE_FEED] => {
            let column = output::column();
            output::newline()?;
            output::blanks(column)
        }
        [BARE_RETURN] => {
            output::set_column(0);
            output::write_uncounted(b"\r")
        }
        [byte] if byte.is_ascii_control() => output::write_uncounted(character),
        _ => output::write(character),
    })
}

#[apply(entry)]
pub fn xds_print_comma() -> Fallible<()> {
    end_full_line()?;
    match output::column() / ZONE + 1 {
        ZONES.. => output::set_column(FULL),
        zone => output::pad_to(zone * ZONE)?,
    }
    Ok(())
}

#[apply(entry)]
pub fn xds_print_semicolon() -> Fallible<()> {
    end_full_line()?;
    output::pad_to((output::column() + 2).next_multiple_of(3))
}

/// `position` counts from 1.
#[apply(entry)]
pub fn xds_print_tab(position: i64) -> Fallible<()> {
    if position > FURTHEST_TAB {
        return Err(Message::NumberTooBig
            .fault("TAB cannot move to position {}")
            .with([position]));
    }
    end_full_line()?;
    output::pad_to(position.max(1) as usize - 1)
}

#[apply(entry)]
pub fn xds_print_newline() -> Fallible<()> {
    output::newline()
}
