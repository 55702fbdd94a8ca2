//! What a kind of terminal must say about itself.

use crate::fault::Fallible;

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

/// The keys that correct a line as it is typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Editing {
    pub rubout: &'static [u8],
    pub kill: &'static [u8],
}

/// A driver passes bytes on with [`send`](super::send). What a terminal cannot do is left out.
pub trait Driver: Sync {
    /// Writes text, in which LF ends a line.
    fn write(&self, text: &[u8]) -> Fallible<()> {
        super::send(text)
    }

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

    /// Called at every ending.
    fn finish(&self) -> Fallible<()> {
        Ok(())
    }
}
