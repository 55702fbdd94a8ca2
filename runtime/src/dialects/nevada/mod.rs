//! The runtime of nevada.
