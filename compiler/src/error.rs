//! Failures that are not faults in the BASIC program.

use std::path::Path;
use std::{fmt, io};

#[derive(Debug)]
pub enum Error {
    /// A wrong call, or a file or tool that cannot be used.
    Call { message: String, help: String },
    /// A bug in the compiler.
    Internal(String),
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn call(message: impl Into<String>, help: impl Into<String>) -> Error {
        Error::Call {
            message: message.into(),
            help: help.into(),
        }
    }

    /// `action` is a verb: "read", "write".
    pub fn file(action: &str, path: &Path, cause: io::Error) -> Error {
        let cause = cause.to_string();
        let reason = cause.split(" (os error").next().unwrap_or_default();
        let message = format!("cannot {action} {}: {reason}", path.display());
        Error::call(message, "")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Call { message, .. } => out.write_str(message),
            Error::Internal(message) => write!(out, "internal error: {message}"),
        }
    }
}

impl std::error::Error for Error {}
