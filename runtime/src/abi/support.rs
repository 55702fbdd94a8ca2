//! What generated code itself calls: the IR's operations that are not inlined.

use super::Slice;
use crate::fault::Cause;

/// A fault that generated code raises.
#[repr(C)]
#[cfg_attr(not(feature = "executable"), allow(dead_code))]
pub(super) struct FaultSite {
    pub text: Slice,
    pub code: u32,
    pub cause: Cause,
}

#[cfg(feature = "executable")]
pub use exported::run_program;

/// Each function's pointers are as the compiler lays them out, which is what makes it safe.
#[cfg(feature = "executable")]
mod exported {
    use core::slice;

    use super::{FaultSite, Slice};
    use crate::abi::{Array, Repeat, Text};
    use crate::fault::{Fallible, Fault};
    use crate::system::{self, Ending};

    unsafe extern "C" {
        safe fn tp_main();
    }

    pub fn run_program() -> ! {
        tp_main();
        tp_end()
    }

    #[inline(always)]
    fn check(outcome: Fallible<()>) {
        if let Err(fault) = outcome {
            system::fail(&fault);
        }
    }

    #[unsafe(no_mangle)]
    extern "C" fn tp_end() -> ! {
        system::end(Ending::End)
    }

    #[unsafe(no_mangle)]
    extern "C" fn tp_raise(site: &FaultSite, value: i64) {
        // SAFETY: the compiler emits the text as constant UTF-8.
        let text = unsafe { core::str::from_utf8_unchecked(site.text.bytes()) };
        system::fail(&Fault::new(site.cause, text).coded(site.code).with([value]));
    }

    #[unsafe(no_mangle)]
    extern "C" fn tp_subscript_fault(array: &Array, _axis: i64, rank: i64, value: i64) {
        system::fail(&array.subscript_fault(rank as usize, value));
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn tp_dimension(
        array: &mut Array,
        bounds: *const i64,
        rank: i64,
        repeat: i64,
    ) {
        let repeat = Repeat::ALL[repeat as usize % Repeat::ALL.len()];
        // SAFETY: there is a bound for each axis.
        check(array.dimension(
            unsafe { slice::from_raw_parts(bounds, rank as usize) },
            repeat,
        ));
    }

    #[unsafe(no_mangle)]
    extern "C" fn tp_erase(array: &mut Array) {
        array.erase();
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn tp_text_assign(target: &mut Text, start: *const u8, length: usize) {
        // SAFETY: the value is a string of the program.
        check(unsafe { target.assign(Slice { start, length }) });
    }

    /// Returns true, and does nothing, if the result would be longer than `limit`.
    #[unsafe(no_mangle)]
    unsafe extern "C" fn tp_text_concatenate(
        target: &mut Text,
        parts: *const Slice,
        count: usize,
        limit: usize,
    ) -> bool {
        // SAFETY: there are `count` parts, apart from `target`.
        let parts = unsafe { slice::from_raw_parts(parts, count) };
        let total = parts
            .iter()
            .fold(0usize, |sum, part| sum.saturating_add(part.length));
        if total <= limit {
            // SAFETY: each part is a string of the program.
            check(unsafe { target.join(parts, total) });
        }
        total > limit
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn tp_text_compare(
        left: *const u8,
        left_length: usize,
        right: *const u8,
        right_length: usize,
    ) -> i64 {
        let left = Slice {
            start: left,
            length: left_length,
        };
        let right = Slice {
            start: right,
            length: right_length,
        };
        // SAFETY: both are strings of the program.
        unsafe { left.bytes().cmp(right.bytes()) as i64 }
    }

    #[unsafe(no_mangle)]
    extern "C" fn tp_text_free(text: &mut Text) {
        *text = Text::new();
    }
}
