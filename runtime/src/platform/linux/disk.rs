//! The host's files, confined to the sandbox if the program was built with one.

use alloc::vec::Vec;

use linux_raw_sys::errno::*;
use linux_raw_sys::general::*;

use super::call::{self, error, retried};
use crate::abi::Global;
use crate::platform::{Error, Mode, Result};

/// The folder to which the program is confined, if this is not empty.
static SANDBOX: Global<Vec<u8>> = Global::new(Vec::new());

pub fn confine(folder: Vec<u8>) {
    SANDBOX.with(|sandbox| *sandbox = folder);
}

/// An open file or folder.
pub struct Handle(usize);

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: takes no pointer.
        let _ = unsafe { system_call!(__NR_close, self.0) };
    }
}

/// A name as the `*at` calls take it.
struct Place {
    /// In a sandbox, the folder that holds the file. Otherwise the name is a whole path.
    folder: Option<Handle>,
    name: [u8; PATH_MAX as usize],
}

impl Place {
    fn new(folder: Option<Handle>, text: &[u8]) -> Result<Place> {
        let mut name = [0; PATH_MAX as usize];
        if text.is_empty() || text.len() >= name.len() || text.contains(&0) {
            return Err(Error::BadName);
        }
        name[..text.len()].copy_from_slice(text);
        Ok(Place { folder, name })
    }

    /// In a sandbox the path is walked one step at a time, and no step follows a link, so that
    /// nothing can be swapped in between a check and its use.
    fn find(path: &[u8]) -> Result<Place> {
        let sandbox = SANDBOX.with(|folder| (!folder.is_empty()).then(|| Place::new(None, folder)));
        let Some(sandbox) = sandbox else {
            return Place::new(None, path);
        };
        let steps = path.split(|&byte| byte == b'/');
        if path.starts_with(b"/") || steps.clone().any(|step| step == b"..") {
            return Err(Error::OutsideSandbox);
        }
        let mut place = sandbox?;
        if path.is_empty() {
            return Err(Error::BadName);
        }
        for step in steps.filter(|step| !step.is_empty()) {
            place = Place::new(Some(place.open(O_RDONLY | O_NONBLOCK)?), step)?;
        }
        Ok(place)
    }

    fn folder(&self) -> usize {
        self.folder
            .as_ref()
            .map_or(AT_FDCWD as usize, |folder| folder.0)
    }

    fn open(&self, flags: u32) -> Result<Handle> {
        let links = if self.folder.is_some() { O_NOFOLLOW } else { 0 };
        let flags = flags | links | O_CLOEXEC | O_NOCTTY;
        // SAFETY: the name ends in NUL.
        let open = || unsafe {
            system_call!(__NR_openat, self.folder(), self.name.as_ptr(), flags, 0o666)
        };
        match call::retried_until_ending(open) {
            // A standard stream was closed. Were a file to get its number, PRINT would go there.
            Ok(low @ 0..=2) => {
                let low = Handle(low);
                // SAFETY: takes no pointer.
                unsafe { system_call!(__NR_fcntl, low.0, F_DUPFD_CLOEXEC, 3) }
                    .map(Handle)
                    .map_err(error)
            }
            Ok(descriptor) => Ok(Handle(descriptor)),
            Err(ELOOP) if links != 0 => Err(Error::OutsideSandbox),
            Err(errno) => Err(error(errno)),
        }
    }

    fn exists(&self) -> bool {
        status(self.folder(), self.name.as_ptr(), AT_SYMLINK_NOFOLLOW).is_ok()
    }

    fn is_pipe(&self) -> bool {
        status(self.folder(), self.name.as_ptr(), 0).is_ok_and(|it| it.st_mode & S_IFMT == S_IFIFO)
    }
}

fn status(folder: usize, name: *const u8, flags: u32) -> Result<stat> {
    let mut status = core::mem::MaybeUninit::<stat>::zeroed();
    // SAFETY: every caller passes a name that ends in NUL, and any bits make a `stat`.
    unsafe {
        system_call!(__NR_newfstatat, folder, name, status.as_mut_ptr(), flags).map_err(error)?;
        Ok(status.assume_init())
    }
}

pub fn open(path: &[u8], mode: Mode) -> Result<Handle> {
    open_place(&Place::find(path)?, mode)
}

/// Opens a file that the user named, which no sandbox confines.
pub fn open_for_user(path: &[u8], mode: Mode) -> Result<Handle> {
    open_place(&Place::new(None, path)?, mode)
}

fn open_place(place: &Place, mode: Mode) -> Result<Handle> {
    let handle = place.open(match mode {
        Mode::Read => O_RDONLY,
        // A writer that is also a reader would neither wait for the real one, nor learn that it left.
        Mode::Create if place.is_pipe() => O_WRONLY,
        Mode::Create => O_RDWR | O_CREAT | O_TRUNC,
        Mode::Append => O_WRONLY | O_CREAT | O_APPEND,
        Mode::Update => O_RDWR,
        Mode::UpdateOrCreate => O_RDWR | O_CREAT,
    })?;
    if handle.status()?.st_mode & S_IFMT == S_IFDIR {
        return Err(Error::IsFolder);
    }
    Ok(handle)
}

impl Handle {
    fn status(&self) -> Result<stat> {
        status(self.0, c"".as_ptr().cast(), AT_EMPTY_PATH)
    }

    pub fn is_device(&self) -> bool {
        self.status()
            .is_ok_and(|status| status.st_mode & S_IFMT != S_IFREG)
    }

    /// A pipe or a device has no positions, and is taken as it comes.
    fn seek(&self, position: u64) -> Result<()> {
        // SAFETY: takes no pointer.
        match unsafe { system_call!(__NR_lseek, self.0, position, SEEK_SET) } {
            Ok(_) | Err(ESPIPE) => Ok(()),
            Err(errno) => Err(error(errno)),
        }
    }

    /// Reads at least one byte, unless the file ends at `position`.
    pub fn read_at(&self, position: u64, bytes: &mut [u8]) -> Result<usize> {
        self.seek(position)?;
        call::read_some(self.0, bytes).map_err(error)
    }

    pub fn write_at(&self, position: u64, bytes: &[u8]) -> Result<()> {
        self.seek(position)?;
        call::write_all(self.0, bytes)
    }

    pub fn length(&self) -> Result<u64> {
        Ok(self.status()?.st_size as u64)
    }

    pub fn set_length(&self, length: u64) -> Result<()> {
        // SAFETY: takes no pointer.
        match retried(|| unsafe { system_call!(__NR_ftruncate, self.0, length) }) {
            Err(EINVAL) if self.is_device() => Ok(()),
            outcome => outcome.map(drop).map_err(error),
        }
    }

    /// Some file systems report a failed write only now.
    pub fn close(self) -> Result<()> {
        let descriptor = core::mem::ManuallyDrop::new(self).0;
        // SAFETY: takes no pointer. The descriptor is gone even after EINTR, so there is no retry.
        match unsafe { system_call!(__NR_close, descriptor) } {
            Ok(_) | Err(EINTR) => Ok(()),
            Err(errno) => Err(error(errno)),
        }
    }
}

pub fn exists(path: &[u8]) -> bool {
    Place::find(path).is_ok_and(|place| place.exists())
}

pub fn delete(path: &[u8]) -> Result<()> {
    let place = Place::find(path)?;
    // SAFETY: the name ends in NUL.
    let outcome = unsafe { system_call!(__NR_unlinkat, place.folder(), place.name.as_ptr(), 0) };
    outcome.map(drop).map_err(error)
}

/// Never replaces a file.
pub fn rename(old: &[u8], new: &[u8]) -> Result<()> {
    let old = Place::find(old)?;
    let new = Place::find(new)?;
    let (from, to) = (old.name.as_ptr(), new.name.as_ptr());
    // SAFETY: both names end in NUL.
    let rename = |flags: u32| unsafe {
        system_call!(__NR_renameat2, old.folder(), from, new.folder(), to, flags)
    };
    match rename(RENAME_NOREPLACE) {
        // The file system lacks the flag.
        Err(EINVAL) if !new.exists() => rename(0),
        outcome => outcome,
    }
    .map(drop)
    .map_err(error)
}

/// Calls `visit` with each name in a folder, in no order.
pub fn list(folder: &[u8], visit: &mut dyn FnMut(&[u8])) -> Result<()> {
    const LENGTH: usize = core::mem::offset_of!(linux_dirent64, d_reclen);
    const NAME: usize = core::mem::offset_of!(linux_dirent64, d_name);
    let folder = Place::find(folder)?.open(O_RDONLY | O_DIRECTORY)?;
    let mut buffer = [0u8; 2048];
    loop {
        // SAFETY: the kernel writes only within `buffer`.
        let count =
            unsafe { system_call!(__NR_getdents64, folder.0, buffer.as_mut_ptr(), buffer.len()) };
        let mut entries = &buffer[..count.map_err(error)?];
        if entries.is_empty() {
            return Ok(());
        }
        while entries.len() > NAME {
            let length = u16::from_ne_bytes([entries[LENGTH], entries[LENGTH + 1]]);
            let (entry, rest) = entries.split_at(length.into());
            visit(
                entry[NAME..]
                    .split(|&byte| byte == 0)
                    .next()
                    .unwrap_or_default(),
            );
            entries = rest;
        }
    }
}
