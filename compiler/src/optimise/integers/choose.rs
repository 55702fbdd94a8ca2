//! Chooses which whole variables and arrays hold codes, by weighing the conversions saved against
//! those added.

use cranelift_entity::SecondaryMap;
use tenprint_runtime::number::{Arithmetic, Encoding};

use super::{Integers, code, format_of};
use crate::analysis::{Effects, Flow, Loops, idiom};
use crate::ir::{ArrayId, Expr, ExprKind, Op, Place, Program, StatementKind, Type, VariableId};

/// Dropping one choice can spoil others, so the weighing is repeated.
const ROUNDS: usize = 3;

// What each kind of use gains by being an integer, in rough instructions.
const AS_SUBSCRIPT: i64 = 5;
const AS_OPERAND: i64 = 1;
const COMPUTED: i64 = 2;
const DECODED: i64 = -1;
const ENCODED: i64 = -3;
/// Real arithmetic costs this many times as much in a format that the processor lacks.
const SOFTWARE_FACTOR: i64 = 4;

struct Scales<'a> {
    integers: &'a Integers<'a>,
    weight: i64,
    variables: SecondaryMap<VariableId, i64>,
    arrays: SecondaryMap<ArrayId, i64>,
}

impl Integers<'_> {
    pub fn choose(&mut self, program: &Program, flow: &Flow) {
        self.find_candidates(program);
        let loops = Loops::of(program, flow);
        for _ in 0..ROUNDS {
            let mut scales = Scales {
                integers: self,
                weight: 0,
                variables: SecondaryMap::new(),
                arrays: SecondaryMap::new(),
            };
            for (id, block) in &program.blocks {
                scales.weight = loops.weight(id);
                block
                    .statements
                    .iter()
                    .for_each(|it| scales.statement(&it.kind));
                block
                    .terminator
                    .expressions()
                    .into_iter()
                    .for_each(|it| scales.value(it));
            }
            let Scales {
                variables, arrays, ..
            } = scales;
            let mut dropped = false;
            for (variable, _) in variables.iter().filter(|(_, gain)| **gain < 0) {
                dropped |= self.variables.remove(variable);
            }
            for (array, _) in arrays.iter().filter(|(_, gain)| **gain < 0) {
                dropped |= self.arrays.remove(array);
            }
            if !dropped {
                break;
            }
        }
    }

    /// All that only ever receive whole numbers, and that the runtime does not see.
    fn find_candidates(&mut self, program: &Program) {
        let effects = Effects::of(program);
        for (id, variable) in &program.variables {
            if matches!(variable.ty, Type::Real(_)) && !effects.is_exposed(id) {
                self.variables.insert(id);
            }
        }
        for (id, array) in &program.arrays {
            if matches!(array.element, Type::Real(it) if code::exists(it, self.ranges.contents(id)))
                && !array.starts_unset
                && !self.ranges.shape(id).lent
            {
                self.arrays.insert(id);
            }
        }
        for statement in program.blocks.values().flat_map(|block| &block.statements) {
            match &statement.kind {
                StatementKind::Assign(_, value) if self.has_code(value) => false,
                StatementKind::Assign(Place::Element(array, _), _) => self.arrays.remove(*array),
                StatementKind::Assign(Place::Variable(variable), _)
                | StatementKind::Call {
                    result: Some(variable),
                    ..
                } => self.variables.remove(*variable),
                _ => false,
            };
        }
    }
}

impl Scales<'_> {
    fn scaled(&self, number: &Expr, gain: i64) -> i64 {
        let in_software = format_of(number).is_some_and(|it| it.encoding() != Encoding::Double);
        let is_huge = self.integers.range(number).magnitude() >= code::PLAIN;
        let factor = match gain > 0 {
            true if in_software => SOFTWARE_FACTOR,
            false if is_huge => 2,
            _ => 1,
        };
        gain * factor * self.weight
    }

    fn statement(&mut self, statement: &StatementKind) {
        let StatementKind::Assign(place, value) = statement else {
            return statement
                .expressions()
                .into_iter()
                .for_each(|it| self.value(it));
        };
        let integers = self.integers;
        let gain = match integers.is_native(value) {
            true if value.is_constant() => 0,
            true => self.scaled(value, COMPUTED),
            false => self.scaled(value, ENCODED),
        };
        let holds_code = match place {
            Place::Variable(variable) => {
                self.variables[*variable] += gain;
                integers.variables.contains(*variable)
            }
            Place::Element(array, offset) => {
                self.value(offset);
                self.arrays[*array] += gain;
                integers.arrays.contains(*array)
            }
        };
        match holds_code && integers.is_native(value) {
            true => self.operand(value, AS_OPERAND),
            false => self.value(value),
        }
    }

    /// An expression that is wanted in its own type.
    fn value(&mut self, expression: &Expr) {
        let (integers, operands) = (self.integers, expression.operands());
        let all_native = || operands.iter().all(|it| integers.is_native(it));
        match expression.kind {
            _ if integers.is_stored_code(expression) => self.operand(expression, DECODED),
            _ if let Some(division) = integers.tested_division(expression) => {
                division
                    .operands()
                    .iter()
                    .for_each(|it| self.operand(it, AS_SUBSCRIPT));
            }
            ExprKind::Apply(Op::Whole(_), _) if integers.has_code(&operands[0]) => {
                self.operand(&operands[0], AS_SUBSCRIPT);
            }
            ExprKind::Apply(Op::Whole(_), _)
                if let Some((a, b)) = idiom::arithmetic(&operands[0], Arithmetic::Divide)
                    && integers.is_native(a)
                    && integers.is_native(b) =>
            {
                [a, b]
                    .into_iter()
                    .for_each(|it| self.operand(it, AS_SUBSCRIPT));
            }
            ExprKind::Apply(Op::Compare(_), _) if all_native() => {
                operands.iter().for_each(|it| self.operand(it, AS_OPERAND));
            }
            _ if integers.whole_operands(expression).is_some()
                && integers.is_native(expression) =>
            {
                self.operand(expression, 0);
            }
            _ => operands.iter().for_each(|it| self.value(it)),
        }
    }

    /// A whole expression, each variable and array of which gains `gain` by holding codes.
    fn operand(&mut self, expression: &Expr, gain: i64) {
        if let Some(operands) = self.integers.whole_operands(expression) {
            let divides = idiom::quotient(expression).is_some();
            let gain = if divides { gain.max(COMPUTED) } else { gain };
            return operands.iter().for_each(|it| self.operand(it, gain));
        }
        let gain = self.scaled(expression, gain);
        match expression.kind {
            ExprKind::Variable(variable) => self.variables[variable] += gain,
            ExprKind::Apply(Op::Element(array), _) => self.arrays[array] += gain,
            _ => {}
        }
        expression.operands().iter().for_each(|it| self.value(it));
    }
}
