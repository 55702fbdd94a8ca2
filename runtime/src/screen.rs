//! Cursor, erasing and attributes, in whatever way the console has them. No column count changes
//! but by [`move_cursor`].

use crate::console::driver;
pub use crate::console::{Attribute, Erase};
use crate::fault::Fallible;
use crate::output::{self, Sink};

/// The characters 128 to 255 of the IBM PC.
pub const CP437_UPPER_HALF: &str = "\
    ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»\
    ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀\
    αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// Rows and columns count from 0.
pub fn move_cursor(row: usize, column: usize) -> Fallible<()> {
    output::to(Sink::CONSOLE, || output::set_column(column));
    driver().move_cursor(row, column)
}

pub fn erase(part: Erase) -> Fallible<()> {
    driver().erase(part)
}

pub fn attribute(attribute: Attribute) -> Fallible<()> {
    driver().set(attribute)
}
