//! One open data file, in the original's bytes.
//!
//! Each item is its text and CR LF. A serial file ends in 1A, a record is filled with 7F, and both
//! kinds of file are filled with zeros to whole sectors.

use alloc::vec::Vec;

use super::coded;
use crate::buffer;
use crate::fault::{Cause, Fallible, Fault};
use crate::files::File;

const SECTOR: usize = 128;
const END_MARK: u8 = 0x1A;
const FILLER: u8 = 0x7F;

/// The bits of an access.
pub const MAY_READ: i64 = 1;
pub const MAY_PRINT: i64 = 2;

/// The last operation. Its number and that of its [`Manner`] add up to EOF's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    Open = 1,
    Read = 2,
    Print = 3,
    Rewind = 4,
    ReadAtEnd = 6,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    Serial = 0,
    Spacing = 16,
    Random = 32,
}

pub struct Channel {
    pub file: File,
    access: i64,
    /// 0 for a serial file.
    record_size: usize,
    operation: Operation,
    manner: Manner,
    /// The record that is being printed, or the item that was last read.
    pub text: Vec<u8>,
    /// Where the end mark of a serial file is, once that is known.
    end: Option<u64>,
    /// The file is to end at the cursor, and has no mark there yet.
    ends_here: bool,
    is_changed: bool,
}

impl Channel {
    pub fn new(file: File, access: i64, record_size: usize) -> Channel {
        Channel {
            file,
            access,
            record_size,
            operation: Operation::Open,
            manner: Manner::Serial,
            text: Vec::new(),
            end: None,
            ends_here: false,
            is_changed: false,
        }
    }

    pub fn status(&self) -> i64 {
        match self.manner {
            Manner::Spacing if self.has_ended() => Operation::ReadAtEnd as i64,
            manner => self.operation as i64 + manner as i64,
        }
    }

    pub fn has_ended(&self) -> bool {
        self.operation == Operation::ReadAtEnd
    }

    fn refuse<T>(&self, text: &'static str) -> Fallible<T> {
        Err(self.file.fault(coded("AC", text)))
    }

    fn manner_of(&self, record: i64, spacing: i64) -> Fallible<Manner> {
        match (record, spacing, self.record_size) {
            (0, 0, _) => Ok(Manner::Serial),
            (0, _, 0) => Ok(Manner::Spacing),
            (_, _, 0) => self.refuse("\"{s}\" was opened without a record size"),
            (_, 0, _) => Ok(Manner::Random),
            _ => self.refuse("spacing needs a serial file, and \"{s}\" has records"),
        }
    }

    fn go_to(&mut self, manner: Manner, record: i64, spacing: i64) -> Fallible<()> {
        match manner {
            Manner::Serial => Ok(()),
            Manner::Random => self
                .file
                .seek((record as u64 - 1) * self.record_size as u64),
            Manner::Spacing => {
                self.mark_end()?;
                self.space(spacing)
            }
        }
    }

    pub fn begin_read(&mut self, record: i64, spacing: i64) -> Fallible<()> {
        if self.access & MAY_READ == 0 {
            return self.refuse("\"{s}\" is open for PRINT only");
        }
        let manner = self.manner_of(record, spacing)?;
        if manner == Manner::Serial && self.has_ended() {
            return self.refuse("the end of \"{s}\" has been read already");
        }
        if manner == Manner::Serial && (self.operation, self.manner) == (Operation::Print, manner) {
            return self.refuse("\"{s}\" needs a REWIND between PRINT and READ");
        }
        self.mark_end()?;
        self.go_to(manner, record, spacing)?;
        (self.operation, self.manner) = (Operation::Read, manner);
        Ok(())
    }

    /// Reads an item into `text`, unless the file has ended.
    pub fn read_item(&mut self) -> Fallible<bool> {
        if self.has_ended() || !self.next_item()? {
            self.operation = Operation::ReadAtEnd;
        }
        Ok(!self.has_ended())
    }

    fn next_item(&mut self) -> Fallible<bool> {
        loop {
            match self.file.peek()? {
                Some(FILLER) if self.record_size > 0 => self.file.next_byte()?,
                Some(0) if self.record_size > 0 => return Ok(false),
                _ => return self.file.read_line(&mut self.text),
            };
        }
    }

    /// The next item is 1, and the one before the cursor is -1.
    fn space(&mut self, spacing: i64) -> Fallible<()> {
        for _ in 1..spacing {
            if !self.next_item()? {
                break;
            }
        }
        let mut position = self.file.position()?;
        for _ in spacing..0 {
            let Some(item_end) = position.checked_sub(1) else {
                let text = "a spacing of {} leads to before the start of \"{s}\"";
                return Err(self
                    .file
                    .fault(Fault::new(Cause::Argument, text).with([spacing])));
            };
            position = self.after_last(item_end, |byte| byte == b'\n')?;
            self.file.seek(position)?;
        }
        Ok(())
    }

    /// The position after the last `wanted` byte before `end`, or 0.
    fn after_last(&self, mut end: u64, wanted: fn(u8) -> bool) -> Fallible<u64> {
        let mut sector = [0; SECTOR];
        while end > 0 {
            let start = end.saturating_sub(SECTOR as u64);
            self.file.seek(start)?;
            let count = self.file.read(&mut sector[..(end - start) as usize])?;
            if let Some(index) = sector[..count].iter().rposition(|&byte| wanted(byte)) {
                return Ok(start + index as u64 + 1);
            }
            end = start;
        }
        Ok(0)
    }

    /// Where the items end. The cursor stays.
    fn find_end(&mut self) -> Fallible<u64> {
        if let Some(end) = self.end {
            return Ok(end);
        }
        let cursor = self.file.position()?;
        let end = if self.record_size > 0 {
            self.after_last(self.file.length()?, |byte| byte != 0)?
        } else {
            while self.next_item()? {}
            *self.end.insert(self.file.position()?)
        };
        self.file.seek(cursor)?;
        Ok(end)
    }

    pub fn begin_print(&mut self, record: i64, spacing: i64) -> Fallible<()> {
        if self.access & MAY_PRINT == 0 {
            return self.refuse("\"{s}\" is open for READ only");
        }
        let manner = self.manner_of(record, spacing)?;
        if self.operation == Operation::Open && manner != Manner::Random {
            let end = self.find_end()?;
            self.file.seek(end)?;
            self.finish_last_line(end)?;
        }
        self.go_to(manner, record, spacing)?;
        match manner {
            Manner::Spacing => self.find_end().map(drop)?,
            Manner::Serial if self.record_size > 0 => {
                let position = self.file.position()?;
                self.file
                    .seek(position.next_multiple_of(self.record_size as u64))?;
            }
            _ => {}
        }
        (self.operation, self.manner) = (Operation::Print, manner);
        self.text.clear();
        Ok(())
    }

    /// A text file made by an editor may lack its last line end, and two items must not merge.
    fn finish_last_line(&mut self, end: u64) -> Fallible<()> {
        if self.record_size > 0 || end == 0 {
            return Ok(());
        }
        self.file.seek(end - 1)?;
        if matches!(self.file.next_byte()?, Some(b'\n' | b'\r')) {
            return Ok(());
        }
        self.ends_here = true;
        self.file.write(b"\r\n")
    }

    pub fn print_item(&mut self, item: &[u8]) -> Fallible<()> {
        if self.record_size > 0 {
            let needed = self.text.len() + item.len() + 2;
            if needed > self.record_size {
                let fault = coded(
                    "RO",
                    "the items need {} bytes, but a record of \"{s}\" has {}",
                );
                return Err(self
                    .file
                    .fault(fault.with([needed as i64, self.record_size as i64])));
            }
            buffer::append(&mut self.text, item)?;
            return buffer::append(&mut self.text, b"\r\n");
        }
        self.is_changed = true;
        self.file.write(item)?;
        self.file.write(b"\r\n")?;
        self.ends_here = self.manner == Manner::Serial || Some(self.file.position()?) >= self.end;
        Ok(())
    }

    /// A record is written whole, so one that overflows leaves the old one as it was.
    pub fn end_print(&mut self) -> Fallible<()> {
        if self.record_size == 0 {
            return Ok(());
        }
        self.is_changed = true;
        self.file.write(&self.text)?;
        self.fill(FILLER, self.record_size - self.text.len())
    }

    fn fill(&self, byte: u8, count: usize) -> Fallible<()> {
        let sector = [byte; SECTOR];
        (0..count / SECTOR).try_for_each(|_| self.file.write(&sector))?;
        self.file.write(&sector[..count % SECTOR])
    }

    fn mark_end(&mut self) -> Fallible<()> {
        if core::mem::take(&mut self.ends_here) {
            let end = *self.end.insert(self.file.position()?);
            self.file.write(&[END_MARK])?;
            self.file.truncate()?;
            self.file.seek(end)?;
        }
        Ok(())
    }

    pub fn rewind(&mut self) -> Fallible<()> {
        self.mark_end()?;
        (self.operation, self.manner) = (Operation::Rewind, Manner::Serial);
        self.file.seek(0)
    }

    /// The file is closed even if this fails.
    pub fn close(mut self) -> Fallible<()> {
        let completed = self.complete();
        completed.and(self.file.close())
    }

    fn complete(&mut self) -> Fallible<()> {
        self.mark_end()?;
        if !self.is_changed {
            return Ok(());
        }
        let length = self.file.length()?;
        self.file.seek(length)?;
        self.fill(
            0,
            (length.next_multiple_of(SECTOR as u64) - length) as usize,
        )
    }
}
