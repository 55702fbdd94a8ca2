//! Operations that are certain to fault, and constants that the format cannot hold.

use std::collections::HashSet;

use tenprint_runtime::number::{Arithmetic, Function, Numeral};

use super::codes;
use super::subject::{Subject, finding, part};
use crate::analysis::Risk;
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, ExprKind, Op, Origin, Type};
use crate::syntax;

pub fn check(subject: &Subject, findings: &mut Vec<Diagnostic>) {
    let mut constants = HashSet::new();
    for (_, action) in &subject.actions {
        for expression in action.expressions() {
            expression.walk(&mut |node| {
                if matches!(node.kind, syntax::ExprKind::Number(..)) {
                    constants.insert(node.span);
                }
            });
        }
    }
    subject.each_expression(|_, origin, node| {
        let place = part(node.span, origin);
        if constants.contains(&node.span) {
            findings.extend(lost_digits(subject, node, place));
        } else if subject.ranges.risk(node) == Risk::Certain {
            findings.extend(what_faults(subject, node).map(|text| certain_fault(&text, place)));
        }
    });
}

pub fn certain_fault(text: &str, place: Origin) -> Diagnostic {
    finding(
        &codes::CERTAIN_FAULT,
        text,
        place,
        "this is an error when it runs",
    )
    .help("correct the value, or test it first")
}

fn what_faults(subject: &Subject, node: &Expr) -> Option<String> {
    let ExprKind::Apply(op, operands) = &node.kind else {
        return None;
    };
    let range = |index: usize| subject.ranges.of_expression(&operands[index]);
    let text = match op {
        Op::Arithmetic(Arithmetic::Divide) if range(1).constant() == Some(0.0) => {
            "division by zero"
        }
        Op::Arithmetic(Arithmetic::Power) if range(0).high <= 0.0 => "this power has no value",
        Op::Function(Function::Sqrt) => "square root of a negative number",
        Op::Function(Function::Log | Function::Log10) => {
            "logarithm of a number that is not positive"
        }
        Op::Arithmetic(_) | Op::Function(_) | Op::Convert => {
            "the result is beyond the range of numbers"
        }
        Op::Within { fault, .. } => {
            let raise = &subject.program.faults[*fault];
            let value = range(0)
                .constant()
                .map_or("the value".into(), |it| it.to_string());
            return Some(raise.text.replacen("{}", &value, 1));
        }
        _ => return None,
    };
    Some(text.into())
}

fn lost_digits(subject: &Subject, node: &Expr, place: Origin) -> Option<Diagnostic> {
    let (ExprKind::Real(bits), Type::Real(format)) = (&node.kind, node.ty) else {
        return None;
    };
    let written = subject
        .text(node.span)
        .replace(' ', "")
        .to_ascii_uppercase();
    let (numeral, _) = Numeral::scan(written.as_bytes(), b"ED")?;
    let digits: Vec<u8> = numeral
        .digits()
        .skip_while(|&digit| digit == 0)
        .map(|digit| digit + b'0')
        .collect();
    let digits = &digits[..digits.iter().rposition(|&digit| digit != b'0')? + 1];
    let precision = format.exact_integers.ilog10() as usize + 1;
    let value = (format.numbers.to_f64)(*bits).abs();
    if digits.len() <= precision {
        return None;
    }
    let held = format!("{value:.*e}", digits.len().min(17) - 1);
    if digits.len() <= 17
        && held
            .bytes()
            .filter(u8::is_ascii_digit)
            .take(digits.len())
            .eq(digits.iter().copied())
    {
        return None;
    }
    let shown: f64 = format!("{value:.*e}", precision.min(17) - 1).parse().ok()?;
    let message = format!("{written} has more digits than a number holds");
    Some(
        finding(
            &codes::LOST_DIGITS,
            message,
            place,
            format!("this is about {shown}"),
        )
        .help("write fewer digits, or use `--numbers double`"),
    )
}
