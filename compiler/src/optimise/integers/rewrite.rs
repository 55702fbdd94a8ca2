//! Rewrites expressions to use the variables and arrays that now hold codes.

use tenprint_runtime::number::{Arithmetic, Encoding, Format, Function, Rounding};

use super::guard::Tree;
use super::{Integers, code, format_of};
use crate::analysis::{Range, Risk, idiom, operation_may_fault};
use crate::ir::{Block, Expr, ExprKind, IntOp, Op, Place, Relation, StatementKind, Type};
use crate::optimise::{algebra, build};

impl Integers<'_> {
    pub fn block(&self, old: &Block) -> Block {
        let mut new = old.clone();
        for (new, old) in new.statements.iter_mut().zip(&old.statements) {
            let stores_code = match old.kind {
                StatementKind::Assign(Place::Variable(it), _) => self.variables.contains(it),
                StatementKind::Assign(Place::Element(it, _), _) => self.arrays.contains(it),
                _ => false,
            };
            for (new, old) in new
                .kind
                .expressions_mut()
                .into_iter()
                .zip(old.kind.expressions())
            {
                *new = match old.ty {
                    Type::Real(_) if stores_code => self.code(old),
                    _ => self.value(old),
                };
            }
        }
        if let Some((new, old)) = new
            .terminator
            .expressions_mut()
            .zip(old.terminator.expressions())
        {
            *new = self.value(old);
        }
        new
    }

    /// The same value, with the same type.
    fn value(&self, old: &Expr) -> Expr {
        let special = match (&old.kind, old.ty) {
            (_, Type::Real(format)) if self.is_stored_code(old) => {
                Some(code::decode(self.code(old), format, self.range(old)))
            }
            (_, Type::Real(format)) => self.by_integers(old, format),
            (ExprKind::Apply(Op::Compare(relation), operands), _) => {
                self.comparison(old, *relation, &operands[0], &operands[1])
            }
            (ExprKind::Apply(Op::Whole(_), operands), _) => self.whole(old, &operands[0]),
            (ExprKind::Apply(op, operands), _) if rejects_huge(*op) => {
                self.checked(old, &operands[0])
            }
            _ => None,
        };
        special.unwrap_or_else(|| self.rebuilt(old))
    }

    fn rebuilt(&self, old: &Expr) -> Expr {
        let operands = old.operands().iter().map(|it| self.value(it));
        self.real_operation(old, operands.collect())
    }

    /// The outermost operation of `old` on new operands, as cheap as ranges allow.
    pub fn real_operation(&self, old: &Expr, mut operands: Vec<Expr>) -> Expr {
        let ExprKind::Apply(mut op, _) = old.kind else {
            return old.clone();
        };
        let safe = operation_may_fault(old) && self.ranges.risk(old) == Risk::None;
        let arithmetic = |it| {
            if safe {
                Op::SafeArithmetic(it)
            } else {
                Op::Arithmetic(it)
            }
        };
        match op {
            Op::Arithmetic(Arithmetic::Power) if algebra::is_square(old) => {
                return code::guard_one(operands.swap_remove(0), |base| {
                    let product = arithmetic(Arithmetic::Multiply);
                    let square = build::apply(product, [base.clone(), base], old.ty);
                    (Vec::new(), square.clone(), square)
                });
            }
            Op::Arithmetic(Arithmetic::Divide) if let Some(it) = exact_reciprocal(&operands[1]) => {
                (op, operands[1]) = (arithmetic(Arithmetic::Multiply), it);
            }
            Op::Arithmetic(it) => op = arithmetic(it),
            Op::Function(Function::Floor | Function::Truncate)
                if self.range(&old.operands()[0]).whole =>
            {
                return operands.swap_remove(0);
            }
            Op::Function(it) if safe => op = Op::SafeFunction(it),
            Op::Subscript { .. } | Op::Within { .. } if safe => return operands.swap_remove(0),
            _ => {}
        }
        Expr::apply(op, operands, old.ty, old.span)
    }

    /// A real result by way of integers, where that is the faster way.
    fn by_integers(&self, old: &Expr, format: Format) -> Option<Expr> {
        self.whole_operands(old).filter(|_| self.is_native(old))?;
        let mut tree = Tree::new(self, format, &[old])?;
        let fast = tree.exact(old)?;
        let divides = old.contains(&|it| idiom::quotient(it).is_some());
        (!tree.needs_guard() || divides || format.encoding() != Encoding::Double)
            .then(|| tree.finish(code::convert(fast, format), |tree| tree.slow(old)))
    }

    /// The code of a whole number.
    pub fn code(&self, old: &Expr) -> Expr {
        let Some(format) = format_of(old) else {
            return self.value(old);
        };
        let range = self.range(old);
        match &old.kind {
            ExprKind::Variable(it) if self.is_stored_code(old) => build::read(*it, Type::Int),
            ExprKind::Apply(op, operands) if self.is_stored_code(old) => {
                build::apply(*op, [self.value(&operands[0])], Type::Int)
            }
            ExprKind::Real(bits) if range.magnitude() < code::PLAIN => {
                build::int((format.numbers.to_int)(*bits, Rounding::Truncate))
            }
            ExprKind::Apply(Op::Convert, operands) if operands[0].ty == Type::Int => {
                self.converted(&operands[0], format, range)
            }
            ExprKind::Apply(Op::Select, operands) if self.is_native(old) => {
                let [condition, then, otherwise] = [0, 1, 2].map(|it| self.code(&operands[it]));
                build::select(condition, then, otherwise)
            }
            _ => {
                let computed = self.computed_code(old, format);
                computed.unwrap_or_else(|| code::encode(self.rebuilt(old), format, range))
            }
        }
    }

    /// Worth while if at most one leaf has to come from a real number, as the result would.
    fn computed_code(&self, old: &Expr, format: Format) -> Option<Expr> {
        let operands = self.whole_operands(old)?;
        let foreign = operands.iter().filter(|it| !self.is_native(it)).count();
        let mut tree = Tree::new(self, format, &[old]).filter(|_| foreign <= 1)?;
        let fast = tree.exact(old)?;
        Some(tree.finish(fast, |tree| {
            code::encode(tree.slow(old), format, self.range(old))
        }))
    }

    /// The code of an `Int` once it is rounded to the format.
    fn converted(&self, int: &Expr, format: Format, rounded: Range) -> Expr {
        if self.range(int).is_exact_in(format) {
            return self.value(int);
        }
        let limit = Range::exact_in(format).high as i64;
        code::guard_one(self.value(int), |it| {
            let slow = code::encode(code::convert(it.clone(), format), format, rounded);
            (vec![build::between(it.clone(), -limit, limit)], it, slow)
        })
    }

    fn is_worth_coding(&self, number: &Expr) -> bool {
        self.is_native(number) || self.whole_operands(number).is_some()
    }

    fn whole(&self, old: &Expr, number: &Expr) -> Option<Expr> {
        let (format, range) = (format_of(number)?, self.range(number));
        if !self.is_worth_coding(number) {
            return self.whole_quotient(old, number, format);
        }
        if range.magnitude() < code::PLAIN {
            return Some(self.code(number));
        }
        Some(code::guard_one(self.code(number), |it| {
            let slow = self.real_operation(old, vec![code::decode(it.clone(), format, range)]);
            (vec![code::is_plain(it.clone(), range)], it, slow)
        }))
    }

    /// `Whole(X/N)`, as in the subscript `INT(I/2)`.
    fn whole_quotient(&self, old: &Expr, division: &Expr, format: Format) -> Option<Expr> {
        use Rounding::{Floor, Truncate};
        let (a, b) = idiom::arithmetic(division, Arithmetic::Divide)?;
        let rounds_down = matches!(old.kind, ExprKind::Apply(Op::Whole(Floor | Truncate), _));
        if !(rounds_down && self.is_native(a) && self.is_native(b)) {
            return None;
        }
        let mut tree = Tree::new(self, format, &[division])?;
        let (quotient, _) = tree.division(IntOp::Quotient, a, b)?;
        Some(tree.finish(quotient, |tree| {
            self.real_operation(old, vec![tree.slow(division)])
        }))
    }

    /// A check that a huge number fails just as its code does.
    fn checked(&self, old: &Expr, operand: &Expr) -> Option<Expr> {
        match (&operand.kind, operand.operands()) {
            (ExprKind::Apply(Op::Whole(_), _), [number]) if self.is_worth_coding(number) => {
                Some(self.real_operation(old, vec![self.code(number)]))
            }
            _ => None,
        }
    }

    fn comparison(&self, old: &Expr, relation: Relation, a: &Expr, b: &Expr) -> Option<Expr> {
        let format = format_of(a)?;
        if let Some(division) = self.tested_division(old) {
            let mut tree = Tree::new(self, format, &[a, b])?;
            let [dividend, divisor] = [0, 1].map(|it| &division.operands()[it]);
            let (remainder, _) = tree.division(IntOp::Remainder, dividend, divisor)?;
            let slow = |tree: &Tree| tree.slow(a).compare(relation, tree.slow(b));
            return Some(tree.finish(algebra::zero_test(remainder, relation), slow));
        }
        if !self.is_native(a) || !self.is_native(b) {
            return None;
        }
        let (first, second) = (self.code(a), self.code(b));
        if self.ranges.risk(old) == Risk::None {
            return Some(first.compare(relation, second));
        }
        // The difference of two huge numbers can overflow.
        let [x, y] = [0, 1].map(|index| code::input(index, Type::Int));
        let number = |code: &Expr, of| code::decode(code.clone(), format, self.range(of));
        let slow = number(&x, a).compare(relation, number(&y, b));
        let checks = vec![code::is_plain(x.clone(), self.range(a))];
        Some(code::guarded(
            vec![first, second],
            checks,
            x.compare(relation, y),
            slow,
        ))
    }
}

fn rejects_huge(op: Op) -> bool {
    match op {
        Op::Within { low, high, .. } => Range::ints(low, high).magnitude() < code::PLAIN,
        _ => matches!(op, Op::Subscript { .. }),
    }
}

/// The inverse of a constant power of two, in a format where multiplying by it is dividing.
fn exact_reciprocal(divisor: &Expr) -> Option<Expr> {
    use Encoding::{Double, Honeywell23, Microsoft24};
    let (ExprKind::Real(bits), Type::Real(format)) = (&divisor.kind, divisor.ty) else {
        return None;
    };
    let value = (format.numbers.to_f64)(*bits);
    let is_power_of_two = value.to_bits() << 12 == 0 && (1e-9..1e9).contains(&value.abs());
    (is_power_of_two && matches!(format.encoding(), Double | Microsoft24 | Honeywell23))
        .then(|| build::real(format, value.recip().to_bits()))
}
