//! PRINT, LPRINT, WRITE and WIDTH.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::layout::Layout;
use crate::abi::{Global, apply};
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::number::Number;
use crate::output::{self, Sink};

/// In BASIC-80 this width means that lines have no end, and the column stops counting here.
pub(super) const WIDEST: usize = 255;
const ZONE: usize = 14;
const TAB_STOP: usize = 8;
const PRINTER_WIDTH: usize = 132;

/// A CR for the console waits here, because with an LF after it the two are just a line's end.
static RETURN_HELD: AtomicBool = AtomicBool::new(false);
static TRACING: AtomicBool = AtomicBool::new(false);

type Writer = fn(&[u8]) -> Fallible<()>;

/// Takes text that is not ASCII, once the program has shown itself to be for the PC.
pub(super) static CONSOLE_WRITER: Global<Option<Writer>> = Global::new(None);

#[inline]
pub(super) fn release_return() -> Fallible<()> {
    if !RETURN_HELD.load(Relaxed) {
        return Ok(());
    }
    RETURN_HELD.store(false, Relaxed);
    Sink::CONSOLE.write(b"\r")
}

#[inline]
fn is_to_file() -> bool {
    let sink = output::selected();
    sink != Sink::CONSOLE && sink != Sink::PRINTER
}

#[inline]
fn is_plain(text: &[u8]) -> bool {
    !text.iter().fold(RETURN_HELD.load(Relaxed), |found, &byte| {
        found | !matches!(byte, b' '..0x80)
    })
}

/// Writes any text, as BASIC-80 counted its columns.
pub(super) fn put(text: &[u8]) -> Fallible<()> {
    if is_plain(text) {
        output::write_wrapped(text)
    } else {
        put_controls(text, !is_to_file())
    }
}

#[cold]
fn put_controls(text: &[u8], expands_tabs: bool) -> Fallible<()> {
    for piece in text.chunk_by(|&before, &byte| before >= b' ' && byte >= b' ') {
        if piece == b"\n" && output::selected() == Sink::CONSOLE {
            RETURN_HELD.store(false, Relaxed);
        }
        release_return()?;
        match piece {
            b"\r" => {
                output::set_column(0);
                if output::selected() == Sink::CONSOLE {
                    RETURN_HELD.store(true, Relaxed);
                } else {
                    output::write_uncounted(piece)?;
                }
            }
            b"\t" if expands_tabs => blanks(TAB_STOP - output::column() % TAB_STOP)?,
            b"\x08" if expands_tabs && output::column() == 0 => {}
            b"\x08" if expands_tabs => {
                output::set_column(output::column() - 1);
                output::write_uncounted(piece)?;
            }
            // A teleprinter's padding, which shows nothing.
            b"\0" if output::selected() == Sink::CONSOLE => {}
            [..b' '] => output::write_uncounted(piece)?,
            _ => match CONSOLE_WRITER.get() {
                Some(write) if output::selected() == Sink::CONSOLE => write(piece)?,
                _ => output::write_wrapped(piece)?,
            },
        }
    }
    Ok(())
}

pub(super) fn blanks(count: usize) -> Fallible<()> {
    const BLANKS: [u8; 32] = [b' '; 32];
    release_return()?;
    for _ in 0..count / BLANKS.len() {
        output::write_wrapped(&BLANKS)?;
    }
    output::write_wrapped(&BLANKS[..count % BLANKS.len()])
}

fn column() -> usize {
    output::column().min(WIDEST)
}

#[apply(entry)]
pub fn ms_print_newline() -> Fallible<()> {
    if is_to_file() {
        return output::write(b"\r\n");
    }
    release_return()?;
    super::screen::count_row();
    output::newline()
}

#[apply(entry)]
pub fn ms_print_comma() -> Fallible<()> {
    let width = match output::width() {
        0 => WIDEST,
        width => width,
    };
    let last_zone = (width / ZONE - 1) * ZONE;
    if (last_zone..WIDEST).contains(&column()) && !is_to_file() {
        return ms_print_newline();
    }
    blanks(ZONE - column() % ZONE)
}

/// An item that does not fit moves whole to the next line.
#[apply(entry)]
pub fn mbasic_print_text(text: &[u8]) -> Fallible<()> {
    if output::width() == 0 && is_plain(text) {
        return output::write(text);
    }
    output::fit(text.len())?;
    put(text)
}

#[apply(entry)]
pub fn mbasic_print_single(value: Number) -> Fallible<()> {
    Layout::SINGLE.with(value, mbasic_print_text)
}

#[apply(entry)]
pub fn mbasic_print_double(value: Number) -> Fallible<()> {
    Layout::DOUBLE.with(value, mbasic_print_text)
}

#[apply(entry)]
pub fn altair_print_text(text: &[u8]) -> Fallible<()> {
    if is_plain(text) {
        output::write_wrapped(text)
    } else {
        put_controls(text, false)
    }
}

#[apply(entry)]
pub fn altair_print_number(value: Number) -> Fallible<()> {
    Layout::ALTAIR.with(value, altair_print_text)
}

/// A count of columns, as TAB and SPC take it.
fn within_line(count: i64) -> usize {
    let width = match output::width() {
        0 => WIDEST + 1,
        width => width,
    };
    count.max(0) as usize % width
}

/// `position` counts from 1.
#[apply(entry)]
pub fn mbasic_tab(position: i64) -> Fallible<()> {
    let target = within_line(position - 1);
    if column() > target {
        ms_print_newline()?;
    }
    blanks(target - column())
}

#[apply(entry)]
pub fn mbasic_spc(count: i64) -> Fallible<()> {
    blanks(within_line(count))
}

/// `position` counts from 0.
#[apply(entry)]
pub fn altair_tab(position: i64) -> Fallible<()> {
    blanks((position as usize).saturating_sub(column()))
}

#[apply(entry)]
pub fn altair_spc(count: i64) -> Fallible<()> {
    blanks(count as usize)
}

#[apply(entry)]
pub fn ms_column() -> i64 {
    output::to(Sink::CONSOLE, column) as i64
}

#[apply(entry)]
pub fn mbasic_printer_column() -> i64 {
    output::to(Sink::PRINTER, column) as i64
}

#[apply(entry)]
pub fn mbasic_select_printer() {
    static USED: AtomicBool = AtomicBool::new(false);
    output::select(Sink::PRINTER);
    if !USED.load(Relaxed) {
        USED.store(true, Relaxed);
        output::set_width(PRINTER_WIDTH);
    }
}

/// Of the selected output. `width` is from 15 to 255.
#[apply(entry)]
pub fn mbasic_width(width: i64) {
    output::set_width(width as usize % WIDEST);
}

#[apply(entry)]
pub fn mbasic_write_number(value: Number, is_double: bool) -> Fallible<()> {
    Layout::of(is_double).with(value, |text| put(text.trim_ascii()))
}

#[apply(entry)]
pub fn mbasic_write_text(text: &[u8]) -> Fallible<()> {
    [b"\"", text, b"\""].into_iter().try_for_each(put)
}

#[apply(entry)]
pub fn mbasic_write_comma() -> Fallible<()> {
    put(b",")
}

#[apply(entry)]
pub fn mbasic_set_tracing(on: bool) {
    TRACING.store(on, Relaxed);
}

#[apply(entry)]
pub fn mbasic_trace(line: i64) -> Fallible<()> {
    if !TRACING.load(Relaxed) {
        return Ok(());
    }
    let mut text = Buffer::new();
    text.push(b'[');
    text.int(line);
    text.push(b']');
    put(&text)
}
