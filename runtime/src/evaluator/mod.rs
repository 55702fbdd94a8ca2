//! Expressions typed while the program runs.
