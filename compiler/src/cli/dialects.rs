//! `tenprint dialects`.

use super::{Status, streams};
use crate::dialects;
use crate::driver::DEFAULT_DIALECT;
use crate::error::Result;

pub fn run() -> Result<Status> {
    for dialect in dialects::ALL {
        let remark = match dialect.name {
            DEFAULT_DIALECT => " (default)",
            _ => "",
        };
        streams::print(format!("{:<12}{}{remark}\n", dialect.name, dialect.title))?;
    }
    Ok(Status::Success)
}
