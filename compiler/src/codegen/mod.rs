//! From the IR to an object file, by way of Cranelift.
