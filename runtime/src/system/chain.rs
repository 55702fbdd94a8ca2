//! Finding a program of the executable by the name that another gives it.

use crate::abi::apply;

/// A name without its drive, folders, slashes and `.BAS`.
fn stem(name: &[u8]) -> &[u8] {
    let mut steps = name
        .trim_ascii()
        .rsplit(|byte| matches!(byte, b'/' | b'\\' | b':'));
    let name = steps.find(|step| !step.is_empty()).unwrap_or_default();
    match name.split_last_chunk::<4>() {
        Some((stem, ending)) if ending.eq_ignore_ascii_case(b".BAS") => stem,
        _ => name,
    }
}

/// The index of `name` among `names`, which NULs separate, or -1.
#[apply(pure_entry)]
pub fn chain_find(name: &[u8], names: &[u8]) -> i64 {
    let name = stem(name);
    let found = names
        .split(|&byte| byte == 0)
        .position(|other| stem(other).eq_ignore_ascii_case(name));
    found
        .filter(|_| !name.is_empty())
        .map_or(-1, |index| index as i64)
}
