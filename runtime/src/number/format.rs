//! Formats as values: for the compiler, and for routines that serve every format.

use core::cmp::Ordering;
use core::fmt;

use super::{Arithmetic, Digits, Function, Numeral, Real, Rounding};
use crate::abi::Entry;
use crate::fault::Fallible;

/// What the 64 bits of a number mean, which decides the arithmetic that can be inlined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    Double,
    /// An `f64` with at most 24 significant bits.
    Microsoft24,
    /// An `f64` with at most 23 significant bits.
    Honeywell23,
    /// An `f64` narrowed to Nicolet's mantissa.
    Nicolet30,
    /// An `f64` with at most 38 significant bits.
    Xds38,
    /// A packed sign, exponent and 56-bit mantissa.
    Microsoft56,
    /// A packed power of ten and binary coefficient.
    Decimal {
        digits: u8,
    },
}

impl Encoding {
    /// Whether a value is the `f64` of equal worth, and travels in a floating-point register.
    pub const fn is_float(self) -> bool {
        !matches!(self, Encoding::Microsoft56 | Encoding::Decimal { .. })
    }
}

/// The basic operations of one format, on bits. Functions stay out, so that they are linked only
/// into programs that call them.
pub struct Numbers {
    pub encoding: Encoding,
    pub add: fn(u64, u64) -> Fallible<u64>,
    pub subtract: fn(u64, u64) -> Fallible<u64>,
    pub multiply: fn(u64, u64) -> Fallible<u64>,
    pub divide: fn(u64, u64) -> Fallible<u64>,
    pub negate: fn(u64) -> u64,
    pub compare: fn(u64, u64) -> Fallible<Ordering>,
    pub from_f64: fn(f64) -> Fallible<u64>,
    pub to_f64: fn(u64) -> f64,
    pub from_int: fn(i64) -> u64,
    pub to_int: fn(u64, Rounding) -> i64,
    pub parse: fn(&Numeral) -> Fallible<u64>,
    pub digits: fn(u64, usize) -> Digits,
}

impl Numbers {
    pub const fn of<R: Real>() -> Numbers {
        Numbers {
            encoding: R::ENCODING,
            add: |a, b| R::from_bits(a).add(R::from_bits(b)).map(R::to_bits),
            subtract: |a, b| R::from_bits(a).subtract(R::from_bits(b)).map(R::to_bits),
            multiply: |a, b| R::from_bits(a).multiply(R::from_bits(b)).map(R::to_bits),
            divide: |a, b| R::from_bits(a).divide(R::from_bits(b)).map(R::to_bits),
            negate: |a| R::from_bits(a).negate().to_bits(),
            compare: |a, b| R::from_bits(a).compare(R::from_bits(b)),
            from_f64: |value| R::from_f64(value).map(R::to_bits),
            to_f64: |a| R::from_bits(a).to_f64(),
            from_int: |value| R::from_int(value).to_bits(),
            to_int: |a, rounding| R::from_bits(a).to_int(rounding),
            parse: |numeral| R::parse(numeral).map(R::to_bits),
            digits: |a, count| R::from_bits(a).digits(count),
        }
    }

    pub fn number(&'static self, bits: u64) -> Number {
        Number {
            bits,
            numbers: self,
        }
    }

    pub fn int(&'static self, value: i64) -> Number {
        self.number((self.from_int)(value))
    }

    pub fn float(&'static self, value: f64) -> Fallible<Number> {
        (self.from_f64)(value).map(|bits| self.number(bits))
    }

    pub fn numeral(&'static self, numeral: &Numeral) -> Fallible<Number> {
        (self.parse)(numeral).map(|bits| self.number(bits))
    }
}

/// A number together with its format.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Number {
    pub bits: u64,
    pub numbers: &'static Numbers,
}

impl Number {
    pub fn to_f64(self) -> f64 {
        (self.numbers.to_f64)(self.bits)
    }

    pub fn to_int(self, rounding: Rounding) -> i64 {
        (self.numbers.to_int)(self.bits, rounding)
    }

    pub fn digits(self, count: usize) -> Digits {
        (self.numbers.digits)(self.bits, count)
    }
}

/// All that the compiler needs of a format: its entries, and the same operations for folding.
pub struct FormatDescription {
    pub name: &'static str,
    pub numbers: &'static Numbers,
    /// The exported name of `numbers`.
    pub numbers_symbol: &'static str,
    pub exact_integers: i64,
    pub has_negative_zero: bool,
    pub compare_can_fault: bool,
    pub calculate: fn(Arithmetic, u64, u64) -> Fallible<u64>,
    pub apply: fn(Function, u64) -> Fallible<u64>,
    pub arithmetic_entry: fn(Arithmetic) -> &'static Entry,
    pub function_entry: fn(Function) -> &'static Entry,
    pub to_int_entry: fn(Rounding) -> &'static Entry,
    /// Returns -1, 0 or 1.
    pub compare_entry: &'static Entry,
    pub from_int_entry: &'static Entry,
    /// Formats convert into each other by way of `Double`.
    pub from_double_entry: &'static Entry,
    pub to_double_entry: &'static Entry,
}

pub type Format = &'static FormatDescription;

impl FormatDescription {
    pub fn encoding(&self) -> Encoding {
        self.numbers.encoding
    }
}

impl PartialEq for FormatDescription {
    fn eq(&self, other: &Self) -> bool {
        self.encoding() == other.encoding()
    }
}

impl Eq for FormatDescription {}

impl core::hash::Hash for FormatDescription {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.encoding().hash(state);
    }
}

impl fmt::Debug for FormatDescription {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name)
    }
}

/// `number_format!(double, Double, f64)` declares `static DOUBLE: FormatDescription`, its
/// `DOUBLE_NUMBERS` and its entries, and lets other entries take and return the type. The last
/// argument is `f64` or `u64`, as [`Encoding::is_float`] says.
macro_rules! number_format {
    ($name:ident, $type:ty, $raw:ty) => {
        number_format! {
            $name, $type, $raw,
            arithmetic: [Add add, Subtract subtract, Multiply multiply, Divide divide, Power power],
            exact: [Negate negate, Abs abs, Sign sign, Floor floor, Truncate truncate],
            fallible: [
                Sqrt sqrt, Exp exp, Exp10 exp10, Log log, Log10 log10,
                Sin sin, Cos cos, Tan tan, Atan atan
            ],
            roundings: [Floor floor, Truncate truncate, HalfUp half_up, HalfAway half_away]
        }
    };
    (
        $name:ident, $type:ty, $raw:ty,
        arithmetic: [$($operator:ident $operation:ident),*],
        exact: [$($exact:ident $exact_method:ident),*],
        fallible: [$($fallible:ident $fallible_method:ident),*],
        roundings: [$($rounding:ident $rounding_name:ident),*]
    ) => { pastey::paste! {
        pub use [<$name _format>]::{[<$name:upper>], [<$name:upper _NUMBERS>]};

        #[allow(unsafe_code, dead_code)]
        mod [<$name _format>] {
            use super::*;
            use $crate::fault::Fallible;
            use $crate::number::{self, Real};

            type AsDouble = number::double::Double;

            impl $crate::abi::Parameter for $type {
                type Raw = $raw;
                const KIND: $crate::abi::Kind = $crate::abi::Kind::Real(|| &[<$name:upper>]);

                #[inline(always)]
                unsafe fn from_raw(raw: $raw) -> Self {
                    Real::from_bits(u64::from_ne_bytes(raw.to_ne_bytes()))
                }
            }

            impl $crate::abi::Value for $type {
                type Raw = $raw;
                const KIND: Option<$crate::abi::Kind> =
                    Some($crate::abi::Kind::Real(|| &[<$name:upper>]));

                #[inline(always)]
                fn into_raw(self) -> $raw {
                    <$raw>::from_ne_bytes(Real::to_bits(self).to_ne_bytes())
                }

                fn substitute(fault: &$crate::fault::Fault) -> $raw {
                    <$raw>::from_ne_bytes(fault.substitute.to_ne_bytes())
                }
            }

            $(pure_entry! {
                fn [<$name _ $operation>](a: $type, b: $type) -> Fallible<$type> {
                    Real::$operation(a, b)
                }
            })*
            $(pure_entry! {
                fn [<$name _ $exact_method>](a: $type) -> $type { Real::$exact_method(a) }
            })*
            $(pure_entry! {
                fn [<$name _ $fallible_method>](a: $type) -> Fallible<$type> {
                    Real::$fallible_method(a)
                }
            })*
            $(pure_entry! {
                fn [<$name _to_int_ $rounding_name>](a: $type) -> i64 {
                    a.to_int(number::Rounding::$rounding)
                }
            })*
            pure_entry! {
                fn [<$name _compare>](a: $type, b: $type) -> Fallible<i64> {
                    a.compare(b).map(|order| order as i64)
                }
            }
            pure_entry! {
                fn [<$name _from_int>](value: i64) -> $type { Real::from_int(value) }
            }
            pure_entry! {
                fn [<$name _from_double>](value: AsDouble) -> Fallible<$type> {
                    Real::from_f64(value.0)
                }
            }
            pure_entry! {
                fn [<$name _to_double>](a: $type) -> AsDouble { number::double::Double(a.to_f64()) }
            }

            #[cfg_attr(
                feature = "executable",
                unsafe(export_name = concat!("tp_", stringify!($name), "_numbers"))
            )]
            pub static [<$name:upper _NUMBERS>]: number::Numbers = number::Numbers::of::<$type>();

            pub static [<$name:upper>]: number::FormatDescription = number::FormatDescription {
                name: stringify!($name),
                numbers: &[<$name:upper _NUMBERS>],
                numbers_symbol: concat!("tp_", stringify!($name), "_numbers"),
                exact_integers: <$type>::EXACT_INTEGERS,
                has_negative_zero: <$type>::HAS_NEGATIVE_ZERO,
                compare_can_fault: <$type>::COMPARE_CAN_FAULT,
                calculate: |operator, a, b| {
                    let a: $type = Real::from_bits(a);
                    a.calculate(operator, Real::from_bits(b)).map(Real::to_bits)
                },
                apply: |function, a| {
                    <$type as Real>::from_bits(a).apply(function).map(Real::to_bits)
                },
                arithmetic_entry: |operator| match operator {
                    $(number::Arithmetic::$operator => &[<$name:upper _ $operation:upper>],)*
                },
                function_entry: |function| match function {
                    $(number::Function::$exact => &[<$name:upper _ $exact_method:upper>],)*
                    $(number::Function::$fallible => &[<$name:upper _ $fallible_method:upper>],)*
                },
                to_int_entry: |rounding| match rounding {
                    $(number::Rounding::$rounding => {
                        &[<$name:upper _TO_INT_ $rounding_name:upper>]
                    })*
                },
                compare_entry: &[<$name:upper _COMPARE>],
                from_int_entry: &[<$name:upper _FROM_INT>],
                from_double_entry: &[<$name:upper _FROM_DOUBLE>],
                to_double_entry: &[<$name:upper _TO_DOUBLE>],
            };
        }
    }};
}
