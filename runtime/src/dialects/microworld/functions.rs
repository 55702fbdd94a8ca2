//! RND, memory, machine code, and the one string function that is not a plain slice.

use crate::abi::{Answer, Linked, apply};
use crate::fault::Fallible;
use crate::memory;
use crate::number::{Number, Numbers};
use crate::system::{self, Ending};

/// Calling the monitor, or BASIC's hard or soft start, leaves the program for good.
pub const RESTARTS: [i64; 3] = [0, 0x800, 0x80D];

const SEED_HIGH: u16 = 1901;
const SEED_LOW: u16 = 1902;

/// The 2650 has fifteen address lines.
fn address_of(whole: i64) -> u16 {
    whole as u16 & 0x7FFF
}

#[apply(entry)]
pub fn microworld_rnd(numbers: &'static Numbers) -> Fallible<Number> {
    let low = memory::peek(SEED_LOW);
    let high = memory::peek(SEED_HIGH).wrapping_add(low).wrapping_add(1);
    let low = low.wrapping_add(113);
    memory::poke(SEED_HIGH, high);
    memory::poke(SEED_LOW, low);
    let seed = numbers.int(u16::from_be_bytes([high, low]).into());
    (numbers.divide)(seed.bits, numbers.int(65535).bits).map(|bits| numbers.number(bits))
}

#[apply(entry)]
pub fn microworld_peek(address: i64) -> i64 {
    memory::peek(address_of(address)).into()
}

#[apply(entry)]
pub fn microworld_poke(address: i64, value: i64) {
    memory::poke(address_of(address), value as u8);
}

#[apply(entry)]
pub fn microworld_call(routine: Linked, address: i64) -> Fallible<()> {
    if RESTARTS.contains(&address) {
        system::end(Ending::End);
    }
    routine.call_with_memory(address_of(address), 0).map(drop)
}

#[apply(pure_entry)]
pub fn microworld_right(answer: Answer, text: &[u8], count: i64) -> Fallible<()> {
    answer.give(right(text, count as u8))
}

/// The machine found the start as a signed byte, so a count far too large gives nothing.
pub(super) fn right(text: &[u8], count: u8) -> &[u8] {
    if usize::from(count) > text.len() + 128 {
        return &[];
    }
    &text[text.len().saturating_sub(count.into())..]
}
