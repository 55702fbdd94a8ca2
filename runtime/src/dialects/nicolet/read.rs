//! INPUT, LINPUT, and READ from DATA.

use alloc::vec::Vec;

use super::functions::value_of;
use super::{Datum, LONGEST_STRING, channels, error};
use crate::abi::{Answer, Data, apply};
use crate::fault::{Fallible, Fault};
use crate::input;
use crate::number::{Number, Numbers};

/// The line that was read last from the terminal or from a file.
#[derive(Default)]
pub(super) struct Record {
    line: Vec<u8>,
    taken: usize,
    /// The last INPUT ended in a comma, so the next one goes on in this line.
    is_kept: bool,
}

impl Record {
    pub const EMPTY: Record = Record {
        line: Vec::new(),
        taken: 0,
        is_kept: false,
    };

    pub fn has_more(&self) -> bool {
        self.is_kept && !self.rest().trim_ascii().is_empty()
    }

    fn rest(&self) -> &[u8] {
        self.line.get(self.taken..).unwrap_or_default()
    }

    pub fn drop_rest(&mut self) {
        self.taken = self.line.len();
    }
}

fn next_line() -> Fallible<Vec<u8>> {
    if input::selected().as_file().is_none() {
        super::nicolet_print_text(b"?")?;
    }
    input::line().map_err(channels::about_selected)
}

/// Reads lines until there is an item. No state is borrowed while it waits.
fn take<T>(convert: impl FnOnce(Datum, &[u8]) -> Fallible<T>) -> Fallible<T> {
    let mut record = channels::with_record(core::mem::take);
    let (outcome, left) = loop {
        if let Some((datum, rest)) = Datum::split(record.rest()) {
            break (convert(datum, record.rest().trim_ascii()), rest.len());
        }
        (record.line, record.taken) = (next_line()?, 0);
    };
    record.taken = record.line.len() - left;
    channels::with_record(|kept| *kept = record);
    outcome
}

fn give_constant(answer: Answer, text: &[u8]) -> Fallible<()> {
    answer.give(&text[..text.len().min(LONGEST_STRING)])?;
    if text.len() > LONGEST_STRING {
        return Err(error("STL", "\"{s}\" is cut to 15 characters").about(text));
    }
    Ok(())
}

#[apply(entry)]
pub fn nicolet_input_begin() {
    channels::with_record(|record| {
        if !core::mem::take(&mut record.is_kept) {
            record.drop_rest();
        }
    });
}

#[apply(entry)]
pub fn nicolet_input_keep() {
    channels::with_record(|record| record.is_kept = true);
}

#[apply(entry)]
pub fn nicolet_input_number(numbers: &'static Numbers) -> Fallible<Number> {
    take(|datum, written| match datum {
        Datum::Number(text) => value_of(numbers, text),
        _ => Err(error("MXI", "a number is wanted, but the input is: {s}").about(written)),
    })
}

#[apply(entry)]
pub fn nicolet_input_text(answer: Answer) -> Fallible<()> {
    take(|datum, written| match datum {
        Datum::Quoted(text) | Datum::Bare(text) => give_constant(answer, text),
        Datum::Unclosed => Err(error("QUO", "the closing quote is missing: {s}").about(written)),
        Datum::Number(_) | Datum::Malformed => {
            let text = "a string is wanted, and one that starts like a number needs quotes: {s}";
            Err(error("MXI", text).about(written))
        }
    })
}

#[apply(entry)]
pub fn nicolet_linput_number(numbers: &'static Numbers) -> Fallible<Number> {
    channels::with_record(Record::drop_rest);
    nicolet_input_number(numbers)
}

#[apply(entry)]
pub fn nicolet_linput_text(answer: Answer) -> Fallible<()> {
    channels::with_record(Record::drop_rest);
    let line = next_line()?;
    answer.give(&line[..line.len().min(LONGEST_STRING)])
}

/// Numbers and strings each have a pointer. Every string is listed as quoted.
fn next_item(data: &Data, is_text: bool) -> Fallible<&'static [u8]> {
    const NO_DATA: Fault = error("NDT", "the program has no DATA");
    match data.next_where(is_text.into(), |item| item.quoted == is_text) {
        Some(item) => Ok(item.text()),
        None if data.items().is_empty() => Err(NO_DATA),
        None if is_text => Err(error("EDT", "DATA has no more strings")),
        None => Err(error("EDT", "DATA has no more numbers")),
    }
}

#[apply(entry)]
pub fn nicolet_read_number(numbers: &'static Numbers, data: &Data) -> Fallible<Number> {
    value_of(numbers, next_item(data, false)?)
}

#[apply(entry)]
pub fn nicolet_read_text(data: &Data, answer: Answer) -> Fallible<()> {
    give_constant(answer, next_item(data, true)?)
}
