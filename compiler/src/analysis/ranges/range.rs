//! The values that an expression may have.

use tenprint_runtime::number::{Encoding, Format, Function};

use crate::ir::{Relation, Type};

/// Every `i64` up to this size is an `f64` too.
pub const EXACT_INT: f64 = (1u64 << 53) as f64;
/// Where negative zero stands, in a format that orders it below zero.
pub const NEGATIVE_ZERO: f64 = -1e-300;

/// The numbers from `low` to `high`, never none. A Bool is 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
    /// Only whole numbers, and never a negative zero that a program could tell from zero.
    pub whole: bool,
}

/// Whether an operation faults when it is reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Risk {
    None,
    Possible,
    Certain,
}

impl Risk {
    pub(super) fn unless(safe: bool) -> Risk {
        if safe { Risk::None } else { Risk::Possible }
    }
}

impl Range {
    pub const ZERO: Range = Range::wholes(0.0, 0.0);
    pub const ANY: Range = Range::reals(f64::MIN, f64::MAX);
    pub const ANY_INT: Range = Range::wholes(i64::MIN as f64, i64::MAX as f64);
    pub const ANY_BOOL: Range = Range::wholes(0.0, 1.0);

    pub const fn wholes(low: f64, high: f64) -> Range {
        let whole = true;
        Range { low, high, whole }
    }

    pub const fn reals(low: f64, high: f64) -> Range {
        let whole = false;
        Range { low, high, whole }
    }

    pub fn exactly(value: f64) -> Range {
        Range {
            whole: value.fract() == 0.0,
            ..Range::reals(value, value)
        }
    }

    /// The `Int`s from `low` to `high`, with an end that no `f64` holds moved outward.
    pub fn ints(low: i64, high: i64) -> Range {
        let inexact = |end: f64| end.abs() >= EXACT_INT;
        let (low, high) = (low as f64, high as f64);
        Range::wholes(
            if inexact(low) { low.next_down() } else { low },
            if inexact(high) { high.next_up() } else { high },
        )
    }

    pub fn of_type(ty: Type) -> Range {
        match ty {
            Type::Int => Range::ANY_INT,
            Type::Bool => Range::ANY_BOOL,
            Type::Real(_) | Type::Text => Range::ANY,
        }
    }

    pub fn of_bool(value: Option<bool>) -> Range {
        value.map_or(Range::ANY_BOOL, |it| Range::exactly(f64::from(it)))
    }

    /// The range of a constant: a single value, unless no `f64` stands for it.
    pub fn of_bits(format: Format, bits: u64) -> Range {
        let value = (format.numbers.to_f64)(bits);
        if value == 0.0 && bits != 0 && format.has_negative_zero {
            return Range::reals(NEGATIVE_ZERO, 0.0);
        }
        if format.encoding().is_float() {
            return Range::exactly(value);
        }
        let whole = (format.apply)(Function::Floor, bits) == Ok(bits);
        let range = Range::exactly(value);
        if range.whole == whole && range.bits(format) == Some(bits) {
            return range;
        }
        Range { whole, ..range }.padded(1e-14)
    }

    /// The one value, if there is only one.
    pub fn constant(self) -> Option<f64> {
        (self.low == self.high).then_some(self.low)
    }

    /// The one value, as a constant of the format.
    pub fn bits(self, format: Format) -> Option<u64> {
        let value = self.constant()? + 0.0;
        let bits = (format.numbers.from_f64)(value).ok()?;
        ((format.numbers.to_f64)(bits) == value).then_some(bits)
    }

    /// The one value of a Bool.
    pub fn truth(self) -> Option<bool> {
        self.constant().map(|value| value != 0.0)
    }

    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn is_within(self, other: Range) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    /// Whether all its values are whole numbers on which the format's arithmetic is exact.
    pub fn is_exact_in(self, format: Format) -> bool {
        self.whole && self.magnitude() <= Range::exact_in(format).high
    }

    /// The whole numbers on which the format's arithmetic, and this analysis's, is exact.
    pub fn exact_in(format: Format) -> Range {
        let limit = (format.exact_integers as f64).min(EXACT_INT - 1.0);
        Range::wholes(-limit, limit)
    }

    pub fn join(self, other: Range) -> Range {
        Range {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            whole: self.whole && other.whole,
        }
    }

    /// `None` if they have no value in common.
    pub fn meet(self, other: Range) -> Option<Range> {
        let common = Range {
            low: self.low.max(other.low),
            high: self.high.min(other.high),
            whole: self.whole || other.whole,
        };
        let common = common.tightened();
        (common.low <= common.high).then_some(common)
    }

    pub fn negated(self) -> Range {
        let (low, high) = (-self.high, -self.low);
        Range { low, high, ..self }
    }

    pub fn abs(self) -> Range {
        Range {
            low: self.low.max(-self.high).max(0.0),
            high: self.magnitude(),
            ..self
        }
    }

    /// The bounds of an operation that is monotonic in each operand. They may be infinite.
    pub fn combine(self, other: Range, operation: impl Fn(f64, f64) -> f64) -> Range {
        let corners = [
            operation(self.low, other.low),
            operation(self.low, other.high),
            operation(self.high, other.low),
            operation(self.high, other.high),
        ];
        Range {
            low: corners.into_iter().fold(f64::INFINITY, f64::min),
            high: corners.into_iter().fold(f64::NEG_INFINITY, f64::max),
            whole: self.whole && other.whole,
        }
    }

    /// Allows for a relative error.
    pub(super) fn padded(self, error: f64) -> Range {
        let Range { low, high, whole } = self.finite();
        let (low, high) = (low - low.abs() * error, high + high.abs() * error);
        Range { low, high, whole }.finite()
    }

    pub(super) fn finite(self) -> Range {
        Range {
            low: self.low.clamp(f64::MIN, f64::MAX),
            high: self.high.clamp(f64::MIN, f64::MAX),
            ..self
        }
    }

    pub(super) fn tightened(self) -> Range {
        match self.whole {
            true => Range::wholes(self.low.ceil(), self.high.floor()),
            false => self,
        }
    }

    /// The result of a comparison, if it is always the same.
    pub fn compare(self, relation: Relation, other: Range) -> Option<bool> {
        let decided = |always: bool, never: bool| (always || never).then_some(always);
        match relation {
            Relation::Less => decided(self.high < other.low, self.low >= other.high),
            Relation::LessOrEqual => decided(self.high <= other.low, self.low > other.high),
            Relation::Greater => other.compare(Relation::Less, self),
            Relation::GreaterOrEqual => other.compare(Relation::LessOrEqual, self),
            Relation::Equal => decided(
                self.constant().is_some() && self.constant() == other.constant(),
                self.meet(other).is_none(),
            ),
            Relation::NotEqual => self.compare(Relation::Equal, other).map(|equal| !equal),
        }
    }
}

/// The size up to which a quotient of whole numbers never rounds to a whole number that it is not.
pub fn largest_dividend(format: Format) -> f64 {
    let exact = Range::exact_in(format).high;
    match format.encoding() {
        // These round to the nearest, so that the error is below one part in `exact`.
        Encoding::Double | Encoding::Microsoft24 | Encoding::Honeywell23 => exact - 2.0,
        _ => (exact / 10.0).floor(),
    }
}
