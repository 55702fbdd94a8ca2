//! PRINT, LPRINT and the screen statements.

use super::layout;
use crate::abi::{Global, apply};
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::number::Number;
use crate::output::{self, Sink};
use crate::screen::{self, Attribute, Erase};
use crate::{platform, system};

const ZONE: usize = 14;

/// Characters whose meaning depends on the next, which may come in a later item.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Held {
    /// CR and LF together are one line end, and so written as LF.
    carriage_return: bool,
    /// `\c` is the control code of `c`.
    backslash: bool,
}

const NOTHING: Held = Held {
    carriage_return: false,
    backslash: false,
};

static HELD: Global<Held> = Global::new(NOTHING);
static CURSOR: Global<[usize; 2]> = Global::new([0; 2]);

/// Writes text by way of `write`, except for escapes and control codes, which take no column.
pub(super) fn show(text: &[u8], write: fn(&[u8]) -> Fallible<()>) -> Fallible<()> {
    let is_plain = |byte: &&u8| **byte >= b' ' && **byte != b'\\';
    let mut rest = text;
    while let [first, after @ ..] = rest {
        if HELD.get() == NOTHING && is_plain(&first) {
            let (plain, after) = rest.split_at(rest.iter().take_while(is_plain).count());
            write(plain)?;
            rest = after;
        } else {
            show_special(*first, write)?;
            rest = after;
        }
    }
    Ok(())
}

fn show_special(byte: u8, write: fn(&[u8]) -> Fallible<()>) -> Fallible<()> {
    let held = HELD.get();
    let byte = match (held.backslash, byte) {
        (false, b'\\') => {
            HELD.with(|held| held.backslash = true);
            return Ok(());
        }
        (false, _) | (true, b'\\') => byte,
        (true, _) => byte.wrapping_sub(64),
    };
    HELD.set(Held {
        carriage_return: byte == b'\r',
        backslash: false,
    });
    if held.carriage_return && byte != b'\n' {
        output::write_uncounted(b"\r")?;
    }
    match byte {
        b'\r' => {
            output::set_column(0);
            Ok(())
        }
        ..b' ' => output::write_uncounted(&[byte]),
        _ => write(&[byte]),
    }
}

/// Writes what is held as it stands, since no text follows it.
pub(super) fn release() -> Fallible<()> {
    let held = HELD.with(|held| core::mem::replace(held, NOTHING));
    if held.carriage_return {
        output::write_uncounted(b"\r")?;
    }
    if held.backslash {
        output::write(b"\\")?;
    }
    Ok(())
}

pub(super) fn close_line() -> Fallible<()> {
    release()?;
    output::close_line()
}

#[apply(entry)]
pub fn nevada_print_text(text: &[u8]) -> Fallible<()> {
    show(text, output::write_wrapped)
}

#[apply(entry)]
pub fn nevada_print_number(value: Number) -> Fallible<()> {
    let mut text = Buffer::new();
    layout::lay_out(value, &mut text)?;
    output::fit(text.len())?;
    show(&text, output::write)
}

#[apply(entry)]
pub fn nevada_print_comma() -> Fallible<()> {
    release()?;
    output::blanks(ZONE - output::column() % ZONE)
}

#[apply(entry)]
pub fn nevada_print_tab(column: i64) -> Fallible<()> {
    release()?;
    output::pad_to(column as usize)
}

#[apply(entry)]
pub fn nevada_print_newline() -> Fallible<()> {
    release()?;
    output::newline()
}

#[apply(entry)]
pub fn nevada_use_printer(printer: bool) -> Fallible<()> {
    release()?;
    output::select(if printer {
        Sink::PRINTER
    } else {
        Sink::CONSOLE
    });
    if printer {
        output::set_width(output::to(Sink::CONSOLE, output::width));
    }
    Ok(())
}

#[apply(entry)]
pub fn nevada_position(_dummy: i64) -> i64 {
    output::column() as i64
}

#[apply(entry)]
pub fn nevada_line_length(length: i64) {
    output::to(Sink::CONSOLE, || output::set_width(length as usize));
}

/// A negative line or column is that of the last CURSOR.
#[apply(entry)]
pub fn nevada_cursor(line: i64, column: i64) -> Fallible<()> {
    let [last_line, last_column] = CURSOR.get();
    let line = usize::try_from(line).unwrap_or(last_line);
    let column = usize::try_from(column).unwrap_or(last_column);
    CURSOR.set([line, column]);
    release()?;
    screen::move_cursor(line, column)
}

#[apply(entry)]
pub fn nevada_erase() -> Fallible<()> {
    release()?;
    screen::erase(Erase::Screen)
}

#[apply(entry)]
pub fn nevada_polarity(reversed: bool) -> Fallible<()> {
    release()?;
    screen::attribute(Attribute::Reverse(reversed))
}

/// The original sent the H19's private mode, which today's terminals do not know.
#[apply(entry)]
pub fn nevada_cursor_mode(visible: bool) -> Fallible<()> {
    release()?;
    if platform::output_is_terminal() {
        return screen::attribute(Attribute::CursorHidden(!visible));
    }
    output::write_uncounted(if visible { b"\x1b[>5l" } else { b"\x1b[>5h" })
}

#[apply(entry)]
pub fn nevada_bye() -> Fallible<()> {
    release()?;
    output::write(b"\n\n")?;
    system::end(system::Ending::End)
}
