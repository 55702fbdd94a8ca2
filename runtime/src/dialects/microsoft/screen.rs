//! Single keys, and GW-BASIC's text screen and clock.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::print::{CONSOLE_WRITER, release_return};
use crate::abi::{Answer, apply};
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::number::{Number, Numbers};
use crate::screen::{self, Attribute, Erase};
use crate::{clock, input, output, platform};

/// In place of an argument that was left out.
pub const UNCHANGED: i64 = -1;
/// The screen scrolled from its 24th row, and only LOCATE reached the 25th.
const LAST_SCROLLING_ROW: usize = 23;

/// The cursor's row from 0, as far as line ends and LOCATE tell.
static ROW: AtomicUsize = AtomicUsize::new(0);

#[inline]
pub(super) fn count_row() {
    ROW.store((ROW.load(Relaxed) + 1).min(LAST_SCROLLING_ROW), Relaxed);
}

#[apply(entry)]
pub fn mbasic_inkey(answer: Answer) -> Fallible<()> {
    release_return()?;
    answer.give(input::key()?.as_slice())
}

#[apply(entry)]
pub fn mbasic_keys(answer: Answer, count: i64) -> Fallible<()> {
    release_return()?;
    let text = answer.text();
    (0..count).try_for_each(|_| text.push(input::wait_key()?))
}

/// Begins each statement that only a program for the PC has.
fn use_screen() -> Fallible<()> {
    if CONSOLE_WRITER.get().is_none() && platform::output_is_terminal() {
        // Opaque, so that other programs do not link it.
        CONSOLE_WRITER.set(core::hint::black_box(Some(super::boxes::write)));
    }
    release_return()
}

#[apply(entry)]
pub fn mbasic_cls() -> Fallible<()> {
    use_screen()?;
    ROW.store(0, Relaxed);
    output::set_column(0);
    screen::erase(Erase::Screen)
}

/// Rows and columns count from 1.
#[apply(entry)]
pub fn mbasic_locate(row: i64, column: i64, cursor: i64) -> Fallible<()> {
    use_screen()?;
    if (row, column) != (UNCHANGED, UNCHANGED) {
        let or = |wanted: i64, now: usize| usize::try_from(wanted - 1).unwrap_or(now);
        ROW.store(or(row, ROW.load(Relaxed)), Relaxed);
        screen::move_cursor(ROW.load(Relaxed), or(column, output::column()))?;
    }
    match cursor {
        UNCHANGED => Ok(()),
        shown => screen::attribute(Attribute::CursorHidden(shown == 0)),
    }
}

#[apply(entry)]
pub fn mbasic_row() -> i64 {
    ROW.load(Relaxed) as i64 + 1
}

/// The PC's colours have blue as their lowest bit, and ANSI's have red.
fn ansi_colour(colour: i64) -> u8 {
    (colour & 0b1010 | (colour & 1) << 2 | (colour >> 2) & 1) as u8
}

#[apply(entry)]
pub fn mbasic_colour(foreground: i64, background: i64) -> Fallible<()> {
    use_screen()?;
    if foreground != UNCHANGED {
        screen::attribute(Attribute::Foreground(ansi_colour(foreground)))?;
    }
    if background != UNCHANGED {
        screen::attribute(Attribute::Background(ansi_colour(background % 8)))?;
    }
    Ok(())
}

#[apply(entry)]
pub fn mbasic_timer(numbers: &'static Numbers) -> Fallible<Number> {
    numbers.float(clock::now().milliseconds_since_midnight as f64 / 1000.0)
}

fn give_parts(answer: Answer, parts: [i64; 3], separator: u8) -> Fallible<()> {
    let mut text = Buffer::new();
    for part in parts {
        text.push(separator);
        text.int_padded(part, 2, b'0');
    }
    answer.give(&text[1..])
}

#[apply(entry)]
pub fn mbasic_date(answer: Answer) -> Fallible<()> {
    let now = clock::now();
    give_parts(answer, [now.month, now.day, now.year], b'-')
}

#[apply(entry)]
pub fn mbasic_time(answer: Answer) -> Fallible<()> {
    let now = clock::now();
    give_parts(answer, [now.hour, now.minute, now.second], b':')
}
