//! INPUT, and what SYST and SYSTEM know of the keyboard.

use alloc::vec::Vec;

use super::{coded, files, numerals, print};
use crate::abi::{Answer, Global, apply};
use crate::console::keys::{self, Key};
use crate::fault::{Cause, Fallible, Fault};
use crate::input::{self, EndedBy, Request};
use crate::number::{Number, Numbers};
use crate::platform::Keyboard;
use crate::{output, system};

const NO_CONTROL_CHARACTER: u8 = 128;

#[derive(Clone, Copy)]
struct Typing {
    request: Request,
    echoes_controls: bool,
    keeps_controls: bool,
    last_control: u8,
    tenths_left: i64,
    count_left: i64,
}

static TYPING: Global<Typing> = Global::new(Typing {
    request: Request::PLAIN,
    echoes_controls: true,
    keeps_controls: true,
    last_control: NO_CONTROL_CHARACTER,
    tenths_left: 0,
    count_left: 0,
});

/// The line that was typed, and where its next value starts if it has one.
static REPLY: Global<(Vec<u8>, Option<usize>)> = Global::new((Vec::new(), None));

/// Asks for the statement's first line. A `count` or `tenths` of 0 sets no limit.
#[apply(entry)]
pub fn nevada_input(newline: bool, count: i64, tenths: i64, prompt: &[u8]) -> Fallible<()> {
    let request = Request {
        newline,
        limit: (count > 0).then_some(count as usize),
        timeout: (tenths > 0).then_some(tenths as u64 * 100),
        echo,
    };
    TYPING.with(|typing| typing.request = request);
    ask(prompt)
}

fn echo(text: &[u8]) -> Fallible<()> {
    let typing = TYPING.get();
    let hidden = |&byte: &u8| byte < b' ' && !(typing.echoes_controls && typing.keeps_controls);
    text.split(hidden)
        .try_for_each(|part| print::show(part, output::write))
}

fn ask(prompt: &[u8]) -> Fallible<()> {
    print::show(prompt, output::write)?;
    print::release()?;
    let request = TYPING.get().request;
    let mut reply = input::line_with(&request)?;
    if reply.ended_by == EndedBy::Limit && keys::keyboard() == Keyboard::Absent {
        // A piped line is one answer, however much of it is taken.
        while matches!(keys::next(Some(0))?, Key::Byte(byte) if byte != b'\n') {}
    }
    TYPING.with(|typing| {
        if request.timeout.is_some() {
            typing.tenths_left = (reply.milliseconds_left / 100) as i64;
        }
        if let Some(limit) = request.limit {
            typing.count_left = limit.saturating_sub(reply.text.len()) as i64;
        }
        if let Some(&control) = reply.text.iter().rfind(|&&byte| byte < b' ') {
            typing.last_control = control;
        }
        if !typing.keeps_controls {
            reply.text.retain(|&byte| byte >= b' ');
        }
    });
    REPLY.with(|kept| *kept = (reply.text, Some(0)));
    Ok(())
}

/// Gives `take` the rest of the line, after asking for another if need be. It returns how much of
/// it one value and its comma are, if there is more.
fn next_value<T>(take: impl FnOnce(&[u8]) -> (T, Option<usize>)) -> Fallible<T> {
    if REPLY.with(|(_, start)| start.is_none()) {
        ask(b"??")?;
    }
    Ok(REPLY.with(|(line, start)| {
        let from = start.unwrap_or(0);
        let (value, length) = take(&line[from..]);
        *start = length.map(|length| from + length);
        value
    }))
}

#[apply(entry)]
pub fn nevada_input_text(answer: Answer) -> Fallible<()> {
    next_value(|rest| (answer.give(rest), None))?
}

#[apply(entry)]
pub fn nevada_input_number(numbers: &'static Numbers, is_last: bool) -> Fallible<Number> {
    let value = next_value(|rest| {
        let comma = rest.iter().position(|&byte| byte == b',');
        let text = &rest[..comma.unwrap_or(rest.len())];
        let value = match numerals::scan(text, numbers) {
            _ if is_last && comma.is_some() => Err(coded("IN", "too many values were typed")),
            Some(scanned) if scanned.is_whole_text => scanned.value,
            _ => Err(coded("IN", "\"{s}\" is not a number").about(text)),
        };
        (value, comma.map(|comma| comma + 1))
    })?;
    if value.is_ok() || system::is_armed() {
        return value;
    }
    output::write(b"\nInput ERROR, retype ")?;
    system::abandon();
    Ok(numbers.int(0))
}

/// SYST.
#[apply(entry)]
pub fn nevada_status(which: i64) -> Fallible<i64> {
    TYPING.with(|typing| match which {
        1 => Ok(system::take_break().into()),
        2 => Ok(core::mem::replace(&mut typing.last_control, NO_CONTROL_CHARACTER).into()),
        3 => Ok(typing.tenths_left),
        4 => Ok(typing.count_left),
        _ => Err(Fault::new(Cause::Argument, "SYST takes 1 to 4, not {}").with([which])),
    })
}

/// SYSTEM.
#[apply(entry)]
pub fn nevada_system(which: i64) -> Fallible<()> {
    match which {
        0 => files::flush_all()?,
        3 | 4 => TYPING.with(|typing| typing.echoes_controls = which == 3),
        5 | 6 => system::ignore_break(which == 6),
        7 | 8 => TYPING.with(|typing| typing.keeps_controls = which == 8),
        9 => files::nevada_close_all()?,
        11 => system::end_run(),
        _ => {
            let text = "SYSTEM takes 0, 3 to 9 or 11, not {}";
            return Err(Fault::new(Cause::Argument, text).with([which]));
        }
    }
    Ok(())
}
