//! Uses ranges to find constants, drop checks that cannot fail, and fix the shapes of arrays.

use cranelift_entity::SecondaryMap;
use tenprint_runtime::number::{Arithmetic, Encoding};

use super::{algebra, build, limits, tidy};
use crate::analysis::{Flow, Ranges, Risk};
use crate::ir::{
    ArrayId, Block, BlockId, Expr, ExprKind, IntOp, Op, Program, Repeat, Statement, StatementKind,
    Terminator, Type,
};

/// The most elements that all fixed arrays may have together.
const FIXED_ELEMENTS: f64 = (1u64 << 26) as f64;
const LARGEST_MULTIPLIED_POWER: f64 = 8.0;

type Shapes = SecondaryMap<ArrayId, Option<Vec<i64>>>;

struct Simplifier<'a> {
    ranges: Ranges<'a>,
    fixed: Shapes,
}

pub fn run(program: &mut Program) {
    let ranges = Ranges::of(program, &Flow::of(program));
    let fixed = fixed_shapes(program, &ranges);
    let freedoms = limits::find(program, &ranges);
    let simplifier = Simplifier { ranges, fixed };
    let blocks = program.blocks.iter();
    let blocks = blocks.map(|(id, it)| simplifier.block(id, it)).collect();
    let mut fixed = simplifier.fixed;
    program.blocks = blocks;
    for (id, array) in &mut program.arrays {
        array.fixed = fixed[id].take();
    }
    limits::round(program, &freedoms);
    tidy::run(program);
}

fn fixed_shapes(program: &Program, ranges: &Ranges) -> Shapes {
    let mut shapes = Shapes::new();
    let mut room = FIXED_ELEMENTS;
    for (id, array) in &program.arrays {
        if let Some(extents) = &array.fixed {
            room -= extents.iter().product::<i64>() as f64;
            shapes[id] = Some(extents.clone());
        }
    }
    for (id, array) in &program.arrays {
        let shape = ranges.shape(id);
        let extents = shape.extents.iter().map(|it| it.constant());
        if let Some(extents) = extents.collect::<Option<Vec<_>>>()
            && let elements = extents.iter().product::<f64>()
            && (1.0..=room).contains(&elements)
            && shape.regular
            && shape.rank.constant().is_some_and(|rank| rank > 0.0)
            && array.element != Type::Text
            && !array.starts_unset
            && array.fixed.is_none()
        {
            room -= elements;
            shapes[id] = Some(extents.iter().map(|&it| it as i64).collect());
        }
    }
    shapes
}

impl Simplifier<'_> {
    fn block(&self, id: BlockId, old: &Block) -> Block {
        let steps = self.ranges.steps_reached(id);
        // A block that is never finished needs no real terminator.
        let mut block = build::empty_block(Terminator::End, old.origin);
        block.on_fault = old.on_fault.filter(|_| steps > 0);
        for statement in old.statements.iter().take(steps) {
            self.statement(statement, &mut block.statements);
        }
        if steps > old.statements.len() {
            block.terminator = old.terminator.clone();
            let pair = block
                .terminator
                .expressions_mut()
                .zip(old.terminator.expressions());
            if let Some((new, old)) = pair {
                *new = self.expression(old).0;
            }
        }
        block
    }

    fn statement(&self, old: &Statement, statements: &mut Vec<Statement>) {
        let mut new = old.clone();
        let mut all_safe = true;
        for (new, old) in new
            .kind
            .expressions_mut()
            .into_iter()
            .zip(old.kind.expressions())
        {
            let (expression, safe) = self.expression(old);
            *new = expression;
            all_safe &= safe;
        }
        match new.kind {
            StatementKind::Evaluate(_) if all_safe => {}
            StatementKind::Dimension {
                array,
                bounds,
                repeat,
            } if self.fixed[array].is_some()
                || (repeat == Repeat::Ignore
                    && self.ranges.is_shaped_before(old) == Some(true)) =>
            {
                let bounds = bounds.into_iter().filter(|_| !all_safe);
                statements.extend(bounds.map(|it| build::evaluate(it, old.origin)));
            }
            _ => statements.push(new),
        }
    }

    /// Also tells whether it is proved not to fault.
    fn expression(&self, old: &Expr) -> (Expr, bool) {
        let ExprKind::Apply(op, operands) = &old.kind else {
            return (self.constant(old).unwrap_or_else(|| old.clone()), true);
        };
        let (mut new, safety): (Vec<_>, Vec<_>) =
            operands.iter().map(|it| self.expression(it)).unzip();
        let passes = self.ranges.risk(old) == Risk::None;
        let safe = passes && safety.iter().all(|&it| it);
        if safe && let Some(constant) = self.constant(old) {
            return (constant, true);
        }
        let mut expression = match (*op, new.first().map(|it| &it.kind)) {
            (Op::Subscript { .. } | Op::Within { .. }, _) if passes => new.swap_remove(0),
            (Op::Select, Some(&ExprKind::Bool(choice))) if safety[1 + usize::from(choice)] => {
                new.swap_remove(2 - usize::from(choice))
            }
            (Op::Int(op @ (IntOp::Quotient | IntOp::Remainder)), _)
                if self.ranges.of_expression(&operands[0]).low >= 0.0 =>
            {
                let divisor = new.swap_remove(1);
                algebra::unsigned_division(op, new.swap_remove(0), divisor)
            }
            (Op::Arithmetic(Arithmetic::Power), _) if let Some(it) = self.power(old) => it,
            _ => Expr::apply(*op, new, old.ty, old.span),
        };
        algebra::improve(&mut expression);
        (expression, safe)
    }

    fn constant(&self, expression: &Expr) -> Option<Expr> {
        if expression.is_constant() {
            return None;
        }
        let range = self.ranges.of_expression(expression);
        match expression.ty {
            Type::Real(format) => Some(build::real(format, range.bits(format)?)),
            Type::Int => Some(build::int(range.constant()? as i64)),
            Type::Bool => Some(build::boolean(range.truth()?)),
            Type::Text => None,
        }
    }

    /// A small power of a whole variable as a product, where both are exact.
    fn power(&self, power: &Expr) -> Option<Expr> {
        let (Type::Real(format), [base, exponent]) = (power.ty, power.operands()) else {
            return None;
        };
        let count = self.ranges.of_expression(exponent).constant()?;
        let multiplies = format.encoding() == Encoding::Double
            && self.ranges.of_expression(power).is_exact_in(format)
            && (1.0..=LARGEST_MULTIPLIED_POWER).contains(&count)
            && build::is_atom(base)
            && build::is_atom(exponent);
        let times = |a, b| build::apply(Op::Arithmetic(Arithmetic::Multiply), [a, b], power.ty);
        let factors =
            std::iter::repeat_n(base.clone(), if multiplies { count as usize } else { 0 });
        factors.reduce(times)
    }
}
