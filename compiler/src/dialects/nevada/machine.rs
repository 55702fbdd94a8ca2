//! Memory, ports, time and the system.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::nevada as runtime;
use tenprint_runtime::memory;

use super::operands::{byte, word};
use super::strings;
use crate::dialects::Command;
use crate::parser::common::{finish, finish_call};
use crate::parser::{Parsed, Parser};
use crate::syntax::{Action, Expr};

pub const POKE: Command = Command {
    keyword: "POKE",
    syntax: "POKE address, byte",
    help: "Stores a byte at an address.",
    parse: |parser| call(parser, &memory::MEMORY_POKE, &[word, word]),
};

pub const OUT: Command = Command {
    keyword: "OUT",
    syntax: "OUT port, byte",
    help: "Sends a byte to a port.",
    parse: |parser| call(parser, &memory::PORT_OUTPUT, &[byte, word]),
};

pub const WAIT: Command = Command {
    keyword: "WAIT",
    syntax: "WAIT port, mask, byte",
    help: "Waits until the bits of a port that the mask selects equal a byte.",
    parse: |parser| call(parser, &runtime::NEVADA_WAIT, &[byte, word, word]),
};

pub const PAUSE: Command = Command {
    keyword: "PAUSE",
    syntax: "PAUSE tenths",
    help: "Waits for tenths of a second.",
    parse: |parser| call(parser, &runtime::NEVADA_PAUSE, &[word]),
};

pub const SYSTEM: Command = Command {
    keyword: "SYSTEM",
    syntax: "SYSTEM number",
    help: "Switches Ctrl-C and control characters, closes files, or ends the program.",
    parse: |parser| call(parser, &runtime::NEVADA_SYSTEM, &[word]),
};

pub const LOAD: Command = Command {
    keyword: "LOAD",
    syntax: "LOAD name[, variable]",
    help: "Loads an object file into the simulated memory, and gives its first address.",
    parse: |parser| {
        let name = strings::string(parser)?;
        let start = Expr::call(&runtime::NEVADA_LOAD, [name], parser.span());
        if !parser.accept(",") {
            return finish(parser, Action::Evaluate(start));
        }
        let place = strings::numeric_place(parser)?;
        finish(parser, Action::assign(place, start))
    },
};

/// Reads one argument for each check.
fn call(parser: &mut Parser, entry: &'static Entry, checks: &[fn(Expr) -> Expr]) -> Parsed<()> {
    let mut arguments = Vec::new();
    for check in checks {
        if !arguments.is_empty() {
            parser.expect(",")?;
        }
        arguments.push(check(parser.expression()?));
    }
    finish_call(parser, entry, arguments)
}
