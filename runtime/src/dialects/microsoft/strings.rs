//! The string functions and statements that are not inline. The compiler checks every count.

use super::layout::Layout;
use super::{illegal, scan};
use crate::abi::{Answer, Text, apply};
use crate::fault::Fallible;
use crate::number::microsoft::{Basic80, Wide};
use crate::number::{Encoding, Number, Numbers, Real};

#[apply(pure_entry)]
pub fn ms_val(numbers: &'static Numbers, text: &[u8], is_extended: bool) -> Fallible<Number> {
    scan::number(numbers, text, is_extended).value
}

fn give_number(answer: Answer, value: Number, layout: Layout) -> Fallible<()> {
    layout.with(value, |text| answer.give(text.trim_ascii_end()))
}

#[apply(entry)]
pub fn mbasic_str(answer: Answer, value: Number, is_double: bool) -> Fallible<()> {
    give_number(answer, value, Layout::of(is_double))
}

#[apply(entry)]
pub fn altair_str(answer: Answer, value: Number) -> Fallible<()> {
    give_number(answer, value, Layout::ALTAIR)
}

/// The low 16 bits of `value`, in digits of `bits` bits.
#[apply(entry)]
pub fn mbasic_digits(answer: Answer, value: i64, bits: i64) -> Fallible<()> {
    let (value, bits) = (u32::from(value as u16), bits as u32);
    let text = answer.text();
    let count = value.checked_ilog2().unwrap_or(0) / bits + 1;
    (0..count).rev().try_for_each(|place| {
        text.push(b"0123456789ABCDEF"[((value >> (place * bits)) & ((1 << bits) - 1)) as usize])
    })
}

#[apply(entry)]
pub fn mbasic_string(answer: Answer, count: i64, byte: i64) -> Fallible<()> {
    answer.text().resize(count as usize, byte as u8)
}

/// `start` and the result count from 1.
#[apply(pure_entry)]
pub fn mbasic_instr(start: i64, text: &[u8], wanted: &[u8]) -> i64 {
    let rest = text.get(start as usize - 1..).unwrap_or_default();
    let found = match wanted {
        [] => (!rest.is_empty()).then_some(0),
        [first, more @ ..] => (0..rest.len()).find(|&at| {
            rest[at] == *first && (more.is_empty() || rest[at + 1..].starts_with(more))
        }),
    };
    found.map_or(0, |at| start + at as i64)
}

/// The MID$ statement, which never changes a length. `start` counts from 1.
#[apply(entry)]
pub fn mbasic_replace(target: &mut Text, start: i64, count: i64, text: &[u8]) -> Fallible<()> {
    let length = target.len();
    let Some(part @ [_, ..]) = target.bytes_mut().get_mut(start as usize - 1..) else {
        let text = "MID$ starts at {}, past the end of a string of {} characters";
        return Err(illegal(text).with([start, length as i64]));
    };
    let count = (count as usize).min(part.len()).min(text.len());
    part[..count].copy_from_slice(&text[..count]);
    Ok(())
}

/// LSET and RSET.
#[apply(entry)]
pub fn mbasic_justify(target: &mut Text, text: &[u8], to_right: bool) {
    let bytes = target.bytes_mut();
    let count = text.len().min(bytes.len());
    let start = if to_right { bytes.len() - count } else { 0 };
    bytes.fill(b' ');
    bytes[start..][..count].copy_from_slice(&text[..count]);
}

#[apply(entry)]
pub fn mbasic_mki(answer: Answer, value: i64) -> Fallible<()> {
    answer.give(&(value as i16).to_le_bytes())
}

#[apply(entry)]
pub fn mbasic_mks(answer: Answer, value: Number) -> Fallible<()> {
    let single = Basic80::from_f64(value.to_f64()).map_err(|fault| fault.going_on_with(0))?;
    answer.give(&single.packed().to_le_bytes())
}

#[apply(entry)]
pub fn mbasic_mkd(answer: Answer, value: Number) -> Fallible<()> {
    let packed = match value.numbers.encoding {
        Encoding::Microsoft56 => value.bits,
        _ => Wide::from_f64(value.to_f64())
            .map_err(|fault| fault.going_on_with(0))?
            .to_bits(),
    };
    answer.give(&packed.to_le_bytes())
}

fn first_bytes<const N: usize>(text: &[u8]) -> Fallible<[u8; N]> {
    let too_short = illegal("the string has {} bytes, and the number needs {}");
    text.first_chunk()
        .copied()
        .ok_or_else(|| too_short.with([text.len() as i64, N as i64]))
}

#[apply(pure_entry)]
pub fn mbasic_cvi(text: &[u8]) -> Fallible<i64> {
    Ok(i16::from_le_bytes(first_bytes(text)?).into())
}

#[apply(pure_entry)]
pub fn mbasic_cvs(numbers: &'static Numbers, text: &[u8]) -> Fallible<Number> {
    numbers.float(Basic80::unpacked(u32::from_le_bytes(first_bytes(text)?)).to_f64())
}

#[apply(pure_entry)]
pub fn mbasic_cvd(numbers: &'static Numbers, text: &[u8]) -> Fallible<Number> {
    let value = Wide::unpacked(u64::from_le_bytes(first_bytes(text)?));
    match numbers.encoding {
        Encoding::Microsoft56 => Ok(numbers.number(value.to_bits())),
        _ => numbers.float(value.to_f64()),
    }
}
