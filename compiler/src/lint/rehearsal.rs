//! Runs the start of a program on what is known at compile time, to find the faults that ranges are
//! too coarse for: the READ that comes one item short, the loop that goes one element too far.
//!
//! Calls give unknown values. At a test of one, both ways are tried, and a fault is reported only
//! if every way that ends, ends in it.

use std::collections::HashMap;

use cranelift_entity::SecondaryMap;
use tenprint_runtime::number::Format;

use super::data::{self, Wanted};
use super::subject::{Subject, part};
use super::{arrays, subroutines, values};
use crate::analysis::{SymbolAccess, symbol_access};
use crate::diagnostic::Diagnostic;
use crate::ir::{
    Argument, ArrayId, BlockId, Expr, ExprKind, Op, Origin, Place, Repeat, Statement,
    StatementKind, Terminator, Type, VariableId,
};
use crate::optimise::fold;
use crate::source::Span;
use crate::syntax::Hint;

const MOST_STEPS: usize = 30_000;
const MOST_WAYS: usize = 24;

/// A constant, or unknown.
type Value = Option<ExprKind>;

enum Stop {
    /// The program ends, or the rehearsal cannot tell what it does.
    Unknown,
    Fault(Box<Diagnostic>),
    /// A test of an unknown value, with the ways on.
    Fork(Vec<BlockId>),
}

impl From<Diagnostic> for Stop {
    fn from(fault: Diagnostic) -> Stop {
        Stop::Fault(Box::new(fault))
    }
}

#[derive(Clone)]
struct Array {
    /// The highest subscripts, where known.
    bounds: Vec<Option<i64>>,
    elements: HashMap<i64, ExprKind>,
    origin: Origin,
}

#[derive(Clone)]
struct Run {
    block: BlockId,
    variables: SecondaryMap<VariableId, Value>,
    arrays: HashMap<ArrayId, Array>,
    returns: Vec<BlockId>,
    /// The next item for numbers and for strings, where known.
    data: Option<[usize; 2]>,
    /// The last test of an unknown value.
    last_fork: Option<BlockId>,
}

pub fn check(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    if subject.has_traps {
        return;
    }
    let mut first = Run {
        block: subject.program.entry,
        variables: SecondaryMap::new(),
        arrays: HashMap::new(),
        returns: Vec::new(),
        data: Some([0; 2]),
        last_fork: None,
    };
    first.clear(subject);
    let (mut waiting, mut steps, mut ways) = (vec![first], 0, 0);
    let mut found: Option<Box<Diagnostic>> = None;
    while let Some(mut run) = waiting.pop() {
        match run.go(subject, &mut steps) {
            Stop::Fault(fault) if found.as_ref().is_none_or(|it| it.span() == fault.span()) => {
                found = Some(fault)
            }
            // Coming straight back to the same test is asking again, which decides nothing.
            Stop::Fork(_) if run.last_fork.replace(run.block) == Some(run.block) => {}
            Stop::Fork(targets) if ways < MOST_WAYS => {
                ways += targets.len();
                waiting.extend(targets.into_iter().map(|block| Run {
                    block,
                    ..run.clone()
                }));
            }
            _ => return,
        }
    }
    findings.extend(found.map(|fault| *fault));
}

fn whole(value: &Value) -> Option<i64> {
    match value {
        Some(ExprKind::Int(whole)) => Some(*whole),
        _ => None,
    }
}

impl Run {
    fn clear(&mut self, subject: &Subject) {
        self.arrays.clear();
        for (id, variable) in &subject.program.variables {
            self.variables[id] = Some(crate::lower::zero(variable.ty, Span::default()).kind);
        }
    }

    fn go(&mut self, subject: &Subject, steps: &mut usize) -> Stop {
        while *steps < MOST_STEPS {
            let block = &subject.program.blocks[self.block];
            *steps += block.statements.len() + 1;
            let ran = block
                .statements
                .iter()
                .try_for_each(|it| self.statement(subject, it));
            if let (Ok(()), Terminator::Branch { then, .. }) = (&ran, &block.terminator)
                && subject.awaits_reply(block)
            {
                self.block = *then;
                continue;
            }
            match ran.and_then(|()| self.terminator(subject, &block.terminator, block.origin)) {
                Ok(next) => self.block = next,
                Err(stop) => return stop,
            }
        }
        Stop::Unknown
    }

    fn terminator(
        &mut self,
        subject: &Subject,
        terminator: &Terminator,
        origin: Origin,
    ) -> Result<BlockId, Stop> {
        let value = terminator
            .expressions()
            .map(|it| self.evaluate(subject, it, origin))
            .transpose()?
            .flatten();
        match (terminator, value) {
            (Terminator::Jump(target), _) => Ok(*target),
            (
                Terminator::Branch {
                    then, otherwise, ..
                },
                Some(ExprKind::Bool(truth)),
            ) => Ok(*if truth { then } else { otherwise }),
            (
                Terminator::Switch {
                    targets, otherwise, ..
                },
                Some(ExprKind::Int(index)),
            ) => Ok(*usize::try_from(index)
                .ok()
                .and_then(|it| targets.get(it))
                .unwrap_or(otherwise)),
            (Terminator::Branch { .. } | Terminator::Switch { .. }, _) => Err(Stop::Fork(
                terminator.targets().into_iter().copied().collect(),
            )),
            (Terminator::Gosub { target, resume }, _) => {
                self.returns.push(*resume);
                match subject
                    .program
                    .gosub_limit
                    .filter(|&limit| self.returns.len() > limit as usize)
                {
                    Some(limit) => Err(subroutines::nested_too_deep(subject, origin, limit).into()),
                    None => Ok(*target),
                }
            }
            (Terminator::Return, _) => self.returns.pop().ok_or(Stop::Unknown),
            _ => Err(Stop::Unknown),
        }
    }

    fn statement(&mut self, subject: &Subject, statement: &Statement) -> Result<(), Stop> {
        let values = statement
            .kind
            .expressions()
            .into_iter()
            .map(|it| self.evaluate(subject, it, statement.origin));
        let mut values = values.collect::<Result<Vec<Value>, Stop>>()?;
        match &statement.kind {
            StatementKind::Assign(Place::Variable(variable), _) => {
                self.variables[*variable] = values.remove(0)
            }
            StatementKind::Assign(Place::Element(array, _), _) => {
                let elements = &mut self.arrays.get_mut(array).ok_or(Stop::Unknown)?.elements;
                match (whole(&values[0]), values.remove(1)) {
                    (Some(offset), Some(value)) => drop(elements.insert(offset, value)),
                    (Some(offset), None) => drop(elements.remove(&offset)),
                    (None, _) => elements.clear(),
                }
            }
            StatementKind::Call { .. } => self.call(subject, statement)?,
            StatementKind::Dimension { array, repeat, .. } => {
                match (self.arrays.get(array), repeat) {
                    (Some(first), Repeat::Fault) => {
                        let name = &subject.program.arrays[*array].name;
                        return Err(arrays::dimensioned_twice(
                            name,
                            statement.origin,
                            first.origin,
                        )
                        .into());
                    }
                    (Some(_), Repeat::Ignore | Repeat::MustFit) => {}
                    _ => {
                        let bounds = values.iter().map(whole).collect();
                        self.arrays.insert(
                            *array,
                            Array {
                                bounds,
                                elements: HashMap::new(),
                                origin: statement.origin,
                            },
                        );
                    }
                }
            }
            StatementKind::Erase(array) => drop(self.arrays.remove(array)),
            StatementKind::Clear => {
                self.clear(subject);
                self.data = None;
            }
            StatementKind::ForgetGosubs => self.returns.clear(),
            StatementKind::Evaluate(_) | StatementKind::Line => {}
        }
        Ok(())
    }

    fn call(&mut self, subject: &Subject, statement: &Statement) -> Result<(), Stop> {
        let StatementKind::Call {
            result,
            arguments,
            format,
            ..
        } = &statement.kind
        else {
            return Ok(());
        };
        if symbol_access(&statement.kind) == SymbolAccess::Writes {
            return Err(Stop::Unknown);
        }
        for argument in arguments {
            match argument {
                Argument::Text(Place::Variable(variable)) => self.variables[*variable] = None,
                Argument::Text(Place::Element(array, _)) | Argument::Array(array) => {
                    let array = self.arrays.get_mut(array).ok_or(Stop::Unknown)?;
                    array.elements.clear();
                    array.bounds.fill(None);
                }
                Argument::Value(_) => {}
            }
        }
        for hint in subject.hints(statement) {
            if let Hint::Restore(line) = hint {
                let first = subject
                    .program
                    .data
                    .partition_point(|item| Some(item.origin.line) < *line);
                self.data = Some([first; 2]);
            }
        }
        let value = self.read(subject, statement, format)?;
        if let Some(result) = result {
            let fits = matches!(value, Some(ExprKind::Text(_)))
                || subject.program.variables[*result].ty == Type::Real(format);
            self.variables[*result] = value.filter(|_| fits);
        }
        Ok(())
    }

    /// The item that the statement takes from DATA, if it takes one.
    fn read(
        &mut self,
        subject: &Subject,
        statement: &Statement,
        format: Format,
    ) -> Result<Value, Stop> {
        let (Some(wanted), Some(places)) = (data::read_in(statement), &mut self.data) else {
            return Ok(None);
        };
        if wanted == Wanted::Several {
            self.data = None;
            return Ok(None);
        }
        let wants_text = wanted == Wanted::Text;
        let by_type = subject
            .hints(statement)
            .iter()
            .any(|it| matches!(it, Hint::ReadsByType));
        let place = &mut places[usize::from(by_type && wants_text)];
        let mut items = subject.program.data.iter().enumerate().skip(*place);
        let (index, item) = items
            .find(|(_, item)| !by_type || data::is_text(item, statement) == wants_text)
            .ok_or_else(|| data::out_of_data(subject, statement.origin))?;
        *place = index + 1;
        if wants_text {
            return Ok(Some(ExprKind::Text(item.text.as_slice().into())));
        }
        if data::is_text(item, statement) {
            return Err(data::wrong_type(item, statement.origin).into());
        }
        Ok(data::numeral(item)
            .and_then(|it| (format.numbers.parse)(&it).ok())
            .map(ExprKind::Real))
    }

    fn evaluate(&self, subject: &Subject, node: &Expr, origin: Origin) -> Result<Value, Stop> {
        let (op, operands) = match &node.kind {
            ExprKind::Variable(variable) => return Ok(self.variables[*variable].clone()),
            ExprKind::Apply(op, operands) => (*op, operands),
            constant => return Ok(Some(constant.clone())),
        };
        let values = operands.iter().map(|it| self.evaluate(subject, it, origin));
        let mut values = values.collect::<Result<Vec<Value>, Stop>>()?;
        let place = part(node.span, origin);
        let lowest = |array| i64::from(subject.program.arrays[array].lowest_subscript);
        let bound = |array, axis: u8| *self.arrays.get(&array)?.bounds.get(usize::from(axis))?;
        Ok(match op {
            Op::Subscript { array, axis, .. } => {
                if let (Some(subscript), Some(highest)) = (whole(&values[0]), bound(array, axis))
                    && !(lowest(array)..=highest).contains(&subscript)
                {
                    let name = &subject.program.arrays[array].name;
                    return Err(arrays::outside_bounds(
                        name,
                        place,
                        subscript,
                        lowest(array),
                        highest,
                    )
                    .into());
                }
                values.remove(0)
            }
            Op::Extent { array, axis } => {
                bound(array, axis).map(|it| ExprKind::Int(it.saturating_add(1 - lowest(array))))
            }
            Op::Element(array) => {
                whole(&values[0]).and_then(|it| self.arrays.get(&array)?.elements.get(&it).cloned())
            }
            Op::Defined(_) => values.remove(0),
            Op::Select => match values[0] {
                Some(ExprKind::Bool(truth)) => values.remove(if truth { 1 } else { 2 }),
                _ => None,
            },
            _ => {
                let known = values
                    .into_iter()
                    .zip(operands)
                    .map(|(value, it)| Some(Expr::new(value?, it.ty, it.span)));
                let Some(known) = known.collect::<Option<Vec<Expr>>>() else {
                    return Ok(None);
                };
                match fold::operation(op, &known, node.ty) {
                    Some(folded) => Some(folded.kind),
                    None => return fault_of(subject, op, &known, place).map_or(Ok(None), Err),
                }
            }
        })
    }
}

/// Why an operation on constants has no value, if that is because it faults.
fn fault_of(subject: &Subject, op: Op, operands: &[Expr], place: Origin) -> Option<Stop> {
    let first = operands.first()?;
    let text = match (
        op,
        first.ty,
        &first.kind,
        operands.last().map(|it| &it.kind),
    ) {
        (
            Op::Arithmetic(operator),
            Type::Real(format),
            ExprKind::Real(a),
            Some(ExprKind::Real(b)),
        ) => (format.calculate)(operator, *a, *b).err()?.text.into(),
        (Op::Function(function), Type::Real(format), ExprKind::Real(a), _) => {
            (format.apply)(function, *a).err()?.text.into()
        }
        (Op::Within { fault, .. }, _, ExprKind::Int(value), _) => {
            let raise = &subject.program.faults[fault];
            raise.text.replacen("{}", &value.to_string(), 1)
        }
        _ => return None,
    };
    Some(values::certain_fault(&text, place).into())
}
