//! The runtime of nicolet.
