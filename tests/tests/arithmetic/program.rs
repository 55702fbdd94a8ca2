//! Builds and runs a program that prints the bits of each formula's value in each case.

use std::os::unix::fs::PermissionsExt;

use tenprint::codegen::{self, Architecture, Options};
use tenprint::ir::{
    self, Argument, BlockId, Expr, ExprKind, IntOp, Op, Origin, Place, Relation, Role,
    StatementKind, Terminator, Type, VariableId,
};
use tenprint::{link, optimise, target};
use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::minimal::MINIMAL_PRINT_TEXT;
use tenprint_runtime::fault::OUT_OF_MEMORY;
use tenprint_runtime::number::Format;
use tenprint_runtime::saved::{SAVE_INT, SAVE_NUMBER, SAVED_INT, SAVED_NUMBER};
use tenprint_runtime::system::{TAKE_INTERRUPTION, TRAP_ARM};
use tenprint_tests::{Project, run};

use crate::formulas::{apply, leaf};
use crate::operands::Case;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Way {
    Inline,
    /// Inline, after the optimiser has done what it can without knowing the operands.
    Optimised,
    Runtime,
    /// The operands are constants, and the optimiser has seen them.
    Folded,
}

const FAULT: &str = "fault";

fn int(value: i64) -> Expr {
    leaf(ExprKind::Int(value), Type::Int)
}

fn text(bytes: &[u8]) -> Expr {
    leaf(ExprKind::Text(bytes.into()), Type::Text)
}

struct Writer {
    program: ir::Program,
    format: Format,
    current: BlockId,
    /// Prints the word that was saved last.
    printer: BlockId,
}

impl Writer {
    fn variable(&mut self, ty: Type) -> VariableId {
        self.program.variables.push(ir::Variable {
            name: format!("V{}", self.program.variables.len()),
            ty,
            role: Role::Named,
            set_flag: None,
        })
    }

    fn read(&self, variable: VariableId) -> Expr {
        leaf(
            ExprKind::Variable(variable),
            self.program.variables[variable].ty,
        )
    }

    fn block(&mut self) -> BlockId {
        self.program.blocks.push(ir::Block {
            statements: Vec::new(),
            terminator: Terminator::End,
            origin: Origin::default(),
            on_fault: None,
        })
    }

    fn end(&mut self, terminator: Terminator, next: BlockId) {
        self.program.blocks[self.current].terminator = terminator;
        self.current = next;
    }

    fn emit(&mut self, kind: StatementKind) {
        let origin = Origin::default();
        let statements = &mut self.program.blocks[self.current].statements;
        statements.push(ir::Statement { kind, origin });
    }

    fn call(&mut self, result: Option<VariableId>, entry: &'static Entry, argument: Option<Expr>) {
        self.emit(StatementKind::Call {
            result,
            entry,
            arguments: argument.into_iter().map(Argument::Value).collect(),
            format: self.format,
        });
    }

    fn write_printer(&mut self) {
        let word = self.variable(Type::Int);
        self.call(Some(word), &SAVED_INT, None);
        let digits = (0..16).rev().map(|place| {
            let shifted = self.read(word).int_op(IntOp::ShiftRight, int(4 * place));
            let digit = shifted.int_op(IntOp::And, int(15));
            apply(
                Op::Slice,
                [text(b"0123456789abcdef"), digit, int(1)],
                Type::Text,
            )
        });
        let parts: Vec<_> = digits.chain([text(b",")]).collect();
        let fault = self.program.faults.push(ir::Raise {
            fault: OUT_OF_MEMORY,
            text: String::new(),
        });
        let join = Op::Concatenate { limit: 17, fault };
        let printed = leaf(ExprKind::Apply(join, parts), Type::Text);
        self.call(None, &MINIMAL_PRINT_TEXT, Some(printed));
    }

    fn print(&mut self, formula: Expr) {
        let [attempt, handler, resume] = [(); 3].map(|()| self.block());
        self.end(Terminator::Jump(attempt), attempt);
        self.program.blocks[attempt].on_fault = Some(handler);
        let save = match formula.ty {
            Type::Int => &SAVE_INT,
            _ => &SAVE_NUMBER,
        };
        self.call(None, save, Some(formula));
        let target = self.printer;
        self.end(Terminator::Gosub { target, resume }, handler);
        self.call(None, &TAKE_INTERRUPTION, None);
        self.call(
            None,
            &MINIMAL_PRINT_TEXT,
            Some(text(format!("{FAULT},").as_bytes())),
        );
        self.end(Terminator::Jump(resume), resume);
    }

    fn print_folded(&mut self, formulas: &[Expr], case: &Case) {
        for mut formula in formulas.iter().cloned() {
            formula.walk_mut(&mut |node| {
                if let ExprKind::Variable(variable) = node.kind {
                    node.kind = ExprKind::Real(case[variable.as_u32() as usize]);
                }
            });
            self.print(formula);
        }
    }

    /// Sets a variable to the operands' bytes. Gives it, and a variable for the offset into them.
    fn table(&mut self, cases: &[Case]) -> [VariableId; 2] {
        let words = cases.iter().flatten();
        let bytes: Vec<u8> = words.flat_map(|word| word.to_be_bytes()).collect();
        let (table, offset) = (self.variable(Type::Text), self.variable(Type::Int));
        self.emit(StatementKind::Assign(Place::Variable(table), text(&bytes)));
        [table, offset]
    }

    fn take_operand(&mut self, operand: VariableId, [table, offset]: [VariableId; 2]) {
        let word = (0..8).fold(int(0), |word, index| {
            let index = self.read(offset).int_op(IntOp::Add, int(index));
            let byte = apply(Op::Byte, [self.read(table), index], Type::Int);
            word.int_op(IntOp::Multiply, int(256))
                .int_op(IntOp::Add, byte)
        });
        self.call(None, &SAVE_INT, Some(word));
        self.call(Some(operand), &SAVED_NUMBER, None);
        let next = self.read(offset).int_op(IntOp::Add, int(8));
        self.emit(StatementKind::Assign(Place::Variable(offset), next));
    }

    fn repeat(&mut self, count: usize, body: impl FnOnce(&mut Self, Expr)) {
        let (counter, again, done) = (self.variable(Type::Int), self.block(), self.block());
        self.end(Terminator::Jump(again), again);
        body(self, self.read(counter));
        let next = self.read(counter).int_op(IntOp::Add, int(1));
        self.emit(StatementKind::Assign(Place::Variable(counter), next));
        let branch = Terminator::Branch {
            condition: self
                .read(counter)
                .compare(Relation::Less, int(count as i64)),
            then: again,
            otherwise: done,
        };
        self.end(branch, done);
    }

    /// Applies the formula in a loop over arrays, which has no trap.
    fn print_elementwise(&mut self, mut formula: Expr, operand: VariableId, cases: &[Case]) {
        let ty = formula.ty;
        let [a, b, c, results] = [(); 4].map(|()| {
            self.program.arrays.push(ir::Array {
                name: format!("A{}", self.program.arrays.len()),
                element: ty,
                lowest_subscript: 0,
                by_columns: false,
                starts_unset: false,
                fixed: Some(vec![cases.len() as i64]),
                width: 8,
            })
        });
        let table = self.table(cases);
        self.repeat(cases.len(), |this, index| {
            for array in [a, b, c] {
                this.take_operand(operand, table);
                let place = Place::Element(array, index.clone());
                this.emit(StatementKind::Assign(place, this.read(operand)));
            }
        });
        self.repeat(cases.len(), |this, index| {
            formula.walk_mut(&mut |node| {
                if let ExprKind::Variable(variable) = node.kind {
                    let array = [a, b, c][variable.as_u32() as usize];
                    *node = apply(Op::Element(array), [index.clone()], ty);
                }
            });
            this.emit(StatementKind::Assign(
                Place::Element(results, index),
                formula,
            ));
        });
        self.repeat(cases.len(), |this, index| {
            this.print(apply(Op::Element(results), [index], ty));
        });
    }
}

/// `body` is given the variables of the three operands.
fn write(format: Format, body: impl FnOnce(&mut Writer, [VariableId; 3])) -> ir::Program {
    let [printer, entry] = [0, 1].map(BlockId::from_u32);
    let mut writer = Writer {
        program: ir::Program {
            entry,
            blocks: Default::default(),
            variables: Default::default(),
            arrays: Default::default(),
            faults: Default::default(),
            data: Vec::new(),
            gosub_limit: None,
        },
        format,
        current: printer,
        printer,
    };
    assert_eq!([writer.block(), writer.block()], [printer, entry]);
    let operands = [(); 3].map(|()| writer.variable(Type::Real(format)));
    writer.write_printer();
    writer.end(Terminator::Return, entry);
    writer.call(
        None,
        &TRAP_ARM,
        Some(leaf(ExprKind::Bool(true), Type::Bool)),
    );
    body(&mut writer, operands);
    writer.program
}

/// For each case and each formula the bits of the value, or `None` for a fault.
pub fn results(way: Way, format: Format, formulas: &[Expr], cases: &[Case]) -> Vec<Option<u64>> {
    let program = write(format, |writer, operands| {
        if way == Way::Folded {
            return cases
                .iter()
                .for_each(|it| writer.print_folded(formulas, it));
        }
        let table = writer.table(cases);
        writer.repeat(cases.len(), |writer, _| {
            operands
                .iter()
                .for_each(|&it| writer.take_operand(it, table));
            formulas.iter().for_each(|it| writer.print(it.clone()));
        });
    });
    if way == Way::Inline {
        // Cranelift lacks some instructions on some processors.
        for architecture in [
            Architecture::X86_64,
            Architecture::Aarch64,
            Architecture::Riscv64,
        ] {
            compile(way, &program, architecture);
        }
    }
    execute(way, program)
}

/// For each formula and each of its own cases, none of which may fault, the bits of the value.
pub fn elementwise_results(format: Format, jobs: &[(&Expr, Vec<Case>)]) -> Vec<Option<u64>> {
    let program = write(format, |writer, [operand, ..]| {
        for (formula, cases) in jobs {
            writer.print_elementwise((*formula).clone(), operand, cases);
        }
    });
    execute(Way::Inline, program)
}

fn compile(way: Way, program: &ir::Program, architecture: Architecture) -> Vec<u8> {
    let options = Options {
        architecture,
        optimise: way != Way::Runtime,
        ..Options::default()
    };
    codegen::compile(std::slice::from_ref(program), &options).unwrap()
}

fn execute(way: Way, mut program: ir::Program) -> Vec<Option<u64>> {
    ir::verify(&program).unwrap();
    if matches!(way, Way::Optimised | Way::Folded) {
        optimise::optimise(&mut program);
    }
    let host = target::Target::host().unwrap();
    let architecture = host.architecture;
    let executable = link::link(&link::Job {
        architecture,
        object: &compile(way, &program, architecture),
        runtime: &host.runtime().unwrap(),
        foreign: &link::Foreign::read(&[], architecture).unwrap(),
        wanted: &[],
        keep_debug_info: false,
        board: None,
    });
    let project = Project::default();
    let path = project
        .write("program", executable.unwrap())
        .path("program");
    std::fs::set_permissions(&path, std::fs::Permissions::from_mode(0o755)).unwrap();
    let output = run(&mut project.command(path), "").expect_status(0).stdout;
    let output = output.replace('\n', "");
    let results = output.split_terminator(',');
    results
        .map(|word| (word != FAULT).then(|| u64::from_str_radix(word, 16).unwrap()))
        .collect()
}
