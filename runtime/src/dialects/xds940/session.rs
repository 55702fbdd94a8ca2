//! CHAIN and PAUSE, which went through the original's command level.

use super::read::Line;
use super::{close_files, xds_print_number, xds_print_text};
use crate::abi::{Answer, Symbols, Variable, apply};
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::system::{self, Ending};
use crate::{input, output};

/// Closes all files, and keeps the numbers for the next program. Strings are lost.
#[apply(entry)]
pub fn xds_leave(symbols: &mut Symbols) -> Fallible<()> {
    close_files()?;
    symbols.keep(|symbol| !symbol.name().ends_with(b"$"))
}

#[apply(entry)]
pub fn xds_arrive(symbols: &mut Symbols) -> Fallible<()> {
    symbols.restore()
}

fn ask(prompt: &[u8]) -> Fallible<alloc::vec::Vec<u8>> {
    Line::with(Line::close)?;
    xds_print_text(prompt)?;
    input::line()
}

#[apply(entry)]
pub fn xds_ask_program(answer: Answer) -> Fallible<()> {
    answer.give(&ask(b"FROM FILE>")?)
}

/// Takes the commands that need no interpreter, until one of them resumes or ends the run.
#[apply(entry)]
pub fn xds_pause(symbols: &Symbols) -> Fallible<()> {
    let mut message = Buffer::new();
    message.extend(b"PAUSE AT ");
    message.int(system::line().into());
    Line::with(Line::close)?;
    output::close_line()?;
    output::write(&message)?;
    output::newline()?;
    loop {
        let mut command = ask(b">")?;
        command.retain(|byte| !byte.is_ascii_whitespace());
        command.make_ascii_uppercase();
        let name = command
            .strip_prefix(b"PRINT")
            .or_else(|| command.strip_prefix(b"TYPE"));
        match (&command[..], name.and_then(|name| symbols.variable(name))) {
            (b"" | b"CON" | b"CONTINUE", _) => return Ok(()),
            (b"QUIT", _) => system::end(Ending::End),
            (_, Some(Variable::Number(value))) => xds_print_number(value)?,
            (_, Some(Variable::Text(text))) => xds_print_text(text.bytes())?,
            _ => output::write(
                b"type CON, QUIT, or PRINT and one of the program's simple variables",
            )?,
        }
        output::newline()?;
    }
}
