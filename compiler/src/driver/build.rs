//! From a sound program's IR to the product.

use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use tenprint_runtime::console::catalogue;
use tenprint_runtime::{files, tracing};

use super::{Analysis, firmware, instrument, linked, microcontroller, prologue};
use crate::codegen::{self, Output};
use crate::error::{Error, Result};
use crate::ir;
use crate::link::{self, Foreign};
use crate::optimise;
use crate::target::{Streams, Target};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Emit {
    /// A static executable
    #[default]
    Exe,
    /// A board's raw memory image
    Bin,
    /// A board's image as Intel HEX
    Hex,
    /// An ELF object, with libtenprint.a and tenprint.h beside it
    Obj,
    /// Assembly language
    Asm,
    /// Cranelift's intermediate form
    Clif,
    /// tenprint's intermediate form
    Ir,
}

/// How a program is to be built.
#[derive(Clone, Debug)]
pub struct Building {
    pub target: Target,
    pub emit: Emit,
    pub unoptimised: bool,
    pub native_cpu: bool,
    pub debug_info: bool,
    pub trace: bool,
    pub profile: bool,
    pub link: Vec<PathBuf>,
    pub sandbox: Option<PathBuf>,
    /// Overrides the board's terminal.
    pub console: Option<String>,
    pub disk: Vec<PathBuf>,
    /// Set where a board's program is to be run under QEMU at once.
    pub emulated: Option<Streams>,
}

impl Building {
    /// An optimised executable, with no other option.
    pub fn for_target(target: Target) -> Building {
        Building {
            target,
            emit: Emit::Exe,
            unoptimised: false,
            native_cpu: false,
            debug_info: false,
            trace: false,
            profile: false,
            link: Vec::new(),
            sandbox: None,
            console: None,
            disk: Vec::new(),
            emulated: None,
        }
    }

    /// Refuses options that would have no effect on this target.
    fn check(&self) -> Result<()> {
        let is_board = self.target.board.is_some();
        let has_disk = !self.disk.is_empty();
        let is_32_bit = self.target.architecture.is_32_bit();
        let conflicts = [
            (
                self.native_cpu && !self.target.is_host(),
                "--cpu native is only for this machine",
            ),
            (
                self.sandbox.is_some() && is_board,
                "a board has only its RAM disk, so --sandbox does not apply",
            ),
            (has_disk && !is_board, "--disk is only for boards"),
            (
                has_disk && self.emit == Emit::Obj,
                "--disk does not apply to an object",
            ),
            (
                self.emit == Emit::Bin && !is_board,
                "--emit bin is only for boards",
            ),
            (
                self.emit == Emit::Hex && !is_board,
                "--emit hex is only for boards",
            ),
            (
                self.debug_info && is_32_bit,
                "-g is only for 64-bit targets",
            ),
            (
                self.emit == Emit::Asm && is_32_bit,
                "--emit asm is only for 64-bit targets; objdump -d reads the ELF file",
            ),
        ];
        match conflicts.iter().find(|(conflicts, _)| *conflicts) {
            Some((_, why)) => Err(Error::call(
                *why,
                format!("the target is {}", self.target.name),
            )),
            None => Ok(()),
        }
    }
}

/// Takes the units out of an analysis that has no errors, and adds the diagnostics of building.
/// There is no product if one of those is an error.
pub fn build(analysis: &mut Analysis, building: &Building) -> Result<Option<Vec<u8>>> {
    building.check()?;
    let Target {
        architecture,
        ref board,
        ..
    } = building.target;
    let is_linked = matches!(building.emit, Emit::Exe | Emit::Bin | Emit::Hex);
    let foreign = Foreign::read(&building.link, architecture)?;
    let mut settings = settings(building)?;
    if building.trace {
        instrument::trace(&mut analysis.units, &analysis.sources);
    }
    if building.profile {
        let listing = instrument::profile(&mut analysis.units, &analysis.sources);
        settings.push(prologue::call(&tracing::PROFILE_START, &listing));
    }
    let mut programs: Vec<_> = analysis.units.drain(..).map(|unit| unit.ir).collect();

    prologue::prepend(&mut programs[0], settings);

    let uses = linked::uses(&programs);
    if is_linked {
        analysis
            .diagnostics
            .extend(linked::warnings(&uses, &foreign));
    }

    for program in &mut programs {
        verify(program, "lowering")?;
        // An inlined GOSUB must fail at the same depth as one that takes room.
        let room = architecture.room_for_gosubs(board.is_some());
        program.gosub_limit.get_or_insert(room);
        // The optimiser moves and merges what a debugger is to show.
        if !building.unoptimised && !building.debug_info {
            optimise::optimise(program);
            verify(program, "optimising")?;
        }
    }

    let output = match building.emit {
        Emit::Ir => {
            let dumps: Vec<_> = programs.iter().map(ToString::to_string).collect();
            return Ok(Some(dumps.join("\n").into()));
        }
        Emit::Exe | Emit::Bin | Emit::Hex | Emit::Obj => Output::Object,
        Emit::Asm => Output::Assembly,
        Emit::Clif => Output::Clif,
    };
    let options = codegen::Options {
        architecture,
        bare_metal: board.is_some(),
        native_cpu: building.native_cpu,
        optimise: !building.unoptimised,
        output,
        debug: building.debug_info.then_some(&analysis.sources),
    };
    let compiled = codegen::compile(&programs, &options);
    let compiled = compiled.map_err(|error| Error::Internal(error.to_string()))?;
    if !is_linked {
        return Ok(Some(compiled));
    }

    let files = firmware::disk_files(&building.disk)?;
    let job = link::Job {
        architecture,
        object: &compiled,
        runtime: &building.target.runtime()?,
        foreign: &foreign,
        wanted: &linked::defined(&uses, &foreign),
        keep_debug_info: building.debug_info,
        board: board.as_ref().map(|board| link::Placement {
            load_address: board.program_memory().start,
            description: board.encode(files, building.emulated),
        }),
    };
    if let Some(board) = board
        && let Some(flash) = board.flash()
    {
        return microcontroller::link(&job, board, flash, building, analysis);
    }
    let linked = link::link(&job)?;
    match board {
        Some(board) => firmware::bootable(&linked, board, building, &mut analysis.diagnostics),
        None => Ok(Some(linked)),
    }
}

fn settings(building: &Building) -> Result<Vec<ir::StatementKind>> {
    let mut calls = Vec::new();
    if let Some(folder) = &building.sandbox {
        let absolute = folder.read_dir().and_then(|_| folder.canonicalize());
        let absolute = absolute.map_err(|cause| Error::file("use the sandbox", folder, cause))?;
        calls.push(prologue::call(
            &files::FILES_SANDBOX,
            absolute.as_os_str().as_bytes(),
        ));
    }
    let of_board = || building.target.board.as_ref()?.terminal.as_ref();
    if let Some(console) = building.console.as_ref().or_else(of_board) {
        let help = "`tenprint consoles` lists the terminals";
        let chosen = catalogue::choose(console).map_err(|why| Error::call(why, help))?;
        calls.extend(chosen.map(|(entry, settings)| prologue::call(entry, &settings)));
    }
    // Firmware may run the program more than once.
    if building.emit == Emit::Obj {
        calls.extend([ir::StatementKind::Clear, ir::StatementKind::ForgetGosubs]);
    }
    Ok(calls)
}

fn verify(program: &ir::Program, step: &str) -> Result<()> {
    ir::verify(program).map_err(|why| Error::Internal(format!("wrong IR after {step}: {why}")))
}
