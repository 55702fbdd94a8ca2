//! The runtime's routines that only generated code calls, and entries in machine terms.

use cranelift_codegen::ir::types::{F64, I8, I64};
use cranelift_codegen::ir::{self as clif};
use tenprint_runtime::abi::{Entry, Kind};

use super::object::Routine;
use crate::ir::Type;

/// The type of a number or truth value in a register.
pub fn machine_type(ty: Type) -> clif::Type {
    match ty {
        Type::Real(format) if format.encoding().is_float() => F64,
        Type::Bool => I8,
        _ => I64,
    }
}

pub fn entry(entry: &Entry) -> Routine {
    let raw = |kind: &Kind| match kind {
        Kind::Real(format) => machine_type(Type::Real(format())),
        Kind::Bool => I8,
        _ => I64,
    };
    let is_address = |kind: &Kind| !matches!(kind, Kind::Int | Kind::Bool | Kind::Real(_));
    Routine {
        symbol: entry.symbol,
        parameters: entry.parameters.iter().map(raw).collect(),
        sizes: entry.parameters.iter().map(is_address).collect(),
        result: entry.result.as_ref().map(raw),
    }
}

macro_rules! routines {
    ($($name:ident($($size:ident),* $(; $($int:ident),*)?) $(-> $result:ident)?;)*) => {$(
        pub fn $name() -> Routine {
            let sizes: &[(&str, bool)] = &[$((stringify!($size), true),)* $($((stringify!($int), false),)*)?];
            Routine {
                symbol: concat!("tp_", stringify!($name)),
                parameters: vec![I64; sizes.len()],
                sizes: sizes.iter().map(|&(_, is_size)| is_size).collect(),
                result: None$(.or(Some($result)))?,
            }
        }
    )*};
}

// Addresses and sizes come first, and after a semicolon the parameters that always have 64 bits.
routines! {
    raise(site; value);
    subscript_fault(array; axis, rank, value);
    dimension(array, bounds; rank, repeat);
    erase(array);
    text_assign(target, start, length);
    text_concatenate(target, parts, count, limit) -> I8;
    text_compare(left, left_length, right, right_length) -> I64;
    text_free(text);
    end();
}
