//! Calls to C functions supplied with `--link`.

use core::ffi::c_void;
use core::mem::transmute;

use super::{Kind, Parameter};
use crate::fault::{Cause, Fallible, Fault};
use crate::memory;

/// The address of a linked function, or of none. An entry takes it as an `Int`, which must come
/// from `Op::Linked`, and calls it with the signature that the dialect's page gives.
#[derive(Clone, Copy)]
pub struct Linked(*const c_void);

impl Parameter for Linked {
    type Raw = i64;
    const KIND: Kind = Kind::Int;

    unsafe fn from_raw(raw: i64) -> Linked {
        Linked(raw as usize as *const c_void)
    }
}

impl Linked {
    pub const ABSENT: Linked = Linked(core::ptr::null());

    pub fn is_present(self) -> bool {
        !self.0.is_null()
    }

    /// Output is flushed first, in case the function writes or never returns.
    fn address(self) -> Fallible<*const c_void> {
        if !self.is_present() {
            return Err(Fault::new(
                Cause::NotLinked,
                "no object given with --link supplies this routine",
            ));
        }
        crate::console::flush()?;
        Ok(self.0)
    }

    /// `uint16_t f(uint16_t address, uint16_t parameter, uint8_t memory[65536])`
    pub fn call_with_memory(self, address: u16, parameter: u16) -> Fallible<u16> {
        // SAFETY: the address is that of a function with this signature.
        let function: extern "C" fn(u16, u16, *mut u8) -> u16 =
            unsafe { transmute(self.address()?) };
        Ok(memory::with(|bytes| {
            function(address, parameter, bytes.as_mut_ptr())
        }))
    }

    /// `void f(double *, ...)`, with up to 16 pointers to the `values` at `offsets`, and then nulls.
    pub fn call_by_reference(self, values: &mut [f64], offsets: &[usize]) -> Fallible<()> {
        type P = *mut f64;
        type Function = extern "C" fn(P, P, P, P, P, P, P, P, P, P, P, P, P, P, P, P);
        // SAFETY: the address is that of a function with some of these parameters; C ignores the rest.
        let function: Function = unsafe { transmute(self.address()?) };
        let (start, mut pointers) = (values.as_mut_ptr(), [core::ptr::null_mut(); 16]);
        for (pointer, &offset) in pointers.iter_mut().zip(offsets) {
            if offset < values.len() {
                *pointer = start.wrapping_add(offset);
            }
        }
        let [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] = pointers;
        function(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p);
        all_numbers(values)
    }

    /// `double f(double, double)`
    pub fn call_with_pair(self, first: f64, second: f64) -> Fallible<f64> {
        // SAFETY: the address is that of a function with this signature.
        let function: extern "C" fn(f64, f64) -> f64 = unsafe { transmute(self.address()?) };
        let result = function(first, second);
        all_numbers(&[result]).map(|()| result)
    }
}

fn all_numbers(values: &[f64]) -> Fallible<()> {
    if values.iter().any(|value| value.is_nan()) {
        return Err(Fault::new(
            Cause::Argument,
            "a linked routine gave a value that is not a number",
        ));
    }
    Ok(())
}
