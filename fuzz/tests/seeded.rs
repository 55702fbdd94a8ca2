//! Every target on its seeds and its past findings, and on seeded damage to them.

use std::{panic, thread};

use fastrand::Rng;
use libtest_mimic::{Arguments, Failed, Trial};
use tenprint_fuzz::{TARGETS, Target};

const STACK_SIZE: usize = 256 << 20;

fn damaged(inputs: &[Vec<u8>], seed: u64) -> Vec<u8> {
    let mut random = Rng::with_seed(seed);
    let mut bytes = random.choice(inputs).unwrap().clone();
    for _ in 0..random.usize(1..6) {
        let start = random.usize(..=bytes.len());
        let end = bytes.len().min(start + random.usize(..4));
        let other = random.choice(inputs).unwrap();
        let (skipped, length) = (random.usize(..=other.len()), random.usize(..12));
        let piece = match random.bool() {
            true => vec![random.u8(..)],
            false => other.iter().copied().skip(skipped).take(length).collect(),
        };
        bytes.splice(start..end, piece);
    }
    bytes
}

fn survives(target: &Target) -> Result<(), Failed> {
    let inputs = target.inputs();
    let damage = (0..target.quick_rounds).map(|seed| damaged(&inputs, seed));
    for input in inputs.iter().cloned().chain(damage) {
        panic::catch_unwind(|| (target.run)(&input))
            .map_err(|_| format!("failed on b\"{}\"", input.escape_ascii()))?;
    }
    Ok(())
}

fn main() {
    let trial = |target: &'static Target| {
        Trial::test(target.name, move || {
            let builder = thread::Builder::new().stack_size(STACK_SIZE);
            builder.spawn(|| survives(target))?.join().unwrap()
        })
    };
    libtest_mimic::run(&Arguments::from_args(), TARGETS.iter().map(trial).collect()).exit();
}
