//! INPUT and LINE INPUT at the console, and READ.
//!
//! INPUT first gathers a whole valid reply, of which each variable then takes its item. `types` has
//! an `S` for each string variable and an `N` for each other.

use alloc::vec::Vec;

use super::print::{altair_print_text, put, release_return};
use super::{LONGEST_STRING, STRING_TOO_LONG, errors, scan};
use crate::abi::{Answer, Data, DataItem, Global, apply};
use crate::fault::{self, Cause, Fallible, Fault};
use crate::input::{self, Request};
use crate::number::{Number, Numbers};
use crate::{buffer, system};

/// The items that no variable has taken yet, the last first.
static ITEMS: Global<Vec<Vec<u8>>> = Global::new(Vec::new());

fn typed_line(newline: bool) -> Fallible<Vec<u8>> {
    release_return()?;
    if newline {
        super::screen::count_row();
    }
    input::line_with(&Request {
        newline,
        ..Request::PLAIN
    })
    .map(|reply| reply.text)
}

/// The first item of a reply without its quotes, and the rest from the `ender` that follows it.
/// None if it does not suit a variable of this `kind`.
fn split<'a>(
    numbers: &'static Numbers,
    reply: &'a [u8],
    kind: u8,
    is_extended: bool,
) -> Option<(&'a [u8], &'a [u8])> {
    let is_ender = |byte: &u8| *byte == b',' || (*byte == b':' && !is_extended);
    let reply = reply.trim_ascii_start();
    if let (b'S', [b'"', inner @ ..]) = (kind, reply) {
        let mut parts = inner.splitn(2, |&byte| byte == b'"');
        let (item, rest) = (
            parts.next()?,
            parts.next().unwrap_or_default().trim_ascii_start(),
        );
        return rest.first().is_none_or(is_ender).then_some((item, rest));
    }
    let (item, rest) = reply.split_at(reply.iter().position(is_ender).unwrap_or(reply.len()));
    let suits = kind == b'S' || scan::number(numbers, item, is_extended).is_whole_text;
    suits.then_some((
        if is_extended {
            item.trim_ascii_end()
        } else {
            item
        },
        rest,
    ))
}

fn keep(mut items: Vec<Vec<u8>>) {
    items.reverse();
    ITEMS.with(|kept| *kept = items);
}

/// The items of a reply that has exactly one for each variable.
fn exact_items(
    numbers: &'static Numbers,
    mut reply: &[u8],
    types: &[u8],
) -> Fallible<Option<Vec<Vec<u8>>>> {
    let mut items = Vec::new();
    for (index, &kind) in types.iter().enumerate() {
        let Some((item, rest)) = split(numbers, reply, kind, true) else {
            return Ok(None);
        };
        if kind == b'N'
            && let Err(overflow) = scan::number(numbers, item, true).value
        {
            return errors::warn(&overflow).map(|()| None);
        }
        if rest.is_empty() != (index + 1 == types.len()) {
            return Ok(None);
        }
        buffer::push(&mut items, buffer::copy(item)?)?;
        reply = rest.get(1..).unwrap_or_default();
    }
    Ok(Some(items))
}

/// `prompt` has its question mark, if any. Without `newline` the cursor stays after the reply.
#[apply(entry)]
pub fn mbasic_input(
    numbers: &'static Numbers,
    prompt: &[u8],
    types: &[u8],
    newline: bool,
) -> Fallible<()> {
    loop {
        put(prompt)?;
        if let Some(items) = exact_items(numbers, &typed_line(newline)?, types)? {
            keep(items);
            return Ok(());
        }
        put(b"?Redo from start")?;
        super::ms_print_newline()?;
    }
}

/// Asks for more until each variable has an item, or a line is empty. False if an item is wrong.
fn gather(numbers: &'static Numbers, types: &[u8], items: &mut Vec<Vec<u8>>) -> Fallible<bool> {
    loop {
        let line = typed_line(true)?;
        if line.is_empty() {
            return Ok(true);
        }
        let mut reply = &line[..];
        loop {
            let Some((item, rest)) = split(numbers, reply, types[items.len()], false) else {
                return Ok(false);
            };
            buffer::push(items, buffer::copy(item)?)?;
            match rest {
                [] if items.len() == types.len() => return Ok(true),
                _ if items.len() == types.len() => return say(b"?EXTRA IGNORED").map(|()| true),
                [b',', more @ ..] => reply = more,
                _ => break,
            }
        }
        altair_print_text(b"?? ")?;
    }
}

fn say(message: &[u8]) -> Fallible<()> {
    altair_print_text(message)?;
    super::ms_print_newline()
}

#[apply(entry)]
pub fn altair_input(numbers: &'static Numbers, prompt: &[u8], types: &[u8]) -> Fallible<()> {
    loop {
        altair_print_text(prompt)?;
        let mut items = Vec::new();
        if gather(numbers, types, &mut items)? {
            keep(items);
            return Ok(());
        }
        say(b"?REDO FROM START")?;
    }
}

/// After an empty line, the variables that are left keep their values.
#[apply(entry)]
pub fn altair_has_item() -> bool {
    ITEMS.with(|items| !items.is_empty())
}

fn next_item() -> Vec<u8> {
    ITEMS.with(Vec::pop).unwrap_or_default()
}

fn give(answer: Answer, text: &[u8]) -> Fallible<()> {
    if text.len() > LONGEST_STRING {
        Err(STRING_TOO_LONG)
    } else {
        answer.give(text)
    }
}

#[apply(entry)]
pub fn ms_input_number(numbers: &'static Numbers) -> Fallible<Number> {
    scan::number(numbers, &next_item(), true).value
}

#[apply(entry)]
pub fn ms_input_text(answer: Answer) -> Fallible<()> {
    give(answer, &next_item())
}

#[apply(entry)]
pub fn mbasic_line_input(answer: Answer, prompt: &[u8], newline: bool) -> Fallible<()> {
    put(prompt)?;
    give(answer, &typed_line(newline)?)
}

/// A wrong item is a syntax error of its DATA line.
#[cold]
fn wrong_item(item: &DataItem, text: &'static str) -> Fault {
    let reader = system::line();
    system::set_line(item.line);
    Fault::new(Cause::DataType, text)
        .with([reader.into()])
        .about(item.text())
}

#[apply(entry)]
pub fn ms_read_number(
    numbers: &'static Numbers,
    data: &Data,
    is_extended: bool,
) -> Fallible<Number> {
    let item = data.peek(0).ok_or(fault::OUT_OF_DATA)?;
    let scanned = scan::number(numbers, item.text(), is_extended);
    if item.quoted || !scanned.is_whole_text {
        return Err(wrong_item(
            item,
            "READ in line {} wants a number, but the item is \"{s}\"",
        ));
    }
    data.next(0);
    scanned.value
}

#[apply(entry)]
pub fn ms_read_text(data: &Data, answer: Answer) -> Fallible<()> {
    let item = data.peek(0).ok_or(fault::OUT_OF_DATA)?;
    if !item.quoted && item.text().starts_with(b"\"") {
        return Err(wrong_item(
            item,
            "READ in line {} finds text after the closing quote: {s}",
        ));
    }
    data.next(0);
    give(answer, item.text())
}

#[apply(entry)]
pub fn ms_restore(data: &Data, line: i64) {
    data.restore_to_line(line);
}
