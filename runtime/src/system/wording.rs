//! Putting a fault into words, on standard error.

use core::sync::atomic::Ordering::Relaxed;

use crate::abi::{Global, STATE, apply};
use crate::buffer::Buffer;
use crate::fault::Fault;

const LONGEST_SUBJECT: usize = 160;
const MOST_CALLERS: usize = 8;
/// Conversion to a whole number saturates, so from here on the digits would mislead.
const HUGE: i64 = 10i64.pow(18);

/// The subject of the newest fault, and that of the one last trapped.
static SUBJECTS: Global<[Buffer; 2]> = Global::new([Buffer::new(), Buffer::new()]);

#[cold]
pub fn set_subject(subject: &[u8]) {
    SUBJECTS.with(|[newest, _]| {
        newest.truncate(0);
        for &byte in subject.iter().take(LONGEST_SUBJECT) {
            newest.push(if byte.is_ascii_control() { b'?' } else { byte });
        }
    });
}

pub fn keep_subject() {
    SUBJECTS.with(|[newest, trapped]| trapped.clone_from(newest));
}

pub fn recall_subject() {
    SUBJECTS.with(|[newest, trapped]| newest.clone_from(trapped));
}

/// Adds the fault's text, with its values and subject in their places.
pub fn plain_words(fault: &Fault, words: &mut Buffer) {
    let (mut rest, mut values) = (fault.text.as_bytes(), fault.values.iter());
    loop {
        rest = match rest {
            [] => return,
            [b'{', b'}', rest @ ..] => {
                match values.next().copied().unwrap_or(0) {
                    HUGE.. => words.extend(b"a huge number"),
                    value if value <= -HUGE => words.extend(b"a huge negative number"),
                    value => words.int(value),
                }
                rest
            }
            [b'{', b's', b'}', rest @ ..] => {
                SUBJECTS.with(|[newest, _]| words.extend(newest));
                rest
            }
            [byte, rest @ ..] => {
                words.push(*byte);
                rest
            }
        };
    }
}

static INLINED: Global<Option<&'static [u8]>> = Global::new(None);

/// `table` is a literal: lists of little-endian `u32` lines, newest first, each ended by `u32::MAX`.
#[apply(entry)]
pub fn inlined_callers(table: &'static [u8]) {
    INLINED.set(Some(table));
}

/// Adds the lines from which the open GOSUBs were called, if there are any.
pub fn callers(words: &mut Buffer) {
    let first = (STATE.line.load(Relaxed) >> super::LINE_BITS) as usize;
    let (table, _) = INLINED
        .get()
        .filter(|_| first > 0)
        .unwrap_or_default()
        .as_chunks();
    let inlined = table
        .iter()
        .skip(first)
        .map(|&bytes| u32::from_le_bytes(bytes));
    let lines = inlined
        .take_while(|&line| line != u32::MAX)
        .chain(STATE.callers());
    for (index, line) in lines.enumerate() {
        if index == MOST_CALLERS {
            return words.extend(b", ...");
        }
        words.extend(if index == 0 {
            b"in a subroutine called from line "
        } else {
            b", from "
        });
        words.int(line.into());
    }
}

/// Writes a line to standard error, unless it is empty.
#[inline(never)]
pub fn tell(line: &[u8]) {
    if !line.is_empty() {
        crate::console::write_error(line);
        crate::console::write_error(b"\n");
    }
}

#[inline(never)]
pub fn tell_fault(fault: &Fault) {
    let mut text = Buffer::new();
    if super::traps::is_final(fault) {
        // No original had these, so none has a message for them.
        plain_words(fault, &mut text);
        text.extend(b" in line ");
        text.int(super::line().into());
    } else {
        (super::installed().message)(fault, super::line(), &mut text);
        tell(&text);
        text.truncate(0);
        plain_words(fault, &mut text);
    }
    tell(&text);
}
