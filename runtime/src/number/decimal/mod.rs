//! The decimal number format.
