//! From the syntax tree to the IR: types, storage, resolved jumps, and the dialect's rules made
//! explicit.
//!
//! Lowering never stops at an error. It reports it, emits the fault that the original would have
//! raised there, and goes on, so the result is always a valid program.

mod blocks;
mod calls;
mod control;
mod conversions;
mod errors;
mod functions;
mod loops;
mod storage;
mod traps;
mod values;

use std::collections::{BTreeMap, HashMap};

use cranelift_entity::{EntityRef, PrimaryMap};
use tenprint_runtime::number::{Format, double};

pub(crate) use conversions::zero;
pub use errors::codes;

use crate::diagnostic::{Diagnostic, Severity};
use crate::dialects::Dialect;
use crate::ir::{self, BlockId, FaultId, Origin, Raise, StatementKind, Terminator};
use crate::parser;
use crate::syntax::Action;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Compute in IEEE double instead of the dialect's formats.
    pub double: bool,
    /// Errors that the original met only at run time become warnings.
    pub defer_errors: bool,
    /// The names of the executable's programs, in order.
    pub programs: Vec<String>,
}

struct Lowering<'a> {
    syntax: &'a parser::Program,
    dialect: &'static Dialect,
    options: &'a Options,
    /// The format of plain numbers.
    format: Format,
    program: ir::Program,
    diagnostics: Vec<Diagnostic>,
    /// Whether an error of meaning is a fault at its place, or is passed over.
    raises_errors: bool,

    /// The block being filled; none where control cannot reach.
    current: Option<BlockId>,
    origin: Origin,
    on_fault: Option<BlockId>,
    /// The lines that control can jump to.
    line_blocks: BTreeMap<u32, BlockId>,
    faults: HashMap<Raise, FaultId>,

    storage: storage::Storage,
    functions: functions::Functions<'a>,
    loops: loops::Loops,
    traps: Option<traps::Traps>,
}

/// The program's IR, and all its diagnostics in the order of the text, the parser's included.
pub fn lower(syntax: &parser::Program, options: &Options) -> (ir::Program, Vec<Diagnostic>) {
    let mut lowering = Lowering::new(syntax, options);
    lowering.whole_program();
    let mut diagnostics = lowering.diagnostics;
    diagnostics.sort_by_key(Diagnostic::span);
    // A function's body is lowered at each call.
    diagnostics.dedup_by(|a, b| a.code == b.code && a.span() == b.span());
    if options.defer_errors {
        for deferred in diagnostics.iter_mut().filter(|it| it.deferrable) {
            deferred.severity = Severity::Warning;
        }
    }
    (lowering.program, diagnostics)
}

/// The IR for lints, in which control goes on after an error of meaning so that they see the rest.
pub fn lower_past_errors(syntax: &parser::Program, options: &Options) -> ir::Program {
    let mut lowering = Lowering::new(syntax, options);
    lowering.raises_errors = false;
    lowering.whole_program();
    lowering.program
}

impl<'a> Lowering<'a> {
    fn new(syntax: &'a parser::Program, options: &'a Options) -> Lowering<'a> {
        let dialect = syntax.dialect;
        Lowering {
            syntax,
            dialect,
            options,
            format: if options.double {
                &double::DOUBLE
            } else {
                dialect.values.format
            },
            program: ir::Program {
                entry: BlockId::new(0),
                blocks: PrimaryMap::new(),
                variables: PrimaryMap::new(),
                arrays: PrimaryMap::new(),
                faults: PrimaryMap::new(),
                data: syntax.data.clone(),
                gosub_limit: dialect.gosub_limit,
            },
            diagnostics: syntax.diagnostics.clone(),
            raises_errors: true,
            current: None,
            origin: Origin::default(),
            on_fault: None,
            line_blocks: BTreeMap::new(),
            faults: HashMap::new(),
            storage: Default::default(),
            functions: Default::default(),
            loops: Default::default(),
            traps: None,
        }
    }

    fn whole_program(&mut self) {
        let syntax = self.syntax;
        self.program.entry = self.block();
        self.call(self.dialect.start, Vec::new());
        self.create_line_blocks();
        self.match_loops();
        self.gather_functions();
        self.prepare_traps();
        for (line, action) in &syntax.prologue {
            self.origin.line = *line;
            self.action(action);
        }
        for line in &syntax.lines {
            self.origin = Origin {
                span: line.span,
                line: line.number,
            };
            if let Some(&block) = self.line_blocks.get(&line.number) {
                self.enter(block);
            }
            self.emit(StatementKind::Line);
            self.actions(&line.actions);
        }
        self.origin.line = 0;
        self.terminate(Terminator::End);
        self.finish_traps();
        self.pair_loops();
    }

    /// Visits every action with its line number, in the order of execution of the text.
    fn each_action(&self, mut visit: impl FnMut(u32, &'a Action)) {
        let prologue = self
            .syntax
            .prologue
            .iter()
            .map(|(line, action)| (*line, action));
        let lines = self.syntax.lines.iter();
        let lines = lines.flat_map(|line| line.actions.iter().map(|action| (line.number, action)));
        for (line, action) in prologue.chain(lines) {
            action.walk(&mut |action| visit(line, action));
        }
    }
}
