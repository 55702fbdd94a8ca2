//! The 64 KB and 256 ports that PEEK, POKE, INP and OUT reach. A board may put devices in front of them.

use crate::abi::{Global, apply};
use crate::board::Space;
use crate::platform;

pub const SIZE: usize = 1 << 16;

static MEMORY: Global<[u8; SIZE]> = Global::new([0; SIZE]);
static PORTS: Global<[u8; 256]> = Global::new([0; 256]);
static WATCHER: Global<Option<fn(u16)>> = Global::new(None);

/// Has `watcher` called after each POKE, with its address.
pub(crate) fn watch(watcher: fn(u16)) {
    WATCHER.set(Some(watcher));
}

pub(crate) fn stop_watching() {
    WATCHER.set(None);
}

/// The simulated memory itself, without any device that overlays it.
pub fn with<R>(action: impl FnOnce(&mut [u8; SIZE]) -> R) -> R {
    MEMORY.with(action)
}

pub fn peek(address: u16) -> u8 {
    platform::read_device(Space::Memory, address)
        .unwrap_or_else(|| with(|bytes| bytes[usize::from(address)]))
}

pub fn poke(address: u16, value: u8) {
    store(address, value);
    if let Some(watcher) = WATCHER.get() {
        watcher(address);
    }
}

/// A POKE that nothing watches.
pub(crate) fn store(address: u16, value: u8) {
    if !platform::write_device(Space::Memory, address, value) {
        with(|bytes| bytes[usize::from(address)] = value);
    }
}

/// A simulated port gives back what was last sent to it.
pub fn input(port: u8) -> u8 {
    platform::read_device(Space::Ports, port.into())
        .unwrap_or_else(|| PORTS.with(|ports| ports[usize::from(port)]))
}

pub fn output(port: u8, value: u8) {
    if !platform::write_device(Space::Ports, port.into(), value) {
        PORTS.with(|ports| ports[usize::from(port)] = value);
    }
}

#[apply(entry)]
pub fn memory_peek(address: i64) -> i64 {
    peek(address as u16).into()
}

#[apply(entry)]
pub fn memory_poke(address: i64, value: i64) {
    poke(address as u16, value as u8);
}

#[apply(entry)]
pub fn port_input(port: i64) -> i64 {
    input(port as u8).into()
}

#[apply(entry)]
pub fn port_output(port: i64, value: i64) {
    output(port as u8, value as u8);
}

/// Waits until a port's value is `wanted`.
pub fn wait(port: u8, wanted: impl Fn(u8) -> bool) -> crate::fault::Fallible<()> {
    while !wanted(input(port)) {
        // A real device is watched closely.
        crate::clock::sleep(u64::from(!cfg!(target_os = "none")))?;
    }
    Ok(())
}
