//! Memory, ports, machine code and time.

use super::{coded, file_names};
use crate::abi::{Linked, apply};
use crate::fault::Fallible;
use crate::files::{self, File, Mode};
use crate::{clock, memory};

/// Below this, CP/M keeps its own vectors and buffers.
const LOWEST_LOAD_ADDRESS: usize = 0x100;

#[apply(entry)]
pub fn nevada_wait(port: i64, mask: i64, wanted: i64) -> Fallible<()> {
    memory::wait(port as u8, |value| value & mask as u8 == wanted as u8)
}

#[apply(entry)]
pub fn nevada_pause(tenths: i64) -> Fallible<()> {
    clock::sleep(tenths as u64 * 100)
}

/// FREE. Variables take nothing from the simulated memory, so all that LOAD may use is free.
#[apply(pure_entry)]
pub fn nevada_free(_dummy: i64) -> i64 {
    (memory::SIZE - LOWEST_LOAD_ADDRESS) as i64
}

#[apply(entry)]
pub fn nevada_call(routine: Linked, address: i64, parameter: i64) -> Fallible<i64> {
    let result = routine.call_with_memory(address as u16, parameter as u16);
    result.map(i64::from)
}

/// Returns the address of the file's first block.
#[apply(entry)]
pub fn nevada_load(name: &[u8]) -> Fallible<i64> {
    let file = files::open(&file_names::on_host(name, b".OBJ")?, Mode::Read)?;
    let start = load_blocks(file);
    file.close().and(start)
}

/// Each block is a length, an address and its bytes. A length of 0 or the file's end follows them.
fn load_blocks(file: File) -> Fallible<i64> {
    let damaged = || file.fault(coded("RD", "\"{s}\" is not a whole object file"));
    let mut start = None;
    let mut head = [0; 4];
    while file.read(&mut head)? == head.len() && head[..2] != [0, 0] {
        let word = |at: usize| usize::from(u16::from_le_bytes([head[at], head[at + 1]]));
        let (length, address) = (word(0), word(2));
        if address < LOWEST_LOAD_ADDRESS || address + length > memory::SIZE {
            let fault = coded(
                "MP",
                "\"{s}\" has {} bytes for address {}, outside 256 to 65535",
            );
            return Err(file.fault(fault.with([length as i64, address as i64])));
        }
        for place in address..address + length {
            memory::poke(place as u16, file.next_byte()?.ok_or_else(damaged)?);
        }
        start.get_or_insert(address as i64);
    }
    start.ok_or_else(damaged)
}
