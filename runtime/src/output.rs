//! The current output, and the steps of which each dialect makes its PRINT.
//!
//! Columns count from 0. A width of 0 means that lines have no end.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::abi::{Global, apply};
use crate::fault::Fallible;
use crate::files::{self, File};
use crate::{buffer, console};

type Writer = fn(u8, &[u8]) -> Fallible<()>;

/// Somewhere to print, with a column and a width of its own.
#[derive(Clone, Copy)]
pub struct Sink {
    slot: u8,
    /// A pointer, so that a program links only the sinks that it names. None is the console.
    writer: Option<Writer>,
}

const FIRST_OWN: u8 = 4;
const OWN_SINKS: u8 = 28;
const FIRST_FILE: u8 = FIRST_OWN + OWN_SINKS;
const SLOTS: usize = FIRST_FILE as usize + files::MOST_OPEN;

impl Sink {
    pub const CONSOLE: Sink = Sink {
        slot: 0,
        writer: None,
    };
    /// The file named by `TENPRINT_PRINTER`, or else standard output.
    pub const PRINTER: Sink = Sink {
        slot: 1,
        writer: Some(|_, bytes| files::PRINTER.write(bytes)),
    };
    /// Collects text for [`take_memory`].
    pub const MEMORY: Sink = Sink {
        slot: 2,
        writer: Some(|_, bytes| MEMORY.with(|text| buffer::append(text, bytes))),
    };

    /// Lines end in LF, unless [`File::set_line_end`] says otherwise.
    pub fn file(file: File) -> Sink {
        Sink {
            slot: FIRST_FILE + file.index(),
            writer: Some(|index, bytes| File::at(index).write_text(bytes)),
        }
    }

    /// One of 28 sinks that a dialect defines. `writer` receives `number` and the text.
    pub const fn own(number: u8, writer: Writer) -> Sink {
        Sink {
            slot: FIRST_OWN + number % OWN_SINKS,
            writer: Some(writer),
        }
    }

    /// Writes without counting columns.
    #[inline(always)]
    pub fn write(self, bytes: &[u8]) -> Fallible<()> {
        match self.writer {
            None => console::write_inline(bytes),
            Some(writer) if self.slot >= FIRST_FILE => writer(self.slot - FIRST_FILE, bytes),
            Some(writer) => writer(self.slot.wrapping_sub(FIRST_OWN), bytes),
        }
    }
}

impl PartialEq for Sink {
    fn eq(&self, other: &Sink) -> bool {
        self.slot == other.slot
    }
}

static SINK: Global<Sink> = Global::new(Sink::CONSOLE);
// Those of the selected sink stand apart, where every PRINT reaches them without a borrow.
static COLUMN: AtomicUsize = AtomicUsize::new(0);
static WIDTH: AtomicUsize = AtomicUsize::new(0);
/// The column and the width of each other sink.
static RESTING: Global<[(usize, usize); SLOTS]> = Global::new([(0, 0); SLOTS]);
static MEMORY: Global<Vec<u8>> = Global::new(Vec::new());

#[inline(never)]
pub fn select(sink: Sink) {
    RESTING.with(|resting| {
        resting[usize::from(selected().slot) % SLOTS] = (column(), width());
        let (column, width) = resting[usize::from(sink.slot) % SLOTS];
        set_column(column);
        set_width(width);
        SINK.set(sink);
    });
}

#[inline]
pub fn selected() -> Sink {
    SINK.get()
}

#[apply(entry)]
pub fn select_console() {
    select(Sink::CONSOLE);
}

/// Runs `action` with `sink` selected.
pub fn to<R>(sink: Sink, action: impl FnOnce() -> R) -> R {
    let before = selected();
    select(sink);
    let result = action();
    select(before);
    result
}

/// What was written to [`Sink::MEMORY`], which starts afresh.
pub fn take_memory() -> Vec<u8> {
    to(Sink::MEMORY, || set_column(0));
    MEMORY.with(core::mem::take)
}

/// What `action` prints.
pub fn capture(action: impl FnOnce() -> Fallible<()>) -> Fallible<Vec<u8>> {
    let outcome = to(Sink::MEMORY, action);
    let text = take_memory();
    outcome.map(|()| text)
}

#[inline]
pub fn column() -> usize {
    COLUMN.load(Relaxed)
}

#[inline]
pub fn set_column(column: usize) {
    COLUMN.store(column, Relaxed);
}

#[inline]
pub fn width() -> usize {
    WIDTH.load(Relaxed)
}

pub fn set_width(width: usize) {
    WIDTH.store(width, Relaxed);
}

/// Whether `byte`, after `before`, is a later byte of one UTF-8 character.
#[inline(always)]
pub fn continues_character(before: u8, byte: u8) -> bool {
    before >= 0x80 && byte & 0xC0 == 0x80
}

/// The bytes of each character.
pub fn characters(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.chunk_by(|&before, &byte| continues_character(before, byte))
}

#[inline(always)]
fn is_printable_ascii(text: &[u8]) -> bool {
    const ONES: u64 = u64::MAX / 255;
    // Taking a blank from each byte sets a top bit if any is a control character.
    let is_plain = |bytes: &[u8; 8]| {
        let word = u64::from_ne_bytes(*bytes);
        (word | word.wrapping_sub(ONES * 0x20)) & (ONES * 0x80) == 0
    };
    match text.last_chunk() {
        Some(last) => is_plain(last) && text.as_chunks().0.iter().all(is_plain),
        None => text.iter().all(|byte| (b' '..0x80).contains(byte)),
    }
}

/// Writes text. Each character takes a column, and LF returns to column 0.
#[inline(never)]
pub fn write(text: &[u8]) -> Fallible<()> {
    if is_printable_ascii(text) {
        set_column(column().wrapping_add(text.len()));
    } else {
        let mut before = 0;
        for &byte in text {
            let step = usize::from(!continues_character(before, byte));
            set_column(if byte == b'\n' {
                0
            } else {
                column().wrapping_add(step)
            });
            before = byte;
        }
    }
    selected().write(text)
}

/// Writes bytes that leave the column as it is.
#[inline(never)]
pub fn write_uncounted(bytes: &[u8]) -> Fallible<()> {
    selected().write(bytes)
}

/// Writes text, and starts a new line just before each character that would pass the width.
#[inline]
pub fn write_wrapped(text: &[u8]) -> Fallible<()> {
    let (column, width) = (column(), width());
    if width == 0 || column.saturating_add(text.len()) <= width {
        return write(text);
    }
    write_across_lines(text)
}

#[inline(never)]
fn write_across_lines(text: &[u8]) -> Fallible<()> {
    for character in characters(text) {
        if character != b"\n" {
            fit(1)?;
        }
        write(character)?;
    }
    Ok(())
}

#[inline(never)]
pub fn newline() -> Fallible<()> {
    set_column(0);
    selected().write(b"\n")
}

/// Ends the line, if anything is on it.
pub fn close_line() -> Fallible<()> {
    if column() > 0 { newline() } else { Ok(()) }
}

/// Ends the line, if anything is on it and `length` more columns would pass the width.
#[inline]
pub fn fit(length: usize) -> Fallible<()> {
    let (column, width) = (column(), width());
    if width > 0 && column > 0 && column.saturating_add(length) > width {
        newline()
    } else {
        Ok(())
    }
}

pub fn blanks(mut count: usize) -> Fallible<()> {
    const BLANKS: [u8; 32] = [b' '; 32];
    while count > 0 {
        let some = count.min(BLANKS.len());
        write(&BLANKS[..some])?;
        count -= some;
    }
    Ok(())
}

/// Writes blanks up to `target`, if that lies ahead.
pub fn pad_to(target: usize) -> Fallible<()> {
    blanks(target.saturating_sub(column()))
}

pub(crate) fn reset() {
    select_console();
    RESTING.with(|resting| resting.fill((0, 0)));
    set_column(0);
    set_width(0);
    take_memory();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::platform::mock;

    #[test]
    fn wrapping_counts_characters_and_waits_for_one_that_does_not_fit() {
        let run = mock::run("", || {
            set_width(3);
            write_wrapped("ABC".as_bytes())?;
            write_wrapped("DéFG".as_bytes())?;
            fit(3)?;
            pad_to(2)?;
            write(b"X")
        });
        assert_eq!(run.output, "ABC\nD\u{c3}\u{a9}F\nG\n  X\n");
    }

    #[test]
    fn a_line_end_anywhere_in_a_long_text_resets_the_column() {
        mock::run("", || {
            for place in 0..20 {
                let mut text = [b'X'; 20];
                text[place] = b'\n';
                write(&text)?;
                assert_eq!(column(), 19 - place);
            }
            Ok(())
        });
    }

    #[test]
    fn the_printer_has_its_own_column_and_file() {
        let run = mock::run("", || {
            mock::set_environment("TENPRINT_PRINTER", "paper");
            write(b"AB")?;
            to(Sink::PRINTER, || pad_to(3).and_then(|()| write(b"P\n")))?;
            assert_eq!(capture(|| pad_to(1))?, b" ");
            pad_to(3)
        });
        assert_eq!(
            (&*run.output, &*run.files["paper"]),
            ("AB \n", &b"   P\n"[..])
        );
    }
}
