//! What the original demanded of a line's text, and the listing that its error messages quote.

use tenprint_runtime::dialects::microworld::{LONGEST_LINE, errors};

use crate::parser::{Mistake, Program, codes};
use crate::source::{Sources, Span};
use crate::syntax::{Action, Expr, Line};

pub fn review(program: &mut Program, sources: &Sources) {
    let text = |span: Span| sources[span.file].text[span.range()].trim_end();
    for index in 0..program.lines.len() {
        let line = &program.lines[index];
        if let Some(mistake) = too_long(line, text(line.span)) {
            program.refuse(index, mistake);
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

/// Indentation after the number does not count.
fn too_long(line: &Line, text: &str) -> Option<Mistake> {
    let body = text.trim_start_matches(|it: char| it.is_ascii_digit());
    let indentation = (body.len() - body.trim_start().len()).saturating_sub(1);
    let (excess, _) = text.char_indices().nth(LONGEST_LINE + indentation)?;
    let span = Span {
        start: line.span.start + excess as u32,
        ..line.span
    };
    let message = format!("a line has at most {LONGEST_LINE} characters, its number included");
    let mistake = Mistake::new(&codes::FORBIDDEN, span, message).label("this does not fit");
    Some(
        mistake
            .help("split the line in two")
            .raising(errors::LINE_TOO_LONG),
    )
}
