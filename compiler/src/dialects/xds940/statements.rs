//! The table of statements, and the parsers of those that compute and control the run.

use tenprint_runtime::dialects::xds940::{self as runtime, Message};
use tenprint_runtime::fault::{Cause, Fault};
use tenprint_runtime::number::Function;

use super::{files, forbidden, operands, pictures, transput};
use crate::dialects::{Command, mat};
use crate::ir::Relation;
use crate::parser::{Parsed, Parser, common};
use crate::syntax::{Action, Definition, Expr, ExprKind, Hint, Name, Operation, Place, Type};

const NO_SUCH_ARM: Fault = Fault::new(Cause::OnRange, "the list of ON has no line at position {}");
const HIGHEST_BOUND: i64 = (1 << 27) - 1;

pub static COMMANDS: &[Command] = &[
    common::END,
    common::GOSUB,
    common::GOTO,
    common::REM,
    common::RETURN,
    Command {
        keyword: "STOP",
        syntax: "STOP",
        ..common::END
    },
    Command {
        keyword: "QUIT",
        syntax: "QUIT",
        ..common::END
    },
    Command {
        syntax: "[LET] variable = value",
        parse: assignment,
        ..common::LET
    },
    Command {
        keyword: "SET",
        syntax: "SET variable = value",
        parse: assignment,
        ..common::LET
    },
    Command {
        help: "Repeats the statements up to NEXT, at least once, counting from start to limit.",
        parse: for_head,
        ..common::FOR
    },
    Command {
        parse: |parser| {
            let counter = simple_number(parser)?;
            common::finish(parser, Action::Next(Some(counter)))
        },
        ..common::NEXT
    },
    Command {
        syntax: "DEF FNx(parameter) = value",
        help: "Defines a function from here on, in place of any earlier definition.",
        parse: definition,
        ..common::DEF
    },
    Command {
        syntax: "DIM array(bound[, bound]), ...",
        parse: |parser| parser.list(dimension).map(drop),
        ..common::DIM
    },
    Command {
        keyword: "IF",
        syntax: "IF value relation value THEN line | IF value relation value GO TO line",
        help: "Goes to a line if the comparison holds.",
        parse: condition,
    },
    Command {
        keyword: "ON",
        syntax: "ON index GO TO line, ... | ON index GOSUB line, ...",
        help: "Goes to, or calls, the first, second, ... line of the list.",
        parse: |parser| {
            let index = parser.expression()?;
            if parser.accept("GO SUB") {
                return common::on_lines(parser, index, Action::Gosub, Some(NO_SUCH_ARM));
            }
            parser.expect("GO TO")?;
            common::on_lines(parser, index, Action::Goto, Some(NO_SUCH_ARM))
        },
    },
    Command {
        keyword: "CHANGE",
        syntax: "CHANGE string TO array | CHANGE array TO string",
        help: "Converts between a string and its internal codes. Element 0 is the length.",
        parse: change,
    },
    Command {
        keyword: "MAT",
        syntax: "MAT A = B | B + C | B - C | B * C | x * B | B * x | TRN(B) | INV(B) | ZER | CON | ONE | IDN",
        help: "Sets an array from row and column 1 on. INV leaves the determinant in element (0,0).",
        parse: |parser| MATRICES.assignment(parser).map_err(transput::in_mat),
    },
    Command {
        keyword: "EXECUTE",
        syntax: "EXECUTE",
        help: "Made the program run on being loaded, as a compiled one always does.",
        parse: |_| Ok(()),
    },
    Command {
        keyword: "PAUSE",
        syntax: "PAUSE",
        help: "Waits until CON is typed. Meanwhile PRINT shows a simple variable, and QUIT ends the run.",
        parse: |parser| {
            parser.hint(Hint::Input);
            common::finish_call(parser, &runtime::XDS_PAUSE, [])
        },
    },
    files::CHAIN,
    files::CLOSE,
    files::OPEN,
    pictures::PICTURE,
    transput::DATA,
    common::RESTORE,
    transput::READ,
    transput::WRITE,
    transput::INPUT,
    transput::PRINT,
    transput::MAT_READ,
    transput::MAT_WRITE,
    transput::MAT_INPUT,
    transput::MAT_PRINT,
    Command {
        keyword: "ACCEPT",
        help: "The same as INPUT.",
        ..transput::INPUT
    },
    Command {
        keyword: "TYPE",
        help: "The same as PRINT.",
        ..transput::PRINT
    },
    Command {
        keyword: "MAT ACCEPT",
        help: "The same as MAT INPUT.",
        ..transput::MAT_INPUT
    },
    Command {
        keyword: "MAT TYPE",
        help: "The same as MAT PRINT.",
        ..transput::MAT_PRINT
    },
];

static MATRICES: mat::Rules = mat::Rules {
    sizing: mat::Sizing::ByResult,
    scaling: mat::Scaling::Either,
    rank: mat::Rank::Loose,
    constants: &[
        mat::ZER,
        mat::CON,
        mat::Constant {
            keyword: "ONE",
            ..mat::CON
        },
        mat::IDN,
    ],
    negligible_digits: 9,
    overlap: Some(Message::MatricesNotIndependent.fault("")),
    keeps_determinant: true,
    is_matrix: operands::is_matrix,
};

pub fn implied(parser: &mut Parser) -> Parsed<()> {
    common::refuse_editing(
        parser,
        &[
            "CONTINUE", "CON", "DELETE", "DEL", "LIST", "LOAD", "RUN", "SAVE",
        ],
    )?;
    assignment(parser)
}

fn assignment(parser: &mut Parser) -> Parsed<()> {
    let target = operands::target(parser)?;
    parser.expect("=")?;
    let value = parser.expression()?;
    common::finish(parser, Action::assign(target, value))
}

fn simple_number(parser: &mut Parser) -> Parsed<Place> {
    let place = operands::target(parser)?;
    if place.is_text() || !place.subscripts.is_empty() {
        let mistake = forbidden(
            Message::VariableIllegal,
            place.span,
            "a simple numeric variable belongs here",
        );
        return Err(mistake.label("this is none").help("use a name such as `X`"));
    }
    Ok(place)
}

fn for_head(parser: &mut Parser) -> Parsed<()> {
    let counter = simple_number(parser)?;
    let mut head = common::for_head(parser, counter)?;
    head.step = head.step.map(nonzero);
    common::finish(parser, Action::For(Box::new(head)))
}

fn is_nonzero_constant(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Number(text, _) => text.parse::<f64>().is_ok_and(|it| it > 1e-70),
        ExprKind::Apply(Operation::Function(Function::Negate), operands) => {
            is_nonzero_constant(&operands[0])
        }
        _ => false,
    }
}

fn nonzero(step: Expr) -> Expr {
    if is_nonzero_constant(&step) {
        return step;
    }
    let held = Name::hidden("STEP", Type::Number, step.span);
    let is_zero = Expr::from(held.clone()).compare(Relation::Equal, Expr::int(0, step.span));
    let fail = Action::Fail(Message::ZeroStep.fault("the step of this FOR is zero"));
    Expr::from(held.clone()).after(vec![
        Action::assign(held, step),
        Action::when(is_zero, vec![fail]),
    ])
}

fn definition(parser: &mut Parser) -> Parsed<()> {
    let name = parser.function_name()?;
    if name.text.len() > "FNA".len() {
        let mistake = forbidden(
            Message::FunctionIllegal,
            name.span,
            "a function's name is FN and one letter",
        );
        return Err(mistake
            .label("not a function's name")
            .help("use a name from FNA to FNZ"));
    }
    let parameters = vec![parser.bracketed(simple_number)?.name];
    parser.expect("=")?;
    let body = parser.expression()?;
    let mut inner_call = None;
    body.walk(&mut |part| {
        if let ExprKind::Function(..) = part.kind {
            inner_call.get_or_insert(part.span);
        }
    });
    if let Some(span) = inner_call {
        let mistake = forbidden(
            Message::FunctionIllegal,
            span,
            "a definition cannot call a defined function",
        );
        return Err(mistake
            .label("called here")
            .help("write out that function's expression instead"));
    }
    common::finish(
        parser,
        Action::Define(Definition {
            name,
            parameters,
            body: Some(body),
        }),
    )
}

fn dimension(parser: &mut Parser) -> Parsed<()> {
    const TOO_LARGE: Fault = Message::ArrayDimTooLarge.fault("{} is too high for an array's bound");
    let array = parser.array_name()?;
    let bounds = parser.subscripts()?;
    operands::check_array(&array, bounds.len(), parser.since(array.span))?;
    operands::note_array(parser, &array);

    let bounds = bounds
        .into_iter()
        .map(|bound| bound.within(i64::MIN, HIGHEST_BOUND, TOO_LARGE))
        .collect();
    parser.emit(Action::Dimension {
        array,
        bounds,
        repeat: parser.dialect.arrays.repeat,
    });
    Ok(())
}

fn condition(parser: &mut Parser) -> Parsed<()> {
    let (left, relation, right) = (
        parser.expression()?,
        parser.relation()?,
        parser.expression()?,
    );
    let span = left.span.to(right.span);
    let condition = if left.is_text() && !matches!(relation, Relation::Equal | Relation::NotEqual) {
        Expr::call(&runtime::XDS_ORDER, [left, right], span).compare(relation, Expr::int(0, span))
    } else {
        left.compare(relation, right)
    };
    if !parser.accept("GO TO") {
        return common::if_then_line(parser, condition);
    }
    let target = parser.line_reference()?;
    common::finish(parser, Action::when(condition, vec![Action::Goto(target)]))
}

fn codes_array(parser: &mut Parser) -> Parsed<Expr> {
    let array = parser.array_name()?;
    if array.text.len() > 1 || parser.at("(") {
        let mistake = forbidden(
            Message::ChangeStmtIllegal,
            array.span,
            "CHANGE needs a whole array of numbers",
        );
        return Err(mistake
            .label("this is none")
            .help("write the array's letter alone"));
    }
    Ok(Expr::array(array))
}

fn change(parser: &mut Parser) -> Parsed<()> {
    if operands::at_text(parser) {
        let text = operands::text(parser)?;
        parser.expect("TO")?;
        let arguments = [text, codes_array(parser)?];
        return common::finish_call(parser, &runtime::XDS_CHANGE_TO_CODES, arguments);
    }
    let array = codes_array(parser)?;
    parser.expect("TO")?;
    let target = operands::target(parser)?;
    if !target.is_text() {
        let mistake = forbidden(
            Message::ChangeStmtIllegal,
            target.span,
            "one side of CHANGE must be a string",
        );
        return Err(mistake
            .label("this is a number")
            .help("use a variable whose name ends in `$`"));
    }
    let text = Expr::call(&runtime::XDS_CHANGE_TO_TEXT, [array], parser.span());
    common::finish(parser, Action::assign(target, text))
}
