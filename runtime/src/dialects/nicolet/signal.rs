//! The two forms of signal-averager data that MEM reads.

use alloc::vec::Vec;

use super::error;
use crate::fault::Fallible;
use crate::files::File;
use crate::{buffer, typed_file};

/// Signed words of four bytes, lowest byte first.
pub fn binary(file: File) -> Fallible<Vec<i32>> {
    file.seek(0)?;
    let (mut words, mut bytes) = (Vec::new(), [0; 4]);
    while file.peek()?.is_some() {
        typed_file::read_exactly(file, &mut bytes)?;
        buffer::push(&mut words, i32::from_le_bytes(bytes))?;
    }
    Ok(words)
}

/// One whole number a line. Blank lines do not count.
pub fn column(file: File) -> Fallible<Vec<i32>> {
    file.seek(0)?;
    file.skip_mark()?;
    let (mut words, mut line, mut row) = (Vec::new(), Vec::new(), 0);
    while file.read_line(&mut line)? {
        row += 1;
        let text = line.trim_ascii();
        match str::from_utf8(text).ok().and_then(|text| text.parse().ok()) {
            Some(word) => buffer::push(&mut words, word)?,
            None if text.is_empty() => {}
            None => {
                let fault = error(
                    "FTP",
                    "line {} of \"{s}\" is not one whole number, as MEM needs",
                );
                return Err(file.fault(fault.with([row])));
            }
        }
    }
    Ok(words)
}
