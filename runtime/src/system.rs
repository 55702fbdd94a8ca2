//! What happens when a program starts, faults and ends.

use crate::fault::Fault;

pub fn raise(_fault: &Fault) {}
