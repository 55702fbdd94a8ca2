//! From a name as an old program spells it to a path that the machine has.

use alloc::vec::Vec;

use crate::buffer;
use crate::fault::Fallible;
use crate::platform::disk;

pub fn resolve(name: &[u8]) -> Fallible<Vec<u8>> {
    let name = match name.trim_ascii() {
        [drive, b':', rest @ ..] if drive.is_ascii_alphabetic() => rest,
        name => name,
    };
    let mut path = buffer::copy(name)?;
    let mut start = 0;
    for step in name.split(|&byte| byte == b'/') {
        let end = start + step.len();
        if !step.is_empty() && !disk::exists(&path[..end]) {
            let (folder, spelling) = path[..end].split_at_mut(start);
            respell(if start == 0 { b"." } else { folder }, spelling);
        }
        start = end + 1;
    }
    Ok(path)
}

/// Gives `name` the case of its match in `folder`; of several, the first in byte order.
fn respell(folder: &[u8], name: &mut [u8]) {
    let mut found = false;
    // A folder that cannot be listed leaves the name as it is, to fail when it is opened.
    let _ = disk::list(folder, &mut |other| {
        if other.eq_ignore_ascii_case(name) && (!found || other < name) {
            name.copy_from_slice(other);
            found = true;
        }
    });
}
