//! The statements on numbered files.

use super::channel::{Channel, MAY_READ};
use super::{coded, file_names, layout, numerals};
use crate::abi::{Answer, Global, apply};
use crate::buffer::Buffer;
use crate::fault::{Cause, Fallible, Fault, letters};
use crate::files::{self, Mode};
use crate::number::{Number, Numbers};

const MOST_FILES: usize = 16;

static CHANNELS: Global<[Option<Channel>; MOST_FILES]> = Global::new([const { None }; MOST_FILES]);
/// Set by the first FILE, so that other programs do not link the code for files.
static CLOSE_ALL: Global<Option<CloseAll>> = Global::new(None);

type CloseAll = fn() -> Fallible<()>;

fn with_slot<T>(
    number: i64,
    action: impl FnOnce(&mut Option<Channel>) -> Fallible<T>,
) -> Fallible<T> {
    CHANNELS.with(|channels| match number {
        1..=16 => action(&mut channels[number as usize - 1]),
        _ => {
            let code = if (17..=255).contains(&number) {
                "FD"
            } else {
                "OB"
            };
            Err(coded(code, "file numbers go from 1 to 16, and this is {}").with([number]))
        }
    })
}

fn not_open(number: i64) -> Fault {
    Fault::new(Cause::FileNotOpen, "no FILE statement has opened #{}").with([number])
}

fn with_channel<T>(number: i64, action: impl FnOnce(&mut Channel) -> Fallible<T>) -> Fallible<T> {
    with_slot(number, |slot| {
        action(slot.as_mut().ok_or_else(|| not_open(number))?)
    })
}

/// Gives a failure of the system the code of the statement that met it.
fn blame<T>(code: &str, outcome: Fallible<T>) -> Fallible<T> {
    outcome.map_err(|fault| match fault.cause {
        Cause::InputOutput | Cause::Denied | Cause::DiskFull => fault.coded(letters(code)),
        _ => fault,
    })
}

/// Returns the access that is granted.
#[apply(entry)]
pub fn nevada_open(number: i64, name: &[u8], access: i64, record_size: i64) -> Fallible<i64> {
    CLOSE_ALL.set(Some(close_all));
    with_slot(number, |slot| {
        if let Some(channel) = slot {
            let fault = coded("FD", "#{} is in use for \"{s}\"").with([number]);
            return Err(channel.file.fault(fault));
        }
        let name = file_names::on_host(name, b"")?;
        let access = if files::is_open(&name) {
            MAY_READ
        } else {
            access
        };
        let mode = if access == MAY_READ {
            Mode::Read
        } else {
            Mode::UpdateOrCreate
        };
        let file = blame("OP", files::open(&name, mode))?;
        *slot = Some(Channel::new(file, access, record_size as usize));
        Ok(access)
    })
}

#[apply(entry)]
pub fn nevada_close(number: i64) -> Fallible<()> {
    with_slot(number, |slot| {
        blame("CL", slot.take().ok_or_else(|| not_open(number))?.close())
    })
}

fn close_all() -> Fallible<()> {
    CHANNELS.with(|channels| {
        let mut outcome = Ok(());
        for channel in channels.iter_mut().filter_map(Option::take) {
            outcome = blame("CL", channel.close()).and(outcome);
        }
        outcome
    })
}

#[apply(entry)]
pub fn nevada_close_all() -> Fallible<()> {
    CLOSE_ALL.get().map_or(Ok(()), |close_all| close_all())
}

pub(super) fn flush_all() -> Fallible<()> {
    CHANNELS.with(|channels| {
        let mut open = channels.iter().flatten();
        open.try_for_each(|channel| channel.file.flush())
    })
}

#[apply(entry)]
pub fn nevada_rewind(number: i64) -> Fallible<()> {
    blame("RW", with_channel(number, Channel::rewind))
}

/// A file that is not there is as good as purged.
#[apply(entry)]
pub fn nevada_purge(name: &[u8]) -> Fallible<()> {
    let name = file_names::on_host(name, b"")?;
    if files::is_open(&name) {
        return Err(coded("KI", "\"{s}\" is open; CLOSE it before PURGE").about(&name));
    }
    match files::delete(&name) {
        Err(fault) if fault.cause == Cause::FileNotFound => Ok(()),
        outcome => outcome,
    }
}

/// EOF.
#[apply(entry)]
pub fn nevada_file_status(number: i64) -> Fallible<i64> {
    with_slot(number, |slot| Ok(slot.as_ref().map_or(0, Channel::status)))
}

#[apply(entry)]
pub fn nevada_file_print(number: i64, record: i64, spacing: i64) -> Fallible<()> {
    with_channel(number, |channel| channel.begin_print(record, spacing))
}

#[apply(entry)]
pub fn nevada_file_print_text(number: i64, text: &[u8]) -> Fallible<()> {
    blame(
        "WT",
        with_channel(number, |channel| channel.print_item(text)),
    )
}

#[apply(entry)]
pub fn nevada_file_print_number(number: i64, value: Number) -> Fallible<()> {
    let mut text = Buffer::new();
    layout::lay_out(value, &mut text)?;
    nevada_file_print_text(number, &text)
}

#[apply(entry)]
pub fn nevada_file_print_end(number: i64) -> Fallible<()> {
    blame("WT", with_channel(number, Channel::end_print))
}

#[apply(entry)]
pub fn nevada_file_read(number: i64, record: i64, spacing: i64) -> Fallible<()> {
    with_channel(number, |channel| channel.begin_read(record, spacing))
}

/// Whether there is another item, which one of the next two entries then gives.
#[apply(entry)]
pub fn nevada_file_next(number: i64) -> Fallible<bool> {
    with_channel(number, Channel::read_item)
}

#[apply(entry)]
pub fn nevada_file_text(number: i64, answer: Answer) -> Fallible<()> {
    with_channel(number, |channel| answer.give(&channel.text))
}

#[apply(entry)]
pub fn nevada_file_number(numbers: &'static Numbers, number: i64) -> Fallible<Number> {
    with_channel(number, |channel| {
        let fault = coded(
            "TY",
            "a number is wanted, but the next item of #{} is \"{s}\"",
        );
        let scanned = numerals::scan(&channel.text, numbers);
        scanned
            .ok_or_else(|| fault.with([number]).about(&channel.text))?
            .value
    })
}

/// Whether the last READ found all its items.
#[apply(entry)]
pub fn nevada_file_was_read(number: i64) -> Fallible<bool> {
    with_channel(number, |channel| Ok(!channel.has_ended()))
}
