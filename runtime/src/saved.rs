//! Values put aside while a function that may call itself runs.

use alloc::vec::Vec;

use crate::abi::{Global, apply};
use crate::fault::{self, Fallible};
use crate::number::{Number, Numbers};

static WORDS: Global<Vec<u64>> = Global::new(Vec::new());

fn push(word: u64) -> Fallible<()> {
    WORDS.with(|words| {
        words.try_reserve(1).map_err(|_| fault::OUT_OF_MEMORY)?;
        words.push(word);
        Ok(())
    })
}

fn pop() -> u64 {
    WORDS.with(Vec::pop).unwrap_or(0)
}

#[apply(entry)]
pub fn save_number(value: Number) -> Fallible<()> {
    push(value.bits)
}

#[apply(entry)]
pub fn saved_number(numbers: &'static Numbers) -> Number {
    numbers.number(pop())
}

#[apply(entry)]
pub fn save_int(value: i64) -> Fallible<()> {
    push(value as u64)
}

#[apply(entry)]
pub fn saved_int() -> i64 {
    pop() as i64
}
