//! The honeywell number format.
