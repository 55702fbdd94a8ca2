//! The program's open files. A dialect maps its own file numbers to them.

mod device;
mod names;
mod stream;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

pub use device::{Device, PRINTER, PUNCH, READER};
use stream::Stream;

use crate::abi::{Global, apply};
use crate::buffer;
use crate::fault::{Cause, Fallible, Fault};
use crate::output::{self, Sink};
pub use crate::platform::Mode;
use crate::platform::{self, Error, disk};

pub const MOST_OPEN: usize = 96;
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// An open file. Once it is closed, a later file may get the same handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct File(u8);

#[derive(Clone, Copy, PartialEq, Eq)]
enum NamedBy {
    Program,
    User,
}

type Opener = fn(&[u8], Mode) -> platform::Result<disk::Handle>;

struct Open {
    stream: Stream,
    path: Vec<u8>,
    named_by: NamedBy,
    line_end: &'static [u8],
}

static OPEN: Global<Vec<Option<Open>>> = Global::new(Vec::new());

#[cold]
fn fault(error: Error, path: &[u8]) -> Fault {
    let (cause, text) = match error {
        Error::NotFound => (Cause::FileNotFound, "there is no file \"{s}\""),
        Error::Exists => (Cause::FileExists, "the file \"{s}\" exists already"),
        Error::Denied => (Cause::Denied, "the file \"{s}\" is read-only or protected"),
        Error::OutsideSandbox => (
            Cause::Denied,
            "\"{s}\" is a link or lies outside the sandbox",
        ),
        Error::Full => (Cause::DiskFull, "cannot write \"{s}\": the disk is full"),
        Error::ClosedPipe => (
            Cause::InputOutput,
            "cannot write \"{s}\": the pipe is closed",
        ),
        Error::TooManyFiles => (
            Cause::TooManyFiles,
            "cannot open \"{s}\": too many files are open",
        ),
        Error::BadName => (Cause::BadFileName, "\"{s}\" is not a file name"),
        Error::IsFolder => (Cause::BadFileName, "\"{s}\" is a folder, not a file"),
        Error::Other => (
            Cause::InputOutput,
            "the system cannot read or write \"{s}\"",
        ),
    };
    Fault::new(cause, text).about(path)
}

/// Opens the file that `name` means: blanks around it and a drive prefix are dropped, and where
/// nothing has exactly that name, letter case is ignored. A new file is named as it was written.
pub fn open(name: &[u8], mode: Mode) -> Fallible<File> {
    open_path(names::resolve(name)?, mode, NamedBy::Program, disk::open)
}

/// Opens a file that the user named, exactly, and in or out of the sandbox.
pub fn open_for_user(path: &[u8], mode: Mode) -> Fallible<File> {
    open_path(
        buffer::copy(path)?,
        mode,
        NamedBy::User,
        disk::open_for_user,
    )
}

fn open_path(path: Vec<u8>, mode: Mode, named_by: NamedBy, open: Opener) -> Fallible<File> {
    crate::system::at_end(close_everything);
    let file = OPEN.with(|files| {
        for other in files
            .iter_mut()
            .flatten()
            .filter(|other| other.path == path)
        {
            other.stream.flush().map_err(|error| fault(error, &path))?;
        }
        let index = files
            .iter()
            .position(Option::is_none)
            .unwrap_or(files.len());
        if index == MOST_OPEN {
            return Err(fault(Error::TooManyFiles, &path));
        }
        if index == files.len() {
            buffer::push(files, None)?;
        }
        let window = Stream::window()?;
        let stream = open(&path, mode)
            .and_then(|handle| Stream::new(handle, mode, window))
            .map_err(|error| fault(error, &path))?;
        files[index] = Some(Open {
            stream,
            path,
            named_by,
            line_end: b"\n",
        });
        Ok(File(index as u8))
    })?;
    output::to(Sink::file(file), || {
        output::set_column(0);
        output::set_width(0);
    });
    Ok(file)
}

/// Confines the program's files to a folder, which names are then relative to.
#[apply(entry)]
pub fn files_sandbox(folder: &[u8]) -> Fallible<()> {
    buffer::copy(folder).map(disk::confine)
}

pub fn exists(name: &[u8]) -> bool {
    names::resolve(name).is_ok_and(|path| disk::exists(&path))
}

pub fn is_open(name: &[u8]) -> bool {
    names::resolve(name)
        .is_ok_and(|path| OPEN.with(|files| files.iter().flatten().any(|file| file.path == path)))
}

pub fn delete(name: &[u8]) -> Fallible<()> {
    let path = names::resolve(name)?;
    disk::delete(&path).map_err(|error| fault(error, &path))
}

/// Never replaces a file.
pub fn rename(old: &[u8], new: &[u8]) -> Fallible<()> {
    let (old, new) = (names::resolve(old)?, names::resolve(new)?);
    disk::rename(&old, &new)
        .map_err(|error| fault(error, if disk::exists(&old) { &new } else { &old }))
}

/// The names in the working folder, in order, without hidden ones.
pub fn list() -> Fallible<Vec<Vec<u8>>> {
    let (mut names, mut outcome) = (Vec::new(), Ok(()));
    let listed = disk::list(b".", &mut |name| {
        if !name.starts_with(b".") && outcome.is_ok() {
            outcome = buffer::copy(name).and_then(|name| buffer::push(&mut names, name));
        }
    });
    listed.map_err(|error| fault(error, b"."))?;
    names.sort_unstable();
    outcome.map(|()| names)
}

/// Closes the files that the program opened, as far as the first that fails.
pub fn close_all() -> Fallible<()> {
    close_where(|file| file.named_by == NamedBy::Program)
}

fn close_everything() -> Fallible<()> {
    [&PRINTER, &PUNCH, &READER]
        .into_iter()
        .for_each(Device::reset);
    close_where(|_| true)
}

fn close_where(wanted: fn(&Open) -> bool) -> Fallible<()> {
    while let Some(index) = OPEN.with(|files| {
        files
            .iter()
            .position(|file| file.as_ref().is_some_and(wanted))
    }) {
        File(index as u8).close()?;
    }
    Ok(())
}

impl File {
    pub(crate) fn at(index: u8) -> File {
        File(index)
    }

    pub(crate) fn index(self) -> u8 {
        self.0
    }

    #[inline]
    fn with<R>(self, action: impl FnOnce(&mut Open) -> platform::Result<R>) -> Fallible<R> {
        OPEN.with(|files| match files.get_mut(usize::from(self.0)) {
            Some(Some(file)) => action(file).map_err(|error| fault(error, &file.path)),
            _ => Err(Fault::new(Cause::FileNotOpen, "the file is not open")),
        })
    }

    /// Makes this file's name the subject of a fault.
    pub fn fault(self, fault: Fault) -> Fault {
        self.with(|file| Ok(fault.about(&file.path)))
            .unwrap_or(fault)
    }

    /// Fills `bytes`, unless the file ends first. Returns how many there were.
    pub fn read(self, bytes: &mut [u8]) -> Fallible<usize> {
        self.with(|file| file.stream.read(bytes))
    }

    pub fn peek(self) -> Fallible<Option<u8>> {
        self.with(|file| Ok(file.stream.ahead()?.first().copied()))
    }

    pub fn next_byte(self) -> Fallible<Option<u8>> {
        self.with(|file| file.stream.next_if(|_| true))
    }

    /// Offers `takes` the bytes ahead, piece by piece, until it says that it took less than all.
    #[inline]
    pub fn feed(self, mut takes: impl FnMut(&[u8]) -> usize) -> Fallible<()> {
        self.with(|Open { stream, .. }| {
            loop {
                let ahead = stream.ahead()?;
                let (offered, taken) = (ahead.len(), takes(ahead));
                stream.advance(taken);
                if taken < offered || offered == 0 {
                    return Ok(());
                }
            }
        })
    }

    /// Passes a byte-order mark, if the file is at its start and has one.
    pub fn skip_mark(self) -> Fallible<()> {
        self.with(|Open { stream, .. }| {
            if stream.position() == 0 && stream.ahead()?.starts_with(BYTE_ORDER_MARK) {
                stream.advance(BYTE_ORDER_MARK.len());
            }
            Ok(())
        })
    }

    /// Whether no text is left: CP/M's end-of-file mark counts as the end.
    pub fn at_end_of_text(self) -> Fallible<bool> {
        self.skip_mark()?;
        Ok(matches!(self.peek()?, None | Some(stream::END_MARK)))
    }

    /// Replaces `line` with the next line, which ends in LF, CR LF, CR or the end of the text.
    /// Returns false if there is none.
    pub fn read_line(self, line: &mut Vec<u8>) -> Fallible<bool> {
        line.clear();
        if self.at_end_of_text()? {
            return Ok(false);
        }
        self.with(|file| file.stream.read_line(line))?
            .map(|()| true)
    }

    pub fn write(self, bytes: &[u8]) -> Fallible<()> {
        self.with(|file| file.stream.write(bytes))
    }

    /// Writes text, with each LF as the file's line end.
    pub fn write_text(self, text: &[u8]) -> Fallible<()> {
        self.with(|file| {
            text.split_inclusive(|&byte| byte == b'\n')
                .try_for_each(|piece| match piece.strip_suffix(b"\n") {
                    Some(line) => file
                        .stream
                        .write(line)
                        .and_then(|()| file.stream.write(file.line_end)),
                    None => file.stream.write(piece),
                })
        })
    }

    pub fn set_line_end(self, line_end: &'static [u8]) -> Fallible<()> {
        self.with(|file| {
            file.line_end = line_end;
            Ok(())
        })
    }

    pub fn position(self) -> Fallible<u64> {
        self.with(|file| Ok(file.stream.position()))
    }

    /// The position may lie past the end. Writing there leaves zeros in the gap.
    pub fn seek(self, position: u64) -> Fallible<()> {
        self.with(|file| file.stream.seek(position))
    }

    pub fn length(self) -> Fallible<u64> {
        self.with(|file| file.stream.length())
    }

    /// Makes the file end at its position.
    pub fn truncate(self) -> Fallible<()> {
        self.with(|file| file.stream.truncate())
    }

    pub fn flush(self) -> Fallible<()> {
        self.with(|file| file.stream.flush())
    }

    /// The file is closed even if this fails. Closing it again does nothing.
    pub fn close(self) -> Fallible<()> {
        // Within the borrow, so that a signal cannot end the run between taking and writing.
        OPEN.with(
            |files| match files.get_mut(usize::from(self.0)).and_then(Option::take) {
                Some(file) => file
                    .stream
                    .close()
                    .map_err(|error| fault(error, &file.path)),
                None => Ok(()),
            },
        )
    }
}

#[cfg(not(any(feature = "executable", target_os = "none")))]
pub(crate) fn reset() {
    let _ = close_everything();
    OPEN.with(Vec::clear);
}
