//! The runtime of microworld.
