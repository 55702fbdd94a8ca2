//! Arrays, DATA, and the statements that change variables in place.

use tenprint_runtime::dialects::microsoft as runtime;

use super::{byte, command, flag, lints, mismatch, next_argument};
use super::{optional_argument, position};
use crate::dialects::Command;
use crate::parser::{Expected, Parsed, Parser, common};
use crate::syntax::{Action, Expr, ExprKind, Hint, Name, Place, Type};

pub const DIM: Command = Command {
    parse: |parser| parser.list(dimension).map(drop),
    ..common::DIM
};
pub const ERASE: Command = command(
    "ERASE",
    "ERASE array, ...",
    "Removes arrays, so that they can be dimensioned again.",
    |parser| parser.list(erase).map(drop),
);
pub const OPTION: Command = command(
    "OPTION",
    "OPTION BASE 0 | 1",
    "Sets the lowest subscript of all arrays.",
    |parser| {
        parser.expect("BASE")?;
        let mistake = parser.expected(Expected::Other("`0` or `1`"));
        let (lowest, _) = parser
            .digits()
            .filter(|&(lowest, _)| lowest <= 1)
            .ok_or(mistake)?;
        parser.set_lowest_subscript(lowest as u8);
        Ok(())
    },
);
pub const CLEAR: Command = command(
    "CLEAR",
    "CLEAR [size][, top[, stack]]",
    "Resets all variables, loops, DATA and RND, and closes all files. The sizes do not matter.",
    |parser| {
        while !parser.at_end() {
            if !parser.accept(",") {
                let size = parser.expression()?;
                parser.emit(Action::Evaluate(size.convert(Type::Number)));
            }
        }
        clear(parser)
    },
);
pub const DATA: Command = command(
    "DATA",
    "DATA item, ...",
    "Holds numbers and strings for READ.",
    |parser| data(parser, str::trim_end),
);
pub const ALTAIR_DATA: Command = Command {
    parse: |parser| data(parser, |item| item),
    ..DATA
};
pub const READ: Command = command(
    "READ",
    "READ variable, ...",
    "Takes the next items from DATA.",
    |parser| read(parser, true),
);
pub const ALTAIR_READ: Command = Command {
    parse: |parser| read(parser, false),
    ..READ
};
pub const RESTORE: Command = command(
    "RESTORE",
    "RESTORE [line]",
    "Makes READ go on at the first item of the program, or at the first from a line on.",
    |parser| {
        let line = (!parser.at_end())
            .then(|| parser.line_reference())
            .transpose()?;
        parser.hint(Hint::Restore(line.map(|line| line.number)));
        let line = line.map_or(Expr::int(0, parser.span()), Expr::line);
        common::finish_call(parser, &runtime::MS_RESTORE, [line])
    },
);
pub const SWAP: Command = command(
    "SWAP",
    "SWAP variable, variable",
    "Exchanges two values of one type.",
    swap,
);
pub const MID: Command = command(
    "MID$",
    "MID$(variable$, start[, count]) = s$",
    "Overwrites part of a string, whose length stays the same.",
    replace,
);
pub const LSET: Command = command(
    "LSET",
    "LSET variable$ = s$",
    "Fills a field or a string with a value, and blanks after it.",
    |parser| justify(parser, false),
);
pub const RSET: Command = command(
    "RSET",
    "RSET variable$ = s$",
    "Fills a field or a string with a value, and blanks before it.",
    |parser| justify(parser, true),
);
pub const RANDOMIZE: Command = command(
    "RANDOMIZE",
    "RANDOMIZE [seed]",
    "Changes the sequence of RND. Without a seed, it asks for one.",
    randomize,
);

/// A name without bounds only creates a simple variable, which is to do nothing.
fn dimension(parser: &mut Parser) -> Parsed<()> {
    let mark = parser.mark();
    parser.variable()?;
    if !parser.at("(") && !parser.at("[") {
        return Ok(());
    }
    parser.go_back(mark);
    common::dimension(parser)
}

fn erase(parser: &mut Parser) -> Parsed<()> {
    let array = parser.array_name()?;
    parser.emit_call(&runtime::MBASIC_REQUIRE_ARRAY, [Expr::array(array.clone())]);
    parser.emit(Action::Erase(array));
    Ok(())
}

/// Ends a statement with all that CLEAR does.
pub fn clear(parser: &mut Parser) -> Parsed<()> {
    common::finish_call(parser, &runtime::MS_CLEAR, [])?;
    parser.hint(Hint::Restore(None));
    parser.hint(Hint::Close(None));
    parser.emit(Action::Clear);
    parser.emit(Action::Unwind);
    Ok(())
}

/// An item with text after its closing quote stays as it is written, and READ refuses it.
fn data(parser: &mut Parser, trim: fn(&str) -> &str) -> Parsed<()> {
    for field in common::data_fields(parser, &[':']) {
        let open = field
            .text
            .strip_prefix('"')
            .filter(|inner| !inner.contains('"'));
        match field.unquoted().or(open) {
            Some(text) => parser.add_data(text, true, field.span),
            None => parser.add_data(trim(field.text), false, field.span),
        }
    }
    Ok(())
}

fn read(parser: &mut Parser, is_extended: bool) -> Parsed<()> {
    let item = |parser: &mut Parser| {
        let place = parser.place()?;
        let value = match place.is_text() {
            true => Expr::call(&runtime::MS_READ_TEXT, [], place.span),
            false => Expr::call(
                &runtime::MS_READ_NUMBER,
                [flag(is_extended, place.span)],
                place.span,
            ),
        };
        parser.emit(Action::assign(place, value));
        Ok(())
    };
    parser.list(item).map(drop)
}

/// A whole number that is evaluated once, into a variable of this name.
pub fn pinned(parser: &mut Parser, name: &str, value: Expr) -> Expr {
    if matches!(value.kind, ExprKind::Number(..)) {
        return value;
    }
    let variable = Name::hidden(name, Type::Int, value.span);
    parser.emit(Action::assign(variable.clone(), value));
    variable.into()
}

fn pinned_place(parser: &mut Parser, name: &str) -> Parsed<Place> {
    let place = parser.place()?;
    let pin = |(axis, subscript)| pinned(parser, &format!("{name}{axis}"), subscript);
    let subscripts = place.subscripts.into_iter().enumerate().map(pin).collect();
    Ok(Place {
        subscripts,
        ..place
    })
}

fn swap(parser: &mut Parser) -> Parsed<()> {
    let left = pinned_place(parser, "LEFT")?;
    parser.expect(",")?;
    let right = pinned_place(parser, "RIGHT")?;
    if left.name.ty != right.name.ty {
        let (span, message) = (
            left.span.to(right.span),
            "SWAP needs two variables of one type",
        );
        return Err(mismatch(span, message, "give both the same suffix"));
    }
    parser.expect_end()?;
    let suffix = left.name.text.trim_start_matches(|it| !"%#$".contains(it));
    let spare = Name::hidden(&format!("SWAP{suffix}"), left.name.ty, left.span);
    parser.emit(Action::assign(spare.clone(), left.clone().into()));
    parser.emit(Action::assign(left, right.clone().into()));
    parser.emit(Action::assign(right, spare.into()));
    Ok(())
}

fn replace(parser: &mut Parser) -> Parsed<()> {
    let mut arguments = parser.bracketed(|parser| {
        let (target, start) = (parser.place()?, position(next_argument(parser)?));
        let count = optional_argument(parser)?.map_or(Expr::int(255, start.span), byte);
        Ok(vec![target.into(), start, count])
    })?;
    parser.expect("=")?;
    arguments.push(parser.expression()?);
    common::finish_call(parser, &runtime::MBASIC_REPLACE, arguments)
}

fn justify(parser: &mut Parser, to_right: bool) -> Parsed<()> {
    let target = parser.place()?;
    parser.expect("=")?;
    let value = parser.expression()?;
    lints::check_fit(parser, &target, &value);
    let arguments = [target.into(), value, flag(to_right, parser.span())];
    common::finish_call(parser, &runtime::MBASIC_JUSTIFY, arguments)
}

fn randomize(parser: &mut Parser) -> Parsed<()> {
    let span = parser.span();
    let seed = if parser.at_end() {
        parser.hint(Hint::Input);
        let prompt = Expr::text("Random number seed (-32768 to 32767)? ", span);
        parser.emit_call(
            &runtime::MBASIC_INPUT,
            [prompt, Expr::text("N", span), flag(true, span)],
        );
        Expr::call(&runtime::MS_INPUT_NUMBER, [], span).convert(Type::Integer)
    } else {
        parser.expression()?
    };
    common::finish_call(parser, &runtime::MBASIC_RANDOMIZE, [seed])
}
