//! INPUT and READ.

use alloc::vec::Vec;

use crate::abi::{Answer, Data, Global, apply};
use crate::fault::{self, Cause, Fallible, Fault};
use crate::number::{Number, Numbers, Numeral};
use crate::{input, output, system};

/// Only a reply can be longer: a line of the program has 72 characters.
const LONGEST_STRING: usize = 255;

/// A reply that was found valid, and how much of it the variables have taken.
static REPLY: Global<(Vec<u8>, usize)> = Global::new((Vec::new(), 0));

struct Datum<'a> {
    text: &'a [u8],
    quoted: bool,
}

impl<'a> Datum<'a> {
    /// The first datum of a reply, and what follows its comma if it has one.
    fn split(reply: &'a [u8]) -> Fallible<(Datum<'a>, Option<&'a [u8]>)> {
        let (datum, rest) = match reply.trim_ascii_start() {
            [b'"', rest @ ..] => {
                let end = rest.iter().position(|&byte| byte == b'"');
                let end = end.ok_or(wrong_reply(
                    "a quotation mark is not closed; type the reply again",
                ))?;
                (
                    Datum {
                        text: &rest[..end],
                        quoted: true,
                    },
                    &rest[end + 1..],
                )
            }
            rest => {
                let (text, rest) =
                    rest.split_at(rest.iter().take_while(|&&byte| byte != b',').count());
                let text = text.trim_ascii_end();
                if text.is_empty() {
                    return Err(wrong_reply("a value is missing; type the reply again"));
                }
                if !text
                    .iter()
                    .all(|byte| byte.is_ascii_alphanumeric() || b" +-.".contains(byte))
                {
                    return Err(wrong_reply(
                        "{s} is a string only in quotation marks; type the reply again",
                    )
                    .about(text));
                }
                (
                    Datum {
                        text,
                        quoted: false,
                    },
                    rest,
                )
            }
        };
        match rest.trim_ascii_start() {
            [] => Ok((datum, None)),
            [b',', rest @ ..] => Ok((datum, Some(rest))),
            _ => Err(wrong_reply(
                "a comma must follow a quoted string; type the reply again",
            )),
        }
    }

    fn numeral(&self) -> Option<Numeral<'a>> {
        let (numeral, rest) = Numeral::scan(self.text, b"Ee")?;
        (rest.is_empty() && !self.quoted).then_some(numeral)
    }
}

const fn wrong_reply(text: &'static str) -> Fault {
    Fault::new(Cause::Own, text)
}

fn check(reply: &[u8], numbers: &'static Numbers, types: &[u8]) -> Fallible<()> {
    let wanted = [types.len() as i64];
    let mut rest = Some(reply);
    for &kind in types {
        let too_few =
            wrong_reply("too few values: {} are wanted; type the reply again").with(wanted);
        let (datum, after) = Datum::split(rest.ok_or(too_few)?)?;
        if kind == b'S' && datum.text.len() > LONGEST_STRING {
            let text = "a string holds at most {} characters; type the reply again";
            return Err(wrong_reply(text).with([LONGEST_STRING as i64]));
        }
        if kind == b'N' {
            let wrong = |text| wrong_reply(text).about(datum.text);
            let numeral = datum
                .numeral()
                .ok_or_else(|| wrong("\"{s}\" is not a number; type the reply again"))?;
            if numbers
                .numeral(&numeral)
                .is_err_and(|fault| fault.cause == Cause::Overflow)
            {
                return Err(wrong("{s} is too large for a number; type the reply again"));
            }
        }
        rest = after;
    }
    match rest {
        Some(_) => {
            Err(wrong_reply("too many values: the most is {}; type the reply again").with(wanted))
        }
        None => Ok(()),
    }
}

/// Asks until a reply suits `types`, which has an `N` for each number and an `S` for each string.
#[apply(entry)]
pub fn minimal_input(numbers: &'static Numbers, types: &[u8]) -> Fallible<()> {
    loop {
        output::write(b"? ")?;
        let reply = input::line()?;
        match check(&reply, numbers, types) {
            Ok(()) => {
                REPLY.with(|kept| *kept = (reply, 0));
                return Ok(());
            }
            Err(fault) => system::raise(&fault),
        }
    }
}

fn take<R>(convert: impl FnOnce(Datum) -> Fallible<R>) -> Fallible<R> {
    REPLY.with(|(reply, taken)| {
        let (datum, rest) = Datum::split(&reply[*taken..])?;
        *taken = reply.len() - rest.map_or(0, <[u8]>::len);
        convert(datum)
    })
}

#[apply(entry)]
pub fn minimal_input_number(numbers: &'static Numbers) -> Fallible<Number> {
    take(|datum| numbers.numeral(&datum.numeral().unwrap_or_default()))
}

#[apply(entry)]
pub fn minimal_input_text(answer: Answer) -> Fallible<()> {
    take(|datum| answer.give(datum.text))
}

#[apply(entry)]
pub fn minimal_read_number(numbers: &'static Numbers, data: &Data) -> Fallible<Number> {
    let item = data.next(0).ok_or(fault::OUT_OF_DATA)?;
    let numeral = Datum {
        text: item.text(),
        quoted: item.quoted,
    }
    .numeral()
    .ok_or_else(|| {
        let text = "READ wants a number, but the DATA of line {} has the string \"{s}\"";
        Fault::new(Cause::DataType, text)
            .with([item.line.into()])
            .about(item.text())
    })?;
    numbers.numeral(&numeral)
}

#[apply(entry)]
pub fn minimal_read_text(data: &Data, answer: Answer) -> Fallible<()> {
    answer.give(data.next(0).ok_or(fault::OUT_OF_DATA)?.text())
}
