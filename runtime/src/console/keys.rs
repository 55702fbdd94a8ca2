//! Bytes from standard input, with every kind of line end made one LF.

use crate::abi::Global;
use crate::fault::{Cause, Fallible, Fault};
use crate::platform::{self, Keyboard};

const SIZE: usize = if cfg!(target_os = "none") { 1 } else { 2048 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Byte(u8),
    /// None came in time.
    Late,
    End,
}

struct Keys {
    next: usize,
    length: usize,
    after_return: bool,
    bytes: [u8; SIZE],
}

static KEYS: Global<Keys> = Global::new(Keys {
    next: 0,
    length: 0,
    after_return: false,
    bytes: [0; SIZE],
});
static KEYBOARD: Global<Option<Keyboard>> = Global::new(None);

pub fn keyboard() -> Keyboard {
    let actual = KEYBOARD.with(|known| *known.get_or_insert_with(platform::keyboard));
    super::installed().map_or(actual, |driver| driver.keyboard(actual))
}

impl Keys {
    fn take(&mut self) -> Option<u8> {
        loop {
            let byte = *self.bytes[..self.length].get(self.next)?;
            self.next += 1;
            match (
                core::mem::replace(&mut self.after_return, byte == b'\r'),
                byte,
            ) {
                (true, b'\n') => {}
                (_, b'\r') => return Some(b'\n'),
                _ => return Some(byte),
            }
        }
    }
}

/// The next key, if it comes before the clock reaches `deadline`.
#[inline]
pub fn next(deadline: Option<u64>) -> Fallible<Key> {
    loop {
        if let Some(byte) = KEYS.with(Keys::take) {
            return Ok(Key::Byte(byte));
        }
        if let Some(nothing) = refill(deadline)? {
            return Ok(nothing);
        }
    }
}

/// Waits outside any borrow, so that Ctrl-C acts at once.
#[inline(never)]
fn refill(deadline: Option<u64>) -> Fallible<Option<Key>> {
    super::flush()?;
    let mut bytes = [0; SIZE];
    let patience = deadline.map(|deadline| deadline.saturating_sub(platform::milliseconds()));
    let driver = super::installed();
    let read = match driver.map_or(Ok(None), |driver| driver.untyped_byte())? {
        Some(byte) => {
            bytes[0] = byte;
            Ok(Some(1))
        }
        // One at a time for a driver, which may switch to its other source at any moment.
        None => platform::read_console(&mut bytes[..driver.map_or(SIZE, |_| 1)], patience),
    };
    match read {
        Err(_) => Err(Fault::new(
            Cause::EndOfInput,
            "end of input (it cannot be read)",
        )),
        Ok(None) => Ok(Some(Key::Late)),
        Ok(Some(0)) => Ok(Some(Key::End)),
        Ok(Some(length)) => {
            match driver.map_or(Some(bytes[0]), |driver| driver.key(bytes[0])) {
                Some(key) => bytes[0] = key,
                None => return Ok(None),
            }
            KEYS.with(|keys| {
                keys.bytes[..length].copy_from_slice(&bytes[..length]);
                (keys.next, keys.length) = (0, length);
            });
            Ok(None)
        }
    }
}

pub fn reset() {
    KEYS.with(|keys| (keys.next, keys.length, keys.after_return) = (0, 0, false));
    KEYBOARD.set(None);
}
