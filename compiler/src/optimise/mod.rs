//! Passes that make a program faster and leave all that it does unchanged.

pub fn optimise(_program: &mut crate::ir::Program) {}
