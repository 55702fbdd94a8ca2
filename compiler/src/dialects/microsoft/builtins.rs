//! The built-in functions.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::dialects::microsoft as runtime;
use tenprint_runtime::number::Function;

use super::operands::{single, with_precision};
use super::{DOUBLE, byte, files, flag, machine, position, word};
use crate::dialects::{Builtin, Form};
use crate::ir::IntOp;
use crate::parser::{Parsed, Parser, common};
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Hint, Operation, Type};

#[rustfmt::skip]
pub const ALTAIR: &[Builtin] = &[
    common::ABS, common::ATN, common::COS, common::EXP, common::INT, common::LOG, common::SGN,
    common::SIN, common::SQR, common::TAN,
    ASC, CHR, LEFT, LEN, MID, RIGHT, RND, machine::FRE, machine::INP, machine::PEEK, machine::USR,
    unary("POS", "POS(0)", "The cursor's column, from 0.", |_, span| column(&runtime::MS_COLUMN, 0, span)),
    Builtin { form: Form::Call(&runtime::ALTAIR_STR), ..STR },
    Builtin { form: Form::Build(1, 1, |text, span| val(text, false, span)), ..VAL },
];

#[rustfmt::skip]
pub const MBASIC: &[Builtin] = &[
    common::ABS, common::INT, ATN, COS, EXP, LOG, SGN, SIN, SQR, TAN, CDBL, CINT, CSNG, FIX, RND,
    ASC, CHR, HEX, INSTR, LEFT, LEN, MID, OCT, RIGHT, SPACE, STR, STRING, VAL,
    CVD, CVI, CVS, MKD, MKI, MKS, ERL, ERR, INKEY, INPUT, LPOS, POS,
    files::EOF, files::LOC, files::LOF,
    machine::FRE, machine::INP, machine::PEEK, machine::NUMBERED_USR, machine::VARPTR,
];

pub const fn builtin(
    keyword: &'static str,
    syntax: &'static str,
    help: &'static str,
    form: Form,
) -> Builtin {
    Builtin {
        keyword,
        syntax,
        help,
        form,
    }
}

pub const fn unary(
    keyword: &'static str,
    syntax: &'static str,
    help: &'static str,
    build: fn(Vec<Expr>, Span) -> Expr,
) -> Builtin {
    builtin(keyword, syntax, help, Form::Build(1, 1, build))
}

/// The first argument.
pub fn first(mut arguments: Vec<Expr>) -> Expr {
    arguments.swap_remove(0)
}

/// These compute in single precision, whatever their argument.
macro_rules! in_single_precision {
    ($($name:ident $function:ident),*) => {$(
        const $name: Builtin = Builtin {
            form: Form::Build(1, 1, |x, _| single(first(x)).function(Function::$function)),
            ..common::$name
        };
    )*};
}

in_single_precision!(ATN Atan, COS Cos, EXP Exp, LOG Log, SIN Sin, SQR Sqrt, TAN Tan);

const SGN: Builtin = Builtin {
    form: Form::Build(1, 1, |x, _| single(first(x).function(Function::Sign))),
    ..common::SGN
};
const FIX: Builtin = common::math(
    "FIX",
    "FIX(x)",
    Function::Truncate,
    "x without its fraction.",
);
const CINT: Builtin = unary("CINT", "CINT(x)", "x rounded to an integer.", |x, _| {
    first(x).convert(Type::Integer)
});
const CSNG: Builtin = unary("CSNG", "CSNG(x)", "x in single precision.", |x, _| {
    first(x).convert(Type::Number)
});
const CDBL: Builtin = unary("CDBL", "CDBL(x)", "x in double precision.", |x, _| {
    first(x).convert(DOUBLE)
});
const RND: Builtin = builtin(
    "RND",
    "RND[(x)]",
    "The next random number, from 0 up to 1. RND(0) repeats it, and a negative x starts a sequence.",
    Form::Build(0, 1, rnd),
);

const ASC: Builtin = unary(
    "ASC",
    "ASC(s$)",
    "The code of the first character.",
    |text, span| {
        let code = first(text).binary(Operation::Byte, Expr::int(0, span));
        code.within(0, 255, runtime::illegal("ASC has an empty string"))
    },
);
const CHR: Builtin = unary(
    "CHR$",
    "CHR$(code)",
    "The character with this code.",
    |code, span| {
        let all = Expr::text((0..=u8::MAX).collect::<Vec<u8>>(), span);
        Expr::apply(
            Operation::Slice,
            [all, byte(first(code)), Expr::int(1, span)],
            span,
        )
    },
);
const LEN: Builtin = unary("LEN", "LEN(s$)", "The number of characters.", |text, _| {
    first(text).unary(Operation::Length)
});
const LEFT: Builtin = builtin(
    "LEFT$",
    "LEFT$(s$, count)",
    "The first characters of a string.",
    Form::Build(2, 2, |mut arguments, span| {
        let count = byte(arguments.remove(1));
        Expr::apply(
            Operation::Slice,
            [first(arguments), Expr::int(0, span), count],
            span,
        )
    }),
);
const RIGHT: Builtin = builtin(
    "RIGHT$",
    "RIGHT$(s$, count)",
    "The last characters of a string.",
    Form::Build(2, 2, |mut arguments, _| {
        let count = byte(arguments.remove(1));
        first(arguments).binary(Operation::Tail, count)
    }),
);
const MID: Builtin = builtin(
    "MID$",
    "MID$(s$, start[, count])",
    "Part of a string, whose first character is 1.",
    Form::Build(2, 3, |mut arguments, span| {
        let count = arguments
            .drain(2..)
            .next()
            .map_or(Expr::int(255, span), byte);
        let start = position(arguments.remove(1));
        let skipped = start.binary(Operation::Int(IntOp::Subtract), Expr::int(1, span));
        Expr::apply(Operation::Slice, [first(arguments), skipped, count], span)
    }),
);
const INSTR: Builtin = builtin(
    "INSTR",
    "INSTR([start,] s$, wanted$)",
    "Where a string first stands in another, or 0.",
    Form::Build(2, 3, |mut arguments, span| {
        let start = match arguments.len() {
            3 => position(arguments.remove(0)),
            _ => Expr::int(1, span),
        };
        arguments.insert(0, start);
        Expr::call(&runtime::MBASIC_INSTR, arguments, span)
    }),
);
const SPACE: Builtin = unary(
    "SPACE$",
    "SPACE$(count)",
    "So many blanks.",
    |count, span| {
        Expr::call(
            &runtime::MBASIC_STRING,
            [byte(first(count)), Expr::int(b' '.into(), span)],
            span,
        )
    },
);
const STRING: Builtin = builtin(
    "STRING$",
    "STRING$(count, code | s$)",
    "One character, repeated.",
    Form::Build(2, 2, |mut arguments, span| {
        let code = match arguments.remove(1) {
            text if text.is_text() => text.binary(Operation::Byte, Expr::int(0, span)).within(
                0,
                255,
                runtime::illegal("STRING$ has an empty string"),
            ),
            code => byte(code),
        };
        Expr::call(
            &runtime::MBASIC_STRING,
            [byte(first(arguments)), code],
            span,
        )
    }),
);
const STR: Builtin = unary(
    "STR$",
    "STR$(x)",
    "x as PRINT shows it, without the last blank.",
    |x, span| Expr::call(&runtime::MBASIC_STR, with_precision(first(x)), span),
);
const VAL: Builtin = unary(
    "VAL",
    "VAL(s$)",
    "The number at the start of a string, or 0.",
    |text, span| val(text, true, span).convert(DOUBLE),
);
const HEX: Builtin = unary("HEX$", "HEX$(x)", "x in hexadecimal.", |x, span| {
    digits(x, 4, span)
});
const OCT: Builtin = unary("OCT$", "OCT$(x)", "x in octal.", |x, span| {
    digits(x, 3, span)
});

const MKI: Builtin = unary(
    "MKI$",
    "MKI$(x)",
    "The two bytes of an integer.",
    |x, span| {
        Expr::call(
            &runtime::MBASIC_MKI,
            [first(x).convert(Type::Integer)],
            span,
        )
    },
);
const MKS: Builtin = unary(
    "MKS$",
    "MKS$(x)",
    "The four bytes of a single.",
    |x, span| Expr::call(&runtime::MBASIC_MKS, [single(first(x))], span),
);
const MKD: Builtin = builtin(
    "MKD$",
    "MKD$(x)",
    "The eight bytes of a double.",
    Form::Call(&runtime::MBASIC_MKD),
);
const CVI: Builtin = builtin(
    "CVI",
    "CVI(s$)",
    "The integer that MKI$ packed.",
    Form::Call(&runtime::MBASIC_CVI),
);
const CVS: Builtin = builtin(
    "CVS",
    "CVS(s$)",
    "The single that MKS$ packed.",
    Form::Call(&runtime::MBASIC_CVS),
);
const CVD: Builtin = unary(
    "CVD",
    "CVD(s$)",
    "The double that MKD$ packed.",
    |text, span| Expr::call(&runtime::MBASIC_CVD, text, span).convert(DOUBLE),
);

const ERR: Builtin = builtin(
    "ERR",
    "ERR",
    "The number of the error that is being handled.",
    Form::Parse(|_, span| Ok(Expr::call(&runtime::MBASIC_ERR, [], span))),
);
const ERL: Builtin = builtin(
    "ERL",
    "ERL",
    "The line of the last trapped error.",
    Form::Parse(|_, span| Ok(Expr::call(&runtime::MBASIC_ERL, [], span))),
);
const POS: Builtin = unary(
    "POS",
    "POS(0)",
    "The cursor's column, from 1.",
    |_, span| column(&runtime::MS_COLUMN, 1, span),
);
const LPOS: Builtin = unary(
    "LPOS",
    "LPOS(0)",
    "The printer's column, from 1.",
    |_, span| column(&runtime::MBASIC_PRINTER_COLUMN, 1, span),
);
const INKEY: Builtin = builtin(
    "INKEY$",
    "INKEY$",
    "A key that has been pressed, or an empty string. It does not wait.",
    Form::Parse(|parser, span| {
        parser.hint(Hint::Input);
        Ok(Expr::call(&runtime::MBASIC_INKEY, [], span))
    }),
);
const INPUT: Builtin = builtin(
    "INPUT$",
    "INPUT$(count[, #file])",
    "Waits for so many keys, without echo, or reads them from a file.",
    Form::Parse(input_characters),
);

fn rnd(arguments: Vec<Expr>, span: Span) -> Expr {
    let is_positive = |argument: &Expr| match &argument.kind {
        ExprKind::Number(text, _) => text.parse::<u16>().is_ok_and(|value| value > 0),
        _ => false,
    };
    if arguments.iter().all(is_positive) {
        return Expr::call(&runtime::MS_RND_NEXT, [], span);
    }
    Expr::call(&runtime::MS_RND, [single(first(arguments))], span)
}

fn val(text: Vec<Expr>, is_extended: bool, span: Span) -> Expr {
    Expr::call(
        &runtime::MS_VAL,
        [first(text), flag(is_extended, span)],
        span,
    )
}

fn digits(value: Vec<Expr>, bits: i64, span: Span) -> Expr {
    Expr::call(
        &runtime::MBASIC_DIGITS,
        [word(first(value)), Expr::int(bits, span)],
        span,
    )
}

fn column(entry: &'static Entry, leftmost: i64, span: Span) -> Expr {
    Expr::call(entry, [], span).binary(Operation::Int(IntOp::Add), Expr::int(leftmost, span))
}

fn input_characters(parser: &mut Parser, keyword: Span) -> Parsed<Expr> {
    parser.hint(Hint::Input);
    let (count, file) = parser.bracketed(|parser| {
        let count = position(parser.expression()?);
        Ok((
            count,
            parser
                .accept(",")
                .then(|| files::used_file(parser, files::READS))
                .transpose()?,
        ))
    })?;
    Ok(match file {
        Some(file) => Expr::call(
            &runtime::MBASIC_FILE_BYTES,
            [count, file],
            parser.since(keyword),
        ),
        None => Expr::call(&runtime::MBASIC_KEYS, [count], parser.since(keyword)),
    })
}
