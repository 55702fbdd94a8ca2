//! Between `file:` URIs and paths.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

pub fn to_path(uri: &str) -> Option<PathBuf> {
    let located = uri.strip_prefix("file://")?;
    let mut parts = located[located.find('/')?..].split('%');
    let mut bytes = Vec::from(parts.next()?);
    for part in parts {
        let (digits, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    Some(OsString::from_vec(bytes).into())
}

/// `None` if there is no such file.
pub fn from_path(path: &Path) -> Option<String> {
    let escape = |&byte: &u8| match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let path = path.canonicalize().ok()?;
    let escaped: String = path.as_os_str().as_bytes().iter().map(escape).collect();
    Some(format!("file://{escaped}"))
}
