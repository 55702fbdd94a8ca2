//! A machine in memory, on which unit tests and fuzz targets run whole programs' worth of entries.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{Error, Keyboard, Result, ram_disk};
use crate::abi::Global;

struct State {
    typed: VecDeque<u8>,
    keyboard: Keyboard,
    output: Vec<u8>,
    errors: Vec<u8>,
    /// Once this many bytes are written, the console is a closed pipe.
    output_limit: usize,
    environment: Vec<(&'static str, &'static str)>,
    milliseconds: u64,
    status: Option<u8>,
}

const FRESH: State = State {
    typed: VecDeque::new(),
    keyboard: Keyboard::Absent,
    output: Vec::new(),
    errors: Vec::new(),
    output_limit: usize::MAX,
    environment: Vec::new(),
    milliseconds: 0,
    status: None,
};

static STATE: Global<State> = Global::new(FRESH);

/// With a keyboard, running out of typed bytes is a pause; without one it is the end of input.
pub fn set_keyboard(keyboard: Keyboard) {
    STATE.with(|state| state.keyboard = keyboard);
}

pub fn set_environment(name: &'static str, value: &'static str) {
    STATE.with(|state| state.environment.push((name, value)));
}

pub fn close_output_after(bytes: usize) {
    STATE.with(|state| state.output_limit = bytes);
}

/// Empties the disk, and limits it to `capacity` bytes.
pub fn format_disk(capacity: usize) {
    ram_disk::format(capacity);
}

pub fn add_file(name: &str, bytes: &[u8]) {
    ram_disk::add(name.as_bytes(), bytes.to_vec().into()).expect("room for the file");
}

#[cfg(not(target_os = "none"))]
pub use harness::{Run, run};

#[cfg(not(target_os = "none"))]
mod harness {
    extern crate std;

    use alloc::boxed::Box;
    use alloc::string::String;
    use alloc::vec;
    use std::collections::BTreeMap;
    use std::panic::{self, AssertUnwindSafe};
    use std::sync::{Mutex, PoisonError};

    use super::*;
    use crate::platform::{Mode, disk};
    use crate::system;

    /// What a run left behind. Each byte of the two streams is one character.
    #[derive(Debug)]
    pub struct Run {
        pub output: String,
        pub errors: String,
        pub status: u8,
        pub files: BTreeMap<String, Vec<u8>>,
    }

    fn text(bytes: &[u8]) -> String {
        bytes.iter().copied().map(char::from).collect()
    }

    /// Leaves the run, without the report that a panic would make.
    pub fn leave() -> ! {
        panic::resume_unwind(Box::new(()))
    }

    /// Runs `program`, and then END, on a fresh machine. Runs take turns, since state is global.
    /// A fault that `program` returns is raised first.
    pub fn run(
        typed: impl AsRef<[u8]>,
        program: impl FnOnce() -> crate::fault::Fallible<()>,
    ) -> Run {
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        system::reset();
        format_disk(1 << 26);
        STATE.with(|state| {
            *state = State {
                typed: typed.as_ref().iter().copied().collect(),
                ..FRESH
            }
        });
        let unwound = panic::catch_unwind(AssertUnwindSafe(|| {
            if let Err(fault) = program() {
                system::raise(&fault);
            }
            system::end_run();
        }));
        let state = STATE.with(|state| std::mem::replace(state, FRESH));
        let Some(status) = state.status else {
            panic::resume_unwind(unwound.expect_err("a run never returns"));
        };
        let mut names = Vec::new();
        disk::list(b".", &mut |name| names.push(name.to_vec())).unwrap();
        let files = names.iter().map(|name| {
            let file = disk::open(name, Mode::Read).unwrap();
            let mut bytes = vec![0; file.length().unwrap() as usize];
            file.read_at(0, &mut bytes).unwrap();
            (text(name), bytes)
        });
        Run {
            output: text(&state.output),
            errors: text(&state.errors),
            status,
            files: files.collect(),
        }
    }
}

pub(super) mod machine {
    use super::*;

    /// 1975-03-05 14:30:15.
    const START_TIME: i64 = 163_261_815_000;

    pub fn write_console(bytes: &[u8]) -> Result<()> {
        STATE.with(|state| {
            if state.output.len() + bytes.len() > state.output_limit {
                return Err(Error::ClosedPipe);
            }
            state.output.extend(bytes);
            Ok(())
        })
    }

    pub fn write_error(bytes: &[u8]) {
        STATE.with(|state| state.errors.extend(bytes));
    }

    /// One byte at a time, the shortest read there is.
    pub fn read_console(bytes: &mut [u8], milliseconds: Option<u64>) -> Result<Option<usize>> {
        STATE.with(|state| match (state.typed.pop_front(), milliseconds) {
            (Some(byte), _) => {
                bytes[0] = byte;
                Ok(Some(1))
            }
            (None, Some(pause)) if state.keyboard != Keyboard::Absent => {
                state.milliseconds += pause;
                Ok(None)
            }
            (None, _) => Ok(Some(0)),
        })
    }

    pub fn output_is_terminal() -> bool {
        keyboard() != Keyboard::Absent
    }

    pub fn keyboard() -> Keyboard {
        STATE.with(|state| state.keyboard)
    }

    pub fn set_raw(_: bool) -> bool {
        false
    }

    pub fn set_verbatim(_: bool) {}

    pub fn environment(name: &[u8]) -> Option<&'static [u8]> {
        let found = STATE.with(|state| {
            state
                .environment
                .iter()
                .copied()
                .find(|it| it.0.as_bytes() == name)
        });
        found.map(|(_, value)| value.as_bytes())
    }

    pub fn milliseconds() -> u64 {
        STATE.with(|state| state.milliseconds)
    }

    pub fn processor_milliseconds() -> u64 {
        milliseconds()
    }

    pub fn local_time() -> i64 {
        START_TIME + milliseconds() as i64
    }

    pub fn sleep(milliseconds: u64) {
        STATE.with(|state| state.milliseconds += milliseconds);
    }

    pub fn entropy() -> u64 {
        local_time() as u64
    }

    pub fn exit(status: u8) -> ! {
        STATE.with(|state| state.status = Some(status));
        #[cfg(not(target_os = "none"))]
        harness::leave();
        #[cfg(target_os = "none")]
        panic!("the program ended with status {status}");
    }
}
