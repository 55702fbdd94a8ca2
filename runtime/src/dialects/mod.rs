//! What only one dialect does at run time: its messages, print layout, input rules and statements.

pub mod honeywell;
pub mod microsoft;
pub mod microworld;
pub mod minimal;
pub mod nevada;
pub mod nicolet;
pub mod xds940;
