//! DIM, MAT arithmetic, and the rule that an array's name is no variable's.

use tenprint_runtime::dialects::nicolet::{self as runtime, MOST_ELEMENTS, error};

use super::forbidden;
use super::mistakes::{coded, survive};
use crate::dialects::mat;
use crate::parser::{Parsed, Parser};
use crate::syntax::{Action, Expr, Hint, Name};

const USES_MAT: &str = "MAT";

static RULES: mat::Rules = mat::Rules {
    sizing: mat::Sizing::ByResult,
    scaling: mat::Scaling::Before,
    rank: mat::Rank::Same,
    constants: &[mat::ZER, mat::CON, mat::IDN, mat::NUL],
    negligible_digits: 7,
    overlap: Some(error("MTS", "")),
    keeps_determinant: false,
    is_matrix: |_, _| true,
};

fn key(role: &str, name: &Name) -> String {
    format!("{role} {}", name.text)
}

/// Within its own line, a parameter is not the variable or array of that name.
pub fn note_parameter(parser: &mut Parser, name: &Name) {
    parser.note(key("parameter", name), 0);
}

/// Of an array and a variable with one name, the later in the text is the error.
pub fn note_use(parser: &mut Parser, name: &Name, is_array: bool) -> Parsed<()> {
    if is_array && name.text.contains(|it: char| it.is_ascii_digit()) {
        return Err(forbidden("NPD", name.span, "an array's name is one letter")
            .label("not an array's name")
            .help("leave out the digit"));
    }
    parser.note(key(if is_array { "array" } else { "variable" }, name), 0);
    let parameters = parser.noted(&key("parameter", name));
    let is_global = |line: &u32| parameters.iter().all(|it| it.0 != *line);
    let first = |role| {
        parser
            .noted(&key(role, name))
            .iter()
            .map(|it| it.0)
            .find(is_global)
    };
    let earlier = match is_array {
        true => first("variable").filter(|&line| first("array").is_some_and(|array| line < array)),
        false => first("array")
            .filter(|&line| is_global(&parser.line()) && first("variable") >= Some(line)),
    };
    let Some(line) = earlier else { return Ok(()) };
    let other = if is_array { "a variable" } else { "an array" };
    Err(forbidden(
        "ARN",
        name.span,
        format!("{} is {other} in line {line}", name.text),
    )
    .label("an array and a variable cannot share a name")
    .help("rename one of them"))
}

/// The name of a whole array in MAT input or output, with any new sizes.
pub fn whole(parser: &mut Parser) -> Parsed<Name> {
    let array = coded("MTS", parser.array_name())?;
    if parser.at("(") {
        parser.note(USES_MAT, 0);
    }
    coded("MTS", mat::resize(parser, &array))?;
    Ok(array)
}

pub fn assignment(parser: &mut Parser) -> Parsed<()> {
    parser.note(USES_MAT, 0);
    let starts_with_name = parser.rest().first().is_some_and(u8::is_ascii_alphabetic);
    coded(
        if starts_with_name { "MTS" } else { "MST" },
        RULES.assignment(parser),
    )
}

pub fn dimension(parser: &mut Parser) -> Parsed<()> {
    let array = parser.array_name()?;
    let bounds = parser.subscripts()?;
    if let Err(mistake) = note_use(parser, &array, true) {
        survive(parser, "DIM", mistake);
        return Ok(());
    }
    parser.note(key("DIM", &array), 0);
    let entry = match bounds.len() {
        1 => &runtime::NICOLET_DIMENSION_VECTOR,
        2 => &runtime::NICOLET_DIMENSION_TABLE,
        _ => {
            let mistake = forbidden(
                "TMD",
                parser.since(array.span),
                "an array has one or two subscripts",
            );
            survive(
                parser,
                "TMD",
                mistake
                    .label("too many here")
                    .help("combine some of them into one"),
            );
            return Ok(());
        }
    };
    if is_for_good(parser, &array, &bounds) {
        let repeat = parser.dialect.arrays.repeat;
        parser.emit(Action::Dimension {
            array,
            bounds,
            repeat,
        });
    } else {
        parser.hint(Hint::Reshapes(array.clone()));
        parser.emit_call(entry, [vec![Expr::array(array)], bounds].concat());
    }
    Ok(())
}

/// Whether this DIM gives the array the only shape it ever has, which the optimiser can rely on.
fn is_for_good(parser: &Parser, array: &Name, bounds: &[Expr]) -> bool {
    let mut sizes = bounds
        .iter()
        .map(|bound| bound.whole_constant().filter(|&size| size > 0));
    let count = sizes.try_fold(1_i64, |count, size| count.checked_mul(size?));
    count.is_some_and(|count| count <= MOST_ELEMENTS)
        && parser.noted(USES_MAT).is_empty()
        && parser.noted(&key("DIM", array)).len() == 1
        && parser
            .noted(&key("array", array))
            .first()
            .is_some_and(|it| it.0 == parser.line())
}
