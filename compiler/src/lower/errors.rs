//! Errors of meaning. Each is reported, and raised where it stands in case errors are deferred.

use tenprint_runtime::fault::{Cause, Fault};

use super::Lowering;
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Type};
use crate::syntax::LineReference;

pub mod codes {
    use crate::diagnostic::Code;

    pub static MISSING_LINE: Code = Code {
        id: "E200",
        name: "missing-line",
    };
    pub static TYPE_MISMATCH: Code = Code {
        id: "E201",
        name: "type-mismatch",
    };
    pub static UNDEFINED_FUNCTION: Code = Code {
        id: "E202",
        name: "undefined-function",
    };
    pub static FUNCTION_ARGUMENTS: Code = Code {
        id: "E203",
        name: "function-arguments",
    };
    pub static BAD_DEFINITION: Code = Code {
        id: "E204",
        name: "bad-definition",
    };
    pub static UNPAIRED_LOOP: Code = Code {
        id: "E205",
        name: "unpaired-loop",
    };
    pub static CONSTANT_RANGE: Code = Code {
        id: "E206",
        name: "constant-range",
    };
    pub static TOO_COMPLEX: Code = Code {
        id: "E207",
        name: "too-complex",
    };
    pub static CONSTANT_OVERFLOW: Code = Code {
        id: "W200",
        name: "constant-overflow",
    };
}

impl Lowering<'_> {
    pub(super) fn report(&mut self, mut diagnostic: Diagnostic) {
        diagnostic.line.get_or_insert(self.origin.line);
        self.diagnostics.push(diagnostic);
    }

    /// Reports an error that the original met only here, and raises its fault.
    pub(super) fn reject(&mut self, mut diagnostic: Diagnostic, cause: Cause) {
        diagnostic.deferrable = true;
        if self.raises_errors {
            self.fail(Fault::new(cause, ""), diagnostic.message.clone());
        }
        self.report(diagnostic);
    }

    pub(super) fn reject_type(&mut self, value: &Expr) {
        let (found, wanted, help) = if value.ty == Type::Text {
            (
                "a string",
                "a number",
                "use a number, or a variable whose name has no `$`",
            )
        } else {
            (
                "a number",
                "a string",
                "use text in quotes, or a variable whose name ends in `$`",
            )
        };
        let message = format!("{found} stands where {wanted} belongs");
        let diagnostic = Diagnostic::new(&codes::TYPE_MISMATCH, message);
        let diagnostic = diagnostic
            .label(value.span, format!("this is {found}"))
            .help(help);
        self.reject(diagnostic, Cause::TypeMismatch);
    }

    /// Whether the line exists. If not, that is an error here.
    pub(super) fn check_line(&mut self, reference: LineReference) -> bool {
        let (lines, number) = (&self.syntax.lines, reference.number);
        let Err(after) = lines.binary_search_by_key(&number, |line| line.number) else {
            return true;
        };
        let neighbours = lines[after.saturating_sub(1)..].iter().take(2).rev();
        let mut diagnostic =
            Diagnostic::new(&codes::MISSING_LINE, format!("there is no line {number}"))
                .label(reference.span, "no line has this number");
        if let Some(nearest) = neighbours.min_by_key(|line| line.number.abs_diff(number)) {
            let help = format!(
                "add line {number}, or use the nearest line, {}",
                nearest.number
            );
            diagnostic = diagnostic.help(help);
        }
        self.reject(diagnostic, Cause::MissingLine);
        false
    }
}
