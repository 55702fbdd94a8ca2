//! The stack of open FOR loops, for programs whose FOR and NEXT could not be paired at compile time.
//!
//! A loop's `frame` is the GOSUB depth at which it was opened; a search sees only its own frame.
//! Its `key` stands for its variable or its statement, whichever the dialect pairs by.

use alloc::collections::VecDeque;

use crate::abi::{Global, apply};
use crate::fault::{self, Fallible};
use crate::number::{Number, Numbers};

/// Loops left by GOTO pile up in some dialects. Past this many, the oldest are forgotten.
const MOST_OPEN: usize = 1 << 16;
/// A key that matches every loop.
pub const ANY: i64 = -1;
/// From [`loop_find`]: no loop is open.
pub const NONE_OPEN: i64 = -1;
/// From [`loop_find`]: loops are open, but not the one asked for.
pub const MISMATCH: i64 = -2;

/// How many values a loop can keep.
pub const SLOTS: usize = 6;

/// What opening a loop does to an open one of the same key.
#[derive(Clone, Copy)]
pub enum Reopening {
    KeepsIt,
    ClosesIt,
    ClosesItAndInner,
}

struct Loop {
    site: i64,
    key: i64,
    frame: i64,
    /// Limit and step as bits, and where the counter is an element, its subscripts.
    saved: [u64; SLOTS],
}

static OPEN: Global<VecDeque<Loop>> = Global::new(VecDeque::new());

fn newest(open: &VecDeque<Loop>, key: i64, frame: i64) -> Option<usize> {
    let mut visible = open
        .iter()
        .enumerate()
        .rev()
        .take_while(|(_, it)| it.frame == frame);
    let found = visible.find(|(_, it)| key == ANY || it.key == key);
    found.map(|(index, _)| index)
}

#[apply(entry)]
pub fn loop_open(site: i64, key: i64, frame: i64, reopening: i64) -> Fallible<()> {
    OPEN.with(|open| {
        if reopening != Reopening::KeepsIt as i64
            && let Some(index) = newest(open, key, frame)
        {
            open.remove(index);
            if reopening == Reopening::ClosesItAndInner as i64 {
                open.truncate(index);
            }
        }
        if open.len() == MOST_OPEN {
            open.pop_front();
        }
        open.try_reserve(1).map_err(|_| fault::OUT_OF_MEMORY)?;
        let saved = [0; SLOTS];
        open.push_back(Loop {
            site,
            key,
            frame,
            saved,
        });
        Ok(())
    })
}

/// Keeps a value with the newest loop.
#[apply(entry)]
pub fn loop_save(slot: i64, value: Number) {
    OPEN.with(|open| {
        if let Some(saved) = open
            .back_mut()
            .and_then(|it| it.saved.get_mut(slot as usize))
        {
            *saved = value.bits;
        }
    });
}

#[apply(entry)]
pub fn loop_saved(numbers: &'static Numbers, slot: i64) -> Number {
    let bits = OPEN.with(|open| open.back()?.saved.get(slot as usize).copied());
    numbers.number(bits.unwrap_or(0))
}

/// Finds the loop that a NEXT continues, closes those within it, and returns its site.
#[apply(entry)]
pub fn loop_find(key: i64, frame: i64, innermost_only: bool) -> i64 {
    OPEN.with(|open| match newest(open, key, frame) {
        Some(index) if !innermost_only || index + 1 == open.len() => {
            open.truncate(index + 1);
            open.back().map_or(NONE_OPEN, |it| it.site)
        }
        _ if open.is_empty() => NONE_OPEN,
        _ => MISMATCH,
    })
}

/// Closes the newest loop, if it belongs to `frame`.
#[apply(entry)]
pub fn loop_close(frame: i64) {
    OPEN.with(|open| open.pop_back_if(|it| it.frame == frame));
}

/// Closes the loops of `frame` and of the subroutines called from it.
#[apply(entry)]
pub fn loop_close_frame(frame: i64) {
    OPEN.with(|open| while open.pop_back_if(|it| it.frame >= frame).is_some() {});
}
