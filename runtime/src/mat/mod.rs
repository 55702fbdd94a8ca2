//! MAT statements.
