//! MAT input and output.

use super::read::Record;
use super::*;
use crate::abi::{Answer, Array, Data};
use crate::mat::{self, Element};
use crate::number::{Number, Numbers};

fn fill(
    array: &mut Array,
    mut number: impl FnMut(&'static Numbers) -> Fallible<Number>,
    text: impl FnMut(Answer) -> Fallible<()>,
) -> Fallible<()> {
    match array.numbers() {
        Some(numbers) => mat::fill_numbers(array, numbers, |numbers, _| number(numbers)),
        None => mat::fill_texts(array, text),
    }
}

#[apply(entry)]
pub fn nicolet_mat_input(array: &mut Array) -> Fallible<()> {
    channels::with_record(Record::drop_rest);
    fill(array, nicolet_input_number, nicolet_input_text)
}

#[apply(entry)]
pub fn nicolet_mat_linput(array: &mut Array) -> Fallible<()> {
    fill(array, nicolet_linput_number, nicolet_linput_text)
}

#[apply(entry)]
pub fn nicolet_mat_read(array: &mut Array, data: &Data) -> Fallible<()> {
    fill(
        array,
        |numbers| nicolet_read_number(numbers, data),
        |answer| nicolet_read_text(data, answer),
    )
}

#[apply(entry)]
pub fn nicolet_mat_fetch(array: &mut Array) -> Fallible<()> {
    fill(array, nicolet_fetch_number, nicolet_fetch_text)
}

#[apply(entry)]
pub fn nicolet_mat_write(array: &Array) -> Fallible<()> {
    mat::visit(array, false, |element, _| match element {
        Element::Number(value) => nicolet_write_number(value),
        Element::Text(text) => nicolet_write_text(text),
    })
}

/// `mark` is the comma or semicolon after the array's name, or empty.
#[apply(entry)]
pub fn nicolet_mat_print(array: &Array, mark: &[u8]) -> Fallible<()> {
    mat::visit(array, !mark.is_empty(), |element, position| {
        if position.is_first {
            output::close_line()?;
        } else if mark != b";" {
            nicolet_print_comma()?;
        }
        match element {
            Element::Number(value) => nicolet_print_number(value)?,
            Element::Text(text) => nicolet_print_text(text)?,
        }
        if position.is_last {
            output::newline()
        } else {
            Ok(())
        }
    })
}
