//! Giving variables their sizes and values.

use tenprint_runtime::dialects::nevada as runtime;

use super::operands::{self, byte, word};
use super::strings::{self, Target};
use super::{control, files};
use crate::dialects::{Command, mat};
use crate::parser::common::{self, finish};
use crate::parser::{Parsed, Parser};
use crate::syntax::{Action, Expr, ExprKind, Hint, LineReference};

pub const LET: Command = Command {
    syntax: "[LET] variable = value, ...",
    help: "Gives variables, elements or substrings values, one after another.",
    parse: assignments,
    ..common::LET
};

pub fn assignments(parser: &mut Parser) -> Parsed<()> {
    let assignment = |parser: &mut Parser| {
        let target = Target::parse(parser)?;
        parser.expect("=")?;
        let value = parser.expression()?;
        target.check_literal(parser, &value);
        store(parser, target, value);
        Ok(())
    };
    parser.list(assignment).map(drop)
}

fn store(parser: &mut Parser, target: Target, value: Expr) {
    for action in target.store(parser, value) {
        parser.emit(action);
    }
}

pub const DIM: Command = Command {
    syntax: "DIM array(bound, ...) | variable$(size), ...",
    help: "Gives arrays their highest subscripts, and strings their greatest lengths.",
    parse: |parser| {
        let one = |parser: &mut Parser| {
            if strings::at_variable(parser) {
                return strings::dimension(parser);
            }
            common::dimension(parser)
        };
        parser.list(one).map(drop)
    },
    ..common::DIM
};

pub const COM: Command = Command {
    keyword: "COM",
    syntax: "COM array(bound, ...) | variable$(size), ...",
    help: "The same as DIM.",
    ..DIM
};

pub const MAT: Command = Command {
    keyword: "MAT",
    syntax: "MAT A = B | B + C | B - C | B * C | B op (x) | TRN(B) | INV(B) | ZER | CON | IDN",
    help: "Computes a whole matrix. `(rows, columns)` after any name reshapes it first.",
    parse: matrix_assignment,
};

/// A matrix without a DIM is UD here, and SN in any other statement.
fn matrix_assignment(parser: &mut Parser) -> Parsed<()> {
    let actions = parser.capture(|parser| MATRICES.assignment(parser))?;
    let arguments = actions
        .iter()
        .flat_map(Action::expressions)
        .flat_map(Expr::operands);
    for matrix in arguments.filter(|argument| matches!(argument.kind, ExprKind::Array(_))) {
        parser.emit_call(&runtime::NEVADA_REQUIRE_MATRIX, [matrix.clone()]);
    }
    actions.into_iter().for_each(|action| parser.emit(action));
    Ok(())
}

static MATRICES: mat::Rules = mat::Rules {
    sizing: mat::Sizing::ByOperand,
    scaling: mat::Scaling::After,
    rank: mat::Rank::Two,
    constants: &[mat::ZER, mat::CON, mat::IDN],
    negligible_digits: 0,
    overlap: None,
    keeps_determinant: false,
    is_matrix: |_, _| true,
};

pub const DATA: Command = Command {
    keyword: "DATA",
    syntax: "DATA number | \"string\", ...",
    help: "Holds constants for READ. After THEN or ELSE it holds none.",
    parse: |parser| {
        let fields = common::data_fields(parser, &[':']);
        if parser.is_conditional() {
            return Ok(());
        }
        for field in fields {
            match field.unquoted() {
                Some(text) => parser.add_data(text, true, field.span),
                None => parser.add_data(field.text.trim().to_ascii_uppercase(), false, field.span),
            }
        }
        Ok(())
    },
};

pub const READ: Command = Command {
    keyword: "READ",
    syntax: "READ [#file[, [record][, spacing]];] variable, ...",
    help: "Takes items from DATA or a file. The rest of the line runs only at the file's end.",
    parse: |parser| {
        if parser.at("#") {
            return files::read(parser);
        }
        let item = |parser: &mut Parser| {
            let target = Target::parse(parser)?;
            let entry = match target {
                Target::Text(_) => &runtime::NEVADA_READ_TEXT,
                Target::Number(_) => &runtime::NEVADA_READ_NUMBER,
            };
            store(parser, target, Expr::call(entry, [], parser.span()));
            Ok(())
        };
        parser.list(item).map(drop)
    },
};

pub const RESTORE: Command = Command {
    keyword: "RESTORE",
    syntax: "RESTORE [line]",
    help: "Makes READ start again at the first item, or at the first from a line on.",
    parse: |parser| {
        if !parser.at_end() {
            return control::with_line(parser, restore);
        }
        parser.hint(Hint::Restore(None));
        parser.emit_call(&runtime::NEVADA_RESTORE, [Expr::int(0, parser.span())]);
        Ok(())
    },
};

pub fn restore(parser: &mut Parser, line: LineReference) -> Vec<Action> {
    parser.hint(Hint::Restore(Some(line.number)));
    vec![Action::call(
        &runtime::NEVADA_RESTORE,
        [Expr::line(line)],
        line.span,
    )]
}

pub const INPUT: Command = Command {
    keyword: "INPUT",
    syntax: "INPUT[,] [(characters, tenths)] [\"message\",] variable, ...",
    help: "Asks for values. A comma keeps the line open; the brackets limit length and time.",
    parse: |parser| {
        let actions = parser.capture(input)?;
        finish(
            parser,
            Action::Attempt {
                actions,
                retry: true,
            },
        )
    },
};

fn input(parser: &mut Parser) -> Parsed<()> {
    let span = parser.span();
    let newline = Expr::int((!parser.accept(",")).into(), span);
    let limits = |parser: &mut Parser| {
        let count = (!operands::is_omitted(parser) && !parser.at(")")).then(|| parser.expression());
        Ok((count.transpose()?, operands::optional_argument(parser)?))
    };
    let limits = parser
        .at("(")
        .then(|| parser.bracketed(limits))
        .transpose()?;
    let (count, tenths) = limits.unwrap_or_default();
    let count = count.map_or(Expr::int(0, span), byte);
    let tenths = tenths.map_or(Expr::int(0, span), word);
    let prompt = match parser.quoted()? {
        Some((message, span)) => parser.expect(",").map(|()| Expr::text(message, span))?,
        None => Expr::text("?", span),
    };
    parser.hint(Hint::Input);
    parser.emit_call(&runtime::NEVADA_INPUT, [newline, count, tenths, prompt]);
    let item = |parser: &mut Parser| {
        let target = Target::parse(parser)?;
        let is_last = Expr::int((!parser.at(",")).into(), span);
        let value = match target {
            Target::Text(_) => Expr::call(&runtime::NEVADA_INPUT_TEXT, [], span),
            Target::Number(_) => Expr::call(&runtime::NEVADA_INPUT_NUMBER, [is_last], span),
        };
        store(parser, target, value);
        Ok(())
    };
    parser.list(item).map(drop)
}
