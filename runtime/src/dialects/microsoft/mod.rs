//! The runtime of microsoft.
