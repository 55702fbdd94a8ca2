//! What would go wrong at run time, found without running.

pub mod codes;
