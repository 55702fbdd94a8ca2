//! The microsoft number format.
