//! RND and RANDOMIZE.

use crate::abi::{Global, apply};
use crate::fault::Fallible;
use crate::number::microsoft::Basic80;
use crate::number::{Number, Numbers, Real};

const MULTIPLIERS: [i32; 8] = [
    -26_514_538,
    16_129_081,
    -11_769_122,
    13_098_250,
    -20_161_190,
    -10_426_890,
    -13_483_109,
    12_482_518,
];
/// In their stored form.
const ADDENDS: [u32; 3] = [0x6846_B168, 0x6992_E999, 0x6875_D110];
/// Every so many numbers, the generator is nudged out of any short cycle.
const NUDGE_PERIOD: u8 = 171;

struct Generator {
    /// In its stored form.
    last: u32,
    multiplier: u8,
    addend: u8,
    since_nudge: u8,
}

const FRESH: Generator = Generator {
    last: 0x804F_C752,
    multiplier: 0,
    addend: 0,
    since_nudge: 0,
};

static GENERATOR: Global<Generator> = Global::new(FRESH);

impl Generator {
    #[inline]
    fn step(&mut self) -> Fallible<()> {
        self.multiplier = self.multiplier.wrapping_add(1) % 8;
        let multiplier = Basic80::from_int(MULTIPLIERS[usize::from(self.multiplier)].into());
        let addend = Basic80::unpacked(ADDENDS[usize::from(self.addend)]);
        self.addend = (self.addend + 1) % 3;
        self.mix(
            Basic80::unpacked(self.last)
                .multiply(multiplier)?
                .add(addend)?,
        )
    }

    /// Takes the bytes of `value`, turned round, as the next number's mantissa.
    #[inline]
    fn mix(&mut self, value: Basic80) -> Fallible<()> {
        let [low, mut middle, mut high, exponent] = value.packed().to_le_bytes();
        let mut low = low ^ 0x4F;
        self.since_nudge = self.since_nudge.wrapping_add(1);
        if self.since_nudge == NUDGE_PERIOD {
            self.since_nudge = 0;
            (low, middle, high) = (
                low.wrapping_add(1),
                middle.wrapping_sub(1),
                high.wrapping_add(1),
            );
        }
        let mantissa = u32::from_be_bytes([low, middle, high, exponent]);
        self.last = Basic80::from_f64(f64::from(mantissa) / (1_u64 << 32) as f64)?.packed();
        Ok(())
    }
}

pub(super) fn reset() {
    GENERATOR.with(|generator| *generator = FRESH);
}

fn after(
    numbers: &'static Numbers,
    action: impl FnOnce(&mut Generator) -> Fallible<()>,
) -> Fallible<Number> {
    let last = GENERATOR.with(|generator| action(generator).map(|()| generator.last))?;
    numbers.float(Basic80::unpacked(last).to_f64())
}

#[apply(entry)]
pub fn ms_rnd_next(numbers: &'static Numbers) -> Fallible<Number> {
    after(numbers, Generator::step)
}

/// Zero gives the last number again, and a negative argument starts a sequence of its own.
#[apply(entry)]
pub fn ms_rnd(argument: Number) -> Fallible<Number> {
    after(argument.numbers, |generator| match argument.to_f64() {
        0.0 => Ok(()),
        seed @ ..0.0 => {
            (
                generator.multiplier,
                generator.addend,
                generator.since_nudge,
            ) = (u8::MAX, 0, u8::MAX);
            generator.mix(Basic80::from_f64(seed)?)
        }
        _ => generator.step(),
    })
}

/// Takes the low 16 bits, so that TIMER can be the seed.
#[apply(entry)]
pub fn mbasic_randomize(seed: i64) -> Fallible<()> {
    GENERATOR.with(|generator| {
        generator.last = generator.last & 0xFF00_00FF | u32::from(seed as u16) << 8;
        generator.step()
    })
}
