//! The current input: lines and keys from the console, or lines from a file.

use alloc::vec::Vec;

use crate::abi::{Global, apply};
use crate::console::keys::{self, Key};
use crate::fault::{self, Cause, Fallible, Fault};
use crate::files::File;
use crate::output::{self, Sink};
use crate::platform::{self, Keyboard};
use crate::{buffer, console};

type Reader = fn(File, &mut Vec<u8>) -> Fallible<bool>;

/// Somewhere to read. A file comes with its reader, so that other programs do not link that.
#[derive(Clone, Copy)]
pub struct Source(Option<(File, Reader)>);

impl Source {
    pub const CONSOLE: Source = Source(None);

    pub fn file(file: File) -> Source {
        Source(Some((file, File::read_line)))
    }

    /// None for the console.
    pub fn as_file(self) -> Option<File> {
        self.0.map(|(file, _)| file)
    }
}

static SOURCE: Global<Source> = Global::new(Source::CONSOLE);

pub fn select(source: Source) {
    SOURCE.set(source);
}

pub fn selected() -> Source {
    SOURCE.get()
}

#[apply(entry)]
pub fn select_keyboard() {
    select(Source::CONSOLE);
}

/// The keys that correct a line on a printing terminal, and what is printed for them.
pub struct Editing {
    /// Each of these takes back a character.
    pub rubout: &'static [u8],
    pub rubout_echo: &'static [u8],
    /// Each of these takes back the line.
    pub kill: &'static [u8],
    pub kill_echo: &'static [u8],
}

impl Editing {
    const PLAIN: Editing = Editing {
        rubout: b"\x08\x7F",
        rubout_echo: b"\\",
        kill: b"\x15",
        kill_echo: b"\n",
    };
}

static EDITING: Global<Option<&'static Editing>> = Global::new(None);

pub fn set_editing(editing: &'static Editing) {
    EDITING.set(Some(editing));
}

/// How to read a line from the console.
#[derive(Clone, Copy)]
pub struct Request {
    /// Whether the line's end is echoed, however it came about.
    pub newline: bool,
    /// The line ends by itself after this many characters.
    pub limit: Option<usize>,
    /// The line ends by itself after this many milliseconds.
    pub timeout: Option<u64>,
    /// Writes typed text, where the terminal has not. The console is selected.
    pub echo: fn(&[u8]) -> Fallible<()>,
}

impl Request {
    pub const PLAIN: Request = Request {
        newline: true,
        limit: None,
        timeout: None,
        echo: output::write,
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EndedBy {
    Return,
    Limit,
    Timeout,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Reply {
    pub text: Vec<u8>,
    pub ended_by: EndedBy,
    /// What remains of the timeout.
    pub milliseconds_left: u64,
}

const END_OF_TRANSMISSION: u8 = 4;

/// The next line of the current input, without its end.
pub fn line() -> Fallible<Vec<u8>> {
    line_with(&Request::PLAIN).map(|reply| reply.text)
}

/// A file ignores the request.
pub fn line_with(request: &Request) -> Fallible<Reply> {
    let mut reply = Reply {
        text: Vec::new(),
        ended_by: EndedBy::Return,
        milliseconds_left: 0,
    };
    match selected().0 {
        Some((file, read_line)) if !read_line(file, &mut reply.text)? => {
            return Err(Fault::new(
                Cause::EndOfFile,
                "there is nothing more to read in the file",
            ));
        }
        Some(_) => {}
        None => output::to(Sink::CONSOLE, || typed_line(request, &mut reply))?,
    }
    Ok(reply)
}

fn typed_line(request: &Request, reply: &mut Reply) -> Fallible<()> {
    let is_plain = request.newline && request.limit.is_none() && request.timeout.is_none();
    let keyboard = match keys::keyboard() {
        Keyboard::Editing if !is_plain => Keyboard::Raw,
        keyboard => keyboard,
    };
    platform::set_raw(keyboard == Keyboard::Raw);
    let deadline = request
        .timeout
        .map(|time| platform::milliseconds().saturating_add(time));
    let text = &mut reply.text;
    reply.ended_by = loop {
        if request.limit.is_some_and(|limit| text.len() >= limit) {
            break EndedBy::Limit;
        }
        match keys::next(deadline)? {
            Key::Late => break EndedBy::Timeout,
            Key::End if text.is_empty() => return Err(fault::END_OF_INPUT),
            Key::End | Key::Byte(b'\n') => break EndedBy::Return,
            Key::Byte(key) if keyboard == Keyboard::Raw => edit(text, key, request)?,
            Key::Byte(byte) => buffer::append(text, &[byte])?,
        }
    };
    reply.milliseconds_left =
        deadline.map_or(0, |end| end.saturating_sub(platform::milliseconds()));
    match keyboard {
        Keyboard::Editing => {
            output::set_column(0);
            return Ok(());
        }
        Keyboard::Absent => (request.echo)(text)?,
        Keyboard::Raw => {}
    }
    if request.newline {
        output::newline()
    } else {
        Ok(())
    }
}

/// Does with a key what a terminal's own line editing would.
fn edit(text: &mut Vec<u8>, key: u8, request: &Request) -> Fallible<()> {
    let on_paper = console::installed().is_some_and(|driver| driver.prints_on_paper());
    let keys = if on_paper {
        EDITING.get().unwrap_or(&Editing::PLAIN)
    } else {
        &Editing::PLAIN
    };
    let last = |text: &[u8]| text.last().copied().unwrap_or(0);
    let rub_out = |text: &mut Vec<u8>| {
        while text
            .pop()
            .is_some_and(|byte| output::continues_character(last(text), byte))
        {}
        if on_paper {
            return output::write(keys.rubout_echo);
        }
        output::set_column(output::column().saturating_sub(1));
        console::write(b"\x08 \x08")
    };
    if key == END_OF_TRANSMISSION {
        if text.is_empty() {
            Err(fault::END_OF_INPUT)
        } else {
            Ok(())
        }
    } else if keys.rubout.contains(&key) {
        if text.is_empty() {
            Ok(())
        } else {
            rub_out(text)
        }
    } else if keys.kill.contains(&key) && on_paper {
        text.clear();
        output::write(keys.kill_echo)
    } else if keys.kill.contains(&key) {
        while !text.is_empty() {
            rub_out(text)?;
        }
        Ok(())
    } else {
        let continues = output::continues_character(last(text), key);
        buffer::append(text, &[key])?;
        if continues {
            console::write(&[key])
        } else {
            (request.echo)(&[key])
        }
    }
}

/// A program may look for keys for this long after input has ended. One that only glances at the
/// keyboard finishes, and one that waits for a key does not wait for ever.
const PATIENCE_AFTER_END: u64 = 3000;

static ENDED_AT: Global<Option<u64>> = Global::new(None);

pub(crate) fn reset() {
    ENDED_AT.set(None);
    EDITING.set(None);
}

/// A key that was typed at the console, if there is one. It is not echoed, and Return is CR.
pub fn key() -> Fallible<Option<u8>> {
    match any_key(Some(0))? {
        Key::Byte(key) => Ok(Some(key)),
        Key::Late => Ok(None),
        Key::End => {
            let now = platform::milliseconds();
            let waited = now.saturating_sub(ENDED_AT.with(|time| *time.get_or_insert(now)));
            if waited < PATIENCE_AFTER_END {
                Ok(None)
            } else {
                Err(fault::END_OF_INPUT)
            }
        }
    }
}

/// Like [`key`], but waits for one.
pub fn wait_key() -> Fallible<u8> {
    match any_key(None)? {
        Key::Byte(key) => Ok(key),
        Key::Late | Key::End => Err(fault::END_OF_INPUT),
    }
}

fn any_key(deadline: Option<u64>) -> Fallible<Key> {
    platform::set_raw(keys::keyboard() != Keyboard::Absent);
    Ok(match keys::next(deadline)? {
        Key::Byte(b'\n') => Key::Byte(b'\r'),
        key => key,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::platform::mock;

    #[test]
    fn piped_lines_are_echoed_whatever_their_ends() {
        let run = mock::run("A\r\n\nB", || {
            assert_eq!([line()?, line()?, line()?], [&b"A"[..], b"", b"B"]);
            output::write(b"? ")?;
            line().map(drop)
        });
        assert_eq!((&*run.output, run.status), ("A\n\nB\n? ", 1));
    }

    #[test]
    fn a_terminal_does_its_own_echo() {
        let run = mock::run("A\n", || {
            mock::set_keyboard(Keyboard::Editing);
            output::write(b"? ")?;
            line().map(drop)
        });
        assert_eq!(run.output, "? ");
    }

    #[test]
    fn counted_and_timed_lines_are_edited_and_end_by_themselves() {
        let run = mock::run("AX\x7fBCD", || {
            mock::set_keyboard(Keyboard::Editing);
            let request = Request {
                limit: Some(3),
                timeout: Some(500),
                ..Request::PLAIN
            };
            let reply = |text: &[u8], ended_by, milliseconds_left| Reply {
                text: text.to_vec(),
                ended_by,
                milliseconds_left,
            };
            assert_eq!(line_with(&request)?, reply(b"ABC", EndedBy::Limit, 500));
            assert_eq!(line_with(&request)?, reply(b"D", EndedBy::Timeout, 0));
            Ok(())
        });
        assert_eq!(run.output, "AX\x08 \x08BC\nD\n");
    }

    #[test]
    fn looking_for_keys_after_the_end_of_input_fails_in_the_end() {
        let run = mock::run("K\n", || {
            assert_eq!([key()?, key()?, key()?], [Some(b'K'), Some(b'\r'), None]);
            platform::sleep(PATIENCE_AFTER_END);
            key().map(drop)
        });
        assert_eq!((&*run.output, run.status), ("", 1));
    }
}
