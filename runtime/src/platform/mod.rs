//! All that the runtime asks of the machine: a console, files, time, memory and a way to stop.
//!
//! Each platform is a module with the same functions. The library build gets `mock`, which keeps
//! everything in memory.

#[cfg(all(feature = "executable", target_os = "none"))]
mod bare;
#[cfg(all(test, target_os = "linux"))]
#[path = "linux/bytes.rs"]
mod bytes;
#[cfg(feature = "executable")]
mod firmware;
#[cfg(feature = "executable")]
mod heap;
#[cfg(all(feature = "executable", target_os = "linux"))]
mod linux;
#[cfg(not(feature = "executable"))]
pub mod mock;
#[cfg(feature = "executable")]
mod panic;
#[cfg(not(all(feature = "executable", target_os = "linux")))]
mod ram_disk;
pub mod simd;

#[cfg(all(feature = "executable", target_os = "none"))]
use bare as machine;
#[cfg(all(feature = "executable", target_os = "none"))]
pub use bare::{read_device, stack_is_low, write_device};
#[cfg(feature = "executable")]
pub use firmware::*;
#[cfg(all(feature = "executable", target_os = "linux"))]
use linux as machine;
#[cfg(feature = "executable")]
pub use machine::{disk, entropy, environment, local_time, processor_milliseconds};
#[cfg(not(feature = "executable"))]
pub use {mock::machine::*, ram_disk::disk};

/// For C code that calls a program.
pub const C_HEADER: &str = include_str!("firmware/tenprint.h");

/// Only a board has devices behind the addresses of BASIC.
#[cfg(not(all(feature = "executable", target_os = "none")))]
pub fn read_device(_: crate::board::Space, _address: u16) -> Option<u8> {
    None
}

#[cfg(not(all(feature = "executable", target_os = "none")))]
pub fn write_device(_: crate::board::Space, _address: u16, _value: u8) -> bool {
    false
}

/// Only a board's stack can be too small for the runtime's bounded recursion.
#[cfg(not(all(feature = "executable", target_os = "none")))]
pub fn stack_is_low() -> bool {
    false
}

pub type Result<T> = core::result::Result<T, Error>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    // From 1, so that no error is all zero bits and a large static that holds one takes no file space.
    NotFound = 1,
    Exists,
    Denied,
    OutsideSandbox,
    Full,
    ClosedPipe,
    TooManyFiles,
    BadName,
    IsFolder,
    Other,
}

/// What lies behind the console's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyboard {
    /// A pipe or a file.
    Absent,
    /// A terminal that edits and echoes lines until `set_raw` stops it.
    Editing,
    /// Bare keys, as from a serial line.
    Raw,
}

/// How a file is opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// An existing file, to read.
    Read,
    /// A new or emptied file, to write and read.
    Create,
    /// An existing or new file, to write at its end.
    Append,
    /// An existing file, to read and write.
    Update,
    UpdateOrCreate,
}

impl Mode {
    pub fn creates(self) -> bool {
        !matches!(self, Mode::Read | Mode::Update)
    }
}
