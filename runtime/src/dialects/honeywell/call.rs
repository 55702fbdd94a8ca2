//! CALL. A subroutine works on `double` copies of its arguments, which are copied back afterwards.
//!
//! Each variable and array is copied once, however often it is passed, so that two arguments that
//! overlap in the program overlap in the subroutine too.

use alloc::vec::Vec;

use crate::abi::{Array, Global, Linked, apply};
use crate::buffer;
use crate::fault::{Cause, Fallible, Fault};
use crate::number::{Number, Numbers};

struct Arguments {
    values: Vec<f64>,
    /// Where in `values` each argument points.
    offsets: Vec<usize>,
    /// The arrays that have been copied, and where each starts in `values`.
    arrays: Vec<(&'static [u8], usize)>,
    /// Those of the element that is passed next.
    subscripts: Vec<i64>,
}

static ARGUMENTS: Global<Arguments> = Global::new(Arguments {
    values: Vec::new(),
    offsets: Vec::new(),
    arrays: Vec::new(),
    subscripts: Vec::new(),
});

impl Arguments {
    fn start_of(&self, array: &Array) -> Option<usize> {
        let found = self.arrays.iter().find(|(name, _)| *name == array.name());
        found.map(|&(_, start)| start)
    }

    fn copy_in(&mut self, array: &Array, numbers: &'static Numbers) -> Fallible<usize> {
        let start = self.values.len();
        buffer::push(&mut self.arrays, (array.name(), start))?;
        for &word in &array.words()[..array.count()] {
            buffer::push(&mut self.values, as_double(numbers.number(word)))?;
        }
        Ok(start)
    }
}

#[apply(entry)]
pub fn honeywell_begin_call() {
    ARGUMENTS.with(|arguments| {
        arguments.values.clear();
        arguments.offsets.clear();
        arguments.arrays.clear();
    });
}

#[apply(entry)]
pub fn honeywell_pass_number(value: Number) -> Fallible<()> {
    ARGUMENTS.with(|arguments| {
        buffer::push(&mut arguments.offsets, arguments.values.len())?;
        buffer::push(&mut arguments.values, as_double(value))
    })
}

/// Passes the variable that an earlier argument named.
#[apply(entry)]
pub fn honeywell_pass_again(earlier: i64) -> Fallible<()> {
    ARGUMENTS.with(|arguments| {
        let offset = arguments.offsets[earlier as usize];
        buffer::push(&mut arguments.offsets, offset)
    })
}

#[apply(entry)]
pub fn honeywell_pass_subscript(subscript: i64) -> Fallible<()> {
    ARGUMENTS.with(|arguments| buffer::push(&mut arguments.subscripts, subscript))
}

#[apply(entry)]
pub fn honeywell_pass_element(numbers: &'static Numbers, array: &Array) -> Fallible<()> {
    ARGUMENTS.with(|arguments| {
        let offset = array.offset(&arguments.subscripts)?;
        arguments.subscripts.clear();
        let start = match arguments.start_of(array) {
            Some(start) => start,
            None => arguments.copy_in(array, numbers)?,
        };
        buffer::push(&mut arguments.offsets, start + offset)
    })
}

#[apply(entry)]
pub fn honeywell_call(subroutine: Linked, number: i64) -> Fallible<()> {
    if !subroutine.is_present() {
        let text = "no object given with --link defines tenprint_sub{}";
        return Err(Fault::new(Cause::NotLinked, text).with([number]));
    }
    ARGUMENTS.with(|it| subroutine.call_by_reference(&mut it.values, &it.offsets))
}

#[apply(entry)]
pub fn honeywell_returned_number(numbers: &'static Numbers, argument: i64) -> Fallible<Number> {
    numbers.float(ARGUMENTS.with(|it| it.values[it.offsets[argument as usize]]))
}

#[apply(entry)]
pub fn honeywell_returned_array(numbers: &'static Numbers, array: &mut Array) -> Fallible<()> {
    ARGUMENTS.with(|arguments| {
        let start = arguments.start_of(array).unwrap_or(arguments.values.len());
        let count = array.count();
        for (word, &value) in array.words_mut()[..count]
            .iter_mut()
            .zip(&arguments.values[start..])
        {
            *word = (numbers.from_f64)(value)?;
        }
        Ok(())
    })
}

/// Inline arithmetic can leave a negative zero, which the subroutine must not see.
fn as_double(number: Number) -> f64 {
    number.to_f64() + 0.0
}
