//! READ and INPUT. A number may be given as an expression of constants.

use super::expressions::Constants;
use super::{BACKSPACE, DELETE, LONGEST_LINE, channels, errors};
use crate::abi::{Answer, Data, apply};
use crate::evaluator::{Cursor, Language, reply};
use crate::fault::{self, Cause, Fallible, Fault};
use crate::number::{Number, Numbers};
use crate::system::{self, Ending};

const ESCAPE: u8 = 0x1B;

pub(super) const NOT_A_NUMBER: Fault = Fault::new(
    Cause::DataType,
    "\"{s}\" is neither a number nor arithmetic on numbers",
);

fn number_item(text: &mut Cursor, numbers: &'static Numbers) -> Fallible<Number> {
    let item = text.take_until(b',');
    let mut text = Cursor::new(item);
    match Constants(numbers).expression(&mut text) {
        Ok(value) if text.peek().is_none() => Ok(value),
        Err(fault) if fault.cause != Cause::DataType => Err(fault),
        _ => Err(NOT_A_NUMBER.about(item)),
    }
}

#[apply(entry)]
pub fn microworld_read_number(numbers: &'static Numbers, data: &Data) -> Fallible<Number> {
    match data.next(0).ok_or(fault::OUT_OF_DATA)? {
        item if item.quoted => {
            let fault = Fault::new(Cause::DataType, "the DATA item \"{s}\" is a string");
            Err(fault.about(item.text()))
        }
        item => number_item(&mut Cursor::new(item.text()), numbers),
    }
}

#[apply(entry)]
pub fn microworld_read_text(answer: Answer, data: &Data) -> Fallible<()> {
    let text = data.next(0).ok_or(fault::OUT_OF_DATA)?.text();
    answer.give(text)
}

/// Asks until a line fits the input buffer. ESC in it ends the program.
#[apply(entry)]
pub fn microworld_input(message: &[u8]) -> Fallible<()> {
    let mut prompt = message;
    loop {
        let line = reply::edited(&channels::ask(prompt)?, BACKSPACE, DELETE)?;
        if line.contains(&ESCAPE) {
            system::end(Ending::Stop);
        }
        if line.len() <= LONGEST_LINE {
            return reply::set(&line);
        }
        if channels::reads_file() {
            // Asking again would lose the line unnoticed.
            return Err(errors::LINE_TOO_LONG);
        }
        prompt = b"";
    }
}

#[apply(entry)]
pub fn microworld_input_number(numbers: &'static Numbers) -> Fallible<Number> {
    while !reply::read(|text| text.accept(b",") && text.peek().is_some()) {
        microworld_input(b"")?;
    }
    reply::read(|text| number_item(text, numbers))
}

/// Where the line has run out, the string is empty.
#[apply(entry)]
pub fn microworld_input_text(answer: Answer) -> Fallible<()> {
    reply::read(|text| {
        text.accept(b",");
        let quoted = text.quoted();
        let unquoted = text.take_until(b',');
        answer.give(quoted.unwrap_or(unquoted))
    })
}
