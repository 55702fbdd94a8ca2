//! The console as a device: bytes to it and from it, through the driver if one is installed.

mod ansi;
mod driver;
pub(crate) mod keys;
mod wire;

pub use driver::{Attribute, Driver, Editing, Erase};
pub use wire::{flush, send};

use crate::abi::Global;
use crate::fault::Fallible;
use crate::platform;

static DRIVER: Global<Option<&'static dyn Driver>> = Global::new(None);

pub fn install(driver: &'static dyn Driver) {
    DRIVER.set(Some(driver));
}

/// ANSI's sequences are linked only into programs that come here.
pub fn driver() -> &'static dyn Driver {
    DRIVER.get().unwrap_or(&ansi::Ansi)
}

/// Writes text, in which LF ends a line.
#[inline]
pub fn write(text: &[u8]) -> Fallible<()> {
    match DRIVER.get() {
        Some(driver) => driver.write(text),
        None => send(text),
    }
}

pub(crate) fn write_error(text: &[u8]) {
    platform::write_error(text);
}

/// Leaves the device as the next program expects it.
pub(crate) fn finish() {
    if let Some(driver) = DRIVER.get() {
        // The run is over and its status decided.
        let _ = driver.finish().and_then(|()| flush());
    }
}

#[cfg(test)]
pub(crate) fn reset() {
    DRIVER.set(None);
    wire::reset();
    keys::reset();
}
