//! The printer and the paper tape: files that the user names in the environment.

use super::{File, Mode};
use crate::abi::Global;
use crate::fault::Fallible;
use crate::{console, platform};

pub struct Device {
    variable: &'static [u8],
    mode: Mode,
    /// Unknown until first use, and then a file or none.
    file: Global<Option<Option<File>>>,
}

pub static PRINTER: Device = Device::new(b"TENPRINT_PRINTER", Mode::Append);
pub static PUNCH: Device = Device::new(b"TENPRINT_PUNCH", Mode::Append);
pub static READER: Device = Device::new(b"TENPRINT_READER", Mode::Read);

impl Device {
    const fn new(variable: &'static [u8], mode: Mode) -> Device {
        Device {
            variable,
            mode,
            file: Global::new(None),
        }
    }

    /// The device's file, or none if the console stands in for it.
    pub fn file(&self) -> Fallible<Option<File>> {
        if let Some(known) = self.file.get() {
            return Ok(known);
        }
        let path = platform::environment(self.variable).filter(|path| !path.is_empty());
        let file = path
            .map(|path| super::open_for_user(path, self.mode))
            .transpose()?;
        self.file.set(Some(file));
        Ok(file)
    }

    pub fn write(&self, bytes: &[u8]) -> Fallible<()> {
        match self.file()? {
            Some(file) => file.write(bytes),
            None => console::write(bytes),
        }
    }

    pub(super) fn reset(&self) {
        self.file.set(None);
    }
}
