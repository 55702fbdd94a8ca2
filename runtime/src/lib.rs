//! The runtime of compiled BASIC programs.
//!
//! It is built twice: as a library, from which the compiler takes entry descriptions and the
//! arithmetic that folds constants, and with the `executable` feature as the archive that programs
//! link against. `unsafe` is confined to `abi` and `platform`.

#![cfg_attr(not(test), no_std)]
#![deny(unsafe_code)]

extern crate alloc;

#[allow(unsafe_code)]
#[macro_use]
pub mod abi;
#[macro_use]
pub mod number;

pub mod board;
pub mod buffer;
pub mod clock;
pub mod console;
pub mod dialects;
pub mod evaluator;
pub mod fault;
pub mod files;
pub mod input;
pub mod loops;
pub mod mat;
pub mod memory;
pub mod mirror;
pub mod output;
#[allow(unsafe_code)]
pub mod platform;
pub mod random;
pub mod saved;
pub mod screen;
pub mod strings;
pub mod system;
pub mod tracing;
pub mod typed_file;
