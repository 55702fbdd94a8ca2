//! Subscripts outside their bounds or of the wrong number, DIM run twice, and matrices that do not fit.

use std::collections::{HashMap, HashSet};

use tenprint_runtime::number::Arithmetic;

use super::subject::{Subject, finding, part};
use super::{codes, paths};
use crate::analysis::{Range, Risk};
use crate::diagnostic::Diagnostic;
use crate::ir::{
    Argument, ArrayId, BlockId, Expr, ExprKind, IntOp, Op, Origin, Place, Relation, Repeat, Role,
    Statement, StatementKind, Terminator, VariableId,
};
use crate::syntax::{Hint, Name};

pub fn check(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    let dimensions = Dimensions::of(subject);
    subject.each_expression(|block, origin, node| {
        if let ExprKind::Apply(Op::Subscript { array, axis, rank }, operands) = &node.kind {
            let access = Access {
                array: *array,
                axis: (*axis).into(),
                rank: (*rank).into(),
                block,
                place: part(node.span, origin),
            };
            findings.extend(subscript(subject, &dimensions, &access, node, &operands[0]));
        }
    });
    repeated(subject, &dimensions, findings);
    matrices(subject, &dimensions, findings);
}

struct Access {
    array: ArrayId,
    axis: usize,
    rank: usize,
    block: BlockId,
    place: Origin,
}

/// A `Dimension`, and its bounds.
type Shaping<'a> = (&'a Statement, &'a [Expr]);

/// For each array, the statements that can give it a shape, in the order of flow.
struct Dimensions<'a> {
    by_array: HashMap<ArrayId, Vec<Shaping<'a>>>,
    /// The arrays that a call may reshape.
    lent: HashSet<ArrayId>,
}

impl<'a> Dimensions<'a> {
    fn of(subject: &Subject<'a>) -> Dimensions<'a> {
        let mut dimensions = Dimensions {
            by_array: HashMap::new(),
            lent: HashSet::new(),
        };
        for (_, statement) in subject.statements() {
            match &statement.kind {
                StatementKind::Dimension {
                    array,
                    bounds,
                    repeat,
                } if *repeat != Repeat::Ignore
                    || subject.ranges.is_shaped_before(statement) != Some(true) =>
                {
                    dimensions
                        .by_array
                        .entry(*array)
                        .or_default()
                        .push((statement, bounds));
                }
                StatementKind::Call { arguments, .. } => {
                    dimensions.lent.extend(arguments.iter().filter_map(
                        |argument| match argument {
                            Argument::Array(array) => Some(*array),
                            _ => None,
                        },
                    ));
                }
                _ => {}
            }
        }
        dimensions
    }

    fn of_array(&self, array: ArrayId) -> &[Shaping<'a>] {
        self.by_array.get(&array).map_or(&[], Vec::as_slice)
    }
}

fn subscript(
    subject: &Subject,
    dimensions: &Dimensions,
    access: &Access,
    check: &Expr,
    value: &Expr,
) -> Option<Diagnostic> {
    let name = &subject.program.arrays[access.array].name;
    let shapes = dimensions.of_array(access.array);
    if dimensions.lent.contains(&access.array) && subject.ranges.risk(check) != Risk::Certain {
        return None;
    }
    let Some(&(first, bounds)) = shapes.first() else {
        let message = format!("the array {name} is used with no DIM before it");
        let found = finding(
            &codes::SUBSCRIPT_RANGE,
            message,
            access.place,
            "it has no elements",
        );
        return (access.axis == 0 && !subject.is_broken)
            .then(|| found.help(format!("add `DIM {name}(...)`")));
    };
    if shapes.iter().all(|shape| shape.1.len() != access.rank) {
        let (has, given) = (bounds.len(), access.rank);
        let found = finding(
            &codes::SUBSCRIPT_COUNT,
            format!("{name} is used with the wrong number of subscripts"),
            access.place,
            format!("{given} here"),
        )
        .label(first.origin.span, format!("{has} here"))
        .help("give one subscript for each bound");
        return (access.axis == 0).then_some(found);
    }
    let highest = shapes
        .iter()
        .filter_map(|shape| Some(subject.ranges.of_expression(shape.1.get(access.axis)?).high));
    let lowest = f64::from(subject.program.arrays[access.array].lowest_subscript);
    let valid = Range::wholes(lowest, highest.fold(lowest, f64::max));
    let values = subject.ranges.of_expression(value);
    let outside = if values.high > valid.high {
        values.high
    } else {
        values.low
    };
    let is_certain = values.meet(valid).is_none();
    if values.is_within(valid)
        || !(is_certain || is_counted_to(subject, access.block, value, outside))
    {
        return None;
    }
    let outside = if is_certain && values.low > valid.high {
        values.low
    } else if is_certain {
        values.high
    } else {
        outside
    };
    Some(outside_bounds(
        name,
        access.place,
        outside as i64,
        valid.low as i64,
        valid.high as i64,
    ))
}

pub fn outside_bounds(
    name: &str,
    place: Origin,
    subscript: i64,
    lowest: i64,
    highest: i64,
) -> Diagnostic {
    let help = if subscript > highest {
        format!("give {name} a larger DIM, or stop sooner")
    } else {
        format!("count from {lowest}")
    };
    let bounds = if highest < i64::MAX / 2 {
        format!("{lowest} to {highest}")
    } else {
        format!("from {lowest}")
    };
    finding(
        &codes::SUBSCRIPT_RANGE,
        format!("subscript {subscript} is outside the bounds of {name}, {bounds}"),
        place,
        format!("this comes to {subscript}"),
    )
    .help(help)
}

/// The variable of an expression that is a variable plus or minus constants.
fn counter_in(value: &Expr) -> Option<VariableId> {
    match &value.kind {
        ExprKind::Variable(variable) => Some(*variable),
        ExprKind::Apply(
            Op::Whole(_)
            | Op::Convert
            | Op::Within { .. }
            | Op::Arithmetic(Arithmetic::Add | Arithmetic::Subtract)
            | Op::Int(IntOp::Add | IntOp::Subtract),
            operands,
        ) => {
            let mut varying = operands.iter().filter(|it| !it.is_constant());
            varying
                .next()
                .filter(|_| varying.next().is_none())
                .and_then(counter_in)
        }
        _ => None,
    }
}

/// Whether the end of a range is a value that the subscript really takes: it counts by ones in a
/// loop that always runs to its end, and that passes this block each time round.
fn is_counted_to(subject: &Subject, block: BlockId, value: &Expr, end: f64) -> bool {
    let Some(counter) = counter_in(value).filter(|_| end.abs() < 1e6) else {
        return false;
    };
    let around = std::iter::successors(subject.loops.innermost(block), |&it| {
        subject.loops.all[it].parent
    });
    for id in around {
        let (blocks, latches) = (subject.loops.blocks(id), &subject.loops.all[id].latches);
        let mut steps = blocks
            .iter()
            .flat_map(|&it| subject.statements_of(it))
            .filter_map(|it| match &it.kind {
                StatementKind::Assign(Place::Variable(variable), step) if *variable == counter => {
                    Some(step)
                }
                _ => None,
            });
        let Some(step) = steps.next() else {
            continue;
        };
        let by_ones = counter_in(step) == Some(counter)
            && step
                .operands()
                .iter()
                .any(|it| subject.ranges.of_expression(it).abs().constant() == Some(1.0));
        let inside: HashSet<BlockId> = blocks.iter().copied().collect();
        let mut exits = blocks.iter().filter(|&&it| {
            let mut targets = subject.program.blocks[it].terminator.targets().into_iter();
            targets.any(|&next| !inside.contains(&next) && paths::is_level(subject, it, next))
        });
        let mut offset = 0.0;
        value.walk(&mut |node| {
            if node.kind == ExprKind::Variable(counter) {
                offset = subject.ranges.of_expression(value).low
                    - subject.ranges.of_expression(node).low;
            }
        });
        let header = subject.loops.all[id].header;
        let is_bound = |&exit: &BlockId| {
            last_count(subject, exit, counter, &inside).is_some_and(|last| {
                [Some(last), first_count(subject, header, counter)].contains(&Some(end - offset))
            })
        };
        return by_ones
            && steps.next().is_none()
            && exits.next().is_some_and(is_bound)
            && exits.next().is_none()
            && latches
                .iter()
                .all(|&latch| subject.dominators.dominates(block, latch));
    }
    false
}

/// The last value with which a test of the counter against a constant goes round again.
fn last_count(
    subject: &Subject,
    exit: BlockId,
    counter: VariableId,
    inside: &HashSet<BlockId>,
) -> Option<f64> {
    let Terminator::Branch {
        condition, then, ..
    } = &subject.program.blocks[exit].terminator
    else {
        return None;
    };
    let (ExprKind::Apply(Op::Compare(relation), _), [tested, limit]) =
        (&condition.kind, condition.operands())
    else {
        return None;
    };
    // Where NEXT stores the counter only if the loop goes on, it tests a temporary.
    counter_in(tested)
        .filter(|&it| it == counter || subject.program.variables[it].role == Role::Temporary)?;
    let limit = subject.ranges.of_expression(limit).constant()?;
    Some(
        match if inside.contains(then) {
            *relation
        } else {
            relation.negated()
        } {
            Relation::Less => limit - 1.0,
            Relation::Greater => limit + 1.0,
            _ => limit,
        },
    )
}

/// The constant that the counter is given just before the loop.
fn first_count(subject: &Subject, header: BlockId, counter: VariableId) -> Option<f64> {
    let before = std::iter::successors(subject.dominators.parent(header), |&it| {
        subject.dominators.parent(it)
    });
    let mut statements = before
        .take(4)
        .flat_map(|block| subject.program.blocks[block].statements.iter().rev());
    let start = statements.find_map(|it| match &it.kind {
        StatementKind::Assign(Place::Variable(variable), start) if *variable == counter => {
            Some(start)
        }
        _ => None,
    });
    subject.ranges.of_expression(start?).constant()
}

pub fn dimensioned_twice(name: &str, again: Origin, first: Origin) -> Diagnostic {
    let found = finding(
        &codes::DIMENSIONED_TWICE,
        format!("{name} is dimensioned a second time"),
        again,
        "this fails",
    );
    if first.span == again.span {
        return found.help("move the DIM to before the line that the program comes back to");
    }
    found
        .label(first.span, "it has its bounds from here")
        .help("keep one DIM, before every use of the array")
}

fn repeated(subject: &Subject, dimensions: &Dimensions, findings: &mut Vec<Diagnostic>) {
    let frees = |block| {
        subject
            .statements_of(block)
            .any(|it| matches!(it.kind, StatementKind::Clear | StatementKind::Erase(_)))
    };
    let cycles = paths::cycles(subject, |from, _| !frees(from));
    for (block, statement) in subject.statements() {
        let StatementKind::Dimension {
            array,
            repeat: Repeat::Fault,
            ..
        } = statement.kind
        else {
            continue;
        };
        let name = &subject.program.arrays[array].name;
        let is_shaped = subject.ranges.is_shaped_before(statement);
        if is_shaped == Some(true) {
            findings.push(dimensioned_twice(
                name,
                statement.origin,
                dimensions.of_array(array)[0].0.origin,
            ));
        } else if is_shaped.is_none() && cycles.contains_key(&block) {
            let ways = paths::Ways::from(
                subject,
                subject.successors[block].iter().copied(),
                |from, _| !frees(from),
            );
            let note = paths::describe(subject, &ways.to(block), statement.origin.line);
            findings.push(dimensioned_twice(name, statement.origin, statement.origin).note(note));
        }
    }
}

fn matrices(subject: &Subject, dimensions: &Dimensions, findings: &mut Vec<Diagnostic>) {
    let reshaped = subject
        .syntax
        .hints
        .iter()
        .filter_map(|(_, hint)| match hint {
            Hint::Reshapes(name) => Some(name.text.as_str()),
            _ => None,
        });
    let reshaped: HashSet<&str> = reshaped.collect();
    let arrays: HashMap<&str, ArrayId> = subject
        .program
        .arrays
        .iter()
        .map(|(id, it)| (it.name.as_str(), id))
        .collect();
    let bound = |(name, axis): &(Name, usize)| {
        let array = arrays
            .get(name.text.as_str())
            .filter(|_| !reshaped.contains(name.text.as_str()))?;
        let &[(_, bounds)] = dimensions.of_array(*array) else {
            return None;
        };
        subject.ranges.of_expression(bounds.get(*axis)?).constant()
    };
    for (_, statement) in subject.statements() {
        for hint in subject.hints(statement) {
            if let Hint::SameExtent(pair @ [a, b]) = hint
                && let [Some(first), Some(second)] = pair.each_ref().map(bound)
                && first != second
            {
                let side = |(name, axis): &(Name, usize), length| {
                    format!(
                        "{} has {length} {}",
                        name.text,
                        if *axis == 0 { "rows" } else { "columns" }
                    )
                };
                let label = format!("{}, but {}", side(a, first), side(b, second));
                findings.push(
                    finding(
                        &codes::MATRIX_SHAPE,
                        "the shapes of these matrices do not fit",
                        statement.origin,
                        label,
                    )
                    .help("make the two equal in the DIM statements"),
                );
            }
        }
    }
}
