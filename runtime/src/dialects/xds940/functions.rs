//! The functions of numbers, dates and times that only this dialect has.

use super::{Message, print, read};
use crate::abi::{Answer, apply};
use crate::buffer::Buffer;
use crate::fault::Fallible;
use crate::number::double::Double;
use crate::number::{Number, Numbers, Numeral};
use crate::{clock, random};

const FRACTION_BITS: u32 = 38;
const TICKS_PER_SECOND: u64 = 60;

#[apply(entry)]
pub fn xds_rnd() -> Double {
    let steps = (random::bits() >> (64 - FRACTION_BITS)).max(1);
    Double(steps as f64 / (1_u64 << FRACTION_BITS) as f64)
}

#[apply(pure_entry)]
pub fn xds_str(value: Number, answer: Answer) -> Fallible<()> {
    let mut text = Buffer::new();
    print::write_number(value, &mut text);
    answer.give(&text)
}

#[apply(entry)]
pub fn xds_num(numbers: &'static Numbers, text: &[u8]) -> Fallible<Number> {
    if let Some((numeral, [])) = Numeral::scan(text.trim_ascii(), b"Ee") {
        return read::value_of(numbers, &numeral);
    }
    let infinity = numbers
        .float(f64::INFINITY)
        .map_or_else(|fault| fault.substitute, |it| it.bits);
    let fault = Message::BadStrChar.fault("\"{s}\" is not a number, so NUM gives the largest one");
    Err(fault.about(text).going_on_with(infinity))
}

#[apply(entry)]
pub fn xds_dat(answer: Answer) -> Fallible<()> {
    let (now, mut text) = (clock::now(), Buffer::new());
    let parts = [
        now.year % 100,
        now.month,
        now.day,
        now.hour,
        now.minute,
        now.second,
    ];
    for (part, &mark) in parts.into_iter().zip(b"// :: ") {
        text.int_padded(part, 2, b'0');
        text.push(mark);
    }
    answer.give(&text)
}

/// For 0 the time since the system started, and otherwise the processor time used.
#[apply(entry)]
pub fn xds_tim(which: i64) -> i64 {
    let time = if which == 0 {
        clock::milliseconds()
    } else {
        clock::processor_milliseconds()
    };
    (time * TICKS_PER_SECOND / 1000) as i64
}
