//! Computes with machine integers wherever numbers are whole.
//!
//! Ranges nearly always prove that a counter or a subscript is whole, and often fail to prove that
//! it stays small. So a whole number is kept as its *code* (see `code`), which for all but huge
//! numbers is the number itself. Codes are copied, compared and used as subscripts as they are.
//! Arithmetic on them is integer arithmetic while the operands are small enough for the format to
//! be exact; where ranges do not prove that, a guard tests it and falls back on the format.
//!
//! The same rewriting marks the remaining real operations that cannot fault.

mod choose;
mod code;
mod guard;
mod rewrite;

use cranelift_entity::EntitySet;
use tenprint_runtime::number::{Arithmetic, Format, Function};

use crate::analysis::{Flow, Range, Ranges, idiom};
use crate::ir::{ArrayId, Expr, ExprKind, Op, Program, Type, VariableId};

/// A product with a constant that may exceed the exact numbers this many times over usually does.
const HOPELESS_EXCESS: f64 = 16.0;

/// What is known, and what is chosen to hold codes.
struct Integers<'a> {
    ranges: Ranges<'a>,
    variables: EntitySet<VariableId>,
    arrays: EntitySet<ArrayId>,
}

pub fn run(program: &mut Program) {
    let flow = Flow::of(program);
    let mut integers = Integers {
        ranges: Ranges::of(program, &flow),
        variables: EntitySet::new(),
        arrays: EntitySet::new(),
    };
    integers.choose(program, &flow);
    let blocks = program
        .blocks
        .values()
        .map(|it| integers.block(it))
        .collect();
    let arrays = program
        .arrays
        .keys()
        .map(|it| (it, integers.width(program, it)));
    let widths: Vec<_> = arrays.collect();
    let Integers {
        variables, arrays, ..
    } = integers;
    program.blocks = blocks;
    for variable in variables.iter() {
        program.variables[variable].ty = Type::Int;
    }
    for array in arrays.iter() {
        program.arrays[array].element = Type::Int;
    }
    for (array, width) in widths {
        program.arrays[array].width = width;
    }
}

fn format_of(expression: &Expr) -> Option<Format> {
    match expression.ty {
        Type::Real(format) => Some(format),
        _ => None,
    }
}

impl Integers<'_> {
    fn range(&self, expression: &Expr) -> Range {
        self.ranges.of_expression(expression)
    }

    fn has_code(&self, expression: &Expr) -> bool {
        format_of(expression).is_some_and(|it| code::exists(it, self.range(expression)))
    }

    /// Whether it reads a variable or an element that holds a code.
    fn is_stored_code(&self, expression: &Expr) -> bool {
        match expression.kind {
            ExprKind::Variable(variable) => self.variables.contains(variable),
            ExprKind::Apply(Op::Element(array), _) => self.arrays.contains(array),
            _ => false,
        }
    }

    /// The whole operands, if its outermost operation has a counterpart among integers.
    fn whole_operands<'e>(&self, expression: &'e Expr) -> Option<Vec<&'e Expr>> {
        use Arithmetic::{Add, Multiply, Subtract};
        use Function::{Abs, Floor, Negate, Sign, Truncate};
        let ExprKind::Apply(op, operands) = &expression.kind else {
            return None;
        };
        let operands = match (op, idiom::quotient(expression)) {
            (_, Some(it)) if self.range(it.divisor).high >= 1.0 => vec![it.dividend, it.divisor],
            (Op::Arithmetic(Multiply), _) if self.is_hopeless(expression) => return None,
            (Op::Arithmetic(Add | Subtract | Multiply), _)
            | (Op::Function(Negate | Abs | Sign | Floor | Truncate), _) => {
                operands.iter().collect()
            }
            _ => return None,
        };
        let has_code = |it: &&Expr| self.has_code(it);
        (self.has_code(expression) && operands.iter().all(has_code)).then_some(operands)
    }

    fn is_hopeless(&self, product: &Expr) -> bool {
        let size = self.range(product).magnitude();
        let limit = format_of(product).map_or(0.0, |it| Range::exact_in(it).high);
        product.operands().iter().any(Expr::is_constant)
            && (limit * HOPELESS_EXCESS..1e30).contains(&size)
            && idiom::multiple(product).is_none()
    }

    /// Whether its code can be computed without turning any real number into an integer.
    fn is_native(&self, expression: &Expr) -> bool {
        if let Some(operands) = self.whole_operands(expression) {
            return operands.iter().all(|it| self.is_native(it));
        }
        self.has_code(expression)
            && match &expression.kind {
                ExprKind::Real(_) => self.range(expression).magnitude() < code::PLAIN,
                ExprKind::Apply(Op::Convert, operands) => operands[0].ty == Type::Int,
                ExprKind::Apply(Op::Select, operands) => {
                    operands[1..].iter().all(|it| self.is_native(it))
                }
                _ => self.is_stored_code(expression),
            }
    }

    /// The `X/N` of a test of whether it is whole, where both are native.
    fn tested_division<'e>(&self, comparison: &'e Expr) -> Option<&'e Expr> {
        use crate::ir::Relation::{Equal, NotEqual};
        let (ExprKind::Apply(Op::Compare(Equal | NotEqual), _), [a, b]) =
            (&comparison.kind, comparison.operands())
        else {
            return None;
        };
        let division = idiom::tested_for_wholeness(a, b)?;
        let (dividend, divisor) = idiom::arithmetic(division, Arithmetic::Divide)?;
        (self.is_native(dividend) && self.is_native(divisor)).then_some(division)
    }

    /// The fewest bytes that hold each element.
    fn width(&self, program: &Program, id: ArrayId) -> u8 {
        let array = &program.arrays[id];
        let narrows = (array.element == Type::Int || self.arrays.contains(id))
            && array.fixed.is_some()
            && !self.ranges.shape(id).lent;
        let fits = |&width: &u8| {
            let size = 1 << (8 * width - 1);
            narrows
                && self
                    .ranges
                    .contents(id)
                    .is_within(Range::ints(-size, size - 1))
        };
        [1, 2, 4].into_iter().find(fits).unwrap_or(8)
    }
}
