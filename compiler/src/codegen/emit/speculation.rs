//! Arithmetic that hopes for the best.
//!
//! Expressions change nothing, so code without calls is written twice. The fast copy does its
//! arithmetic inline, and at any doubt gives up: an overflow, a bad subscript, a rounding that it
//! cannot decide. The cold copy starts again from the same variables and has the runtime do each
//! step, so faults come in their proper order and with their proper values.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Emitter;
use super::expressions::Guarded;
use super::numbers::{Inline, Operation, Range};
use super::strings::compares_inline;
use crate::ir::{Expr, ExprKind, Op, Type};

pub enum Mode {
    /// Calls the runtime for all arithmetic that needs a test, which takes the least code.
    Compact,
    /// Speculates where it can.
    Quick,
    Speculating(Attempt),
}

#[derive(Default)]
pub struct Attempt {
    fallback: Option<Block>,
    /// Doubles that may be infinite or NaN.
    suspects: Vec<Value>,
    /// Those of them that have to be tested. Most operations pass an infinity or a NaN on to their
    /// result, so one test serves a whole chain.
    unchecked: Vec<Value>,
    /// Results in narrower formats that may be out of range, each with its unrounded value.
    ranges: Vec<(Value, Value, Range)>,
}

/// How a single node can be written.
fn inline(node: &Expr) -> Inline {
    let ExprKind::Apply(op, operands) = &node.kind else {
        return Inline::Always;
    };
    match op {
        Op::Call(..) | Op::Concatenate { .. } => Inline::Never,
        Op::Compare(_) if operands[0].ty == Type::Text => {
            match compares_inline(&operands[0], &operands[1]) {
                true => Inline::Always,
                false => Inline::Never,
            }
        }
        _ => Operation::of(*op, operands, node.ty).map_or(Inline::Always, |it| it.inline()),
    }
}

/// The operands that are evaluated in the usual case.
fn usual_operands(node: &Expr) -> &[Expr] {
    let operands = node.operands();
    &operands[..operands.len() - usize::from(Guarded::of(node).is_some())]
}

/// Whether evaluating the expression usually makes a call.
pub fn calls_runtime(expression: &Expr) -> bool {
    inline(expression) == Inline::Never || usual_operands(expression).iter().any(calls_runtime)
}

/// The least favourable way in which any node can be written as part of one attempt.
pub fn prospects<'a>(expressions: impl IntoIterator<Item = &'a Expr>) -> Inline {
    let mut worst = Inline::Always;
    for expression in expressions {
        worst = worst.max(inline(expression));
        if worst == Inline::Never || Guarded::of(expression).is_some_and(|it| !it.checks.is_empty())
        {
            return Inline::Never;
        }
        worst = worst.max(prospects(usual_operands(expression)));
    }
    worst
}

impl Emitter<'_, '_> {
    pub fn is_speculating(&self) -> bool {
        matches!(self.mode, Mode::Speculating(_))
    }

    pub fn may_speculate(&self) -> bool {
        matches!(self.mode, Mode::Quick)
    }

    pub fn should_speculate(&self, expressions: &[Expr]) -> bool {
        self.may_speculate() && prospects(expressions) == Inline::Speculatively
    }

    /// Writes both copies of `body`, which must make no call and store nothing while speculating.
    pub fn speculate(&mut self, mut body: impl FnMut(&mut Self) -> Vec<Value>) -> Vec<Value> {
        let pending = self.pending.clone();
        let (mut values, fallback) = self.make_attempt(None, &mut body);
        if let Some(fallback) = fallback {
            self.mode = Mode::Compact;
            self.pending.clone_from(&pending);
            values = self.all_unless_corrected(&values, fallback, body);
        }
        self.mode = Mode::Quick;
        self.pending = pending;
        values
    }

    /// Writes only the fast copy of `body`, which goes to `fallback` if it gives up.
    pub fn attempt_or<T>(&mut self, fallback: Block, body: impl FnOnce(&mut Self) -> T) -> T {
        self.make_attempt(Some(fallback), body).0
    }

    fn make_attempt<T>(
        &mut self,
        fallback: Option<Block>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> (T, Option<Block>) {
        self.mode = Mode::Speculating(Attempt {
            fallback,
            ..Attempt::default()
        });
        let result = body(self);
        let untested = self.attempt().map(|attempt| {
            let narrow = attempt.ranges.iter().map(|&(result, ..)| result);
            narrow.chain(attempt.unchecked.clone()).collect::<Vec<_>>()
        });
        self.settle(&untested.unwrap_or_default());
        let fallback = self.attempt().and_then(|it| it.fallback);
        self.mode = Mode::Quick;
        (result, fallback)
    }

    fn attempt(&mut self) -> Option<&mut Attempt> {
        match &mut self.mode {
            Mode::Speculating(attempt) => Some(attempt),
            _ => None,
        }
    }

    pub fn give_up_if(&mut self, doubt: Value) {
        let known = self.attempt().and_then(|it| it.fallback);
        let fallback = known.unwrap_or_else(|| self.cold_block());
        if let Some(attempt) = self.attempt() {
            attempt.fallback = Some(fallback);
        }
        self.branch_if(doubt, fallback);
    }

    /// Notes that `result` is not finite if any of `operands` is not, or, with `fresh`, by itself.
    pub fn defer_check(&mut self, result: Value, operands: &[Value], fresh: bool) {
        if let Some(attempt) = self.attempt()
            && (fresh || operands.iter().any(|it| attempt.suspects.contains(it)))
        {
            attempt.unchecked.retain(|it| !operands.contains(it));
            attempt.unchecked.push(result);
            attempt.suspects.push(result);
        }
    }

    pub fn defer_range(&mut self, result: Value, unrounded: Value, range: Range) {
        if let Some(attempt) = self.attempt() {
            attempt.ranges.push((result, unrounded, range));
        }
    }

    /// If the value's range is still to be tested, that falls to the caller.
    pub fn take_range_check(&mut self, value: Value) -> Option<(Value, Range)> {
        let ranges = &mut self.attempt()?.ranges;
        let index = ranges.iter().position(|&(result, ..)| result == value)?;
        let (_, unrounded, range) = ranges.remove(index);
        Some((unrounded, range))
    }

    /// Makes sure that the values are numbers of their formats.
    pub fn settle(&mut self, values: &[Value]) {
        for &value in values {
            if let Some((unrounded, range)) = self.take_range_check(value) {
                self.give_up_outside(unrounded, range);
            }
        }
        let suspected = |it: &&mut Attempt| values.iter().any(|value| it.suspects.contains(value));
        let Some(attempt) = self.attempt().filter(suspected) else {
            return;
        };
        attempt.suspects.clear();
        let unchecked = std::mem::take(&mut attempt.unchecked).into_iter();
        let (vectors, scalars): (Vec<_>, _) = unchecked.partition(|&it| self.is_vector(it));
        // A sum may overflow although its terms are finite, which only costs time.
        for terms in [vectors, scalars] {
            if let Some(sum) = terms
                .into_iter()
                .reduce(|a, b| self.builder.ins().fadd(a, b))
            {
                let zero = self.builder.ins().fsub(sum, sum);
                let is_nan = self.builder.ins().fcmp(FloatCC::Unordered, zero, zero);
                self.give_up_if(is_nan);
            }
        }
    }
}
