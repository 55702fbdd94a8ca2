//! Puts a product in place: whole, or not at all.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;

use crate::error::{Error, Result};

/// Fails if `output` is one of `inputs`, under whatever name.
pub fn refuse_overwriting<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<()> {
    let identity = |path: &Path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    let existing = identity(output);
    let mut inputs = inputs.into_iter();
    match inputs.find(|input| existing.is_some() && identity(input) == existing) {
        Some(input) => Err(Error::call(
            format!("the output would overwrite the input {}", input.display()),
            "name another file with -o",
        )),
        None => Ok(()),
    }
}

/// `mode` is the permissions of a new file, before the umask.
pub fn write_output(path: &Path, bytes: &[u8], mode: u32) -> Result<()> {
    replace(path, bytes, mode).map_err(|cause| Error::file("write", path, cause))
}

fn replace(path: &Path, bytes: &[u8], mode: u32) -> io::Result<()> {
    // A device or a pipe, such as /dev/null, must stay what it is.
    if fs::metadata(path).is_ok_and(|file| !file.is_file()) {
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().ok_or(io::ErrorKind::IsADirectory)?;
    let mut file = tempfile::Builder::new()
        .prefix(".tenprint")
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(folder)?;
    file.as_file_mut().write_all(bytes)?;
    // Closed first: a file that is open for writing cannot be run.
    Ok(file.into_temp_path().persist(&path)?)
}
