//! The library of BASIC routines.
//!
//! Each [`Module`] is written once, in a structured subset of BASIC. Its [`Translation`] for a
//! dialect's [`Profile`] is plain statements, one to a line, which become a listing once they have a
//! [`Placement`].

mod listing;
mod module;
mod profile;
mod translate;
mod words;

pub use listing::{Placement, Working};
pub use module::{Module, Routine};
pub use profile::Profile;
pub use translate::Translation;
