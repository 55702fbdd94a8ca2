//! Files in memory, for machines that have no others. There are no folders: a slash is part of a name.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::{Error, Mode, Result};
use crate::abi::Global;

struct File {
    /// Handles find a file by this, since it may be renamed or deleted under them.
    identity: u64,
    name: Vec<u8>,
    /// Borrowed from the image until it is first changed.
    bytes: Cow<'static, [u8]>,
}

struct Disk {
    files: Vec<File>,
    created: u64,
    /// The most bytes that all files together may hold.
    capacity: usize,
}

static DISK: Global<Disk> = Global::new(Disk {
    files: Vec::new(),
    created: 0,
    capacity: usize::MAX,
});

fn copy(bytes: &[u8]) -> Result<Vec<u8>> {
    crate::buffer::copy(bytes).map_err(|_| Error::Full)
}

impl Disk {
    fn find(&self, name: &[u8]) -> Result<usize> {
        self.files
            .iter()
            .position(|file| file.name == name)
            .ok_or(Error::NotFound)
    }

    fn create(&mut self, name: &[u8], bytes: Cow<'static, [u8]>) -> Result<usize> {
        if name.is_empty() {
            return Err(Error::BadName);
        }
        self.files.try_reserve(1).map_err(|_| Error::Full)?;
        self.created += 1;
        self.files.push(File {
            identity: self.created,
            name: copy(name)?,
            bytes,
        });
        Ok(self.files.len() - 1)
    }

    fn behind(&mut self, handle: &Handle) -> Result<&mut Cow<'static, [u8]>> {
        let file = self.files.iter_mut().find(|file| file.identity == handle.0);
        file.map(|file| &mut file.bytes).ok_or(Error::NotFound)
    }

    /// The file's bytes, filled with zeros to at least `length`.
    fn grown(&mut self, handle: &Handle, length: u64) -> Result<&mut Vec<u8>> {
        let used: usize = self.files.iter().map(|file| file.bytes.len()).sum();
        let free = self.capacity.saturating_sub(used);
        let bytes = self.behind(handle)?;
        if let Cow::Borrowed(original) = bytes {
            *bytes = Cow::Owned(copy(original)?);
        }
        let bytes = bytes.to_mut();
        let more = usize::try_from(length)
            .map_err(|_| Error::Full)?
            .saturating_sub(bytes.len());
        if more > free
            || (bytes.try_reserve(more).is_err() && bytes.try_reserve_exact(more).is_err())
        {
            return Err(Error::Full);
        }
        bytes.resize(bytes.len() + more, 0);
        Ok(bytes)
    }
}

/// Empties the disk.
#[cfg(not(feature = "executable"))]
pub fn format(capacity: usize) {
    DISK.with(|disk| (disk.files, disk.capacity) = (Vec::new(), capacity));
}

pub fn add(name: &[u8], bytes: Cow<'static, [u8]>) -> Result<()> {
    DISK.with(|disk| disk.create(name, bytes)).map(drop)
}

pub struct Handle(u64);

pub mod disk {
    pub use super::Handle;
    use super::*;
    #[cfg(not(feature = "executable"))]
    pub use open as open_for_user;

    pub fn open(path: &[u8], mode: Mode) -> Result<Handle> {
        DISK.with(|disk| {
            let index = match disk.find(path) {
                Err(_) if mode.creates() => disk.create(path, Cow::default())?,
                found => found?,
            };
            if mode == Mode::Create {
                disk.files[index].bytes = Cow::default();
            }
            Ok(Handle(disk.files[index].identity))
        })
    }

    /// No name reaches anything but this disk, so there is nothing to do.
    pub fn confine(_folder: Vec<u8>) {}

    pub fn exists(path: &[u8]) -> bool {
        DISK.with(|disk| disk.find(path).is_ok())
    }

    pub fn delete(path: &[u8]) -> Result<()> {
        DISK.with(|disk| {
            disk.find(path)
                .map(|index| drop(disk.files.swap_remove(index)))
        })
    }

    pub fn rename(old: &[u8], new: &[u8]) -> Result<()> {
        DISK.with(|disk| {
            let index = disk.find(old)?;
            if disk.find(new).is_ok() {
                return Err(Error::Exists);
            }
            disk.files[index].name = copy(new)?;
            Ok(())
        })
    }

    /// `visit` must not use the disk.
    pub fn list(folder: &[u8], visit: &mut dyn FnMut(&[u8])) -> Result<()> {
        let prefix = if folder == b"." { &[] } else { folder };
        DISK.with(|disk| {
            disk.files
                .iter()
                .filter_map(|file| file.name.strip_prefix(prefix))
                .for_each(visit)
        });
        Ok(())
    }
}

impl Handle {
    #[cfg(not(feature = "executable"))]
    pub fn is_device(&self) -> bool {
        false
    }

    pub fn read_at(&self, position: u64, into: &mut [u8]) -> Result<usize> {
        DISK.with(|disk| {
            let bytes = disk.behind(self)?;
            let rest = &bytes[position.min(bytes.len() as u64) as usize..];
            let count = rest.len().min(into.len());
            into[..count].copy_from_slice(&rest[..count]);
            Ok(count)
        })
    }

    pub fn write_at(&self, position: u64, bytes: &[u8]) -> Result<()> {
        DISK.with(|disk| {
            let file = disk.grown(self, position.saturating_add(bytes.len() as u64))?;
            file[position as usize..][..bytes.len()].copy_from_slice(bytes);
            Ok(())
        })
    }

    pub fn length(&self) -> Result<u64> {
        DISK.with(|disk| Ok(disk.behind(self)?.len() as u64))
    }

    pub fn set_length(&self, length: u64) -> Result<()> {
        DISK.with(|disk| {
            disk.grown(self, length)
                .map(|bytes| bytes.truncate(length as usize))
        })
    }

    pub fn close(self) -> Result<()> {
        Ok(())
    }
}
