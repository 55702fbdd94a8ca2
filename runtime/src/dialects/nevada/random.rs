//! RND: a linear congruential generator on as many decimal digits as the dialect has.

use super::DIGITS;
use crate::abi::{Global, apply};
use crate::fault::Fallible;
use crate::number::Number;

struct Generator {
    modulus: u64,
    multiplier: u64,
    increment: u64,
    first_state: u64,
    /// What a negative argument sets.
    restart: u64,
}

const EIGHT: Generator = Generator {
    modulus: 100_000_000,
    multiplier: 57_721_621,
    increment: 21_132_487,
    first_state: 31_415_926,
    restart: 31_415_936,
};

const TWELVE: Generator = Generator {
    modulus: 1_000_000_000_000,
    multiplier: 577_215_664_821,
    increment: 211_324_865_403,
    first_state: 314_159_265_358,
    restart: 314_159_265_358,
};

static STATE: Global<Option<u64>> = Global::new(None);

impl Generator {
    #[inline(always)]
    fn draw(&self, argument: Number) -> Fallible<Number> {
        const HALF: u64 = 1_000_000;
        let state = self.seed(argument).or(STATE.get());
        let state = state.unwrap_or(self.first_state);
        // In halves, so that no product needs more than 64 bits.
        let high = state / HALF * self.multiplier % self.modulus * HALF;
        let next = (high + state % HALF * self.multiplier + self.increment) % self.modulus;
        STATE.set(Some(next));
        let numbers = argument.numbers;
        let [next, modulus] = [next, self.modulus].map(|whole| (numbers.from_int)(whole as i64));
        (numbers.divide)(next, modulus).map(|bits| numbers.number(bits))
    }

    /// The first decimals of an argument below 1, and the first digits of a larger one.
    fn seed(&self, argument: Number) -> Option<u64> {
        let digits = (argument.bits != 0).then(|| argument.digits(15))?;
        if digits.is_zero() {
            return None;
        }
        if digits.negative {
            return Some(self.restart);
        }
        let places = (digits.exponent.min(0)..).take(self.modulus.ilog10() as usize);
        Some(places.fold(0, |sum, at| sum * 10 + u64::from(digits.digit(at) - b'0')))
    }
}

#[apply(entry)]
pub fn nevada_random(argument: Number) -> Fallible<Number> {
    match DIGITS.get() {
        8 => EIGHT.draw(argument),
        _ => TWELVE.draw(argument),
    }
}
