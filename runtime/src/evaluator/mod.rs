//! Expressions that arrive as text while a program runs: typed at INPUT, given to VAL, or in DATA.
//!
//! The program's variables are reached only through `&Symbols`. The compiler emits that table, and
//! keeps variables where it points, only for programs that call an entry with such a parameter.

mod cursor;
pub mod reply;

pub use cursor::{Constant, Cursor};

use crate::abi::{Array, Symbols, Variable};
use crate::fault::{Cause, Fallible, Fault};
use crate::number::double::Double;
use crate::number::{Encoding, Function, Number, Numbers, Real};

/// A dialect's operands and faults. Sums, products and brackets are alike in all of them.
pub trait Language {
    /// Whether a plus may stand before the minus that starts an expression.
    const HAS_UNARY_PLUS: bool;
    /// The fault of text that lacks this bracket or comma.
    const MISSING: fn(u8) -> Fault;
    /// The fault of brackets and calls that nest too deep.
    const TOO_DEEP: Fault;

    /// Whatever binds tighter than `*`.
    fn factor(&self, text: &mut Cursor) -> Fallible<Number>;

    /// Reads as far as the text is an expression.
    fn expression(&self, text: &mut Cursor) -> Fallible<Number> {
        text.nested(Self::TOO_DEEP, |text| {
            while Self::HAS_UNARY_PLUS && text.accept(b"+") {}
            let negative = text.accept(b"-");
            let mut sum = self.product(text)?;
            let numbers = sum.numbers;
            if negative {
                sum.bits = (numbers.negate)(sum.bits);
            }
            while let Some(operation) = text.choose(&[("+", numbers.add), ("-", numbers.subtract)])
            {
                sum.bits = operation(sum.bits, self.product(text)?.bits)?;
            }
            Ok(sum)
        })
    }

    fn product(&self, text: &mut Cursor) -> Fallible<Number> {
        let mut product = self.factor(text)?;
        let operations = [
            ("*", product.numbers.multiply),
            ("/", product.numbers.divide),
        ];
        while let Some(operation) = text.choose(&operations) {
            product.bits = operation(product.bits, self.factor(text)?.bits)?;
        }
        Ok(product)
    }

    fn expect(text: &mut Cursor, symbol: u8) -> Fallible<()> {
        if text.accept(&[symbol]) {
            Ok(())
        } else {
            Err(Self::MISSING(symbol).about(&[symbol]))
        }
    }

    fn bracketed(&self, text: &mut Cursor) -> Fallible<Number> {
        Self::expect(text, b'(')?;
        let value = self.expression(text)?;
        Self::expect(text, b')').map(|()| value)
    }
}

/// Applies a function to a number of the dialect's own format `R`, or to a double.
pub fn apply<R: Real>(function: Function, x: Number) -> Fallible<Number> {
    let bits = match x.numbers.encoding {
        Encoding::Double => Double::from_bits(x.bits).apply(function)?.to_bits(),
        _ => R::from_bits(x.bits).apply(function)?.to_bits(),
    };
    Ok(x.numbers.number(bits))
}

/// Like [`apply`], for a power.
pub fn power<R: Real>(base: Number, exponent: Number) -> Fallible<Number> {
    let (a, b) = (base.bits, exponent.bits);
    let bits = match base.numbers.encoding {
        Encoding::Double => Double::from_bits(a).power(Real::from_bits(b))?.to_bits(),
        _ => R::from_bits(a).power(Real::from_bits(b))?.to_bits(),
    };
    Ok(base.numbers.number(bits))
}

/// The value of a numeric variable, if the program has one of this name and it is set.
pub fn variable(symbols: &Symbols, name: &[u8], numbers: &'static Numbers) -> Option<Number> {
    match symbols.variable(name)? {
        Variable::Number(number) => Some(number),
        Variable::Int(whole) => Some(numbers.int(whole)),
        Variable::Text(_) | Variable::Array(_) => None,
    }
}

/// An element of a numeric array, which the optimiser may have made one of integers.
pub fn element(array: &Array, subscripts: &[i64], numbers: &'static Numbers) -> Fallible<Number> {
    let word = array.words()[array.offset(subscripts)?];
    Ok(match array.numbers() {
        Some(numbers) => numbers.number(word),
        None => numbers.int(word as i64),
    })
}

/// The array of this name, or the fault of using one that does not exist.
pub fn array<'a>(symbols: &'a Symbols, name: &[u8]) -> Fallible<&'a Array> {
    const NO_ARRAY: Fault = Fault::new(Cause::NotDimensioned, "there is no array {s}");
    symbols.array(name).ok_or_else(|| NO_ARRAY.about(name))
}
