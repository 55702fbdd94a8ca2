//! `MAT array = ...`, for the dialects that have it. MAT input and output are each dialect's own.

use tenprint_runtime::abi::Entry;
use tenprint_runtime::fault::Fault;
use tenprint_runtime::mat as runtime;

use crate::parser::common::PRODUCT_LEVEL;
use crate::parser::{Expected, Mistake, Parsed, Parser, codes};
use crate::source::Span;
use crate::syntax::{Action, Expr, ExprKind, Hint, Name, Type};

pub struct Rules {
    pub sizing: Sizing,
    pub scaling: Scaling,
    pub rank: Rank,
    pub constants: &'static [Constant],
    /// An element that a step of INV shrinks by this many powers of ten is zero; 0 for never.
    pub negligible_digits: i64,
    /// The fault of a product or a transpose whose target is an operand, where that is forbidden.
    pub overlap: Option<Fault>,
    /// INV leaves the determinant in element (0,0).
    pub keeps_determinant: bool,
    /// Whether a name beside `*` is an array rather than a simple variable.
    pub is_matrix: fn(&Parser, &Name) -> bool,
}

/// How a MAT statement changes an array's shape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sizing {
    /// Only by sizes after its name. A target must fit, but for a copy, which takes what overlaps.
    ByOperand,
    /// The target takes the shape of the result, or the sizes after a constant.
    ByResult,
}

/// Where a number may stand in matrix arithmetic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scaling {
    /// `B + (x)`, with any of the four operators.
    After,
    /// `(x) * B`.
    Before,
    /// `x * B` or `B * x`.
    Either,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rank {
    /// There are no vectors.
    Two,
    /// A target is a vector just where the result is.
    Same,
    /// A vector and a matrix of one row or column may stand for each other.
    Loose,
}

/// A keyword that sets every element.
#[derive(Clone, Copy)]
pub struct Constant {
    pub keyword: &'static str,
    pub ty: Type,
    pub fill: fn(Expr, Span) -> Action,
}

pub const ZER: Constant = Constant {
    keyword: "ZER",
    ty: Type::Number,
    fill: |array, span| Action::call(&runtime::MAT_FILL, [array, number("0", span)], span),
};
pub const CON: Constant = Constant {
    keyword: "CON",
    ty: Type::Number,
    fill: |array, span| Action::call(&runtime::MAT_FILL, [array, number("1", span)], span),
};
pub const IDN: Constant = Constant {
    keyword: "IDN",
    ty: Type::Number,
    fill: |array, span| Action::call(&runtime::MAT_IDENTITY, [array], span),
};
pub const NUL: Constant = Constant {
    keyword: "NUL$",
    ty: Type::Text,
    fill: |array, span| Action::call(&runtime::MAT_EMPTY_STRINGS, [array], span),
};

/// Each operator, with its entry for a matrix and for a number.
static OPERATORS: [(&str, Option<&Entry>, &Entry); 4] = [
    ("+", Some(&runtime::MAT_ADD), &runtime::MAT_ADD_NUMBER),
    (
        "-",
        Some(&runtime::MAT_SUBTRACT),
        &runtime::MAT_SUBTRACT_NUMBER,
    ),
    (
        "*",
        Some(&runtime::MAT_MULTIPLY),
        &runtime::MAT_MULTIPLY_BY_NUMBER,
    ),
    ("/", None, &runtime::MAT_DIVIDE_BY_NUMBER),
];

/// What the right side turned out to be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Copy,
    Inverse,
    Other,
}

fn number(text: &str, span: Span) -> Expr {
    Expr::new(ExprKind::Number(text.into(), Type::Number), span)
}

/// Reads and emits new sizes for an array, if brackets stand here.
pub fn resize(parser: &mut Parser, array: &Name) -> Parsed<()> {
    resize_within(parser, array, Rank::Loose)
}

fn resize_within(parser: &mut Parser, array: &Name, rank: Rank) -> Parsed<()> {
    if !parser.at("(") {
        return Ok(());
    }
    parser.hint(Hint::Reshapes(array.clone()));
    let mut arguments = vec![Expr::array(array.clone())];
    parser.bracketed(|parser| {
        arguments.push(parser.expression()?);
        if rank == Rank::Two || parser.at(",") {
            parser.expect(",")?;
            arguments.push(parser.expression()?);
        }
        Ok(())
    })?;
    let is_vector = arguments.len() == 2;
    let entry = if is_vector {
        &runtime::MAT_RESIZE_VECTOR
    } else {
        &runtime::MAT_RESIZE_TABLE
    };
    parser.emit_call(entry, arguments);
    Ok(())
}

/// Fails unless the array holds values of this type.
pub fn require_type(array: &Name, ty: Type) -> Parsed<()> {
    if array.ty == ty {
        return Ok(());
    }
    let (held, wanted) = if ty == Type::Text {
        ("numbers", "strings")
    } else {
        ("strings", "numbers")
    };
    let message = format!(
        "{} holds {held}, and this MAT statement is for {wanted}",
        array.text
    );
    Err(Mistake::new(&codes::FORBIDDEN, array.span, message)
        .label(format!("an array of {held}"))
        .help("work on its elements in a FOR loop"))
}

impl Rules {
    /// The statement from its target on. It has no effect unless all of it is valid.
    pub fn assignment(&self, parser: &mut Parser) -> Parsed<()> {
        let actions = parser.capture(|parser| {
            let target = self.array(parser)?;
            parser.expect("=")?;
            match parser.accept_longest(self.constants, |constant| constant.keyword) {
                Some(constant) => self.fill(parser, target, constant)?,
                None => self.calculate(parser, target)?,
            }
            parser.expect_end()
        })?;
        actions.into_iter().for_each(|action| parser.emit(action));
        Ok(())
    }

    fn array(&self, parser: &mut Parser) -> Parsed<Name> {
        let array = parser.array_name()?;
        if self.rank == Rank::Two {
            parser.emit_call(&runtime::MAT_REQUIRE_TABLE, [Expr::array(array.clone())]);
        }
        if self.sizing == Sizing::ByOperand {
            resize_within(parser, &array, self.rank)?;
        }
        Ok(array)
    }

    fn operand(&self, parser: &mut Parser) -> Parsed<Name> {
        let array = self.array(parser)?;
        require_type(&array, Type::Number)?;
        Ok(array)
    }

    fn load(&self, parser: &mut Parser) -> Parsed<Name> {
        let array = self.operand(parser)?;
        parser.emit_call(&runtime::MAT_LOAD, [Expr::array(array.clone())]);
        Ok(array)
    }

    fn fill(&self, parser: &mut Parser, target: Name, constant: &Constant) -> Parsed<()> {
        require_type(&target, constant.ty)?;
        if self.sizing == Sizing::ByResult {
            resize(parser, &target)?;
        }
        parser.emit((constant.fill)(Expr::array(target), parser.span()));
        Ok(())
    }

    fn calculate(&self, parser: &mut Parser, target: Name) -> Parsed<()> {
        require_type(&target, Type::Number)?;
        let form = self.right_side(parser, &target)?;
        if self.sizing == Sizing::ByResult {
            parser.hint(Hint::Reshapes(target.clone()));
        }
        let array = Expr::array(target);
        match (self.sizing, form) {
            (Sizing::ByOperand, Form::Copy) => {
                parser.emit_call(&runtime::MAT_STORE_OVERLAP, [array.clone()])
            }
            (Sizing::ByOperand, _) => {
                parser.emit_call(&runtime::MAT_STORE_FITTING, [array.clone()])
            }
            (Sizing::ByResult, _) => {
                let same_rank = Expr::int((self.rank == Rank::Same).into(), array.span);
                parser.emit_call(&runtime::MAT_STORE_RESIZING, [array.clone(), same_rank]);
            }
        }
        if form == Form::Inverse && self.keeps_determinant {
            parser.emit_call(&runtime::MAT_STORE_DETERMINANT, [array]);
        }
        Ok(())
    }

    fn right_side(&self, parser: &mut Parser, target: &Name) -> Parsed<Form> {
        if parser.accept("INV") {
            let source = parser.bracketed(|parser| self.load(parser))?;
            parser.hint(Hint::SameExtent([(source.clone(), 0), (source, 1)]));
            let digits = Expr::int(self.negligible_digits, parser.span());
            parser.emit_call(&runtime::MAT_INVERT, [digits]);
            return Ok(Form::Inverse);
        }
        if parser.accept("TRN") {
            let source = parser.bracketed(|parser| self.load(parser))?;
            self.require_distinct(target, &source)?;
            parser.emit_call(&runtime::MAT_TRANSPOSE, []);
        } else if let Some(factor) = self.leading_factor(parser)? {
            let source = self.operand(parser)?;
            scale(parser, source, &runtime::MAT_MULTIPLY_BY_NUMBER, factor);
        } else {
            let left = self.operand(parser)?;
            if parser.at_end() {
                parser.emit_call(&runtime::MAT_LOAD, [Expr::array(left)]);
                return Ok(Form::Copy);
            }
            self.operation(parser, target, left)?;
        }
        Ok(Form::Other)
    }

    /// The number of `x * B`, with its `*`.
    fn leading_factor(&self, parser: &mut Parser) -> Parsed<Option<Expr>> {
        let factor = match self.scaling {
            Scaling::Before if parser.at("(") => parser.bracketed(Parser::expression)?,
            Scaling::Either if !self.at_first_matrix(parser) => self.factors(parser)?,
            _ => return Ok(None),
        };
        parser.expect("*")?;
        Ok(Some(factor))
    }

    /// A product of numbers, up to the `*` before the statement's last name.
    fn factors(&self, parser: &mut Parser) -> Parsed<Expr> {
        let mut product = parser.expression_above(PRODUCT_LEVEL, true)?;
        loop {
            let mark = parser.mark();
            let is_last = parser.accept("*") && lone_name(parser).is_some();
            parser.go_back(mark);
            match parser.longest(parser.dialect.grammar.infixes, |infix| infix.text) {
                Some(infix) if infix.level == PRODUCT_LEVEL && !is_last => {
                    parser.accept(infix.text);
                    product =
                        (infix.build)(product, parser.expression_above(PRODUCT_LEVEL, false)?);
                }
                _ => return Ok(product),
            }
        }
    }

    /// Whether the right side starts with a whole array.
    fn at_first_matrix(&self, parser: &mut Parser) -> bool {
        let mark = parser.mark();
        let name = if parser.at_call() {
            None
        } else {
            parser.array_name().ok()
        };
        let is_matrix = name.is_some_and(|name| {
            let is_factor = parser.at("*") && !(self.is_matrix)(parser, &name);
            !is_factor && (parser.at_end() || ["+", "-", "*"].iter().any(|sign| parser.at(sign)))
        });
        parser.go_back(mark);
        is_matrix
    }

    /// What follows the left matrix: an operator, and a matrix or a number.
    fn operation(&self, parser: &mut Parser, target: &Name, left: Name) -> Parsed<()> {
        let count = if self.scaling == Scaling::After { 4 } else { 3 };
        let Some(&(sign, with_matrix, with_number)) =
            parser.accept_longest(&OPERATORS[..count], |it| it.0)
        else {
            return Err(
                parser.expected(Expected::Other("an operator, or the end of the statement"))
            );
        };
        let is_number = match self.scaling {
            Scaling::After => parser.at("(") || parser.at_digit(),
            Scaling::Before => false,
            Scaling::Either => {
                sign == "*"
                    && !lone_name(parser).is_some_and(|name| (self.is_matrix)(parser, &name))
            }
        };
        let Some(entry) = with_matrix.filter(|_| !is_number) else {
            let value = match self.scaling {
                Scaling::Either => parser.expression()?,
                _ if parser.at_digit() => parser.operand()?,
                _ => parser.bracketed(Parser::expression)?,
            };
            scale(parser, left, with_number, value);
            return Ok(());
        };
        let right = self.operand(parser)?;
        if sign == "*" {
            self.require_distinct(target, &left)?;
            self.require_distinct(target, &right)?;
        }
        let axes: &[_] = if sign == "*" {
            &[(1, 0)]
        } else {
            &[(0, 0), (1, 1)]
        };
        for &(first, second) in axes {
            parser.hint(Hint::SameExtent([
                (left.clone(), first),
                (right.clone(), second),
            ]));
        }
        parser.emit_call(&runtime::MAT_LOAD, [Expr::array(left)]);
        parser.emit_call(entry, [Expr::array(right)]);
        Ok(())
    }

    fn require_distinct(&self, target: &Name, operand: &Name) -> Parsed<()> {
        let Some(fault) = self.overlap.filter(|_| target.text == operand.text) else {
            return Ok(());
        };
        let message = format!(
            "{} cannot be on both sides of this MAT statement",
            target.text
        );
        Err(Mistake::new(&codes::FORBIDDEN, operand.span, message)
            .label("this is also the target")
            .help("put the result in another array, and copy it back with a second MAT")
            .raising(fault))
    }
}

/// The name that stands here, if it is all that is left of the statement. It is not taken.
fn lone_name(parser: &mut Parser) -> Option<Name> {
    let mark = parser.mark();
    let name = parser.array_name().ok().filter(|_| parser.at_end());
    parser.go_back(mark);
    name
}

/// The number is computed first, since a function in it may run MAT statements of its own.
fn scale(parser: &mut Parser, source: Name, entry: &'static Entry, value: Expr) {
    let held = Name::hidden("MAT_NUMBER", Type::Number, value.span);
    parser.emit(Action::assign(held.clone(), value));
    parser.emit_call(&runtime::MAT_LOAD, [Expr::array(source)]);
    parser.emit_call(entry, [held.into()]);
}
