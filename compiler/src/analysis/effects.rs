//! What a statement reads and writes, and what may fault, judged from its text alone.

use tenprint_runtime::abi::Kind;
use tenprint_runtime::number::Function;

use crate::ir::{
    Argument, Expr, ExprKind, Op, Place, Program, Role, StatementKind, Terminator, Type, VariableId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    /// The runtime may read it, write it, or both.
    Update,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolAccess {
    None,
    Reads,
    Writes,
}

/// How a statement uses the symbol table, which holds every named variable and array.
pub fn symbol_access(statement: &StatementKind) -> SymbolAccess {
    let StatementKind::Call { entry, .. } = statement else {
        return SymbolAccess::None;
    };
    let access = entry.parameters.iter().find_map(|kind| match kind {
        Kind::Symbols => Some(SymbolAccess::Reads),
        Kind::SymbolsMut => Some(SymbolAccess::Writes),
        _ => None,
    });
    access.unwrap_or(SymbolAccess::None)
}

pub struct Effects {
    /// The variables that the runtime can reach: none, unless a call takes the symbol table.
    pub exposed: Vec<VariableId>,
    cleared: Vec<VariableId>,
}

impl Effects {
    pub fn of(program: &Program) -> Effects {
        let mut statements = program.blocks.values().flat_map(|block| &block.statements);
        let has_symbols = statements.any(|it| symbol_access(&it.kind) != SymbolAccess::None);
        let (mut exposed, mut cleared) = (Vec::new(), Vec::new());
        for (id, variable) in &program.variables {
            if has_symbols && variable.role == Role::Named {
                exposed.push(id);
                exposed.extend(variable.set_flag);
            }
            if variable.role != Role::Temporary {
                cleared.push(id);
            }
        }
        exposed.sort();
        exposed.dedup();
        Effects { exposed, cleared }
    }

    pub fn is_exposed(&self, variable: VariableId) -> bool {
        self.exposed.binary_search(&variable).is_ok()
    }

    /// Visits the statement's accesses to variables, in the order in which they happen.
    pub fn statement(&self, statement: &StatementKind, visit: &mut impl FnMut(VariableId, Access)) {
        for expression in statement.expressions() {
            Self::reads(expression, &mut |variable| visit(variable, Access::Read));
        }
        match symbol_access(statement) {
            SymbolAccess::None => {}
            SymbolAccess::Reads => self.exposed.iter().for_each(|&it| visit(it, Access::Read)),
            SymbolAccess::Writes => self
                .exposed
                .iter()
                .for_each(|&it| visit(it, Access::Update)),
        }
        match statement {
            StatementKind::Assign(Place::Variable(variable), _) => visit(*variable, Access::Write),
            StatementKind::Call {
                result, arguments, ..
            } => {
                for argument in arguments {
                    if let Argument::Text(Place::Variable(variable)) = argument {
                        visit(*variable, Access::Update);
                    }
                }
                result.iter().for_each(|&it| visit(it, Access::Write));
            }
            StatementKind::Clear => self.cleared.iter().for_each(|&it| visit(it, Access::Write)),
            _ => {}
        }
    }

    /// Visits the variables that a terminator reads.
    pub fn terminator(terminator: &Terminator, visit: &mut impl FnMut(VariableId)) {
        if let Some(expression) = terminator.expressions() {
            Self::reads(expression, visit);
        }
    }

    pub fn reads(expression: &Expr, visit: &mut impl FnMut(VariableId)) {
        expression.walk(&mut |node| {
            if let ExprKind::Variable(variable) = node.kind {
                visit(variable);
            }
        });
    }
}

pub fn may_fault(expression: &Expr) -> bool {
    operation_may_fault(expression) || expression.operands().iter().any(may_fault)
}

/// Whether the outermost operation may fault, whatever its operands do.
pub fn operation_may_fault(expression: &Expr) -> bool {
    use Function::{Abs, Floor, Negate, Sign, Truncate};
    let ExprKind::Apply(op, operands) = &expression.kind else {
        return false;
    };
    match op {
        Op::Function(function) => !matches!(function, Negate | Abs | Sign | Floor | Truncate),
        Op::Compare(_) => matches!(operands[0].ty, Type::Real(it) if it.compare_can_fault),
        Op::Convert => operands[0].ty != Type::Int && operands[0].ty != expression.ty,
        Op::Call(entry, _) => entry.can_fault,
        Op::Arithmetic(_)
        | Op::Within { .. }
        | Op::Defined(_)
        | Op::Subscript { .. }
        | Op::Concatenate { .. } => true,
        _ => false,
    }
}
