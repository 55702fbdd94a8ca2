//! The header of data files that hold values rather than text. docs/file-formats.md defines it.
//!
//! The header's length is brought up to date when the file is closed. So a file may be longer than
//! its header says, after a crash, but one that is shorter has lost data.

use crate::fault::{Cause, Fallible, Fault};
use crate::files::File;
use crate::number::{Number, Numbers};

const SIGNATURE: [u8; 8] = *b"\x89TPD\r\n\x1a\n";
const VERSION: u8 = 1;
const LENGTH_OFFSET: u64 = 12;
pub const HEADER_SIZE: u64 = 16;
pub const NUMBER_SIZE: u8 = 8;

/// How the values that follow the header are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Numbers,
    /// Each of this many bytes.
    Strings(u8),
    /// Each value after a byte that gives its type.
    Tagged,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    Empty,
    Text,
    Typed(Layout),
    /// Binary data without a header.
    Raw,
}

impl Layout {
    pub fn record_size(self) -> u8 {
        match self {
            Layout::Numbers => NUMBER_SIZE,
            Layout::Strings(size) => size,
            Layout::Tagged => 1,
        }
    }

    fn letter(self) -> u8 {
        match self {
            Layout::Numbers => b'N',
            Layout::Strings(_) => b'S',
            Layout::Tagged => b'T',
        }
    }
}

pub fn damaged(file: File) -> Fault {
    file.fault(Fault::new(
        Cause::DataType,
        "the file \"{s}\" is cut short or damaged",
    ))
}

/// What a freshly opened file holds. Its position is then at the first value or line.
pub fn inspect(file: File) -> Fallible<Contents> {
    let mut header = [0; HEADER_SIZE as usize];
    let count = file.read(&mut header)?;
    let start = &header[..count.min(SIGNATURE.len())];
    if count == 0 {
        return Ok(Contents::Empty);
    }
    if !SIGNATURE.starts_with(start) {
        file.seek(0)?;
        file.skip_mark()?;
        let is_raw = header[..count].iter().any(|byte| matches!(byte, 0 | 0xFF));
        return Ok(if is_raw {
            Contents::Raw
        } else {
            Contents::Text
        });
    }
    let [.., version, letter, size, _, a, b, c, d] = header;
    if count == header.len() && version > VERSION {
        let text = "the file \"{s}\" has format version {}, which needs a newer tenprint";
        return Err(file.fault(Fault::new(Cause::DataType, text).with([version.into()])));
    }
    let layouts = [
        Layout::Numbers,
        Layout::Strings(size.max(1)),
        Layout::Tagged,
    ];
    let layout = layouts
        .into_iter()
        .find(|it| (it.letter(), it.record_size()) == (letter, size));
    match (layout, file.length()?.checked_sub(HEADER_SIZE)) {
        (Some(layout), Some(length))
            if version == VERSION
                && length >= u32::from_le_bytes([a, b, c, d]).into()
                && length.is_multiple_of(size.into()) =>
        {
            Ok(Contents::Typed(layout))
        }
        _ => Err(damaged(file)),
    }
}

/// Writes the header of an empty file.
pub fn begin(file: File, layout: Layout) -> Fallible<()> {
    file.seek(0)?;
    file.write(&SIGNATURE)?;
    file.write(&[
        VERSION,
        layout.letter(),
        layout.record_size(),
        0,
        0,
        0,
        0,
        0,
    ])
}

/// Puts the length into the header, once the values are on the disk.
pub fn seal(file: File) -> Fallible<()> {
    file.flush()?;
    let length = file.length()?.saturating_sub(HEADER_SIZE);
    file.seek(LENGTH_OFFSET)?;
    file.write(&u32::try_from(length).unwrap_or(u32::MAX).to_le_bytes())
}

pub fn read_exactly(file: File, bytes: &mut [u8]) -> Fallible<()> {
    if file.read(bytes)? < bytes.len() {
        return Err(damaged(file));
    }
    Ok(())
}

pub fn read_number(file: File, numbers: &'static Numbers) -> Fallible<Number> {
    let mut bytes = [0; NUMBER_SIZE as usize];
    read_exactly(file, &mut bytes)?;
    match f64::from_le_bytes(bytes) {
        value if value.is_finite() => numbers.float(value),
        _ => Err(damaged(file)),
    }
}

pub fn write_number(file: File, value: Number) -> Fallible<()> {
    file.write(&(value.to_f64() + 0.0).to_le_bytes())
}
