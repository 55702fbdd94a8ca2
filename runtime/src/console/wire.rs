//! Bytes on their way to standard output: at once to a terminal, and otherwise in large pieces.

use crate::abi::Global;
use crate::fault::{Cause, Fallible, Fault};
use crate::platform::{self, Error};

const SIZE: usize = if cfg!(target_os = "none") {
    0
} else {
    16 << 10
};

struct Wire {
    waiting: usize,
    /// How many bytes may wait: none on a terminal, and none until that is known.
    room: usize,
    is_known: bool,
    /// Once bytes are lost, nothing more is sent and everything fails.
    failure: Option<Error>,
    bytes: [u8; SIZE],
}

static WIRE: Global<Wire> = Global::new(Wire {
    waiting: 0,
    room: 0,
    is_known: false,
    failure: None,
    bytes: [0; SIZE],
});

impl Wire {
    fn flush(&mut self) -> platform::Result<()> {
        let waiting = core::mem::take(&mut self.waiting);
        if self.failure.is_none() {
            self.failure = platform::write_console(&self.bytes[..waiting.min(SIZE)]).err();
        }
        self.failure.map_or(Ok(()), Err)
    }

    #[inline(always)]
    fn queue(&mut self, bytes: &[u8]) -> bool {
        let end = self.waiting + bytes.len();
        let Some(place) = self
            .bytes
            .get_mut(self.waiting..end)
            .filter(|_| end <= self.room)
        else {
            return false;
        };
        place.copy_from_slice(bytes);
        self.waiting = end;
        true
    }

    #[cold]
    #[inline(never)]
    fn overflow(&mut self, bytes: &[u8]) -> platform::Result<()> {
        if !self.is_known {
            self.is_known = true;
            self.room = if platform::output_is_terminal() {
                0
            } else {
                SIZE
            };
        }
        self.flush()?;
        if !self.queue(bytes) {
            self.failure = platform::write_console(bytes).err();
        }
        self.failure.map_or(Ok(()), Err)
    }
}

#[cold]
#[inline(never)]
fn lost(error: Error) -> Fault {
    let text = match error {
        Error::ClosedPipe => "cannot write the output (the pipe is closed)",
        Error::Full => "cannot write the output (the disk is full)",
        _ => "cannot write the output",
    };
    Fault::new(Cause::OutputLost, text)
}

/// Sends bytes as they are.
#[inline(never)]
pub fn send(bytes: &[u8]) -> Fallible<()> {
    send_inline(bytes)
}

/// For the two or three places through which nearly all output passes.
#[inline(always)]
pub fn send_inline(bytes: &[u8]) -> Fallible<()> {
    WIRE.with(|wire| {
        if wire.queue(bytes) {
            Ok(())
        } else {
            wire.overflow(bytes)
        }
    })
    .map_err(lost)
}

#[inline(never)]
pub fn flush() -> Fallible<()> {
    WIRE.with(Wire::flush).map_err(lost)
}

pub fn reset() {
    WIRE.with(|wire| (wire.waiting, wire.room, wire.is_known, wire.failure) = (0, 0, false, None));
}
