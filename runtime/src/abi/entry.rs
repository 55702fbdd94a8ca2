//! Entry points, declared once for both sides.
//!
//! `#[apply(entry)] pub fn print_text(text: &[u8])` yields the function itself, the exported C
//! symbol `tp_print_text`, and `static PRINT_TEXT: Entry`, from which the compiler builds calls.
//! Function names are therefore unique in the crate. Every parameter is one machine argument.

use super::{Answer, Array, Data, Slice, Symbols, Text};
use crate::fault::{Fallible, Fault};
use crate::number::{Format, Number, Numbers};

/// What the compiler knows about one runtime function.
#[derive(Debug)]
pub struct Entry {
    pub symbol: &'static str,
    pub parameters: &'static [Kind],
    /// `None` also where the result is a string, which is written to a [`Kind::Answer`].
    pub result: Option<Kind>,
    pub can_fault: bool,
    /// The result depends on the arguments alone, and a fault is the only possible effect.
    pub pure: bool,
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.symbol == other.symbol
    }
}

impl Eq for Entry {}

impl core::hash::Hash for Entry {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.symbol.hash(state);
    }
}

/// How a value crosses the boundary. Each variant names the Rust type that declares it.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// `i64`.
    Int,
    /// `bool`, as a byte.
    Bool,
    /// A type that implements `Real`: an `f64` or a `u64`, as the format's encoding says.
    Real(fn() -> Format),
    /// `Number`, of any format. An argument is a pointer to one; a result is the bits alone, in the
    /// format of the entry's first `Number` or `Numbers` parameter.
    Number,
    /// `&[u8]`, as a pointer to a [`Slice`].
    Text,
    /// `&mut Text`: a string variable or element. No other argument overlaps it.
    TextPlace,
    /// `&Array`.
    Array,
    /// `&mut Array`: shape and contents may change. No other argument is the same array.
    ArrayMut,
    /// `Answer`: where a string result goes. No other argument overlaps it.
    Answer,
    /// `&'static Numbers`: the arithmetic of the format that the call works in.
    Numbers,
    /// `&Data`: the program's DATA items.
    Data,
    /// `&Symbols`: the call may read every named variable and array.
    Symbols,
    /// `&mut Symbols`: the call may also change them.
    SymbolsMut,
}

impl Kind {
    /// Whether the compiler supplies the argument itself, so that calls leave it out.
    pub fn is_implicit(self) -> bool {
        matches!(
            self,
            Kind::Answer | Kind::Numbers | Kind::Data | Kind::Symbols | Kind::SymbolsMut
        )
    }
}

/// A type that an entry can take.
pub trait Parameter {
    type Raw;
    const KIND: Kind;

    /// # Safety
    /// `raw` must be what [`Self::KIND`] describes, and stay valid for the call.
    unsafe fn from_raw(raw: Self::Raw) -> Self;
}

/// A type that an entry can return.
pub trait Value {
    type Raw;
    const KIND: Option<Kind>;

    fn into_raw(self) -> Self::Raw;
    /// The result of a call whose fault did not end the program.
    fn substitute(fault: &Fault) -> Self::Raw;
}

/// A [`Value`], or a [`Fallible`] one.
pub trait Outcome {
    type Raw;
    const KIND: Option<Kind>;
    const CAN_FAULT: bool;

    fn deliver(self) -> Self::Raw;
}

impl<T: Value> Outcome for T {
    type Raw = T::Raw;
    const KIND: Option<Kind> = T::KIND;
    const CAN_FAULT: bool = false;

    #[inline(always)]
    fn deliver(self) -> T::Raw {
        self.into_raw()
    }
}

impl<T: Value> Outcome for Fallible<T> {
    type Raw = T::Raw;
    const KIND: Option<Kind> = T::KIND;
    const CAN_FAULT: bool = true;

    #[inline(always)]
    fn deliver(self) -> T::Raw {
        match self {
            Ok(value) => value.into_raw(),
            Err(fault) => {
                crate::system::raise(&fault);
                T::substitute(&fault)
            }
        }
    }
}

macro_rules! plain_values {
    ($($type:ty => $kind:expr,)*) => {$(
        impl Value for $type {
            type Raw = $type;
            const KIND: Option<Kind> = $kind;

            fn into_raw(self) -> $type {
                self
            }

            fn substitute(_: &Fault) -> $type {
                Default::default()
            }
        }
    )*};
}

plain_values! {
    () => None,
    i64 => Some(Kind::Int),
    bool => Some(Kind::Bool),
}

impl Value for Number {
    type Raw = u64;
    const KIND: Option<Kind> = Some(Kind::Number);

    fn into_raw(self) -> u64 {
        self.bits
    }

    fn substitute(fault: &Fault) -> u64 {
        fault.substitute
    }
}

macro_rules! parameters {
    ($($type:ty: $kind:ident, |$raw:ident: $raw_type:ty| $value:expr;)*) => {$(
        #[allow(clippy::extra_unused_lifetimes, clippy::needless_lifetimes)]
        impl<'a> Parameter for $type {
            type Raw = $raw_type;
            const KIND: Kind = Kind::$kind;

            #[inline(always)]
            #[allow(unused_unsafe)]
            unsafe fn from_raw($raw: $raw_type) -> Self {
                // SAFETY: the caller passes what the kind describes.
                unsafe { $value }
            }
        }
    )*};
}

parameters! {
    i64: Int, |raw: i64| raw;
    bool: Bool, |raw: u8| raw != 0;
    Number: Number, |raw: *const Number| *raw;
    &'a [u8]: Text, |raw: *const Slice| (*raw).bytes();
    &'a mut Text: TextPlace, |raw: *mut Text| &mut *raw;
    &'a Array: Array, |raw: *const Array| &*raw;
    &'a mut Array: ArrayMut, |raw: *mut Array| &mut *raw;
    Answer<'a>: Answer, |raw: *mut Text| Answer::new(&mut *raw);
    &'static Numbers: Numbers, |raw: *const Numbers| &*raw;
    &'a Data: Data, |raw: *const Data| &*raw;
    &'a Symbols: Symbols, |raw: *const Symbols| &*raw;
    &'a mut Symbols: SymbolsMut, |raw: *mut Symbols| &mut *raw;
}

macro_rules! declare_entry {
    (
        $pure:literal
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident($($parameter:ident: $type:ty),*) -> $result:ty $body:block
    ) => {
        $(#[$attribute])*
        #[allow(clippy::unused_unit)]
        $visibility fn $name($($parameter: $type),*) -> $result $body

        pastey::paste! {
            #[doc = concat!("The entry for `", stringify!($name), "`.")]
            pub static [<$name:upper>]: $crate::abi::Entry = $crate::abi::Entry {
                symbol: concat!("tp_", stringify!($name)),
                parameters: &[$(<$type as $crate::abi::Parameter>::KIND),*],
                result: <$result as $crate::abi::Outcome>::KIND,
                can_fault: <$result as $crate::abi::Outcome>::CAN_FAULT,
                pure: $pure,
            };
        }

        #[cfg(feature = "executable")]
        #[allow(unsafe_code, unused_unsafe)]
        const _: () = {
            #[unsafe(export_name = concat!("tp_", stringify!($name)))]
            unsafe extern "C" fn export(
                $($parameter: <$type as $crate::abi::Parameter>::Raw),*
            ) -> <$result as $crate::abi::Outcome>::Raw {
                // SAFETY: the compiler builds every call from the description above.
                $crate::abi::Outcome::deliver(unsafe {
                    $name($(<$type as $crate::abi::Parameter>::from_raw($parameter)),*)
                })
            }
        };
    };
    (
        $pure:literal
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident($($parameter:ident: $type:ty),+,) $($rest:tt)*
    ) => {
        declare_entry! {
            $pure $(#[$attribute])* $visibility fn $name($($parameter: $type),*) $($rest)*
        }
    };
    (
        $pure:literal
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident($($parameter:ident: $type:ty),*) $body:block
    ) => {
        declare_entry! {
            $pure $(#[$attribute])* $visibility fn $name($($parameter: $type),*) -> () $body
        }
    };
}

/// Declares an entry that has effects.
macro_rules! entry {
    ($($function:tt)*) => { declare_entry! { false $($function)* } };
}

/// Declares an entry that the optimiser may move, merge or drop: see [`Entry::pure`].
macro_rules! pure_entry {
    ($($function:tt)*) => { declare_entry! { true $($function)* } };
}
