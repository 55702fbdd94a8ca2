//! The runtime of minimal.
