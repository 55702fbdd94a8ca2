//! Random files: FIELD, GET and PUT.

use super::channels::{self, Access, Open};
use super::codes::{BAD_RECORD_NUMBER, FIELD_OVERFLOW};
use crate::abi::{Record, Text, apply};
use crate::fault::{Fallible, Fault};
use crate::output;

const LAST_RECORD: i64 = (1 << 24) - 1;

/// Makes `variable` a view of the record, and returns the offset of the next field.
#[apply(entry)]
pub fn mbasic_field(number: i64, offset: i64, width: i64, variable: &mut Text) -> Fallible<i64> {
    channels::require(number, Access::Random)?;
    channels::with(number, |_, record| {
        if record.field(variable, offset as usize, width as usize) {
            return Ok(offset + width);
        }
        let text = "the fields need {} bytes, and the record has {}";
        Err(Fault::own(FIELD_OVERFLOW, text).with([offset + width, record.bytes().len() as i64]))
    })
}

#[apply(entry)]
pub fn mbasic_next_record(number: i64) -> Fallible<i64> {
    channels::require(number, Access::Random)?;
    channels::with(number, |open, _| Ok(open.last_record + 1))
}

fn transfer(
    number: i64,
    wanted: i64,
    action: fn(&mut Open, &mut Record) -> Fallible<()>,
) -> Fallible<()> {
    channels::require(number, Access::Random)?;
    if !(1..=LAST_RECORD).contains(&wanted) {
        let text = "record numbers go from 1 to {}, and this is {}";
        return Err(Fault::own(BAD_RECORD_NUMBER, text).with([LAST_RECORD, wanted]));
    }
    output::to(channels::sink(number), || output::set_column(0));
    channels::with(number, |open, record| {
        open.file
            .seek((wanted as u64 - 1) * record.bytes().len() as u64)?;
        (open.last_record, open.cursor, open.is_past_end) = (wanted, 0, false);
        action(open, record)
    })
}

/// What the file lacks of the record reads as zeros.
#[apply(entry)]
pub fn mbasic_get(number: i64, wanted: i64) -> Fallible<()> {
    transfer(number, wanted, |open, record| {
        let count = open.file.read(record.bytes_mut())?;
        record.bytes_mut()[count..].fill(0);
        open.is_past_end = count == 0;
        Ok(())
    })
}

#[apply(entry)]
pub fn mbasic_put(number: i64, wanted: i64) -> Fallible<()> {
    transfer(number, wanted, |open, record| {
        open.file.write(record.bytes())
    })
}
