//! Standard output and standard error, which may be closed, full or terminals.

use std::env;
use std::io::{self, IsTerminal, Write};

use ariadne::{Color, Fmt};

use super::Status;
use crate::diagnostic::printable;
use crate::error::{Error, Result};

/// A reader that has gone, as `head` does, is no error.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(bytes.as_ref())
        .and_then(|()| stdout.flush())
    {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::file("write", "standard output".as_ref(), cause))
        }
        _ => Ok(()),
    }
}

pub fn print_to_stderr(text: &str) {
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn stderr_has_colour() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Shows an error, and gives the status that it calls for.
pub fn report_error(error: &Error) -> Status {
    let (help, status) = match error {
        Error::Call { help, .. } => (help.as_str(), Status::WrongCall),
        Error::Internal(_) => (
            "this is a bug in tenprint: please report it, with the program",
            Status::InternalError,
        ),
    };
    let colour = stderr_has_colour();
    let rows = |text: &str| {
        let rows: Vec<_> = text.lines().map(printable).collect();
        rows.join("\n        ")
    };
    let heading = "error".fg(colour.then_some(Color::Red));
    let mut text = format!("{heading}: {}\n", rows(&error.to_string()));
    if !help.is_empty() {
        let heading = "help".fg(colour.then_some(Color::Cyan));
        text += &format!("  {heading}: {}\n", rows(help));
    }
    print_to_stderr(&text);
    status
}
