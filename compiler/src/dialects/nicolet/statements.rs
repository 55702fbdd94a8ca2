//! The table of statements, and the parsers of those that control the run.

use tenprint_runtime::dialects::nicolet as runtime;
use tenprint_runtime::fault::{Cause, Fault};

use super::mistakes::{coded, survivable, survive};
use super::{arrays, forbidden, operands, transput};
use crate::dialects::Command;
use crate::ir::Relation;
use crate::parser::{Expected, Parsed, Parser, common};
use crate::syntax::{Action, Expr, For, LineReference, Place};

const MOST_PARAMETERS: usize = 5;
const NO_SUCH_ARM: Fault = Fault::new(Cause::OnRange, "the list of ON has no line at position {}");

pub static COMMANDS: &[Command] = &[
    common::END,
    common::REM,
    common::RETURN,
    Command {
        keyword: "STOP",
        syntax: "STOP",
        ..common::END
    },
    Command {
        parse: assignment,
        ..common::LET
    },
    Command {
        parse: |parser| jump(parser, "GTS", Action::Goto),
        ..common::GOTO
    },
    Command {
        parse: |parser| jump(parser, "GSS", Action::Gosub),
        ..common::GOSUB
    },
    Command {
        parse: for_head,
        ..common::FOR
    },
    Command {
        parse: |parser| {
            let counter = counter(parser)?;
            common::finish(parser, Action::Next(Some(counter)))
        },
        ..common::NEXT
    },
    Command {
        parse: definition,
        ..common::DEF
    },
    Command {
        syntax: "DIM array(size[, size]), ...",
        parse: |parser| {
            survivable(parser, "DIM", |parser| {
                parser.list(arrays::dimension).map(drop)
            })
        },
        ..common::DIM
    },
    Command {
        keyword: "IF",
        syntax: "IF value relation value THEN line | IF END #file THEN line | IF MORE #file THEN line",
        help: "Goes to a line if the comparison holds, or by whether a file is at its end.",
        parse: |parser| {
            let parsed =
                condition(parser).and_then(|condition| common::if_then_line(parser, condition));
            coded("IFS", parsed)
        },
    },
    Command {
        keyword: "ON",
        syntax: "ON index GO TO line, ... | ON index GOSUB line, ...",
        help: "Goes to, or calls, the first, second, ... line of the list.",
        parse: branch,
    },
    Command {
        keyword: "RANDOMIZE",
        syntax: "RANDOMIZE seed",
        help: "Starts the sequence of RND that belongs to a number's mantissa.",
        parse: |parser| {
            survivable(parser, "RNZ", |parser| {
                let seed = number(parser, "RNZ")?;
                common::finish_call(parser, &runtime::NICOLET_RANDOMIZE, [seed])
            })
        },
    },
    Command {
        keyword: "MAT",
        syntax: "MAT A = B | B + C | B - C | B * C | (x) * B | TRN(B) | INV(B) | ZER | CON | IDN | NUL$",
        help: "Sets a whole array. ZER, CON, IDN and NUL$ may be followed by new sizes.",
        parse: arrays::assignment,
    },
    transput::DATA,
    transput::FILE,
    transput::INPUT,
    transput::LINPUT,
    transput::MARGIN,
    transput::MAT_INPUT,
    transput::MAT_LINPUT,
    transput::MAT_PRINT,
    transput::MAT_READ,
    transput::MAT_WRITE,
    transput::PRINT,
    transput::READ,
    transput::RESET,
    transput::SCRATCH,
    transput::WRITE,
];

const DIRECTIVES: &[&str] = &[
    "BYE", "DELETE", "DIR", "KEY", "LIST", "NEW", "OLD", "PUNCH", "RENAME", "RUN", "SAVE", "TAPE",
    "UNSAVE",
];

/// What starts with no keyword is a directive or a mistake.
pub fn unknown(parser: &mut Parser) -> Parsed<()> {
    common::refuse_editing(parser, DIRECTIVES)?;
    let mark = parser.mark();
    let is_assignment = parser.place().is_ok() && parser.at("=");
    parser.go_back(mark);
    if is_assignment {
        let start = parser.here();
        parser.skip_statement();
        let mistake = forbidden("EST", parser.since(start), "an assignment needs LET");
        return Err(mistake
            .label("no keyword starts this")
            .help("put `LET` before it"));
    }
    Err(parser.expected(Expected::Statement))
}

/// An expression that is the error `code` if it is a string.
pub fn number(parser: &mut Parser, code: &str) -> Parsed<Expr> {
    let value = parser.expression()?;
    if value.is_text() {
        let mistake = forbidden(code, value.span, "a string stands where a number belongs");
        return Err(mistake.label("this is a string").help("use a number"));
    }
    Ok(value)
}

fn assignment(parser: &mut Parser) -> Parsed<()> {
    let target = coded("LFT", operands::place(parser))?;
    coded("LFT", parser.expect("="))?;
    let value = parser.expression()?;
    common::finish(parser, Action::assign(target, value))
}

fn jump(parser: &mut Parser, code: &str, action: fn(LineReference) -> Action) -> Parsed<()> {
    let target = coded(code, parser.line_reference())?;
    if let Err(mistake) = common::finish(parser, action(target)) {
        survive(parser, "TRM", mistake);
        parser.skip_statement();
    }
    Ok(())
}

fn counter(parser: &mut Parser) -> Parsed<Place> {
    let counter = coded("FRV", operands::place(parser))?;
    if counter.is_text() || !counter.subscripts.is_empty() {
        let mistake = forbidden(
            "FRV",
            counter.span,
            "a loop counts with a simple numeric variable",
        );
        return Err(mistake.label("this is none").help("use a name such as `I`"));
    }
    Ok(counter)
}

fn for_head(parser: &mut Parser) -> Parsed<()> {
    let counter = counter(parser)?;
    let mut part = |word| {
        coded(
            "FRQ",
            parser.expect(word).and_then(|()| number(parser, "FRM")),
        )
    };
    let (start, limit) = (part("=")?, part("TO")?);
    let step = parser
        .accept("STEP")
        .then(|| coded("FRQ", number(parser, "FRM")))
        .transpose()?;
    common::finish(
        parser,
        Action::For(Box::new(For {
            counter,
            start,
            limit,
            step,
        })),
    )
}

fn condition(parser: &mut Parser) -> Parsed<Expr> {
    for (word, relation) in [("END", Relation::NotEqual), ("MORE", Relation::Equal)] {
        if parser.accept(word) {
            let file = transput::file_number(parser)?;
            let span = file.span;
            let is_at_end = Expr::call(&runtime::NICOLET_IS_AT_END, [file], span);
            return Ok(is_at_end.compare(relation, Expr::int(0, span)));
        }
    }
    let left = parser.expression()?;
    let start = parser.here();
    let relation = parser.relation()?;
    if parser.relation().is_ok() {
        let mistake = forbidden("IFC", parser.since(start), "this is no relation");
        return Err(mistake
            .label("too many signs")
            .help("use one of `=`, `<>`, `<`, `<=`, `>` and `>=`"));
    }
    Ok(left.compare(relation, parser.expression()?))
}

fn branch(parser: &mut Parser) -> Parsed<()> {
    let index = parser.expression()?;
    let action = if parser.accept("GO SUB") {
        Action::Gosub
    } else {
        coded("ONG", parser.expect("GO TO"))?;
        Action::Goto
    };
    coded(
        "ONS",
        common::on_lines(parser, index, action, Some(NO_SUCH_ARM)),
    )
}

fn definition(parser: &mut Parser) -> Parsed<()> {
    let mark = parser.mark();
    if parser.rest().starts_with(b"INE") {
        let mistake = forbidden(
            "EST",
            parser.span(),
            "DEFINE is a directive, not a statement",
        );
        return Err(mistake
            .label("not needed")
            .help("remove the line: FILE finds a file by its name"));
    }
    let name = coded("NFN", parser.function_name())?;
    if name.text.contains(|it: char| it.is_ascii_digit()) {
        let mistake = forbidden("DFS", name.span, "a function's name is FN and one letter");
        return Err(mistake
            .label("not a function's name")
            .help("leave out the digit"));
    }
    coded("DFS", parser.expect("("))?;
    parser.go_back(mark);
    let head = coded("FPA", common::definition_head(parser))?;
    for (index, parameter) in head.parameters.iter().enumerate() {
        let is_repeated = head.parameters[..index]
            .iter()
            .any(|it| it.text == parameter.text);
        if is_repeated || index == MOST_PARAMETERS {
            let mistake = forbidden(
                "FPA",
                parameter.span,
                "a function has up to five different parameters",
            );
            return Err(mistake.label("one too many").help("remove it"));
        }
        arrays::note_parameter(parser, parameter);
    }
    parser.note(
        name.text,
        operands::signature(head.parameters.iter().map(|it| it.text.ends_with('$'))),
    );
    coded("FEQ", common::definition_body(parser, head))
}
