//! What literals make certain, for `check`.

use tenprint_runtime::dialects::microsoft::{self as runtime, Takes};

use crate::diagnostic::{Diagnostic, lints as codes};
use crate::parser::Parser;
use crate::syntax::{Expr, ExprKind, Place};

pub fn check_format(parser: &mut Parser, format: &Expr, values: &[Expr]) {
    let ExprKind::Text(text) = &format.kind else {
        return;
    };
    let fields = runtime::using_fields(text);
    if fields.is_empty() {
        return parser.lint(
            Diagnostic::new(&codes::FORMAT_MISFIT, "this format has no field")
                .label(format.span, "no `#`, `&`, `!` or `\\ \\` here")
                .help("add a field for the value, such as `###.##`"),
        );
    }
    for (field, value) in fields.into_iter().cycle().zip(values) {
        let digits = value
            .whole_constant()
            .map_or(0, |whole| whole.to_string().len());
        let (message, help) = match (field, value.is_text()) {
            (Takes::Text, false) => (
                "this number meets a string's field",
                "give it a field of `#`",
            ),
            (Takes::Number { .. }, true) => ("this string meets a number's field", "give it `&`"),
            (Takes::Number { most_digits }, _) if digits > most_digits => (
                "this number is wider than its field",
                "add `#` to the field",
            ),
            _ => continue,
        };
        return parser.lint(
            Diagnostic::new(&codes::FORMAT_MISFIT, message)
                .label(value.span, "this value")
                .label(format.span, "in this format")
                .help(help),
        );
    }
}

fn field_key(variable: &Place) -> String {
    format!("field {}", variable.name.text)
}

pub fn note_field(parser: &mut Parser, variable: &Place, width: &Expr) {
    parser.note(
        field_key(variable),
        width.whole_constant().unwrap_or(i64::MAX),
    );
}

/// For LSET and RSET.
pub fn check_fit(parser: &mut Parser, variable: &Place, value: &Expr) {
    let widest = parser
        .noted(&field_key(variable))
        .iter()
        .map(|&(_, width)| width)
        .max();
    if let (ExprKind::Text(text), Some(width)) = (&value.kind, widest)
        && text.trim_ascii_end().len() as i64 > width
    {
        let message = format!(
            "only {width} of these {} characters fit the field",
            text.len()
        );
        parser.lint(
            Diagnostic::new(&codes::STRING_CUT, message)
                .label(value.span, "its end is lost")
                .help("shorten the string, or widen its FIELD"),
        );
    }
}
