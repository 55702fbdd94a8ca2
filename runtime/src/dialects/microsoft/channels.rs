//! File numbers: OPEN and CLOSE, and what else concerns a file as a whole.

use super::codes::{BAD_FILE_MODE, BAD_FILE_NUMBER, FILE_ALREADY_OPEN};
use super::print::{blanks, mbasic_print_text};
use super::{illegal, ms_print_newline};
use crate::abi::{Global, Record, apply};
use crate::fault::{Cause, Fallible, Fault};
use crate::files::{self, File, Mode};
use crate::output::{self, Sink};

const MOST_FILES: usize = 15;
/// CP/M's unit of a file's length.
const SECTOR: u64 = 128;
pub(super) const END_MARK: u8 = 0x1A;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Input,
    Output,
    Random,
}

#[derive(Clone, Copy)]
pub(super) struct Open {
    pub file: File,
    pub access: Access,
    /// It was opened in GW-BASIC's words, so LOF counts bytes as it did there.
    counts_bytes: bool,
    /// The record that was last read or written.
    pub last_record: i64,
    pub is_past_end: bool,
    /// How far PRINT # and INPUT # have got in the record.
    pub cursor: usize,
}

/// A record outlives its file, since variables may still view it.
static CHANNELS: Global<[(Option<Open>, Record); MOST_FILES]> =
    Global::new([const { (None, Record::new()) }; MOST_FILES]);

type Closer = fn(i64) -> Fallible<()>;

/// Set by the first OPEN, so that other programs do not link the code for files.
static CLOSER: Global<Option<Closer>> = Global::new(None);

fn index(number: i64) -> Fallible<usize> {
    if !(1..=MOST_FILES as i64).contains(&number) {
        let text = "file numbers go from 1 to 15, and this is {}";
        return Err(Fault::own(BAD_FILE_NUMBER, text).with([number]));
    }
    Ok(number as usize - 1)
}

/// Runs `action` on an open file and its record.
pub(super) fn with<R>(
    number: i64,
    action: impl FnOnce(&mut Open, &mut Record) -> Fallible<R>,
) -> Fallible<R> {
    let index = index(number)?;
    CHANNELS.with(|channels| match &mut channels[index] {
        (Some(open), record) => action(open, record),
        (None, _) => Err(Fault::new(Cause::FileNotOpen, "file {} is not open").with([number])),
    })
}

/// Checks that a file is open for `access`, which a random file is for every kind.
pub(super) fn require(number: i64, access: Access) -> Fallible<()> {
    let text = match access {
        Access::Input => "file {} is not open for input",
        Access::Output => "file {} is not open for output",
        Access::Random => "file {} is not open as a random file",
    };
    let index = index(number)?;
    match CHANNELS.with(|channels| channels[index].0) {
        Some(open) if open.access == access || open.access == Access::Random => Ok(()),
        _ => Err(Fault::own(BAD_FILE_MODE, text).with([number])),
    }
}

pub(super) fn sink(number: i64) -> Sink {
    Sink::own(number as u8, super::sequential::write)
}

/// Opens a file at its end, or at its end mark.
fn open_to_append(name: &[u8]) -> Fallible<File> {
    let file = files::open(name, Mode::UpdateOrCreate)?;
    let find_end = || {
        file.seek(file.length()?.saturating_sub(SECTOR))?;
        while !matches!(file.peek()?, None | Some(END_MARK)) {
            file.next_byte()?;
        }
        file.truncate()
    };
    find_end()
        .map(|()| file)
        .or_else(|fault| file.close().and(Err(fault)))
}

/// `record_length` is from 1 up.
#[apply(entry)]
pub fn mbasic_open(
    mode: &[u8],
    number: i64,
    name: &[u8],
    record_length: i64,
    counts_bytes: bool,
) -> Fallible<()> {
    let index = index(number)?;
    if CHANNELS.with(|channels| channels[index].0.is_some()) {
        return Err(Fault::own(FILE_ALREADY_OPEN, "file {} is open already").with([number]));
    }
    let (access, file) = match mode.first().map(u8::to_ascii_uppercase) {
        Some(b'I') => (Access::Input, files::open(name, Mode::Read)?),
        Some(b'O') => (Access::Output, files::open(name, Mode::Create)?),
        Some(b'A') => (Access::Output, open_to_append(name)?),
        Some(b'R') => (Access::Random, files::open(name, Mode::UpdateOrCreate)?),
        _ => {
            let text = "the mode is \"{s}\", and must be \"I\", \"O\", \"A\" or \"R\"";
            return Err(Fault::own(BAD_FILE_MODE, text).about(mode));
        }
    };
    // Seen through, the one value ever stored would become a direct call in every program.
    CLOSER.set(core::hint::black_box(Some(mbasic_close)));
    output::to(sink(number), || output::set_column(0));
    CHANNELS.with(|channels| {
        let (open, record) = &mut channels[index];
        *open = Some(Open {
            file,
            access,
            counts_bytes,
            last_record: 0,
            is_past_end: false,
            cursor: 0,
        });
        match access {
            Access::Input => file.skip_mark(),
            Access::Output => Ok(()),
            Access::Random => record.resize(record_length as usize),
        }
    })
}

/// A file that is not open stays so.
#[apply(entry)]
pub fn mbasic_close(number: i64) -> Fallible<()> {
    let index = index(number)?;
    match CHANNELS.with(|channels| channels[index].0.take()) {
        Some(Open {
            file,
            access: Access::Output,
            ..
        }) => file.write(&[END_MARK]).and(file.close()),
        Some(open) => open.file.close(),
        None => Ok(()),
    }
}

/// Closes every file, even after one has failed.
#[apply(entry)]
pub fn ms_close_all() -> Fallible<()> {
    let Some(close) = CLOSER.get() else {
        return Ok(());
    };
    let mut outcome = Ok(());
    for number in 1..=MOST_FILES as i64 {
        outcome = outcome.and(close(number));
    }
    outcome
}

#[apply(entry)]
pub fn mbasic_eof(number: i64) -> Fallible<i64> {
    let is_at_end = with(number, |open, _| match open.access {
        Access::Input => open.file.at_end_of_text(),
        Access::Random => Ok(open.is_past_end),
        Access::Output => {
            Err(Fault::own(BAD_FILE_MODE, "file {} is open for output").with([number]))
        }
    })?;
    Ok(-i64::from(is_at_end))
}

/// The last record of a random file, and otherwise how many sectors were read or written.
#[apply(entry)]
pub fn mbasic_loc(number: i64) -> Fallible<i64> {
    with(number, |open, _| {
        Ok(match open.access {
            Access::Input => open.file.position()?.div_ceil(SECTOR) as i64,
            Access::Output => (open.file.position()? / SECTOR) as i64,
            Access::Random => open.last_record,
        })
    })
}

#[apply(entry)]
pub fn mbasic_lof(number: i64) -> Fallible<i64> {
    with(number, |open, _| {
        Ok(open
            .file
            .length()?
            .div_ceil(if open.counts_bytes { 1 } else { SECTOR }) as i64)
    })
}

fn require_closed(name: &[u8]) -> Fallible<()> {
    if files::is_open(name) {
        return Err(Fault::own(FILE_ALREADY_OPEN, "the file \"{s}\" is open").about(name));
    }
    Ok(())
}

#[apply(entry)]
pub fn mbasic_kill(name: &[u8]) -> Fallible<()> {
    require_closed(name)?;
    files::delete(name)
}

#[apply(entry)]
pub fn mbasic_rename(old: &[u8], new: &[u8]) -> Fallible<()> {
    require_closed(old)?;
    files::rename(old, new)
}

/// CP/M's patterns: name and extension match apart, `?` is any character or none, `*` all the rest.
fn matches(pattern: &[u8], name: &[u8]) -> bool {
    fn parts(text: &[u8]) -> [&[u8]; 2] {
        let mut parts = text.splitn(2, |&byte| byte == b'.');
        [(); 2].map(|()| parts.next().unwrap_or_default())
    }
    parts(pattern)
        .into_iter()
        .zip(parts(name))
        .all(|(pattern, name)| {
            let star = pattern.iter().position(|&byte| byte == b'*');
            (0..star.unwrap_or(pattern.len().max(name.len()))).all(|at| match pattern.get(at) {
                Some(b'?') => true,
                wanted => {
                    wanted.map(u8::to_ascii_uppercase) == name.get(at).map(u8::to_ascii_uppercase)
                }
            })
        })
}

#[apply(entry)]
pub fn mbasic_files(pattern: &[u8]) -> Fallible<()> {
    const COLUMN: usize = 13;
    const ACROSS: usize = 6;
    let pattern = match pattern.trim_ascii() {
        [] => return Err(illegal("the pattern of FILES is empty")),
        [_, b':'] => b"*.*",
        [_, b':', rest @ ..] | rest => rest,
    };
    let mut names = files::list()?;
    names.retain(|name| matches(pattern, name));
    if names.is_empty() {
        return Err(Fault::new(Cause::FileNotFound, "no file matches \"{s}\"").about(pattern));
    }
    for row in names.chunks(ACROSS) {
        for (index, name) in row.iter().enumerate() {
            if index > 0 {
                blanks(COLUMN - output::column() % COLUMN)?;
            }
            mbasic_print_text(name)?;
        }
        ms_print_newline()?;
    }
    Ok(())
}
