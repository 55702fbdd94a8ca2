//! What the original demanded of a line's text, and the listing that its error messages quote.

use tenprint_runtime::dialects::microworld::{LONGEST_LINE, errors};

use crate::parser::{Mistake, codes};
use crate::source::{Sources, Span};
use crate::syntax::{Action, Expr, Line, Program, TokenKind};

pub fn review(program: &mut Program, sources: &Sources) {
    let text = |span: Span| sources[span.file].text[span.range()].trim_end();
    for line in &mut program.lines {
        for (at, mistake) in [too_long(line, text(line.span)), lower_case(line, text)]
            .into_iter()
            .flatten()
        {
            let (diagnostic, broken) = mistake.conclude(program.dialect, line.number);
            program.diagnostics.push(diagnostic);
            put_first(&mut line.actions, at, broken);
        }
    }
    let rows: Vec<&str> = program.lines.iter().map(|line| text(line.span)).collect();
    let span = program
        .lines
        .first()
        .map(|line| line.span)
        .unwrap_or_default();
    let keep = Action::call(
        &errors::MICROWORLD_LISTING,
        [Expr::text(rows.join("\n"), span)],
        span,
    );
    program.prologue.insert(0, (0, keep));
}

fn too_long(line: &Line, text: &str) -> Option<(u32, Mistake)> {
    let (excess, _) = text.char_indices().nth(LONGEST_LINE)?;
    let span = Span {
        start: line.span.start + excess as u32,
        ..line.span
    };
    let message = format!("a line has at most {LONGEST_LINE} characters, its number included");
    let mistake = Mistake::new(&codes::FORBIDDEN, span, message).label("this does not fit");
    Some((
        line.span.start,
        mistake
            .help("split the line in two")
            .raising(errors::LINE_TOO_LONG),
    ))
}

fn lower_case<'a>(line: &Line, text: impl Fn(Span) -> &'a str) -> Option<(u32, Mistake)> {
    use TokenKind::{Array, Keyword, Number, Variable};
    let mut words = line
        .tokens
        .iter()
        .filter(|it| matches!(it.kind, Keyword(_) | Variable(_) | Array(_) | Number));
    let span = words
        .find(|it| text(it.span).contains(char::is_lowercase))?
        .span;
    let mistake = Mistake::new(
        &codes::FORBIDDEN,
        span,
        "keywords and names are upper case only",
    );
    Some((
        span.start,
        mistake
            .label("lower case")
            .help(format!("write `{}`", text(span).to_uppercase())),
    ))
}

/// Puts `broken` just before the innermost statement that holds the offset, or else first.
fn put_first(actions: &mut Vec<Action>, offset: u32, broken: Action) {
    let holding = |actions: &[Action]| {
        let holds = |span: &Span| (span.start..span.end).contains(&offset);
        actions
            .iter()
            .position(|it| matches!(it, Action::Statement(span, _) if holds(span)))
    };
    let index = holding(actions).unwrap_or(0);
    if let Some(Action::Statement(_, parts)) = actions.get_mut(index)
        && let Some(Action::If { then, .. }) = parts.last_mut()
        && holding(then).is_some()
    {
        return put_first(then, offset, broken);
    }
    actions.insert(index, broken);
}
