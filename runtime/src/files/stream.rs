//! A file seen through one window of memory, which serves reading and writing alike.

use alloc::vec::Vec;
use core::ops::Range;

use crate::buffer;
use crate::fault::{self, Fallible};
use crate::platform::{Error, Mode, Result, disk};

const WINDOW: usize = if cfg!(target_os = "none") { 512 } else { 8192 };
/// CP/M's end of text.
pub const END_MARK: u8 = 0x1A;

pub struct Stream {
    handle: disk::Handle,
    is_writable: bool,
    /// A pipe or a serial line: nothing is held back from it, or read before it is wanted.
    is_device: bool,
    /// The last line ended in a CR at the end of the window, so a LF that follows belongs to it.
    owes_feed: bool,
    window: Vec<u8>,
    /// Where in the file the window starts.
    base: u64,
    /// How much of the window holds bytes of the file.
    filled: usize,
    cursor: usize,
    /// What the file itself does not have yet.
    unwritten: Range<usize>,
}

impl Stream {
    /// Got before a file is opened, since opening may empty it.
    pub fn window() -> Fallible<Vec<u8>> {
        let mut window = Vec::new();
        window
            .try_reserve_exact(WINDOW)
            .map_err(|_| fault::OUT_OF_MEMORY)?;
        window.resize(WINDOW, 0);
        Ok(window)
    }

    pub fn new(handle: disk::Handle, mode: Mode, window: Vec<u8>) -> Result<Stream> {
        let base = if mode == Mode::Append {
            handle.length()?
        } else {
            0
        };
        Ok(Stream {
            is_device: handle.is_device(),
            owes_feed: false,
            handle,
            is_writable: mode != Mode::Read,
            window,
            base,
            filled: 0,
            cursor: 0,
            unwritten: 0..0,
        })
    }

    pub fn position(&self) -> u64 {
        self.base + self.cursor as u64
    }

    /// A failure is reported once: the bytes that it concerns are given up.
    pub fn flush(&mut self) -> Result<()> {
        let unwritten = core::mem::take(&mut self.unwritten);
        if unwritten.is_empty() {
            return Ok(());
        }
        self.handle
            .write_at(self.base + unwritten.start as u64, &self.window[unwritten])
    }

    fn move_window(&mut self, base: u64) -> Result<()> {
        let flushed = self.flush();
        (self.base, self.filled, self.cursor) = (base, 0, 0);
        flushed
    }

    pub fn seek(&mut self, position: u64) -> Result<()> {
        match position.checked_sub(self.base) {
            Some(offset) if offset <= self.filled as u64 => self.cursor = offset as usize,
            _ => self.move_window(position.min(i64::MAX as u64))?,
        }
        Ok(())
    }

    /// Some of the bytes after the position; none only at the end.
    #[inline]
    pub fn ahead(&mut self) -> Result<&[u8]> {
        if self.cursor == self.filled {
            self.refill()?;
        }
        Ok(&self.window[self.cursor..self.filled])
    }

    #[cold]
    #[inline(never)]
    fn refill(&mut self) -> Result<()> {
        self.move_window(self.position())?;
        self.filled = self.handle.read_at(self.base, &mut self.window)?;
        if core::mem::take(&mut self.owes_feed) && self.filled > 0 && self.window[0] == b'\n' {
            self.advance(1);
            self.ahead()?;
        }
        Ok(())
    }

    /// Passes bytes that `ahead` gave.
    pub fn advance(&mut self, count: usize) {
        self.cursor += count;
    }

    #[inline]
    pub fn next_if(&mut self, wanted: impl FnOnce(u8) -> bool) -> Result<Option<u8>> {
        let next = self.ahead()?.first().copied().filter(|&byte| wanted(byte));
        self.advance(next.is_some().into());
        Ok(next)
    }

    pub fn read(&mut self, bytes: &mut [u8]) -> Result<usize> {
        let mut done = 0;
        while done < bytes.len() {
            let ahead = self.ahead()?;
            let count = ahead.len().min(bytes.len() - done);
            if count == 0 {
                break;
            }
            bytes[done..][..count].copy_from_slice(&ahead[..count]);
            self.advance(count);
            done += count;
        }
        Ok(done)
    }

    /// The outer error is the file's, and the inner one memory's.
    pub fn read_line(&mut self, line: &mut Vec<u8>) -> Result<Fallible<()>> {
        loop {
            let ahead = self.ahead()?;
            let count = ahead
                .iter()
                .take_while(|&&byte| !matches!(byte, b'\r' | b'\n' | END_MARK))
                .count();
            if count == 0 {
                let is_return = self.next_if(|byte| byte == b'\r')?.is_some();
                self.owes_feed = is_return && self.is_device && self.cursor == self.filled;
                if !self.owes_feed {
                    self.next_if(|byte| byte == b'\n')?;
                }
                return Ok(Ok(()));
            }
            if let Err(fault) = buffer::append(line, &ahead[..count]) {
                return Ok(Err(fault));
            }
            self.advance(count);
        }
    }

    pub fn write(&mut self, mut bytes: &[u8]) -> Result<()> {
        if !self.is_writable {
            return Err(Error::Denied);
        }
        while !bytes.is_empty() {
            if self.cursor == WINDOW {
                self.move_window(self.position())?;
            }
            let (now, later) = bytes.split_at(bytes.len().min(WINDOW - self.cursor));
            let (start, end) = (self.cursor, self.cursor + now.len());
            self.window[start..end].copy_from_slice(now);
            self.unwritten = match &self.unwritten {
                old if old.is_empty() => start..end,
                old => old.start.min(start)..old.end.max(end),
            };
            (self.cursor, self.filled, bytes) = (end, self.filled.max(end), later);
        }
        if self.is_device { self.flush() } else { Ok(()) }
    }

    pub fn length(&self) -> Result<u64> {
        let pending = if self.unwritten.is_empty() {
            0
        } else {
            self.base + self.unwritten.end as u64
        };
        Ok(self.handle.length()?.max(pending))
    }

    pub fn truncate(&mut self) -> Result<()> {
        if !self.is_writable {
            return Err(Error::Denied);
        }
        self.move_window(self.position())?;
        self.handle.set_length(self.base)
    }

    pub fn close(mut self) -> Result<()> {
        self.flush()?;
        self.handle.close()
    }
}
