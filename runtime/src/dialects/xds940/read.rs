//! INPUT from the terminal and from symbolic files, and READ from DATA.
//!
//! Input is one stream of fields, so what an INPUT leaves of a line is there for the next. The
//! original prompted for each field as the one before it was typed. Where this runtime echoes the
//! input, it does so a field at a time, to read the same.

use alloc::vec::Vec;

use super::characters::RETURN;
use super::{LONGEST_STRING, Message, STRING_TOO_LONG, channels, xds_print_text};
use crate::abi::{Answer, Data, apply};
use crate::console::keys;
use crate::fault::{self, Cause, Fallible};
use crate::input::{self, Request};
use crate::number::{Number, Numbers, Numeral};
use crate::platform::Keyboard;
use crate::{output, system};

pub(super) const PROMPT: &[u8] = b"? ";
/// Control-D ends a string as Return does.
const END_OF_STRING: u8 = 4;
/// 2⁻²⁵⁶, which stands in for input that is too small.
const TINY: f64 = f64::from_bits((1023 - 256) << 52);

/// The line of the selected input that is being taken apart.
#[derive(Default)]
pub(super) struct Line {
    text: Vec<u8>,
    taken: usize,
    /// Its end has not been passed yet.
    is_open: bool,
    needs_echo: bool,
}

impl Line {
    pub const CLOSED: Line = Line {
        text: Vec::new(),
        taken: 0,
        is_open: false,
        needs_echo: false,
    };

    /// Runs `action` with no state borrowed, since it may wait for the user or end the run.
    pub fn with<T>(action: impl FnOnce(&mut Line) -> Fallible<T>) -> Fallible<T> {
        let mut line = channels::with_line(core::mem::take);
        let outcome = action(&mut line);
        channels::with_line(|kept| *kept = line);
        outcome
    }

    pub fn rest(&self) -> &[u8] {
        self.text.get(self.taken..).unwrap_or_default()
    }

    /// Makes sure that a line is open. At the end of a file there is none, and the file is flagged.
    pub fn open(&mut self, prompt: &[u8]) -> Fallible<bool> {
        let is_typed = input::selected().as_file().is_none();
        if is_typed && (self.needs_echo || !self.is_open) {
            xds_print_text(prompt)?;
        }
        if self.is_open {
            return Ok(true);
        }
        self.needs_echo = is_typed && keys::keyboard() == Keyboard::Absent;
        let silent = Request {
            newline: false,
            echo: |_| Ok(()),
            ..Request::PLAIN
        };
        match input::line_with(if self.needs_echo {
            &silent
        } else {
            &Request::PLAIN
        }) {
            Ok(reply) => (self.text, self.taken, self.is_open) = (reply.text, 0, true),
            Err(fault) if fault.cause == Cause::EndOfFile => channels::flag_end(),
            Err(fault) => return Err(fault),
        }
        Ok(self.is_open)
    }

    /// Passes as many of `count` bytes as there are, and returns them.
    pub fn take(&mut self, count: usize) -> Fallible<&[u8]> {
        let start = self.taken;
        self.taken += count.min(self.rest().len());
        let taken = self.text.get(start..self.taken).unwrap_or_default();
        if self.needs_echo {
            taken
                .split(|&byte| byte == END_OF_STRING)
                .try_for_each(output::write)?;
        }
        Ok(taken)
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> Fallible<&[u8]> {
        self.take(self.rest().iter().take_while(|&&byte| wanted(byte)).count())
    }

    /// Passes the rest of the line and its end.
    pub fn close(&mut self) -> Fallible<()> {
        self.take(usize::MAX)?;
        if core::mem::take(&mut self.is_open) && self.needs_echo {
            output::newline()?;
        }
        Ok(())
    }

    /// Passes the mark that ends a field, and the line's end if no field follows.
    fn end_field(&mut self) -> Fallible<()> {
        if self.rest().iter().all(|&byte| is_separator(byte)) {
            return self.close();
        }
        self.take_while(|byte| byte.is_ascii_whitespace())?;
        self.take(self.rest().starts_with(b",").into()).map(drop)
    }

    /// Reports a typed field that is no number, so that it can be asked for again.
    pub fn unless_retyped(
        &mut self,
        outcome: Fallible<Number>,
    ) -> Fallible<Option<Fallible<Number>>> {
        match outcome {
            Err(fault) if fault.substitute == 0 => {
                self.close()?;
                system::raise(&fault);
                Ok(None)
            }
            _ => Ok(Some(outcome)),
        }
    }

    fn number(&mut self, numbers: &'static Numbers) -> Fallible<Number> {
        while self.open(PROMPT)? {
            self.take_while(is_separator)?;
            let field = self.take_while(|byte| !is_separator(byte))?;
            if field.is_empty() {
                self.close()?;
                continue;
            }
            let outcome = field_value(numbers, field);
            if let Some(outcome) = self.unless_retyped(outcome)? {
                self.end_field()?;
                return outcome;
            }
        }
        Ok(numbers.int(0))
    }

    fn text(&mut self, answer: Answer) -> Fallible<()> {
        if !self.open(PROMPT)? {
            return Ok(());
        }
        let text = answer.text();
        let quote = self
            .rest()
            .trim_ascii_start()
            .first()
            .copied()
            .filter(|it| b"\"'".contains(it));
        if quote.is_some() || self.taken > 0 {
            self.take_while(|byte| byte.is_ascii_whitespace())?;
            self.take(quote.is_some().into())?;
        }
        loop {
            text.extend(self.take_while(|byte| byte != quote.unwrap_or(END_OF_STRING))?)?;
            if text.bytes().len() > LONGEST_STRING {
                self.close()?;
                return Err(STRING_TOO_LONG);
            }
            if !self.take(1)?.is_empty() || quote.is_none() {
                return self.end_field();
            }
            self.close()?;
            if !self.open(b"")? {
                return Ok(());
            }
            text.push(RETURN)?;
        }
    }
}

pub(super) fn is_separator(byte: u8) -> bool {
    byte == b',' || byte.is_ascii_whitespace()
}

/// Out of range, it faults with a substitute.
pub(super) fn value_of(numbers: &'static Numbers, numeral: &Numeral) -> Fallible<Number> {
    match numbers.numeral(numeral) {
        Ok(value) if value.to_f64() == 0.0 && numeral.digits().any(|digit| digit > 0) => {
            let tiny = numbers.float(if numeral.negative { -TINY } else { TINY })?;
            let text = "the number is too small, so a tiny one is used";
            Err(Message::UnderflowDuringInput
                .fault(text)
                .going_on_with(tiny.bits))
        }
        Ok(value) => Ok(value),
        Err(fault) => {
            let text = "the number is too large, so the largest is used";
            Err(Message::OverflowDuringInput
                .fault(text)
                .going_on_with(fault.substitute))
        }
    }
}

/// What is no number faults without a substitute.
pub(super) fn field_value(numbers: &'static Numbers, field: &[u8]) -> Fallible<Number> {
    let message = match Numeral::scan(field, b"Ee") {
        Some((numeral, [])) => return value_of(numbers, &numeral),
        Some((numeral, [next, ..])) if numeral.exponent.is_some() || b"Ee".contains(next) => {
            Message::BadExponent
        }
        _ => Message::BadInputCharacter,
    };
    Err(message.fault("\"{s}\" is not a number").about(field))
}

#[apply(entry)]
pub fn xds_input_number(numbers: &'static Numbers) -> Fallible<Number> {
    Line::with(|line| line.number(numbers))
}

#[apply(entry)]
pub fn xds_input_text(answer: Answer) -> Fallible<()> {
    Line::with(|line| line.text(answer))
}

/// Every string is listed as quoted.
fn next_item(data: &Data, is_text: bool) -> Fallible<&'static [u8]> {
    let item = data.next(0).ok_or(fault::OUT_OF_DATA)?;
    let fault = match (item.quoted, is_text) {
        (true, false) => {
            Message::StringReadForNumb.fault("the DATA of line {} has the string \"{s}\"")
        }
        (false, true) => Message::NumbReadForString.fault("the DATA of line {} has the number {s}"),
        _ => return Ok(item.text()),
    };
    Err(fault.with([item.line.into()]).about(item.text()))
}

#[apply(entry)]
pub fn xds_read_number(numbers: &'static Numbers, data: &Data) -> Fallible<Number> {
    field_value(numbers, next_item(data, false)?)
}

#[apply(entry)]
pub fn xds_read_text(data: &Data, answer: Answer) -> Fallible<()> {
    answer.give(next_item(data, true)?)
}
