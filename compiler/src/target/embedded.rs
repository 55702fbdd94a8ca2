//! What the build script puts into the compiler.

use crate::error::{Error, Result};

static HOST_RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.a"));

pub fn host_runtime() -> Result<&'static [u8]> {
    if HOST_RUNTIME.is_empty() {
        return Err(Error::call(
            "this compiler was built without its runtime",
            "build it again without TENPRINT_SKIP_RUNTIME",
        ));
    }
    Ok(HOST_RUNTIME)
}

/// The runtime as a package that stands alone: each file's name and contents.
pub static RUNTIME_SOURCES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));
