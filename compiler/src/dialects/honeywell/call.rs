//! CALL: passes each argument, runs the linked subroutine, and takes back what it changed.

use tenprint_runtime::dialects::honeywell::{self as runtime, errors};

use crate::parser::{Mistake, Parsed, Parser, codes};
use crate::syntax::{Action, Expr, ExprKind, Hint, Name, Operation, Place, Type};

/// As many as the runtime passes.
const MOST_ARGUMENTS: usize = 16;

const SUBROUTINES: [&str; 10] = [
    "tenprint_sub1",
    "tenprint_sub2",
    "tenprint_sub3",
    "tenprint_sub4",
    "tenprint_sub5",
    "tenprint_sub6",
    "tenprint_sub7",
    "tenprint_sub8",
    "tenprint_sub9",
    "tenprint_sub10",
];

#[derive(Default)]
struct Arguments {
    count: usize,
    /// The variables passed, each with its position.
    variables: Vec<(Name, i64)>,
    arrays: Vec<Name>,
}

pub fn parse(parser: &mut Parser) -> Parsed<()> {
    parser.expect("(")?;
    let number =
        parser
            .expression()?
            .within(1, SUBROUTINES.len() as i64, errors::NO_SUCH_SUBROUTINE);
    let constant = number.whole_constant();
    let index = kept(parser, number);
    parser.emit_call(&runtime::HONEYWELL_BEGIN_CALL, []);
    let mut arguments = Arguments::default();
    while parser.accept(",") {
        arguments.pass(parser)?;
    }
    parser.expect(")")?;
    parser.expect_end()?;

    let span = parser.span();
    parser.hint(Hint::Input);
    let arm = |(number, symbol)| {
        if constant.is_some_and(|constant| constant != number) {
            return Vec::new();
        }
        let address = Expr::apply(Operation::Linked(symbol), [], span);
        vec![Action::call(
            &runtime::HONEYWELL_CALL,
            [address, Expr::int(number, span)],
            span,
        )]
    };
    let arms = (1..).zip(SUBROUTINES).map(arm).collect();
    parser.emit(Action::On {
        index,
        arms,
        otherwise: Vec::new(),
    });
    for (name, position) in arguments.variables {
        let value = Expr::call(
            &runtime::HONEYWELL_RETURNED_NUMBER,
            [Expr::int(position, span)],
            span,
        );
        parser.emit(Action::assign(name, value));
    }
    for name in arguments.arrays {
        parser.emit_call(&runtime::HONEYWELL_RETURNED_ARRAY, [Expr::array(name)]);
    }
    Ok(())
}

/// Evaluates a whole number now, for use later in the statement.
fn kept(parser: &mut Parser, value: Expr) -> Expr {
    let name = Name::hidden(&format!("whole{}", value.span.start), Type::Int, value.span);
    parser.emit(Action::assign(name.clone(), value));
    name.into()
}

impl Arguments {
    fn pass(&mut self, parser: &mut Parser) -> Parsed<()> {
        // `(A)` and `+A` are expressions, so the subroutine cannot change A through them.
        let is_bare = !parser.at("(") && !parser.at("+");
        let value = parser.expression()?;
        if self.count == MOST_ARGUMENTS {
            let message = format!("CALL takes at most {MOST_ARGUMENTS} arguments");
            let mistake =
                Mistake::new(&codes::TOO_LARGE, value.span, message).label("one too many");
            return Err(mistake.help("put the values in an array, and pass its first element"));
        }
        match value.kind {
            ExprKind::Place(place) if is_bare && place.subscripts.is_empty() => {
                self.variable(parser, place.name);
            }
            ExprKind::Place(place) if is_bare => self.element(parser, place),
            _ => parser.emit_call(&runtime::HONEYWELL_PASS_NUMBER, [value]),
        }
        self.count += 1;
        Ok(())
    }

    fn variable(&mut self, parser: &mut Parser, name: Name) {
        if let Some(&(_, earlier)) = self.variables.iter().find(|(it, _)| it.text == name.text) {
            return parser.emit_call(
                &runtime::HONEYWELL_PASS_AGAIN,
                [Expr::int(earlier, name.span)],
            );
        }
        create(parser, name.clone().into());
        parser.emit_call(&runtime::HONEYWELL_PASS_NUMBER, [name.clone().into()]);
        self.variables.push((name, self.count as i64));
    }

    fn element(&mut self, parser: &mut Parser, mut place: Place) {
        for subscript in &mut place.subscripts {
            *subscript = kept(parser, subscript.clone());
            parser.emit_call(&runtime::HONEYWELL_PASS_SUBSCRIPT, [subscript.clone()]);
        }
        let name = place.name.clone();
        create(parser, place);
        parser.emit_call(
            &runtime::HONEYWELL_PASS_ELEMENT,
            [Expr::array(name.clone())],
        );
        if self.arrays.iter().all(|it| it.text != name.text) {
            self.arrays.push(name);
        }
    }
}

/// An argument may be there only for a result. Assigning it to itself makes it exist, as zero.
fn create(parser: &mut Parser, place: Place) {
    parser.emit(Action::assign(place.clone(), place.into()));
}
