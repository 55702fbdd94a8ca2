//! Assignment, control flow and declarations.

use tenprint_runtime::abi::{self, Entry};
use tenprint_runtime::fault::Fault;

use crate::parser::{Command, Parsed, Parser};
use crate::syntax::{Action, Definition, Expr, For, Hint, LineReference, Place, TokenKind};

pub const LET: Command = Command {
    keyword: "LET",
    syntax: "LET variable = value",
    help: "Gives a variable or an element a value.",
    parse: assignment,
};

pub const GOTO: Command = Command {
    keyword: "GO TO",
    syntax: "GOTO line",
    help: "Goes on at another line.",
    parse: |parser| jump(parser, Action::Goto),
};

pub const GOSUB: Command = Command {
    keyword: "GO SUB",
    syntax: "GOSUB line",
    help: "Calls the subroutine that starts at a line.",
    parse: |parser| jump(parser, Action::Gosub),
};

pub const RETURN: Command = Command {
    keyword: "RETURN",
    syntax: "RETURN",
    help: "Goes back to the statement after the newest GOSUB.",
    parse: |parser| finish(parser, Action::Return),
};

pub const FOR: Command = Command {
    keyword: "FOR",
    syntax: "FOR variable = start TO limit [STEP step]",
    help: "Repeats the statements up to NEXT, counting from start to limit.",
    parse: |parser| {
        let counter = parser.variable()?;
        for_range(parser, counter.into())
    },
};

pub const NEXT: Command = Command {
    keyword: "NEXT",
    syntax: "NEXT variable",
    help: "Ends the body of a FOR loop.",
    parse: |parser| {
        let counter = parser.variable()?;
        finish(parser, Action::Next(Some(counter.into())))
    },
};

pub const DIM: Command = Command {
    keyword: "DIM",
    syntax: "DIM array(bound, ...), ...",
    help: "Gives arrays their highest subscripts.",
    parse: |parser| parser.list(dimension).map(drop),
};

pub const DEF: Command = Command {
    keyword: "DEF",
    syntax: "DEF FNx(parameter, ...) = value",
    help: "Defines a function.",
    parse: |parser| {
        let head = definition_head(parser)?;
        definition_body(parser, head)
    },
};

pub const RESTORE: Command = Command {
    keyword: "RESTORE",
    syntax: "RESTORE",
    help: "Makes READ start again at the first item.",
    parse: |parser| {
        parser.hint(Hint::Restore(None));
        finish_call(parser, &abi::DATA_RESTORE, [])
    },
};

pub const REM: Command = Command {
    keyword: "REM",
    syntax: "REM text",
    help: "A comment, to the end of the line.",
    parse: |parser| {
        parser.take_verbatim(parser.verbatim().len(), TokenKind::Comment);
        Ok(())
    },
};

pub const END: Command = Command {
    keyword: "END",
    syntax: "END",
    help: "Ends the program.",
    parse: |parser| finish(parser, Action::End),
};

/// Emits the statement's last action, unless something follows that makes the statement an error.
pub fn finish(parser: &mut Parser, action: Action) -> Parsed<()> {
    parser.expect_end()?;
    parser.emit(action);
    Ok(())
}

/// As [`finish`], for a statement that ends in a call.
pub fn finish_call(
    parser: &mut Parser,
    entry: &'static Entry,
    arguments: impl Into<Vec<Expr>>,
) -> Parsed<()> {
    finish(parser, Action::call(entry, arguments, parser.span()))
}

pub fn assignment(parser: &mut Parser) -> Parsed<()> {
    let target = parser.place()?;
    parser.expect("=")?;
    let value = parser.expression()?;
    finish(parser, Action::assign(target, value))
}

pub fn jump(parser: &mut Parser, action: fn(LineReference) -> Action) -> Parsed<()> {
    let target = parser.line_reference()?;
    finish(parser, action(target))
}

/// `comparison THEN line`.
pub fn if_then_line(parser: &mut Parser, condition: Expr) -> Parsed<()> {
    parser.expect("THEN")?;
    let target = parser.line_reference()?;
    finish(parser, Action::when(condition, vec![Action::Goto(target)]))
}

/// What follows THEN or ELSE: a line number, or statements up to the line's end or an ELSE.
pub fn line_or_statements(parser: &mut Parser) -> Vec<Action> {
    parser.branch(|parser| {
        if parser.at_digit() {
            jump(parser, Action::Goto)?;
            if !parser.accept_separator() {
                return Ok(());
            }
        }
        parser
            .statements()
            .into_iter()
            .for_each(|action| parser.emit(action));
        Ok(())
    })
}

/// The lines of an ON statement. With no `out_of_range` fault, such an index does nothing.
pub fn on_lines(
    parser: &mut Parser,
    index: Expr,
    action: impl Fn(LineReference) -> Action,
    out_of_range: Option<Fault>,
) -> Parsed<()> {
    let arms = parser.list(|parser| Ok(vec![action(parser.line_reference()?)]))?;
    let index = match out_of_range {
        Some(fault) => index.within(1, arms.len() as i64, fault),
        None => index,
    };
    let otherwise = Vec::new();
    finish(
        parser,
        Action::On {
            index,
            arms,
            otherwise,
        },
    )
}

/// A FOR statement from its `=` on.
pub fn for_range(parser: &mut Parser, counter: Place) -> Parsed<()> {
    let head = for_head(parser, counter)?;
    finish(parser, Action::For(Box::new(head)))
}

/// `= start TO limit [STEP step]`.
pub fn for_head(parser: &mut Parser, counter: Place) -> Parsed<For> {
    parser.expect("=")?;
    let start = parser.expression()?;
    parser.expect("TO")?;
    let limit = parser.expression()?;
    let has_step = parser.accept("STEP");
    Ok(For {
        counter,
        start,
        limit,
        step: has_step.then(|| parser.expression()).transpose()?,
    })
}

/// One array of a DIM statement.
pub fn dimension(parser: &mut Parser) -> Parsed<()> {
    let array = parser.array_name()?;
    let bounds = parser.subscripts()?;
    let repeat = parser.dialect.arrays.repeat;
    parser.emit(Action::Dimension {
        array,
        bounds,
        repeat,
    });
    Ok(())
}

/// A function's name and any parameters.
pub fn definition_head(parser: &mut Parser) -> Parsed<Definition> {
    let name = parser.function_name()?;
    let mut parameters = Vec::new();
    if parser.at("(") {
        parameters = parser.bracketed(|parser| parser.list(Parser::variable))?;
    }
    Ok(Definition {
        name,
        parameters,
        body: None,
    })
}

/// `= value`. The originals read the value only when it was called, so its errors wait until then.
pub fn definition_body(parser: &mut Parser, head: Definition) -> Parsed<()> {
    parser.expect("=")?;
    let parsed = parser
        .expression()
        .and_then(|body| parser.expect_end().map(|()| body));
    let body = parsed.unwrap_or_else(|mistake| {
        let broken = parser.report(mistake);
        parser.skip_statement();
        Expr::from(head.name.clone()).after(vec![broken])
    });
    finish(
        parser,
        Action::Define(Definition {
            body: Some(body),
            ..head
        }),
    )
}
