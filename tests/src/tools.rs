//! Where the compiler, the repository and outside tools are.

use std::env;
use std::path::{Path, PathBuf};

/// The binary under test: the one just built, unless `TENPRINT` names another.
pub fn compiler() -> PathBuf {
    let path = env::var_os("TENPRINT").or_else(|| env::var_os("CARGO_BIN_EXE_tenprint_under_test"));
    path.expect("run through Cargo, or set TENPRINT").into()
}

pub fn repository() -> &'static Path {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    tests.parent().expect("the tests are inside the repository")
}

/// Whether a test that needs this program can go on. Under `TENPRINT_REQUIRE_TOOLS=1` it must.
pub fn has_tool(name: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    allow_skip(
        name,
        env::split_paths(&path).any(|folder| folder.join(name).is_file()),
    )
}

pub(crate) fn allow_skip(what: &str, present: bool) -> bool {
    if !present {
        let required = env::var_os("TENPRINT_REQUIRE_TOOLS").is_some_and(|value| value == "1");
        assert!(!required, "{what} is required, and is missing");
        eprintln!("skipped: {what} is missing");
    }
    present
}
