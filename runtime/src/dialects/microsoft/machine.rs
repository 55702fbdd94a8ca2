//! Memory, ports and machine code.

use crate::abi::{Global, Linked, apply};
use crate::fault::Fallible;
use crate::memory;

/// The addresses that DEF USR0 to DEF USR9 gave.
static ROUTINES: Global<[u16; 10]> = Global::new([0; 10]);

#[apply(entry)]
pub fn ms_wait(port: i64, mask: i64, inverted: i64) -> Fallible<()> {
    memory::wait(port as u8, |value| {
        (value ^ inverted as u8) & mask as u8 != 0
    })
}

/// `routine` is from 0 to 9.
#[apply(entry)]
pub fn mbasic_define_usr(routine: i64, address: i64) {
    ROUTINES.with(|routines| routines[routine as usize] = address as u16);
}

#[apply(entry)]
pub fn ms_usr_address(routine: i64) -> i64 {
    ROUTINES.get()[routine as usize].into()
}

#[apply(entry)]
pub fn ms_call(linked: Linked, address: i64, argument: i64) -> Fallible<i64> {
    let result = linked.call_with_memory(address as u16, argument as u16)?;
    Ok(result.cast_signed().into())
}
