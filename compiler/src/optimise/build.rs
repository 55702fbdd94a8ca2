//! Short ways to make and copy pieces of IR.

use std::collections::HashMap;

use tenprint_runtime::number::Format;

use crate::ir::{
    Block, BlockId, Expr, ExprKind, IntOp, Op, Origin, Place, Program, Role, Statement,
    StatementKind, Terminator, Type, VariableId,
};
use crate::source::Span;

/// A call counts as this many nodes.
const CALL_SIZE: usize = 8;

pub fn int(value: i64) -> Expr {
    Expr::int(value, Span::default())
}

pub fn boolean(value: bool) -> Expr {
    Expr::new(ExprKind::Bool(value), Type::Bool, Span::default())
}

pub fn real(format: Format, bits: u64) -> Expr {
    Expr::new(ExprKind::Real(bits), Type::Real(format), Span::default())
}

pub fn read(variable: VariableId, ty: Type) -> Expr {
    Expr::new(ExprKind::Variable(variable), ty, Span::default())
}

pub fn apply(op: Op, operands: impl Into<Vec<Expr>>, ty: Type) -> Expr {
    Expr::apply(op, operands, ty, Span::default())
}

pub fn select(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
    let ty = then.ty;
    apply(Op::Select, [condition, then, otherwise], ty)
}

pub fn not(mut condition: Expr) -> Expr {
    match &mut condition.kind {
        ExprKind::Apply(Op::Compare(relation), _) => *relation = relation.negated(),
        _ => return condition.int_op(IntOp::Xor, boolean(true)),
    }
    condition
}

pub fn int_value(expression: &Expr) -> Option<i64> {
    match expression.kind {
        ExprKind::Int(value) => Some(value),
        _ => None,
    }
}

/// Whether it is a constant or a variable, which costs nothing to repeat.
pub fn is_atom(expression: &Expr) -> bool {
    !matches!(expression.kind, ExprKind::Apply(..))
}

pub fn assign(variable: VariableId, value: Expr, origin: Origin) -> Statement {
    let kind = StatementKind::Assign(Place::Variable(variable), value);
    Statement { kind, origin }
}

pub fn evaluate(value: Expr, origin: Origin) -> Statement {
    let kind = StatementKind::Evaluate(value);
    Statement { kind, origin }
}

pub fn empty_block(terminator: Terminator, origin: Origin) -> Block {
    Block {
        statements: Vec::new(),
        terminator,
        origin,
        on_fault: None,
    }
}

/// A new variable to take over some of the work of `original`, out of the runtime's sight.
pub fn double_of(program: &mut Program, original: VariableId) -> VariableId {
    let mut variable = program.variables[original].clone();
    variable.set_flag = None;
    if variable.role == Role::Named {
        variable.role = Role::Hidden;
    }
    program.variables.push(variable)
}

/// The variable that receives the statement's value.
pub fn target_mut(statement: &mut StatementKind) -> Option<&mut VariableId> {
    match statement {
        StatementKind::Assign(Place::Variable(variable), _) => Some(variable),
        StatementKind::Call { result, .. } => result.as_mut(),
        _ => None,
    }
}

pub fn rename_reads(expression: &mut Expr, rename: &mut impl FnMut(VariableId) -> VariableId) {
    expression.walk_mut(&mut |node| {
        if let ExprKind::Variable(variable) = &mut node.kind {
            *variable = rename(*variable);
        }
    });
}

/// The block's outermost expressions, in the order of evaluation.
pub fn expressions(block: &Block) -> impl Iterator<Item = &Expr> {
    let statements = block.statements.iter();
    (statements.flat_map(|it| it.kind.expressions())).chain(block.terminator.expressions())
}

pub fn expressions_mut(block: &mut Block) -> impl Iterator<Item = &mut Expr> {
    let statements = block.statements.iter_mut();
    (statements.flat_map(|it| it.kind.expressions_mut())).chain(block.terminator.expressions_mut())
}

/// Its nodes, without the slow sides of guards.
pub fn expression_size(expression: &Expr) -> usize {
    let is_guard = matches!(expression.kind, ExprKind::Apply(Op::Guarded { .. }, _));
    let usual = expression.operands().iter().rev().skip(is_guard.into());
    1 + usual.map(expression_size).sum::<usize>()
}

/// A measure of the code that the block will take.
pub fn block_size(block: &Block) -> usize {
    let is_call = |it: &&Statement| matches!(it.kind, StatementKind::Call { .. });
    let calls = block.statements.iter().filter(is_call).count();
    1 + calls * CALL_SIZE + expressions(block).map(expression_size).sum::<usize>()
}

pub fn redirect(block: &mut Block, mut destination: impl FnMut(BlockId) -> BlockId) {
    let targets = block.terminator.targets_mut().into_iter();
    for target in targets.chain(&mut block.on_fault) {
        *target = destination(*target);
    }
}

/// Copies blocks, so that edges among them stay among the copies. Returns each one's copy.
pub fn copy_blocks(program: &mut Program, blocks: &[BlockId]) -> HashMap<BlockId, BlockId> {
    let mut copy = |&id: &BlockId| (id, program.blocks.push(program.blocks[id].clone()));
    let copies: HashMap<_, _> = blocks.iter().map(&mut copy).collect();
    for &copy in copies.values() {
        let destination = |target| copies.get(&target).copied().unwrap_or(target);
        redirect(&mut program.blocks[copy], destination);
    }
    copies
}

/// Takes a block out of the program, to be edited while the rest is too.
pub fn take_block(program: &mut Program, id: BlockId) -> Block {
    let husk = empty_block(Terminator::End, program.blocks[id].origin);
    std::mem::replace(&mut program.blocks[id], husk)
}

pub fn reads(expression: &Expr, variable: VariableId) -> bool {
    expression.contains(&|it| it.kind == ExprKind::Variable(variable))
}

pub fn between(value: Expr, low: i64, high: i64) -> Expr {
    apply(Op::Between { low, high }, [value], Type::Bool)
}

/// The checks and the fast value of a guard without inputs. Anything else has no checks.
pub fn unguarded(expression: &Expr) -> (&[Expr], &Expr) {
    match (&expression.kind, expression.operands()) {
        (ExprKind::Apply(Op::Guarded { inputs: 0 }, _), [checks @ .., fast, _]) => (checks, fast),
        _ => (&[], expression),
    }
}

/// Adds to tests that must all pass, merging those of one value's range.
pub fn add_test(tests: &mut Vec<Expr>, new: Expr) {
    for old in tests.iter_mut() {
        if let ExprKind::Apply(Op::Between { low, high }, value) = &mut old.kind
            && let ExprKind::Apply(
                Op::Between {
                    low: least,
                    high: most,
                },
                other,
            ) = &new.kind
            && value == other
            && *least.max(low) <= *most.min(high)
        {
            (*low, *high) = (*least.max(low), *most.min(high));
            return;
        }
    }
    if !tests.contains(&new) {
        tests.push(new);
    }
}
