//! `tenprint-fuzz TARGET CORPUS [OPTION]...` puts a target's seeds in a folder, and starts libFuzzer.

use std::ffi::{CString, c_char, c_int};
use std::path::Path;
use std::process::{self, ExitCode};
use std::sync::OnceLock;
use std::{env, fs, panic, ptr, slice};

use tenprint_fuzz::{TARGETS, Target};

unsafe extern "C" {
    fn LLVMFuzzerRunDriver(
        count: *mut c_int,
        arguments: *mut *mut *mut c_char,
        test: unsafe extern "C" fn(*const u8, usize) -> c_int,
    ) -> c_int;
}

static CHOSEN: OnceLock<&Target> = OnceLock::new();

unsafe extern "C" fn test(start: *const u8, length: usize) -> c_int {
    if let Some(target) = CHOSEN.get().filter(|_| length > 0) {
        // SAFETY: libFuzzer passes an input of this length.
        (target.run)(unsafe { slice::from_raw_parts(start, length) });
    }
    0
}

fn main() -> ExitCode {
    let mut words: Vec<String> = env::args().collect();
    let named = |target: &&Target| words.len() > 2 && words[1] == target.name;
    let Some(target) = TARGETS.iter().find(named) else {
        let names: Vec<_> = TARGETS.iter().map(|target| target.name).collect();
        eprintln!(
            "name a target and a folder; the targets are {}",
            names.join(", ")
        );
        return ExitCode::from(2);
    };
    CHOSEN.get_or_init(|| target);
    words.remove(1);
    let corpus = Path::new(&words[1]);
    if corpus.is_dir() {
        for (index, seed) in target.inputs().iter().enumerate() {
            fs::write(corpus.join(format!("seed-{index}")), seed).expect("a writable corpus");
        }
    }

    // libFuzzer saves the input when the process aborts.
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |details| {
        report(details);
        process::abort();
    }));
    let to_c = |word: String| {
        CString::new(word)
            .expect("arguments hold no NUL")
            .into_raw()
    };
    let mut count = words.len() as c_int;
    let mut arguments: Vec<_> = words
        .into_iter()
        .map(to_c)
        .chain([ptr::null_mut()])
        .collect();
    // SAFETY: the arguments are as C's `main` gets them, and outlive the call.
    let status = unsafe { LLVMFuzzerRunDriver(&mut count, &mut arguments.as_mut_ptr(), test) };
    ExitCode::from(status as u8)
}
