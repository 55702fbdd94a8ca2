//! `tenprint consoles`.

use tenprint_runtime::console::catalogue;

use super::{Status, streams};
use crate::error::Result;

pub fn run() -> Result<Status> {
    for (name, description) in catalogue::names() {
        streams::print(format!("{name:<15}{description}\n"))?;
    }
    Ok(Status::Success)
}
