//! Strings put aside while a function that may call itself runs.

use alloc::vec::Vec;

use crate::abi::{Answer, Global, apply};
use crate::buffer;
use crate::fault::{self, Fallible};

/// The strings end to end, and where each starts.
static SAVED: Global<(Vec<u8>, Vec<usize>)> = Global::new((Vec::new(), Vec::new()));

#[apply(entry)]
pub fn save_text(text: &[u8]) -> Fallible<()> {
    SAVED.with(|(bytes, starts)| {
        bytes
            .try_reserve(text.len())
            .map_err(|_| fault::OUT_OF_MEMORY)?;
        buffer::push(starts, bytes.len())?;
        bytes.extend_from_slice(text);
        Ok(())
    })
}

#[apply(entry)]
pub fn saved_text(answer: Answer) -> Fallible<()> {
    SAVED.with(|(bytes, starts)| {
        let start = starts.pop().unwrap_or(0);
        let given = answer.give(&bytes[start..]);
        bytes.truncate(start);
        given
    })
}
