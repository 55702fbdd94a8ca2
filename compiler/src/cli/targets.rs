//! `tenprint targets`.

use super::{Status, streams};
use crate::error::Result;
use crate::target::{self, Readiness, Streams, Target};

pub fn run() -> Result<Status> {
    for target in Target::built_in()? {
        let mut needs = Vec::new();
        match target.readiness() {
            Readiness::Built => {}
            Readiness::Buildable => needs.push("builds its runtime on first use".into()),
            Readiness::NoToolchain => {
                needs.push(format!("needs `rustup target add {}`", target.triple()))
            }
        }
        if target.architecture.is_32_bit() && target::linker().is_err() {
            needs.push("needs ld.lld".into());
        }
        if target.runner(Streams::Plain).is_err() {
            needs.extend(target.emulator().map(|name| format!("needs {name} to run")));
        }
        let state = if needs.is_empty() {
            "ready".into()
        } else {
            needs.join("; ")
        };
        streams::print(format!(
            "{:<16}{}: {state}\n",
            target.name,
            target.description()
        ))?;
    }
    Ok(Status::Success)
}
