//! The runtime of xds940.
