//! File numbers: OPEN, CLOSE, EOF, and the values of binary files.
//!
//! A statement with a list selects its file, works through the list, and deselects it.

use super::read::Line;
use super::{CLOSE_FILES, LONGEST_STRING, Message};
use crate::abi::{Answer, Global, apply};
use crate::fault::{Fallible, Fault};
use crate::files::{self, File, Mode};
use crate::input::{self, Source};
use crate::number::{Number, Numbers};
use crate::output::{self, Sink};
use crate::typed_file::{self, Contents, Layout};

pub const DEFAULT_OUTPUT: i64 = 8;
pub const DEFAULT_INPUT: i64 = 9;
pub const TERMINAL_NAME: &str = "TELETYPE";
const COUNT: usize = 10;
/// The numbers below this are the terminal's.
const FIRST_FILE: usize = 2;
const NUMBER_TAG: u8 = b'N';
const STRING_TAG: u8 = b'S';

#[derive(Clone, Copy)]
struct Channel {
    /// None for the terminal.
    file: Option<File>,
    is_output: bool,
    is_binary: bool,
    /// Why the file cannot be read in the way that it was opened.
    flaw: Option<&'static str>,
    /// A statement has read past the end.
    is_at_end: bool,
}

struct Channels {
    open: [Option<Channel>; COUNT],
    /// All channels to the terminal share line 0.
    lines: [Line; COUNT],
    selected: usize,
}

static CHANNELS: Global<Channels> = Global::new(Channels {
    open: [None; COUNT],
    lines: [const { Line::CLOSED }; COUNT],
    selected: 0,
});

impl Channel {
    const fn terminal(is_output: bool) -> Channel {
        Channel {
            file: None,
            is_output,
            is_binary: false,
            flaw: None,
            is_at_end: false,
        }
    }

    fn open(path: &[u8], is_output: bool, is_binary: bool) -> Fallible<Channel> {
        let file = files::open(path, if is_output { Mode::Create } else { Mode::Read })?;
        if is_output && is_binary {
            typed_file::begin(file, Layout::Tagged)?;
        }
        let contents = if is_output {
            Contents::Empty
        } else {
            typed_file::inspect(file)?
        };
        let flaw = match (contents, is_binary) {
            (Contents::Empty, _)
            | (Contents::Text, false)
            | (Contents::Typed(Layout::Tagged), true) => None,
            (Contents::Text, true) => Some("\"{s}\" holds text, and was opened as BINARY"),
            (Contents::Typed(Layout::Tagged), false) => Some("\"{s}\" must be opened as BINARY"),
            _ => Some("\"{s}\" holds neither text nor this dialect's binary values"),
        };
        Ok(Channel {
            file: Some(file),
            is_output,
            is_binary,
            flaw,
            is_at_end: false,
        })
    }

    fn close(self) -> Fallible<()> {
        let Some(file) = self.file else { return Ok(()) };
        let sealed = if self.is_output && self.is_binary {
            typed_file::seal(file)
        } else {
            Ok(())
        };
        sealed.and(file.close())
    }
}

fn slot(number: i64) -> Fallible<usize> {
    let index = usize::try_from(number).ok().filter(|&index| index < COUNT);
    index.ok_or(
        Message::NumberTooBig
            .fault("a file's number must be 0 to 9, not {}")
            .with([number]),
    )
}

fn channel(index: usize) -> Option<Channel> {
    match index {
        ..FIRST_FILE => Some(Channel::terminal(index == 1)),
        _ => CHANNELS.with(|channels| channels.open[index]),
    }
}

fn close(index: usize) -> Fallible<()> {
    CHANNELS
        .with(|channels| channels.open[index].take())
        .map_or(Ok(()), Channel::close)
}

fn close_all() -> Fallible<()> {
    let mut outcome = Ok(());
    for index in FIRST_FILE..COUNT {
        outcome = outcome.and(close(index));
    }
    outcome
}

pub(super) fn with_line<T>(action: impl FnOnce(&mut Line) -> T) -> T {
    CHANNELS.with(|channels| action(&mut channels.lines[channels.selected % COUNT]))
}

/// Notes that the selected file has no more.
pub(super) fn flag_end() {
    CHANNELS.with(|channels| {
        if let Some(channel) = &mut channels.open[channels.selected % COUNT] {
            channel.is_at_end = true;
        }
    });
}

/// `/NAME/` is the file NAME, and a name without slashes is taken as it is.
#[apply(entry)]
pub fn xds_open(number: i64, name: &[u8], is_output: bool, is_binary: bool) -> Fallible<()> {
    let index = slot(number)?;
    if index < FIRST_FILE {
        return Err(Message::UnableToOpenFile.fault("files 0 and 1 are the terminal; use 2 to 9"));
    }
    CLOSE_FILES.set(Some(close_all));
    close(index)?;
    let channel = match name.trim_ascii() {
        [b'/', path @ .., b'/'] => Channel::open(path, is_output, is_binary)?,
        name if name == TERMINAL_NAME.as_bytes() => Channel::terminal(is_output),
        path => Channel::open(path, is_output, is_binary)?,
    };
    CHANNELS.with(|channels| {
        (channels.open[index], channels.lines[index]) = (Some(channel), Line::CLOSED)
    });
    Ok(())
}

/// A negative number means all files.
#[apply(entry)]
pub fn xds_close(number: i64) -> Fallible<()> {
    if number < 0 {
        close_all()
    } else {
        close(slot(number)?)
    }
}

/// Finding a file at its end also closes it.
#[apply(entry)]
pub fn xds_eof(number: i64) -> Fallible<i64> {
    let index = slot(number).map_err(|fault| Message::RangeError.on(fault))?;
    match channel(index) {
        None => Ok(-1),
        Some(channel) if channel.is_at_end => close(index).map(|()| 1),
        Some(_) => Ok(0),
    }
}

#[apply(entry)]
pub fn xds_select(number: i64, is_output: bool, is_binary: bool) -> Fallible<()> {
    let index = slot(number)?;
    let refuse = |message: Message, text| Err(message.fault(text).with([number]));
    let Some(channel) = channel(index) else {
        return refuse(Message::FileClosed, "file {} is not open");
    };
    match (channel.is_output, channel.is_binary) {
        (true, _) if !is_output => return refuse(Message::FileUseWrong, "file {} is for output"),
        (false, _) if is_output => return refuse(Message::FileUseWrong, "file {} is for input"),
        (_, true) if !is_binary => {
            return refuse(
                Message::FileTypeWrong,
                "file {} is binary, for READ FILE and WRITE",
            );
        }
        (_, false) if is_binary => {
            return refuse(
                Message::FileTypeWrong,
                "file {} is symbolic, for INPUT and PRINT",
            );
        }
        _ if channel.is_at_end => {
            return refuse(
                Message::FileAtEof,
                "an earlier statement read past the end of file {}",
            );
        }
        _ => {}
    }
    let Some(file) = channel.file else {
        return Ok(());
    };
    if let Some(text) = channel.flaw {
        return Err(file.fault(Message::FileTypeWrong.fault(text)));
    }
    if is_output {
        output::select(Sink::file(file));
    } else {
        input::select(Source::file(file));
    }
    CHANNELS.with(|channels| channels.selected = index);
    Ok(())
}

#[apply(entry)]
pub fn xds_deselect() {
    CHANNELS.with(|channels| channels.selected = 0);
    output::select_console();
    input::select_keyboard();
}

/// The selected file. It is gone only if EOF, called within the statement's list, has closed it.
fn selected_file() -> Fallible<File> {
    const CLOSED: Fault = Message::FileClosed.fault("the file was closed within the statement");
    let channel = CHANNELS.with(|channels| channels.open[channels.selected % COUNT]);
    channel.and_then(|channel| channel.file).ok_or(CLOSED)
}

/// The selected file at a value of the wanted type, unless it has ended.
fn next_value(tag: u8) -> Fallible<Option<File>> {
    let file = selected_file()?;
    let fault = match file.next_byte()? {
        Some(found) if found == tag => return Ok(Some(file)),
        Some(STRING_TAG) => {
            Message::StringReadForNumb.fault("the next value in \"{s}\" is a string")
        }
        Some(NUMBER_TAG) => {
            Message::NumbReadForString.fault("the next value in \"{s}\" is a number")
        }
        Some(_) => typed_file::damaged(file),
        None => {
            flag_end();
            return Ok(None);
        }
    };
    Err(file.fault(fault))
}

#[apply(entry)]
pub fn xds_fetch_number(numbers: &'static Numbers) -> Fallible<Number> {
    next_value(NUMBER_TAG)?.map_or(Ok(numbers.int(0)), |file| {
        typed_file::read_number(file, numbers)
    })
}

#[apply(entry)]
pub fn xds_fetch_text(answer: Answer) -> Fallible<()> {
    let Some(file) = next_value(STRING_TAG)? else {
        return Ok(());
    };
    let (text, mut length) = (answer.text(), [0; 2]);
    typed_file::read_exactly(file, &mut length)?;
    match u16::from_le_bytes(length).into() {
        length @ ..=LONGEST_STRING => text.resize(length, 0)?,
        _ => return Err(typed_file::damaged(file)),
    }
    typed_file::read_exactly(file, text.bytes_mut())
}

#[apply(entry)]
pub fn xds_write_number(value: Number) -> Fallible<()> {
    let file = selected_file()?;
    file.write(&[NUMBER_TAG])?;
    typed_file::write_number(file, value)
}

#[apply(entry)]
pub fn xds_write_text(text: &[u8]) -> Fallible<()> {
    let (file, [low, high]) = (selected_file()?, (text.len() as u16).to_le_bytes());
    file.write(&[STRING_TAG, low, high])?;
    file.write(text)
}
