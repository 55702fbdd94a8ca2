//! File numbers, and the statements and functions that take one. Number 0 is the terminal.
//!
//! A statement with a list selects its file, works through the list, and deselects it.

use alloc::vec::Vec;

use super::disk::Disk;
use super::read::Record;
use super::{CLOSE_FILES, error, print, survivable};
use crate::abi::{Answer, Global, apply};
use crate::fault::{Cause, Fallible, Fault, letters};
use crate::input::{self, Source};
use crate::number::{Number, Numbers};
use crate::{buffer, output};

const TERMINAL: i64 = 0;
const HIGHEST_NUMBER: i64 = 1023;
const MOST_FILES: usize = 7;

struct Channels {
    /// Each file with its numbers. Those of one file share its pointer.
    disks: Vec<(Vec<i64>, Disk)>,
    selected: i64,
    typed: Record,
}

static CHANNELS: Global<Channels> = Global::new(Channels {
    disks: Vec::new(),
    selected: TERMINAL,
    typed: Record::EMPTY,
});

impl Channels {
    fn index(&self, number: i64) -> Option<usize> {
        self.disks
            .iter()
            .position(|(numbers, _)| numbers.contains(&number))
    }

    /// Takes a number from its file, which is closed if it has no other.
    fn release(&mut self, number: i64) -> Fallible<()> {
        let Some(index) = self.index(number) else {
            return Ok(());
        };
        self.disks[index].0.retain(|&other| other != number);
        if self.disks[index].0.is_empty() {
            return self.disks.swap_remove(index).1.close();
        }
        Ok(())
    }

    fn assign(&mut self, number: i64, name: &[u8]) -> Fallible<()> {
        let in_use: usize = self.disks.iter().map(|(numbers, _)| numbers.len()).sum();
        if in_use == MOST_FILES && self.index(number).is_none() {
            return Err(error(
                "TMF",
                "seven files are in use already; use one of their numbers again",
            ));
        }
        let is_named = |(_, disk): &(Vec<i64>, Disk)| disk.name.eq_ignore_ascii_case(name);
        if !self.disks.iter().any(is_named) {
            let disk = Disk::open(name).map_err(|fault| match fault.cause {
                Cause::DataType | Cause::OutOfMemory => fault,
                Cause::BadFileName => fault.coded(letters("FNM")),
                _ => survivable(fault.coded(letters("UDF"))),
            })?;
            buffer::push(&mut self.disks, (Vec::new(), disk))?;
        }
        if self.index(number) != self.disks.iter().position(is_named) {
            self.release(number)?;
            self.disks
                .iter_mut()
                .filter(|it| is_named(it))
                .for_each(|it| it.0.push(number));
        }
        self.disk(number)?.rewind()
    }

    fn disk(&mut self, number: i64) -> Fallible<&mut Disk> {
        let index = self.index(checked(number)?);
        let undefined = error("UDF", "no FILE statement has named file {}").with([number]);
        Ok(&mut self.disks[index.ok_or(undefined)?].1)
    }
}

fn checked(number: i64) -> Fallible<i64> {
    if (1..=HIGHEST_NUMBER).contains(&number) {
        return Ok(number);
    }
    Err(error("FLN", "a file's number must be 1 to 1023, not {}").with([number]))
}

fn with_disk<T>(number: i64, action: impl FnOnce(&mut Disk) -> Fallible<T>) -> Fallible<T> {
    CHANNELS.with(|channels| action(channels.disk(number)?))
}

fn with_random<T>(number: i64, action: impl FnOnce(&mut Disk) -> Fallible<T>) -> Fallible<T> {
    if number == TERMINAL {
        return Err(error(
            "RFZ",
            "file 0 is the terminal, which has no random access",
        ));
    }
    with_disk(number, action)
}

fn selected() -> i64 {
    CHANNELS.with(|channels| channels.selected)
}

fn select(number: i64) {
    CHANNELS.with(|channels| channels.selected = number);
}

/// The line that INPUT is working through in the selected file.
pub(super) fn with_record<T>(action: impl FnOnce(&mut Record) -> T) -> T {
    CHANNELS.with(|channels| match channels.index(channels.selected) {
        Some(index) => action(&mut channels.disks[index].1.record),
        None => action(&mut channels.typed),
    })
}

/// Names the selected file in the fault of reading past its end.
pub(super) fn about_selected(fault: Fault) -> Fault {
    let named = |disk: &mut Disk| Ok(super::disk::PAST_END.about(&disk.name));
    match fault.cause {
        Cause::EndOfFile => with_disk(selected(), named).unwrap_or(fault),
        _ => fault,
    }
}

fn close_all() -> Fallible<()> {
    let disks = CHANNELS.with(|channels| core::mem::take(&mut channels.disks));
    let mut outcome = Ok(());
    for (_, disk) in disks {
        outcome = outcome.and(disk.close());
    }
    outcome
}

#[apply(entry)]
pub fn nicolet_file(number: i64, name: &[u8]) -> Fallible<()> {
    let (number, name) = (checked(number)?, name.trim_ascii());
    if name.is_empty() {
        return Err(error("FNM", "the file's name is empty"));
    }
    CLOSE_FILES.set(Some(close_all));
    CHANNELS.with(|channels| channels.assign(number, name))
}

#[apply(entry)]
pub fn nicolet_select_for_print(number: i64) -> Fallible<()> {
    if number != TERMINAL {
        output::select(with_disk(number, Disk::for_printing)?);
        select(number);
    }
    Ok(())
}

#[apply(entry)]
pub fn nicolet_select_for_input(number: i64) -> Fallible<()> {
    if number != TERMINAL {
        input::select(Source::file(with_disk(number, Disk::for_input)?));
        select(number);
    }
    Ok(())
}

#[apply(entry)]
pub fn nicolet_select_random(number: i64) -> Fallible<()> {
    with_random(number, |disk| disk.require_random())?;
    select(number);
    Ok(())
}

#[apply(entry)]
pub fn nicolet_deselect() {
    select(TERMINAL);
    output::select_console();
    input::select_keyboard();
}

#[apply(entry)]
pub fn nicolet_fetch_number(numbers: &'static Numbers) -> Fallible<Number> {
    with_disk(selected(), |disk| disk.read_number(numbers))
}

#[apply(entry)]
pub fn nicolet_fetch_text(answer: Answer) -> Fallible<()> {
    with_disk(selected(), |disk| disk.read_text(answer))
}

#[apply(entry)]
pub fn nicolet_write_number(value: Number) -> Fallible<()> {
    with_disk(selected(), |disk| disk.write_number(value))
}

#[apply(entry)]
pub fn nicolet_write_text(text: &[u8]) -> Fallible<()> {
    with_disk(selected(), |disk| disk.write_text(text))
}

#[apply(entry)]
pub fn nicolet_rewind(number: i64) -> Fallible<()> {
    with_disk(number, Disk::rewind)
}

#[apply(entry)]
pub fn nicolet_move_to(number: i64, record: i64) -> Fallible<()> {
    with_random(number, |disk| disk.move_to(record))
}

#[apply(entry)]
pub fn nicolet_scratch(number: i64) -> Fallible<()> {
    with_disk(number, Disk::scratch)
}

#[apply(entry)]
pub fn nicolet_is_at_end(number: i64) -> Fallible<bool> {
    with_disk(number, |disk| disk.is_at_end())
}

#[apply(entry)]
pub fn nicolet_terminal_margin(margin: i64) -> Fallible<()> {
    if !(1..=print::MARGIN as i64).contains(&margin) {
        return Err(error("MGN", "the terminal's margin must be 1 to 72, not {}").with([margin]));
    }
    output::set_width(margin as usize);
    Ok(())
}

#[apply(entry)]
pub fn nicolet_margin(number: i64, margin: i64) -> Fallible<()> {
    match number {
        TERMINAL => nicolet_terminal_margin(margin),
        _ => with_disk(number, |disk| disk.set_margin(margin)),
    }
}

#[apply(entry)]
pub fn nicolet_mar(number: i64) -> Fallible<i64> {
    match number {
        TERMINAL => Ok(output::to(output::Sink::CONSOLE, output::width) as i64),
        _ => with_disk(number, |disk| Ok(disk.margin() as i64)),
    }
}

#[apply(entry)]
pub fn nicolet_loc(number: i64) -> Fallible<i64> {
    with_random(number, |disk| Ok(disk.extent()?.0))
}

#[apply(entry)]
pub fn nicolet_lof(number: i64) -> Fallible<i64> {
    with_random(number, |disk| Ok(disk.extent()?.1))
}

#[apply(entry)]
pub fn nicolet_mem(number: i64, index: i64) -> Fallible<i64> {
    if selected() != TERMINAL {
        return Err(error(
            "FNS",
            "MEM cannot stand in the list of a file; put its value in a variable",
        ));
    }
    with_random(number, |disk| {
        let words = disk.words()?;
        let word = usize::try_from(index)
            .ok()
            .and_then(|index| words.get(index));
        let outside = error(
            "MEM",
            "there is no word {}: the file has {}, counted from 0",
        );
        word.map(|&word| word.into())
            .ok_or(outside.with([index, words.len() as i64]))
    })
}
