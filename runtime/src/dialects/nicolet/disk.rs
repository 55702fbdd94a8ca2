//! A file that a FILE statement has named. Its type is that of the first thing written to it.
//!
//! The originals were made outside BASIC. Here a file that does not exist counts as empty, and is
//! created by the first output.

use alloc::vec::Vec;

use super::read::Record;
use super::{LONGEST_STRING, error, print, signal};
use crate::abi::Answer;
use crate::buffer;
use crate::fault::{Cause, Fallible, Fault};
use crate::files::{self, File, Mode};
use crate::number::{Number, Numbers};
use crate::output::{self, Sink};
use crate::typed_file::{self, Contents, HEADER_SIZE, Layout};

const WIDEST_MARGIN: i64 = 1535;
/// A number took two words of three characters.
const CHARACTERS_PER_NUMBER: usize = 6;
const MOST_RECORDS: i64 = 1 << 28;
pub(super) const PAST_END: Fault =
    Fault::new(Cause::EndOfFile, "there is nothing more to read in \"{s}\"");

pub(super) struct Disk {
    pub name: Vec<u8>,
    pub record: Record,
    /// None until the file exists.
    file: Option<File>,
    is_writable: bool,
    contents: Contents,
    /// As MARGIN set it, or 0.
    margin: usize,
    /// Of a random file, in records.
    pointer: u64,
    count: u64,
    /// PRINT has had the file since it was last rewound, or WRITE since it was opened.
    is_written: bool,
    /// What MEM has read.
    words: Option<Vec<i32>>,
}

impl Disk {
    /// The name is tried as it is, and then with the original's extension.
    pub fn open(name: &[u8]) -> Fallible<Disk> {
        let mut path = buffer::copy(name)?;
        if !files::exists(name) {
            buffer::append(&mut path, b".B")?;
        }
        let (file, is_writable) = match files::open(&path, Mode::Update) {
            Ok(file) => (Some(file), true),
            Err(fault) if fault.cause == Cause::FileNotFound => (None, true),
            Err(fault) if fault.cause == Cause::Denied => {
                (Some(files::open(&path, Mode::Read)?), false)
            }
            Err(fault) => return Err(fault),
        };
        let contents = file.map_or(Ok(Contents::Empty), typed_file::inspect)?;
        let count = match (file, contents) {
            (Some(file), Contents::Typed(layout)) => {
                (file.length()? - HEADER_SIZE) / u64::from(layout.record_size())
            }
            _ => 0,
        };
        Ok(Disk {
            name: buffer::copy(name)?,
            record: Record::EMPTY,
            file,
            is_writable,
            contents,
            margin: 0,
            pointer: 0,
            count,
            is_written: false,
            words: None,
        })
    }

    pub fn close(mut self) -> Fallible<()> {
        let Some(file) = self.file else { return Ok(()) };
        let finished = match self.contents {
            Contents::Typed(_) if self.is_written => typed_file::seal(file),
            _ => self.end_printing(),
        };
        finished.and(file.close())
    }

    fn wrong_type(&self) -> Fault {
        let text = match self.contents {
            Contents::Typed(Layout::Numbers) => "\"{s}\" is a random file of numbers",
            Contents::Typed(Layout::Strings(_)) => "\"{s}\" is a random file of strings",
            Contents::Typed(Layout::Tagged) => "\"{s}\" is a binary file of another dialect",
            Contents::Raw => "\"{s}\" is binary data, which only MEM can read",
            Contents::Text | Contents::Empty => "\"{s}\" is a text file, for INPUT and PRINT",
        };
        error("FTP", text).about(&self.name)
    }

    fn readable(&self) -> Fallible<File> {
        let absent = Fault {
            text: "there is no file \"{s}\"",
            ..PAST_END
        };
        self.file.ok_or_else(|| absent.about(&self.name))
    }

    fn writable(&mut self) -> Fallible<File> {
        if !self.is_writable {
            return Err(
                Fault::new(Cause::Denied, "the file \"{s}\" is read-only").about(&self.name)
            );
        }
        self.words = None;
        match self.file {
            Some(file) => Ok(file),
            None => Ok(*self
                .file
                .insert(files::open(&self.name, Mode::UpdateOrCreate)?)),
        }
    }

    fn require_text(&self) -> Fallible<()> {
        match self.contents {
            Contents::Empty | Contents::Text => Ok(()),
            _ => Err(self.wrong_type()),
        }
    }

    pub fn require_random(&self) -> Fallible<()> {
        match self.contents {
            Contents::Empty | Contents::Typed(Layout::Numbers | Layout::Strings(_)) => Ok(()),
            _ => Err(self.wrong_type()),
        }
    }

    fn end_printing(&mut self) -> Fallible<()> {
        match self.file {
            Some(file) if self.is_written && self.contents == Contents::Text => {
                self.is_written = false;
                output::to(Sink::file(file), output::close_line)
            }
            _ => Ok(()),
        }
    }

    /// Makes the file ready for PRINT, whose first record replaces all from the pointer on.
    pub fn for_printing(&mut self) -> Fallible<Sink> {
        self.require_text()?;
        let file = self.writable()?;
        if !self.is_written {
            file.truncate()?;
            if let Some(last) = file.position()?.checked_sub(1) {
                file.seek(last)?;
                // The last line of an edited file may lack its end; 0xBF ends a byte-order mark.
                if !matches!(file.next_byte()?, Some(b'\n' | b'\r' | 0xBF)) {
                    file.write(b"\n")?;
                }
            }
            (self.contents, self.is_written, self.record) = (Contents::Text, true, Record::EMPTY);
        }
        output::to(Sink::file(file), || output::set_width(self.margin()));
        Ok(Sink::file(file))
    }

    pub fn for_input(&mut self) -> Fallible<File> {
        self.require_text()?;
        self.end_printing()?;
        self.readable()
    }

    pub fn is_at_end(&self) -> Fallible<bool> {
        match (self.file, self.contents) {
            (Some(file), Contents::Text) => Ok(!self.record.has_more() && file.at_end_of_text()?),
            _ => self.require_random().map(|()| self.pointer >= self.count),
        }
    }

    pub fn rewind(&mut self) -> Fallible<()> {
        self.end_printing()?;
        (self.pointer, self.record) = (0, Record::EMPTY);
        if let Some(file) = self.file {
            file.seek(0)?;
            file.skip_mark()?;
        }
        Ok(())
    }

    pub fn move_to(&mut self, record: i64) -> Fallible<()> {
        self.require_random()?;
        if !(0..MOST_RECORDS).contains(&record) {
            return Err(error("RST", "\"{s}\" cannot have a record {}")
                .with([record])
                .about(&self.name));
        }
        self.pointer = record as u64;
        Ok(())
    }

    pub fn scratch(&mut self) -> Fallible<()> {
        self.rewind()?;
        let file = self.writable()?;
        file.seek(0)?;
        (self.contents, self.margin, self.count, self.is_written) = (Contents::Empty, 0, 0, false);
        file.truncate()
    }

    pub fn margin(&self) -> usize {
        match self.contents {
            Contents::Typed(Layout::Numbers) => CHARACTERS_PER_NUMBER,
            Contents::Typed(Layout::Strings(size)) => size.into(),
            Contents::Text if self.margin == 0 => print::MARGIN,
            _ => self.margin,
        }
    }

    pub fn set_margin(&mut self, margin: i64) -> Fallible<()> {
        let fault = match self.contents {
            Contents::Typed(Layout::Numbers) => error(
                "MRN",
                "\"{s}\" is a file of numbers, whose margin is always 6",
            ),
            Contents::Typed(Layout::Strings(size)) if margin == size.into() => return Ok(()),
            Contents::Typed(Layout::Strings(_)) => error(
                "MGN",
                "\"{s}\" holds strings already; SCRATCH it before changing its margin",
            ),
            _ if !(1..=WIDEST_MARGIN).contains(&margin) => {
                error("MGN", "the margin of \"{s}\" must be 1 to {}, not {}")
                    .with([WIDEST_MARGIN, margin])
            }
            _ => return self.require_text().map(|()| self.margin = margin as usize),
        };
        Err(fault.about(&self.name))
    }

    /// The pointer and the length of a random file, in characters.
    pub fn extent(&self) -> Fallible<(i64, i64)> {
        self.require_random()?;
        let size = self.margin() as i64;
        Ok((self.pointer as i64 * size, self.count as i64 * size))
    }

    /// Puts the file at the pointer's record, and the pointer after it.
    fn step(&mut self, file: File, layout: Layout) -> Fallible<File> {
        file.seek(HEADER_SIZE + self.pointer * u64::from(layout.record_size()))?;
        self.pointer += 1;
        Ok(file)
    }

    /// The layout that the file has or would get, if it is one for strings or numbers as asked.
    fn layout(&self, of_strings: bool) -> Fallible<Layout> {
        match (self.contents, of_strings) {
            (Contents::Empty | Contents::Typed(Layout::Numbers), false) => Ok(Layout::Numbers),
            (Contents::Typed(layout @ Layout::Strings(_)), true) => Ok(layout),
            (Contents::Empty, true) => match self.margin {
                0 => Ok(Layout::Strings(LONGEST_STRING as u8)),
                margin @ ..=LONGEST_STRING => Ok(Layout::Strings(margin as u8)),
                margin => {
                    let fault = error(
                        "MGN",
                        "the margin of a file of strings is at most 15, not {}",
                    );
                    Err(fault.with([margin as i64]))
                }
            },
            _ => Err(self.wrong_type()),
        }
    }

    fn next_to_read(&mut self, of_strings: bool) -> Fallible<File> {
        let (layout, file) = (self.layout(of_strings)?, self.readable()?);
        if self.pointer >= self.count {
            return Err(PAST_END.about(&self.name));
        }
        self.step(file, layout)
    }

    fn next_to_write(&mut self, of_strings: bool) -> Fallible<File> {
        let (layout, file) = (self.layout(of_strings)?, self.writable()?);
        if self.contents == Contents::Empty {
            typed_file::begin(file, layout)?;
        }
        (self.contents, self.is_written) = (Contents::Typed(layout), true);
        self.count = self.count.max(self.pointer + 1);
        self.step(file, layout)
    }

    pub fn read_number(&mut self, numbers: &'static Numbers) -> Fallible<Number> {
        typed_file::read_number(self.next_to_read(false)?, numbers)
    }

    /// A record that was passed over holds zero bytes, and reads as blanks.
    pub fn read_text(&mut self, answer: Answer) -> Fallible<()> {
        let (file, text) = (self.next_to_read(true)?, answer.text());
        text.resize(self.margin(), 0)?;
        typed_file::read_exactly(file, text.bytes_mut())?;
        text.truncate(LONGEST_STRING);
        text.bytes_mut()
            .iter_mut()
            .filter(|byte| **byte == 0)
            .for_each(|byte| *byte = b' ');
        Ok(())
    }

    pub fn write_number(&mut self, value: Number) -> Fallible<()> {
        typed_file::write_number(self.next_to_write(false)?, value)
    }

    pub fn write_text(&mut self, text: &[u8]) -> Fallible<()> {
        let file = self.next_to_write(true)?;
        let mut record = buffer::Buffer::new();
        record.extend(text);
        record.repeat(b' ', self.margin());
        file.write(&record[..self.margin()])
    }

    pub fn words(&mut self) -> Fallible<&[i32]> {
        if self.words.is_none() {
            let absent = error("UDF", "there is no file \"{s}\" for MEM to read");
            let file = self.file.ok_or_else(|| absent.about(&self.name))?;
            let position = file.position()?;
            self.words = Some(match self.contents {
                Contents::Typed(_) => return Err(self.wrong_type()),
                Contents::Raw => signal::binary(file)?,
                Contents::Text | Contents::Empty => signal::column(file)?,
            });
            file.seek(position)?;
        }
        Ok(self.words.as_deref().unwrap_or_default())
    }
}
