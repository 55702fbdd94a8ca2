//! What would fail in another dialect, or silently mean something else there.

use std::collections::{HashMap, HashSet};

use tenprint_runtime::number::{Arithmetic, Function, Rounding};

use super::paths::Ways;
use super::signs::Signs;
use super::subject::{Subject, finding, part};
use super::{codes, loops};
use crate::analysis::{Access, Effects, Range};
use crate::diagnostic::Diagnostic;
use crate::dialects::{Dialect, FinalValue, Form};
use crate::ir::{BlockId, Expr, ExprKind, Op, Origin, Terminator, VariableId};
use crate::source::{FileId, Span};
use crate::syntax::{self, TokenKind};
use crate::{lower, parser};

/// How far after a loop to look for a use of its counter.
const MOST_BLOCKS: usize = 500;

pub fn check(subject: &Subject, there: &'static Dialect, findings: &mut Vec<Diagnostic>) {
    let mut files: Vec<FileId> = subject
        .syntax
        .lines
        .iter()
        .map(|line| line.span.file)
        .collect();
    files.sort();
    files.dedup();
    let syntax = parser::parse(subject.sources, &files, there);
    let lowering = lower::Options::default();
    let (_, diagnostics) = lower::lower(&syntax, &lowering);
    let mut translate = |found: Diagnostic| {
        let message = format!("in {}: {}", there.name, found.message);
        let help = found.help.clone();
        let renamed = Diagnostic::new(&codes::PORT_ERROR, message);
        findings.push(Diagnostic {
            line: found.line,
            labels: found.labels,
            notes: found.notes,
            help,
            ..renamed
        });
    };
    diagnostics
        .into_iter()
        .filter(Diagnostic::is_error)
        .for_each(&mut translate);

    // The faults that only the other dialect's rules bring about.
    let faults = [
        &codes::UNSET,
        &codes::SUBSCRIPT_RANGE,
        &codes::CERTAIN_FAULT,
        &codes::TOO_DEEP,
        &codes::DIMENSIONED_TWICE,
        &codes::NEXT_WITHOUT_FOR,
        &codes::SAME_NAME,
        &codes::STRING_CUT,
        &codes::LOST_DIGITS,
        &codes::MAYBE_UNSET,
    ];
    let options = super::Options::default();
    let known: HashSet<_> = super::check(subject.syntax, &lowering, subject.sources, &options)
        .iter()
        .map(|it| (it.code.id, it.span()))
        .collect();
    let found = super::check(&syntax, &lowering, subject.sources, &options).into_iter();
    let lowest_differs = syntax.lowest_subscript > subject.syntax.lowest_subscript;
    let is_told_below = |it: &Diagnostic| {
        lowest_differs
            && it.code == &codes::SUBSCRIPT_RANGE
            && it.message.starts_with("subscript 0 ")
    };
    found
        .filter(|it| {
            faults.contains(&it.code)
                && !known.contains(&(it.code.id, it.span()))
                && !is_told_below(it)
        })
        .for_each(translate);

    let (functions, signs) = (functions_called(subject, there), Signs::of(subject));
    let from_zero = counters_from_zero(subject);
    subject.each_expression(|_, origin, node| {
        let place = part(node.span, origin);
        findings.extend(function(&signs, there, &functions, node, place));
        findings.extend(subscript(subject, &syntax, &from_zero, node, place));
        findings.extend(truth(subject, there, node, place));
    });
    loop_rules(subject, there, findings);
}

/// By where it starts, each call of a built-in that is another function there.
fn functions_called(
    subject: &Subject,
    there: &Dialect,
) -> HashMap<(FileId, u32), (&'static str, Function)> {
    let tokens = subject.syntax.lines.iter().flat_map(|line| &line.tokens);
    let calls = tokens.filter_map(|token| {
        let builtin = there
            .grammar
            .builtins
            .iter()
            .find(|it| token.kind == TokenKind::Keyword(it.keyword))?;
        let Form::Math(function) = builtin.form else {
            return None;
        };
        Some((
            (token.span.file, token.span.start),
            (builtin.keyword, function),
        ))
    });
    calls.collect()
}

fn meaning(function: Function) -> Option<&'static str> {
    Some(match function {
        Function::Log => "is the natural logarithm",
        Function::Log10 => "is the logarithm to base 10",
        Function::Exp => "raises e",
        Function::Exp10 => "raises 10",
        Function::Floor => "rounds down",
        Function::Truncate => "rounds toward zero",
        _ => return None,
    })
}

fn function(
    signs: &Signs,
    there: &Dialect,
    calls: &HashMap<(FileId, u32), (&'static str, Function)>,
    node: &Expr,
    place: Origin,
) -> Option<Diagnostic> {
    let ExprKind::Apply(Op::Function(here), operands) = &node.kind else {
        return None;
    };
    let &(keyword, other) = calls
        .get(&(node.span.file, node.span.start))
        .filter(|it| it.1 != *here)?;
    let help = match here {
        Function::Floor | Function::Truncate if !signs.can_be_negative_fraction(&operands[0]) => {
            return None;
        }
        Function::Floor | Function::Truncate => {
            "they differ for negative fractions: treat those separately"
        }
        Function::Log => "multiply the result by 2.302585 there",
        Function::Log10 => "divide the result by 2.302585 there",
        Function::Exp => "divide the argument by 2.302585 there",
        _ => "multiply the argument by 2.302585 there",
    };
    let message = format!("in {}, {keyword} {}", there.name, meaning(other)?);
    Some(
        finding(
            &codes::PORT_FUNCTION,
            message,
            place,
            format!("here it {}", meaning(*here)?),
        )
        .help(help),
    )
}

/// The names of the counters that start or end at zero.
fn counters_from_zero<'a>(subject: &Subject<'a>) -> HashSet<&'a str> {
    let heads = loops::written(subject).into_iter().map(|it| it.head);
    let from_zero = heads.filter(|head| {
        [&head.start, &head.limit]
            .iter()
            .any(|it| it.whole_constant() == Some(0))
    });
    from_zero
        .map(|head| head.counter.name.text.as_str())
        .collect()
}

fn subscript(
    subject: &Subject,
    ported: &parser::Program,
    from_zero: &HashSet<&str>,
    node: &Expr,
    place: Origin,
) -> Option<Diagnostic> {
    let ExprKind::Apply(Op::Subscript { .. }, operands) = &node.kind else {
        return None;
    };
    let (there, value) = (ported.dialect, &operands[0]);
    // Every variable starts at zero, so a range that begins there proves little by itself.
    let values = subject.ranges.of_expression(value);
    let is_zero = values.high == 0.0
        || from_zero.contains(subject.text(value.span).to_ascii_uppercase().as_str());
    if ported.lowest_subscript > subject.syntax.lowest_subscript && values.low == 0.0 && is_zero {
        let message = format!("in {}, subscripts start at 1", there.name);
        return Some(
            finding(&codes::PORT_SUBSCRIPT, message, place, "this can be 0")
                .help("add 1 to this array's subscripts and bounds"),
        );
    }
    let is_rounded = |rounding| matches!(rounding, Rounding::HalfUp | Rounding::HalfAway);
    let is_quotient = {
        let mut found = false;
        value.walk(&mut |it| {
            let is_whole = matches!(
                it.kind,
                ExprKind::Apply(Op::Function(Function::Floor | Function::Truncate), _)
            );
            let is_fraction = matches!(
                it.kind,
                ExprKind::Apply(Op::Arithmetic(Arithmetic::Divide), _)
            );
            found = (found || is_fraction) && !is_whole;
        });
        found
    };
    let rounds_there = is_rounded(there.values.rounding);
    (is_quotient && rounds_there != is_rounded(subject.syntax.dialect.values.rounding)).then(|| {
        let message = format!(
            "in {}, a subscript's fraction is {}",
            there.name,
            if rounds_there { "rounded" } else { "dropped" }
        );
        finding(
            &codes::PORT_SUBSCRIPT,
            message,
            place,
            "this can have a fraction",
        )
        .help("make it whole with INT")
    })
}

fn truth(subject: &Subject, there: &Dialect, node: &Expr, place: Origin) -> Option<Diagnostic> {
    let ExprKind::Apply(Op::Arithmetic(_), operands) = &node.kind else {
        return None;
    };
    let is_relation = |it: &Expr| matches!(&it.kind, ExprKind::Apply(Op::Select, parts) if matches!(parts[0].kind, ExprKind::Apply(Op::Compare(_), _)));
    let (here, other) = (subject.syntax.dialect.values.truth, there.values.truth);
    (here != other && there.grammar.relation_level.is_some() && operands.iter().any(is_relation))
        .then(|| {
            let message = format!("in {}, a true comparison is {other}", there.name);
            finding(
                &codes::PORT_VALUE,
                message,
                place,
                format!("this computes with it as {here}"),
            )
            .help("change the comparison's sign there")
        })
}

fn loop_rules(subject: &Subject, there: &Dialect, findings: &mut Vec<Diagnostic>) {
    let (here, other) = (subject.syntax.dialect.loops, there.loops);
    let mut ranges: HashMap<Span, Range> = HashMap::new();
    subject.each_expression(|_, _, node| {
        ranges.insert(node.span, subject.ranges.of_expression(node));
    });
    let mut exits: HashMap<Span, BlockId> = HashMap::new();
    for (_, block) in subject.blocks() {
        if let Terminator::Branch { otherwise, .. } = block.terminator {
            exits.insert(block.origin.span, otherwise);
        }
    }
    let variables: HashMap<&str, _> = subject
        .program
        .variables
        .iter()
        .map(|(id, it)| (it.name.as_str(), id))
        .collect();
    for written in loops::written(subject)
        .iter()
        .filter(|it| subject.block_of(it.start).is_some())
    {
        let (head, name) = (written.head, &written.head.counter.name.text);
        let range = |it: &syntax::Expr| {
            let constant = it.whole_constant().map(|it| Range::exactly(it as f64));
            constant.or_else(|| ranges.get(&it.span).copied())
        };
        let is_downward = head
            .step
            .as_ref()
            .is_some_and(|step| subject.text(step.span).starts_with('-'));
        let always_runs =
            range(&head.start)
                .zip(range(&head.limit))
                .is_some_and(|(start, limit)| {
                    if is_downward {
                        start.low >= limit.high
                    } else {
                        start.high <= limit.low
                    }
                });
        if here.look_ahead.is_some() != other.look_ahead.is_some() && !always_runs {
            let rule = if other.look_ahead.is_some() {
                "is skipped"
            } else {
                "still runs once"
            };
            let message = format!(
                "in {}, a loop that starts past its limit {rule}",
                there.name
            );
            findings.push(
                finding(
                    &codes::PORT_LOOP,
                    message,
                    written.start,
                    "nothing rules that out here",
                )
                .help("test for that case before the FOR"),
            );
        }
        let counter = variables
            .get(name.as_str())
            .zip(exits.get(&written.end.span));
        let is_read_later = counter
            .is_some_and(|(&counter, &exit)| is_read_after(subject, exit, written.end, counter));
        if here.final_value != other.final_value && is_read_later {
            let message = format!(
                "in {}, a finished loop leaves {name} {}",
                there.name,
                final_value(other.final_value)
            );
            let label = format!(
                "here it is {}, and it is read afterwards",
                final_value(here.final_value)
            );
            findings.push(
                finding(&codes::PORT_LOOP, message, written.end, label)
                    .help(format!("set {name} after the loop")),
            );
        }
    }
}

/// Whether some way from a loop's exit reads the counter before it sets it.
fn is_read_after(subject: &Subject, exit: BlockId, next: Origin, counter: VariableId) -> bool {
    let effects = Effects::of(subject.program);
    let first_access = |block: BlockId| {
        let mut first = None;
        for statement in subject
            .statements_of(block)
            .filter(|it| it.origin.span != next.span)
        {
            effects.statement(&statement.kind, &mut |variable, access| {
                first = first.or((variable == counter).then_some(access));
            });
        }
        Effects::terminator(&subject.program.blocks[block].terminator, &mut |variable| {
            first = first.or((variable == counter).then_some(Access::Read));
        });
        first
    };
    let (mut is_read, mut searched) = (first_access(exit) == Some(Access::Read), 0);
    Ways::from(subject, [exit], |from, to| {
        searched += 1;
        let goes_on = !is_read && searched < MOST_BLOCKS && first_access(from).is_none();
        is_read |= goes_on && first_access(to) == Some(Access::Read);
        goes_on
    });
    is_read
}

fn final_value(rule: FinalValue) -> &'static str {
    match rule {
        FinalValue::PastLimit => "one step past the limit",
        FinalValue::LastUsed => "at the last value used",
        FinalValue::Limit => "at the limit",
    }
}
