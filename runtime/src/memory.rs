//! The 64 KB and 256 ports that PEEK, POKE, INP and OUT reach. Addresses wrap around.

use crate::abi::Global;

pub const SIZE: usize = 1 << 16;

static MEMORY: Global<[u8; SIZE]> = Global::new([0; SIZE]);
static PORTS: Global<[u8; 256]> = Global::new([0; 256]);

/// The simulated memory itself, without any device that overlays it.
pub fn with<R>(action: impl FnOnce(&mut [u8; SIZE]) -> R) -> R {
    MEMORY.with(action)
}

pub fn peek(address: u16) -> u8 {
    with(|bytes| bytes[usize::from(address)])
}

pub fn poke(address: u16, value: u8) {
    with(|bytes| bytes[usize::from(address)] = value);
}

/// A simulated port gives back what was last sent to it.
pub fn input(port: u8) -> u8 {
    PORTS.with(|ports| ports[usize::from(port)])
}

pub fn output(port: u8, value: u8) {
    PORTS.with(|ports| ports[usize::from(port)] = value);
}

/// Waits until a port's value is `wanted`.
pub fn wait(port: u8, wanted: impl Fn(u8) -> bool) -> crate::fault::Fallible<()> {
    while !wanted(input(port)) {
        crate::clock::sleep(1)?;
    }
    Ok(())
}
