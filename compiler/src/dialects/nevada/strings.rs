//! Strings: their sizes, substrings, expressions, and what can be assigned to.
//!
//! A string that some DIM names has two hidden variables: how far its size is from 10, and whether
//! it has been used, after which a DIM is too late. Other strings need neither.

use tenprint_runtime::buffer::LONGEST_STRING;
use tenprint_runtime::dialects::nevada::{self as runtime, coded};
use tenprint_runtime::fault::{self, Cause, Fault};

use super::{builtins, operands};
use crate::diagnostic::{Diagnostic, lints};
use crate::dialects::Command;
use crate::ir::{IntOp, Relation};
use crate::parser::{Expected, Mistake, Parsed, Parser, codes, common};
use crate::source::Span;
use crate::syntax::{Action, Expr, ExprKind, Name, Operation, Place, Type};

const USUAL_SIZE: i64 = 10;
const LONGEST: i64 = LONGEST_STRING as i64;

pub const FILL: Command = Command {
    keyword: "FILL",
    syntax: "FILL variable$[(first[, last])], string",
    help: "Fills a string to its full size, or a substring, with one character.",
    parse: fill,
};

pub const SEARCH: Command = Command {
    keyword: "SEARCH",
    syntax: "SEARCH wanted, string, variable",
    help: "Sets the variable to where one string first occurs in another, or to 0.",
    parse: |parser| {
        let wanted = string(parser)?;
        parser.expect(",")?;
        let text = string(parser)?;
        parser.expect(",")?;
        let place = numeric_place(parser)?;
        let position = Expr::call(&runtime::NEVADA_SEARCH, [wanted, text], parser.span());
        common::finish(parser, Action::assign(place, position))
    },
};

/// Whether a string's name starts here.
fn is_name(text: &[u8]) -> bool {
    matches!(
        text,
        [b'A'..=b'Z', b'$', ..] | [b'A'..=b'Z', b'0'..=b'9', b'$', ..]
    )
}

pub fn at_variable(parser: &Parser) -> bool {
    is_name(parser.rest())
}

pub fn at_string(parser: &Parser) -> bool {
    parser.at("\"")
        || at_variable(parser)
        || parser.rest().strip_prefix(b"FN").is_some_and(is_name)
        || parser
            .longest(&builtins::STRING_FUNCTIONS, |it| it.0)
            .is_some()
}

/// Strings joined by `+`.
pub fn string(parser: &mut Parser) -> Parsed<Expr> {
    const JOIN: Operation = Operation::Concatenate {
        limit: LONGEST as u32,
        fault: fault::OUT_OF_MEMORY,
    };
    let mut parts = vec![parser.nested(term)?];
    while parser.accept("+") {
        parts.push(parser.nested(term)?);
    }
    let span = parser.since(parts[0].span);
    Ok(match parts.len() {
        1 => parts.remove(0),
        _ => Expr::apply(JOIN, parts, span),
    })
}

fn term(parser: &mut Parser) -> Parsed<Expr> {
    if !at_string(parser) {
        return Err(parser.expected(Expected::Other("a string")));
    }
    if let Some((bytes, span)) = parser.quoted()? {
        return Ok(Expr::text(bytes, span));
    }
    if at_variable(parser) {
        return Ok(Part::parse(parser)?.value());
    }
    let start = parser.here();
    let Some((name, build)) = parser.accept_longest(&builtins::STRING_FUNCTIONS, |it| it.0) else {
        return operands::function_call(parser);
    };
    if parser.at("$") {
        let help = format!("write `{name}(...)`, without the `$`");
        return Err(parser.expected(Expected::Token("(")).help(help));
    }
    let argument = parser.bracketed(Parser::expression)?;
    Ok(build(vec![argument], parser.since(start)))
}

pub fn misplaced_comparison(span: Span) -> Mistake {
    let message = "a comparison of strings must be the whole condition of an IF";
    Mistake::new(&codes::FORBIDDEN, span, message)
        .label("it cannot be combined, bracketed or used as a number")
        .help("give it an IF of its own, as in `IF A$=B$ THEN IF X>0 THEN ...`")
}

fn is_dimensioned(parser: &Parser, name: &Name) -> bool {
    !parser.noted(&name.text).is_empty()
}

fn extra_size(name: &Name) -> Name {
    Name::hidden(&format!("{}extra", name.text), Type::Int, name.span)
}

fn was_used(name: &Name) -> Name {
    Name::hidden(&format!("{}used", name.text), Type::Int, name.span)
}

fn mark_used(name: &Name) -> Action {
    Action::assign(was_used(name), Expr::int(1, name.span))
}

fn plus(value: Expr, constant: i64) -> Expr {
    let span = value.span;
    value.binary(Operation::Int(IntOp::Add), Expr::int(constant, span))
}

fn minus(value: Expr, other: Expr) -> Expr {
    value.binary(Operation::Int(IntOp::Subtract), other)
}

fn size(parser: &Parser, name: &Name) -> Expr {
    if is_dimensioned(parser, name) {
        return plus(extra_size(name).into(), USUAL_SIZE);
    }
    Expr::int(USUAL_SIZE, name.span)
}

/// One string of a DIM statement.
pub fn dimension(parser: &mut Parser) -> Parsed<()> {
    const TOO_LATE: Fault = Fault::new(
        Cause::DimensionedTwice,
        "a string can have only one DIM, before any other use",
    );
    const TOO_SMALL: Fault = Fault::new(Cause::BadDimension, "a string cannot have the size {}");
    const TOO_LARGE: Fault = Fault::new(Cause::OutOfMemory, "no string can hold {} characters");
    let name = parser.variable()?;
    let size = parser.bracketed(Parser::expression)?;
    parser.note(name.text.clone(), size.whole_constant().unwrap_or(i64::MAX));
    let size = size
        .within(1, i64::MAX, TOO_SMALL)
        .within(1, LONGEST, TOO_LARGE);
    parser.emit(Action::Evaluate(
        Expr::from(was_used(&name)).within(0, 0, TOO_LATE),
    ));
    parser.emit(Action::assign(extra_size(&name), plus(size, -USUAL_SIZE)));
    parser.emit(mark_used(&name));
    Ok(())
}

fn length(name: &Name) -> Expr {
    Expr::from(name.clone()).unary(Operation::Length)
}

fn assign_cut(parser: &Parser, name: &Name, value: Expr) -> Action {
    let span = value.span;
    let cut = Expr::apply(
        Operation::Slice,
        [value, Expr::int(0, span), size(parser, name)],
        span,
    );
    Action::assign(name.clone(), cut)
}

/// Cuts a string that has just received a value to its size.
pub fn cut_to_size(parser: &Parser, name: &Name) -> Vec<Action> {
    let is_long = length(name).compare(Relation::Greater, size(parser, name));
    let cut = Action::when(is_long, vec![assign_cut(parser, name, name.clone().into())]);
    let mark = is_dimensioned(parser, name).then(|| mark_used(name));
    mark.into_iter().chain([cut]).collect()
}

/// A string variable, or a substring of one.
pub struct Part {
    name: Name,
    /// The first and the last position.
    range: Option<[Expr; 2]>,
    span: Span,
}

impl Part {
    pub fn parse(parser: &mut Parser) -> Parsed<Part> {
        if !at_variable(parser) {
            return Err(parser.expected(Expected::Other("a string variable")));
        }
        let name = parser.variable()?;
        if is_dimensioned(parser, &name) {
            parser.emit(mark_used(&name));
        }
        let positions = |parser: &mut Parser| {
            let first = parser.expression()?;
            let last = parser
                .accept(",")
                .then(|| parser.expression())
                .transpose()?;
            Ok([first, last.unwrap_or_else(|| length(&name))])
        };
        let range = parser
            .at("(")
            .then(|| parser.bracketed(positions))
            .transpose()?;
        let span = parser.since(name.span);
        Ok(Part { name, range, span })
    }

    pub fn value(self) -> Expr {
        const EARLY: Fault = coded("OB", "a substring cannot start at position {}");
        const LATE: Fault = coded("OB", "the substring ends {} past the end of its string");
        const EMPTY: Fault = coded("OB", "a substring needs a character, and this has {}");
        let whole = Expr::from(self.name.clone());
        let Some([first, last]) = self.range else {
            return whole;
        };
        if !can_repeat(&first) || !can_repeat(&last) {
            return Expr::call(&runtime::NEVADA_SUBSTRING, [first, last, whole], self.span);
        }
        let skipped = plus(first.clone().within(1, i64::MAX, EARLY), -1);
        let overhang = minus(last, length(&self.name)).within(-2 * LONGEST, 0, LATE);
        let last = overhang.binary(Operation::Int(IntOp::Add), length(&self.name));
        let count = plus(minus(last, first), 1).within(1, LONGEST, EMPTY);
        Expr::apply(Operation::Slice, [whole, skipped, count], self.span)
    }
}

/// Whether evaluating an expression twice is cheap and changes nothing.
fn can_repeat(expression: &Expr) -> bool {
    let (mut nodes, mut is_pure) = (0, true);
    expression.walk(&mut |node| {
        nodes += 1;
        is_pure &= match &node.kind {
            ExprKind::Call(entry, _) => entry.pure,
            ExprKind::Function(..) | ExprKind::After(..) => false,
            _ => true,
        };
    });
    is_pure && nodes <= 40
}

/// What LET, READ and INPUT give a value to.
pub enum Target {
    Number(Place),
    Text(Box<Part>),
}

impl Target {
    pub fn parse(parser: &mut Parser) -> Parsed<Target> {
        if at_variable(parser) {
            return Part::parse(parser).map(|part| Target::Text(part.into()));
        }
        parser.place().map(Target::Number)
    }

    /// Warns of a literal that is longer than any size which this target can have.
    pub fn check_literal(&self, parser: &mut Parser, value: &Expr) {
        let (Target::Text(part), ExprKind::Text(literal)) = (self, &value.kind) else {
            return;
        };
        let sizes = parser.noted(&part.name.text).iter().map(|&(_, size)| size);
        let size = sizes.max().unwrap_or(USUAL_SIZE);
        let (room, help) = match part
            .range
            .as_ref()
            .map(|range| range.each_ref().map(Expr::whole_constant))
        {
            Some([Some(first), Some(last)]) => (last - first + 1, "widen the substring".into()),
            _ => (
                size,
                format!(
                    "give it room first, with `DIM {}({})`",
                    part.name.text,
                    literal.len()
                ),
            ),
        };
        if (1..literal.len() as i64).contains(&room) {
            let message = format!("only {room} of these {} characters are kept", literal.len());
            let warning = Diagnostic::new(&lints::STRING_CUT, message)
                .label(value.span, "this is cut")
                .label(part.span, format!("this holds {room}"))
                .help(help);
            parser.lint(warning);
        }
    }

    pub fn store(self, parser: &Parser, value: Expr) -> Vec<Action> {
        let Part { name, range, span } = match self {
            Target::Number(place) => return vec![Action::assign(place, value)],
            Target::Text(part) => *part,
        };
        if let Some([first, last]) = range {
            let arguments = [name.into(), first, last, value];
            return vec![Action::call(&runtime::NEVADA_OVERWRITE, arguments, span)];
        }
        if !matches!(
            value.kind,
            ExprKind::Apply(Operation::Concatenate { .. }, _)
        ) {
            return vec![assign_cut(parser, &name, value)];
        }
        // Cutting afterwards lets a string grow in place.
        [
            vec![Action::assign(name.clone(), value)],
            cut_to_size(parser, &name),
        ]
        .concat()
    }
}

pub fn numeric_place(parser: &mut Parser) -> Parsed<Place> {
    if at_variable(parser) {
        return Err(parser.expected(Expected::Other("a numeric variable")));
    }
    parser.place()
}

fn fill(parser: &mut Parser) -> Parsed<()> {
    let Part { name, range, span } = Part::parse(parser)?;
    parser.expect(",")?;
    let code = builtins::first_code(string(parser)?);
    let size = size(parser, &name);
    let fill = match range {
        Some([first, last]) => Action::call(
            &runtime::NEVADA_FILL_PART,
            [name.into(), first, last, code],
            span,
        ),
        None => Action::call(&runtime::NEVADA_FILL, [name.into(), size, code], span),
    };
    common::finish(parser, fill)
}
