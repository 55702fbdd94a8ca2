//! CP/M's file names.

use alloc::vec::Vec;

use crate::fault::{Cause, Fallible, Fault};
use crate::{buffer, files};

/// The name in upper case and cut to 8.3, unless a file has the whole of it. Folders are kept.
pub fn on_host(written: &[u8], default_extension: &[u8]) -> Fallible<Vec<u8>> {
    let path = match written.trim_ascii() {
        [drive, b':', rest @ ..] if drive.is_ascii_alphabetic() => rest,
        path => path,
    };
    let slash = path.iter().rposition(|&byte| byte == b'/');
    let (folder, name) = path.split_at(slash.map_or(0, |slash| slash + 1));
    let dot = name.iter().position(|&byte| byte == b'.');
    let (stem, extension) = match dot {
        Some(dot) => name.split_at(dot),
        None => (name, default_extension),
    };
    if extension.len() == name.len() - stem.len() && !stem.is_empty() && files::exists(path) {
        return buffer::copy(path);
    }
    let is_illegal = |byte: &u8| *byte <= b' ' || b"<>,;:=?*[]".contains(byte);
    if stem.is_empty() || name.iter().any(is_illegal) {
        let fault = Fault::new(Cause::BadFileName, "\"{s}\" is not a CP/M file name");
        return Err(fault.about(written));
    }
    let mut path = buffer::copy(folder)?;
    buffer::append(&mut path, &stem[..stem.len().min(8)])?;
    if extension.len() > 1 {
        buffer::append(&mut path, &extension[..extension.len().min(4)])?;
    }
    path[folder.len()..].make_ascii_uppercase();
    Ok(path)
}
