//! Text in files: PRINT #, INPUT #, LINE INPUT # and INPUT$. In a random file they use the record.

use super::channels::{self, Access, END_MARK, Open};
use super::codes::FIELD_OVERFLOW;
use super::{LONGEST_STRING, scan};
use crate::abi::{Answer, Record, apply};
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

struct Reader<'a> {
    open: &'a mut Open,
    record: &'a Record,
}

impl Reader<'_> {
    fn peek(&self) -> Fallible<Option<u8>> {
        Ok(match self.open.access {
            Access::Random => self.record.bytes().get(self.open.cursor).copied(),
            _ => self.open.file.peek()?.filter(|&byte| byte != END_MARK),
        })
    }

    fn next_if(&mut self, wanted: impl Fn(u8) -> bool) -> Fallible<Option<u8>> {
        let byte = self.peek()?.filter(|&byte| wanted(byte));
        match (byte, self.open.access) {
            (None, _) => {}
            (_, Access::Random) => self.open.cursor += 1,
            _ => drop(self.open.file.next_byte()?),
        }
        Ok(byte)
    }

    fn accept(&mut self, wanted: u8) -> Fallible<bool> {
        Ok(self.next_if(|byte| byte == wanted)?.is_some())
    }

    fn past_end(&self) -> Fault {
        match self.open.access {
            Access::Random => PAST_RECORD,
            _ => {
                let text = "there is nothing more to read in \"{s}\"";
                self.open.file.fault(Fault::new(Cause::EndOfFile, text))
            }
        }
    }

    fn require_more(&self) -> Fallible<()> {
        self.peek()?.map(drop).ok_or_else(|| self.past_end())
    }

    fn skip_blanks(&mut self) -> Fallible<()> {
        while self.accept(b' ')? {}
        Ok(())
    }

    /// As much as a string can hold, up to one of `enders`.
    fn until(&mut self, enders: &[u8]) -> Fallible<Buffer> {
        let mut text = Buffer::new();
        while text.len() < LONGEST_STRING
            && let Some(byte) = self.next_if(|byte| !enders.contains(&byte))?
        {
            text.push(byte);
        }
        Ok(text)
    }

    fn skip_line_end(&mut self) -> Fallible<()> {
        self.accept(b'\r')?;
        self.accept(b'\n').map(drop)
    }

    /// An item and the separator after it. A blank ends a number too.
    fn item(&mut self, is_text: bool) -> Fallible<Buffer> {
        self.skip_blanks()?;
        self.require_more()?;
        let is_quoted = is_text && self.accept(b'"')?;
        let item = self.until(match (is_quoted, is_text) {
            (true, _) => b"\"",
            (false, true) => b",\r\n",
            (false, false) => b", \r\n",
        })?;
        if is_quoted {
            self.accept(b'"')?;
        }
        self.skip_blanks()?;
        if !self.accept(b',')? {
            self.skip_line_end()?;
        }
        Ok(item)
    }
}

fn read(number: i64, action: impl FnOnce(&mut Reader) -> Fallible<Buffer>) -> Fallible<Buffer> {
    channels::require(number, Access::Input)?;
    channels::with(number, |open, record| action(&mut Reader { open, record }))
}

#[apply(entry)]
pub fn mbasic_file_number(numbers: &'static Numbers, number: i64) -> Fallible<Number> {
    scan::number(numbers, &read(number, |reader| reader.item(false))?, true).value
}

#[apply(entry)]
pub fn mbasic_file_text(answer: Answer, number: i64) -> Fallible<()> {
    answer.give(&read(number, |reader| reader.item(true))?)
}

/// A line that is too long for a string comes in pieces.
#[apply(entry)]
pub fn mbasic_file_line(answer: Answer, number: i64) -> Fallible<()> {
    answer.give(&read(number, |reader| {
        reader.require_more()?;
        let line = reader.until(b"\r\n")?;
        reader.skip_line_end().map(|()| line)
    })?)
}

#[apply(entry)]
pub fn mbasic_file_bytes(answer: Answer, count: i64, number: i64) -> Fallible<()> {
    answer.give(&read(number, |reader| {
        let mut bytes = Buffer::new();
        for _ in 0..count {
            bytes.push(reader.next_if(|_| true)?.ok_or_else(|| reader.past_end())?);
        }
        Ok(bytes)
    })?)
}
