//! Expressions other than strings.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use tenprint_runtime::abi::UNSET;

use super::Emitter;
use super::calls::{Call, Given};
use super::numbers::Operation;
use crate::codegen::routines::machine_type;
use crate::ir::{Expr, ExprKind, IntOp, Op, Relation, Type};

/// The operands of an `Op::Guarded`.
pub struct Guarded<'a> {
    inputs: &'a [Expr],
    pub checks: &'a [Expr],
    pub fast: &'a Expr,
    pub slow: &'a Expr,
}

impl Guarded<'_> {
    pub fn of(node: &Expr) -> Option<Guarded<'_>> {
        let (ExprKind::Apply(Op::Guarded { inputs }, _), [operands @ .., fast, slow]) =
            (&node.kind, node.operands())
        else {
            return None;
        };
        let (inputs, checks) = operands.split_at(usize::from(*inputs));
        Some(Guarded {
            inputs,
            checks,
            fast,
            slow,
        })
    }
}

pub fn int_relation(relation: Relation) -> IntCC {
    match relation {
        Relation::Equal => IntCC::Equal,
        Relation::NotEqual => IntCC::NotEqual,
        Relation::Less => IntCC::SignedLessThan,
        Relation::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Relation::Greater => IntCC::SignedGreaterThan,
        Relation::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
    }
}

impl Emitter<'_, '_> {
    pub fn negation(&mut self, condition: &Expr) -> Value {
        if let ExprKind::Apply(Op::Compare(relation), operands) = &condition.kind {
            return self.apply(Op::Compare(relation.negated()), operands, Type::Bool);
        }
        let holds = self.scalar(condition);
        self.is_false(holds)
    }

    pub fn scalar(&mut self, expression: &Expr) -> Value {
        // A comparison stays outside the speculation on its operands, next to its branch.
        if matches!(expression.kind, ExprKind::Apply(Op::Compare(_), _)) {
            return self.node(expression);
        }
        self.scalars(std::slice::from_ref(expression))[0]
    }

    pub fn scalars(&mut self, expressions: &[Expr]) -> Vec<Value> {
        if self.should_speculate(expressions) {
            return self.speculate(|this| expressions.iter().map(|it| this.node(it)).collect());
        }
        match expressions {
            [only] => vec![self.node(only)],
            _ => expressions.iter().map(|it| self.scalar(it)).collect(),
        }
    }

    fn node(&mut self, expression: &Expr) -> Value {
        match expression.kind {
            ExprKind::Real(bits) => self.real(bits, expression.ty),
            ExprKind::Int(value) => self.int(value),
            ExprKind::Bool(value) => self.builder.ins().iconst(I8, i64::from(value)),
            ExprKind::Variable(variable) => self.read(variable),
            ExprKind::Apply(op, ref operands) => match Guarded::of(expression) {
                Some(guarded) => self.guarded(&guarded),
                None => self.apply(op, operands, expression.ty),
            },
            ExprKind::Text(_) => unreachable!("the verifier checks types"),
        }
    }

    fn apply(&mut self, op: Op, operands: &[Expr], ty: Type) -> Value {
        match (op, operands) {
            (Op::Compare(relation), [left, right]) if left.ty == Type::Text => {
                self.compare_texts(relation, left, right)
            }
            (Op::Element(array), [offset]) => {
                let address = self.locate_element(array, offset);
                self.load_element(array, address)
            }
            (Op::Length, [text]) => self.view(text).length,
            (Op::Byte, [text, index]) => {
                let (text, index) = (self.view(text), self.scalar(index));
                self.byte(text, index)
            }
            (Op::Call(entry, format), _) => {
                let call = Call {
                    entry,
                    arguments: operands.iter().map(Given::Value).collect(),
                    format,
                };
                let raw = self.call_entry(call, None);
                self.result(raw, ty)
            }
            (Op::Int(op @ (IntOp::Quotient | IntOp::Remainder)), [_, divisor])
                if self.repeats && self.is_x86() && !divisor.is_constant() =>
            {
                let values = self.scalars(operands);
                self.short_division(op, values[0], values[1])
            }
            _ => {
                let values = match std::mem::take(&mut self.compared) {
                    compared if compared.is_empty() => self.scalars(operands),
                    compared => compared,
                };
                match Operation::of(op, operands, ty) {
                    Some(operation) => self.operate(operation, &values),
                    None => self.apply_to_values(op, &values, ty),
                }
            }
        }
    }

    pub fn apply_to_values(&mut self, op: Op, values: &[Value], ty: Type) -> Value {
        match (op, values) {
            (Op::Compare(relation), &[a, b]) => {
                self.builder.ins().icmp(int_relation(relation), a, b)
            }
            (Op::Int(op), &[a, b]) => self.int_op(op, a, b),
            (Op::Select, &[condition, a, b]) => {
                self.settle(&[a, b]);
                self.builder.ins().select(condition, a, b)
            }
            (Op::Between { low, high }, &[value]) => {
                let outside = self.outside(value, low, high);
                self.is_false(outside)
            }
            (Op::Bits, &[value]) => {
                self.settle(&[value]);
                self.bitcast(machine_type(ty), value)
            }
            (Op::Within { low, high, fault }, &[value]) => {
                let outside = self.outside(value, low, high);
                self.raise_if(outside, &self.program.faults[fault], Some(value));
                value
            }
            (Op::Defined(fault), &[value]) => {
                let bits = self.bitcast(I64, value);
                let unset = self.builder.ins();
                let unset = unset.icmp_imm_s(IntCC::Equal, bits, UNSET as i64);
                self.raise_if(unset, &self.program.faults[fault], None);
                value
            }
            (Op::Subscript { array, axis, rank }, &[subscript]) => {
                self.check_subscript(array, axis, rank, subscript);
                subscript
            }
            (Op::Extent { array, axis }, _) => self.extent(array, axis),
            (Op::Input(index), _) => self.inputs[self.inputs.len() - 1][usize::from(index)],
            (Op::GosubDepth, _) => self.gosub_depth(),
            (Op::Linked(symbol), _) => self.linked(symbol),
            _ => unreachable!("the verifier checks the operands of {op:?}"),
        }
    }

    fn int_op(&mut self, op: IntOp, a: Value, b: Value) -> Value {
        let ins = self.builder.ins();
        match op {
            IntOp::Add => ins.iadd(a, b),
            IntOp::Subtract => ins.isub(a, b),
            IntOp::Multiply => ins.imul(a, b),
            IntOp::Quotient => ins.sdiv(a, b),
            IntOp::Remainder => ins.srem(a, b),
            IntOp::And => ins.band(a, b),
            IntOp::Or => ins.bor(a, b),
            IntOp::Xor => ins.bxor(a, b),
            IntOp::ShiftRight => ins.sshr(a, b),
        }
    }

    /// Dividing 32 bits is faster, on some processors several times.
    fn short_division(&mut self, op: IntOp, a: Value, b: Value) -> Value {
        let both = self.builder.ins().bor(a, b);
        let high = self.builder.ins().ushr_imm_u(both, 32);
        let long = self.cold_block();
        self.branch_if(high, long);
        let [dividend, divisor] = [a, b].map(|it| self.builder.ins().ireduce(I32, it));
        let short = match op {
            IntOp::Quotient => self.builder.ins().udiv(dividend, divisor),
            _ => self.builder.ins().urem(dividend, divisor),
        };
        let short = self.builder.ins().uextend(I64, short);
        self.unless_corrected(short, long, |this| this.int_op(op, a, b))
    }

    /// Pushes the inputs and makes the checks. Gives the block for when one fails, if one can.
    pub fn enter_guarded(&mut self, guarded: &Guarded) -> Option<Block> {
        let inputs = self.scalars(guarded.inputs);
        self.inputs.push(inputs);
        guarded.checks.first()?;
        let rare = self.cold_block();
        for check in guarded.checks {
            let passed = self.new_block();
            self.branch(check, [passed, rare], true);
            self.builder.seal_block(passed);
            self.builder.switch_to_block(passed);
        }
        Some(rare)
    }

    fn guarded(&mut self, guarded: &Guarded) -> Value {
        let rare = self.enter_guarded(guarded);
        let mut value = self.scalar(guarded.fast);
        if let Some(rare) = rare {
            self.stored_line = None;
            value = self.unless_corrected(value, rare, |this| this.scalar(guarded.slow));
        }
        self.inputs.pop();
        value
    }
}
