//! PRINT USING and INPUT USING. A statement sets the picture, which its items then go through.

use alloc::vec::Vec;

use super::characters::RETURN;
use super::picture::{NumberField, Piece, check_picture};
use super::read::{self, Line, PROMPT};
use super::{Message, xds_print_text};
use crate::abi::{Answer, Global, apply};
use crate::buffer::{self, Buffer};
use crate::fault::Fallible;
use crate::number::{Number, Numbers};
use crate::output;

struct Scan {
    picture: Vec<u8>,
    at: usize,
    has_field: bool,
}

static SCAN: Global<Scan> = Global::new(Scan {
    picture: Vec::new(),
    at: 0,
    has_field: false,
});

/// The next piece, or none at the end of the picture, which then starts again.
fn next_piece() -> Fallible<Option<Piece>> {
    SCAN.with(|scan| {
        let next = Piece::split(&scan.picture[scan.at..])?;
        scan.at = next.map_or(0, |(_, rest)| scan.picture.len() - rest.len());
        Ok(next.map(|(piece, _)| piece))
    })
}

fn rescan() {
    SCAN.with(|scan| scan.at = 0);
}

/// The next field. `pass` is given each run of literal text before it.
fn next_field(mut pass: impl FnMut(&[u8]) -> Fallible<()>) -> Fallible<Piece> {
    if !SCAN.with(|scan| scan.has_field) {
        return Err(Message::ErrInFormat.fault("the picture has no field for a value"));
    }
    let mut literal = Vec::new();
    loop {
        match next_piece()? {
            Some(Piece::Literal(byte)) => buffer::push(&mut literal, byte)?,
            Some(field) => return pass(&literal).map(|()| field),
            None => {}
        }
    }
}

fn number_field(piece: Piece) -> Fallible<NumberField> {
    match piece {
        Piece::Number(field) => Ok(field),
        _ => {
            Err(Message::FormatNotForNumber
                .fault("a number meets a field of $, which is for a string"))
        }
    }
}

fn text_width(piece: Piece) -> Fallible<usize> {
    match piece {
        Piece::Text(width) => Ok(width),
        _ => {
            Err(Message::FormatNotForString
                .fault("a string meets a field of #, which is for a number"))
        }
    }
}

#[apply(entry)]
pub fn xds_use_picture(picture: &[u8]) -> Fallible<()> {
    let has_field = check_picture(picture)?;
    SCAN.with(|scan| {
        (scan.at, scan.has_field) = (0, has_field);
        scan.picture.clear();
        buffer::append(&mut scan.picture, picture)
    })
}

#[apply(entry)]
pub fn xds_format_number(value: Number) -> Fallible<()> {
    let field = number_field(next_field(xds_print_text)?)?;
    let mut text = Buffer::new();
    field.write(value, &mut text);
    output::blanks(field.width().saturating_sub(text.len()))?;
    output::write(&text)
}

#[apply(entry)]
pub fn xds_format_text(text: &[u8]) -> Fallible<()> {
    let width = text_width(next_field(xds_print_text)?)?;
    xds_print_text(&text[..text.len().min(width)])?;
    output::blanks(width.saturating_sub(text.len()))
}

/// Prints the literal text up to the next field, but for the line ends with which it finishes.
#[apply(entry)]
pub fn xds_format_end() -> Fallible<()> {
    let mut literal = Vec::new();
    while let Some(Piece::Literal(byte)) = next_piece()? {
        buffer::push(&mut literal, byte)?;
    }
    while literal.pop_if(|byte| *byte == RETURN).is_some() {}
    rescan();
    xds_print_text(&literal)
}

#[apply(entry)]
pub fn xds_scan_begin() -> Fallible<()> {
    Line::with(|line| line.open(PROMPT).map(drop))
}

#[apply(entry)]
pub fn xds_scan_end() -> Fallible<()> {
    Line::with(Line::close)
}

/// Starts on a new line and the picture afresh, if no more is left of this line than the literal
/// text that comes next in the picture.
pub(super) fn begin_row() -> Fallible<()> {
    let at = SCAN.with(|scan| scan.at);
    let mut literal = 0;
    while let Some(Piece::Literal(_)) = next_piece()? {
        literal += 1;
    }
    SCAN.with(|scan| scan.at = at);
    Line::with(|line| {
        if at > 0 && line.rest().trim_ascii_end().len() <= literal {
            line.close()?;
            rescan();
            line.open(PROMPT)?;
        }
        Ok(())
    })
}

/// Skips a character of the input for each of the literal, and a line for each return.
fn skip(line: &mut Line, literal: &[u8]) -> Fallible<()> {
    literal.iter().try_for_each(|&byte| match byte {
        RETURN => line.close().and_then(|()| line.open(b"")).map(drop),
        _ => line.take(1).map(drop),
    })
}

#[apply(entry)]
pub fn xds_scan_number(numbers: &'static Numbers) -> Fallible<Number> {
    Line::with(|line| {
        let width = number_field(next_field(|literal| skip(line, literal))?)?.width();
        loop {
            let mut fields = line.take(width)?.split(|&byte| read::is_separator(byte));
            let outcome = match fields.find(|field| !field.is_empty()) {
                Some(field) => read::field_value(numbers, field),
                None => Ok(numbers.int(0)),
            };
            if let Some(outcome) = line.unless_retyped(outcome)? {
                return outcome;
            }
            line.open(PROMPT)?;
        }
    })
}

#[apply(entry)]
pub fn xds_scan_text(answer: Answer) -> Fallible<()> {
    Line::with(|line| {
        let width = text_width(next_field(|literal| skip(line, literal))?)?;
        answer.give(line.take(width.min(super::LONGEST_STRING))?)
    })
}
