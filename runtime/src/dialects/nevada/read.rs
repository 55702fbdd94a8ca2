//! READ from DATA. An item of the wrong kind is blamed on its own line, and stays the next item.

use super::numerals;
use crate::abi::{Answer, Data, DataItem, apply};
use crate::fault::{self, Cause, Fallible, Fault};
use crate::number::{Number, Numbers};
use crate::system;

#[cold]
fn misfit(item: &DataItem, cause: Cause, text: &'static str) -> Fault {
    let reader = system::line();
    system::set_line(item.line);
    Fault::new(cause, text)
        .with([reader.into()])
        .about(item.text())
}

#[apply(entry)]
pub fn nevada_read_number(numbers: &'static Numbers, data: &Data) -> Fallible<Number> {
    const WORDS: &str = "the READ in line {} wants a number, but the next item is \"{s}\"";
    let item = data.peek(0).ok_or(fault::OUT_OF_DATA)?;
    let scanned = numerals::scan(item.text(), numbers).filter(|_| !item.quoted);
    let scanned = scanned.ok_or_else(|| misfit(item, Cause::DataType, WORDS))?;
    if !scanned.is_whole_text {
        return Err(misfit(item, Cause::Syntax, WORDS));
    }
    data.next(0);
    scanned.value
}

#[apply(entry)]
pub fn nevada_read_text(data: &Data, answer: Answer) -> Fallible<()> {
    let item = data.peek(0).ok_or(fault::OUT_OF_DATA)?;
    if !item.quoted {
        let words = "the READ in line {} wants a string in quotes, but the next item is {s}";
        return Err(misfit(item, Cause::Syntax, words));
    }
    data.next(0);
    answer.give(item.text())
}

/// TYP.
#[apply(entry)]
pub fn nevada_data_type(data: &Data, _dummy: i64) -> i64 {
    data.peek(0).map_or(3, |item| 1 + i64::from(item.quoted))
}

#[apply(entry)]
pub fn nevada_restore(data: &Data, line: i64) {
    data.restore_to_line(line);
}
