//! Number formats. Each is a type that implements [`Real`] and is declared with `number_format!`.

#[macro_use]
mod format;
mod digits;
mod numeral;
mod real;

pub mod binary_decimal;
pub mod decimal;
pub mod double;
pub mod honeywell;
pub mod microsoft;
pub mod narrowed;
pub mod nicolet;
pub mod xds;

pub use digits::{Digits, POWERS_OF_TEN};
pub use format::{Encoding, Format, FormatDescription, Number, Numbers};
pub use numeral::Numeral;
pub use real::{Arithmetic, Function, Real, Rounding};
