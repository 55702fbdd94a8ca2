//! The operands of expressions in text: only constants for READ and INPUT, and everything for VAL.

use super::errors::{LARGEST_WHOLE, NOT_WHOLE, STRING_TOO_LONG};
use super::functions::{microworld_peek, microworld_rnd, right};
use super::print::{blanks_to, number_text};
use super::read::NOT_A_NUMBER;
use super::{LONGEST_STRING, Six};
use crate::abi::{Symbols, Variable, apply};
use crate::buffer::Buffer;
use crate::evaluator::{self, Constant, Cursor, Language};
use crate::fault::{Cause, Fallible, Fault};
use crate::number::{Function, Number, Numbers, Rounding};

const FUNCTIONS: [(&str, Function); 7] = [
    ("ABS", Function::Abs),
    ("COS", Function::Cos),
    ("EXP", Function::Exp10),
    ("INT", Function::Truncate),
    ("LOG", Function::Log10),
    ("SIN", Function::Sin),
    ("SQR", Function::Sqrt),
];

const MISSING: Fault = Fault::new(Cause::Syntax, "\"{s}\" is missing from the expression");
const TOO_DEEP: Fault = Fault::new(
    Cause::GosubTooDeep,
    "brackets or calls of VAL nest too deep",
);
const NO_VALUE: Fault = Fault::new(Cause::Syntax, "expected a number, found \"{s}\"");
const WRONG_TYPE: Fault = Fault::new(
    Cause::TypeMismatch,
    "the text of VAL mixes strings and numbers",
);

/// Takes the constant that stands here, if one does. Blanks within it mean nothing.
pub fn constant(text: &mut Cursor) -> Fallible<Option<Constant>> {
    let Some(mut constant) = Constant::mantissa(text) else {
        return Ok(None);
    };
    if text.accept(b"E") && !constant.exponent(text, 2) {
        return Err(Fault::new(
            Cause::Syntax,
            "no exponent follows the E of a number",
        ));
    }
    Ok(Some(constant))
}

/// What follows the expression is ignored.
#[apply(entry)]
pub fn microworld_val(
    numbers: &'static Numbers,
    symbols: &Symbols,
    text: &[u8],
) -> Fallible<Number> {
    Program { numbers, symbols }.expression(&mut Cursor::new(text))
}

pub(super) struct Constants(pub &'static Numbers);

struct Program<'a> {
    numbers: &'static Numbers,
    symbols: &'a Symbols,
}

impl Language for Constants {
    const HAS_UNARY_PLUS: bool = false;
    const MISSING: fn(u8) -> Fault = |_| MISSING;
    const TOO_DEEP: Fault = TOO_DEEP;

    fn factor(&self, text: &mut Cursor) -> Fallible<Number> {
        match (constant(text)?, text.peek()) {
            (Some(constant), _) => constant.value(self.0),
            (None, Some(b'(')) => self.bracketed(text),
            (None, Some(first)) if first == b'"' || first.is_ascii_alphabetic() => {
                Err(NOT_A_NUMBER)
            }
            (None, _) => Err(NO_VALUE.about(text.rest())),
        }
    }
}

impl Language for Program<'_> {
    const HAS_UNARY_PLUS: bool = false;
    const MISSING: fn(u8) -> Fault = |_| MISSING;
    const TOO_DEEP: Fault = TOO_DEEP;

    fn factor(&self, text: &mut Cursor) -> Fallible<Number> {
        let numbers = self.numbers;
        if let Some(constant) = constant(text)? {
            constant.value(numbers)
        } else if text.peek() == Some(b'(') {
            self.bracketed(text)
        } else if let Some(function) = text.choose(&FUNCTIONS) {
            evaluator::apply::<Six>(function, self.bracketed(text)?)
        } else if text.accept(b"RND") {
            self.bracketed(text).and_then(|_| microworld_rnd(numbers))
        } else if text.accept(b"PEEK") {
            Ok(numbers.int(microworld_peek(whole(self.bracketed(text)?)?)))
        } else if text.accept(b"LEN") {
            Ok(numbers.int(self.string_argument(text)?.len() as i64))
        } else if text.accept(b"ASC") {
            let code = self.string_argument(text)?.first().copied();
            Ok(numbers.int(code.unwrap_or(0).into()))
        } else if text.accept(b"VAL") {
            let inner = self.string_argument(text)?;
            self.expression(&mut text.within(&inner))
        } else if starts_string(text.rest()) {
            Err(WRONG_TYPE)
        } else {
            self.variable(text)
        }
    }
}

fn whole(value: Number) -> Fallible<i64> {
    match value.to_int(Rounding::Floor) {
        whole @ 0..=LARGEST_WHOLE => Ok(whole),
        other => Err(NOT_WHOLE.with([other])),
    }
}

fn starts_string(text: &[u8]) -> bool {
    let words = ["\"", "CHR$", "LEFT$", "MID$", "RIGHT$", "STR$", "TAB"];
    matches!(text, [b'A'..=b'Z', b'$', ..])
        || words.iter().any(|it| text.starts_with(it.as_bytes()))
}

/// Whether a bracket follows a name of this length directly.
fn is_element(text: &Cursor, name_length: usize) -> bool {
    text.rest().get(name_length) == Some(&b'(')
}

impl Program<'_> {
    fn variable(&self, text: &mut Cursor) -> Fallible<Number> {
        let is_element = is_element(text, 1);
        let name = text
            .name(b'0'..=b'7')
            .ok_or_else(|| NO_VALUE.about(text.rest()))?;
        if is_element {
            let subscript = whole(self.bracketed(text)?)?;
            let array = evaluator::array(self.symbols, name)?;
            return evaluator::element(array, &[subscript], self.numbers);
        }
        Ok(evaluator::variable(self.symbols, name, self.numbers).unwrap_or(self.numbers.int(0)))
    }

    fn string_argument(&self, text: &mut Cursor) -> Fallible<Buffer> {
        let string = self.first_argument(text)?;
        Self::expect(text, b')').map(|()| string)
    }

    /// The opening bracket, and strings joined by `+`.
    fn first_argument(&self, text: &mut Cursor) -> Fallible<Buffer> {
        Self::expect(text, b'(')?;
        text.nested(TOO_DEEP, |text| {
            let mut joined = Buffer::new();
            loop {
                self.append_string(text, &mut joined)?;
                if joined.len() > LONGEST_STRING {
                    return Err(STRING_TOO_LONG);
                }
                if !text.accept(b"+") {
                    return Ok(joined);
                }
            }
        })
    }

    fn count(&self, text: &mut Cursor) -> Fallible<u8> {
        Self::expect(text, b',')?;
        Ok(whole(self.expression(text)?)? as u8)
    }

    fn append_string(&self, text: &mut Cursor, joined: &mut Buffer) -> Fallible<()> {
        if let Some(quoted) = text.quoted() {
            joined.extend(quoted);
        } else if text.accept(b"CHR$") {
            joined.push(whole(self.bracketed(text)?)? as u8);
        } else if text.accept(b"STR$") {
            joined.extend(&number_text(self.bracketed(text)?));
        } else if text.accept(b"TAB") {
            joined.extend(blanks_to(whole(self.bracketed(text)?)? as u8));
        } else if let Some(part) = text.choose(&[("LEFT$", b'L'), ("MID$", b'M'), ("RIGHT$", b'R')])
        {
            let string = self.first_argument(text)?;
            let skipped = if part == b'M' {
                self.count(text)?.saturating_sub(1)
            } else {
                0
            };
            let (count, rest) = (
                self.count(text)?,
                string.get(skipped.into()..).unwrap_or_default(),
            );
            Self::expect(text, b')')?;
            let left = rest.get(..count.into()).unwrap_or(rest);
            joined.extend(if part == b'R' {
                right(rest, count)
            } else {
                left
            });
        } else if starts_string(text.rest()) {
            let (is_element, name) = (is_element(text, 2), text.take(2));
            if is_element {
                let subscript = whole(self.bracketed(text)?)?;
                let array = evaluator::array(self.symbols, name)?;
                joined.extend(array.texts()[array.offset(&[subscript])?].bytes());
            } else if let Some(Variable::Text(variable)) = self.symbols.variable(name) {
                joined.extend(variable.bytes());
            }
        } else {
            return Err(WRONG_TYPE);
        }
        Ok(())
    }
}
