//! Where the compiler, the repository and outside tools are.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::Project;

/// The binary under test: the one just built, unless `TENPRINT` names another.
pub fn compiler() -> PathBuf {
    let path = env::var_os("TENPRINT").or_else(|| env::var_os("CARGO_BIN_EXE_tenprint_under_test"));
    path.expect("run through Cargo, or set TENPRINT").into()
}

pub fn repository() -> &'static Path {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    tests.parent().expect("the tests are inside the repository")
}

/// Whether a test that needs this program can go on.
pub fn has_tool(name: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    let present = env::split_paths(&path).any(|folder| folder.join(name).is_file());
    unless_required(present, name)
}

/// Whether a test for this built-in target can go on. Its runtime takes minutes to build, so that
/// must be in the cache already.
pub fn has_target(name: &str) -> bool {
    static LIST: LazyLock<String> = LazyLock::new(|| Project::default().tenprint("targets").stdout);
    let row = LIST.lines().find(|row| row.split(' ').next() == Some(name));
    unless_required(row.expect("a built-in target").ends_with(": ready"), name)
}

/// Under `TENPRINT_REQUIRE_TOOLS=1` nothing is skipped.
fn unless_required(present: bool, name: &str) -> bool {
    if !present {
        let required = env::var_os("TENPRINT_REQUIRE_TOOLS").is_some_and(|value| value == "1");
        assert!(!required, "{name} is required, and is not ready");
        eprintln!("skipped: {name} is not ready");
    }
    present
}
