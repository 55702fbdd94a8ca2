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
