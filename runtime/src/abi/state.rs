//! Where the program is, as generated code records it.

use core::sync::atomic::{AtomicPtr, AtomicU32, AtomicUsize, Ordering::Relaxed};

/// The compiler defines it, as `tp_state`, just before the variables, so that one register reaches both.
#[repr(C)]
pub struct State {
    /// The BASIC line of the newest call.
    pub line: AtomicU32,
    /// Non-zero when the statement is to be abandoned.
    pub interruption: AtomicU32,
    pub(super) gosub_depth: AtomicUsize,
    /// The open GOSUBs, oldest first, or null.
    pub(super) gosubs: AtomicPtr<OpenGosub>,
}

#[repr(C)]
pub struct OpenGosub {
    /// The calling line.
    pub line: u32,
    pub resume: u32,
}

#[cfg(feature = "executable")]
unsafe extern "C" {
    #[link_name = "tp_state"]
    pub safe static STATE: State;
}

#[cfg(not(feature = "executable"))]
pub static STATE: State = State {
    line: AtomicU32::new(0),
    interruption: AtomicU32::new(0),
    gosub_depth: AtomicUsize::new(0),
    gosubs: AtomicPtr::new(core::ptr::null_mut()),
};

impl State {
    /// The lines of the open GOSUBs, newest first. Generated code must be in a call.
    pub fn callers(&self) -> impl ExactSizeIterator<Item = u32> {
        let gosubs = self.gosubs.load(Relaxed);
        let depth = if gosubs.is_null() {
            0
        } else {
            self.gosub_depth.load(Relaxed)
        };
        // SAFETY: the stack holds `depth` entries.
        (0..depth)
            .rev()
            .map(move |index| unsafe { (*gosubs.add(index)).line })
    }
}
