//! The nicolet number format.
