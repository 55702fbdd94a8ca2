//! A memory-mapped display, such as the DG640: one byte a character, and bit 7 for inverse.
//!
//! Its memory is what PEEK and POKE reach. Where no real display is behind it, a terminal shows it
//! as it changes, and a pipe gets the last picture.

use super::ansi::Ansi;
use super::keys::{self, Key as Typed};
use super::settings::{self, Key};
use super::{Attribute, Driver, Erase, send};
use crate::abi::{Global, apply};
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::{memory, platform};

const BACKSPACE: u8 = 0x08;
const FORM_FEED: u8 = 0x0C;
const ESCAPE: u8 = 0x1B;
const INVERSE: u8 = 0x80;

struct Display;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shown {
    ByHardware,
    Live,
    AtTheEnd,
}

#[derive(Clone, Copy)]
struct Screen {
    address: usize,
    rows: usize,
    columns: usize,
    /// The address of a byte that is non-zero while output stops at each full page.
    paging_flag: Option<u16>,
    shown: Shown,
    /// The next character's place. The column may be just past the last.
    row: usize,
    column: usize,
    inverse: u8,
}

const FRESH: Screen = Screen {
    address: 0,
    rows: 0,
    columns: 0,
    paging_flag: None,
    shown: Shown::ByHardware,
    row: 0,
    column: 0,
    inverse: 0,
};

static SCREEN: Global<Screen> = Global::new(FRESH);

#[apply(entry)]
pub fn console_display(settings: &[u8]) -> Fallible<()> {
    if super::is_installed() {
        return Ok(());
    }
    let settings = settings::keep(settings)?;
    let address = settings.number(Key::Address);
    let shown = match platform::read_device(crate::board::Space::Memory, address as u16) {
        Some(_) => Shown::ByHardware,
        None if platform::output_is_terminal() => Shown::Live,
        None => Shown::AtTheEnd,
    };
    let mut screen = Screen {
        address,
        rows: settings.number(Key::Rows),
        columns: settings.number(Key::Columns),
        paging_flag: settings
            .has(Key::PagingFlag)
            .then(|| settings.number(Key::PagingFlag) as u16),
        shown,
        ..FRESH
    };
    screen.set_paging(false);
    screen.clear();
    SCREEN.set(screen);
    super::install_with_echo(&Display);
    if shown == Shown::Live {
        memory::watch(poked);
        Ansi.erase(Erase::Screen)?;
    }
    Ok(())
}

fn poked(address: u16) {
    let screen = SCREEN.get();
    let cell = usize::from(address.wrapping_sub(screen.address as u16));
    if cell < screen.cells() {
        // The wire remembers a failure, and the next PRINT or the ending reports it.
        let _ = screen
            .draw(cell..cell + 1)
            .and_then(|()| screen.draw_cursor());
    }
}

fn visible(code: u8) -> u8 {
    Some(code & !INVERSE)
        .filter(u8::is_ascii_graphic)
        .unwrap_or(b' ')
}

impl Screen {
    fn cells(&self) -> usize {
        self.rows * self.columns
    }

    fn cursor(&self) -> usize {
        self.row * self.columns + self.column
    }

    fn get(&self, cell: usize) -> u8 {
        memory::peek((self.address + cell) as u16)
    }

    fn put(&self, cell: usize, code: u8) {
        memory::store((self.address + cell) as u16, code);
    }

    fn set_paging(&self, on: bool) {
        if let Some(flag) = self.paging_flag {
            memory::store(flag, on.into());
        }
    }

    fn clear(&mut self) {
        (0..self.cells()).for_each(|cell| self.put(cell, b' '));
        (self.row, self.column) = (0, 0);
    }

    fn draw(&self, cells: core::ops::Range<usize>) -> Fallible<()> {
        if self.shown != Shown::Live {
            return Ok(());
        }
        let mut text = Buffer::new();
        for cell in cells.clone() {
            if cell == cells.start || cell % self.columns == 0 || text.len() > Buffer::CAPACITY / 2
            {
                send(&core::mem::take(&mut text))?;
                Ansi.move_cursor(cell / self.columns, cell % self.columns)?;
            }
            match self.get(cell) {
                code @ ..INVERSE => text.push(visible(code)),
                code => text.extend(&[ESCAPE, b'[', b'7', b'm', visible(code), ESCAPE, b'[', b'm']),
            }
        }
        send(&text)
    }

    fn draw_cursor(&self) -> Fallible<()> {
        if self.shown == Shown::Live {
            Ansi.move_cursor(self.row, self.column)
        } else {
            Ok(())
        }
    }

    fn new_page(&mut self) -> Fallible<()> {
        self.clear();
        self.draw(0..self.cells())
    }

    fn new_line(&mut self) -> Fallible<()> {
        self.column = 0;
        if self.row + 1 < self.rows {
            self.row += 1;
            return Ok(());
        }
        if self.paging_flag.is_some_and(|flag| memory::peek(flag) != 0)
            && !crate::system::is_ending()
        {
            platform::set_raw(true);
            match keys::next(None)? {
                Typed::Byte(ESCAPE) | Typed::End | Typed::Late => self.set_paging(false),
                Typed::Byte(_) => return self.new_page(),
            }
        }
        for cell in 0..self.cells() {
            let below = cell + self.columns;
            self.put(
                cell,
                if below < self.cells() {
                    self.get(below)
                } else {
                    b' '
                },
            );
        }
        self.draw(0..self.cells())
    }

    fn print(&mut self, code: u8) -> Fallible<()> {
        match code {
            b'\n' => self.new_line()?,
            b'\r' => self.column = 0,
            BACKSPACE => {
                let cell = self.cursor().saturating_sub(1);
                (self.row, self.column) = (cell / self.columns, cell % self.columns);
            }
            FORM_FEED => {
                self.set_paging(true);
                self.new_page()?;
            }
            ESCAPE => self.set_paging(false),
            ..b' ' => {}
            _ => {
                if self.column == self.columns {
                    self.new_line()?;
                }
                self.put(self.cursor(), code ^ self.inverse);
                self.draw(self.cursor()..self.cursor() + 1)?;
                self.column += 1;
            }
        }
        Ok(())
    }
}

/// Works on a copy, since a full page waits for a key, and Ctrl-C must not wait for that.
fn change(action: impl FnOnce(&mut Screen) -> Fallible<()>) -> Fallible<()> {
    let mut screen = SCREEN.get();
    let outcome = action(&mut screen);
    SCREEN.set(screen);
    outcome.and_then(|()| screen.draw_cursor())
}

impl Driver for Display {
    fn write(&self, text: &[u8]) -> Fallible<()> {
        // Bytes from 128 up are the display's own inverse characters, not UTF-8.
        change(|screen| text.iter().try_for_each(|&code| screen.print(code)))
    }

    fn move_cursor(&self, row: usize, column: usize) -> Fallible<()> {
        change(|screen| {
            (screen.row, screen.column) =
                (row.min(screen.rows - 1), column.min(screen.columns - 1));
            Ok(())
        })
    }

    fn erase(&self, part: Erase) -> Fallible<()> {
        change(|screen| match part {
            Erase::Screen => screen.new_page(),
            Erase::RestOfLine => {
                let cells = screen.cursor()..(screen.row + 1) * screen.columns;
                cells.clone().for_each(|cell| screen.put(cell, b' '));
                screen.draw(cells)
            }
        })
    }

    fn set(&self, attribute: Attribute) -> Fallible<()> {
        if let Attribute::Reverse(on) = attribute {
            SCREEN.with(|screen| screen.inverse = if on { INVERSE } else { 0 });
        }
        Ok(())
    }

    fn show_error(&self, text: &[u8]) -> bool {
        SCREEN.get().shown != Shown::AtTheEnd && self.write(text).is_ok()
    }

    fn finish(&self) -> Fallible<()> {
        let screen = SCREEN.get();
        match screen.shown {
            Shown::ByHardware => Ok(()),
            Shown::Live => Ansi
                .move_cursor(screen.rows - 1, 0)
                .and_then(|()| send(b"\n")),
            Shown::AtTheEnd => (0..screen.rows).try_for_each(|row| {
                let mut line = Buffer::new();
                (0..screen.columns).for_each(|column| {
                    line.push(visible(screen.get(row * screen.columns + column)))
                });
                send(line.trim_ascii_end()).and_then(|()| send(b"\n"))
            }),
        }
    }
}
