//! What a kind of terminal must say about itself.

use crate::fault::Fallible;
use crate::platform::Keyboard;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Erase {
    /// All of it, and the cursor goes home.
    Screen,
    RestOfLine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Reverse(bool),
    CursorHidden(bool),
    /// A character's colour: 0 to 7 in ANSI's order, 8 to 15 bright.
    Foreground(u8),
    Background(u8),
}

/// A driver passes bytes on with [`send`](super::send). What a terminal cannot do is left out.
pub trait Driver: Sync {
    /// Writes text, in which LF ends a line.
    fn write(&self, text: &[u8]) -> Fallible<()>;

    /// Rows and columns count from 0.
    fn move_cursor(&self, _row: usize, _column: usize) -> Fallible<()> {
        Ok(())
    }

    fn erase(&self, _part: Erase) -> Fallible<()> {
        Ok(())
    }

    fn set(&self, _attribute: Attribute) -> Fallible<()> {
        Ok(())
    }

    /// How lines are to be read, given what is there. Echo must pass through the driver.
    fn keyboard(&self, actual: Keyboard) -> Keyboard {
        if actual == Keyboard::Editing {
            Keyboard::Raw
        } else {
            actual
        }
    }

    /// Whether it cannot take a character back, so that typing is corrected in the dialect's way.
    fn prints_on_paper(&self) -> bool {
        false
    }

    /// What a byte from the keyboard stands for, if anything.
    fn key(&self, byte: u8) -> Option<u8> {
        Some(byte)
    }

    /// A byte that arrives without being typed, as from a tape reader.
    fn untyped_byte(&self) -> Fallible<Option<u8>> {
        Ok(None)
    }

    /// Shows an error message, or returns false to leave it to standard error.
    fn show_error(&self, text: &[u8]) -> bool {
        crate::platform::output_is_terminal() && self.write(text).is_ok()
    }

    /// Called at every ending, after the last message.
    fn finish(&self) -> Fallible<()> {
        Ok(())
    }
}
