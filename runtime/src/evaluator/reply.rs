//! The line that was typed at INPUT, of which each variable takes one item.

use alloc::vec::Vec;

use super::Cursor;
use crate::abi::Global;
use crate::buffer;
use crate::fault::Fallible;

/// The line, and how many bytes of it are unread.
static REPLY: Global<(Vec<u8>, usize)> = Global::new((Vec::new(), 0));

/// Obeys the keys that erase the character before them, and the whole line so far.
pub fn edited(typed: &[u8], erase: u8, kill: u8) -> Fallible<Vec<u8>> {
    let mut line = Vec::new();
    for &key in typed {
        match key {
            _ if key == erase => line.truncate(line.len().saturating_sub(1)),
            _ if key == kill => line.clear(),
            _ => buffer::push(&mut line, key)?,
        }
    }
    Ok(line)
}

/// Starts on a new line. A comma is put before it, so that one stands before every item.
pub fn set(line: &[u8]) -> Fallible<()> {
    REPLY.with(|(text, unread)| {
        text.clear();
        *unread = 0;
        buffer::push(text, b',')?;
        buffer::append(text, line)?;
        *unread = text.len();
        Ok(())
    })
}

/// Reads on in the line.
pub fn read<T>(action: impl FnOnce(&mut Cursor) -> T) -> T {
    REPLY.with(|(text, unread)| {
        let mut cursor = Cursor::new(&text[text.len() - *unread..]);
        let result = action(&mut cursor);
        *unread = cursor.rest().len();
        result
    })
}
