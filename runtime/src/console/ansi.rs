//! Today's terminals.

use super::{Attribute, Driver, Erase, send};
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::platform::{self, Keyboard};

pub struct Ansi;

impl Driver for Ansi {
    fn write(&self, text: &[u8]) -> Fallible<()> {
        send(text)
    }

    fn keyboard(&self, actual: Keyboard) -> Keyboard {
        actual
    }

    fn show_error(&self, _: &[u8]) -> bool {
        false
    }

    fn move_cursor(&self, row: usize, column: usize) -> Fallible<()> {
        let mut sequence = Buffer::new();
        sequence.extend(b"\x1b[");
        sequence.int_padded(row as i64 + 1, 2, b'0');
        sequence.push(b';');
        sequence.int_padded(column as i64 + 1, 2, b'0');
        sequence.push(b'H');
        send(&sequence)
    }

    fn erase(&self, part: Erase) -> Fallible<()> {
        send(match part {
            Erase::Screen => b"\x1b[H\x1b[J",
            Erase::RestOfLine => b"\x1b[K",
        })
    }

    fn set(&self, attribute: Attribute) -> Fallible<()> {
        // Being installed is what gets `finish` called.
        super::install(&Ansi);
        let colour = |first: u8, colour: u8| {
            let mut sequence = Buffer::new();
            sequence.extend(b"\x1b[");
            sequence.int((first + colour % 8 + if colour & 8 == 0 { 0 } else { 60 }).into());
            sequence.push(b'm');
            send(&sequence)
        };
        match attribute {
            Attribute::Reverse(true) => send(b"\x1b[7m"),
            Attribute::Reverse(false) => send(b"\x1b[m"),
            Attribute::CursorHidden(true) => send(b"\x1b[?25l"),
            Attribute::CursorHidden(false) => send(b"\x1b[?25h"),
            Attribute::Foreground(number) => colour(30, number),
            Attribute::Background(number) => colour(40, number),
        }
    }

    fn finish(&self) -> Fallible<()> {
        if platform::output_is_terminal() {
            send(b"\x1b[m\x1b[?25h")?;
        }
        Ok(())
    }
}
