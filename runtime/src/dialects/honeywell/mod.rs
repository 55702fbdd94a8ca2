//! The runtime of honeywell.
