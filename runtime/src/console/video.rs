//! Video terminals from before ANSI, each given by its sequences.

use super::settings::{self, Key, Settings};
use super::{Attribute, Driver, Erase, send};
use crate::abi::{Global, apply};
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::{clock, platform};

struct Video;

static SETTINGS: Global<Settings> = Global::new(Settings(&[]));
/// Whether the characters are reversed, and whether the cursor is hidden.
static CHANGED: Global<[bool; 2]> = Global::new([false; 2]);

#[apply(entry)]
pub fn console_video(settings: &[u8]) -> Fallible<()> {
    if !super::is_installed() {
        SETTINGS.set(settings::keep(settings)?);
        CHANGED.set([false; 2]);
        super::take_over(&Video);
    }
    Ok(())
}

/// Sends a sequence, and gives a real terminal the time that it needs for it.
fn command(sequence: &[u8], delay: Key) -> Fallible<()> {
    send(sequence)?;
    match SETTINGS.get().number(delay) {
        delay @ 1.. if platform::output_is_terminal() => clock::sleep(delay as u64),
        _ => Ok(()),
    }
}

impl Driver for Video {
    fn write(&self, text: &[u8]) -> Fallible<()> {
        let tilde_is_command = SETTINGS.get().has(Key::Tilde);
        text.split_inclusive(|&byte| byte == b'\n' || byte == b'~')
            .try_for_each(|piece| match piece {
                [line @ .., b'\n'] => send(line).and_then(|()| send(b"\r\n")),
                [before @ .., b'~'] if tilde_is_command => send(before).and_then(|()| send(b"`")),
                _ => send(piece),
            })
    }

    fn move_cursor(&self, row: usize, column: usize) -> Fallible<()> {
        let settings = SETTINGS.get();
        let row = row.min(settings.number(Key::Rows) - 1) + settings.number(Key::RowOffset);
        let mut column = column.min(settings.number(Key::Columns) - 1);
        if let &[from, gap] = settings.bytes(Key::ColumnSkip)
            && column >= from.into()
        {
            column += usize::from(gap);
        }
        column += settings.number(Key::ColumnOffset);
        let order = if settings.has(Key::ColumnFirst) {
            [column, row]
        } else {
            [row, column]
        };
        let mut sequence = Buffer::new();
        for (before, coordinate) in [Key::Lead, Key::Separator].into_iter().zip(order) {
            sequence.extend(settings.bytes(before));
            if settings.has(Key::Decimal) {
                sequence.int(coordinate as i64)
            } else {
                sequence.push(coordinate as u8)
            }
        }
        sequence.extend(settings.bytes(Key::Ending));
        command(&sequence, Key::CursorDelay)
    }

    fn erase(&self, part: Erase) -> Fallible<()> {
        let key = if part == Erase::Screen {
            Key::Clear
        } else {
            Key::ClearLine
        };
        command(SETTINGS.get().bytes(key), Key::ClearDelay)
    }

    fn set(&self, attribute: Attribute) -> Fallible<()> {
        let (index, on, keys) = match attribute {
            Attribute::Reverse(on) => (0, on, [Key::Normal, Key::Reverse]),
            Attribute::CursorHidden(on) => (1, on, [Key::ShowCursor, Key::HideCursor]),
            Attribute::Foreground(_) | Attribute::Background(_) => return Ok(()),
        };
        CHANGED.with(|changed| changed[index] = on);
        send(SETTINGS.get().bytes(keys[usize::from(on)]))
    }

    fn finish(&self) -> Fallible<()> {
        let usual = [Attribute::Reverse(false), Attribute::CursorHidden(false)];
        usual
            .into_iter()
            .zip(CHANGED.get())
            .filter(|it| it.1)
            .try_for_each(|(usual, _)| self.set(usual))
    }
}
