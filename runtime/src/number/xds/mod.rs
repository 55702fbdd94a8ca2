//! The xds number format.
