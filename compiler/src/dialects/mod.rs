//! The dialects. Each module holds one system's description and the parsers that only it needs.

mod honeywell;
mod mat;
mod microsoft;
mod microworld;
mod minimal;
mod nesting;
mod nevada;
mod nicolet;
mod xds940;

pub use crate::parser::description::*;

pub static ALL: &[&Dialect] = &[
    &nevada::NEVADA,
    &nevada::NEVADA12,
    &microworld::MICROWORLD,
    &honeywell::HONEYWELL,
    &nicolet::NICOLET,
    &xds940::XDS940,
    &minimal::MINIMAL,
    &microsoft::MBASIC,
    &microsoft::ALTAIR,
];

/// The dialect of this name, in any letter case.
pub fn named(name: &str) -> Option<&'static Dialect> {
    ALL.iter()
        .copied()
        .find(|dialect| dialect.name.eq_ignore_ascii_case(name))
}
