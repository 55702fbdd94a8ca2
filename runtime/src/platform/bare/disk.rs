//! Files on a board: the RAM disk, and serial lines under their names.

use alloc::borrow::Cow;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Registers, board, serial};
use crate::board::Uart;
pub use crate::platform::ram_disk::disk::confine;
use crate::platform::ram_disk::{self, disk};
use crate::platform::{Mode, Result};

pub use open as open_for_user;

pub enum Handle {
    File(disk::Handle),
    Serial(Uart),
}

/// Done at first use, so that other programs do not link the disk.
fn mount() -> Result<()> {
    static MOUNTED: AtomicBool = AtomicBool::new(false);
    if MOUNTED.load(Relaxed) {
        return Ok(());
    }
    MOUNTED.store(true, Relaxed);
    board()
        .files()
        .try_for_each(|(name, bytes)| ram_disk::add(name, Cow::Borrowed(bytes)))
}

fn serial_line(path: &[u8]) -> Option<Uart> {
    board()
        .serials()
        .find(|(name, _)| name.eq_ignore_ascii_case(path))
        .map(|(_, uart)| uart)
}

pub fn open(path: &[u8], mode: Mode) -> Result<Handle> {
    match serial_line(path) {
        Some(uart) => Ok(Handle::Serial(uart)),
        None => mount()
            .and_then(|()| disk::open(path, mode))
            .map(Handle::File),
    }
}

pub fn exists(path: &[u8]) -> bool {
    serial_line(path).is_some() || (mount().is_ok() && disk::exists(path))
}

pub fn delete(path: &[u8]) -> Result<()> {
    mount().and_then(|()| disk::delete(path))
}

pub fn rename(old: &[u8], new: &[u8]) -> Result<()> {
    mount().and_then(|()| disk::rename(old, new))
}

pub fn list(folder: &[u8], visit: &mut dyn FnMut(&[u8])) -> Result<()> {
    mount().and_then(|()| disk::list(folder, visit))
}

impl Handle {
    pub fn is_device(&self) -> bool {
        matches!(self, Handle::Serial(_))
    }

    pub fn read_at(&self, position: u64, bytes: &mut [u8]) -> Result<usize> {
        match self {
            Handle::File(file) => file.read_at(position, bytes),
            Handle::Serial(uart) => loop {
                if let Some(byte) = uart.try_receive(&Registers) {
                    bytes[0] = byte;
                    return Ok(1);
                }
                serial::listen();
                if crate::system::signals::is_pending() {
                    return Err(crate::platform::Error::Other);
                }
            },
        }
    }

    pub fn write_at(&self, position: u64, bytes: &[u8]) -> Result<()> {
        match self {
            Handle::File(file) => file.write_at(position, bytes),
            Handle::Serial(uart) => {
                for &byte in bytes {
                    while !uart.try_send(&Registers, byte) {
                        serial::listen();
                    }
                }
                Ok(())
            }
        }
    }

    pub fn length(&self) -> Result<u64> {
        match self {
            Handle::File(file) => file.length(),
            Handle::Serial(_) => Ok(0),
        }
    }

    pub fn set_length(&self, length: u64) -> Result<()> {
        match self {
            Handle::File(file) => file.set_length(length),
            Handle::Serial(_) => Ok(()),
        }
    }

    pub fn close(self) -> Result<()> {
        match self {
            Handle::File(file) => file.close(),
            Handle::Serial(uart) => {
                uart.drain(&Registers);
                Ok(())
            }
        }
    }
}
