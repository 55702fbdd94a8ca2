//! IF, ON, FOR and NEXT. The original read a statement only as far as it had to, so an error in a
//! part that does not run stays in that part.

use tenprint_runtime::dialects::honeywell::errors;

use crate::ir::Relation;
use crate::parser::{Expected, Mistake, Parsed, Parser, codes, common};
use crate::syntax::{Action, Expr, For, Name, Type};

pub fn condition(parser: &mut Parser) -> Parsed<()> {
    let left = parser.expression()?;
    if parser.accept(",") {
        three_way(parser, left);
        return Ok(());
    }
    let relation = parser.relation()?;
    if matches!(parser.rest(), [b'<' | b'=' | b'>', ..]) {
        let mistake = parser
            .expected(Expected::Operand)
            .raising(errors::CONDITION);
        return Err(mistake.help("the comparisons are `=`, `<>`, `<`, `<=`, `>` and `>=`"));
    }
    let condition = left.compare(relation, parser.expression()?);
    let then = common::rest_of_line(parser, consequence);
    parser.emit(Action::when(condition, then));
    Ok(())
}

fn consequence(parser: &mut Parser) -> Parsed<()> {
    if !parser.at("GO TO") {
        parser.expect("THEN")?;
    }
    if parser.at_digit() {
        return common::jump(parser, Action::Goto);
    }
    let start = parser.here();
    match ["DIM", "DATA"]
        .into_iter()
        .find(|keyword| parser.accept(keyword))
    {
        Some(keyword) => {
            common::warn_ignored(parser, start, format!("{keyword} has no effect after THEN"));
            parser.skip_statement();
        }
        None => parser.statement(),
    }
    Ok(())
}

fn jump_to_line(parser: &mut Parser) -> Vec<Action> {
    parser.branch(|parser| {
        let line = parser.line_reference()?;
        parser.emit(Action::Goto(line));
        Ok(())
    })
}

/// Reports that no comma follows the last of `arms`, unless that is an error itself.
fn lack_of_comma(parser: &mut Parser, arms: &[Vec<Action>]) -> Vec<Action> {
    if matches!(arms.concat().last(), Some(Action::Broken(..))) {
        return vec![Action::Fail(errors::PAST_LAST_LINE)];
    }
    parser.branch(|parser| Err(parser.expected(Expected::Token(","))))
}

fn three_way(parser: &mut Parser, value: Expr) {
    let span = value.span;
    let kept = Name::hidden(&format!("tested{}", span.start), Type::Number, span);
    parser.emit(Action::assign(kept.clone(), value));
    let mut arms = vec![jump_to_line(parser)];
    while arms.len() < 3 && parser.accept(",") {
        arms.push(jump_to_line(parser));
    }
    if arms.len() < 3 {
        arms.push(lack_of_comma(parser, &arms));
    }
    let last = arms.len() - 1;
    for (index, arm) in arms.into_iter().enumerate() {
        if index == last {
            arm.into_iter().for_each(|action| parser.emit(action));
        } else {
            let relation = [Relation::Less, Relation::Equal][index];
            let test = Expr::from(kept.clone()).compare(relation, Expr::int(0, span));
            parser.emit(Action::when(test, arm));
        }
    }
}

pub fn on(parser: &mut Parser) -> Parsed<()> {
    let index = parser
        .expression()?
        .within(1, i64::MAX, errors::BEFORE_FIRST_LINE);
    parser.expect("GO TO")?;
    let arms = parser.list(|parser| Ok(jump_to_line(parser)))?;
    let otherwise = if parser.at_end() {
        vec![Action::Fail(errors::PAST_LAST_LINE)]
    } else {
        lack_of_comma(parser, &arms)
    };
    parser.emit(Action::On {
        index,
        arms,
        otherwise,
    });
    Ok(())
}

pub fn for_loop(parser: &mut Parser) -> Parsed<()> {
    let counter = parser.variable()?;
    if parser.at("(") {
        let message = "the counter of FOR cannot be an element of an array";
        let mistake =
            Mistake::new(&codes::FORBIDDEN, counter.span, message).label("a subscript follows");
        return Err(mistake
            .help("count in a simple variable")
            .raising(errors::SUBSCRIPTED_INDEX));
    }
    parser.expect("=")?;
    let start = parser.expression()?;
    let delimiter = |parser: &mut Parser, word| {
        if parser.accept(",") {
            return Ok(());
        }
        parser
            .expect(word)
            .map_err(|mistake| mistake.raising(errors::FOR_DELIMITER))
    };
    delimiter(parser, "TO")?;
    let limit = parser.expression()?;
    let mut step = None;
    if !parser.at_end() {
        delimiter(parser, "STEP")?;
        step = Some(parser.expression()?);
    }
    common::finish(
        parser,
        Action::For(Box::new(For {
            counter: counter.into(),
            start,
            limit,
            step,
        })),
    )
}

/// Whatever follows the variable is met only once the loop has ended.
pub fn next(parser: &mut Parser) -> Parsed<()> {
    let counter = parser.variable()?;
    parser.emit(Action::Next(Some(counter.into())));
    parser
        .expect_end()
        .map_err(|mistake| mistake.help("give each loop a NEXT of its own"))
}
