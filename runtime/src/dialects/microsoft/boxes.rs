//! The IBM PC's characters on a UTF-8 terminal, for programs that draw boxes with CHR$.
//!
//! The strings of the source and typed lines are UTF-8 already, so only other bytes are translated.

use crate::fault::Fallible;
use crate::output;
use crate::screen::CP437_UPPER_HALF;

pub fn write(text: &[u8]) -> Fallible<()> {
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character.encode_utf8(&mut [0; 4]).as_bytes() {
                // These pairs are far more often `─┐`, `═╗` or `█▓` than one rare letter.
                pair @ [0xC4 | 0xCD | 0xDB..=0xDF, 0xB0..=0xBF] => translate(pair)?,
                bytes => output::write_wrapped(bytes)?,
            }
        }
        translate(chunk.invalid())?;
    }
    Ok(())
}

/// Every byte is 128 or more.
fn translate(bytes: &[u8]) -> Fallible<()> {
    let mut characters = bytes
        .iter()
        .filter_map(|byte| CP437_UPPER_HALF.chars().nth(usize::from(byte - 0x80)));
    characters.try_for_each(|it| output::write_wrapped(it.encode_utf8(&mut [0; 4]).as_bytes()))
}
