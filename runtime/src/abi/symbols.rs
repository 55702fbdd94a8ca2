//! The program's variables and arrays by name, and those kept for the next program of a chain.

use alloc::vec::Vec;
use core::{mem, slice};

use super::{Array, Global, Slice, Text};
use crate::fault::{self, Fallible};
use crate::number::{Number, Numbers};

#[repr(C)]
pub struct Symbols {
    pub(super) symbols: *const Symbol,
    pub(super) count: usize,
}

#[repr(C)]
pub struct Symbol {
    pub(super) name: Slice,
    /// A `u64`, an `i64`, a `Text` or an `Array`, as `kind` says.
    pub(super) value: *mut u8,
    /// The format of a [`SymbolKind::Number`].
    pub(super) numbers: Option<&'static Numbers>,
    /// Non-zero once the variable has a value. Null where variables start at zero.
    pub(super) is_set: *mut i64,
    pub kind: SymbolKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum SymbolKind {
    Number,
    Int,
    Text,
    Array,
}

pub enum Variable<'a> {
    Number(Number),
    Int(i64),
    Text(&'a Text),
    Array(&'a Array),
}

pub enum VariableMut<'a> {
    Number(&'a mut u64, &'static Numbers),
    Int(&'a mut i64),
    Text(&'a mut Text),
    Array(&'a mut Array),
}

enum Kept {
    Number(Number),
    Int(i64),
    Text(Text),
    Array(Array),
}

static KEPT: Global<Vec<(&'static [u8], SymbolKind, Kept)>> = Global::new(Vec::new());

impl Symbol {
    /// Upper case, with its type suffix.
    pub fn name(&self) -> &'static [u8] {
        // SAFETY: the name is constant.
        unsafe { self.name.bytes() }
    }

    pub fn is_set(&self) -> bool {
        // SAFETY: the flag, if there is one, is a variable of the program.
        self.is_set.is_null() || unsafe { *self.is_set } != 0
    }

    pub fn value(&self) -> Variable<'_> {
        // SAFETY: the value is what `kind` says, and cannot change while the table is borrowed.
        unsafe {
            match (self.kind, self.numbers) {
                (SymbolKind::Number, Some(numbers)) => {
                    Variable::Number(numbers.number(*self.value.cast()))
                }
                (SymbolKind::Number | SymbolKind::Int, _) => Variable::Int(*self.value.cast()),
                (SymbolKind::Text, _) => Variable::Text(&*self.value.cast()),
                (SymbolKind::Array, _) => Variable::Array(&*self.value.cast()),
            }
        }
    }
}

impl Symbols {
    pub const EMPTY: Symbols = Symbols {
        symbols: core::ptr::null(),
        count: 0,
    };

    /// A table as the compiler would lay it out, for runs on the mock platform. It is never freed.
    #[cfg(not(feature = "executable"))]
    pub fn leaked(variables: Vec<(&'static str, VariableMut<'static>)>) -> Symbols {
        use core::ptr::{from_mut, null_mut};
        let symbols = variables.into_iter().map(|(name, variable)| {
            let (kind, value, numbers) = match variable {
                VariableMut::Number(bits, numbers) => {
                    (SymbolKind::Number, from_mut(bits).cast(), Some(numbers))
                }
                VariableMut::Int(value) => (SymbolKind::Int, from_mut(value).cast(), None),
                VariableMut::Text(text) => (SymbolKind::Text, from_mut(text).cast(), None),
                VariableMut::Array(array) => (SymbolKind::Array, from_mut(array).cast(), None),
            };
            Symbol {
                name: Slice::new(name.as_bytes()),
                value,
                numbers,
                is_set: null_mut(),
                kind,
            }
        });
        let symbols = symbols.collect::<Vec<_>>().leak();
        Symbols {
            symbols: symbols.as_ptr(),
            count: symbols.len(),
        }
    }

    pub fn all(&self) -> &[Symbol] {
        if self.count == 0 {
            return &[];
        }
        // SAFETY: the table is constant.
        unsafe { slice::from_raw_parts(self.symbols, self.count) }
    }

    /// The index in [`Self::all`] of the simple variable, or of the array, that has this name.
    pub fn find(&self, name: &[u8], array: bool) -> Option<usize> {
        let matches = |it: &Symbol| it.name() == name && (it.kind == SymbolKind::Array) == array;
        self.all().iter().position(matches)
    }

    /// A simple variable's value, if it has one.
    pub fn variable(&self, name: &[u8]) -> Option<Variable<'_>> {
        let symbol = &self.all()[self.find(name, false)?];
        symbol.is_set().then(|| symbol.value())
    }

    pub fn array(&self, name: &[u8]) -> Option<&Array> {
        match self.all()[self.find(name, true)?].value() {
            Variable::Array(array) => Some(array),
            _ => None,
        }
    }

    /// The symbol at `index`, to be written: from now on it counts as set.
    pub fn write(&mut self, index: usize) -> VariableMut<'_> {
        let symbol = &self.all()[index];
        // SAFETY: as in `Symbol::value`, and the table is borrowed exclusively.
        unsafe {
            if let Some(flag) = symbol.is_set.as_mut() {
                *flag = 1;
            }
            match (symbol.kind, symbol.numbers) {
                (SymbolKind::Number, Some(numbers)) => {
                    VariableMut::Number(&mut *symbol.value.cast(), numbers)
                }
                (SymbolKind::Number | SymbolKind::Int, _) => {
                    VariableMut::Int(&mut *symbol.value.cast())
                }
                (SymbolKind::Text, _) => VariableMut::Text(&mut *symbol.value.cast()),
                (SymbolKind::Array, _) => VariableMut::Array(&mut *symbol.value.cast()),
            }
        }
    }

    /// Moves the `wanted` values out of the program, into a store that outlives it.
    pub fn keep(&mut self, wanted: impl Fn(&Symbol) -> bool) -> Fallible<()> {
        for index in 0..self.count {
            let symbol = &self.all()[index];
            if !symbol.is_set() || !wanted(symbol) {
                continue;
            }
            let (name, kind) = (symbol.name(), symbol.kind);
            KEPT.with(|kept| {
                kept.retain(|it| (it.0, it.1) != (name, kind));
                kept.try_reserve(1).map_err(|_| fault::OUT_OF_MEMORY)?;
                let value = match self.write(index) {
                    VariableMut::Number(bits, numbers) => Kept::Number(numbers.number(*bits)),
                    VariableMut::Int(value) => Kept::Int(*value),
                    VariableMut::Text(text) => Kept::Text(mem::take(text)),
                    VariableMut::Array(array) => {
                        Kept::Array(mem::replace(array, Array::new(array.description)))
                    }
                };
                kept.push((name, kind, value));
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Moves kept values into this program's symbols of the same name and kind. The others stay in
    /// the store, for a later program.
    pub fn restore(&mut self) -> Fallible<()> {
        for index in 0..self.count {
            let symbol = &self.all()[index];
            let found = KEPT.with(|kept| {
                let at = kept
                    .iter()
                    .position(|it| (it.0, it.1) == (symbol.name(), symbol.kind))?;
                Some(kept.swap_remove(at).2)
            });
            let Some(kept) = found else { continue };
            match (self.write(index), kept) {
                (VariableMut::Number(bits, numbers), Kept::Number(number)) => {
                    let same = numbers.encoding == number.numbers.encoding;
                    *bits = if same {
                        number.bits
                    } else {
                        numbers.float(number.to_f64())?.bits
                    };
                }
                (VariableMut::Int(value), Kept::Int(kept)) => *value = kept,
                (VariableMut::Text(text), Kept::Text(kept)) => *text = kept,
                (VariableMut::Array(array), Kept::Array(kept)) if kept.rank > 0 => {
                    array.adopt(kept)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Empties the store.
    pub fn forget_kept() {
        KEPT.with(Vec::clear);
    }
}
