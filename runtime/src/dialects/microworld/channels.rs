//! The four channels. Each has its own column, and reaches the terminal unless the environment
//! maps it: `TENPRINT_INPUT_1` and `TENPRINT_OUTPUT_1` name the files or devices of channel 1.

use alloc::vec::Vec;

use crate::abi::{Global, apply};
use crate::fault::Fallible;
use crate::files::{self, File, Mode};
use crate::input::{self, Source};
use crate::output::{self, Sink};
use crate::platform;

const COUNT: usize = 4;

#[derive(Clone, Copy)]
struct Channel {
    input: Option<File>,
    output: Option<File>,
    /// Input comes from a file of its own, so nobody would see a prompt.
    is_silent: bool,
    /// It has eight bits, and every byte counts.
    column: u8,
}

const TERMINAL: Channel = Channel {
    input: None,
    output: None,
    is_silent: false,
    column: 0,
};

/// The channels, and which is selected.
static CHANNELS: Global<([Channel; COUNT], usize)> = Global::new(([TERMINAL; COUNT], 0));

#[inline(always)]
fn with_selected<R>(action: impl FnOnce(&mut Channel) -> R) -> R {
    CHANNELS.with(|(channels, selected)| action(&mut channels[*selected % COUNT]))
}

pub(super) fn map() -> Fallible<()> {
    let mut channels = [TERMINAL; COUNT];
    let mut outputs: [Option<(&[u8], File)>; COUNT] = [None; COUNT];
    for (index, channel) in channels.iter_mut().enumerate() {
        let (from, to) = (
            path(*b"TENPRINT_INPUT_0", index),
            path(*b"TENPRINT_OUTPUT_0", index),
        );
        channel.is_silent = from.is_some() && from != to;
        channel.input = from
            .map(|from| files::open_for_user(from, Mode::Read))
            .transpose()?;
        if let Some(to) = to {
            // Channels that share a file share its buffer too, which keeps their text in order.
            let file = match outputs.iter().flatten().find(|(path, _)| *path == to) {
                Some(&(_, file)) => file,
                None => files::open_for_user(to, Mode::Append)?,
            };
            (channel.output, outputs[index]) = (Some(file), Some((to, file)));
        }
    }
    CHANNELS.set((channels, 0));
    microworld_select(0);
    Ok(())
}

/// What the variable names, once its last digit is that of the channel.
fn path<const N: usize>(mut variable: [u8; N], channel: usize) -> Option<&'static [u8]> {
    variable[N - 1] += channel as u8;
    platform::environment(&variable).filter(|path| !path.is_empty())
}

#[apply(entry)]
pub fn microworld_select(channel: i64) {
    CHANNELS.with(|(_, selected)| *selected = channel as usize % COUNT);
    output::select(with_selected(|it| it.output).map_or(Sink::CONSOLE, Sink::file));
}

pub(super) fn column() -> u8 {
    with_selected(|channel| channel.column)
}

pub(super) fn write(text: &[u8]) -> Fallible<()> {
    with_selected(|channel| channel.column = channel.column.wrapping_add(text.len() as u8));
    output::write(text)
}

pub(super) fn newline() -> Fallible<()> {
    with_selected(|channel| channel.column = 0);
    output::newline()
}

/// Prints `prompt` and `? ` where whoever answers can see them, and reads the answer.
pub(super) fn ask(prompt: &[u8]) -> Fallible<Vec<u8>> {
    let channel = with_selected(|channel| *channel);
    input::select(channel.input.map_or(Source::CONSOLE, Source::file));
    if channel.is_silent {
        return input::line();
    }
    let device = channel.input.and(channel.output);
    output::to(device.map_or(Sink::CONSOLE, Sink::file), || {
        output::write(prompt)?;
        output::write(b"? ")?;
        device.map_or(Ok(()), File::flush)?;
        let line = input::line()?;
        if device == channel.output {
            with_selected(|channel| channel.column = 0);
        }
        device.map_or(Ok(()), |_| output::newline()).map(|()| line)
    })
}

pub(super) fn reads_file() -> bool {
    with_selected(|channel| channel.is_silent)
}
