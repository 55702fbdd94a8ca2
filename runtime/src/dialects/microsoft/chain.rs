//! What CHAIN hands to the next program.

use crate::abi::{Global, SymbolKind, Symbols, apply};
use crate::fault::{Cause, Fallible, Fault};

/// In place of a line: the program's first.
pub const FROM_THE_START: i64 = -1;

static WANTED_LINE: Global<i64> = Global::new(FROM_THE_START);

/// `common` has the names to hand on with commas between them, and `(` after that of an array.
#[apply(entry)]
pub fn mbasic_leave(symbols: &mut Symbols, line: i64, all: bool, common: &[u8]) -> Fallible<()> {
    WANTED_LINE.set(line);
    symbols.keep(|symbol| {
        let ending: &[u8] = if symbol.kind == SymbolKind::Array {
            b"("
        } else {
            b""
        };
        let mut names = common.split(|&byte| byte == b',');
        all || names.any(|name| name.strip_prefix(symbol.name()) == Some(ending))
    })
}

/// RUN hands nothing on.
#[apply(entry)]
pub fn mbasic_leave_nothing() {
    WANTED_LINE.set(FROM_THE_START);
    Symbols::forget_kept();
}

/// Takes over the variables, and returns the line at which to start.
#[apply(entry)]
pub fn mbasic_enter(symbols: &mut Symbols) -> Fallible<i64> {
    symbols.restore().map(|()| WANTED_LINE.get())
}

/// Reached only if no line was entered.
#[apply(entry)]
pub fn mbasic_enter_first_line() -> Fallible<()> {
    match WANTED_LINE.get() {
        FROM_THE_START => Ok(()),
        line => {
            let text = "CHAIN names line {}, which this program does not have";
            Err(Fault::new(Cause::MissingLine, text).with([line]))
        }
    }
}
