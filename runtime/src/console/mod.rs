//! The console as a device: bytes to it and from it, through the driver if one is installed.

mod ansi;
pub mod catalogue;
pub mod display;
mod driver;
pub(crate) mod keys;
mod settings;
pub mod teletype;
#[cfg(test)]
mod tests;
pub mod video;
mod wire;

pub use driver::{Attribute, Driver, Erase};
pub use wire::{flush, send};

use crate::abi::Global;
use crate::fault::Fallible;
use crate::platform;

static DRIVER: Global<Option<&'static dyn Driver>> = Global::new(None);

fn install(driver: &'static dyn Driver) {
    DRIVER.set(Some(driver));
}

/// Installs a driver that decides every byte of the line, line ends included.
fn take_over(driver: &'static dyn Driver) {
    platform::set_verbatim(true);
    install_with_echo(driver);
}

/// Installs a driver that does the echoing, which the terminal must leave before the first prompt.
fn install_with_echo(driver: &'static dyn Driver) {
    platform::set_raw(platform::output_is_terminal());
    install(driver);
}

pub(crate) fn installed() -> Option<&'static dyn Driver> {
    DRIVER.get()
}

/// A program may be chained to again, and must then leave its console as it is.
fn is_installed() -> bool {
    installed().is_some()
}

/// ANSI's sequences are linked only into programs that come here.
pub fn driver() -> &'static dyn Driver {
    DRIVER.get().unwrap_or(&ansi::Ansi)
}

/// Writes text, in which LF ends a line.
#[inline(never)]
pub fn write(text: &[u8]) -> Fallible<()> {
    write_inline(text)
}

#[inline(always)]
pub(crate) fn write_inline(text: &[u8]) -> Fallible<()> {
    match DRIVER.get() {
        Some(driver) => driver.write(text),
        None => wire::send_inline(text),
    }
}

#[inline(never)]
pub(crate) fn write_error(text: &[u8]) {
    if !installed().is_some_and(|driver| driver.show_error(text)) {
        platform::write_error(text);
    }
}

/// Leaves the device as the next program expects it.
pub(crate) fn finish() -> Fallible<()> {
    installed().map_or(Ok(()), Driver::finish)?;
    flush()
}

pub(crate) fn reset() {
    DRIVER.set(None);
    wire::reset();
    keys::reset();
}
