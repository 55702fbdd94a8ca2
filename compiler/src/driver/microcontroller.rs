//! Programs for boards with flash: linking them, and whether they fit.

use std::ops::Range;

use super::{Analysis, Building, Emit, codes, firmware};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::link::{Job, flash};
use crate::target::{self, Board};

/// The allocator's own tables, and a few strings.
const SMALLEST_HEAP: u64 = 2 << 10;

/// What goes into flash, or `None` if the program does not fit.
pub fn link(
    job: &Job,
    board: &Board,
    flash: Range<u64>,
    building: &Building,
    analysis: &mut Analysis,
) -> Result<Option<Vec<u8>>> {
    let map = flash::Map {
        flash: flash.start,
        ram: board.program_memory(),
    };
    let linked = flash::link(job, &map, target::linker()?)?;
    let (code, variables, stack) = (
        linked.image.len() as u64,
        linked.variables,
        board.stack_size(),
    );
    let (flash_size, ram_size) = (flash.end - flash.start, map.ram.end - map.ram.start);

    let refusal = |memory: &str, needed: u64, available: u64| {
        let name = &building.target.name;
        let message =
            format!("the program needs {needed} bytes of {memory}, and {name} has {available}");
        (needed > available).then(|| Diagnostic::new(&codes::DOES_NOT_FIT, message))
    };
    let too_long = refusal("flash", code, flash_size).map(|it| {
        it.help("shorten the program or its RAM disk, or change flash.size in the board file")
    });
    let too_wide = refusal("RAM", variables + SMALLEST_HEAP + stack, ram_size).map(|it| {
        it.note(format!(
            "variables {variables}, heap {SMALLEST_HEAP}, stack {stack}; PEEK and POKE take 64 KB"
        ))
        .help("make the arrays smaller, or change memory.size or memory.stack in the board file")
    });
    if too_long.is_some() || too_wide.is_some() {
        analysis
            .diagnostics
            .extend(too_long.into_iter().chain(too_wide));
        return Ok(None);
    }
    let heap = ram_size - variables - stack;
    analysis.memory_used = Some(format!(
        "flash: {code} of {flash_size} bytes\n\
         RAM: {variables} for variables, {stack} for the stack, {heap} left for the heap\n"
    ));
    Ok(Some(match building.emit {
        Emit::Bin => linked.image,
        Emit::Hex => firmware::hex(&linked.image, flash.start)?,
        _ => linked.elf,
    }))
}
