//! The operands of expressions that are typed at INPUT or stand in DATA. The text has no blanks.

use alloc::vec::Vec;

use super::{errors, honeywell_rnd};
use crate::abi::{Global, Symbols, apply};
use crate::buffer;
use crate::evaluator::{self, Constant, Cursor, Language};
use crate::fault::{Cause, Fallible, Fault};
use crate::number::honeywell::Honeywell;
use crate::number::{Function, Number, Numbers, Rounding};

const FUNCTIONS: [(&str, Function); 10] = [
    ("ABS", Function::Abs),
    ("ATN", Function::Atan),
    ("COS", Function::Cos),
    ("EXP", Function::Exp),
    ("INT", Function::Floor),
    ("LOG", Function::Log),
    ("SGN", Function::Sign),
    ("SIN", Function::Sin),
    ("SQR", Function::Sqrt),
    ("TAN", Function::Tan),
];

/// For FNA to FNZ, the newest DEF that has run, from its parameter on: `X)=X*X`.
static DEFINITIONS: Global<[Vec<u8>; 26]> = Global::new([const { Vec::new() }; 26]);

pub(super) struct Scope<'a> {
    pub numbers: &'static Numbers,
    pub symbols: &'a Symbols,
    /// Within a function's body, its parameter.
    pub parameter: Option<(&'a [u8], Number)>,
}

/// Takes the constant that stands here, if one does. Only after a point does `E` start an exponent.
pub fn constant(text: &mut Cursor) -> Fallible<Option<Constant>> {
    let Some(mut constant) = Constant::mantissa(text) else {
        return Ok(None);
    };
    if text.peek() == Some(b'.') {
        return Err(errors::TWO_POINTS);
    }
    if constant.0.contains(&b'.') && text.accept(b"E") {
        constant.exponent(text, usize::MAX);
    }
    Ok(Some(constant))
}

/// Makes a function known to typed text. `index` is 0 for FNA.
#[apply(entry)]
pub fn honeywell_define(index: i64, from_parameter: &[u8]) -> Fallible<()> {
    DEFINITIONS.with(|definitions| {
        let definition = &mut definitions[index as usize];
        definition.clear();
        buffer::append(definition, from_parameter)
    })
}

impl Language for Scope<'_> {
    const HAS_UNARY_PLUS: bool = true;
    const MISSING: fn(u8) -> Fault = errors::missing;
    const TOO_DEEP: Fault = Fault::new(Cause::OutOfMemory, "brackets or calls nest too deep");

    fn factor(&self, text: &mut Cursor) -> Fallible<Number> {
        let mut value = self.operand(text)?;
        while text.accept(b"^") {
            value = evaluator::power::<Honeywell>(value, self.operand(text)?)?;
        }
        Ok(value)
    }
}

impl Scope<'_> {
    fn operand(&self, text: &mut Cursor) -> Fallible<Number> {
        while text.accept(b"+") {}
        if let Some(constant) = constant(text)? {
            constant.value(self.numbers)
        } else if text.peek() == Some(b'(') {
            self.bracketed(text)
        } else if let Some(function) = text.choose(&FUNCTIONS) {
            evaluator::apply::<Honeywell>(function, self.bracketed(text)?)
        } else if text.accept(b"RND") {
            honeywell_rnd(self.bracketed(text)?)
        } else if text.accept(b"FN") {
            self.call(text)
        } else if let Some(name) = text.name(b'0'..=b'9') {
            self.variable(name, text)
        } else {
            Err(errors::instead_of_value(text.peek()))
        }
    }

    fn variable(&self, name: &[u8], text: &mut Cursor) -> Fallible<Number> {
        if name.len() == 1 && text.accept(b"(") {
            return self.element(name, text);
        }
        match self.parameter {
            Some((parameter, value)) if parameter == name => Some(value),
            _ => evaluator::variable(self.symbols, name, self.numbers),
        }
        .ok_or_else(|| errors::UNSET.about(name))
    }

    fn element(&self, name: &[u8], text: &mut Cursor) -> Fallible<Number> {
        let array = evaluator::array(self.symbols, name)?;
        let mut subscripts = Vec::new();
        while subscripts.is_empty() || text.accept(b",") {
            buffer::push(
                &mut subscripts,
                self.expression(text)?.to_int(Rounding::Floor),
            )?;
        }
        Self::expect(text, b')')?;
        evaluator::element(array, &subscripts, self.numbers)
    }

    fn call(&self, text: &mut Cursor) -> Fallible<Number> {
        let &[letter @ b'A'..=b'Z'] = text.take(1) else {
            return Err(errors::GENERAL);
        };
        let definition = DEFINITIONS.with(|all| buffer::copy(&all[usize::from(letter - b'A')]))?;
        if definition.is_empty() {
            let fault = Fault::new(Cause::UndefinedFunction, "no DEF of FN{s} has run yet");
            return Err(fault.about(&[letter]));
        }
        let argument = self.bracketed(text)?;
        let mut body = text.within(&definition);
        let parameter = Some((body.take_until(b')'), argument));
        body.accept(b")=");
        let value = Scope { parameter, ..*self }.expression(&mut body)?;
        body.peek().map_or(Ok(value), |_| Err(errors::TERMINATOR))
    }
}
