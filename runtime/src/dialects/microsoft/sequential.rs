//! Text in files: PRINT #, INPUT #, LINE INPUT # and INPUT$. In a random file they use the record.

use super::channels::{self, Access, END_MARK};
use super::codes::FIELD_OVERFLOW;
use super::{LONGEST_STRING, scan};
use crate::abi::{Answer, apply};
use crate::buffer::Buffer;
use crate::fault::{Cause, Fallible, Fault};
use crate::number::{Number, Numbers};
use crate::output;

const PAST_RECORD: Fault = Fault::own(FIELD_OVERFLOW, "the text goes past the end of the record");

#[apply(entry)]
pub fn mbasic_select_file(number: i64) -> Fallible<()> {
    channels::require(number, Access::Output)?;
    output::select(channels::sink(number));
    Ok(())
}

pub(super) fn write(number: u8, bytes: &[u8]) -> Fallible<()> {
    channels::with(number.into(), |open, record| {
        if open.access != Access::Random {
            return open.file.write(bytes);
        }
        // The bytes may be a field of this very record.
        let copy = crate::buffer::copy(bytes)?;
        let end = open.cursor + copy.len();
        record
            .bytes_mut()
            .get_mut(open.cursor..end)
            .ok_or(PAST_RECORD)?
            .copy_from_slice(&copy);
        open.cursor = end;
        Ok(())
    })
}

/// How far the reading of an item, or of a line, has got.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Leading,
    Quoted,
    Plain,
    Trailing,
    AfterReturn,
    Done,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Number,
    Text,
    Line,
}

impl Stage {
    /// Reads on, and gives how many of the bytes belong to the item.
    fn take(&mut self, bytes: &[u8], has_mark: bool, wanted: Wanted, text: &mut Buffer) -> usize {
        let (mut stage, mut rest) = (*self, bytes);
        while let [byte, after @ ..] = rest
            && !(has_mark && *byte == END_MARK)
            && let Some(next) = stage.after(*byte, wanted, text)
        {
            (stage, rest) = (next, after);
            if matches!(stage, Stage::Plain | Stage::Quoted) {
                // Every byte that means something here lies at or below the comma.
                rest = &rest[text.extend_while(rest, LONGEST_STRING, |byte| byte > b',')..];
            }
        }
        *self = stage;
        bytes.len() - rest.len()
    }

    /// The stage after a byte, or none if the byte belongs to what is read next.
    #[inline(always)]
    fn after(self, byte: u8, wanted: Wanted, text: &mut Buffer) -> Option<Stage> {
        let is_item = wanted != Wanted::Line;
        let has_room = text.len() < LONGEST_STRING;
        Some(match (self, byte) {
            (Stage::Done, _) => return None,
            (Stage::AfterReturn, _) => return (byte == b'\n').then_some(Stage::Done),
            (Stage::Quoted, b'"') => Stage::Trailing,
            (Stage::Quoted, _) if has_room => {
                text.push(byte);
                Stage::Quoted
            }
            (Stage::Leading, b' ') if is_item => Stage::Leading,
            (Stage::Leading, b'"') if wanted == Wanted::Text => Stage::Quoted,
            (_, b'\r') => Stage::AfterReturn,
            (_, b'\n') => Stage::Done,
            (_, b',') if is_item => Stage::Done,
            (Stage::Leading | Stage::Plain, _)
                if has_room && (byte, wanted) != (b' ', Wanted::Number) =>
            {
                text.push(byte);
                Stage::Plain
            }
            (_, b' ') if is_item => Stage::Trailing,
            _ => return None,
        })
    }
}

/// Offers the bytes of a file, or of its record, until `takes` leaves some. It is told whether an end
/// mark counts. Then, if `has_enough` denies it, the text ended too soon.
#[inline]
fn feed<S>(
    number: i64,
    state: &mut S,
    takes: impl Fn(&mut S, &[u8], bool) -> usize,
    has_enough: impl FnOnce(&S) -> bool,
) -> Fallible<()> {
    channels::require(number, Access::Input)?;
    channels::with(number, |open, record| {
        if open.access == Access::Random {
            let rest = record.bytes().get(open.cursor..).unwrap_or_default();
            open.cursor += takes(state, rest, false);
        } else {
            open.file.feed(|bytes| takes(state, bytes, true))?;
        }
        match open.access {
            _ if has_enough(state) => Ok(()),
            Access::Random => Err(PAST_RECORD),
            _ => {
                let text = "there is nothing more to read in \"{s}\"";
                Err(open.file.fault(Fault::new(Cause::EndOfFile, text)))
            }
        }
    })
}

/// Reads as much as a string can hold, and the separator after it. A blank ends a number too.
fn read(number: i64, wanted: Wanted, text: &mut Buffer) -> Fallible<()> {
    feed(
        number,
        &mut (Stage::Leading, text),
        |(stage, text), bytes, has_mark| stage.take(bytes, has_mark, wanted, text),
        |(stage, _)| *stage != Stage::Leading,
    )
}

#[apply(entry)]
pub fn mbasic_file_number(numbers: &'static Numbers, number: i64) -> Fallible<Number> {
    let mut text = Buffer::new();
    read(number, Wanted::Number, &mut text)?;
    scan::number(numbers, &text, true).value
}

fn give(answer: Answer, number: i64, wanted: Wanted) -> Fallible<()> {
    let mut text = Buffer::new();
    read(number, wanted, &mut text)?;
    answer.give(&text)
}

#[apply(entry)]
pub fn mbasic_file_text(answer: Answer, number: i64) -> Fallible<()> {
    give(answer, number, Wanted::Text)
}

/// A line that is too long for a string comes in pieces.
#[apply(entry)]
pub fn mbasic_file_line(answer: Answer, number: i64) -> Fallible<()> {
    give(answer, number, Wanted::Line)
}

#[apply(entry)]
pub fn mbasic_file_bytes(answer: Answer, count: i64, number: i64) -> Fallible<()> {
    let is_whole = |bytes: &Buffer| bytes.len() as i64 >= count;
    let takes = |bytes: &mut Buffer, ahead: &[u8], has_mark| {
        bytes.extend_while(ahead, count as usize, |byte| {
            !(has_mark && byte == END_MARK)
        })
    };
    let mut bytes = Buffer::new();
    feed(number, &mut bytes, takes, is_whole)?;
    answer.give(&bytes)
}
